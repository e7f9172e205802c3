//! Reads, tags and writes a file passage by passage, on several threads and in order.

use crate::tagger::Tagger;
use priscian_corpus::formats::{Edition, Format, PROVENANCE, Reader, Writer};
use priscian_corpus::{Error, Result, Sentence, Source, Word};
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

/// Puts a tagger's description at the head of a sentence, in place of any earlier run's.
pub(crate) fn sign(sentence: &mut Sentence, description: &str) {
    let beginning = format!("# {PROVENANCE} = ");
    sentence
        .comments
        .retain(|comment| !comment.strip_prefix(&beginning).is_some_and(|rest| rest.starts_with("Priscian ")));
    sentence.comments.insert(0, beginning + description);
}

/// Reads and tags so many texts of so many bytes in all, and keeps their sentences.
pub(crate) fn collect(
    tagger: &Tagger,
    readers: impl Iterator<Item = Result<Reader>> + Send,
    texts: usize,
    bytes: usize,
) -> Result<Vec<Vec<Sentence>>> {
    let passages = |(text, reader): (usize, Result<Reader>)| {
        let mut reading = Some(reader.map(|reader| Reading { reader, passages: 0, sentences: 0, error: None }));
        std::iter::from_fn(move || {
            let (mut own, mut passage) = (
                match reading.take()? {
                    Ok(own) => own,
                    Err(error) => return Some(Err(error)),
                },
                Vec::new(),
            );
            let has_more = own.next(&mut passage).is_some();
            let outcome = own.error.take().map_or(Ok((text, passage)), Err);
            reading = has_more.then_some(Ok(own));
            Some(outcome)
        })
    };
    let (unread, done) = (Mutex::new(readers.enumerate().flat_map(passages).enumerate()), Mutex::new(BTreeMap::new()));
    // Starting a thread for a few lines would take longer than tagging them.
    on_threads(tagger.threads().min(bytes / PASSAGE_TOKENS), || {
        tagger.with_worker(|tag| {
            for (number, mut passage) in std::iter::from_fn(|| lock(&unread).next()) {
                passage.iter_mut().filter(|passage| !passage.1.is_empty()).for_each(|passage| tag(&mut passage.1));
                // What is kept should have no spare room, which the next passage can use again.
                for sentence in passage.iter_mut().flat_map(|passage| &mut passage.1) {
                    let mut exact = Vec::with_capacity(sentence.tokens.len());
                    exact.append(&mut sentence.tokens);
                    sentence.tokens = exact;
                }
                lock(&done).insert(number, passage);
            }
        });
    });
    let mut all = vec![Vec::new(); texts];
    for passage in std::mem::take(&mut *lock(&done)).into_values() {
        let (text, sentences) = passage?;
        all[text].extend(sentences);
    }
    Ok(all)
}

/// Sentences in memory as one file.
pub(crate) fn render(description: &str, sentences: &[Sentence], format: Format, threads: usize) -> Result<String> {
    const SHARE: usize = 100;
    let (writer, shares) = (Writer::new(format), Mutex::new(sentences.chunks(SHARE).enumerate()));
    // Room that is not written to costs nothing, and growing would copy everything.
    let mut whole = String::new();
    _ = whole.try_reserve(sentences.iter().map(|sentence| sentence.tokens.len() * 256).sum());
    let (written, turn) = (Mutex::new((0, Ok(whole))), Condvar::new());
    on_threads(threads.min(sentences.len() / SHARE / 4), || {
        let mut text = String::new();
        for (share, own) in std::iter::from_fn(|| lock(&shares).next()) {
            text.clear();
            let outcome = (share * SHARE + 1..).zip(own).try_for_each(|(number, sentence)| {
                let mut signed = (number == 1).then(|| sentence.clone());
                signed.iter_mut().for_each(|first| sign(first, description));
                writer
                    .write(signed.as_ref().unwrap_or(sentence), number, &mut text)
                    .map_err(|cause| Error::Other(format!("sentence {number}: {cause}")))
            });
            let mut guard =
                turn.wait_while(lock(&written), |written| written.0 < share).unwrap_or_else(PoisonError::into_inner);
            match (&mut guard.1, outcome) {
                (Ok(whole), Ok(())) => whole.push_str(&text),
                (whole @ Ok(_), Err(error)) => *whole = Err(error),
                (Err(_), _) => {}
            }
            guard.0 += 1;
            turn.notify_all();
        }
    });
    let (_, whole) = written.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok(whole? + if sentences.is_empty() { "" } else { writer.footer() })
}

/// Where the sentences of one or more files go.
pub(crate) struct Sink<'a> {
    name: String,
    output: &'a mut (dyn Write + Send),
    writer: Writer,
    /// Several files go into it, so each is named, and an edition is not tagged in place.
    is_shared: bool,
    sentences: usize,
}

impl<'a> Sink<'a> {
    pub fn new(name: &str, output: &'a mut (dyn Write + Send), writer: Writer, is_shared: bool) -> Self {
        Self { name: name.into(), output, writer, is_shared, sentences: 0 }
    }

