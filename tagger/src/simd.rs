//! Vector instructions chosen at run time, and arithmetic that vectorises.

use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Portable,
    Avx2,
    Avx512,
}

/// The best that this processor offers.
pub fn level() -> Level {
    static LEVEL: LazyLock<Level> = LazyLock::new(|| {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
            let wide = is_x86_feature_detected!("avx512f")
                && is_x86_feature_detected!("avx512bw")
                && is_x86_feature_detected!("avx512vl")
                && is_x86_feature_detected!("avx512vnni");
            return if wide { Level::Avx512 } else { Level::Avx2 };
        }
        Level::Portable
    });
    *LEVEL
}

/// Runs `work` compiled for the widest vectors at hand. It must be marked `#[inline(always)]`.
/// Rust neither fuses nor reorders float operations, so the result is the same at every level.
#[inline(always)]
pub fn wide<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f,avx512bw,avx512vl")]
        fn avx512<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        #[target_feature(enable = "avx2")]
        fn avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `level` has checked that the processor has these features.
        match level() {
            Level::Avx512 => return unsafe { avx512(work) },
            Level::Avx2 => return unsafe { avx2(work) },
            Level::Portable => {}
        }
    }
    work()
}

#[inline(always)]
fn bounded(x: f32, low: f32, high: f32) -> f32 {
    let x = if x > low { x } else { low };
    if x < high { x } else { high }
}

/// A Padé approximation, good to 1e-4.
#[inline(always)]
pub fn tanh(x: f32) -> f32 {
    let x = bounded(x, -4.9, 4.9);
    let square = x * x;
    x * (135135.0 + square * (17325.0 + square * (378.0 + square)))
        / (135135.0 + square * (62370.0 + square * (3150.0 + square * 28.0)))
}

#[inline(always)]
pub fn sigmoid(x: f32) -> f32 {
    0.5 + 0.5 * tanh(0.5 * x)
}

/// Adding this leaves a float's nearest integer in its low bits.
const ROUNDER: f32 = 12_582_912.0;

/// `e^x` for `x` up to 0, good to 1e-5 and never below `e^-40`, so that products stay above zero.
#[inline(always)]
pub fn exp(x: f32) -> f32 {
    let twos = bounded(x, -40.0, 0.0) * std::f32::consts::LOG2_E;
    let shifted = twos + ROUNDER;
    let rest = (twos - (shifted - ROUNDER)) * std::f32::consts::LN_2;
    let series = 1.0 + rest * (1.0 + rest * (0.5 + rest * (1.0 / 6.0 + rest * (1.0 / 24.0 + rest * (1.0 / 120.0)))));
    f32::from_bits(series.to_bits().wrapping_add(shifted.to_bits() << 23))
}

/// The nearest integer of a value from -127 to 127.
#[inline(always)]
pub fn to_byte(x: f32) -> i8 {
    (x + ROUNDER).to_bits() as i8
}

/// Sums in sixteen lanes, so that it vectorises. The length must be a multiple of 16.
#[inline(always)]
pub fn dot<T: Copy + Into<f32>>(a: &[f32], b: &[T]) -> f32 {
    let mut lanes = [0.0f32; 16];
    for (a, b) in a.as_chunks::<16>().0.iter().zip(b.as_chunks::<16>().0) {
        for lane in 0..16 {
            lanes[lane] += a[lane] * b[lane].into();
        }
    }
    for width in [8, 4, 2, 1] {
        for lane in 0..width {
            lanes[lane] += lanes[lane + width];
        }
    }
    lanes[0]
}

#[inline(always)]
pub fn add_scaled<T: Copy + Into<f32>>(sum: &mut [f32], scale: f32, values: &[T]) {
    sum.iter_mut().zip(values).for_each(|(sum, &value)| *sum += scale * value.into());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn approximations_are_close() {
        for x in (-600..600).map(|step| step as f32 / 20.0) {
            assert!((tanh(x) - x.tanh()).abs() < 2e-4, "{x}");
            assert!((exp(-x.abs()) / (-x.abs()).exp() - 1.0).abs() < 2e-5, "{x}");
            assert_eq!(to_byte(x * 4.0), (x * 4.0).round_ties_even() as i8);
        }
    }
}
