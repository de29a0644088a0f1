//! A rough guess at the size of each value, from which its register's unit is chosen.

use crate::model::graph::{Expr, Graph, Node};
use crate::model::operator::{Binary, Unary};

/// The guess for each node that `roots` depend on, by its index, given the typical size of each input.
pub fn guess(graph: &Graph, roots: &[Expr], inputs: &[f64]) -> Vec<f64> {
    let mut sizes = vec![0.0; graph.size()];
    for expr in graph.reachable(roots) {
        let of = |operand: Expr| sizes[operand.index()];
        sizes[expr.index()] = graph.magnitude(expr).unwrap_or_else(|| match graph.node(expr) {
            Node::Constant(bits) => f64::from_bits(bits).abs(),
            Node::Input(slot) => inputs[slot],
            Node::Unary(op @ (Unary::Sqrt | Unary::Root | Unary::Abs), a) => op.apply(of(a)),
            Node::Unary(Unary::Clamp(_), a) => of(a),
            Node::Binary(Binary::Add | Binary::Sub, a, b) => of(a) + of(b),
            Node::Binary(Binary::Mul, a, b) => of(a) * of(b),
            Node::Binary(Binary::Div, a, b) => of(a) / of(b),
            Node::Binary(Binary::Min | Binary::Max, a, b) | Node::Select(_, a, b) => f64::max(of(a), of(b)),
            Node::Unary(..) | Node::Binary(..) => 1.0,
        });
    }
    sizes
}