    fn write(&mut self, text: &str) -> Result<()> {
        self.output.write_all(text.as_bytes()).map_err(|source| Error::io(&self.name, source))
    }

    pub fn finish(&mut self) -> Result<()> {
        self.write(if self.sentences > 0 { self.writer.footer() } else { "" })?;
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
    waiting: BTreeMap<usize, Result<String>>,
    next: usize,
    error: Option<Error>,
    guesses: (usize, usize),
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// How many words were decoded, and how many of them no lexicon knows.
fn count_guesses(sentences: &[Sentence]) -> (usize, usize) {
    let words = sentences.iter().flat_map(Sentence::words).filter(|word| word.margin.is_some());
    let is_doubtful = |word: &Word| word.source == Some(Source::Guess) || word.columns()[1] == "X";
    words.fold((0, 0), |(all, guessed), word| (all + 1, guessed + usize::from(is_doubtful(word))))
}

fn language_warning(file: &str, (words, guessed): (usize, usize)) -> Option<String> {
    (guessed >= 4 && guessed * 10 > words * 3).then(|| {
        format!("{file}: no lexicon knows {} % of the words; the text may not be Latin", guessed * 100 / words)
    })
}

fn in_place(tagger: Option<&Tagger>, mut reader: Reader, edition: &Edition, sink: &mut Sink) -> Result<Vec<String>> {
    let mut sentences = reader.by_ref().collect::<Result<Vec<_>>>()?;
    tagger.inspect(|tagger| tagger.tag(&mut sentences));
    let (document, untagged) = edition.with_annotation(&sentences);
    sink.write(&document)?;
    let mut warnings = reader.take_warnings();
    warnings.extend(language_warning(reader.name(), count_guesses(&sentences)));
    warnings.extend((untagged > 0).then(|| {
        format!("{}: {untagged} tokens lie inside entities or CDATA sections, and are left untagged", reader.name())
    }));
    Ok(warnings)
}

/// Copies one file to the sink, tagging it if there is a tagger. `progress` hears how many bytes
/// have been read. Returns the warnings.
pub(crate) fn run(
    tagger: Option<&Tagger>,
    mut reader: Reader,
    sink: &mut Sink,
    progress: &(dyn Fn(u64) + Sync),
) -> Result<Vec<String>> {
    let edition = reader.take_edition();
    if let Some(edition) = edition.as_ref().filter(|_| sink.writer.format == Format::Tei && !sink.is_shared) {
        return in_place(tagger, reader, edition, sink);
    }
    let (file, writer, is_shared) = (reader.name().to_string(), sink.writer.clone(), sink.is_shared);
    let (position, threads) = (reader.position(), tagger.map_or(1, Tagger::threads));
    let render = |passage: &mut [Sentence], is_first: bool, before: usize, text: &mut String| {
        if is_first && is_shared && passage[0].words().all(|word| word.row.is_none()) {
            passage[0].comments.insert(0, format!("# newdoc id = {}", file.replace(char::is_control, " ")));
        }
        tagger.filter(|_| before == 0).inspect(|tagger| sign(&mut passage[0], &tagger.description()));
        (before + 1..).zip(passage).try_for_each(|(number, sentence)| {
            edition.iter().for_each(|edition| edition.locate(sentence));
            writer.write(sentence, number, text).map_err(|cause| Error::line(&file, sentence.line, cause))
        })
    };
    let reading = Mutex::new(Reading { reader, passages: 0, sentences: sink.sentences, error: None });
    let writing = Mutex::new(Writing { sink, waiting: BTreeMap::new(), next: 0, error: None, guesses: (0, 0) });
    let turn = Condvar::new();
    let work = |tag: &mut dyn FnMut(&mut [Sentence])| {
        let (mut passage, mut capacity) = (Vec::new(), 0);
        loop {
            passage.clear();
            let Some((number, before)) = lock(&reading).next(&mut passage) else { return };
            tag(&mut passage);
            let mut text = String::with_capacity(capacity);
            let rendered = render(&mut passage, number == 0, before, &mut text);
            capacity = text.len() * 9 / 8;
            let (words, guessed) = count_guesses(&passage);

            let too_early = |writing: &mut Writing| number > writing.next + 2 * threads && writing.error.is_none();
            let mut guard = turn.wait_while(lock(&writing), too_early).unwrap_or_else(PoisonError::into_inner);
            let writing = &mut *guard;
            writing.guesses = (writing.guesses.0 + words, writing.guesses.1 + guessed);
            writing.waiting.insert(number, rendered.map(|()| text));
            while let Some(text) = writing.waiting.remove(&writing.next).filter(|_| writing.error.is_none()) {
                writing.error = text.and_then(|text| writing.sink.write(&text)).err();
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
    Ok(reading.reader.take_warnings().into_iter().chain(language_warning(&file, writing.guesses)).collect())
}
