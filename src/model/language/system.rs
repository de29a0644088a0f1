//! From a model's equations and reactions to the change of each state, as a sum over the drivers.

use std::collections::BTreeMap;

use super::chemistry;
use super::lower::{Driver, Lowering};
use super::states::Law;
use super::syntax::{Differential, Document, Factor, Name, Sign, Span, Term, TermKind};
use crate::model::graph::Expr;

/// The coefficient of each driver in the change of a state.
pub type Row = BTreeMap<Driver, Expr>;

/// A state as the text declares it.
pub struct Declared<'a> {
    /// The index of its definition.
    pub index: usize,
    pub name: &'a Name,
    pub law: Law<'a>,
}

/// The change of each state, in terms of time and the noises alone.
pub fn rows(document: &Document, states: &[Declared<'_>], lowering: &mut Lowering<'_>) -> Option<Vec<Row>> {
    let reacting = chemistry::rows(document, lowering);
    let row = |state: &Declared<'_>| match state.law {
        Law::Differentials(change) => lowering.differentials(change).and_then(|row| lowering.with_rates(row)),
        Law::Balance([left, right]) => {
            let [left, right] = [left, right].map(|side| lowering.rate(side));
            let mut row = right?;
            lowering.add(&mut row, Sign::Minus, left?);
            Some(row)
        }
        Law::Next => Some([(Driver::Time, (*lowering.values.get(state.index + 1)?)?)].into()),
        Law::Reactions => Some(reacting.as_ref()?.get(&state.index).cloned().unwrap_or_default()),
    };
    let rows: Vec<Option<Row>> = states.iter().map(row).collect();
    let mut rows: Vec<Row> = rows.into_iter().collect::<Option<_>>()?;
    // Gauss–Jordan elimination. A balance's row sums to 0, and any other to its state's change.
    for (own, state) in states.iter().enumerate() {
        let (change, is_balance) = (Driver::Change(state.index), matches!(state.law, Law::Balance(_)));
        if is_balance || rows[own].contains_key(&change) {
            let factor = rows[own].remove(&change).unwrap_or(lowering.graph.constant(0.0));
            let minuend = lowering.graph.constant(f64::from(!is_balance));
            let pivot = lowering.graph.sub(minuend, factor);
            if lowering.graph.is_zero(pivot) {
                let message = format!("the factor of `{}` is zero", state.name.span.of(lowering.names.text));
                return lowering.fail(
                    state.name.span,
                    message,
                    "give it another value, or lower the equation's order",
                );
            }
            rows[own].values_mut().for_each(|value| *value = lowering.graph.div(*value, pivot));
        }
        for other in 0..rows.len() {
            let Some(factor) = rows[other].remove(&change) else { continue };
            let part = lowering.scaled(factor, rows[own].clone());
            lowering.add(&mut rows[other], Sign::Plus, part);
        }
        lowering.within_limits(state.name.span)?;
    }
    Some(rows)
}

impl Lowering<'_> {
    /// Every expression that the model will keep.
    pub(super) fn entries(&self, rows: &[Row]) -> Vec<Expr> {
        rows.iter().flat_map(Row::values).chain(&self.rates).copied().collect()
    }

    /// Replaces them by `entries`, with input `i` replaced by `inputs[i]`.
    pub(super) fn replace_entries(&mut self, rows: &mut [Row], entries: &[Expr], inputs: &[Expr]) {
        let entries = self.graph.substitute(entries, inputs);
        rows.iter_mut()
            .flat_map(Row::values_mut)
            .chain(&mut self.rates)
            .zip(entries)
            .for_each(|(old, new)| *old = new);
    }

    pub(super) fn add(&mut self, totals: &mut Row, sign: Sign, part: Row) {
        for (driver, value) in part {
            let total = totals.entry(driver).or_insert(self.graph.constant(0.0));
            *total = self.accumulate(*total, sign, value);
        }
    }

    pub(super) fn scaled(&mut self, factor: Expr, row: Row) -> Row {
        row.into_iter().map(|(driver, value)| (driver, self.graph.mul(factor, value))).collect()
    }

    /// Splits one side of an equation in derivatives.
    fn rate(&mut self, side: &Term) -> Option<Row> {
        if let Some(span) = side.differential() {
            let remedy = "write `xi` for white noise, or write the whole equation as `dx = … dt + … dW`";
            return self.fail(span, "an equation in derivatives cannot hold a differential", remedy);
        }
        let value = self.formula(side, &[])?;
        self.with_rates([(Driver::Time, value)].into())
    }

    /// Takes white noises and derivatives out of a row's coefficient of time. It must be linear in them.
    fn with_rates(&mut self, mut row: Row) -> Option<Row> {
        let rates: BTreeMap<Expr, (Driver, Span)> = self
            .symbols_in(&row.values().copied().collect::<Vec<_>>())
            .into_iter()
            .filter(|symbol| symbol.driver != Driver::Time)
            .map(|symbol| (symbol.input, (symbol.driver.clone(), symbol.span)))
            .collect();
        for (driver, value) in row.clone().into_iter().filter(|_| !rates.is_empty()) {
            let split = self.graph.linear_in(value, &|input| rates.contains_key(&input));
            let split = split.and_then(|split| match split.factors.keys().next() {
                Some(&input) if driver != Driver::Time => Err(input),
                _ => Ok(split),
            });
            let split = match split {
                Ok(split) => split,
                Err(input) => return self.nonlinear_in_rate(&rates[&input]),
            };
            row.insert(driver, split.rest);
            for (input, factor) in split.factors {
                self.add(&mut row, Sign::Plus, [(rates[&input].0.clone(), factor)].into());
            }
        }
        Some(row)
    }

    fn nonlinear_in_rate(&mut self, (driver, span): &(Driver, Span)) -> Option<Row> {
        let remedy = match driver {
            Driver::Change(_) => "solve it for its highest derivative",
            _ => "white noise can only be scaled and added; filter it through a state of its own first",
        };
        self.fail(*span, format!("the equation is not linear in `{}`", span.of(self.names.text)), remedy)
    }

    /// Splits the right side of `dx = …`, which must be linear in the differentials.
    fn differentials(&mut self, term: &Term) -> Option<Row> {
        match (&term.kind, term.differential()) {
            (TermKind::Invalid, _) => None,
            (_, None) => {
                // A misspelt differential has been reported as such.
                self.formula(term, &[])?;
                let remedy = "put the whole drift in brackets, as in `(a + b) dt`";
                self.fail(term.span, "this term has no `dt` or `dW`", remedy)
            }
            (TermKind::Differential(differential), _) => {
                let driver = match differential {
                    Differential::Time => Driver::Time,
                    Differential::Wiener(label) => Driver::Wiener(label.len(), label.clone()),
                };
                Some([(driver, self.graph.constant(1.0))].into())
            }
            (TermKind::Sum(terms), _) => {
                let parts: Vec<_> =
                    terms.iter().map(|(sign, term)| (*sign, self.differentials(term))).collect();
                let mut totals = Row::new();
                for (sign, part) in parts {
                    self.add(&mut totals, sign, part?);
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
                let (factor, inner) = (self.product(&plain, &[]), self.differentials(carrier));
                Some(self.scaled(factor?, inner?))
            }
            (_, Some(span)) => self.nonlinear(span),
        }
    }

    fn nonlinear(&mut self, span: Span) -> Option<Row> {
        let remedy = "write it as a sum of terms that each end in one `dt` or `dW`";
        self.fail(span, "the equation is not linear in this differential", remedy)
    }
}
