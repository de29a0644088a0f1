//! The functions and constants that every model knows, in terms of the elementary operations.

use std::f64::consts::{E, LN_2, LN_10, PI};

use crate::model::graph::{Expr, Graph};
use crate::model::operator::{Binary, Unary};

pub const CONSTANTS: [(&str, f64); 3] = [("pi", PI), ("π", PI), ("e", E)];

#[derive(Clone, Copy)]
pub enum Builtin {
    Unary(Unary),
    Binary(Binary),
    /// An operation folded over two or more arguments.
    Fold(Binary),
    /// One over an elementary function.
    Reciprocal(Unary),
    OfOne(fn(&mut Graph, Expr) -> Expr),
    Mod,
    If,
}

pub const FUNCTIONS: &[(&str, Builtin)] = &[
    ("abs", Builtin::Unary(Unary::Abs)),
    ("sqrt", Builtin::Unary(Unary::Sqrt)),
    ("exp", Builtin::Unary(Unary::Exp)),
    ("ln", Builtin::Unary(Unary::Ln)),
    ("log", Builtin::Unary(Unary::Ln)),
    ("log2", Builtin::OfOne(|graph, x| logarithm(graph, x, LN_2))),
    ("log10", Builtin::OfOne(|graph, x| logarithm(graph, x, LN_10))),
    ("pow", Builtin::Binary(Binary::Pow)),
    ("sin", Builtin::Unary(Unary::Sin)),
    ("cos", Builtin::Unary(Unary::Cos)),
    ("tan", Builtin::Unary(Unary::Tan)),
    ("csc", Builtin::Reciprocal(Unary::Sin)),
    ("sec", Builtin::Reciprocal(Unary::Cos)),
    ("cot", Builtin::Reciprocal(Unary::Tan)),
    ("asin", Builtin::Unary(Unary::Asin)),
    ("acos", Builtin::Unary(Unary::Acos)),
    ("atan", Builtin::Unary(Unary::Atan)),
    ("arcsin", Builtin::Unary(Unary::Asin)),
    ("arccos", Builtin::Unary(Unary::Acos)),
    ("arctan", Builtin::Unary(Unary::Atan)),
    ("atan2", Builtin::Binary(Binary::Atan2)),
    ("sinh", Builtin::Unary(Unary::Sinh)),
    ("cosh", Builtin::Unary(Unary::Cosh)),
    ("tanh", Builtin::Unary(Unary::Tanh)),
    ("csch", Builtin::Reciprocal(Unary::Sinh)),
    ("sech", Builtin::Reciprocal(Unary::Cosh)),
    ("coth", Builtin::Reciprocal(Unary::Tanh)),
    ("asinh", Builtin::OfOne(asinh)),
    ("acosh", Builtin::OfOne(|graph, x| inverse_hyperbolic(graph, x, -1.0))),
    ("atanh", Builtin::OfOne(atanh)),
    ("floor", Builtin::Unary(Unary::Floor)),
    ("ceil", Builtin::OfOne(ceil)),
    ("sign", Builtin::OfOne(sign)),
    ("heav", Builtin::OfOne(heaviside)),
    ("mod", Builtin::Mod),
    ("min", Builtin::Fold(Binary::Min)),
    ("max", Builtin::Fold(Binary::Max)),
    ("if", Builtin::If),
];

pub fn constant(name: &str) -> Option<f64> {
    CONSTANTS.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

pub fn function(name: &str) -> Option<Builtin> {
    FUNCTIONS.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

impl Builtin {
    /// How many arguments it needs. A fold also takes more.
    pub fn arity(self) -> usize {
        match self {
            Builtin::Unary(_) | Builtin::Reciprocal(_) | Builtin::OfOne(_) => 1,
            Builtin::Binary(_) | Builtin::Fold(_) | Builtin::Mod => 2,
            Builtin::If => 3,
        }
    }

    pub fn accepts(self, count: usize) -> bool {
        count == self.arity() || (count > self.arity() && matches!(self, Builtin::Fold(_)))
    }

    /// Its value, for a number of arguments that it [accepts](Self::accepts).
    pub fn apply(self, graph: &mut Graph, arguments: &[Expr]) -> Expr {
        let first = arguments[0];
        match self {
            Builtin::Unary(op) => graph.unary(op, first),
            Builtin::Binary(op) | Builtin::Fold(op) => {
                arguments[1..].iter().fold(first, |total, &next| graph.binary(op, total, next))
            }
            Builtin::Reciprocal(op) => {
                let value = graph.unary(op, first);
                graph.power(value, -1.0)
            }
            Builtin::OfOne(build) => build(graph, first),
            Builtin::Mod => {
                let ratio = graph.div(first, arguments[1]);
                let turns = graph.unary(Unary::Floor, ratio);
                let whole = graph.mul(turns, arguments[1]);
                graph.sub(first, whole)
            }
            Builtin::If => graph.select(first, arguments[1], arguments[2]),
        }
    }
}

fn logarithm(graph: &mut Graph, x: Expr, ln_base: f64) -> Expr {
    let (natural, ln_base) = (graph.unary(Unary::Ln, x), graph.constant(ln_base));
    graph.div(natural, ln_base)
}

/// `ln(x + sqrt(x² + shift))`.
fn inverse_hyperbolic(graph: &mut Graph, x: Expr, shift: f64) -> Expr {
    let square = graph.mul(x, x);
    let shifted = graph.shift(square, shift);
    let root = graph.unary(Unary::Sqrt, shifted);
    let sum = graph.add(x, root);
    graph.unary(Unary::Ln, sum)
}

/// Computed on the positive side, where nothing cancels. The side is ±1 even at 0, to keep the slope.
fn asinh(graph: &mut Graph, x: Expr) -> Expr {
    let (step, minus_one) = (heaviside(graph, x), graph.constant(-1.0));
    let side = graph.add_scaled(minus_one, 2.0, step);
    let size = graph.unary(Unary::Abs, x);
    let value = inverse_hyperbolic(graph, size, 1.0);
    graph.mul(side, value)
}

fn atanh(graph: &mut Graph, x: Expr) -> Expr {
    let one = graph.constant(1.0);
    let (above, below) = (graph.add(one, x), graph.sub(one, x));
    let ratio = graph.div(above, below);
    logarithm(graph, ratio, 2.0)
}

fn ceil(graph: &mut Graph, x: Expr) -> Expr {
    let mirrored = graph.neg(x);
    let floor = graph.unary(Unary::Floor, mirrored);
    graph.neg(floor)
}

fn sign(graph: &mut Graph, x: Expr) -> Expr {
    let zero = graph.constant(0.0);
    let (positive, negative) = (graph.binary(Binary::Less, zero, x), graph.binary(Binary::Less, x, zero));
    graph.sub(positive, negative)
}

fn heaviside(graph: &mut Graph, x: Expr) -> Expr {
    let zero = graph.constant(0.0);
    graph.binary(Binary::LessOrEqual, zero, x)
}
