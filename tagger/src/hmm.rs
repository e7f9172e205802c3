//! The trigram hidden Markov model.

use priscian_corpus::flat::{Groups, raw};
use priscian_corpus::{Mood, Morph, Tag};
use priscian_lemmatiser::Role;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::OnceLock;

/// What stands before and after a sentence.
pub const BOUNDARY: u32 = 0;

/// A word's state: its part of speech, with case and number or with mood. Enclitics and the
/// parts of compound tenses have states of their own.
pub fn state_key(tag: &Tag, enclitic: bool) -> u32 {
    let (morph, mut kept) = (tag.morph(), Morph::default());
    if morph.case.is_some() {
        (kept.case, kept.number) = (morph.case, morph.number);
        kept.mood = morph
            .mood
            .map(|mood| if matches!(mood, Mood::Gerund | Mood::Supine) { Mood::Gerund } else { Mood::Participle });
    } else {
        kept.mood = morph.mood;
    }
    let is_enclitic = enclitic && !tag.upos().is_verb();
    kept.bits() | (tag.upos() as u32 + 1) << 21 | (Role::of(tag) as u32) << 26 | u32::from(is_enclitic) << 28
}

/// The same state without its part in a compound tense.
pub fn outside_compound(key: u32) -> u32 {
    key & !(3 << 26)
}

const MOST_STATES: usize = 1 << 10;
const MOST_COUNT: u32 = (1 << 22) - 1;
/// How readily a context gives way to the shorter one (Witten-Bell smoothing).
const SMOOTHING: f32 = 5.0;

#[derive(Serialize, Deserialize)]
pub struct Hmm {
    /// [`BOUNDARY`], then the state keys from the commonest down, so that busy cells share cache lines.
    #[serde(with = "raw")]
    keys: Vec<u32>,
    /// For each pair of states, the states that follow it: the count above ten bits of state.
    trigrams: Groups<u32>,
    #[serde(skip)]
    derived: OnceLock<Derived>,
}

struct Derived {
    log_counts: Vec<f32>,
    bigrams: Vec<f32>,
    log_bigrams: Vec<f32>,
    /// For each pair of states, its count with what smoothing adds.
    totals: Vec<f32>,
    /// A dense table would take a second to fill, and a text needs a small part of it.
    rows: Vec<OnceLock<Box<[f32; COMMON]>>>,
}

/// The states whose transitions are kept ready. Rows of all states would fill megabytes with cells that are seldom read.
const COMMON: usize = 80;

/// What can follow one pair of states.
pub struct Row<'a> {
    hmm: &'a Hmm,
    pair: usize,
    common: &'a [f32; COMMON],
}

impl Row<'_> {
    #[inline]
    pub fn log_probability(&self, state: u16) -> f32 {
        self.common
            .get(usize::from(state))
            .copied()
            .unwrap_or_else(|| self.hmm.smoothed::<1>(self.pair, state.into())[0])
    }
}

fn place(keys: &[u32], key: u32) -> usize {
    keys.iter().position(|&known| known == key).unwrap_or(keys.len())
}

fn unpack(packed: u32) -> (usize, f32) {
    (packed as usize % MOST_STATES, (packed / MOST_STATES as u32) as f32)
}

impl Hmm {
    /// From the counts of triples of state keys.
    pub fn new(counts: &BTreeMap<[u32; 3], u32>) -> Self {
        let mut totals = BTreeMap::from([(BOUNDARY, u32::MAX)]);
        for (&key, &count) in counts.iter().flat_map(|(triple, count)| triple.iter().map(move |key| (key, count))) {
            totals.entry(key).and_modify(|total| *total = total.saturating_add(count)).or_insert(count);
        }
        let mut keys: Vec<u32> = totals.keys().copied().collect();
        keys.sort_by_key(|key| std::cmp::Reverse(totals[key]));
        keys.truncate(MOST_STATES - 1);
        let mut rows = vec![Vec::new(); (keys.len() + 1).pow(2)];
        for (triple, &count) in counts {
            let [a, b, c] = triple.map(|key| place(&keys, key));
            rows[a * (keys.len() + 1) + b].push(count.min(MOST_COUNT) * MOST_STATES as u32 + c as u32);
        }
        Self { keys, trigrams: rows.into_iter().collect(), derived: OnceLock::new() }
    }

