//! From a graph to a tape: fused instructions first, then as few registers as they need.
//!
//! Registers are `f32`, and the ninth power of a nanomolar concentration is not. So a value of
//! extreme magnitude is stored in a unit of its own, which the coefficients absorb for nothing.

use rustc_hash::FxHashMap;

use super::exponentials::share_exponentials;
use super::linear::{Linear, Shared};
use super::{Operation, Scaled, Tape, magnitudes};
use crate::model::graph::{Expr, Graph, Node};
use crate::model::operator::{Binary, Unary};

/// Values within this factor of 1 are stored as they are.
const PLAIN_RANGE: f64 = 1e8;

/// A computed value: `unit` times the contents of `slot`.
#[derive(Clone, Copy)]
struct Value {
    slot: usize,
    unit: f64,
}

impl Value {
    fn times(self, factor: f64) -> Scaled {
        (self.slot, (factor * self.unit) as f32)
    }
}

fn unit_for(magnitude: f64) -> f64 {
    let plain = !magnitude.is_normal() || (1.0 / PLAIN_RANGE..PLAIN_RANGE).contains(&magnitude);
    if plain { 1.0 } else { magnitude.log2().round().exp2() }
}

/// Emits operations that each write a new slot.
struct Emitter<'a> {
    shared: Shared<'a>,
    inputs: usize,
    /// A guess at each node's size.
    magnitudes: Vec<f64>,
    operations: Vec<Operation>,
    values: FxHashMap<Expr, Value>,
}

impl Tape {
    /// Compiles `outputs`, given the typical size of each input.
    pub fn compile(graph: &Graph, outputs: &[Expr], magnitudes: &[f64]) -> Tape {
        let mut graph = graph.clone();
        let outputs = &share_exponentials(&mut graph, outputs);
        let shared = Shared::new(&graph, outputs);
        let mut emitter = Emitter {
            shared,
            inputs: magnitudes.len(),
            magnitudes: magnitudes::guess(&graph, outputs, magnitudes),
            operations: Vec::new(),
            values: FxHashMap::default(),
        };
        for expr in emitter.stored(outputs) {
            let value = emitter.compute(expr);
            emitter.values.insert(expr, value);
        }
        let outputs = outputs.iter().map(|&output| emitter.output(output)).collect();
        allocate(emitter.operations, magnitudes.len(), outputs)
    }
}

