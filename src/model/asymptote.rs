//! What expressions that depend on the time t become as t → ∞.
//!
//! A stimulus that switches on, off or fades takes its last value. A periodic function of t becomes one of a phase,
//! which is a new input. Anything else has no such form.

use std::f64::consts::TAU;

use rustc_hash::FxHashMap;

use super::graph::{Expr, Graph, Node};
use super::operator::{Binary, Unary};

/// Speeds that differ by less than this share are one, and what a subtraction leaves of them is 0.
const ROUNDING: f64 = 1e-12;
/// A few exponentials of this can be multiplied without overflow.
const LARGEST_EXPONENT: f64 = 100.0;

/// `[r, p]` for the growth e^(rt) t^p. Arrays compare as these growths do.
type Growth = [f64; 2];
const STEADY: Growth = [0.0; 2];

#[derive(Clone, Copy)]
enum Trend {
    /// `speed × t + rest`.
    Ramp { speed: f64, rest: Expr },
    /// `factor` times a growth, to leading order. An exact one has no further terms from some time on.
    Term { factor: Expr, growth: Growth, is_exact: bool },
}

pub struct Asymptotes<'a> {
    graph: &'a mut Graph,
    /// For each expression its trend, or else the part of it that has none.
    trends: FxHashMap<Expr, Result<Trend, Expr>>,
    /// The speed of each phase. The first is this input of the graph, and the others follow it.
    pub speeds: Vec<f64>,
    first_phase: usize,
}

impl<'a> Asymptotes<'a> {
    /// Follows `roots`, in which the inputs `times` all stand for t.
    pub fn new(graph: &'a mut Graph, roots: &[Expr], times: &[Expr], first_phase: usize) -> Self {
        let (order, rest) = (graph.reachable(roots), graph.constant(0.0));
        let trends = times.iter().map(|&time| (time, Ok(Trend::Ramp { speed: 1.0, rest }))).collect();
        let mut asymptotes = Asymptotes { graph, trends, speeds: Vec::new(), first_phase };
        for expr in order {
            let operands: Vec<Expr> = asymptotes.graph.node(expr).operands().collect();
            if operands.iter().any(|operand| asymptotes.trends.contains_key(operand)) {
                let blame = operands.iter().find_map(|&operand| asymptotes.trend(operand).err());
                let trend = asymptotes.of_node(expr).ok_or(blame.unwrap_or(expr));
                asymptotes.trends.insert(expr, trend);
            }
        }
        asymptotes
    }

    pub fn depends_on_time(&self, expr: Expr) -> bool {
        self.trends.contains_key(&expr)
    }

    /// What `expr` becomes, in terms of the other inputs and the phases; or else the part of it that never settles.
    pub fn limit(&mut self, expr: Expr) -> Result<Expr, Expr> {
        let trend = self.trend(expr)?;
        self.limit_of(trend).ok_or_else(|| self.growing_part(expr))
    }

    fn growing_part(&mut self, mut expr: Expr) -> Expr {
        let grows =
            |this: &mut Self, part| this.trend(part).is_ok_and(|trend| this.limit_of(trend).is_none());
        while let Some(part) = self.graph.node(expr).operands().find(|&part| grows(self, part)) {
            expr = part;
        }
        expr
    }

    fn trend(&self, expr: Expr) -> Result<Trend, Expr> {
        self.trends.get(&expr).copied().unwrap_or(Ok(steady(expr, true)))
    }

    fn limit_of(&mut self, trend: Trend) -> Option<Expr> {
        let (factor, growth, _) = self.leading(trend);
        if growth < STEADY { Some(self.graph.constant(0.0)) } else { (growth == STEADY).then_some(factor) }
    }

    fn leading(&mut self, trend: Trend) -> (Expr, Growth, bool) {
        match trend {
            Trend::Ramp { speed, .. } => (self.graph.constant(speed), [0.0, 1.0], false),
            Trend::Term { factor, growth, is_exact } => (factor, growth, is_exact),
        }
    }

    /// The sign that a trend ends with, if that is certain.
    fn sign(&mut self, trend: Trend) -> Option<f64> {
        let (factor, ..) = self.leading(trend);
        self.graph.as_constant(factor).filter(|&factor| factor != 0.0).map(f64::signum)
    }

    /// The number that a trend equals from some time on.
    fn constant(&mut self, trend: Trend) -> Option<f64> {
        let (factor, growth, is_exact) = self.leading(trend);
        self.graph.as_constant(factor).filter(|_| is_exact && growth == STEADY)
    }

    fn number(&mut self, value: f64, is_exact: bool) -> Trend {
        steady(self.graph.constant(value), is_exact)
    }

