//! One LSTM layer in one direction, forwards and back again.

use super::multiply::{Left, multiply};
use super::parameters::Layer;
use priscian_tagger::simd::{self, add_scaled, sigmoid, tanh};
use std::ops::Range;

/// Its rows are ordered by step and then by sentence, so that each step is one product.
#[derive(Default)]
pub struct Pass {
    /// The word of each row, and the rows of each step.
    words: Vec<usize>,
    steps: Vec<Range<usize>>,
    /// Each row's input followed by the previous state.
    rows: Vec<f32>,
    /// The gates' values on the way forwards; their gradients on the way back.
    gates: Vec<f32>,
    cells: Vec<f32>,
    carried: [Vec<f32>; 2],
    input_gradients: Vec<f32>,
}

/// A run of columns in a matrix with one row for each word.
#[derive(Clone, Copy)]
pub struct Columns {
    pub stride: usize,
    pub first: usize,
    pub count: usize,
}

impl Columns {
    pub fn of(self, word: usize) -> Range<usize> {
        word * self.stride + self.first..word * self.stride + self.first + self.count
    }
}

pub fn reset(buffer: &mut Vec<f32>, length: usize) {
    buffer.clear();
    buffer.resize(length, 0.0);
}

/// Adds the gradients of a layer's weights and biases, from its inputs and its outputs' gradients.
pub fn accumulate(layer: &Layer, inputs: &[f32], outputs: &[f32], gradients: &mut [f32]) {
    let (of_weights, of_biases) = gradients.split_at_mut(layer.inputs * layer.outputs);
    multiply(
        Left::transposed(inputs, layer.inputs),
        outputs,
        layer.outputs,
        outputs.len() / layer.outputs,
        of_weights,
        layer.outputs,
    );
    simd::wide(
        #[inline(always)]
        || outputs.chunks_exact(layer.outputs).for_each(|row| add_scaled(of_biases, 1.0, row)),
    );
}

impl Pass {
    /// `sentences` are in order of falling length.
    pub fn arrange(&mut self, sentences: &[Range<usize>], backwards: bool) {
        self.words.clear();
        self.steps.clear();
        for step in 0..sentences.first().map_or(0, Range::len) {
            let first = self.words.len();
            let active = sentences.iter().take_while(|sentence| sentence.len() > step);
            self.words
                .extend(active.map(|sentence| if backwards { sentence.end - 1 - step } else { sentence.start + step }));
            self.steps.push(first..self.words.len());
        }
    }

    pub fn forward(&mut self, layer: &Layer, source: &[f32], from: Columns, target: &mut [f32], to: Columns) {
        let (hidden, width, gates) = (to.count, layer.inputs, layer.outputs);
        self.rows.clear();
        self.gates.clear();
        reset(&mut self.cells, self.words.len() * hidden);
        for (step, rows) in self.steps.iter().enumerate() {
            let previous = step.checked_sub(1).map(|before| self.steps[before].start);
            for (sentence, &word) in self.words[rows.clone()].iter().enumerate() {
                self.rows.extend_from_slice(&source[from.of(word)]);
                match previous {
                    Some(first) => self.rows.extend_from_slice(&target[to.of(self.words[first + sentence])]),
                    None => self.rows.resize(self.rows.len() + hidden, 0.0),
                }
                self.gates.extend_from_slice(layer.biases());
            }
            multiply(
                Left::rows(&self.rows[rows.start * width..], width),
                &layer.weights,
                gates,
                width,
                &mut self.gates[rows.start * gates..],
                gates,
            );
            simd::wide(
                #[inline(always)]
                || {
                    for (sentence, row) in rows.clone().enumerate() {
                        if let Some(first) = previous {
                            self.cells.copy_within(
                                (first + sentence) * hidden..(first + sentence + 1) * hidden,
                                row * hidden,
                            );
                        }
                        let [forget, fresh, output] = thirds(&mut self.gates[row * gates..][..gates]);
                        let (cell, state) = (
                            &mut self.cells[row * hidden..][..forget.len()],
                            &mut target[to.of(self.words[row])][..forget.len()],
                        );
                        for unit in 0..forget.len() {
                            (forget[unit], fresh[unit], output[unit]) =
                                (sigmoid(forget[unit]), tanh(fresh[unit]), sigmoid(output[unit]));
                            cell[unit] = fresh[unit] + forget[unit] * (cell[unit] - fresh[unit]);
                            state[unit] = output[unit] * cell[unit];
                        }
                    }
                },
            );
        }
    }

    /// From the gradients of the states, adds to those of the source and of the layer.
    pub fn backward(
        &mut self,
        layer: &Layer,
        of_target: &[f32],
        to: Columns,
        of_source: &mut [f32],
        from: Columns,
        gradients: &mut [f32],
    ) {
        let (hidden, gates) = (to.count, layer.outputs);
        let [of_states, of_cells] = &mut self.carried;
        let most = self.steps.first().map_or(0, Range::len) * hidden;
        reset(of_states, most);
        reset(of_cells, most);
        for rows in self.steps.iter().rev() {
            simd::wide(
                #[inline(always)]
                || {
                    for (sentence, row) in rows.clone().enumerate() {
                        let [forget, fresh, output] = thirds(&mut self.gates[row * gates..][..gates]);
                        let size = forget.len();
                        let (cell, given) =
                            (&self.cells[row * hidden..][..size], &of_target[to.of(self.words[row])][..size]);
                        let (of_state, of_cell) =
                            (&mut of_states[sentence * hidden..][..size], &mut of_cells[sentence * hidden..][..size]);
                        for unit in 0..size {
                            let (f, g, o) = (forget[unit], fresh[unit], output[unit]);
                            let state = given[unit] + std::mem::take(&mut of_state[unit]);
                            let total = of_cell[unit] + state * o;
                            // cell - g is f times (the previous cell - g), so the previous cell is not needed.
                            forget[unit] = total * (cell[unit] - g) * (1.0 - f);
                            fresh[unit] = total * (1.0 - f) * (1.0 - g * g);
                            output[unit] = state * cell[unit] * o * (1.0 - o);
                            of_cell[unit] = total * f;
                        }
                    }
                },
            );
            let left = Left::rows(&self.gates[rows.start * gates..], gates);
            multiply(
                left,
                &layer.transposed[from.count..],
                layer.inputs,
                gates,
                &mut of_states[..rows.len() * hidden],
                hidden,
            );
        }
        accumulate(layer, &self.rows, &self.gates, gradients);
        reset(&mut self.input_gradients, self.words.len() * from.count);
        multiply(
            Left::rows(&self.gates, gates),
            &layer.transposed,
            layer.inputs,
            gates,
            &mut self.input_gradients,
            from.count,
        );
        simd::wide(
            #[inline(always)]
            || {
                for (&word, row) in self.words.iter().zip(self.input_gradients.chunks_exact(from.count)) {
                    add_scaled(&mut of_source[from.of(word)], 1.0, row);
                }
            },
        );
    }
}

#[inline(always)]
fn thirds(gates: &mut [f32]) -> [&mut [f32]; 3] {
    let size = gates.len() / 3;
    let (first, rest) = gates.split_at_mut(size);
    let (second, third) = rest.split_at_mut(size);
    [first, second, &mut third[..size]]
}
