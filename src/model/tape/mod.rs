//! Expressions compiled to a list of vector instructions, each run over a whole block of points.

mod compile;
mod exponentials;
mod linear;
mod magnitudes;
#[cfg(any(test, target_arch = "wasm32"))]
mod probe;
#[cfg(test)]
mod tests;

use std::cell::Cell;

use rayon::prelude::*;

use super::operator::{Binary, Unary};
use crate::numeric::cloud::{Cloud, store_block};
use crate::numeric::simd::{self, BLOCK, LANES, Lanes, Numbers, Operand, Row, ZERO_ROW};
#[cfg(target_arch = "wasm32")]
pub use probe::computes_rightly;

/// A register times a coefficient.
type Scaled = (usize, f32);

/// The fused forms cost little more than one addition, because loads and stores are the limit.
#[derive(Clone, Copy, Debug)]
enum Operation {
    Constant(f32),
    /// The sum of the terms and the constant.
    Sum1([Scaled; 1], f32),
    Sum2([Scaled; 2], f32),
    Sum3([Scaled; 3], f32),
    Sum4([Scaled; 4], f32),
    /// `a * b + constant`.
    Product(Scaled, usize, f32),
    /// `a * b + c + constant`.
    ProductSum(Scaled, usize, Scaled, f32),
    /// `(a + constant) / (b + constant)`.
    Quotient(Scaled, f32, Scaled, f32),
    /// `op(a + constant)`.
    Unary(Unary, Scaled, f32),
    Binary(Binary, usize, usize),
    Select(usize, usize, usize),
}

#[derive(Clone, Debug)]
pub struct Tape {
    /// Each operation with the register that it writes.
    instructions: Vec<(Operation, usize)>,
    /// The first registers hold the inputs, and no instruction writes them.
    inputs: usize,
    outputs: Vec<usize>,
    registers: usize,
}

impl Tape {
    pub fn outputs(&self) -> usize {
        self.outputs.len()
    }

    /// The time of one evaluation, in units of a simple instruction. Budgets count this, never seconds.
    pub fn cost(&self) -> usize {
        let cost = |operation: &Operation| match operation {
            Operation::Unary(Unary::Abs | Unary::Floor | Unary::Sqrt | Unary::Root | Unary::Clamp(_), ..)
            | Operation::Quotient(..) => 2,
            Operation::Unary(..) => 5,
            Operation::Binary(Binary::Pow | Binary::Atan2, ..) => 15,
            _ => 1,
        };
        self.inputs + self.instructions.iter().map(|(operation, _)| cost(operation)).sum::<usize>()
    }

    pub fn machine(&self) -> Machine<'_> {
        Machine { tape: self, registers: vec![ZERO_ROW; self.registers] }
    }

    /// The outputs at each point.
    pub fn map(&self, points: &Cloud) -> Cloud {
        let mut values = vec![0.0; points.len() * self.outputs()];
        values.par_chunks_mut(BLOCK * self.outputs()).enumerate().for_each_init(
            || self.machine(),
            |machine, (block, values)| {
                points.load_block(block, machine.inputs_mut());
                machine.run();
                store_block(machine.outputs(), values);
            },
        );
        Cloud::new(self.outputs(), values)
    }
}

/// A tape with registers of its own.
pub struct Machine<'a> {
    tape: &'a Tape,
    registers: Vec<Row>,
}

type Register = [Cell<Lanes>; BLOCK / LANES];

impl Machine<'_> {
    pub fn inputs(&self) -> &[Row] {
        &self.registers[..self.tape.inputs]
    }

    pub fn inputs_mut(&mut self) -> &mut [Row] {
        &mut self.registers[..self.tape.inputs]
    }

    pub fn outputs(&self) -> impl ExactSizeIterator<Item = &Row> {
        self.tape.outputs.iter().map(|&register| &self.registers[register])
    }

    pub fn output(&self, index: usize) -> &Row {
        &self.registers[self.tape.outputs[index]]
    }

    /// Runs the tape on `inputs`.
    pub fn run_on(&mut self, inputs: &[Row]) {
        self.inputs_mut()[..inputs.len()].copy_from_slice(inputs);
        self.run();
    }

    /// Makes the outputs the first inputs.
    pub fn feed_back(&mut self) {
        for (input, &output) in self.tape.outputs.iter().enumerate() {
            self.registers.copy_within(output..=output, input);
        }
    }

    pub fn run(&mut self) {
        let cells = Cell::from_mut(self.registers.as_flattened_mut()).as_slice_of_cells();
        let (registers, _) = cells.as_chunks();
        simd::with_avx2(
            #[inline(always)]
            || {
                for &(operation, target) in &self.tape.instructions {
                    execute(operation, registers, &registers[target]);
                }
            },
        );
    }
}

