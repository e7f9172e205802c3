//! The matrix product that training spends its time in.
//!
//! The matrices are small and often have few rows, where a general library loses its time in
//! packing them. Every level adds the same fused products in the same order.

use priscian_tagger::simd::{self, Level};

/// Widths must be a multiple of this.
const PANEL: usize = 64;

/// A matrix whose cell `(row, column)` is at `row * strides.0 + column * strides.1`.
#[derive(Clone, Copy)]
pub struct Left<'a> {
    pub cells: &'a [f32],
    pub strides: (usize, usize),
}

impl<'a> Left<'a> {
    pub fn rows(cells: &'a [f32], width: usize) -> Self {
        Self { cells, strides: (width, 1) }
    }

    pub fn transposed(cells: &'a [f32], width: usize) -> Self {
        Self { cells, strides: (1, width) }
    }
}

/// `sums += left × right`, where `sums` has rows of `width`, and `right` has `depth` rows that lie
/// `stride` apart.
pub fn multiply(left: Left, right: &[f32], stride: usize, depth: usize, sums: &mut [f32], width: usize) {
    multiply_at(simd::level(), left, right, stride, depth, sums, width);
}

fn multiply_at(level: Level, left: Left, right: &[f32], stride: usize, depth: usize, sums: &mut [f32], width: usize) {
    let height = sums.len() / width;
    if height == 0 || depth == 0 {
        return;
    }
    assert!(width.is_multiple_of(PANEL) && right.len() >= (depth - 1) * stride + width && level <= simd::level());
    assert!(left.cells.len() > (height - 1) * left.strides.0 + (depth - 1) * left.strides.1);
    #[cfg(target_arch = "x86_64")]
    if level != Level::Portable {
        let (kernels, panel) = if level == Level::Avx512 { (x86::WIDE, PANEL) } else { (x86::NARROW, 16) };
        for (column, row) in
            (0..width).step_by(panel).flat_map(|column| (0..height).step_by(6).map(move |row| (column, row)))
        {
            let left = Left { cells: &left.cells[row * left.strides.0..], ..left };
            // SAFETY: the processor has this level, and the assertions above bound all that the kernel touches.
            unsafe {
                kernels[(height - row).min(6) - 1](
                    left,
                    &right[column..],
                    stride,
                    depth,
                    &mut sums[row * width + column..],
                    width,
                )
            };
        }
        return;
    }
    for (row, sums) in sums.chunks_exact_mut(width).enumerate() {
        for step in 0..depth {
            let factor = left.cells[row * left.strides.0 + step * left.strides.1];
            sums.iter_mut().zip(&right[step * stride..]).for_each(|(sum, cell)| *sum = factor.mul_add(*cell, *sum));
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::Left;
    use std::arch::x86_64::*;

    type Kernel = unsafe fn(Left, &[f32], usize, usize, &mut [f32], usize);

    macro_rules! kernel {
        ($table:ident, $name:ident, $features:literal, $parts:literal x $lanes:literal, $load:ident, $store:ident, $splat:ident, $fused:ident) => {
            pub const $table: [Kernel; 6] = [$name::<1>, $name::<2>, $name::<3>, $name::<4>, $name::<5>, $name::<6>];

            #[target_feature(enable = $features)]
            unsafe fn $name<const ROWS: usize>(
                left: Left,
                right: &[f32],
                stride: usize,
                depth: usize,
                sums: &mut [f32],
                width: usize,
            ) {
                // SAFETY: the caller has checked the sizes.
                unsafe {
                    let sums = sums.as_mut_ptr();
                    let mut totals = [[$splat(0.0); $parts]; ROWS];
                    for (row, totals) in totals.iter_mut().enumerate() {
                        (0..$parts).for_each(|part| totals[part] = $load(sums.add(row * width + part * $lanes)));
                    }
                    for step in 0..depth {
                        let mut cells = [$splat(0.0); $parts];
                        (0..$parts)
                            .for_each(|part| cells[part] = $load(right.as_ptr().add(step * stride + part * $lanes)));
                        for (row, totals) in totals.iter_mut().enumerate() {
                            let factor =
                                $splat(*left.cells.get_unchecked(row * left.strides.0 + step * left.strides.1));
                            (0..$parts).for_each(|part| totals[part] = $fused(factor, cells[part], totals[part]));
                        }
                    }
                    for (row, totals) in totals.iter().enumerate() {
                        (0..$parts).for_each(|part| $store(sums.add(row * width + part * $lanes), totals[part]));
                    }
                }
            }
        };
    }

    kernel!(WIDE, wide, "avx512f", 4 x 16, _mm512_loadu_ps, _mm512_storeu_ps, _mm512_set1_ps, _mm512_fmadd_ps);
    kernel!(NARROW, narrow, "avx2,fma", 2 x 8, _mm256_loadu_ps, _mm256_storeu_ps, _mm256_set1_ps, _mm256_fmadd_ps);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_level_gives_the_portable_product() {
        let mut random = fastrand::Rng::with_seed(5);
        let cells: Vec<f32> = (0..9 * 192).map(|_| random.f32() - 0.5).collect();
        for (height, left) in
            [(1, Left::rows(&cells, 9)), (13, Left::rows(&cells, 9)), (10, Left::transposed(&cells, 10))]
        {
            let product = |level| {
                let mut sums = vec![1.0; height * 128];
                multiply_at(level, left, &cells, 192, 9, &mut sums, 128);
                sums
            };
            let expected: f32 = (0..9).map(|step| cells[step * left.strides.1] * cells[step * 192 + 100]).sum();
            assert!((product(Level::Portable)[100] - 1.0 - expected).abs() < 1e-5);
            for level in [Level::Avx2, Level::Avx512].into_iter().filter(|&level| level <= simd::level()) {
                assert_eq!(product(level), product(Level::Portable), "{level:?}");
            }
        }
    }
}
