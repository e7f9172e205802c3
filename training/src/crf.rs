//! Trains the conditional random field with AdaGrad.

use crate::Progress;
use crate::examples::{Example, Examples};
use priscian_tagger::choose::places;
use priscian_tagger::crf::{self, Crf, Passage, Surroundings};
use priscian_tagger::{Facts, Item, Lattice, Rules};
use rayon::prelude::*;
use std::ops::Range;

/// Learners that see the corpus in different orders; their weights are averaged.
const LEARNERS: u64 = 2;
const RATE: f32 = 0.12;
/// Each takes a byte of the model.
const MOST_WEIGHTS: usize = 1 << 20;
const MOST_CHOICES: usize = 7;
/// Smaller gradients are not worth their time.
const NEGLIGIBLE: f32 = 0.003;

struct Learner {
    /// Each weight, and the sum of its squared gradients.
    weights: Vec<[f32; 2]>,
    rate: f32,
    lattice: Lattice,
    features: Vec<u32>,
    triples: Vec<f32>,
}

/// A choice in the lattice.
struct Node {
    facts: Facts,
    base: f32,
    features: Range<usize>,
}

impl Learner {
    fn sum(&self, features: &[u32]) -> f32 {
        features.iter().map(|&feature| self.weights[feature as usize & (self.weights.len() - 1)][0]).sum()
    }

    fn update(weights: &mut [[f32; 2]], rate: f32, features: &[u32], gradient: f32) {
        for &feature in if gradient.abs() > NEGLIGIBLE { features } else { &[] } {
            let [weight, squares] = &mut weights[feature as usize & (weights.len() - 1)];
            *squares += gradient * gradient;
            *weight -= rate * gradient / squares.sqrt();
        }
    }

    /// The choices of each position, with the edges, and the place of the right one.
    fn columns(
        &mut self,
        sentence: &[Item],
        rights: impl Iterator<Item = u32>,
        passage: &Passage,
        rules: &Rules,
    ) -> Vec<(Vec<Node>, usize)> {
        let edge = || (vec![Node { facts: Facts::default(), base: 0.0, features: 0..0 }], 0);
        let mut columns = vec![edge(), edge()];
        self.features.clear();
        for (at, (item, right)) in sentence.iter().zip(rights).enumerate() {
            // A word whose right reading is missing only serves as context.
            let likely = item.word.mask(|choice| choice.prior > 3e-4) & ((1 << MOST_CHOICES) - 1);
            let first_right = right & right.wrapping_neg();
            let kept = if right == 0 { 1 } else { likely & !right | first_right };
            let around = (kept.count_ones() > 1).then(|| Surroundings::new(sentence, at));
            let nodes = places(kept).map(|place| {
                let (choice, first) = (&item.word.choices[place], self.features.len());
                if let Some(around) = &around {
                    crf::single(around, passage, choice, |_, feature| self.features.push(feature));
                    rules.soft_features(sentence, at, choice, |feature| self.features.push(feature));
                }
                Node { facts: choice.facts, base: crf::base_score(choice), features: first..self.features.len() }
            });
            columns.push((nodes.collect(), places(kept).position(|place| 1 << place == first_right).unwrap_or(0)));
        }
        columns.push(edge());
        columns
    }

    fn learn(&mut self, columns: &[(Vec<Node>, usize)]) {
        let mut lattice = std::mem::take(&mut self.lattice);
        lattice.clear();
        for window in columns.windows(3) {
            let [first, second, third] = [0, 1, 2].map(|place| &window[place].0);
            let scores = lattice.push(third.len());
            for (c, last) in third.iter().enumerate() {
                let own = last.base + self.sum(&self.features[last.features.clone()]);
                for (b, middle) in second.iter().enumerate() {
                    let pair = own + self.sum(&crf::pair(&middle.facts, &last.facts));
                    for (a, node) in first.iter().enumerate() {
                        scores[(a * second.len() + b) * third.len() + c] =
                            pair + self.sum(&crf::triple(&node.facts, &middle.facts, &last.facts));
                    }
                }
            }
        }
        lattice.sum();
        for (position, window) in columns.windows(3).enumerate() {
            let [(first, a), (second, b), (third, c)] = [0, 1, 2].map(|place| (&window[place].0, window[place].1));
            lattice.triple_marginals(position, &mut self.triples);
            self.triples[(a * second.len() + b) * third.len() + c] -= 1.0;
            for (c, last) in third.iter().enumerate() {
                let mut of_choice = 0.0;
                for (b, middle) in second.iter().enumerate() {
                    let mut of_pair = 0.0;
                    for (a, node) in first.iter().enumerate() {
                        let gradient = self.triples[(a * second.len() + b) * third.len() + c];
                        Self::update(
                            &mut self.weights,
                            self.rate,
                            &crf::triple(&node.facts, &middle.facts, &last.facts),
                            gradient,
                        );
                        of_pair += gradient;
                    }
                    Self::update(&mut self.weights, self.rate, &crf::pair(&middle.facts, &last.facts), of_pair);
                    of_choice += of_pair;
                }
                Self::update(&mut self.weights, self.rate, &self.features[last.features.clone()], of_choice);
            }
        }
        self.lattice = lattice;
    }
}

pub fn train(examples: &Examples, rules: &Rules, base: Option<&Crf>, epochs: usize, progress: &dyn Progress) -> Crf {
    let texts: Vec<_> = examples.texts.iter().filter(|text| !text.held_out).collect();
    let words: usize = texts.iter().map(|text| text.examples.len()).sum();
    let epochs = if words < 100_000 { 5 } else { epochs };
    let start: Vec<f32> = base
        .map_or_else(|| vec![0.0; (words * 16).next_power_of_two().min(MOST_WEIGHTS)], |base| base.weights().collect());
    progress.begin("Training the CRF", epochs * LEARNERS as usize);
    let passages: Vec<[Passage; 2]> = texts
        .iter()
        .map(|text| {
            [0, 1].map(|side| {
                let mut passage = Passage::default();
                passage.read(examples.items(&text.examples, side).iter().map(|item| item.word));
                passage
            })
        })
        .collect();
    let learn = |seed: u64| {
        let mut random = fastrand::Rng::with_seed(seed);
        let weights = start.iter().map(|&weight| [weight, 1.0]).collect();
        let mut learner =
            Learner { weights, rate: 0.0, lattice: Lattice::default(), features: Vec::new(), triples: Vec::new() };
        let mut order: Vec<(&[Example], &[Passage; 2])> = texts
            .iter()
            .zip(&passages)
            .flat_map(|(text, passage)| {
                text.sentences.iter().map(move |range| (&text.examples[range.clone()], passage))
            })
            .collect();
        for epoch in 0..epochs {
            random.shuffle(&mut order);
            for (done, &(sentence, passage)) in order.iter().enumerate() {
                learner.rate = RATE * (1.0 - 0.9 * (epoch * order.len() + done) as f32 / (epochs * order.len()) as f32);
                let side = usize::from(random.bool());
                let rights = sentence.iter().map(|example| example[side].best);
                let columns = learner.columns(&examples.items(sentence, side), rights, &passage[side], rules);
                learner.learn(&columns);
            }
            progress.step();
        }
        learner.weights
    };
    let learned: Vec<_> = (0..LEARNERS).into_par_iter().map(learn).collect();
    Crf::new(
        (0..start.len()).map(|place| learned.iter().map(|weights| weights[place][0]).sum::<f32>() / LEARNERS as f32),
    )
}
