//! A two-layer bidirectional LSTM that scores each choice by the whole sentence.
//!
//! A word's input is the tanh of a sum of embeddings. The top layer and that input give a vector
//! for the word in context, and a choice scores by the product of this with its own embeddings.

mod dense;
pub mod features;
mod packing;

pub use dense::Dense;
pub use packing::Packing;

use crate::simd::{self, sigmoid, tanh, to_byte};
use crate::word::{Item, WordType};
use ahash::AHashMap;
use dense::{PANEL, UNIT, quantise};
use priscian_corpus::flat::raw;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::OnceLock;

/// The length of an embedding.
pub const WIDTH: usize = 128;
/// Forget (whose complement is the input gate), candidate and output.
pub const GATES: usize = 3;

#[derive(Serialize, Deserialize)]
pub struct Network {
    pub hidden: usize,
    /// The feature of each embedding.
    #[serde(with = "raw")]
    pub vocabulary: Vec<u32>,
    #[serde(with = "raw")]
    embeddings: Vec<[i8; WIDTH]>,
    #[serde(with = "raw")]
    steps: Vec<f32>,
    /// Forwards and backwards for each layer; the inputs are the layer's, then the previous state.
    pub recurrent: [Dense; 4],
    pub top: Dense,
    #[serde(skip)]
    rows: OnceLock<AHashMap<u32, u32>>,
}

/// A word's input, and the summed embeddings of each choice with the size of their step.
#[derive(Clone, Debug)]
pub struct Encoded {
    input: [i8; WIDTH],
    choices: Vec<([i8; WIDTH], f32)>,
}

/// Reused buffers.
#[derive(Default)]
pub struct Scratch {
    packing: Packing,
    /// For each word, the first layer's states; and the second's, followed by the input.
    first: Vec<i8>,
    second: Vec<i8>,
    cells: Vec<f32>,
    rows: Vec<i8>,
    sums: Vec<i32>,
    values: Vec<f32>,
}

/// Rows multiplied at once; their sums stay in the fastest cache.
const BATCH: usize = 18;

impl Network {
    pub fn new(vocabulary: Vec<u32>, embeddings: &[f32], recurrent: [Dense; 4], top: Dense) -> Self {
        let mut bytes = vec![[0; WIDTH]; vocabulary.len()];
        let steps = embeddings.chunks(WIDTH).zip(&mut bytes).map(|(row, bytes)| quantise(row, bytes)).collect();
        Self {
            hidden: recurrent[0].biases.len() / GATES,
            vocabulary,
            embeddings: bytes,
            steps,
            recurrent,
            top,
            rows: OnceLock::new(),
        }
    }

    pub fn embedding(&self, row: usize) -> [f32; WIDTH] {
        self.embeddings[row].map(|byte| f32::from(byte) * self.steps[row])
    }

    pub(crate) fn is_sound(&self) -> bool {
        let hidden = self.hidden;
        (PANEL..=4096).contains(&hidden)
            && [self.embeddings.len(), self.steps.len()] == [self.vocabulary.len(); 2]
            && self
                .recurrent
                .iter()
                .zip([WIDTH, WIDTH, 2 * hidden, 2 * hidden])
                .all(|(dense, inputs)| dense.has_shape(inputs + hidden, GATES * hidden))
            && self.top.has_shape(2 * hidden + WIDTH, WIDTH)
    }

    /// Gives a word the vectors that [`Self::score`] needs.
    pub fn encode(&self, word: &mut WordType) {
        let rows = self.rows.get_or_init(|| self.vocabulary.iter().copied().zip(0..).collect());
        let mut found: smallvec::SmallVec<[(u32, f32); 64]> = Default::default();
        let sum = |found: &[(u32, f32)], is_input: bool| {
            simd::wide(
                #[inline(always)]
                || {
                    let (mut sum, mut bytes) = ([0.0; WIDTH], [0; WIDTH]);
                    for &(row, weight) in found {
                        simd::add_scaled(&mut sum, weight * self.steps[row as usize], &self.embeddings[row as usize]);
                    }
                    if is_input {
                        bytes.iter_mut().zip(&sum).for_each(|(byte, &value)| *byte = to_byte(tanh(value) * UNIT));
                    }
                    let step = if is_input { 0.0 } else { quantise(&sum, &mut bytes) };
                    (bytes, step)
                },
            )
        };
        features::input(word, |feature, weight, _| found.extend(rows.get(&feature).map(|&row| (row, weight))));
        let input = sum(&found, true).0;
        let choices = word.choices.iter().filter(|_| word.choices.len() > 1).map(|choice| {
            found.clear();
            features::output(word, choice, |feature, _| found.extend(rows.get(&feature).map(|&row| (row, 1.0))));
            sum(&found, false)
        });
        word.encoded = Some(Box::new(Encoded { input, choices: choices.collect() }));
    }

