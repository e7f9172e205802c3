//! The saved work: CoNLL-U with a header, and with what the page and an edition need in MISC.

use priscian_corpus::formats::{Format, Writer};
use priscian_corpus::review::HEADER;
use priscian_corpus::{Error, Result, Row, Sentence};

const VERSION: u32 = 1;
const SOURCE: &str = "review_source";
const CHECKSUM: &str = "review_source_checksum";

/// The text that a review began from.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Origin {
    pub name: String,
    pub checksum: String,
}

impl Origin {
    pub fn header(&self) -> String {
        format!("# {HEADER} = {VERSION}\n# {SOURCE} = {}\n# {CHECKSUM} = {}\n", self.name, self.checksum)
    }

    /// Takes the header from the sentences of a file, if it has one.
    pub fn take(file: &str, sentences: &mut [Sentence]) -> Result<Option<Self>> {
        let Some((version, first)) = sentences.first().and_then(|first| Some((first.comment(HEADER)?, first))) else {
            return Ok(None);
        };
        if !version.parse().is_ok_and(|version: u32| (1..=VERSION).contains(&version)) {
            return Err(Error::file(
                file,
                format!("the review has format version {version}, and this Priscian reads up to version {VERSION}"),
            ));
        }
        let [name, checksum] = [SOURCE, CHECKSUM].map(|name| first.comment(name).unwrap_or_default().to_string());
        [HEADER, SOURCE, CHECKSUM].into_iter().for_each(|name| set_comment(&mut sentences[0], name, None));
        Ok(Some(Self { name, checksum }))
    }
}

pub fn set_comment(sentence: &mut Sentence, name: &str, value: Option<&str>) {
    let is_named =
        |line: &String| line.trim_start_matches('#').split_once('=').is_some_and(|comment| comment.0.trim() == name);
    let place = sentence.comments.iter().position(is_named).unwrap_or(sentence.comments.len());
    sentence.comments.retain(|line| !is_named(line));
    sentence.comments.splice(place..place, value.map(|value| format!("# {name} = {value}")));
}

pub fn add_item(row: &mut Row, item: &str) {
    row.misc.extend([if row.misc.is_empty() { "" } else { "|" }, item]);
}

/// Gives the rows their IDs and the sentence its text, after its words have changed.
pub fn renumber(sentence: &mut Sentence) {
    let mut next = 1;
    for token in &mut sentence.tokens {
        let range = (token.words.len() > 1).then(|| format!("{next}-{}", next + token.words.len() - 1));
        token.row = range.map(|id| {
            let mut row = token.row.take().unwrap_or_default();
            row.id = id.into();
            row
        });
        for word in &mut token.words {
            word.row.get_or_insert_default().id = next.to_string().into();
            next += 1;
        }
    }
    set_comment(sentence, "text", Some(&sentence.text()));
}

pub fn write(sentence: &Sentence) -> String {
    let mut marked = sentence.clone();
    for (place, token) in marked.tokens.iter_mut().enumerate() {
        for (part, word) in token.words.iter_mut().enumerate() {
            let span = word.span.as_ref().map(|span| format!("Span={}-{}", span.start, span.end));
            let line = (part == 0 && token.starts_line).then_some("Line=Start");
            let label = (place + part == 0 && sentence.is_label).then_some("Speaker=Label");
            [line, label, span.as_deref()]
                .into_iter()
                .flatten()
                .for_each(|item| add_item(word.row.get_or_insert_default(), item));
        }
    }
    let mut text = String::new();
    // CoNLL-U can hold every value.
    _ = Writer::new(Format::Conllu).write(&marked, 1, &mut text);
    text
}

/// Takes out of MISC what [`write`] put there.
pub fn restore(sentence: &mut Sentence) {
    for token in &mut sentence.tokens {
        for word in &mut token.words {
            let Some(row) = word.row.as_mut().filter(|row| !row.misc.is_empty()) else { continue };
            for item in std::mem::take(&mut row.misc).split('|') {
                let span = || {
                    let (start, end) = item.strip_prefix("Span=")?.split_once('-')?;
                    Some(start.parse().ok()?..end.parse().ok()?).filter(|span| span.start <= span.end)
                };
                match (item, span()) {
                    ("Line=Start", _) => token.starts_line = true,
                    ("Speaker=Label", _) => sentence.is_label = true,
                    (_, Some(span)) => word.span = Some(span),
                    _ => add_item(row, item),
                }
            }
        }
    }
}
