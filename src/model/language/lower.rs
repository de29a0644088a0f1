//! From formulas to the expression graph: functions written out, constants folded, and each equation
//! split by its differentials. `None` means that an error has been noted, here or at an earlier stage.

use std::collections::BTreeMap;

use super::builtin::{self, Builtin};
use super::error::Problem;
use super::limits;
use super::names::{Meaning, Names};
use super::syntax::{Differential, Factor, Name, Relation, Sign, Span, Term, TermKind};
use crate::model::graph::{Expr, Graph};
use crate::model::operator::Binary;

/// The coefficient of each differential in the right side of an equation.
pub type Coefficients = BTreeMap<Differential, Expr>;

/// The arguments of the function being written out.
type Scope<'s> = [(&'s str, Expr)];

pub struct Lowering<'a> {
    pub graph: Graph,
    pub problems: &'a mut Vec<Problem>,
    /// The expression of each state and value, indexed like the definitions.
    pub values: Vec<Option<Expr>>,
    names: &'a Names<'a>,
    /// Whether each definition is free of cycles.
    acyclic: Vec<bool>,
    depth: usize,
    terms_visited: usize,
    exhausted: bool,
}

impl<'a> Lowering<'a> {
    pub fn new(names: &'a Names<'a>, problems: &'a mut Vec<Problem>) -> Self {
        let mut acyclic = vec![false; names.definitions.len()];
        names.order.iter().for_each(|&index| acyclic[index] = true);
        let (graph, values) = (Graph::default(), vec![None; acyclic.len()]);
        Lowering { graph, problems, values, names, acyclic, depth: 0, terms_visited: 0, exhausted: false }
    }

    pub fn fail<T>(
        &mut self,
        span: Span,
        message: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Option<T> {
        self.problems.push(Problem::at(span, message, remedy));
        None
    }

    /// Fails from the moment that the model outgrows a limit, and blames `span` the first time.
    pub fn within_limits(&mut self, span: Span) -> Option<()> {
        let exceeded = self.depth > limits::EXPANDED_DEPTH
            || self.terms_visited > limits::EXPANDED_TERMS
            || self.graph.size() > limits::OPERATIONS;
        if exceeded && !std::mem::replace(&mut self.exhausted, true) {
            let remedy = "simplify it, or use fewer functions that call functions";
            return self.fail(span, "the model is too large once it is written out", remedy);
        }
        (!self.exhausted).then_some(())
    }

    /// The value of `term`, which `role` says must not depend on a state.
    pub fn number(&mut self, term: &Term, role: &str) -> Option<f64> {
        let value = self.formula(term, &[])?;
        self.graph.as_constant(value).or_else(|| {
            self.fail(
                term.span,
                format!("{role} cannot depend on a state"),
                "use numbers and parameters only",
            )
        })
    }

    pub fn formula(&mut self, term: &Term, scope: &Scope<'_>) -> Option<Expr> {
        self.within_limits(term.span)?;
        self.terms_visited += 1 + scope.len();
        self.depth += 1;
        let value = self.unchecked(term, scope);
        self.depth -= 1;
        match self.graph.as_constant(value?) {
            Some(number) if !number.is_finite() => self.not_finite(term.span, number),
            _ => value,
        }
    }

    fn not_finite(&mut self, span: Span, number: f64) -> Option<Expr> {
        if number.is_nan() {
            self.fail(span, "this has no real value", "check the signs under roots, powers and logarithms")
        } else {
            self.fail(span, "this is infinite", "check the values that go into it")
        }
    }

    fn unchecked(&mut self, term: &Term, scope: &Scope<'_>) -> Option<Expr> {
        match &term.kind {
            TermKind::Number(value) => Some(self.graph.constant(*value)),
            TermKind::Name(name) => match (scope.iter().find(|it| it.0 == name), self.names.find(name)) {
                (Some(argument), _) => Some(argument.1),
                (None, Some(index)) => self.values[index],
                (None, None) => Some(self.graph.constant(builtin::constant(name)?)),
            },
            TermKind::Call(name, arguments) => self.call(name, arguments, scope),
            TermKind::Sum(terms) => {
                let values = self.each(terms.iter().map(|(_, term)| term), scope)?;
                let zero = self.graph.constant(0.0);
                let signed = terms.iter().zip(values);
                Some(signed.fold(zero, |total, ((sign, _), value)| self.accumulate(total, *sign, value)))
            }
            TermKind::Product(factors) => self.product(&factors.iter().collect::<Vec<_>>(), scope),
            TermKind::Power(pair) => {
                let pair = self.each(pair.iter(), scope)?;
                Some(self.graph.binary(Binary::Pow, pair[0], pair[1]))
            }
            TermKind::Comparison(relation, pair) => {
                let pair = self.each(pair.iter(), scope)?;
                Some(self.compare(*relation, pair[0], pair[1]))
            }
            // Inside a function it has been reported already.
            TermKind::Differential(_) if scope.is_empty() => {
                self.fail(term.span, "only an equation may hold a differential", "remove it")
            }
            TermKind::Differential(_) | TermKind::Invalid => None,
        }
    }

    /// Lowers all the terms, even after one has failed, so that each reports its errors.
    fn each<'t>(&mut self, terms: impl Iterator<Item = &'t Term>, scope: &Scope<'_>) -> Option<Vec<Expr>> {
        let values: Vec<Option<Expr>> = terms.map(|term| self.formula(term, scope)).collect();
        values.into_iter().collect()
    }

