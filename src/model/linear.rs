//! Splits an expression that is linear in some of its inputs.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::graph::{Expr, Graph, Node};
use super::operator::Binary;

/// `rest + Σ factor × input`, where neither `rest` nor a factor holds one of those inputs.
#[derive(Clone)]
pub struct Linear {
    pub rest: Expr,
    pub factors: BTreeMap<Expr, Expr>,
}

impl Graph {
    /// `root` as a linear function of the inputs that `is_chosen`; or else one of them in which it is not.
    pub fn linear_in(&mut self, root: Expr, is_chosen: &dyn Fn(Expr) -> bool) -> Result<Linear, Expr> {
        let (zero, one) = (self.constant(0.0), self.constant(1.0));
        let mut forms: FxHashMap<Expr, Linear> = FxHashMap::default();
        for expr in self.reachable(&[root]) {
            let node = self.node(expr);
            let holds = |operand: Expr| forms[&operand].factors.keys().next().copied();
            let form = match (node, node.operands().filter_map(holds).last()) {
                (Node::Input(_), _) if is_chosen(expr) => {
                    Linear { rest: zero, factors: [(expr, one)].into() }
                }
                (_, None) => Linear { rest: expr, factors: BTreeMap::new() },
                (Node::Binary(op @ (Binary::Add | Binary::Sub), a, b), _) => {
                    zip(&forms[&a], &forms[&b], zero, |a, b| self.binary(op, a, b))
                }
                (Node::Binary(op @ (Binary::Mul | Binary::Div), a, b), _) if holds(b).is_none() => {
                    zip(&forms[&a], &forms[&a], zero, |part, _| self.binary(op, part, b))
                }
                (Node::Binary(Binary::Mul, a, b), _) if holds(a).is_none() => {
                    zip(&forms[&b], &forms[&b], zero, |part, _| self.mul(a, part))
                }
                (Node::Select(test, a, b), _) if holds(test).is_none() => {
                    zip(&forms[&a], &forms[&b], zero, |a, b| self.select(test, a, b))
                }
                (_, Some(input)) => return Err(input),
            };
            forms.insert(expr, form);
        }
        Ok(forms[&root].clone())
    }
}

/// Combines the two rests, and the two factors of each input.
fn zip(a: &Linear, b: &Linear, zero: Expr, mut combine: impl FnMut(Expr, Expr) -> Expr) -> Linear {
    let factor = |of: &Linear, input| of.factors.get(input).copied().unwrap_or(zero);
    let rest = combine(a.rest, b.rest);
    let inputs = a.factors.keys().chain(b.factors.keys());
    Linear {
        rest,
        factors: inputs.map(|input| (*input, combine(factor(a, input), factor(b, input)))).collect(),
    }
}
