//! Fills the lattice from the scorers, and reads the result off it.

use crate::crf::{self, Crf, Passage, Surroundings};
use crate::hmm::Hmm;
use crate::lattice::Lattice;
use crate::model::Context;
use crate::network::{self, Scratch};
use crate::word::{Choice, Facts, Item};
use priscian_corpus::flat::prefetch;
use priscian_corpus::{Case, Upos};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// How one reading is chosen for each word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decoder {
    /// The network, the CRF and the HMM together.
    #[default]
    Context,
    /// The trigram HMM alone.
    Hmm,
    /// The commonest reading, whatever the context.
    Frequency,
}

impl Decoder {
    pub fn name(self) -> &'static str {
        match self {
            Self::Context => "context",
            Self::Hmm => "hmm",
            Self::Frequency => "frequency",
        }
    }
}

impl std::str::FromStr for Decoder {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let all = [Self::Context, Self::Hmm, Self::Frequency];
        all.into_iter().find(|decoder| decoder.name() == name).ok_or("the decoders are context, hmm and frequency")
    }
}

/// How much each scorer counts.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Mixture {
    pub network: f32,
    pub crf: f32,
    pub hmm: f32,
}

#[derive(Clone, Copy)]
pub enum Scorers<'a> {
    Frequency,
    Hmm(&'a Hmm),
    Context(&'a Hmm, &'a Context, Mixture),
}

/// Choices that the network makes this much less likely than its best stay out of the lattice.
const PRUNING: f32 = 5.5;

/// Log-odds from the writer's own marks: macrons, and the punctuation that the corpus lacks.
pub(crate) fn writer_score(item: &Item, choice: &Choice) -> f32 {
    let stranded = item.before_pause && choice.upos() == Upos::Adp && !item.word.enclitic;
    let addressed = item.before_pause && item.after_pause && choice.morph().case == Some(Case::Voc);
    -choice.misfit - if stranded { 3.0 } else { 0.0 } + if addressed { 2.0 } else { 0.0 }
}

/// A choice in the lattice.
#[derive(Clone, Copy)]
struct Node {
    place: u8,
    state: u16,
    score: f32,
}

/// The edge of a sentence.
const EDGE: Node = Node { place: 0, state: 0, score: 0.0 };

/// The choices that the HMM decodes: those that a neighbour could make likely.
fn plausible(item: &Item) -> u32 {
    Some(item.allowed & item.word.plausible).filter(|&mask| mask != 0).unwrap_or(item.allowed)
}

/// Decodes passages and holds the result of the last.
#[derive(Default)]
pub struct Chooser {
    lattice: Lattice,
    scratch: Scratch,
    pub(crate) passage: Passage,
    /// Where each item's choices start in the two lists below.
    starts: Vec<usize>,
    /// The log-probability of each choice before the lattice: the network's, if it runs.
    alone: Vec<f32>,
    probabilities: Vec<f32>,
    best: Vec<u8>,
    /// The choices of each item that entered the lattice.
    kept: Vec<u32>,
    nodes: Vec<Node>,
}

impl Chooser {
    pub fn best(&self, item: usize) -> usize {
        self.best[item].into()
    }

    pub fn probabilities(&self, item: usize) -> &[f32] {
        &self.probabilities[self.starts[item]..self.starts[item + 1]]
    }

    pub(crate) fn alone(&self, item: usize) -> &[f32] {
        &self.alone[self.starts[item]..self.starts[item + 1]]
    }

    /// The probability of a choice together with those that count as the same answer.
    pub fn answer_probability(&self, item: usize, choices: &[Choice], place: usize) -> f32 {
        let same = choices.iter().zip(self.probabilities(item)).filter(|pair| pair.0.answer == choices[place].answer);
        same.map(|pair| pair.1).sum::<f32>().min(1.0)
    }

    pub fn choose(&mut self, scorers: Scorers, items: &[Item], sentences: &[Range<usize>]) {
        self.starts.clear();
        let total = items.iter().fold(0, |start, item| {
            self.starts.push(start);
            start + item.word.choices.len()
        });
        self.starts.push(total);
        self.probabilities.clear();
        self.probabilities.resize(total, 0.0);
        self.alone.clear();
        self.best.clear();
        self.kept.clear();
        let choices = items.iter().flat_map(|item| &item.word.choices);
        match scorers {
            Scorers::Hmm(_) => {
                self.kept.extend(items.iter().map(plausible));
                self.best.resize(items.len(), 0);
            }
            Scorers::Frequency => self.alone.extend(choices.map(|choice| choice.log_prior)),
            Scorers::Context(_, context, _) => {
                self.alone.extend(choices.map(network::features::base_score));
                context.network.score(items, sentences, &self.starts, &mut self.scratch, &mut self.alone);
                self.passage.read(items.iter().map(|item| item.word));
            }
        }
        (self.best.len()..items.len()).for_each(|at| self.choose_alone(at, &items[at]));
        let (hmm, context, mixture) = match scorers {
            Scorers::Frequency => return,
            Scorers::Hmm(hmm) => (hmm, None, Mixture { network: 0.0, crf: 0.0, hmm: 1.0 }),
            Scorers::Context(hmm, context, mixture) => (hmm, Some(context), mixture),
        };
        for (number, sentence) in sentences.iter().enumerate() {
            let next = sentences.get(number + 1).cloned().unwrap_or_default();
            items[next].iter().flat_map(|item| &item.word.choices).for_each(|choice| prefetch(&choice.state));
            self.fill(hmm, context, mixture, &items[sentence.clone()], sentence.start);
            self.lattice.decode();
            self.lattice.sum();
            for (position, at) in sentence.clone().enumerate() {
                let probabilities = &mut self.probabilities[self.starts[at]..self.starts[at + 1]];
                let inside =
                    if context.is_some() { places(self.kept[at]).map(|place| probabilities[place]).sum() } else { 1.0 };
                for (rank, (place, marginal)) in places(self.kept[at]).zip(self.lattice.marginals(position)).enumerate()
                {
                    probabilities[place] = marginal * inside;
                    if rank == self.lattice.path()[position] as usize {
                        self.best[at] = place as u8;
                    }
                }
            }
        }
    }

