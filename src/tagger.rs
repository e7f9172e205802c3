//! A loaded model with its lexicons, ready to tag.

use crate::lexicons::Lexicons;
use crate::options::Options;
use crate::stream;
use priscian_corpus::formats::{Format, ReadOptions, Reader, Writer, checked_form};
use priscian_corpus::input::Input;
use priscian_corpus::{Error, Result, Sentence, Token};
use priscian_dictionary::Translations;
use priscian_lemmatiser::Lemmatiser;
use priscian_lemmatiser::reference::{Indexes, Reference};
use priscian_tagger::{Decoder, Model, Rules, Settings, Setup, Worker};
use std::io::{Read, Write};
use std::path::Path;
use std::sync::{Mutex, OnceLock, PoisonError};

static DEFAULT_MODEL: &[u8] = include_bytes!("../models/lasla.model");

pub(crate) fn load_model(path: Option<&Path>) -> Result<Model> {
    let Some(path) = path else { return Model::from_bytes("the embedded model", DEFAULT_MODEL) };
    let bytes = std::fs::read(path).map_err(|source| Error::io(path.display(), source))?;
    Model::from_bytes(&path.display().to_string(), &bytes)
}

pub(crate) fn load_rules(path: Option<&Path>) -> Result<Rules> {
    let Some(path) = path else { return Ok(Rules::default()) };
    let mut input = Input::open(path, None)?;
    let text = input.read_all()?;
    Rules::parse(input.name(), &text)
}

/// Tags Latin. It can be shared between threads, and gets faster as it meets more words.
pub struct Tagger {
    pub(crate) model: Model,
    pub(crate) lexicons: Lexicons,
    indexes: Indexes,
    pub(crate) language: String,
    pub(crate) translations: OnceLock<Translations>,
    pub(crate) settings: Settings,
    idle: Mutex<Vec<Worker>>,
}

