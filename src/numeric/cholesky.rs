//! Solves normal equations in single precision.
//!
//! The factor is stored as the kernel reads it, so nothing is repacked. Threads share out its rows, and no sum crosses
//! them, so the bits do not depend on the thread count. In WebAssembly, faer 0.24 took five times as long for 350 to
//! 1,400 unknowns.

use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

use super::simd::{LANES, Lanes, total, with_avx2};

/// Bands that are finished on one thread, before all threads use them.
const PANEL: usize = 4;
/// Columns that are summed together, as many as the vector registers can hold.
const TILE: usize = 4;

/// Eight rows of a lower triangle: one entry for each column, as far as the diagonal.
type Band = Vec<Lanes>;

/// The Cholesky factor of a symmetric matrix.
pub struct Factor(Vec<Band>);

impl Factor {
    /// Of the lower triangle of `matrix`, whose size is a multiple of eight, with a `ridge` added to its diagonal.
    /// `None` if rounding shows that not to be positive definite.
    pub fn new(matrix: &DMatrix<f32>, ridge: &[f32]) -> Option<Self> {
        let (entries, count) = (matrix.as_slice().as_chunks::<LANES>().0, matrix.nrows() / LANES);
        let band = |index: usize| {
            let columns = entries[index..].iter().step_by(count).take(LANES * (index + 1));
            let mut band: Band = columns.map(|&entry| Lanes::from_array(entry)).collect();
            for (lane, column) in (LANES * index..band.len()).enumerate() {
                band[column].as_mut_array()[lane] += ridge[column];
            }
            band
        };
        let mut bands: Vec<Band> = (0..count).map(band).collect();
        for first in (0..count).step_by(PANEL) {
            let (panel, below) = bands[first..].split_at_mut(PANEL.min(count - first));
            for place in 0..panel.len() {
                let (done, [band, ..]) = panel.split_at_mut(place) else { unreachable!() };
                done.iter().for_each(|above| eliminate(band, above));
                finish(band)?;
            }
            let below = below.par_iter_mut().with_min_len(1 + 64 / (first + 1));
            below.for_each(|band| {
                for above in &*panel {
                    with_avx2(
                        #[inline(always)]
                        || eliminate(band, above),
                    );
                }
            });
        }
        Some(Factor(bands))
    }

    pub fn solve(&self, mut vector: DVector<f32>) -> DVector<f32> {
        let values = vector.as_mut_slice();
        for band in &self.0 {
            let (known, own) = values[..band.len()].split_at_mut(band.len() - LANES);
            let mut rest = Lanes::from(&*own) - band.iter().zip(&*known).map(|(&a, &b)| a * b).sum::<Lanes>();
            for (lane, &column) in band[known.len()..].iter().enumerate() {
                own[lane] = rest.as_array()[lane] / column.as_array()[lane];
                rest -= column * own[lane];
            }
        }
        for band in self.0.iter().rev() {
            let (open, own) = values[..band.len()].split_at_mut(band.len() - LANES);
            let mut found = Lanes::ZERO;
            for (lane, &column) in band[open.len()..].iter().enumerate().rev() {
                own[lane] = (own[lane] - total(column * found) as f32) / column.as_array()[lane];
                found.as_mut_array()[lane] = own[lane];
            }
            for (open, columns) in open.as_chunks_mut::<LANES>().0.iter_mut().zip(band.as_chunks().0) {
                let rows = Lanes::transpose(*columns).into_iter().zip(&*own);
                *open =
                    rows.fold(Lanes::from_array(*open), |rest, (row, &value)| rest - row * value).to_array();
            }
        }
        vector
    }
}

/// Takes from the eight columns of a `block` the products of their rows, `left` of them, with those `above`.
#[inline(always)]
fn subtract(block: &mut [Lanes], left: &[Lanes], above: &[Lanes]) {
    for (tile, block) in block.as_chunks_mut::<TILE>().0.iter_mut().enumerate().take(LANES / TILE) {
        let mut sums = *block;
        for (&entry, above) in left.iter().zip(above) {
            for (sum, &above) in sums.iter_mut().zip(&above.as_array().as_chunks::<TILE>().0[tile]) {
                *sum -= entry * above;
            }
        }
        *block = sums;
    }
}

/// Finds the block of a `band` that lies under the diagonal block of a finished one `above`.
#[inline(always)]
fn eliminate(band: &mut [Lanes], above: &[Lanes]) {
    let (left, block) = band[..above.len()].split_at_mut(above.len() - LANES);
    subtract(block, left, above);
    for (lane, diagonal) in above[left.len()..].iter().enumerate() {
        let column = block[lane] * diagonal.as_array()[lane].recip();
        block[lane] = column;
        (lane + 1..LANES).for_each(|later| block[later] -= column * diagonal.as_array()[later]);
    }
}

/// Finds a band's diagonal block.
fn finish(band: &mut [Lanes]) -> Option<()> {
    let (left, block) = band.split_at_mut(band.len() - LANES);
    subtract(block, left, left);
    for lane in 0..LANES {
        block[lane].as_mut_array()[..lane].fill(0.0);
        let pivot = block[lane].as_array()[lane];
        let column = block[lane] * (pivot > 0.0).then(|| pivot.sqrt().recip())?;
        block[lane] = column;
        (lane + 1..LANES).for_each(|later| block[later] -= column * column.as_array()[later]);
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::random::{Stream, normal};

    #[test]
    fn solves_equations_of_sizes_around_the_panel() {
        let mut generator = Stream::new(1).generator();
        for size in [1, PANEL, PANEL + 1, 5 * PANEL + 2].map(|bands| LANES * bands) {
            let vectors = DMatrix::from_fn(size, 3 * size, |_, _| normal(&mut generator) as f32);
            let (matrix, truth) = (&vectors * vectors.transpose(), DVector::from_fn(size, |i, _| i as f32));
            let factor = Factor::new(&matrix.lower_triangle(), &vec![2.0; size]).unwrap();
            let found = factor.solve(matrix * &truth + &truth * 2.0);
            assert!((found - &truth).norm() < 1e-5 * truth.norm(), "size {size}");
        }
    }

    #[test]
    fn refuses_an_indefinite_matrix_and_one_with_nan() {
        for entry in [2.0, f32::NAN] {
            let mut matrix = DMatrix::identity(2 * LANES, 2 * LANES);
            matrix[(LANES + 1, 3)] = entry;
            assert!(Factor::new(&matrix, &[0.0; 2 * LANES]).is_none());
        }
    }
}
