//! Trains the network by backpropagation.

mod multiply;
mod parameters;
mod pass;
mod shard;
mod vocabulary;

use crate::Progress;
use crate::examples::{Example, Examples};
use parameters::Parameters;
use priscian_tagger::network::Network;
use priscian_tagger::simd::{self, add_scaled};
use rayon::prelude::*;
use shard::{Noise, Shard, Task};
use vocabulary::Vocabulary;

const SHARDS: usize = 4;
const SHARD_WORDS: usize = 250;
const RATE: f32 = 0.004;
const LAYER_DECAY: f32 = 0.08;
const EMBEDDING_DECAY: f32 = 0.15;
const NOISE: Noise = Noise { units: 0.2, forms: 0.35, lemmata: 0.12, words: 0.03 };

/// Groups of sentences of like length, each about a shard's worth, in random order.
fn groups<'a>(sentences: &[&'a [Example]], random: &mut fastrand::Rng) -> Vec<Vec<&'a [Example]>> {
    let mut sentences = sentences.to_vec();
    random.shuffle(&mut sentences);
    let mut groups = Vec::new();
    for pool in sentences.chunks_mut(600) {
        pool.sort_by_key(|sentence| std::cmp::Reverse(sentence.len()));
        let mut rest = &pool[..];
        while let Some(longest) = rest.first() {
            // The matrix product works on six rows at a time.
            let (group, after) = rest.split_at((((SHARD_WORDS / longest.len() + 3) / 6).max(1) * 6).min(rest.len()));
            groups.push(group.to_vec());
            rest = after;
        }
    }
    random.shuffle(&mut groups);
    groups
}

pub fn train(
    examples: &Examples,
    base: Option<&Network>,
    epochs: Option<usize>,
    quick: bool,
    progress: &dyn Progress,
) -> Network {
    let sentences = |held_out: bool| {
        let texts = examples.texts.iter().filter(|text| text.held_out == held_out);
        texts.flat_map(|text| text.sentences.iter().map(|range| &text.examples[range.clone()])).collect::<Vec<_>>()
    };
    let (training, held_out) = (sentences(false), sentences(true));
    let words: usize = training.iter().map(|sentence| sentence.len()).sum();
    let usual = match (base, quick) {
        (Some(_), _) => 12,
        (None, true) => (600_000 / words.max(1)).clamp(2, 12),
        (None, false) => 26,
    };
    let epochs = epochs.unwrap_or(usual);
    let vocabulary = Vocabulary::new(examples, base.map_or(&[], |base| &base.vocabulary));
    let mut parameters = Parameters::new(if words < 20_000 { 64 } else { 128 }, &vocabulary.is_output, base);
    let peak = if base.is_some() { RATE / 3.0 } else { RATE };

    let mut random = fastrand::Rng::with_seed(2);
    let plan: Vec<_> = (0..epochs).map(|_| groups(&training, &mut random)).collect();
    let steps: usize = plan.iter().map(|groups| groups.len().div_ceil(SHARDS)).sum();
    progress.begin("Training the network", steps);
    let mut shards: Vec<Shard> = (0..SHARDS).map(|_| Shard::default()).collect();
    let mut step = 0;
    for (epoch, planned) in plan.iter().enumerate() {
        for batch in planned.chunks(SHARDS) {
            step += 1;
            let task = Task { parameters: &parameters, vocabulary: &vocabulary, examples, noise: NOISE };
            let shards = &mut shards[..batch.len()];
            shards
                .par_iter_mut()
                .zip(batch)
                .enumerate()
                .for_each(|(place, (shard, group))| shard.run(task, group, (step * SHARDS + place) as u64, true));
            let warmth = (step as f32 / (steps as f32 * 0.1).min(300.0)).min(1.0);
            update(&mut parameters, shards, &vocabulary, peak * warmth * (1.02 - step as f32 / steps as f32), step);
            progress.step();
        }
        let task = Task { parameters: &parameters, vocabulary: &vocabulary, examples, noise: Noise::default() };
        let (mut right, mut loss, mut words) = (0, 0.0, 0);
        for (seed, group) in (0..).zip(groups(&held_out, &mut fastrand::Rng::with_seed(0))) {
            shards[0].run(task, &group, seed, false);
            (right, loss, words) = (
                right + shards[0].right,
                loss + shards[0].loss,
                words + group.iter().map(|sentence| sentence.len()).sum::<usize>(),
            );
        }
        if words > 0 {
            let [right, loss] = [100.0 * right as f32, loss].map(|sum| sum / words as f32);
            progress
                .note(&format!("Pass {} of {epochs}: {right:.2} % of held-out words right, loss {loss:.4}", epoch + 1));
        }
    }
    parameters.quantised(vocabulary.features)
}

/// Sums the shards' gradients in a fixed order, and takes one step.
fn update(parameters: &mut Parameters, shards: &mut [Shard], vocabulary: &Vocabulary, rate: f32, step: usize) {
    let Some((Shard { dense, sparse, .. }, others)) = shards.split_first_mut() else { return };
    let (Parameters { embeddings, layers, .. }, others) = (parameters, &*others);
    let of_layers = || {
        layers.par_iter_mut().zip(dense).enumerate().for_each(|(place, (layer, sum))| {
            simd::wide(
                #[inline(always)]
                || others.iter().for_each(|other| add_scaled(sum, 1.0, &other.dense[place])),
            );
            layer.update(sum, rate, LAYER_DECAY, step as i32);
        });
    };
    let of_embeddings = || {
        simd::wide(
            #[inline(always)]
            || {
                for other in others {
                    for (row, gradient) in &other.sparse.rows {
                        add_scaled(sparse.row(*row), 1.0, gradient);
                    }
                }
                for (row, gradient) in &sparse.rows {
                    let (pace, floor) = if vocabulary.is_output[*row as usize] { (0.7, 0.1) } else { (3.0, 0.01) };
                    embeddings.update(*row as usize, gradient, rate * pace, floor, EMBEDDING_DECAY);
                }
            },
        );
    };
    rayon::join(of_embeddings, of_layers);
}
