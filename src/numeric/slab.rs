//! A tall matrix in 16-bit integers, for its Gram product.
//!
//! One instruction multiplies and adds eight such numbers, where it only multiplies four floats, and WebAssembly has
//! that instruction. Each column of each slab of rows has its own unit, so that no sum can overflow. The product is
//! that of a matrix within 2 × 10⁻⁴ of the true one, so it stays positive, and its small eigenvalues rise by only
//! 2 × 10⁻⁸ of the diagonal. The sums are exact, so the bits depend neither on the threads nor on the processor.

use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;
use wide::bytemuck::cast;
use wide::{f32x4, i16x8, i32x4, i32x8};

use super::simd::{Lanes, total};
use super::stop::{Stop, Stopped};

/// Columns that are stored together.
const QUAD: usize = 4;
/// Columns of the product that one thread sums. Their part of a slab stays in the first-level cache.
const PANEL: usize = 32;
/// The length of each column, in its units.
const LENGTH: f32 = 32_000.0;

/// Eight rows of four columns.
type Block = [i16x8; QUAD];

/// A few hundred rows.
pub struct Slab {
    /// All the blocks of the first four columns, then those of the next four, and so on.
    blocks: Vec<Block>,
    units: Vec<f32x4>,
}

impl Slab {
    /// Of these `rows`, of which each entry holds eight. The `columns` must be a multiple of four.
    pub fn new(rows: &[Lanes], columns: usize) -> Self {
        let mut slab =
            Slab { blocks: Vec::with_capacity(rows.len() / QUAD), units: Vec::with_capacity(columns / QUAD) };
        let quads = rows.as_chunks::<QUAD>().0;
        for first in 0..columns / QUAD {
            let quad = || quads[first..].iter().step_by(columns / QUAD);
            let squares = quad().fold([Lanes::ZERO; QUAD], |sums, block| {
                std::array::from_fn(|column| sums[column] + block[column] * block[column])
            });
            let units = f32x4::from_array(squares.map(|square| unit(total(square))));
            let scales = (1.0 / units).to_array();
            slab.units.push(units);
            slab.blocks.extend(quad().map(|block| std::array::from_fn(|at| round(block[at] * scales[at]))));
        }
        slab
    }

    /// The product of each column with a `vector`.
    pub fn products(&self, vector: &[Lanes]) -> DVector<f32> {
        let unit = unit(vector.iter().map(|&entry| total(entry * entry)).sum());
        let vector: Vec<i16x8> = vector.iter().map(|&entry| round(entry * unit.recip())).collect();
        let products = self.quads().flat_map(|(quad, units)| {
            let sums = quad.iter().zip(&vector).fold([i32x4::ZERO; QUAD], |sums, (block, &entry)| {
                std::array::from_fn(|column| sums[column] + block[column].dot(entry))
            });
            (totals(sums) * units * unit).to_array()
        });
        DVector::from_iterator(QUAD * self.units.len(), products)
    }

    fn quads(&self) -> impl Iterator<Item = (&[Block], f32x4)> + Clone {
        self.blocks.chunks_exact(self.blocks.len() / self.units.len()).zip(self.units.iter().copied())
    }

    /// Adds its product to the lower part of a `panel` of columns, which begins with quad number `first`.
    fn add_gram(&self, panel: &mut [[f32; QUAD]], first: usize) {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has the one feature that the function needs.
            return unsafe { avx2::add_gram(self, panel, first) };
        }
        self.add_gram_by(panel, first, products);
    }

    #[inline(always)]
    fn add_gram_by(
        &self,
        panel: &mut [[f32; QUAD]],
        first: usize,
        products: impl Fn(&[Block], &[Block]) -> [f32x4; QUAD],
    ) {
        let (height, depth) = (self.units.len(), self.blocks.len() / self.units.len());
        let count = panel.len() / (QUAD * height);
        for (row, (down, row_units)) in self.quads().enumerate().skip(first) {
            for place in 0..count.min(row - first + 1) {
                let across = &self.blocks[(first + place) * depth..][..depth];
                let units = self.units[first + place].to_array();
                for (column, &products) in products(down, across).iter().enumerate() {
                    let sums = &mut panel[(place * QUAD + column) * height + row];
                    *sums = (f32x4::from_array(*sums) + products * row_units * units[column]).to_array();
                }
            }
        }
    }
}

/// AᵀA for the matrix A of these slabs. Only the lower triangle is complete.
pub fn gram(slabs: &[&Slab], columns: usize, stop: &Stop) -> Result<DMatrix<f32>, Stopped> {
    let mut gram = DMatrix::zeros(columns, columns);
    let panels = gram.as_mut_slice().par_chunks_mut(PANEL * columns).enumerate().with_max_len(1);
    panels.try_for_each(|(index, panel)| {
        slabs.iter().for_each(|slab| slab.add_gram(panel.as_chunks_mut().0, index * PANEL / QUAD));
        stop.check()
    })?;
    Ok(gram)
}

/// The unit of a column with this sum of squares. It keeps NaN.
fn unit(square: f64) -> f32 {
    (square as f32 + 1e-30).sqrt() / LENGTH
}