impl Tagger {
    pub fn new(options: &Options) -> Result<Self> {
        let model = load_model(options.model.as_deref())?;
        let rules = load_rules(options.rules.as_deref())?;
        let learned = model.context.as_ref().map(|context| context.rules.clone()).unwrap_or_default();
        if let Some((path, rule)) = options.rules.as_ref().zip(rules.soft().missing_from(&learned).next()) {
            return Err(Error::file(
                path.display(),
                format!("the model has no weight for '{rule}'; train with this file, or use force or forbid"),
            ));
        }
        let decoder =
            if model.context.is_none() && options.decoder == Decoder::Context { Decoder::Hmm } else { options.decoder };
        let threads =
            options.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from)).max(1);
        Ok(Self {
            lexicons: Lexicons::load(options, &model)?,
            indexes: Indexes::default(),
            language: options.language.clone(),
            translations: OnceLock::new(),
            model,
            settings: Settings {
                decoder,
                candidates: options.candidates,
                explain: options.explain,
                pin: options.pin,
                rules,
                threads,
                focus: None,
            },
            idle: Mutex::default(),
        })
    }

    /// The version, model, lexicons and decoder, by which a run can be cited and repeated.
    pub fn description(&self) -> String {
        let lexicons = self.lexicons.description();
        let (version, name, checksum, decoder) =
            (env!("CARGO_PKG_VERSION"), &self.model.record.name, self.model.checksum, self.settings.decoder.name());
        let rules = String::from(self.settings.rules.clone());
        let rules = if rules.is_empty() {
            rules
        } else {
            format!("; rules ({:016x})", priscian_corpus::hash::content(rules.as_bytes()))
        };
        format!("Priscian {version}; model {name} ({checksum:016x}); {lexicons}; decoder {decoder}{rules}")
    }

    /// What had to be left out of the lexicons.
    pub fn warnings(&self) -> Vec<String> {
        self.lexicons.warnings()
    }

    /// Splits running text into sentences and words, and tags them. Each word's
    /// [`span`](crate::Word::span) is a range of `text`.
    pub fn tag_text(&self, text: &str) -> Result<Vec<Sentence>> {
        Ok(self.tag_texts(&[text])?.remove(0))
    }

    /// Tags each text as [`tag_text`](Self::tag_text) would, and shares out even short ones among the threads.
    pub fn tag_texts(&self, texts: &[&str]) -> Result<Vec<Vec<Sentence>>> {
        let mut options = ReadOptions::default();
        options.format = Some(Format::Text);
        let open = |(number, text): (usize, &&str)| {
            let name = if texts.len() == 1 { "the text".into() } else { format!("text {number}") };
            Reader::new(Input::from_text(&name, text), &options)
        };
        stream::collect(self, (1..).zip(texts).map(open), texts.len(), texts.iter().map(|text| text.len()).sum())
    }

    /// Tags sentences that are already split into words. No word is divided further.
    ///
    /// ```
    /// let tagger = priscian::Tagger::new(&priscian::Options::default())?;
    /// let sentences = tagger.tag_words(&[vec!["rex", "populus", "que", "uenerunt"]])?;
    /// let conllu = tagger.write(&sentences, priscian::Format::Conllu)?;
    /// assert!(conllu.contains("\tuenerunt\tuenio\tVERB\t"));
    /// # Ok::<(), priscian::Error>(())
    /// ```
    pub fn tag_words<S: AsRef<str>>(&self, sentences: &[Vec<S>]) -> Result<Vec<Sentence>> {
        let make = |(number, words): (usize, &Vec<S>)| {
            let (mut sentence, tokens) =
                (Sentence::default(), words.iter().map(|word| checked_form(word.as_ref()).map(Token::new)));
            let tokens = if words.is_empty() { Err("it has no word".into()) } else { tokens.collect() };
            (sentence.tokens, sentence.divided) =
                (tokens.map_err(|cause| Error::Other(format!("sentence {number}: {cause}")))?, true);
            Ok(sentence)
        };
        let mut sentences = (1..).zip(sentences).map(make).collect::<Result<Vec<_>>>()?;
        self.tag(&mut sentences);
        Ok(sentences)
    }

    /// The sentences as a file in any format, headed by the [description](Self::description).
    pub fn write(&self, sentences: &[Sentence], format: Format) -> Result<String> {
        stream::render(&self.description(), sentences, format, self.threads())
    }

    /// Reads a file of any supported format without tagging it. Spans count in the decoded text.
    pub fn read(path: &Path) -> Result<Vec<Sentence>> {
        let mut reader = Reader::open(path, &ReadOptions::default())?;
        let edition = reader.take_edition();
        let mut sentences = reader.collect::<Result<Vec<_>>>()?;
        edition.iter().for_each(|edition| sentences.iter_mut().for_each(|sentence| edition.locate(sentence)));
        Ok(sentences)
    }

    /// Tags sentences in place, or tags them again.
    pub fn tag(&self, sentences: &mut [Sentence]) {
        self.tag_with(&self.settings, sentences);
    }

    pub(crate) fn tag_with(&self, settings: &Settings, sentences: &mut [Sentence]) {
        let passages = stream::passages(sentences);
        let threads = self.threads().min(passages.len());
        let passages = Mutex::new(passages.into_iter());
        stream::on_threads(threads, || {
            self.with_worker_for(settings, |tag| {
                std::iter::from_fn(|| passages.lock().unwrap_or_else(PoisonError::into_inner).next()).for_each(tag)
            });
        });
    }

    /// Reads a file of any supported format and writes it tagged, in constant memory. `name` is
    /// for messages. Returns warnings about what had to be assumed.
    pub fn tag_stream(
        &self,
        name: &str,
        input: impl Read + Send + 'static,
        format: Format,
        output: &mut (dyn Write + Send),
    ) -> Result<Vec<String>> {
        let reader = Reader::new(Input::new(name, input, None)?, &ReadOptions::default())?;
        let mut sink = stream::Sink::new("the output", output, Writer::new(format), false);
        let warnings = stream::run(Some(self), reader, &mut sink, &|_| ())?;
        sink.finish()?;
        Ok(warnings)
    }

    pub(crate) fn threads(&self) -> usize {
        self.settings.threads
    }

    pub(crate) fn reference(&self) -> Reference<'_> {
        let lemmatiser = Lemmatiser {
            lexicon: &self.model.lexicon,
            collatinus: self.lexicons.stack.as_ref().map(|stack| &stack.aligned),
            bank: self.lexicons.bank.as_ref().map(|bank| &bank.0),
        };
        Reference { lemmatiser, indexes: &self.indexes }
    }

    /// Lends `work` a function that tags one passage.
    pub(crate) fn with_worker(&self, work: impl FnOnce(&mut dyn FnMut(&mut [Sentence]))) {
        self.with_worker_for(&self.settings, work);
    }

    pub(crate) fn with_worker_for(&self, settings: &Settings, work: impl FnOnce(&mut dyn FnMut(&mut [Sentence]))) {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let mut worker = idle().pop().unwrap_or_default();
        let setup = Setup { model: &self.model, lemmatiser: self.reference().lemmatiser, settings };
        work(&mut |passage| {
            worker.tag(&setup, passage);
            if let Some(bank) = setup.lemmatiser.bank {
                for word in passage.iter_mut().flat_map(Sentence::words_mut).filter(|word| word.lila.is_none()) {
                    word.lila = word.analysis.as_ref().and_then(|analysis| bank.link(analysis)).map(Into::into);
                }
            }
        });
        idle().push(worker);
    }
}
