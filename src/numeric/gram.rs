//! Normal equations in single precision: the Gram product and its Cholesky solve.
//!
//! Both are nalgebra's matrix product applied to fixed panels of columns. Threads share out the
//! panels, and no sum crosses a panel, so the bits do not depend on the thread count.

use nalgebra::{DMatrix, DMatrixView, DMatrixViewMut, DVector, Dyn};
use rayon::prelude::*;

/// Narrow panels waste less work above the diagonal; wide ones repack their operands less often.
const PANEL: usize = 64;

/// A column-major matrix of `rows` × `columns` whose columns start `stride` apart.
fn view(values: &[f32], rows: usize, columns: usize, stride: usize) -> DMatrixView<'_, f32, Dyn, Dyn> {
    DMatrixView::from_slice_with_strides(values, rows, columns, 1, stride)
}

/// The transpose of [`view`], without a copy.
fn transposed(values: &[f32], rows: usize, columns: usize, stride: usize) -> DMatrixView<'_, f32, Dyn, Dyn> {
    DMatrixView::from_slice_with_strides(values, columns, rows, stride, 1)
}

/// `Σ a bᵀ` over the `count` pairs of vectors stored one after another in `first` and `second`.
pub fn cross_product(first: &[f32], second: &[f32], count: usize) -> DMatrix<f32> {
    let (rows, columns) = (first.len() / count, second.len() / count);
    view(first, rows, count, rows) * transposed(second, columns, count, columns)
}

/// Adds `factor × Σ v vᵀ` to the lower triangle of `columns`, the part of a `size` × `size` matrix
/// from column `first` on. The vectors `v` have length `size` and lie one after another.
fn update_lower(columns: &mut [f32], size: usize, first: usize, factor: f32, vectors: &[f32]) {
    let count = vectors.len() / size;
    columns.par_chunks_mut(PANEL * size).enumerate().with_max_len(1).for_each(|(index, panel)| {
        let (start, width) = (first + index * PANEL, panel.len() / size);
        let (below, beside) = (&vectors[start..], size - start);
        DMatrixViewMut::from_slice_with_strides_mut(&mut panel[start..], beside, width, 1, size).gemm(
            factor,
            &view(below, beside, count, size),
            &transposed(below, width, count, size),
            1.0,
        );
    });
}

/// Adds `Σ v vᵀ` to the lower triangle of `gram`, for the vectors that lie one after another.
pub fn add_gram(gram: &mut DMatrix<f32>, vectors: &[f32]) {
    let size = gram.nrows();
    update_lower(gram.as_mut_slice(), size, 0, 1.0, vectors);
}

/// The Cholesky factor of a symmetric matrix. It is blocked, which nalgebra's is not.
pub struct Factor(DMatrix<f32>);

impl Factor {
    /// Reads the lower triangle. `None` if rounding shows the matrix not to be positive definite.
    pub fn new(mut matrix: DMatrix<f32>) -> Option<Self> {
        let size = matrix.nrows();
        for start in (0..size).step_by(PANEL) {
            let end = (start + PANEL).min(size);
            let (panel, rest) = matrix.as_mut_slice()[start * size..].split_at_mut((end - start) * size);
            factor_panel(panel, size, start)?;
            update_lower(rest, size, end, -1.0, panel);
        }
        Some(Factor(matrix))
    }

    pub fn solve(&self, mut right_side: DVector<f32>) -> DVector<f32> {
        self.0.solve_lower_triangular_unchecked_mut(&mut right_side);
        self.0.tr_solve_lower_triangular_unchecked_mut(&mut right_side);
        right_side
    }
}

fn factor_panel(panel: &mut [f32], size: usize, start: usize) -> Option<()> {
    for index in 0..panel.len() / size {
        let diagonal = start + index;
        let (done, rest) = panel.split_at_mut(index * size);
        let column = &mut rest[diagonal..size];
        for earlier in done.chunks_exact(size) {
            let factor = earlier[diagonal];
            column.iter_mut().zip(&earlier[diagonal..]).for_each(|(value, other)| *value -= factor * other);
        }
        let scale = (column[0] > 0.0).then(|| column[0].sqrt().recip())?;
        column.iter_mut().for_each(|value| *value *= scale);
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::random::{Stream, normal};

    #[test]
    fn solves_normal_equations_of_sizes_around_the_panel_width() {
        let mut generator = Stream::new(1).generator();
        for size in [1, 7, PANEL, PANEL + 3, 2 * PANEL + 22] {
            let vectors = DMatrix::from_fn(size, 3 * size + 5, |_, _| normal(&mut generator) as f32);
            let truth = DVector::from_fn(size, |i, _| i as f32 + 1.0);
            let mut gram = DMatrix::zeros(size, size);
            add_gram(&mut gram, vectors.as_slice());
            let found = Factor::new(gram).unwrap().solve(&vectors * (vectors.transpose() * &truth));
            assert!((found - &truth).norm() < 1e-4 * truth.norm(), "size {size}");
        }
    }

    #[test]
    fn refuses_an_indefinite_matrix() {
        assert!(Factor::new(nalgebra::dmatrix![1.0, 2.0; 2.0, 1.0]).is_none());
    }
}