#[inline(always)]
fn round(values: Lanes) -> i16x8 {
    /// Adding this leaves the nearest whole number in the lowest bits.
    const ROUNDER: f32 = 12_582_912.0;
    i16x8::from_i32x8_saturate(cast::<_, i32x8>(values + ROUNDER) - i32x8::splat(ROUNDER.to_bits() as i32))
}

/// The sum of each of four vectors.
#[inline(always)]
fn totals([a, b, c, d]: [i32x4; QUAD]) -> f32x4 {
    let (one, other) =
        (a.interleave_low(c) + a.interleave_high(c), b.interleave_low(d) + b.interleave_high(d));
    f32x4::from_i32x4(one.interleave_low(other) + one.interleave_high(other))
}

/// For each column of `across`, its products with the columns of `down`.
#[inline(always)]
fn products(down: &[Block], across: &[Block]) -> [f32x4; QUAD] {
    // Sixteen sums would not fit in the registers.
    let half = |first: usize| {
        let mut sums = [[i32x4::ZERO; QUAD]; 2];
        for (down, across) in down.iter().zip(across) {
            for (column, down) in down.iter().enumerate() {
                sums[0][column] += down.dot(across[first]);
                sums[1][column] += down.dot(across[first + 1]);
            }
        }
        [totals(sums[0]), totals(sums[1])]
    };
    cast([half(0), half(2)])
}

/// The same sums, two columns at a time.
#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::{
        __m256i, _mm256_add_epi32, _mm256_broadcastsi128_si256, _mm256_madd_epi16, _mm256_setzero_si256,
    };

    use super::{QUAD, Slab, cast, totals};

    #[target_feature(enable = "avx2")]
    pub fn add_gram(slab: &Slab, panel: &mut [[f32; QUAD]], first: usize) {
        slab.add_gram_by(panel, first, |down, across| {
            let mut sums = [[_mm256_setzero_si256(); 2]; QUAD];
            for (&down, across) in down.iter().zip(across) {
                let down: [__m256i; 2] = cast(down);
                for (sums, &across) in sums.iter_mut().zip(across) {
                    let across = _mm256_broadcastsi128_si256(cast(across));
                    sums[0] = _mm256_add_epi32(sums[0], _mm256_madd_epi16(down[0], across));
                    sums[1] = _mm256_add_epi32(sums[1], _mm256_madd_epi16(down[1], across));
                }
            }
            let [a, b, c, d] = cast(sums);
            [totals(a), totals(b), totals(c), totals(d)]
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::random::{Stream, normal};
    use crate::numeric::simd::LANES;

    const COLUMNS: usize = 2 * PANEL + QUAD;

    /// Its columns differ in size by 10¹⁶. One is zero, and one has a single entry.
    fn matrix(rows: usize) -> DMatrix<f32> {
        let mut generator = Stream::new(1).generator();
        DMatrix::from_fn(rows, COLUMNS, |row, column| match column {
            0 => 0.0,
            1 => f32::from(row == 3),
            _ => normal(&mut generator) as f32 * 10f32.powi(column as i32 % 17 - 8),
        })
    }

    fn lanes(rows: &DMatrix<f32>) -> Vec<Lanes> {
        let entry = |at: usize| {
            Lanes::from_array(std::array::from_fn(|lane| {
                rows[(at / rows.ncols() * LANES + lane, at % rows.ncols())]
            }))
        };
        (0..rows.len() / LANES).map(entry).collect()
    }

    #[test]
    fn products_are_right_for_columns_of_any_size() {
        let matrix = matrix(33 * LANES);
        let slabs = [(0, 32 * LANES), (32 * LANES, LANES)]
            .map(|(first, count)| Slab::new(&lanes(&matrix.rows(first, count).into()), COLUMNS));
        let found = gram(&slabs.each_ref(), COLUMNS, &Stop::default()).unwrap();
        let whole = Slab::new(&lanes(&matrix), COLUMNS).products(&lanes(&matrix.columns(2, 1).into()));
        let exact = matrix.clone().cast::<f64>().tr_mul(&matrix.cast());
        // Rounding moves an entry of the diagonal by 2e-5 of itself, as a rule.
        let is_near = |found: f32, i: usize, j: usize| {
            (f64::from(found) - exact[(i, j)]).abs() <= 1e-4 * (exact[(i, i)] * exact[(j, j)]).sqrt()
        };
        for i in 0..COLUMNS {
            assert!((0..=i).all(|j| is_near(found[(i, j)], i, j)) && is_near(whole[i], i, 2), "row {i}");
        }
    }

    #[test]
    fn every_processor_gives_the_same_bits() {
        let slab = Slab::new(&lanes(&matrix(5 * LANES)), COLUMNS);
        let [mut chosen, mut portable] = [(); 2].map(|()| vec![[0.0; QUAD]; COLUMNS * COLUMNS / QUAD]);
        slab.add_gram(&mut chosen, 0);
        slab.add_gram_by(&mut portable, 0, products);
        assert_eq!(chosen, portable);
    }

    #[test]
    fn nan_is_not_hidden() {
        let mut rows = matrix(LANES);
        rows[(2, 5)] = f32::NAN;
        assert!(
            gram(&[&Slab::new(&lanes(&rows), COLUMNS)], COLUMNS, &Stop::default()).unwrap()[(5, 5)].is_nan()
        );
    }
}