    /// `speed × t`, but for whole turns.
    fn phase(&mut self, speed: f64) -> Expr {
        let known = self.speeds.iter().position(|own| (own - speed.abs()).abs() <= ROUNDING * own);
        let index = known.unwrap_or(self.speeds.len());
        self.speeds.extend(known.is_none().then_some(speed.abs()));
        let phase = self.graph.input(self.first_phase + index);
        self.graph.scale(speed.signum(), phase)
    }

    fn of_node(&mut self, expr: Expr) -> Option<Trend> {
        let trend = match self.graph.node(expr) {
            Node::Unary(op, a) => self.unary(op, self.trend(a).ok()?),
            Node::Binary(op, a, b) => match (op, self.trend(a), self.trend(b)) {
                // A switch that is off hides whatever it multiplies.
                (Binary::Mul, Ok(off), _) | (Binary::Mul, _, Ok(off)) if self.constant(off) == Some(0.0) => {
                    Some(off)
                }
                (_, a, b) => self.binary(op, a.ok()?, b.ok()?),
            },
            Node::Select(test, a, b) => {
                let test = self.trend(test).ok()?;
                if let Some(value) = self.constant(test) {
                    return self.trend(if value == 0.0 { b } else { a }).ok();
                }
                let [test, a, b] =
                    [Some(test), self.trend(a).ok(), self.trend(b).ok()].map(|it| self.limit_of(it?));
                Some(steady(self.graph.select(test?, a?, b?), false))
            }
            Node::Constant(_) | Node::Input(_) => None,
        }?;
        let (factor, growth, _) = self.leading(trend);
        let is_sound =
            self.graph.as_constant(factor).is_none_or(f64::is_finite) && !growth.iter().any(|it| it.is_nan());
        is_sound.then_some(trend)
    }

    fn unary(&mut self, op: Unary, a: Trend) -> Option<Trend> {
        let (factor, growth, is_exact) = self.leading(a);
        if op == Unary::Sqrt {
            return Some(self.power(a, 0.5));
        } else if let Some(limit) = self.limit_of(a) {
            return Some(steady(self.graph.unary(op, limit), is_exact));
        }
        Some(match (op, a) {
            (Unary::Sin | Unary::Cos | Unary::Tan, Trend::Ramp { speed, rest }) => {
                let phase = self.phase(speed);
                let angle = self.graph.add(phase, rest);
                steady(self.graph.unary(op, angle), true)
            }
            // floor(u) = u − (the fractional part of u), and that part is periodic.
            (Unary::Floor, Trend::Ramp { speed, rest }) => {
                let phase = self.phase(TAU * speed);
                let turns = self.graph.scale(1.0 / TAU, phase);
                let within = self.graph.add(turns, rest);
                let whole = self.graph.unary(Unary::Floor, within);
                Trend::Ramp { speed, rest: self.graph.sub(whole, turns) }
            }
            (Unary::Exp, Trend::Ramp { speed, rest }) => match self.graph.as_constant(rest) {
                // A steep switch at a late time has a factor beyond the range of numbers, which outweighs any power.
                Some(rest) if rest.abs() > LARGEST_EXPONENT => {
                    term(self.graph.constant(1.0), [speed, rest * f64::INFINITY])
                }
                _ => term(self.graph.unary(op, rest), [speed, 0.0]),
            },
            (Unary::Exp, _) => {
                let endless = self.sign(a)? * f64::INFINITY;
                term(
                    self.graph.constant(1.0),
                    if growth > [0.0, 1.0] { [endless, 0.0] } else { [0.0, endless] },
                )
            }
            (Unary::Cosh, _) => {
                let size = self.unary(Unary::Abs, a)?;
                let (twice, half) = (self.unary(Unary::Exp, size)?, self.number(0.5, true));
                self.binary(Binary::Mul, half, twice)?
            }
            (Unary::Abs, _) => match self.sign(a) {
                Some(sign) => {
                    let sign = self.number(sign, true);
                    self.binary(Binary::Mul, sign, a)?
                }
                None => term(self.graph.unary(op, factor), growth),
            },
            (Unary::Tanh | Unary::Atan, _) => {
                let limit = op.apply(self.sign(a)? * f64::INFINITY);
                self.number(limit, false)
            }
            _ => return None,
        })
    }

    fn power(&mut self, base: Trend, exponent: f64) -> Trend {
        let (factor, growth, is_exact) = self.leading(base);
        Trend::Term {
            factor: self.graph.power(factor, exponent),
            growth: growth.map(|it| it * exponent + 0.0),
            is_exact,
        }
    }

