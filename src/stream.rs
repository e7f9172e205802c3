//! Reads, tags and writes a file passage by passage, on several threads and in order.

use crate::tagger::Tagger;
use priscian_corpus::formats::{self, Format, Reader};
use priscian_corpus::{Error, Result, Sentence, Source};
use priscian_tagger::PASSAGE_TOKENS;
use std::collections::BTreeMap;
use std::io::Write;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// Cuts sentences into passages as [`run`] does.
pub(crate) fn passages(sentences: &mut [Sentence]) -> Vec<&mut [Sentence]> {
    let mut tokens = 0;
    let ends = move |sentence: &Sentence| {
        tokens += sentence.tokens.len();
        let is_full = tokens >= PASSAGE_TOKENS;
        tokens *= usize::from(!is_full);
        is_full
    };
    sentences.split_inclusive_mut(ends).collect()
}

/// Runs `work` once on each of so many threads, this one among them.
pub(crate) fn on_threads(threads: usize, work: impl Fn() + Sync) {
    let helpers =
        (threads > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(threads - 1).build().ok()).flatten();
    let Some(helpers) = helpers else { return work() };
    helpers.in_place_scope(|scope| {
        scope.spawn_broadcast(|_, _| work());
        work();
    });
}

/// Where the sentences of one or more files go.
pub(crate) struct Sink<'a> {
    name: String,
    output: &'a mut (dyn Write + Send),
    format: Format,
    sentences: usize,
}

impl<'a> Sink<'a> {
    pub fn new(name: &str, output: &'a mut (dyn Write + Send), format: Format) -> Self {
        Self { name: name.into(), output, format, sentences: 0 }
    }

    fn write(&mut self, text: &str) -> Result<()> {
        self.output.write_all(text.as_bytes()).map_err(|source| Error::io(&self.name, source))
    }

    pub fn finish(&mut self) -> Result<()> {
        self.output.flush().map_err(|source| Error::io(&self.name, source))
    }
}

struct Reading {
    reader: Reader,
    passages: usize,
    sentences: usize,
    error: Option<Error>,
}

impl Reading {
    /// The next passage with its number, and the number of sentences before it.
    fn next(&mut self, passage: &mut Vec<Sentence>) -> Option<(usize, usize)> {
        let mut tokens = 0;
        while let Some(sentence) = (tokens < PASSAGE_TOKENS).then(|| self.reader.next()).flatten() {
            match sentence {
                Ok(sentence) => {
                    tokens += sentence.tokens.len();
                    passage.push(sentence);
                }
                Err(error) => self.error = Some(error),
            }
        }
        let before = (self.passages, self.sentences);
        (self.passages, self.sentences) = (self.passages + 1, self.sentences + passage.len());
        (!passage.is_empty()).then_some(before)
    }
}

struct Writing<'a, 'b> {
    sink: &'a mut Sink<'b>,
    /// Finished passages that wait for an earlier one.
    waiting: BTreeMap<usize, String>,
    next: usize,
    error: Option<Error>,
    words: usize,
    guessed: usize,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Copies one file to the sink, tagging it if there is a tagger. `progress` hears how many bytes
/// have been read. Returns the warnings.
pub(crate) fn run(
    tagger: Option<&Tagger>,
    reader: Reader,
    sink: &mut Sink,
    progress: &(dyn Fn(u64) + Sync),
) -> Result<Vec<String>> {
    let (format, position, threads) = (sink.format, reader.position(), tagger.map_or(1, Tagger::threads));
    let reading = Mutex::new(Reading { reader, passages: 0, sentences: sink.sentences, error: None });
    let writing = Mutex::new(Writing { sink, waiting: BTreeMap::new(), next: 0, error: None, words: 0, guessed: 0 });
    let turn = Condvar::new();
    let work = |tag: &mut dyn FnMut(&mut [Sentence])| {
        let (mut passage, mut capacity) = (Vec::new(), 0);
        loop {
            passage.clear();
            let Some((number, before)) = lock(&reading).next(&mut passage) else { return };
            tag(&mut passage);
            if let Some(tagger) = tagger.filter(|_| before == 0) {
                tagger.sign(&mut passage[0]);
            }
            let mut text = String::with_capacity(capacity);
            (before + 1..)
                .zip(&passage)
                .for_each(|(number, sentence)| formats::write(format, sentence, number, &mut text));
            capacity = text.len() * 9 / 8;
            let words = passage.iter().flat_map(Sentence::words).filter(|word| word.margin.is_some());
            let (words, guessed) = words.fold((0, 0), |(all, guessed), word| {
                (all + 1, guessed + usize::from(word.source == Some(Source::Guess)))
            });

            let too_early = |writing: &mut Writing| number > writing.next + 2 * threads && writing.error.is_none();
            let mut guard = turn.wait_while(lock(&writing), too_early).unwrap_or_else(PoisonError::into_inner);
            let writing = &mut *guard;
            (writing.words, writing.guessed) = (writing.words + words, writing.guessed + guessed);
            writing.waiting.insert(number, text);
            while let Some(text) = writing.waiting.remove(&writing.next).filter(|_| writing.error.is_none()) {
                writing.error = writing.sink.write(&text).err();
                writing.next += 1;
            }
            turn.notify_all();
            progress(position.get());
            if writing.error.is_some() {
                return;
            }
        }
    };
    on_threads(threads, || tagger.map_or_else(|| work(&mut |_| ()), |tagger| tagger.with_worker(work)));

    let (mut reading, mut writing) = (lock(&reading), lock(&writing));
    writing.sink.sentences = reading.sentences;
    if let Some(error) = writing.error.take().or(reading.error.take()) {
        return Err(error);
    }
    let mut warnings = reading.reader.take_warnings();
    if writing.guessed >= 4 && writing.guessed * 10 > writing.words * 3 {
        let share = writing.guessed * 100 / writing.words;
        warnings.push(format!(
            "{}: no lexicon knows {share} % of the words; the text may not be Latin",
            reading.reader.name()
        ));
    }
    Ok(warnings)
}
