//! One fixed share of a batch: its loss, and the gradients of all weights.

use super::multiply::{Left, multiply};
use super::parameters::Parameters;
use super::pass::{Columns, Pass, accumulate, reset};
use super::vocabulary::{Use, Vocabulary};
use crate::examples::{Example, Examples, View};
use priscian_tagger::network::WIDTH;
use priscian_tagger::network::features::{Scope, base_score};
use priscian_tagger::simd::{self, add_scaled, dot, tanh};
use std::ops::Range;

/// The gradients of the embeddings that were used.
#[derive(Default)]
pub struct Sparse {
    /// For each row, its place in `rows` plus one, or 0.
    places: Vec<u32>,
    pub rows: Vec<(u32, [f32; WIDTH])>,
}

impl Sparse {
    #[inline(always)]
    pub fn row(&mut self, row: u32) -> &mut [f32; WIDTH] {
        let place = &mut self.places[row as usize];
        if *place == 0 {
            self.rows.push((row, [0.0; WIDTH]));
            *place = self.rows.len() as u32;
        }
        &mut self.rows[*place as usize - 1].1
    }

    fn clear(&mut self, size: usize) {
        self.places.resize(size, 0);
        self.rows.drain(..).for_each(|row| self.places[row.0 as usize] = 0);
    }
}

/// The shares of things that training hides, so that the network cannot lean on any one.
#[derive(Clone, Copy, Default)]
pub struct Noise {
    pub units: f32,
    pub forms: f32,
    pub lemmata: f32,
    pub words: f32,
}

#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub parameters: &'a Parameters,
    pub vocabulary: &'a Vocabulary,
    pub examples: &'a Examples,
    pub noise: Noise,
}

#[derive(Default)]
pub struct Shard {
    pub dense: Vec<Vec<f32>>,
    pub sparse: Sparse,
    pub loss: f32,
    pub right: usize,
    views: Vec<View>,
    used: Vec<(usize, Use)>,
    passes: [Pass; 4],
    inputs: Vec<f32>,
    /// For each word: the first layer's states; the second's, followed by the input.
    states: [Vec<f32>; 2],
    masks: [Vec<f32>; 2],
    gradients: [Vec<f32>; 2],
    contexts: Vec<f32>,
    choices: Vec<[f32; WIDTH]>,
}

fn fill_mask(mask: &mut Vec<f32>, length: usize, share: f32, random: &mut fastrand::Rng) {
    let mut bytes = vec![0; length];
    random.fill(&mut bytes);
    let threshold = (share * 256.0) as u8;
    let kept = 256.0 / (256.0 - f32::from(threshold));
    mask.clear();
    mask.extend(bytes.iter().map(|&byte| if byte < threshold { 0.0 } else { kept }));
}

fn apply_mask(values: &mut [f32], mask: &[f32], columns: Columns) {
    for word in 0..values.len() / columns.stride {
        values[columns.of(word)].iter_mut().zip(&mask[columns.of(word)]).for_each(|(value, mask)| *value *= mask);
    }
}

/// The most particular features that are hidden.
fn hidden_scopes(noise: Noise, random: &mut fastrand::Rng) -> impl Fn(Scope) -> bool + use<> {
    let chance = random.f32();
    move |scope| match scope {
        Scope::General => false,
        Scope::Lemma => chance < noise.lemmata,
        Scope::Form => chance < noise.forms,
    }
}

impl Shard {
    /// Runs the network over sentences in order of falling length, and back again if `learns`.
    pub fn run(&mut self, task: Task, sentences: &[&[Example]], seed: u64, learns: bool) {
        let mut random = fastrand::Rng::with_seed(seed);
        let (layers, hidden) = (&task.parameters.layers, task.parameters.hidden);
        self.views.clear();
        let mut ranges: Vec<Range<usize>> = Vec::new();
        for sentence in sentences {
            let side = usize::from(random.bool());
            ranges.push(self.views.len()..self.views.len() + sentence.len());
            self.views.extend(sentence.iter().map(|example| example[side]));
        }
        let (words, strides) = (self.views.len(), [2 * hidden, 2 * hidden + WIDTH]);
        for (layer, stride) in strides.into_iter().enumerate() {
            reset(&mut self.states[layer], words * stride);
            reset(&mut self.gradients[layer], words * stride);
            fill_mask(&mut self.masks[layer], words * stride, task.noise.units, &mut random);
        }
        self.dense.resize(layers.len(), Vec::new());
        self.dense.iter_mut().zip(layers).for_each(|(gradients, layer)| reset(gradients, layer.weights.len()));
        self.sparse.clear(task.vocabulary.features.len());

        // Layer 0 reads the input, which lies beside layer 1's states; layer 1 reads layer 0's.
        let input = Columns { stride: strides[1], first: strides[0], count: WIDTH };
        let both = |layer: usize| Columns { stride: strides[layer], first: 0, count: 2 * hidden };
        let own = |pass: usize| Columns { stride: strides[pass / 2], first: pass % 2 * hidden, count: hidden };
        let sources = [input, both(0)];
        self.embed(task, input, &mut random);
        for (layer, source) in sources.into_iter().enumerate() {
            let [first, second] = &mut self.states;
            let (from, to) = if layer == 0 { (second, first) } else { (first, second) };
            for pass in [2 * layer, 2 * layer + 1] {
                self.passes[pass].arrange(&ranges, pass % 2 == 1);
                self.passes[pass].forward(&layers[pass], from, source, to, own(pass));
            }
            apply_mask(to, &self.masks[layer], both(layer));
        }
        let top = &layers[4];
        self.contexts.clear();
        (0..words).for_each(|_| self.contexts.extend_from_slice(top.biases()));
        multiply(Left::rows(&self.states[1], top.inputs), &top.weights, WIDTH, top.inputs, &mut self.contexts, WIDTH);
        simd::wide(
            #[inline(always)]
            || self.judge(task, &mut random),
        );
        if !learns {
            return;
        }

        accumulate(top, &self.states[1], &self.contexts, &mut self.dense[4]);
        multiply(
            Left::rows(&self.contexts, WIDTH),
            &top.transposed,
            top.inputs,
            WIDTH,
            &mut self.gradients[1],
            top.inputs,
        );
        for (layer, source) in sources.into_iter().enumerate().rev() {
            let [first, second] = &mut self.gradients;
            let (from, to) = if layer == 0 { (second, first) } else { (first, second) };
            apply_mask(to, &self.masks[layer], both(layer));
            for pass in [2 * layer, 2 * layer + 1] {
                self.passes[pass].backward(&layers[pass], to, own(pass), from, source, &mut self.dense[pass]);
            }
        }
        apply_mask(&mut self.gradients[1], &self.masks[1], input);
        simd::wide(
            #[inline(always)]
            || {
                for (word, values) in self.inputs.chunks_exact(WIDTH).enumerate() {
                    self.gradients[1][input.of(word)]
                        .iter_mut()
                        .zip(values)
                        .for_each(|(gradient, value)| *gradient *= 1.0 - value * value);
                }
                for &(word, Use { row, weight, .. }) in &self.used {
                    add_scaled(self.sparse.row(row), weight, &self.gradients[1][input.of(word)]);
                }
            },
        );
    }

