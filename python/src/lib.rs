//! The native half of the Python package. It hands over plain tuples, which `priscian/` turns into classes.

use priscian::{Analysis, Error, Location, Options, Sentence, Word};
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyTuple;
use std::path::PathBuf;
use std::sync::Arc;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn raise(error: Error) -> PyErr {
    match error {
        // Given a number, Python picks the subclass, such as FileNotFoundError.
        Error::Io { file, source } if cfg!(unix) && source.raw_os_error().is_some() => {
            PyOSError::new_err((source.raw_os_error(), source.kind().to_string(), file))
        }
        Error::Io { ref source, .. } => std::io::Error::new(source.kind(), error.to_string()).into(),
        _ => PyValueError::new_err(error.to_string()),
    }
}

type Columns<'a> = (&'a str, Option<char>, &'a str, &'a str, &'a str);

fn columns(analysis: &Analysis) -> Columns<'_> {
    let tag = &analysis.tag;
    (&analysis.lemma, analysis.index, tag.upos().short(), tag.xpos(), tag.features_text())
}

/// Turns offsets in bytes into Python's, in characters. It is quick when they come in order.
struct Offsets<'a> {
    text: &'a str,
    last: (usize, usize),
}

impl Offsets<'_> {
    fn at(&mut self, byte: usize) -> Option<usize> {
        let (from, characters) = self.last;
        let between = self.text.get(from.min(byte)..from.max(byte))?.chars().count();
        self.last = (byte, if byte < from { characters - between } else { characters + between });
        Some(self.last.1)
    }
}

#[pyclass(frozen, module = "priscian._native")]
struct Tagged {
    tagger: Arc<priscian::Tagger>,
    sentences: Vec<Sentence>,
}

#[pymethods]
impl Tagged {
    fn write(&self, python: Python, format: &str) -> PyResult<String> {
        let format = format.parse().map_err(PyValueError::new_err)?;
        python.detach(|| self.tagger.write(&self.sentences, format)).map_err(raise)
    }

    /// Each sentence's text and words. `text` is what the offsets count in.
    fn rows<'py>(&self, python: Python<'py>, text: Option<&str>) -> PyResult<Vec<(String, Vec<Bound<'py, PyTuple>>)>> {
        let mut offsets = text.map(|text| Offsets { text, last: (0, 0) });
        let mut row = |token: &priscian::Token, word: &Word| {
            let span = word.span.as_ref().zip(offsets.as_mut());
            let (start, end) =
                span.map_or((None, None), |(span, offsets)| (offsets.at(span.start), offsets.at(span.end)));
            let candidates = word.candidates.iter().map(|other| {
                (columns(&other.analysis), other.probability, other.source.name(), other.division.as_deref())
            });
            let (analysis, source) =
                (word.analysis.as_ref().map(columns).unwrap_or_default(), word.source.map(|source| source.name()));
            let (citation, lila) = (token.citation.as_deref(), word.lila.as_deref());
            (
                analysis,
                word.form.as_str(),
                token.form.as_str(),
                start,
                end,
                word.confidence,
                word.margin,
                source,
                word.new_lemma,
                citation,
                lila,
                candidates.collect::<Vec<_>>(),
            )
                .into_pyobject(python)
        };
        let sentence = |sentence: &Sentence| {
            let words = sentence.tokens.iter().flat_map(|token| token.words.iter().map(move |word| (token, word)));
            Ok((sentence.text(), words.map(|(token, word)| row(token, word)).collect::<PyResult<_>>()?))
        };
        self.sentences.iter().map(sentence).collect()
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Settings {
    model: Option<PathBuf>,
    collatinus: Option<PathBuf>,
    modules: Vec<PathBuf>,
    added_modules: bool,
    personal: Option<PathBuf>,
    lila: Option<PathBuf>,
    links: Option<PathBuf>,
    rules: Option<PathBuf>,
    language: String,
    decoder: String,
    candidates: bool,
    pin: bool,
    threads: Option<usize>,
}

#[pyclass(frozen, module = "priscian._native")]
struct Tagger(Arc<priscian::Tagger>);

impl Tagger {
    fn keep(&self, sentences: Vec<Sentence>) -> Tagged {
        Tagged { tagger: self.0.clone(), sentences }
    }
}

#[pymethods]
impl Tagger {
    #[new]
    fn new(python: Python, given: Settings) -> PyResult<Self> {
        let mut options = Options::default();
        [options.collatinus, options.personal, options.lila] =
            [given.collatinus, given.personal, given.lila].map(|path| path.map_or(Location::Installed, Into::into));
        (options.model, options.modules, options.links, options.rules) =
            (given.model, given.modules, given.links, given.rules);
        (options.added_modules, options.candidates, options.pin) = (given.added_modules, given.candidates, given.pin);
        (options.language, options.threads, options.decoder) =
            (given.language, given.threads, given.decoder.parse().map_err(PyValueError::new_err)?);
        python.detach(|| priscian::Tagger::new(&options)).map(|tagger| Self(Arc::new(tagger))).map_err(raise)
    }

    fn description(&self) -> String {
        self.0.description()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }

    fn tag_texts(&self, python: Python, texts: Vec<PyBackedStr>) -> PyResult<Vec<Tagged>> {
        let texts: Vec<&str> = texts.iter().map(|text| &**text).collect();
        Ok(python
            .detach(|| self.0.tag_texts(&texts))
            .map_err(raise)?
            .into_iter()
            .map(|sentences| self.keep(sentences))
            .collect())
    }

    fn tag_words(&self, python: Python, sentences: Vec<Vec<String>>) -> PyResult<Tagged> {
        Ok(self.keep(python.detach(|| self.0.tag_words(&sentences)).map_err(raise)?))
    }

    fn tag_file(&self, python: Python, path: PathBuf) -> PyResult<Tagged> {
        let mut sentences = python.detach(|| priscian::Tagger::read(&path)).map_err(raise)?;
        python.detach(|| self.0.tag(&mut sentences));
        Ok(self.keep(sentences))
    }

    fn analyse<'py>(&self, python: Python<'py>, word: &str) -> PyResult<Vec<Bound<'py, PyTuple>>> {
        let readings = python.detach(|| self.0.analyse(word)).map_err(raise)?;
        let row = |own: &priscian::Reading| {
            let (segments, lexicons) = (PyTuple::new(python, &own.segments)?, PyTuple::new(python, &own.lexicons)?);
            (
                columns(&own.analysis),
                &own.description,
                segments,
                &own.entry,
                &own.paradigm,
                &own.translation,
                lexicons,
                own.share,
                &own.lila,
            )
                .into_pyobject(python)
        };
        readings.iter().map(row).collect()
    }

    fn inflect<'py>(&self, python: Python<'py>, lemma: &str) -> PyResult<Vec<Bound<'py, PyTuple>>> {
        let paradigms = python.detach(|| self.0.inflect(lemma)).map_err(raise)?;
        let row = |own: &priscian::Paradigm| {
            let forms: Vec<_> = own
                .forms
                .iter()
                .map(|form| (&form.form, &form.features, &form.description, form.is_rare, form.is_inferred))
                .collect();
            (&own.lemma, own.index, own.upos.short(), &own.entry, &own.name, &own.lexicon, &own.translation, forms)
                .into_pyobject(python)
        };
        paradigms.iter().map(row).collect()
    }
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<Tagger>()?;
    module.add_class::<Tagged>()?;
    module.add("VERSION", env!("CARGO_PKG_VERSION"))
}
