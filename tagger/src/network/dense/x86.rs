//! The products in AVX2 and in AVX-512 VNNI.
//!
//! Both multiply unsigned bytes by signed ones. So 128 is added to each activation, and each sum
//! starts from minus 128 times its weights.

use super::{Block, PANEL, RUN};
use crate::simd::Level;
use std::arch::x86_64::*;

/// Where the sums start.
pub(super) struct Offsets {
    /// For each output.
    whole: Vec<i32>,
    /// For each panel and run of blocks, two 16-bit lanes for each output. They wrap around.
    runs: Vec<[i16; PANEL * 2]>,
}

impl Offsets {
    pub fn new(weights: &[Block], inputs: usize) -> Self {
        let lane = |blocks: &[Block], lane: usize| {
            -128 * blocks
                .iter()
                .flat_map(|block| &block.0[lane * 2..][..2])
                .map(|&weight| i32::from(weight))
                .sum::<i32>()
        };
        let of_panel = |blocks| (0..PANEL).map(move |output| lane(blocks, 2 * output) + lane(blocks, 2 * output + 1));
        Self {
            whole: weights.chunks_exact(inputs / 4).flat_map(of_panel).collect(),
            runs: weights
                .chunks_exact(RUN)
                .map(|blocks| std::array::from_fn(|place| lane(blocks, place) as i16))
                .collect(),
        }
    }
}

/// # Safety
/// The processor must have `level`, which is not the portable one.
pub(super) unsafe fn multiply(
    level: Level,
    weights: &[Block],
    offsets: &Offsets,
    inputs: usize,
    rows: &mut [i8],
    sums: &mut [i32],
) {
    rows.iter_mut().for_each(|value| *value ^= i8::MIN);
    let (outputs, together) = (offsets.whole.len(), if level == Level::Avx512 { 6 } else { 2 });
    for (panel, (blocks, runs)) in
        weights.chunks_exact(inputs / 4).zip(offsets.runs.chunks_exact(inputs / 4 / RUN)).enumerate()
    {
        let whole = &offsets.whole[panel * PANEL..][..PANEL];
        for (rows, sums) in rows.chunks(inputs * together).zip(sums.chunks_mut(outputs * together)) {
            let (count, sums) = (rows.len() / inputs, &mut sums[panel * PANEL..]);
            // SAFETY: the caller vouches for the level.
            unsafe {
                match level {
                    Level::Avx512 => [vnni::<1>, vnni::<2>, vnni::<3>, vnni::<4>, vnni::<5>, vnni::<6>][count - 1](
                        blocks, rows, whole, sums, outputs,
                    ),
                    _ => [avx2::<1>, avx2::<2>][count - 1](blocks, rows, runs, sums, outputs),
                }
            }
        }
    }
}

#[target_feature(enable = "avx512f,avx512bw,avx512vnni")]
fn vnni<const ROWS: usize>(blocks: &[Block], rows: &[i8], offsets: &[i32], sums: &mut [i32], stride: usize) {
    let (fours, steps) = (rows.as_chunks::<4>().0, blocks.len());
    assert!(fours.len() == ROWS * steps);
    let mut totals = [bytemuck::pod_read_unaligned::<[__m512i; 4]>(bytemuck::cast_slice(offsets)); ROWS];
    for (step, block) in blocks.iter().enumerate() {
        let weights: [__m512i; 4] = bytemuck::cast(*block);
        for (row, totals) in totals.iter_mut().enumerate() {
            let values = _mm512_set1_epi32(bytemuck::cast(fours[row * steps + step]));
            for (total, weights) in totals.iter_mut().zip(weights) {
                *total = _mm512_dpbusd_epi32(*total, values, weights);
            }
        }
    }
    for (row, totals) in totals.iter().enumerate() {
        sums[row * stride..][..PANEL].copy_from_slice(bytemuck::cast_slice(totals));
    }
}

#[target_feature(enable = "avx2")]
fn avx2<const ROWS: usize>(
    blocks: &[Block],
    rows: &[i8],
    offsets: &[[i16; PANEL * 2]],
    sums: &mut [i32],
    stride: usize,
) {
    let (fours, runs) = (rows.as_chunks::<4>().0.as_chunks::<RUN>().0, blocks.as_chunks::<RUN>().0);
    assert!(fours.len() == ROWS * runs.len());
    // Half a panel at a time, so that the partial sums of two rows stay in registers.
    for half in 0..2 {
        let mut totals = [[_mm256_setzero_si256(); 4]; ROWS];
        for (run, (blocks, offsets)) in runs.iter().zip(offsets).enumerate() {
            let mut partial = [bytemuck::cast::<_, [__m256i; 4]>(offsets.as_chunks::<PANEL>().0[half]); ROWS];
            for (step, block) in blocks.iter().enumerate() {
                let weights: [__m256i; 4] = bytemuck::cast(block.0.as_chunks::<128>().0[half]);
                for (row, partial) in partial.iter_mut().enumerate() {
                    let values = _mm256_set1_epi32(bytemuck::cast(fours[row * runs.len() + run][step]));
                    for (partial, weights) in partial.iter_mut().zip(weights) {
                        *partial = _mm256_add_epi16(*partial, _mm256_maddubs_epi16(values, weights));
                        // Left alone, the compiler regroups the additions and runs out of registers.
                        // SAFETY: the block holds no instruction.
                        unsafe {
                            std::arch::asm!(
                                "/* {0} */",
                                inout(ymm_reg) * partial,
                                options(nomem, nostack, preserves_flags)
                            )
                        };
                    }
                }
            }
            for (total, partial) in totals.as_flattened_mut().iter_mut().zip(partial.as_flattened()) {
                *total = _mm256_add_epi32(*total, _mm256_madd_epi16(*partial, _mm256_set1_epi16(1)));
            }
        }
        for (row, totals) in totals.iter().enumerate() {
            sums[row * stride + half * PANEL / 2..][..PANEL / 2].copy_from_slice(bytemuck::cast_slice(totals));
        }
    }
}