    /// Adds to `scores` the score of each choice of each item, starting at that item's entry of `starts`.
    pub fn score(
        &self,
        items: &[Item],
        sentences: &[Range<usize>],
        starts: &[usize],
        scratch: &mut Scratch,
        scores: &mut [f32],
    ) {
        let (states, wide) = (2 * self.hidden, 2 * self.hidden + WIDTH);
        scratch.packing.arrange(sentences);
        scratch.first.resize(items.len() * states, 0);
        scratch.second.resize(items.len() * wide, 0);
        for (row, item) in scratch.second.chunks_exact_mut(wide).zip(items) {
            row[states..].copy_from_slice(item.word.encoded.as_ref().map_or(&[0; WIDTH], |encoded| &encoded.input));
        }
        (0..4).for_each(|pass| self.pass(pass, scratch));
        let ambiguous: Vec<usize> = (0..items.len()).filter(|&at| items[at].word.choices.len() > 1).collect();
        let Scratch { second, rows, sums, .. } = scratch;
        for batch in ambiguous.chunks(BATCH) {
            rows.clear();
            batch.iter().for_each(|&at| rows.extend_from_slice(&second[at * wide..][..wide]));
            sums.resize(batch.len() * WIDTH, 0);
            self.top.multiply(simd::level(), rows, sums);
            simd::wide(
                #[inline(always)]
                || {
                    for (&at, sums) in batch.iter().zip(sums.chunks_exact(WIDTH)) {
                        let mut context = [0.0; WIDTH];
                        self.top.finish(sums, &mut context);
                        context.iter_mut().for_each(|value| *value = tanh(*value));
                        let Some(encoded) = &items[at].word.encoded else { continue };
                        for (score, (bytes, step)) in scores[starts[at]..].iter_mut().zip(&encoded.choices) {
                            *score += step * simd::dot(&context, bytes);
                        }
                    }
                },
            );
        }
    }

    /// One layer in one direction, over all sentences in step.
    fn pass(&self, pass: usize, scratch: &mut Scratch) {
        let Scratch { packing, first, second, cells, rows, sums, values } = scratch;
        let (dense, hidden, backwards) = (&self.recurrent[pass], self.hidden, pass % 2 == 1);
        let (states, wide) = (2 * hidden, 2 * hidden + WIDTH);
        let (source, source_stride, offset, target, stride) =
            if pass < 2 { (&*second, wide, states, first, states) } else { (&*first, states, 0, second, wide) };
        let own = pass % 2 * hidden;
        cells.clear();
        cells.resize(packing.sentences.len() * hidden, 0.0);
        values.resize(GATES * hidden, 0.0);
        for (sentences, cells) in packing.sentences.chunks(BATCH).zip(cells.chunks_mut(BATCH * hidden)) {
            for step in 0..sentences[0].len() {
                let active = &sentences[..sentences.partition_point(|sentence| sentence.len() > step)];
                let word = |sentence: &Range<usize>, step: usize| {
                    if backwards { sentence.end - 1 - step } else { sentence.start + step }
                };
                rows.clear();
                for sentence in active {
                    rows.extend_from_slice(
                        &source[word(sentence, step) * source_stride + offset..][..dense.inputs - hidden],
                    );
                    match step {
                        0 => rows.resize(rows.len() + hidden, 0),
                        _ => rows.extend_from_slice(&target[word(sentence, step - 1) * stride + own..][..hidden]),
                    }
                }
                sums.resize(active.len() * GATES * hidden, 0);
                dense.multiply(simd::level(), rows, sums);
                simd::wide(
                    #[inline(always)]
                    || {
                        for ((sentence, sums), cell) in
                            active.iter().zip(sums.chunks_exact(GATES * hidden)).zip(cells.chunks_exact_mut(hidden))
                        {
                            dense.finish(sums, values);
                            advance(values, cell, &mut target[word(sentence, step) * stride + own..][..hidden]);
                        }
                    },
                );
            }
        }
    }
}

/// One step of the LSTM. The cell is an average of values from -1 to 1, so it needs no squashing.
#[inline(always)]
fn advance(gates: &[f32], cell: &mut [f32], state: &mut [i8]) {
    let (forget, rest) = gates.split_at(cell.len());
    let (candidate, output) = rest.split_at(cell.len());
    for ((cell, state), ((&forget, &candidate), &output)) in
        cell.iter_mut().zip(state).zip(forget.iter().zip(candidate).zip(output))
    {
        let fresh = tanh(candidate);
        *cell = fresh + sigmoid(forget) * (*cell - fresh);
        *state = to_byte(sigmoid(output) * *cell * UNIT);
    }
}