    fn binary(&mut self, op: Binary, a: Trend, b: Trend) -> Option<Trend> {
        match op {
            Binary::Add | Binary::Sub => return self.sum(op, a, b),
            Binary::Mul | Binary::Div => return self.product(op, a, b),
            Binary::Pow => match (self.constant(a), self.constant(b)) {
                (_, Some(exponent)) => return Some(self.power(a, exponent)),
                (Some(base), _) if base > 0.0 => {
                    let logarithm = self.number(base.ln(), true);
                    let exponent = self.product(Binary::Mul, logarithm, b)?;
                    return self.unary(Unary::Exp, exponent);
                }
                _ => {}
            },
            Binary::Atan2 => {}
            Binary::Min | Binary::Max | Binary::Less | Binary::LessOrEqual | Binary::Equal => {
                let gap = self.sum(Binary::Sub, a, b)?;
                let (factor, _, is_exact) = self.leading(gap);
                match self.sign(gap) {
                    Some(sign) if matches!(op, Binary::Min | Binary::Max) => {
                        return Some(if op.apply(sign, 0.0) == sign { a } else { b });
                    }
                    Some(sign) => return Some(self.number(op.apply(sign, 0.0), true)),
                    // The two draw level, from a side that is not known.
                    None if self.graph.is_zero(factor) && !is_exact => return None,
                    None => {}
                }
            }
        }
        let is_exact = self.leading(a).2 && self.leading(b).2;
        let (a, b) = (self.limit_of(a)?, self.limit_of(b)?);
        Some(steady(self.graph.binary(op, a, b), is_exact))
    }

    fn sum(&mut self, op: Binary, a: Trend, b: Trend) -> Option<Trend> {
        let [ramp_a, ramp_b] = [a, b].map(|trend| match trend {
            Trend::Ramp { speed, rest } => Some((speed, rest)),
            _ => Some((0.0, self.limit_of(trend)?)),
        });
        if let Some((a, b)) = ramp_a.zip(ramp_b).filter(|(a, b)| a.0 != 0.0 || b.0 != 0.0) {
            let (speed, rest) = (op.apply(a.0, b.0), self.graph.binary(op, a.1, b.1));
            let cancels = speed.abs() <= ROUNDING * a.0.abs();
            return Some(if cancels { steady(rest, true) } else { Trend::Ramp { speed, rest } });
        }
        // An exact zero is smaller than anything.
        let [a, b] = [a, b].map(|trend| match self.constant(trend) {
            Some(0.0) => (self.leading(trend).0, [f64::NEG_INFINITY; 2], true),
            _ => self.leading(trend),
        });
        let (growth, zero) = (if a.1 > b.1 { a.1 } else { b.1 }, self.graph.constant(0.0));
        let [first, second] = [a, b].map(|own| if own.1 == growth { own.0 } else { zero });
        let (factor, is_exact) = (self.graph.binary(op, first, second), a.2 && b.2);
        // Where the leading terms cancel, it is not known how the rest grows.
        if self.graph.is_zero(factor) {
            return (growth <= STEADY).then_some(steady(zero, is_exact));
        }
        Some(Trend::Term { factor, growth, is_exact })
    }

    fn product(&mut self, op: Binary, a: Trend, b: Trend) -> Option<Trend> {
        match (a, self.constant(a), b, self.constant(b)) {
            (_, Some(0.0), ..) => return Some(a),
            (Trend::Ramp { speed, rest }, _, _, Some(value)) => {
                let factor = op.apply(1.0, value);
                return Some(Trend::Ramp { speed: factor * speed, rest: self.graph.scale(factor, rest) });
            }
            (_, Some(_), Trend::Ramp { .. }, _) if op == Binary::Mul => return self.product(op, b, a),
            _ => {}
        }
        let (a, b, sign) = (self.leading(a), self.leading(b), if op == Binary::Mul { 1.0 } else { -1.0 });
        let growth = [a.1[0] + sign * b.1[0], a.1[1] + sign * b.1[1]];
        // Beside an exponential, a power that is not known does not matter.
        let growth = if growth[0] != 0.0 && growth[1].is_nan() { [growth[0], f64::INFINITY] } else { growth };
        let factor = self.graph.binary(op, a.0, b.0);
        // A part that tends to 0 at an unknown pace can neither divide nor be set against growth.
        let is_open =
            op == Binary::Div && self.graph.is_zero(b.0) || self.graph.is_zero(factor) && growth > STEADY;
        (!is_open).then_some(Trend::Term { factor, growth, is_exact: a.2 && b.2 })
    }
}

fn steady(factor: Expr, is_exact: bool) -> Trend {
    Trend::Term { factor, growth: STEADY, is_exact }
}

fn term(factor: Expr, growth: Growth) -> Trend {
    Trend::Term { factor, growth, is_exact: false }
}
