//! One reader and one writer for each file format.

pub(crate) mod apn;
mod conllu;
mod format;
mod jsonl;
pub(crate) mod office;
mod plain;
mod pyrrha;
mod sheet;
mod table;
mod tei;
mod vertical;
mod writer;
mod xml;

pub use format::Format;
pub(crate) use sheet::guarded;
pub use tei::Edition;
pub use writer::Writer;
pub use xml::escape as escape_xml;

use crate::document::Sentence;
use crate::encoding::Encoding;
use crate::error::{Error, Result};
use crate::input::{Input, Position};
use crate::limits;
use crate::morph::Upos;
use crate::tag::Tag;
use crate::text::{References, SentenceEnds};
use ahash::AHashMap;
use std::path::Path;
use std::sync::Arc;

/// The name of the comment that says what tagged a text.
pub const PROVENANCE: &str = "tagger";

/// How to read a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Recognised from the content and the name when absent.
    pub format: Option<Format>,
    /// Recognised when absent.
    pub encoding: Option<Encoding>,
    pub sentence_ends: SentenceEnds,
    pub references: References,
}

trait Source: Send {
    fn next(&mut self, input: &mut Input) -> Result<Option<Sentence>>;
}

/// The sentences of a format that is read whole.
impl Source for std::vec::IntoIter<Sentence> {
    fn next(&mut self, _: &mut Input) -> Result<Option<Sentence>> {
        Ok(Iterator::next(self))
    }
}

/// The sentences of one file, in order. It stops after the first error.
pub struct Reader {
    input: Input,
    format: Format,
    source: Option<Box<dyn Source>>,
    edition: Option<Edition>,
}

impl Reader {
    pub fn open(path: &Path, options: &ReadOptions) -> Result<Self> {
        Self::new(Input::open(path, options.encoding)?, options)
    }

    pub fn new(mut input: Input, options: &ReadOptions) -> Result<Self> {
        let format = options.format.unwrap_or_else(|| Format::recognise(input.name(), input.head()));
        let mut edition = None;
        let source: Box<dyn Source> = match format {
            Format::Text => Box::new(plain::Text::new(&input, options)),
            Format::Words => Box::new(plain::Words(options.sentence_ends.clone())),
            Format::Conllu => Box::new(conllu::Rows::default()),
            Format::Apn | Format::Zpn => Box::new(apn::Records::default()),
            Format::Tsv | Format::Csv => Box::new(sheet::read(&mut input)?.into_iter()),
            Format::Vertical => Box::new(vertical::Lines),
            Format::Jsonl => Box::new(jsonl::Lines::default()),
            Format::Tei => {
                let (document, sentences) = Edition::read(&mut input, options)?;
                edition = Some(document);
                Box::new(sentences.into_iter())
            }
            Format::Table => return Err(Error::file(input.name(), format!("the format '{format}' cannot be read"))),
        };
        Ok(Self { input, format, source: Some(source), edition })
    }

    /// The document, if the file is TEI.
    pub fn take_edition(&mut self) -> Option<Edition> {
        self.edition.take()
    }

    pub fn name(&self) -> &str {
        self.input.name()
    }

    pub fn format(&self) -> Format {
        self.format
    }

    pub fn position(&self) -> Position {
        self.input.position()
    }

    /// What the reader had to assume so far.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.input.warnings)
    }
}

impl Iterator for Reader {
    type Item = Result<Sentence>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.source.as_mut()?.next(&mut self.input).transpose();
        if !matches!(next, Some(Ok(_))) {
            self.source = None;
        }
        next
    }
}

/// The tags read so far, so that equal ones share their memory.
#[derive(Default)]
struct Tags {
    known: AHashMap<String, Tag>,
    key: String,
}

impl Tags {
    const MOST: usize = 50_000;

    fn get(&mut self, upos: &str, xpos: &str, features: &str) -> Result<Tag, String> {
        self.key.clear();
        self.key.extend([upos, "\t", xpos, "\t", features]);
        if let Some(tag) = self.known.get(&self.key) {
            return Ok(tag.clone());
        }
        let part = Upos::from_short(upos)
            .ok_or_else(|| format!("'{upos}' is not a part of speech of Universal Dependencies"))?;
        if let Some(item) = features.split('|').find(|item| !item.is_empty() && !item.contains('=')) {
            return Err(format!("the feature '{item}' is not of the form Name=Value"));
        }
        if self.known.len() >= Self::MOST {
            self.known.clear();
        }
        let tag = Tag::parse(part, xpos, features);
        self.known.insert(self.key.clone(), tag.clone());
        Ok(tag)
    }
}

pub fn checked_form(form: &str) -> Result<&str, String> {
    if form.trim().is_empty() {
        Err("the word's form is empty".into())
    } else if form.contains(['\t', '\n', '\r']) {
        Err("the word's form holds a tab or a line end".into())
    } else if form.len() > limits::WORD_LENGTH && form.chars().count() > limits::WORD_LENGTH {
        Err(format!("a word is longer than the limit of {} characters", limits::WORD_LENGTH))
    } else {
        Ok(form)
    }
}

/// A citation that every output format can carry.
pub fn clean_citation(text: &str) -> Option<Arc<str>> {
    (!text.is_empty()).then(|| text.replace(|c: char| c == '|' || c.is_whitespace() || c.is_control(), "-").into())
}

/// Writes a number with so many decimals, several times faster than `write!`.
#[inline(always)]
fn push_decimal(out: &mut String, value: f32, decimals: u32) {
    let rest = (f64::from(value.abs()) * f64::from(10u32.pow(decimals)) + 0.5) as u32;
    if value < 0.0 && rest > 0 {
        out.push('-');
    }
    // The mask tells the compiler that this is one byte of UTF-8.
    let digit = |value: u32| char::from(b'0' | (value % 10) as u8 & 15);
    match rest / 10u32.pow(decimals) {
        whole @ 0..10 => out.push(digit(whole)),
        whole @ 10..100 => [whole / 10, whole].into_iter().for_each(|value| out.push(digit(value))),
        whole => out.push_str(&whole.to_string()),
    }
    if decimals > 0 {
        out.push('.');
    }
    (0..decimals).rev().for_each(|place| out.push(digit(rest / 10u32.pow(place))));
}