impl Emitter<'_> {
    /// The nodes that no fused instruction swallows, operands first.
    fn stored(&self, outputs: &[Expr]) -> Vec<Expr> {
        let Shared { graph, .. } = &self.shared;
        let unscaled = |expr: Expr| self.shared.unscaled(expr).1;
        let mut needed: std::collections::BTreeSet<Expr> = outputs.iter().copied().map(unscaled).collect();
        let mut order = Vec::new();
        while let Some(expr) = needed.pop_last() {
            match graph.node(expr) {
                Node::Constant(_) => continue,
                Node::Binary(Binary::Add | Binary::Sub | Binary::Mul, ..) => {
                    let linear = self.shared.flatten(expr);
                    needed.extend(linear.terms.iter().map(|term| term.1));
                    needed.extend(linear.products.iter().flat_map(|product| [product.1, product.2]));
                }
                node @ (Node::Unary(..) | Node::Binary(Binary::Div, ..)) => {
                    needed.extend(node.operands().map(|operand| self.shared.affine(operand).1));
                }
                node => needed.extend(node.operands().map(unscaled)),
            }
            order.push(expr);
        }
        order.reverse();
        order
    }

    fn emit(&mut self, operation: Operation) -> usize {
        self.operations.push(operation);
        self.inputs + self.operations.len() - 1
    }

    /// The unit in which `expr` is best stored.
    fn unit(&self, expr: Expr) -> f64 {
        unit_for(self.magnitudes[expr.index()])
    }

    /// A slot that holds `expr` in no unit.
    fn plain(&mut self, expr: Expr) -> usize {
        if let Some(constant) = self.shared.graph.as_constant(expr) {
            return self.emit(Operation::Constant(constant as f32));
        }
        let (factor, inner) = self.shared.unscaled(expr);
        let value = self.values[&inner];
        let as_it_is = factor * value.unit == 1.0;
        if as_it_is { value.slot } else { self.emit(Operation::Sum1([value.times(factor)], 0.0)) }
    }

    /// Outputs never share a register with inputs, so that they can be fed back in any order.
    fn output(&mut self, expr: Expr) -> usize {
        let slot = self.plain(expr);
        if slot < self.inputs { self.emit(Operation::Sum1([(slot, 1.0)], 0.0)) } else { slot }
    }

    /// `expr` in a `unit`, as a scaled slot plus a constant. A constant borrows the slot of `partner`, with
    /// coefficient zero.
    fn affine(&self, expr: Expr, partner: Expr, unit: f64) -> (Scaled, f32) {
        let (factor, operand, constant) = match self.shared.graph.as_constant(expr) {
            Some(constant) => (0.0, self.shared.affine(partner).1, constant),
            None => self.shared.affine(expr),
        };
        (self.values[&operand].times(factor / unit), (constant / unit) as f32)
    }

    fn compute(&mut self, expr: Expr) -> Value {
        let (operation, unit) = match self.shared.graph.node(expr) {
            Node::Constant(_) => unreachable!("constants are not stored"),
            Node::Input(slot) => return Value { slot, unit: 1.0 },
            Node::Binary(Binary::Add | Binary::Sub | Binary::Mul, ..) => {
                return self.sum(self.shared.flatten(expr), self.unit(expr));
            }
            Node::Binary(Binary::Div, a, b) => {
                let (top, bottom) = (self.unit(a), self.unit(b));
                let ((a, above), (b, below)) = (self.affine(a, b, top), self.affine(b, a, bottom));
                (Operation::Quotient(a, above, b, below), top / bottom)
            }
            Node::Unary(op, a) => {
                let scales = matches!(op, Unary::Sqrt | Unary::Root | Unary::Abs);
                let [inner, outer] = if scales { [self.unit(a), op.apply(self.unit(a))] } else { [1.0; 2] };
                let (a, constant) = self.affine(a, a, inner);
                (Operation::Unary(op, a, constant), outer)
            }
            Node::Binary(op, a, b) => (Operation::Binary(op, self.plain(a), self.plain(b)), 1.0),
            Node::Select(test, a, b) => {
                (Operation::Select(self.plain(test), self.plain(a), self.plain(b)), 1.0)
            }
        };
        Value { slot: self.emit(operation), unit }
    }

    fn sum(&mut self, linear: Linear, unit: f64) -> Value {
        let terms: Vec<_> = linear.terms.iter().map(|(k, a)| (*k, self.values[a])).collect();
        let products: Vec<_> =
            linear.products.iter().map(|(k, a, b)| (*k, self.values[a], self.values[b])).collect();

        // The first operation takes the constant, and each result joins the terms that are left.
        let mut constant = (linear.constant / unit) as f32;
        let mut terms: Vec<Scaled> = terms.iter().rev().map(|(k, a)| a.times(k / unit)).collect();
        let mut last = None;
        for (k, a, b) in products {
            let (a, constant) = (a.times(k * b.unit / unit), std::mem::take(&mut constant));
            let slot = self.emit(match terms.pop() {
                Some(term) => Operation::ProductSum(a, b.slot, term, constant),
                None => Operation::Product(a, b.slot, constant),
            });
            terms.push((slot, 1.0));
            last = Some(slot);
        }
        loop {
            if let (Some(slot), 1) = (last, terms.len()) {
                return Value { slot, unit };
            }
            let constant = std::mem::take(&mut constant);
            let slot = self.emit(match terms.split_off(terms.len().saturating_sub(4))[..] {
                [a] => Operation::Sum1([a], constant),
                [b, a] => Operation::Sum2([a, b], constant),
                [c, b, a] => Operation::Sum3([a, b, c], constant),
                [d, c, b, a] => Operation::Sum4([a, b, c, d], constant),
                _ => Operation::Constant(constant),
            });
            terms.push((slot, 1.0));
            last = Some(slot);
        }
    }
}

impl Operation {
    fn sources(&mut self) -> Vec<&mut usize> {
        fn slots(terms: &mut [Scaled]) -> Vec<&mut usize> {
            terms.iter_mut().map(|term| &mut term.0).collect()
        }
        match self {
            Operation::Constant(_) => Vec::new(),
            Operation::Sum1(terms, _) => slots(terms),
            Operation::Sum2(terms, _) => slots(terms),
            Operation::Sum3(terms, _) => slots(terms),
            Operation::Sum4(terms, _) => slots(terms),
            Operation::Unary(_, (a, _), _) => vec![a],
            Operation::Product((a, _), b, _)
            | Operation::Quotient((a, _), _, (b, _), _)
            | Operation::Binary(_, a, b) => vec![a, b],
            Operation::ProductSum((a, _), b, (c, _), _) | Operation::Select(a, b, c) => vec![a, b, c],
        }
    }
}

/// Maps slots to registers, reusing each as soon as its value has been read for the last time.
fn allocate(mut operations: Vec<Operation>, inputs: usize, outputs: Vec<usize>) -> Tape {
    let mut last_read = vec![0; inputs + operations.len()];
    for (time, operation) in operations.iter_mut().enumerate() {
        operation.sources().into_iter().for_each(|slot| last_read[*slot] = time);
    }
    (0..inputs).chain(outputs.iter().copied()).for_each(|slot| last_read[slot] = usize::MAX);

    let mut register_of: Vec<usize> = (0..inputs).collect();
    let (mut free, mut registers, mut instructions) = (Vec::new(), inputs, Vec::new());
    for (time, mut operation) in operations.into_iter().enumerate() {
        for source in operation.sources() {
            if last_read[*source] == time {
                last_read[*source] = usize::MAX;
                free.push(register_of[*source]);
            }
            *source = register_of[*source];
        }
        let target = free.pop().unwrap_or(registers);
        registers = registers.max(target + 1);
        register_of.push(target);
        instructions.push((operation, target));
    }
    Tape {
        instructions,
        inputs,
        outputs: outputs.into_iter().map(|slot| register_of[slot]).collect(),
        registers,
    }
}