    /// Turns an item's own scores into probabilities, and notes which choices are worth decoding.
    fn choose_alone(&mut self, at: usize, item: &Item) {
        let range = self.starts[at]..self.starts[at + 1];
        let (alone, probabilities) = (&mut self.alone[range.clone()], &mut self.probabilities[range]);
        let (mut best, mut most) = (item.allowed.trailing_zeros() as usize, f32::MIN);
        for place in places(item.allowed) {
            probabilities[place] = alone[place] + writer_score(item, &item.word.choices[place]);
            if probabilities[place] > most {
                (best, most) = (place, probabilities[place]);
            }
        }
        let (mut kept, mut total) = (1 << best, 0.0);
        for place in places(item.allowed) {
            kept |= u32::from(probabilities[place] > most - PRUNING) << place;
            probabilities[place] = crate::simd::exp(probabilities[place] - most);
            total += probabilities[place];
        }
        probabilities.iter_mut().for_each(|probability| *probability /= total);
        self.best.push(best as u8);
        self.kept.push(kept);
    }

    /// Builds the lattice of one sentence, whose first item is `first` in the passage.
    fn fill(&mut self, hmm: &Hmm, context: Option<&Context>, mixture: Mixture, sentence: &[Item], first: usize) {
        self.lattice.clear();
        self.nodes.clear();
        self.nodes.extend([EDGE; 2]);
        // Where the last three columns start among the nodes.
        let mut columns = [0, 0, 1];
        for at in 0..=sentence.len() {
            columns = [columns[1], columns[2], self.nodes.len()];
            match sentence.get(at) {
                Some(item) => self.nodes.extend(places(self.kept[first + at]).map(|place| {
                    let choice = &item.word.choices[place];
                    Node {
                        place: place as u8,
                        state: choice.state,
                        score: mixture.hmm * choice.emission + writer_score(item, choice),
                    }
                })),
                None => self.nodes.push(EDGE),
            }
            if let Some(context) = context.filter(|_| self.nodes.len() - columns[2] > 1) {
                let around = Surroundings::new(sentence, at);
                for node in &mut self.nodes[columns[2]..] {
                    let choice = &sentence[at].word.choices[node.place as usize];
                    let mut sum = crf::base_score(choice);
                    crf::single(&around, &self.passage, choice, |_, feature| sum += context.crf.weight(feature));
                    context.rules.soft_features(sentence, at, choice, |feature| sum += context.crf.weight(feature));
                    node.score +=
                        mixture.crf * sum + mixture.network * self.alone[self.starts[first + at] + node.place as usize];
                }
            }
            let nodes =
                [&self.nodes[columns[0]..columns[1]], &self.nodes[columns[1]..columns[2]], &self.nodes[columns[2]..]];
            let scores = self.lattice.push(nodes[2].len());
            // A step that all paths share cannot change the choice among them.
            if scores.len() == 1 && context.is_some() {
                continue;
            }
            transitions(hmm, mixture.hmm, nodes, scores);
            if let Some(context) = context {
                let words = [2, 1, 0].map(|back| at.checked_sub(back).and_then(|at| sentence.get(at)));
                add_sequences(&context.crf, mixture.crf, words, nodes, scores);
            }
        }
    }

    /// The HMM's log-probability of a run of words.
    pub(crate) fn likelihood(&mut self, hmm: &Hmm, words: &[Item]) -> f32 {
        self.kept.clear();
        self.kept.extend(words.iter().map(plausible));
        self.fill(hmm, None, Mixture { network: 0.0, crf: 0.0, hmm: 1.0 }, words, 0);
        self.lattice.sum()
    }
}

#[inline]
fn transitions(hmm: &Hmm, weight: f32, [first, second, third]: [&[Node]; 3], scores: &mut [f32]) {
    let mut cell = 0;
    for a in first {
        for b in second {
            let row = hmm.row(a.state, b.state);
            for c in third {
                scores[cell] = c.score + weight * row.log_probability(c.state);
                cell += 1;
            }
        }
    }
}

fn add_sequences(
    crf: &Crf,
    weight: f32,
    words: [Option<&Item>; 3],
    [first, second, third]: [&[Node]; 3],
    scores: &mut [f32],
) {
    let edge = Facts::default();
    let facts =
        |column: usize, node: &Node| words[column].map_or(&edge, |item| &item.word.choices[node.place as usize].facts);
    let sum = |features: &[u32]| features.iter().map(|&feature| crf.weight(feature)).sum::<f32>();
    let pairs = second.iter().flat_map(|b| third.iter().map(move |c| (facts(1, b), facts(2, c))));
    for (pair, (b, c)) in pairs.enumerate() {
        let of_pair = if second.len() * third.len() > 1 { sum(&crf::pair(b, c)) } else { 0.0 };
        for (place, a) in first.iter().enumerate() {
            scores[place * second.len() * third.len() + pair] +=
                weight * (of_pair + sum(&crf::triple(facts(0, a), b, c)));
        }
    }
}

/// The places of a mask's set bits.
pub fn places(mut mask: u32) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let place = (mask != 0).then_some(mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        place
    })
}
