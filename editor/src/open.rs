//! From a raw text, a tagged one or saved work to a review.

use crate::editing::Editing;
use crate::store::Store;
use crate::stored::{self, Origin};
use crate::text::Text;
use crate::{Engine, decode};
use priscian_corpus::formats::{Edition, Format, ReadOptions, Reader};
use priscian_corpus::input::Input;
use priscian_corpus::{Encoding, Error, Result, Sentence, hash};
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

pub struct Review {
    pub(crate) editing: Mutex<Editing>,
    /// With the revision that it holds. It has a lock of its own, so that saving delays no change.
    pub(crate) store: Mutex<(Store, u64)>,
    pub(crate) origin: Origin,
    /// The TEI document that the spans of the words refer to.
    pub(crate) edition: Option<Edition>,
    pub warnings: Vec<String>,
    pub work: PathBuf,
}

fn reader(path: &Path, bytes: Vec<u8>, options: &ReadOptions) -> Result<Reader> {
    Reader::new(Input::new(&path.display().to_string(), Cursor::new(bytes), options.encoding)?, options)
}

/// `caesar.txt` is reviewed in `caesar.review.conllu`.
fn work_path(source: &Path) -> PathBuf {
    let plain = if source.extension().is_some_and(|extension| extension == "gz") {
        source.with_extension("")
    } else {
        source.into()
    };
    plain.with_extension("review.conllu")
}

fn resume(path: &Path, bytes: Vec<u8>) -> Result<(Origin, Vec<Sentence>)> {
    let mut options = ReadOptions::default();
    (options.format, options.encoding) = (Some(Format::Conllu), "utf-8".parse::<Encoding>().ok());
    let mut sentences = reader(path, bytes, &options)?.collect::<Result<Vec<_>>>()?;
    let origin = Origin::take(&path.display().to_string(), &mut sentences)?;
    sentences.iter_mut().for_each(stored::restore);
    Ok((
        origin.ok_or_else(|| {
            Error::file(
                path.display(),
                "this is not a saved review, and would be overwritten; name another file with -o",
            )
        })?,
        sentences,
    ))
}

fn begin(engine: &dyn Engine, sentences: &mut [Sentence], is_work: bool, keeps_spans: bool) {
    if !is_work || sentences.iter().flat_map(Sentence::words).any(|word| word.analysis.is_none()) {
        decode::complete(engine, sentences);
    }
    for (number, sentence) in (1..).zip(sentences) {
        sentence.divided = true;
        sentence.words_mut().filter(|_| !keeps_spans).for_each(|word| word.span = None);
        if sentence.comment("sent_id").is_none() {
            stored::set_comment(sentence, "sent_id", Some(&u32::to_string(&number)));
        }
        if sentence.words().any(|word| word.row.is_none()) {
            stored::renumber(sentence);
        }
    }
}

impl Review {
    /// Opens `file`, or the work that was saved for it in `work` or beside it.
    pub fn open(file: &Path, work: Option<&Path>, options: &ReadOptions, engine: Box<dyn Engine>) -> Result<Self> {
        let bytes = std::fs::read(file).map_err(|source| Error::io(file.display(), source))?;
        let name =
            file.file_name().unwrap_or_default().to_string_lossy().replace(char::is_control, " ").trim().to_string();
        let own = Origin { name, checksum: format!("{:016x}", hash::content(&bytes)) };
        let mut source = reader(file, bytes, options)?;
        let mut edition = source.take_edition();
        let mut given = source.by_ref().collect::<Result<Vec<_>>>()?;
        let (mut warnings, earlier) = (source.take_warnings(), Origin::take(source.name(), &mut given)?);
        if given.is_empty() {
            return Err(Error::file(file.display(), "it has no word to review"));
        }
        let is_plain_work = earlier.is_some()
            && source.format() == Format::Conllu
            && file.extension().is_none_or(|extension| extension != "gz");
        let work = work.map_or_else(|| if is_plain_work { file.into() } else { work_path(file) }, PathBuf::from);
        let (store, saved) = Store::claim(&work)?;
        let is_resumed = saved.is_some();
        let (origin, mut sentences) = match saved {
            Some(saved) => resume(&work, saved)?,
            None => {
                given.iter_mut().filter(|_| earlier.is_some()).for_each(stored::restore);
                (earlier.clone().unwrap_or(own.clone()), given)
            }
        };
        let expected = earlier.as_ref().unwrap_or(&own);
        if origin.checksum != expected.checksum && origin.name != expected.name {
            return Err(Error::file(
                work.display(),
                format!("this is the review of '{}'; name another file with -o", origin.name),
            ));
        } else if origin.checksum != expected.checksum {
            warnings.push(format!("{} has changed since the review began. This is the saved review; to start afresh, name another file with -o", origin.name));
            edition = None;
        }
        let has_spans = sentences.iter().flat_map(Sentence::words).any(|word| word.span.is_some())
            && (is_resumed || earlier.is_some());
        if has_spans && edition.is_none() {
            warnings.push(format!(
                "TEI is exported into its original markup only if you open the unchanged {} itself",
                origin.name
            ));
        }
        begin(&*engine, &mut sentences, is_resumed || earlier.is_some(), has_spans || edition.is_some());
        if !is_resumed {
            engine.sign(&mut sentences[0]);
        }
        let editing = Mutex::new(Editing::new(Text::new(sentences), engine));
        Ok(Self { editing, store: Mutex::new((store, 0)), origin, edition, warnings, work })
    }
}
