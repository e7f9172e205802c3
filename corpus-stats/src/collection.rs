//! Annotated texts in memory, with each word as a few small numbers.

use ahash::AHashMap;
use priscian_corpus::formats::Reader;
use priscian_corpus::pattern::Pattern;
use priscian_corpus::spelling::{fold, is_punctuation};
use priscian_corpus::{Analysis, Error, Result, Upos};
use rayon::prelude::*;
use std::hash::Hash;
use std::ops::Range;
use std::sync::Arc;

/// What is counted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Lemma,
    /// The lemma with its homograph index.
    Headword,
    Form,
    /// Part of speech and features.
    Tag,
    Upos,
    Xpos,
}

impl Unit {
    pub const NAMES: [(&str, Self); 6] = [
        ("lemma", Self::Lemma),
        ("headword", Self::Headword),
        ("form", Self::Form),
        ("tag", Self::Tag),
        ("upos", Self::Upos),
        ("xpos", Self::Xpos),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }
}

/// Gives each distinct value a number, in the order of their coming.
pub(crate) struct Numbering<T> {
    numbers: AHashMap<T, u32>,
    pub values: Vec<T>,
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    pub fn new() -> Self {
        Self { numbers: AHashMap::new(), values: Vec::new() }
    }

    pub fn number(&mut self, value: T) -> u32 {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }
}

/// A form as it is written, with one analysis.
pub(crate) struct Type {
    pub form: String,
    pub folded: String,
    pub analysis: Analysis,
}

pub(crate) struct Occurrence {
    pub kind: u32,
    /// The spaces and punctuation between it and the next word.
    pub after: u32,
    pub citation: Option<Arc<str>>,
}

pub(crate) struct Span {
    pub text: usize,
    /// Its number in its file, from 1.
    pub number: usize,
    pub words: Range<usize>,
}

/// Punctuation and words without an analysis are in no count.
pub struct Collection {
    pub(crate) names: Vec<String>,
    pub(crate) types: Vec<Type>,
    pub(crate) gaps: Vec<String>,
    pub(crate) words: Vec<Occurrence>,
    pub(crate) sentences: Vec<Span>,
    pub warnings: Vec<String>,
}

/// The value that each type has for a unit. Values are numbered in alphabetical order.
pub(crate) struct Values {
    pub labels: Vec<String>,
    pub of_type: Vec<u32>,
}

/// The file's name without folder and extensions, or with them where that would name two files.
fn short_names(files: &[String]) -> Vec<String> {
    let short = |file: &String| {
        std::path::Path::new(file.trim_end_matches(".gz"))
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    };
    let all: Vec<String> = files.iter().map(short).collect();
    let is_shared = |name: &String| all.iter().filter(|&other| other == name).count() > 1;
    all.iter().zip(files).map(|(name, file)| if is_shared(name) { file } else { name }.clone()).collect()
}

impl Collection {
    fn read_one(mut reader: Reader) -> Result<Self> {
        let (mut types, mut gaps, mut gap) = (Numbering::new(), Numbering::new(), String::new());
        let (mut words, mut sentences, mut lacking): (Vec<Occurrence>, _, usize) = (Vec::new(), Vec::new(), 0);
        for (number, sentence) in (1..).zip(reader.by_ref()) {
            let first = words.len();
            for token in sentence?.tokens {
                for word in token.words {
                    let is_mark = is_punctuation(&word.form)
                        || word.analysis.as_ref().is_some_and(|analysis| analysis.tag.upos() == Upos::Punct);
                    let Some(analysis) = word.analysis.filter(|_| !is_mark) else {
                        lacking += usize::from(!is_mark);
                        gap.push_str(&word.form);
                        continue;
                    };
                    words.last_mut().into_iter().for_each(|last| last.after = gaps.number(gap.clone()));
                    gap.clear();
                    words.push(Occurrence {
                        kind: types.number((word.form, analysis)),
                        after: 0,
                        citation: token.citation.clone(),
                    });
                }
                gap.extend(token.space_after.then_some(' '));
            }
            sentences.extend((words.len() > first).then_some(Span { text: 0, number, words: first..words.len() }));
        }
        let last = words
            .last_mut()
            .ok_or_else(|| Error::file(reader.name(), "it has no annotated word; run 'priscian tag' on it first"))?;
        last.after = gaps.number(gap);
        let mut warnings = reader.take_warnings();
        warnings.extend(
            (lacking > 0)
                .then(|| format!("{}: {lacking} words have no part of speech, and are not counted", reader.name())),
        );
        let types = types.values.into_iter().map(|(form, analysis)| Type {
            folded: fold(&form).into(),
            form: form.into(),
            analysis,
        });
        Ok(Self {
            names: vec![reader.name().into()],
            types: types.collect(),
            gaps: gaps.values,
            words,
            sentences,
            warnings,
        })
    }

