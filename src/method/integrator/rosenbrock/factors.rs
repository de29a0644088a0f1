//! A linear solve, written out in the expression graph so that the Jacobian's zeros cost nothing.

use crate::method::integrator::builder::Builder;
use crate::model::graph::{Expr, Graph};

/// The LU factors of 1 − `half` × J at a point, in one matrix. There is no pivoting: a small pivot shortens the
/// step instead.
pub struct Factors(Vec<Vec<Expr>>);

impl Factors {
    pub fn new(builder: &mut Builder, point: &[Expr], half: Expr) -> Self {
        let (model, size) = (builder.model, point.len());
        let slopes: Vec<Expr> =
            (0..size).flat_map(|state| builder.graph.partial(&model.drift, state)).collect();
        let (slopes, graph) = (builder.evaluate(&slopes, point), &mut builder.graph);
        let minus_half = graph.neg(half);
        let mut entry = |row: usize, column: usize| {
            let identity = graph.constant(f64::from(row == column));
            graph.add_product(identity, minus_half, slopes[column * size + row])
        };
        let mut matrix: Vec<Vec<Expr>> =
            (0..size).map(|row| (0..size).map(|column| entry(row, column)).collect()).collect();
        for pivot in 0..size {
            let (above, below) = matrix.split_at_mut(pivot + 1);
            for row in below {
                row[pivot] = graph.div(row[pivot], above[pivot][pivot]);
                let factor = graph.neg(row[pivot]);
                (pivot + 1..size).for_each(|column| {
                    row[column] = graph.add_product(row[column], factor, above[pivot][column])
                });
            }
        }
        Factors(matrix)
    }

    pub fn pivot(&self, state: usize) -> Expr {
        self.0[state][state]
    }

    pub fn solve(&self, graph: &mut Graph, mut vector: Vec<Expr>) -> Vec<Expr> {
        for (index, row) in self.0.iter().enumerate() {
            let known = graph.dot(&row[..index], &vector[..index]);
            vector[index] = graph.sub(vector[index], known);
        }
        for (index, row) in self.0.iter().enumerate().rev() {
            let known = graph.dot(&row[index + 1..], &vector[index + 1..]);
            let rest = graph.sub(vector[index], known);
            vector[index] = graph.div(rest, row[index]);
        }
        vector
    }
}
