//! A matrix of 8-bit weights, and its product with 8-bit activations.

#[cfg(target_arch = "x86_64")]
mod x86;

use crate::simd::{self, Level};
use priscian_corpus::flat::raw;
use serde::{Deserialize, Serialize};

/// Outputs are handled this many at a time.
pub const PANEL: usize = 64;
/// An activation from -1 to 1 is stored as this times its value.
pub const UNIT: f32 = 127.0;

/// AVX2 sums the products of this many blocks in 16 bits. Each column is scaled so that such a
/// sum cannot overflow, which costs about one bit of the weights and doubles the speed.
const RUN: usize = 8;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
struct Block([i8; PANEL * 4]);

#[derive(Serialize, Deserialize)]
pub struct Dense {
    pub inputs: usize,
    /// `[panel][inputs / 4][output in the panel][4]`, the order in which VNNI wants them.
    #[serde(with = "raw")]
    weights: Vec<Block>,
    #[serde(with = "raw")]
    scales: Vec<f32>,
    #[serde(with = "raw")]
    pub biases: Vec<f32>,
    #[cfg(target_arch = "x86_64")]
    #[serde(skip)]
    offsets: std::sync::OnceLock<x86::Offsets>,
}

/// A column in bytes, and the size of one step.
fn quantise_column(column: &[f32]) -> (Vec<i8>, f32) {
    let fits = |bytes: &[i8]| {
        let pairs: Vec<u32> =
            bytes.chunks(2).map(|pair| pair.iter().map(|byte| u32::from(byte.unsigned_abs())).sum()).collect();
        let lanes_fit =
            |run: &[u32]| (0..2).all(|lane| run.iter().skip(lane).step_by(2).sum::<u32>() * 127 <= i16::MAX as u32);
        pairs.iter().all(|pair| pair * 255 <= i16::MAX as u32) && pairs.chunks(2 * RUN).all(lanes_fit)
    };
    let mut bytes = vec![0; column.len()];
    let mut step = quantise(column, &mut bytes);
    while !fits(&bytes) {
        step *= 1.02;
        bytes.iter_mut().zip(column).for_each(|(byte, value)| *byte = simd::to_byte(value / step));
    }
    (bytes, step)
}

/// Rounds to bytes, and returns the size of one step.
#[inline(always)]
pub fn quantise(values: &[f32], bytes: &mut [i8]) -> f32 {
    // Magnitudes compare as their bits do, and integers vectorise.
    let most = values.iter().fold(0, |most, value| most.max(value.abs().to_bits()));
    let step = f32::from_bits(most).max(1e-9) / UNIT;
    let per_step = 1.0 / step;
    bytes.iter_mut().zip(values).for_each(|(byte, value)| *byte = simd::to_byte(value * per_step));
    step
}

impl Dense {
    /// `weights` is `[input][output]`.
    pub fn new(weights: &[f32], biases: &[f32]) -> Self {
        let (outputs, inputs) = (biases.len(), weights.len() / biases.len());
        let blocks = vec![Block([0; PANEL * 4]); weights.len() / PANEL / 4];
        let mut dense = Self {
            inputs,
            weights: blocks,
            scales: Vec::new(),
            biases: biases.into(),
            #[cfg(target_arch = "x86_64")]
            offsets: Default::default(),
        };
        for output in 0..outputs {
            let column: Vec<f32> = weights.iter().skip(output).step_by(outputs).copied().collect();
            let (bytes, step) = quantise_column(&column);
            dense.scales.push(step / UNIT);
            for (input, &byte) in bytes.iter().enumerate() {
                let (block, place) = dense.place(input, output);
                dense.weights[block].0[place] = byte;
            }
        }
        dense
    }

    fn place(&self, input: usize, output: usize) -> (usize, usize) {
        (output / PANEL * (self.inputs / 4) + input / 4, output % PANEL * 4 + input % 4)
    }

    /// The weights as `[input][output]`.
    pub fn weights(&self) -> Vec<f32> {
        let cells = (0..self.inputs)
            .flat_map(|input| (0..self.biases.len()).map(move |output| (self.place(input, output), output)));
        cells
            .map(|((block, place), output)| f32::from(self.weights[block].0[place]) * self.scales[output] * UNIT)
            .collect()
    }

    pub fn has_shape(&self, inputs: usize, outputs: usize) -> bool {
        (self.inputs, self.biases.len(), self.scales.len()) == (inputs, outputs, outputs)
            && self.weights.len() * PANEL * 4 == inputs * outputs
            && inputs.is_multiple_of(4 * RUN)
            && outputs.is_multiple_of(PANEL)
    }

    /// Multiplies each row of `rows` by the weights. [`Self::finish`] turns the sums into values.
    /// `rows` is used up.
    pub fn multiply(&self, level: Level, rows: &mut [i8], sums: &mut [i32]) {
        let (inputs, outputs) = (self.inputs, self.biases.len());
        assert!(
            self.has_shape(inputs, outputs) && level <= simd::level() && rows.len() / inputs * outputs == sums.len()
        );
        #[cfg(target_arch = "x86_64")]
        if level != Level::Portable {
            let offsets = self.offsets.get_or_init(|| x86::Offsets::new(&self.weights, inputs));
            // SAFETY: the processor has this level.
            return unsafe { x86::multiply(level, &self.weights, offsets, inputs, rows, sums) };
        }
        for (panel, blocks) in self.weights.chunks_exact(inputs / 4).enumerate() {
            for (row, sums) in rows.chunks_exact(inputs).zip(sums.chunks_exact_mut(outputs)) {
                portable(blocks, row, &mut sums[panel * PANEL..][..PANEL]);
            }
        }
    }

    /// The outputs of one row.
    #[inline(always)]
    pub fn finish(&self, sums: &[i32], values: &mut [f32]) {
        for ((value, &sum), (scale, bias)) in values.iter_mut().zip(sums).zip(self.scales.iter().zip(&self.biases)) {
            *value = sum as f32 * scale + bias;
        }
    }
}

fn portable(blocks: &[Block], row: &[i8], sums: &mut [i32]) {
    sums.fill(0);
    for (block, four) in blocks.iter().zip(row.as_chunks::<4>().0) {
        for (sum, weights) in sums.iter_mut().zip(block.0.as_chunks::<4>().0) {
            *sum += weights.iter().zip(four).map(|(&weight, &value)| i32::from(weight) * i32::from(value)).sum::<i32>();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_level_gives_the_portable_sums() {
        let mut random = fastrand::Rng::with_seed(3);
        let weights: Vec<f32> = (0..64 * 128).map(|_| [-1.0, 1.0, random.f32()][random.usize(..3)]).collect();
        let dense = Dense::new(&weights, &[0.0; 128]);
        for count in 1..15 {
            let rows: Vec<i8> = (0..64 * count).map(|_| [-127, 127, random.i8(-127..)][random.usize(..3)]).collect();
            let product = |level| {
                let mut sums = vec![0; 128 * count];
                dense.multiply(level, &mut rows.clone(), &mut sums);
                sums
            };
            let mut values = [0.0; 128];
            dense.finish(&product(Level::Portable), &mut values);
            let exact: f32 = (0..64).map(|input| weights[input * 128 + 70] * f32::from(rows[input]) / UNIT).sum();
            assert!((values[70] - exact).abs() < 0.25);
            for level in [Level::Avx2, Level::Avx512].into_iter().filter(|&level| level <= simd::level()) {
                assert_eq!(product(level), product(Level::Portable), "{level:?}");
            }
        }
    }
}
