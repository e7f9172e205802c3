//! A matrix of 8-bit weights, and its product with 8-bit activations.

use crate::simd::{self, Level};
use priscian_corpus::flat::raw;
use serde::{Deserialize, Serialize};
use std::sync::OnceLock;

/// Outputs are handled this many at a time.
pub const PANEL: usize = 64;
/// An activation from -1 to 1 is stored as this times its value.
pub const UNIT: f32 = 127.0;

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
    /// What VNNI adds to each output by taking activations as unsigned.
    #[serde(skip)]
    excess: OnceLock<Vec<i32>>,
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
        let mut dense =
            Self { inputs, weights: blocks, scales: Vec::new(), biases: biases.into(), excess: OnceLock::new() };
        let mut bytes = vec![0; inputs];
        for output in 0..outputs {
            let column: Vec<f32> = weights.iter().skip(output).step_by(outputs).copied().collect();
            dense.scales.push(quantise(&column, &mut bytes) / UNIT);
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
            && inputs.is_multiple_of(4)
            && outputs.is_multiple_of(PANEL)
    }

    /// Multiplies each row of `rows` by the weights. [`Self::finish`] turns the sums into values.
    pub fn multiply(&self, level: Level, rows: &[i8], sums: &mut [i32]) {
        let (inputs, outputs) = (self.inputs, self.biases.len());
        assert!(
            self.has_shape(inputs, outputs) && level <= simd::level() && rows.len() / inputs * outputs == sums.len()
        );
        for (panel, blocks) in self.weights.chunks_exact(inputs / 4).enumerate() {
            let first = panel * PANEL;
            #[cfg(target_arch = "x86_64")]
            if level == Level::Avx512 {
                let excess = &self.excess.get_or_init(|| self.column_excess())[first..first + PANEL];
                for (rows, sums) in rows.chunks(inputs * 6).zip(sums.chunks_mut(outputs * 6)) {
                    let kernels = [
                        x86::vnni::<1>,
                        x86::vnni::<2>,
                        x86::vnni::<3>,
                        x86::vnni::<4>,
                        x86::vnni::<5>,
                        x86::vnni::<6>,
                    ];
                    // SAFETY: the level is one that the processor has.
                    unsafe { kernels[rows.len() / inputs - 1](blocks, rows, excess, &mut sums[first..], outputs) };
                }
                continue;
            }
            for (row, sums) in rows.chunks_exact(inputs).zip(sums.chunks_exact_mut(outputs)) {
                let sums = &mut sums[first..first + PANEL];
                #[cfg(target_arch = "x86_64")]
                if level == Level::Avx2 {
                    // SAFETY: as above.
                    unsafe { x86::avx2(blocks, row, sums) };
                    continue;
                }
                portable(blocks, row, sums);
            }
        }
    }

    #[cfg(target_arch = "x86_64")]
    fn column_excess(&self) -> Vec<i32> {
        let mut sums = vec![0; self.biases.len()];
        for (blocks, sums) in self.weights.chunks_exact(self.inputs / 4).zip(sums.chunks_exact_mut(PANEL)) {
            portable(blocks, &vec![i8::MIN; self.inputs], sums);
        }
        sums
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

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{Block, PANEL};
    use std::arch::x86_64::*;

    #[target_feature(enable = "avx512f,avx512bw,avx512vnni")]
    pub fn vnni<const ROWS: usize>(blocks: &[Block], rows: &[i8], excess: &[i32], sums: &mut [i32], stride: usize) {
        let inputs = blocks.len() * 4;
        assert!(rows.len() == ROWS * inputs && excess.len() == PANEL && sums.len() >= (ROWS - 1) * stride + PANEL);
        // SAFETY: the assertion bounds every pointer below.
        unsafe {
            let start: [__m512i; 4] =
                std::array::from_fn(|part| _mm512_loadu_si512(excess.as_ptr().add(part * 16).cast()));
            let mut totals = [start; ROWS];
            for (step, block) in blocks.iter().enumerate() {
                let weights: [__m512i; 4] =
                    std::array::from_fn(|part| _mm512_load_si512(block.0.as_ptr().add(part * 64).cast()));
                for (row, totals) in totals.iter_mut().enumerate() {
                    let four = rows.as_ptr().add(row * inputs + step * 4).cast::<i32>().read_unaligned();
                    let unsigned = _mm512_xor_si512(_mm512_set1_epi32(four), _mm512_set1_epi8(i8::MIN));
                    (0..4).for_each(|part| totals[part] = _mm512_dpbusd_epi32(totals[part], unsigned, weights[part]));
                }
            }
            for (row, totals) in totals.iter().enumerate() {
                (0..4).for_each(|part| {
                    _mm512_storeu_si512(sums.as_mut_ptr().add(row * stride + part * 16).cast(), totals[part])
                });
            }
        }
    }

    /// Moving each activation's sign onto the weight keeps the 16-bit sums from saturating.
    #[target_feature(enable = "avx2")]
    pub fn avx2(blocks: &[Block], row: &[i8], sums: &mut [i32]) {
        let mut totals = [_mm256_setzero_si256(); 8];
        for (block, &four) in blocks.iter().zip(row.as_chunks::<4>().0) {
            let values = _mm256_set1_epi32(bytemuck::cast(four));
            let sizes = _mm256_abs_epi8(values);
            for (total, &weights) in totals.iter_mut().zip(block.0.as_chunks::<32>().0) {
                let pairs = _mm256_maddubs_epi16(sizes, _mm256_sign_epi8(bytemuck::cast(weights), values));
                *total = _mm256_add_epi32(*total, _mm256_madd_epi16(pairs, _mm256_set1_epi16(1)));
            }
        }
        sums.copy_from_slice(bytemuck::cast_slice(&totals));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_level_gives_the_portable_sums() {
        let mut random = fastrand::Rng::with_seed(3);
        let weights: Vec<f32> = (0..24 * 128).map(|_| [-1.0, 1.0, random.f32()][random.usize(..3)]).collect();
        let dense = Dense::new(&weights, &[0.0; 128]);
        for count in 1..15 {
            let rows: Vec<i8> = (0..24 * count).map(|_| [-127, 127, random.i8(-127..)][random.usize(..3)]).collect();
            let product = |level| {
                let mut sums = vec![0; 128 * count];
                dense.multiply(level, &rows, &mut sums);
                sums
            };
            let mut values = [0.0; 128];
            dense.finish(&product(Level::Portable), &mut values);
            let exact: f32 = (0..24).map(|input| weights[input * 128 + 70] * f32::from(rows[input]) / UNIT).sum();
            assert!((values[70] - exact).abs() < 0.05);
            for level in [Level::Avx2, Level::Avx512].into_iter().filter(|&level| level <= simd::level()) {
                assert_eq!(product(level), product(Level::Portable), "{level:?}");
            }
        }
    }
}
