//! The vector types, and the two elementary functions that dominate profiles.
//!
//! Nothing here fuses a multiply with an add, so every browser computes the same bits.

use std::ops::{Add, Div, Mul, Sub};

pub use wide::f32x8 as Lanes;

/// How many numbers a [`Lanes`] holds.
pub const LANES: usize = 8;

/// Paths simulated together: enough to hide the cost of reading an instruction, and few enough
/// that a typical model's registers stay in the first-level cache.
pub const BLOCK: usize = 128;

/// One value for each path of a block.
pub type Row = [Lanes; BLOCK / LANES];

pub const ZERO_ROW: Row = [Lanes::ZERO; BLOCK / LANES];

pub fn lane(row: &Row, index: usize) -> f32 {
    row[index / LANES].as_array()[index % LANES]
}

pub fn set_lane(row: &mut Row, index: usize, value: f32) {
    row[index / LANES].as_mut_array()[index % LANES] = value;
}

/// The sum of the lanes, in an order that does not depend on the instruction set.
pub fn total(lanes: Lanes) -> f64 {
    lanes.as_array().iter().map(|&value| f64::from(value)).sum()
}

/// Does some `work` with the instructions of AVX2, where there are any. They give the same bits. It reaches only as
/// far as the work is inlined.
#[inline(always)]
pub fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the processor has the one feature that the function needs.
        return unsafe { enabled(work) };
    }
    work()
}

/// What a formula needs in order to be written once, for one number and for eight.
pub trait Numbers:
    Copy
    + From<f32>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f32, Output = Self>
    + Sub<f32, Output = Self>
    + Mul<f32, Output = Self>
{
    /// Keeps NaN.
    fn clamped(self, low: f32, high: f32) -> Self;
    /// The number whose exponent is the lowest bits of this one.
    fn lowest_bits_as_exponent(self) -> Self;
}

impl Numbers for Lanes {
    /// In WebAssembly, `fast_clamp` uses a `min` and a `max` that take an x86 processor many instructions each,
    /// while `fast_min` and `fast_max` take one and return their first operand's NaN.
    #[inline(always)]
    fn clamped(self, low: f32, high: f32) -> Self {
        let (low, high) = (Lanes::splat(low), Lanes::splat(high));
        if cfg!(target_arch = "wasm32") {
            self.fast_min(high).fast_max(low)
        } else {
            self.fast_clamp(low, high)
        }
    }

    #[inline(always)]
    fn lowest_bits_as_exponent(self) -> Self {
        Lanes::from_bits(self.to_bits() << 23)
    }
}

impl Numbers for f32 {
    #[inline(always)]
    fn clamped(self, low: f32, high: f32) -> Self {
        let below = if self > high { high } else { self };
        if below < low { low } else { below }
    }

    #[inline(always)]
    fn lowest_bits_as_exponent(self) -> Self {
        f32::from_bits(self.to_bits() << 23)
    }
}

/// What [`apply`] gives a formula. [`Lanes`] fixes its instructions when it is compiled, which on x86 means SSE.
/// Plain numbers leave the choice to the compiler, so that [`with_avx2`] can double their width.
#[cfg(target_arch = "x86_64")]
pub type Operand = f32;
#[cfg(not(target_arch = "x86_64"))]
pub type Operand = Lanes;

/// A `formula` in each lane of its `arguments`.
#[inline(always)]
pub fn apply<const N: usize>(arguments: [Lanes; N], formula: impl Fn([Operand; N]) -> Operand) -> Lanes {
    #[cfg(not(target_arch = "x86_64"))]
    return formula(arguments);
    #[cfg(target_arch = "x86_64")]
    {
        let mut results = [0.0; LANES];
        for (lane, result) in results.iter_mut().enumerate() {
            *result = formula(std::array::from_fn(|at| arguments[at].as_array()[lane]));
        }
        Lanes::from_array(results)
    }
}

#[inline(always)]
fn polynomial<T: Numbers, const N: usize>(x: T, highest_first: [f32; N]) -> T {
    highest_first[1..].iter().fold(T::from(highest_first[0]), |sum, &term| sum * x + term)
}

/// eˣ with relative error below 4e-7. It saturates at the ends of `f32`'s normal range.
#[inline(always)]
pub fn exp<T: Numbers>(x: T) -> T {
    /// Adding this rounds to a whole number, and leaves that number plus the bias of an `f32`
    /// exponent in the lowest bits.
    const ROUNDER: f32 = 12_582_912.0 + 127.0;
    /// ln 2 in two parts, the first so short that its multiples are exact.
    const LN_2: [f32; 2] = [355.0 / 512.0, -2.121_944_4e-4];
    let x = x.clamped(-87.0, 88.0);
    let shifted = x * std::f32::consts::LOG2_E + ROUNDER;
    let power = shifted - ROUNDER;
    let rest = x - power * LN_2[0] - power * LN_2[1];
    let series = polynomial(rest, [8.312_53e-3, 4.189_011_6e-2, 0.166_671_14, 0.499_992_3, 1.0, 1.0]);
    series * shifted.lowest_bits_as_exponent()
}

/// tanh x with relative error below 5e-7: the rational approximation that Eigen uses.
#[inline(always)]
pub fn tanh<T: Numbers>(x: T) -> T {
    const ODD: [f32; 7] = [
        -2.760_768_4e-16,
        2.000_188e-13,
        -8.604_672e-11,
        5.122_297_3e-8,
        1.485_722_35e-5,
        6.372_619_5e-4,
        4.893_524_6e-3,
    ];
    const EVEN: [f32; 4] = [1.198_258_4e-6, 1.185_347_1e-4, 2.268_434_7e-3, 4.893_525e-3];
    let x = x.clamped(-7.905_311, 7.905_311);
    let square = x * x;
    x * polynomial(square, ODD) / polynomial(square, EVEN)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn worst_relative_error(fast: fn(Lanes) -> Lanes, exact: fn(f64) -> f64, reach: f32) -> f64 {
        (-200_000..=200_000)
            .filter(|&i| i != 0)
            .map(|i| reach * (i as f32 / 200_000.0).powi(3))
            .map(|x| (f64::from(fast(Lanes::splat(x)).as_array()[0]) / exact(x.into()) - 1.0).abs())
            .fold(0.0, f64::max)
    }

    #[test]
    fn exp_and_tanh_keep_their_error_bounds() {
        assert!(worst_relative_error(exp, f64::exp, 87.0) < 4e-7);
        assert!(worst_relative_error(tanh, f64::tanh, 20.0) < 5e-7);
    }

    #[test]
    fn nan_is_not_hidden() {
        assert!(exp(Lanes::splat(f32::NAN)).is_nan().all());
        assert!(tanh(Lanes::splat(f32::NAN)).is_nan().all());
    }
}