    fn accumulate(&mut self, total: Expr, sign: Sign, value: Expr) -> Expr {
        self.graph.binary(if sign == Sign::Plus { Binary::Add } else { Binary::Sub }, total, value)
    }

    fn product(&mut self, factors: &[&(Factor, Term)], scope: &Scope<'_>) -> Option<Expr> {
        let values = self.each(factors.iter().map(|(_, term)| term), scope)?;
        let mut total = self.graph.constant(1.0);
        for ((role, term), value) in factors.iter().zip(values) {
            total = match role {
                Factor::Times => self.graph.mul(total, value),
                Factor::Over if self.graph.is_zero(value) => {
                    return self.fail(term.span, "this divisor is zero", "give it another value");
                }
                Factor::Over => self.graph.div(total, value),
            };
        }
        Some(total)
    }

    fn compare(&mut self, relation: Relation, a: Expr, b: Expr) -> Expr {
        match relation {
            Relation::Less => self.graph.binary(Binary::Less, a, b),
            Relation::LessOrEqual => self.graph.binary(Binary::LessOrEqual, a, b),
            Relation::Greater => self.graph.binary(Binary::Less, b, a),
            Relation::GreaterOrEqual => self.graph.binary(Binary::LessOrEqual, b, a),
            Relation::Equal => self.graph.binary(Binary::Equal, a, b),
            Relation::Unequal => {
                let (one, equal) = (self.graph.constant(1.0), self.graph.binary(Binary::Equal, a, b));
                self.graph.sub(one, equal)
            }
        }
    }

    fn call(&mut self, name: &Name, given: &[Term], scope: &Scope<'_>) -> Option<Expr> {
        if let Some(index) = self.names.find(&name.text) {
            let Meaning::Function { arguments, body } = self.names.definitions[index].meaning else {
                return None;
            };
            let values = self.each(given.iter(), scope)?;
            let inner: Vec<_> = arguments.iter().map(|name| name.text.as_str()).zip(values).collect();
            let callable = self.acyclic[index] && given.len() == arguments.len();
            return if callable { self.formula(body, &inner) } else { None };
        }
        let function = builtin::function(&name.text).filter(|function| function.accepts(given.len()))?;
        if let Builtin::If = function {
            // A constant test guards its branches: `if(a > 0, 1/a, 0)` is fine where `a` is 0.
            let test = self.formula(&given[0], scope)?;
            if let Some(value) = self.graph.as_constant(test) {
                return self.formula(&given[if value == 0.0 { 2 } else { 1 }], scope);
            }
            let branches = self.each(given[1..].iter(), scope)?;
            return Some(function.apply(&mut self.graph, &[test, branches[0], branches[1]]));
        }
        let values = self.each(given.iter(), scope)?;
        Some(function.apply(&mut self.graph, &values))
    }

    /// Splits the right side of an equation, which must be linear in the differentials.
    pub fn coefficients(&mut self, term: &Term) -> Option<Coefficients> {
        match (&term.kind, term.differential()) {
            (TermKind::Invalid, _) => None,
            (_, None) => {
                let remedy = "put the whole drift in brackets, as in `(a + b) dt`";
                self.fail(term.span, "this term has no `dt` or `dW`", remedy)
            }
            (TermKind::Differential(it), _) => Some([(it.clone(), self.graph.constant(1.0))].into()),
            (TermKind::Sum(terms), _) => {
                let parts: Vec<_> =
                    terms.iter().map(|(sign, term)| (*sign, self.coefficients(term))).collect();
                let mut totals = Coefficients::new();
                for (sign, part) in parts {
                    for (differential, value) in part? {
                        let total = totals.entry(differential).or_insert(self.graph.constant(0.0));
                        *total = self.accumulate(*total, sign, value);
                    }
                }
                Some(totals)
            }
            (TermKind::Product(factors), Some(first)) => {
                let (carriers, plain): (Vec<_>, Vec<_>) =
                    factors.iter().partition(|(_, term)| term.differential().is_some());
                let [(Factor::Times, carrier)] = carriers[..] else {
                    return self
                        .nonlinear(carriers.last().and_then(|it| it.1.differential()).unwrap_or(first));
                };
                let (factor, inner) = (self.product(&plain, &[]), self.coefficients(carrier));
                let (factor, inner) = (factor?, inner?);
                Some(inner.into_iter().map(|(key, value)| (key, self.graph.mul(factor, value))).collect())
            }
            (_, Some(span)) => self.nonlinear(span),
        }
    }

    fn nonlinear(&mut self, span: Span) -> Option<Coefficients> {
        let remedy = "write it as a sum of terms that each end in one `dt` or `dW`";
        self.fail(span, "the equation is not linear in this differential", remedy)
    }
}
