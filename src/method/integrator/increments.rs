//! Stand-ins for Wiener increments, drawn eight lanes at a time.
//!
//! Only expectations are needed, so anything with the first five moments of a standard normal serves. The bits come
//! from xoshiro128+ in every lane.

use rand::Rng;
use wide::u32x8;

use crate::numeric::random::Stream;
use crate::numeric::simd::{Lanes, Row};

/// How the noises of neighbouring vectors of paths are related.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pairing {
    Independent,
    /// Opposite in each two, which cancels the noise's linear effect.
    Antithetic,
    /// Equal in each so many, which leaves only the effect of their starts.
    Common(usize),
    /// Independent, and a [`Draw::Continuous`] is truly normal. A thin density has the shape of the last few draws.
    Normal,
}

impl Pairing {
    /// How many vectors are related.
    pub fn vectors(self) -> usize {
        match self {
            Pairing::Independent | Pairing::Normal => 1,
            Pairing::Antithetic => 2,
            Pairing::Common(vectors) => vectors,
        }
    }
}

/// What a step's tape reads besides the states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Draw {
    /// u (a + b u⁸) for a uniform u in (−1, 1). Its sums keep to no lattice.
    Continuous,
    /// ±√3 with probability 1/6 each, and 0 otherwise.
    ThreePoint,
    /// ±1.
    Sign,
    /// Not random: the control of steps that adapt supplies it.
    Given,
}

/// The a and b that give [`Draw::Continuous`] the variance 1 and the fourth moment 3.
const CONTINUOUS: [f32; 2] = [1.320_332, 1.347_135];

pub struct Increments {
    state: [u32x8; 4],
    pub pairing: Pairing,
}

const SIGN_BIT: u32 = 1 << 31;

impl Increments {
    pub fn new(stream: Stream, pairing: Pairing) -> Self {
        let mut generator = stream.generator();
        let state = [(); 4].map(|()| u32x8::from_array([(); 8].map(|()| generator.next_u32())));
        Increments { state, pairing }
    }

    pub fn draw(&mut self, draw: Draw, row: &mut Row) {
        let sign = |bits: u32x8| Lanes::from_bits(bits & u32x8::splat(SIGN_BIT));
        // The fifteen bits after the sign, in [1, 2).
        let uniform = |bits: u32x8| {
            Lanes::from_bits(
                ((bits >> 8) & u32x8::splat(0x007F_FF00)) | u32x8::splat(1.0_f32.to_bits() | 0x80),
            )
        };
        match draw {
            Draw::Continuous if self.pairing == Pairing::Normal => {
                for pair in row.as_chunks_mut().0 {
                    let [size, angle] = [(); 2].map(|()| uniform(next(&mut self.state)) - 1.0);
                    let (sine, cosine) = (angle * std::f32::consts::TAU).sin_cos();
                    *pair = [sine, cosine].map(|part| part * (-2.0 * size.ln()).sqrt());
                }
            }
            Draw::Continuous => self.fill(row, |bits| {
                let size = uniform(bits) - 1.0;
                let fourth = (size * size) * (size * size);
                (size * (fourth * fourth * CONTINUOUS[1] + CONTINUOUS[0])) ^ sign(bits)
            }),
            Draw::ThreePoint => self.fill(row, |bits| {
                (uniform(bits).simd_lt(Lanes::splat(4.0 / 3.0)) & Lanes::splat(3.0_f32.sqrt())) ^ sign(bits)
            }),
            Draw::Sign => self.fill(row, |bits| Lanes::ONE ^ sign(bits)),
            Draw::Given => {}
        }
    }

    /// `value` may read the top sixteen bits: each word makes two values.
    #[inline(always)]
    fn fill(&mut self, row: &mut Row, value: impl Fn(u32x8) -> Lanes) {
        let mut state = self.state;
        let mut draw = || {
            let bits = next(&mut state);
            [value(bits), value(bits << 16)]
        };
        match self.pairing {
            Pairing::Independent | Pairing::Normal => {
                row.as_chunks_mut().0.iter_mut().for_each(|pair| *pair = draw())
            }
            Pairing::Common(vectors) => row.chunks_mut(2 * vectors).for_each(|two| {
                two.chunks_mut(vectors).zip(draw()).for_each(|(equal, value)| equal.fill(value));
            }),
            Pairing::Antithetic => row.as_chunks_mut().0.iter_mut().for_each(|four| {
                let [first, second] = draw();
                *four = [first, -first, second, -second];
            }),
        }
        self.state = state;
    }
}

#[inline(always)]
fn next([a, b, c, d]: &mut [u32x8; 4]) -> u32x8 {
    let (result, shifted) = (*a + *d, *b << 9);
    *c ^= *a;
    *d ^= *b;
    *b ^= *c;
    *a ^= *d;
    *c ^= shifted;
    *d = (*d << 11) | (*d >> 21);
    result
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::simd::{BLOCK, LANES, ZERO_ROW, lane};
    use crate::numeric::statistics::mean;

    #[test]
    fn increments_have_gaussian_moments_and_no_correlation() {
        [Draw::Continuous, Draw::ThreePoint].into_iter().for_each(check_moments);
    }

    fn check_moments(draw: Draw) {
        let mut increments = Increments::new(Stream::new(1), Pairing::Independent);
        let mut values = Vec::new();
        for _ in 0..8000 {
            let mut row = ZERO_ROW;
            increments.draw(draw, &mut row);
            values.extend((0..BLOCK).map(|index| f64::from(lane(&row, index))));
        }
        for (power, exact) in [(1, 0.0), (2, 1.0), (3, 0.0), (4, 3.0)] {
            let moment = mean(values.iter().map(|value| value.powi(power)));
            assert!((moment - exact).abs() < 0.004 * f64::from(power), "moment {power} is {moment}");
        }
        for lag in [1, LANES, BLOCK] {
            let products = || values.iter().zip(&values[lag..]).map(|(a, b)| a * b);
            assert!(mean(products()).abs() < 0.004);
            assert!((mean(products().map(|product| product * product)) - 1.0).abs() < 0.012);
        }
    }
}