#[inline(always)]
fn execute(operation: Operation, registers: &[Register], target: &Register) {
    let at = |index: usize| &registers[index];
    match operation {
        Operation::Constant(value) => fill(target, [], |[]| Lanes::splat(value)),
        Operation::Sum1([(a, k)], constant) => compute(target, [at(a)], |[a]| a * k + constant),
        Operation::Sum2([(a, k), (b, l)], constant) => {
            compute(target, [at(a), at(b)], |[a, b]| (a * k + constant) + b * l);
        }
        Operation::Sum3([(a, k), (b, l), (c, m)], constant) => {
            compute(target, [at(a), at(b), at(c)], |[a, b, c]| (a * k + constant) + (b * l + c * m));
        }
        Operation::Sum4([(a, k), (b, l), (c, m), (d, n)], constant) => {
            compute(target, [at(a), at(b), at(c), at(d)], |[a, b, c, d]| {
                (a * k + constant) + (b * l + c * m + d * n)
            });
        }
        Operation::Product((a, k), b, constant) => {
            compute(target, [at(a), at(b)], |[a, b]| a * k * b + constant)
        }
        Operation::ProductSum((a, k), b, (c, l), constant) => {
            compute(target, [at(a), at(b), at(c)], |[a, b, c]| a * k * b + (c * l + constant));
        }
        Operation::Quotient((a, k), above, (b, l), below) => {
            compute(target, [at(a), at(b)], |[a, b]| (a * k + above) / (b * l + below));
        }
        Operation::Unary(op, (a, k), constant) => unary(op, target, at(a), k, constant),
        Operation::Binary(op, a, b) => binary(op, target, [at(a), at(b)]),
        Operation::Select(test, a, b) => {
            fill(target, [at(test), at(a), at(b)], |[test, a, b]| test.simd_eq(Lanes::ZERO).select(b, a));
        }
    }
}

#[inline(always)]
fn fill<const N: usize>(target: &Register, sources: [&Register; N], function: impl Fn([Lanes; N]) -> Lanes) {
    for (index, cell) in target.iter().enumerate() {
        cell.set(function(std::array::from_fn(|source| sources[source][index].get())));
    }
}

/// The same for arithmetic, which gains from wider instructions.
#[inline(always)]
fn compute<const N: usize>(
    target: &Register,
    sources: [&Register; N],
    formula: impl Fn([Operand; N]) -> Operand,
) {
    for (index, cell) in target.iter().enumerate() {
        cell.set(simd::apply(std::array::from_fn(|source| sources[source][index].get()), &formula));
    }
}

#[cfg_attr(target_arch = "x86_64", inline(always))]
fn unary(op: Unary, target: &Register, source: &Register, factor: f32, constant: f32) {
    macro_rules! apply {
        ($function:expr) => {
            apply!($function, fill)
        };
        ($function:expr, $each:ident) => {
            $each(
                target,
                [source],
                #[inline(always)]
                |[a]| $function(a * factor + constant),
            )
        };
    }
    match op {
        Unary::Abs => apply!(Lanes::abs),
        Unary::Floor => apply!(Lanes::floor),
        Unary::Sqrt => apply!(Operand::sqrt, compute),
        Unary::Root => apply!(|a: Operand| a.clamped(0.0, f32::INFINITY).sqrt(), compute),
        Unary::Exp => apply!(simd::exp, compute),
        Unary::Ln => apply!(Lanes::ln),
        Unary::Sin => apply!(Lanes::sin),
        Unary::Cos => apply!(Lanes::cos),
        Unary::Tan => apply!(Lanes::tan),
        Unary::Asin => apply!(Lanes::asin),
        Unary::Acos => apply!(Lanes::acos),
        Unary::Atan => apply!(Lanes::atan),
        Unary::Sinh => apply!(Lanes::sinh),
        Unary::Cosh => apply!(cosh, compute),
        Unary::Tanh => apply!(simd::tanh, compute),
        Unary::Clamp(ends) => {
            let [low, high] = ends.map(f32::from_bits);
            apply!(|a: Operand| a.clamped(low, high), compute);
        }
    }
}

#[inline(always)]
fn cosh(x: Operand) -> Operand {
    let rising = simd::exp(x);
    rising * 0.5 + 0.5 / rising
}

fn binary(op: Binary, target: &Register, sources: [&Register; 2]) {
    match op {
        Binary::Add => fill(target, sources, |[a, b]| a + b),
        Binary::Sub => fill(target, sources, |[a, b]| a - b),
        Binary::Mul => fill(target, sources, |[a, b]| a * b),
        Binary::Div => fill(target, sources, |[a, b]| a / b),
        Binary::Pow => fill(target, sources, |[a, b]| a.powf_simd(b)),
        Binary::Min => fill(target, sources, |[a, b]| a.min(b)),
        Binary::Max => fill(target, sources, |[a, b]| a.max(b)),
        Binary::Atan2 => fill(target, sources, |[a, b]| a.atan2(b)),
        Binary::Less => fill(target, sources, |[a, b]| a.simd_lt(b) & Lanes::ONE),
        Binary::LessOrEqual => fill(target, sources, |[a, b]| a.simd_le(b) & Lanes::ONE),
        Binary::Equal => fill(target, sources, |[a, b]| a.simd_eq(b) & Lanes::ONE),
    }
}
