//! Flattens sums and constant factors, so that one fused instruction can stand for several nodes.

use crate::model::graph::{Expr, Graph, Node};
use crate::model::operator::Binary;

/// `constant + Σ k·term + Σ k·a·b`.
#[derive(Debug, Default)]
pub struct Linear {
    pub constant: f64,
    pub terms: Vec<(f64, Expr)>,
    pub products: Vec<(f64, Expr, Expr)>,
}

/// A graph with the number of users of each node.
pub struct Shared<'a> {
    pub graph: &'a Graph,
    users: Vec<u32>,
}

impl<'a> Shared<'a> {
    pub fn new(graph: &'a Graph, outputs: &[Expr]) -> Self {
        let mut shared = Shared { graph, users: vec![0; graph.size()] };
        let operands = graph.reachable(outputs).into_iter().filter(|&expr| shared.unscaled(expr).1 == expr);
        let used: Vec<Expr> = operands.flat_map(|expr| graph.node(expr).operands()).collect();
        for &expr in used.iter().chain(outputs) {
            // A constant factor is free wherever it is used, so its users count as its operand's.
            let index = shared.unscaled(expr).1.index();
            shared.users[index] += 1;
        }
        shared
    }

    /// `expr` as a constant factor times an expression.
    pub fn unscaled(&self, expr: Expr) -> (f64, Expr) {
        match self.graph.node(expr) {
            Node::Binary(Binary::Mul, a, b) => self.graph.as_constant(a).map_or((1.0, expr), |k| (k, b)),
            _ => (1.0, expr),
        }
    }

    /// `expr` as `factor × operand + constant`.
    pub fn affine(&self, expr: Expr) -> (f64, Expr, f64) {
        let (factor, inner) = self.unscaled(expr);
        if let Node::Binary(op @ (Binary::Add | Binary::Sub), a, b) = self.graph.node(inner) {
            let sign = if op == Binary::Add { factor } else { -factor };
            let split = match (self.graph.as_constant(a), self.graph.as_constant(b)) {
                (Some(constant), _) => Some((sign, b, factor * constant)),
                (_, Some(constant)) => Some((factor, a, sign * constant)),
                _ => None,
            };
            if let Some((outer, rest, constant)) = split {
                let (factor, operand) = self.unscaled(rest);
                return (outer * factor, operand, constant);
            }
        }
        (factor, inner, 0.0)
    }

    /// `root`, a sum or a product, with every such operand that nothing else uses written out.
    pub fn flatten(&self, root: Expr) -> Linear {
        let mut linear = Linear::default();
        let mut pending = vec![(1.0, root)];
        while let Some((outer, whole)) = pending.pop() {
            let (factor, expr) = self.unscaled(whole);
            let (k, open) = (outer * factor, expr == root || self.users[expr.index()] == 1);
            match self.graph.node(expr) {
                Node::Constant(bits) => linear.constant += k * f64::from_bits(bits),
                Node::Binary(Binary::Add, a, b) if open => pending.extend([(k, b), (k, a)]),
                Node::Binary(Binary::Sub, a, b) if open => pending.extend([(-k, b), (k, a)]),
                Node::Binary(Binary::Mul, a, b) if open => {
                    let ((first, a), (second, b)) = (self.unscaled(a), self.unscaled(b));
                    linear.products.push((k * first * second, a, b));
                }
                _ => match linear.terms.iter_mut().find(|term| term.1 == expr) {
                    Some(term) => term.0 += k,
                    None => linear.terms.push((k, expr)),
                },
            }
        }
        linear
    }
}