    fn embed(&mut self, task: Task, input: Columns, random: &mut fastrand::Rng) {
        self.used.clear();
        for (word, view) in self.views.iter().enumerate() {
            let is_hidden = hidden_scopes(task.noise, random);
            if random.f32() < task.noise.words {
                self.used.push((word, Use { row: 0, weight: 1.0, scope: Scope::General }));
            } else {
                self.used.extend(
                    task.vocabulary
                        .inputs
                        .get(view.word)
                        .iter()
                        .filter(|used| !is_hidden(used.scope))
                        .map(|&used| (word, used)),
                );
            }
        }
        reset(&mut self.inputs, self.views.len() * WIDTH);
        simd::wide(
            #[inline(always)]
            || {
                for &(word, Use { row, weight, .. }) in &self.used {
                    add_scaled(
                        &mut self.inputs[word * WIDTH..][..WIDTH],
                        weight,
                        &task.parameters.embeddings.rows[row as usize],
                    );
                }
                self.inputs.iter_mut().for_each(|value| *value = tanh(*value));
            },
        );
        for (word, values) in self.inputs.chunks_exact(WIDTH).enumerate() {
            self.states[1][input.of(word)].copy_from_slice(values);
        }
        apply_mask(&mut self.states[1], &self.masks[1], input);
    }

    /// Scores the choices, and replaces each word's context by its gradient.
    #[inline(always)]
    fn judge(&mut self, task: Task, random: &mut fastrand::Rng) {
        (self.loss, self.right) = (0.0, 0);
        for (view, context) in self.views.iter().zip(self.contexts.as_chunks_mut::<WIDTH>().0) {
            let choices = &task.examples.types[view.word as usize].choices;
            if choices.len() == 1 || view.best == 0 {
                self.right += usize::from(view.best != 0);
                context.fill(0.0);
                continue;
            }
            context.iter_mut().for_each(|value| *value = tanh(*value));
            let is_hidden = hidden_scopes(task.noise, random);
            let rows = |choice: usize| {
                task.vocabulary.outputs(view.word, choice).iter().filter(|used| !is_hidden(used.1)).map(|used| used.0)
            };
            let mut scores = [0.0f32; 32];
            let scores = &mut scores[..choices.len()];
            self.choices.clear();
            for (place, choice) in choices.iter().enumerate() {
                let mut sum = [0.0; WIDTH];
                for row in rows(place) {
                    add_scaled(&mut sum, 1.0, &task.parameters.embeddings.rows[row as usize]);
                }
                scores[place] = base_score(choice) + dot(context, &sum);
                self.choices.push(sum);
            }
            let best = (0..scores.len()).fold(0, |best, place| if scores[place] > scores[best] { place } else { best });
            let most = scores[best];
            scores.iter_mut().for_each(|score| *score = simd::exp(*score - most));
            let is_best = |place: usize| view.best >> place & 1 == 1;
            let (total, wanted) = (
                scores.iter().sum::<f32>(),
                (0..scores.len()).filter(|&place| is_best(place)).map(|place| scores[place]).sum::<f32>(),
            );
            self.loss -= (wanted / total).ln();
            self.right += (view.right >> best & 1) as usize;
            let mut gradient = [0.0; WIDTH];
            for (place, score) in scores.iter().enumerate() {
                let error = score / total - if is_best(place) { score / wanted } else { 0.0 };
                if error.abs() > 5e-4 {
                    add_scaled(&mut gradient, error, &self.choices[place]);
                    for row in rows(place) {
                        add_scaled(self.sparse.row(row), error, context);
                    }
                }
            }
            context.iter_mut().zip(gradient).for_each(|(value, gradient)| *value = gradient * (1.0 - *value * *value));
        }
    }
}
