//! Which states a model has, and which line says how each one changes.

use std::collections::BTreeMap;

use super::error::Problem;
use super::syntax::{Derivative, Document, Name, Span, Statement, Term};
use crate::numeric::order::sort_by;

#[derive(Clone, Copy)]
pub enum Law<'a> {
    /// The right side of `dx = …`.
    Differentials(&'a Term),
    /// The two sides of an equation in derivatives.
    Balance(&'a [Term; 2]),
    /// It changes at the rate of the next state, as x does at that of `x_dot`.
    Next,
    Reactions,
}

/// The states that each statement brings, by its place in the document. A reaction brings all that it changes.
pub fn declared<'a>(
    document: &'a Document,
    problems: &mut Vec<Problem>,
) -> BTreeMap<usize, Vec<(Name, Law<'a>)>> {
    let mut states = BTreeMap::new();
    let mut balances = Vec::new();
    for (place, statement) in document.statements.iter().enumerate() {
        match statement {
            Statement::Equation { state, change } => {
                states.insert(place, vec![(state.clone(), Law::Differentials(change))]);
            }
            Statement::Reaction(reaction) => {
                let changed = reaction.participants().filter(|it| !it.is_held);
                states.insert(place, changed.map(|it| (it.species.clone(), Law::Reactions)).collect());
            }
            Statement::Balance { sides } => {
                let left = sides[0].derivatives();
                balances.push((place, sides, if left.is_empty() { sides[1].derivatives() } else { left }));
            }
            _ => {}
        }
    }
    // An equation is for one of the highest derivatives on its left. Those that have the least choice choose first.
    let mut orders: BTreeMap<&str, usize> = BTreeMap::new();
    for (Derivative { of, order }, _) in balances.iter().flat_map(|it| &it.2) {
        orders.entry(of).and_modify(|highest| *highest = (*highest).max(*order)).or_insert(*order);
    }
    for (_, _, candidates) in &mut balances {
        if candidates.iter().any(|(it, _)| it.order == orders[it.of.as_str()]) {
            candidates.retain(|(it, _)| it.order == orders[it.of.as_str()]);
        }
    }
    sort_by(&mut balances, |a, b| a.2.len().cmp(&b.2.len()));
    for (place, sides, candidates) in balances {
        let Some(&(first, first_span)) = candidates.first() else { continue };
        match candidates.iter().find(|(it, _)| orders.remove(it.of.as_str()).is_some()) {
            Some(&(subject, span)) => drop(states.insert(place, chain(subject, span, sides))),
            None => {
                let message = format!("`{}` has two equations", first.of);
                problems.push(Problem::at(first_span, message, "remove one, or rename its state"));
            }
        }
    }
    states
}

/// `x` and `x_dot`, for an equation whose `subject` is `x''`.
fn chain<'a>(subject: &Derivative, span: Span, sides: &'a [Term; 2]) -> Vec<(Name, Law<'a>)> {
    let link = |order| {
        let name = Name { text: Derivative { of: subject.of.clone(), order }.state(), span };
        (name, if order + 1 == subject.order { Law::Balance(sides) } else { Law::Next })
    };
    (0..subject.order).map(link).collect()
}