    /// The counts that it was made from.
    pub fn counts(&self) -> impl Iterator<Item = ([u32; 3], u32)> {
        let size = self.size();
        (0..size * size).flat_map(move |pair| {
            self.trigrams.get(pair as u32).iter().filter_map(move |&packed| {
                let (c, count) = unpack(packed);
                Some(([*self.keys.get(pair / size)?, *self.keys.get(pair % size)?, *self.keys.get(c)?], count as u32))
            })
        })
    }

    /// The states, and one more for any that training never saw.
    fn size(&self) -> usize {
        self.keys.len() + 1
    }

    pub(crate) fn is_sound(&self) -> bool {
        self.size() <= MOST_STATES && self.trigrams.items().iter().all(|&packed| unpack(packed).0 < self.size())
    }

    pub fn state(&self, key: u32) -> u16 {
        place(&self.keys, key) as u16
    }

    fn derived(&self) -> &Derived {
        self.derived.get_or_init(|| {
            let size = self.size();
            let (mut counts, mut bigrams) = (vec![0.5f32; size], vec![0.0f32; size * size]);
            for pair in 0..size * size {
                for (c, count) in self.trigrams.get(pair as u32).iter().copied().map(unpack) {
                    counts[c] += count;
                    bigrams[pair % size * size + c] += count;
                }
            }
            let words: f32 = counts.iter().sum();
            for row in bigrams.chunks_mut(size) {
                let (total, spare) = (
                    row.iter().sum::<f32>(),
                    1.0 + SMOOTHING * row.iter().filter(|&&count| count > 0.0).count() as f32,
                );
                row.iter_mut()
                    .zip(&counts)
                    .for_each(|(cell, count)| *cell = (*cell + spare * count / words) / (total + spare));
            }
            let logs = |values: &[f32]| values.iter().map(|value| value.ln()).collect();
            let total = |seen: &[u32]| Self::spare(seen) + seen.iter().map(|&packed| unpack(packed).1).sum::<f32>();
            Derived {
                totals: (0..size * size).map(|pair| total(self.trigrams.get(pair as u32))).collect(),
                log_counts: logs(&counts),
                log_bigrams: logs(&bigrams),
                bigrams,
                rows: vec![OnceLock::new(); size * size],
            }
        })
    }

    /// The logarithm of the number of words in a state.
    pub fn log_count(&self, state: u16) -> f32 {
        self.derived().log_counts[state as usize]
    }

    #[inline]
    pub fn row(&self, a: u16, b: u16) -> Row<'_> {
        let pair = a as usize * self.size() + b as usize;
        Row { hmm: self, pair, common: self.derived().rows[pair].get_or_init(|| Box::new(self.smoothed(pair, 0))) }
    }

    /// The log-probabilities of the states from `first` on, after a pair.
    #[cold]
    fn smoothed<const N: usize>(&self, pair: usize, first: usize) -> [f32; N] {
        let (derived, size, seen) = (self.derived(), self.size(), self.trigrams.get(pair as u32));
        let shorter = pair % size * size;
        let (spare, total) = (Self::spare(seen), derived.totals[pair]);
        let (unseen, mut row) = ((spare / total).ln(), [0.0; N]);
        row.iter_mut()
            .zip(&derived.log_bigrams[shorter + first..shorter + size])
            .for_each(|(cell, log)| *cell = log + unseen);
        for (c, count) in seen.iter().copied().map(unpack).filter(|seen| seen.0.wrapping_sub(first) < N) {
            row[c - first] = ((count + spare * derived.bigrams[shorter + c]) / total).ln();
        }
        row
    }

    fn spare(seen: &[u32]) -> f32 {
        (SMOOTHING * seen.len() as f32).max(1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_is_a_distribution_that_favours_what_was_seen() {
        let rare = (100..100 + COMMON as u32).map(|key| ([0, 0, key], 1));
        let hmm = Hmm::new(&rare.chain([([0, 0, 7], 30), ([0, 7, 9], 30), ([7, 9, 0], 30)]).collect());
        for (a, b) in (0..4).flat_map(|a| (0..4).map(move |b| (a, b))) {
            assert!(
                ((0..hmm.size() as u16).map(|c| hmm.row(a, b).log_probability(c).exp()).sum::<f32>() - 1.0).abs()
                    < 1e-4
            );
        }
        assert!(hmm.row(hmm.state(0), hmm.state(7)).log_probability(hmm.state(9)).exp() > 0.8);
    }
}
