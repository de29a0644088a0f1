//! From formulas to the expression graph, with functions written out and constants folded.
//! `None` means that an error has been noted, here or at an earlier stage.

use std::collections::BTreeMap;

use super::builtin::{self, Builtin};
use super::error::Problem;
use super::limits;
use super::names::{Derived, Meaning, Names, noise_label};
use super::syntax::{Factor, Name, Relation, Sign, Span, Term, TermKind};
use crate::model::graph::{Expr, Graph};
use crate::model::operator::Binary;

/// What a state's change is a multiple of. The noises are in the order of the model's columns, in which a label's
/// length comes first: `dW`, `dW1`, …, `dW10`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Driver {
    Time,
    /// `dW` and its label.
    Wiener(usize, String),
    /// `xi` and its label.
    White(usize, String),
    /// The reactions that change the species in one way, or in its opposite.
    Reaction(usize),
    /// The change of the state that has this definition.
    Change(usize),
}

/// A mention of `t`, or of a driver's rate such as `xi` or `x'`. Each is an input of the graph, after the states.
pub struct Symbol {
    pub driver: Driver,
    pub span: Span,
    pub input: Expr,
}

/// The arguments of the function being written out.
type Scope<'s> = [(&'s str, Expr)];

pub struct Lowering<'a> {
    pub graph: Graph,
    pub problems: &'a mut Vec<Problem>,
    /// The expression of each state and value, indexed like the definitions.
    pub values: Vec<Option<Expr>>,
    pub names: &'a Names<'a>,
    pub symbols: Vec<Symbol>,
    /// The formulas outside functions, from the first symbol on, for notes to quote.
    pub quotable: Vec<(Span, Expr)>,
    /// What a factor of 0 has removed. Other values of the parameters would bring it back.
    pub dormant: Vec<Expr>,
    /// The rate laws, in the order of the text.
    pub rates: Vec<Expr>,
    /// How many reactions share the column of noise of an earlier one.
    pub shared_noises: usize,
    /// The symbols by their places in the text.
    placed: BTreeMap<Span, Expr>,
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
        let (symbols, quotable, dormant, rates, placed) = Default::default();
        Lowering {
            graph,
            problems,
            values,
            names,
            symbols,
            quotable,
            dormant,
            rates,
            shared_noises: 0,
            placed,
            acyclic,
            depth: 0,
            terms_visited: 0,
            exhausted: false,
        }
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
            let message = format!(
                "with its functions written out, a model may have {} operations and {} terms, nested {} deep, and this is too large",
                limits::OPERATIONS,
                limits::EXPANDED_TERMS,
                limits::EXPANDED_DEPTH
            );
            return self.fail(span, message, "simplify it, or use fewer functions that call functions");
        }
        (!self.exhausted).then_some(())
    }

    /// The value of `term`, which `role` says must not depend on a state.
    pub fn number(&mut self, term: &Term, role: &str) -> Option<f64> {
        let value = self.formula(term, &[])?;
        self.graph.as_constant(value).or_else(|| {
            self.fail(
                term.span,
                format!("{role} cannot depend on a state, on time or on noise"),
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
        if scope.is_empty() && !self.symbols.is_empty() && !matches!(term.kind, TermKind::Name(_)) {
            self.quotable.extend(value.map(|value| (term.span, value)));
        }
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
                (None, Some(index)) => self.named(index, term.span),
                (None, None) => Some(self.graph.constant(builtin::constant(name)?)),
            },
            TermKind::Derivative(derivative) => match self.names.derived(derivative)? {
                Derived::State(index) => self.values[index],
                Derived::Rate(index) => Some(self.symbol(Driver::Change(index), term.span)),
                Derived::Noise(label) => Some(self.symbol(Driver::Wiener(label.len(), label), term.span)),
            },
            TermKind::Call(name, given) if self.names.is_of_time(&name.text, given) => {
                self.named(self.names.find(&name.text)?, term.span)
            }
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

    fn named(&mut self, index: usize, span: Span) -> Option<Expr> {
        let definition = &self.names.definitions[index];
        let driver = match definition.meaning {
            Meaning::Time => Driver::Time,
            Meaning::Noise => {
                noise_label(&definition.name.text).map(|it| Driver::White(it.len(), it.into()))?
            }
            _ => return self.values[index],
        };
        Some(self.symbol(driver, span))
    }

    fn symbol(&mut self, driver: Driver, span: Span) -> Expr {
        *self.placed.entry(span).or_insert_with(|| {
            let input = self.graph.input(limits::SPECIES + self.symbols.len());
            self.symbols.push(Symbol { driver, span, input });
            input
        })
    }

    /// The symbols that `roots` depend on.
    pub fn symbols_in(&self, roots: &[Expr]) -> Vec<&Symbol> {
        let inputs = self.graph.inputs_of(roots);
        inputs.into_iter().filter_map(|input| self.symbols.get(input.checked_sub(limits::SPECIES)?)).collect()
    }

    /// Lowers all the terms, even after one has failed, so that each reports its errors.
    fn each<'t>(&mut self, terms: impl Iterator<Item = &'t Term>, scope: &Scope<'_>) -> Option<Vec<Expr>> {
        let values: Vec<Option<Expr>> = terms.map(|term| self.formula(term, scope)).collect();
        values.into_iter().collect()
    }

    pub fn accumulate(&mut self, total: Expr, sign: Sign, value: Expr) -> Expr {
        self.graph.binary(if sign == Sign::Plus { Binary::Add } else { Binary::Sub }, total, value)
    }

    pub fn product(&mut self, factors: &[&(Factor, Term)], scope: &Scope<'_>) -> Option<Expr> {
        let values = self.each(factors.iter().map(|(_, term)| term), scope)?;
        let (mut total, mut is_zero) = (self.graph.constant(1.0), false);
        for ((role, term), value) in factors.iter().zip(values) {
            total = match role {
                Factor::Times if self.graph.is_zero(value) => {
                    is_zero = true;
                    total
                }
                Factor::Times => self.graph.mul(total, value),
                Factor::Over if self.graph.is_zero(value) => {
                    return self.fail(term.span, "this divisor is zero", "give it another value");
                }
                Factor::Over => self.graph.div(total, value),
            };
        }
        if is_zero {
            self.dormant.push(total);
            return Some(self.graph.constant(0.0));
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
}