    /// Each of `sources` is one text.
    pub fn read<S: Sync>(sources: &[S], open: impl Fn(&S) -> Result<Reader> + Sync) -> Result<Self> {
        let parts: Vec<Result<Self>> = sources.par_iter().map(|source| Self::read_one(open(source)?)).collect();
        let (mut types, mut gaps) = (Numbering::new(), Numbering::new());
        let mut all = Self {
            names: Vec::new(),
            types: Vec::new(),
            gaps: Vec::new(),
            words: Vec::new(),
            sentences: Vec::new(),
            warnings: Vec::new(),
        };
        for (text, part) in parts.into_iter().enumerate() {
            let (part, offset) = (part?, all.words.len());
            let merge = |own: Type| {
                let number = types.number((own.form.clone(), own.analysis.clone()));
                all.types.extend((number as usize == all.types.len()).then_some(own));
                number
            };
            let kinds: Vec<u32> = part.types.into_iter().map(merge).collect();
            let afters: Vec<u32> = part.gaps.into_iter().map(|gap| gaps.number(gap)).collect();
            all.words.extend(part.words.into_iter().map(|word| Occurrence {
                kind: kinds[word.kind as usize],
                after: afters[word.after as usize],
                ..word
            }));
            all.sentences.extend(part.sentences.into_iter().map(|own| Span {
                text,
                words: own.words.start + offset..own.words.end + offset,
                ..own
            }));
            all.names.extend(part.names);
            all.warnings.extend(part.warnings);
        }
        Ok(Self { names: short_names(&all.names), gaps: gaps.values, ..all })
    }

    /// Makes one text of those whose names are the same up to the first `_`, as an author's are in LASLA.
    pub fn join_authors(&mut self) {
        let mut authors = Numbering::new();
        let numbers: Vec<u32> = self
            .names
            .iter()
            .map(|name| authors.number(name.split('_').next().unwrap_or_default().to_string()))
            .collect();
        self.sentences.iter_mut().for_each(|sentence| sentence.text = numbers[sentence.text] as usize);
        self.names = authors.values;
    }

    pub(crate) fn type_of(&self, word: &Occurrence) -> &Type {
        &self.types[word.kind as usize]
    }

    pub(crate) fn values_by(&self, label: impl Fn(&Type) -> String + Sync + Send) -> Values {
        let own: Vec<String> = self.types.par_iter().map(label).collect();
        let mut labels = own.clone();
        labels.par_sort_unstable();
        labels.dedup();
        Values {
            of_type: own.par_iter().map(|label| labels.partition_point(|other| other < label) as u32).collect(),
            labels,
        }
    }

    pub(crate) fn values(&self, unit: Unit) -> Values {
        self.values_by(|Type { folded, analysis, .. }| match unit {
            Unit::Lemma => analysis.lemma.to_string(),
            Unit::Headword => analysis.headword(),
            Unit::Form => folded.clone(),
            Unit::Tag => analysis.tag.to_string(),
            Unit::Upos => analysis.tag.upos().short().into(),
            Unit::Xpos => analysis.tag.xpos().into(),
        })
    }

    /// Each match in the order of the text: its sentence, the word it is about, and all that it covers.
    pub(crate) fn matches<'a>(&'a self, pattern: &Pattern) -> Vec<(&'a Span, usize, Range<usize>)> {
        let fitting: Vec<bool> = self
            .types
            .par_iter()
            .map(|own| pattern.target.hold(&own.folded, &own.analysis, own.analysis.tag.morph()))
            .collect();
        let within = |sentence: &'a Span| {
            let (range, fitting) = (&sentence.words, &fitting);
            let words = &self.words[range.clone()];
            (0..words.len()).filter(move |&at| fitting[words[at].kind as usize]).filter_map(move |at| {
                let morph = self.type_of(&words[at]).analysis.tag.morph();
                let [left, right] = pattern.reach(words, at, |word, conditions| {
                    conditions.hold(&self.type_of(word).folded, &self.type_of(word).analysis, morph)
                })?;
                Some((sentence, range.start + at, range.start + at - left..range.start + at + right + 1))
            })
        };
        self.sentences.par_iter().flat_map_iter(within).collect()
    }

    /// The words that a pattern is about, or all, each with its sentence.
    pub(crate) fn selected(&self, filter: Option<&Pattern>) -> Vec<(&Span, &Occurrence)> {
        match filter {
            Some(pattern) => self.matches(pattern).into_iter().map(|found| (found.0, &self.words[found.1])).collect(),
            None => self
                .sentences
                .iter()
                .flat_map(|sentence| self.words[sentence.words.clone()].iter().map(move |word| (sentence, word)))
                .collect(),
        }
    }

    /// For each text, its values with their counts; and the count of each value in all texts.
    pub(crate) fn by_text(&self, values: &Values, filter: Option<&Pattern>) -> (Vec<AHashMap<u32, usize>>, Vec<usize>) {
        let (mut texts, mut totals) = (vec![AHashMap::new(); self.names.len()], vec![0; values.labels.len()]);
        for (sentence, word) in self.selected(filter) {
            let value = values.of_type[word.kind as usize];
            *texts[sentence.text].entry(value).or_default() += 1;
            totals[value as usize] += 1;
        }
        (texts, totals)
    }

    /// As `1.2`; or, where the text has no citations, the sentence's number after `§`.
    pub(crate) fn reference(&self, sentence: &Span, word: &Occurrence) -> String {
        word.citation.as_deref().map_or_else(|| format!("§{}", sentence.number), priscian_corpus::text::short_citation)
    }
}

/// The values that occur, the commonest first.
pub(crate) fn ranked(totals: &[usize]) -> Vec<u32> {
    let mut order: Vec<u32> = (0..totals.len() as u32).filter(|&value| totals[value as usize] > 0).collect();
    order.sort_by_key(|&value| std::cmp::Reverse(totals[value as usize]));
    order
}
