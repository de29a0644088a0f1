//! SBML gives a reaction one net rate, but its noise depends on the rates in both directions.

use super::network::{Network, Role};
use crate::formats::translation::formula::{Formula, Head};

/// Helpers looked into on the way to a difference.
const HELPERS: usize = 2;
/// A larger helper is not looked into, since its text would be repeated.
const HELPER_SIZE: usize = 60;

/// The factors of a product, each with whether it multiplies or divides.
fn factors(formula: &Formula, is_above: bool, found: &mut Vec<(Formula, bool)>) {
    if let Head::Operator(sign @ ("*" | "/")) = formula.head {
        factors(&formula.operands[0], is_above, found);
        factors(&formula.operands[1], is_above == (sign == "*"), found);
    } else {
        found.push((formula.clone(), is_above));
    }
}

fn product(factors: &[(Formula, bool)]) -> Formula {
    let side = |wanted: bool| {
        let own = factors.iter().filter(|it| it.1 == wanted);
        own.fold(Formula::number(1.0), |total, it| total.tidy_join("*", it.0.clone()))
    };
    side(true).tidy_join("/", side(false))
}

/// `formula / divisor`, with a common factor cancelled.
pub fn divided(formula: &Formula, divisor: &Formula) -> Formula {
    let mut all = Vec::new();
    factors(formula, true, &mut all);
    match all.iter().position(|(factor, is_above)| *is_above && factor == divisor) {
        Some(place) => product(&[&all[..place], &all[place + 1..]].concat()),
        None => formula.clone().tidy_join("/", divisor.clone()),
    }
}

/// The forward and the backward rate, if `law` is their difference times any factors.
pub fn split(network: &Network, law: &Formula) -> Option<[Formula; 2]> {
    Some(parts(network, law, HELPERS)).filter(|parts| !parts.iter().any(|part| part.is(0.0)))
}

/// What `formula` adds and what it subtracts.
fn parts(network: &Network, formula: &Formula, helpers: usize) -> [Formula; 2] {
    let (whole, of) = ([formula.clone(), Formula::number(0.0)], |it| parts(network, it, helpers));
    match (&formula.head, &formula.operands[..]) {
        (Head::Negation, [a]) => {
            let [added, subtracted] = of(a);
            [subtracted, added]
        }
        (Head::Operator(sign @ ("+" | "-")), [a, b]) => {
            let ([added, subtracted], mut second) = (of(a), of(b));
            second.rotate_left(usize::from(*sign == "-"));
            let [more, less] = second;
            [added.tidy_join("+", more), subtracted.tidy_join("+", less)]
        }
        (Head::Operator("*" | "/"), _) => parts_of_product(network, formula, helpers).unwrap_or(whole),
        (Head::Name(name), _) => {
            match network.index.get(name).map(|&index| &network.quantities[index].role) {
                Some(Role::Helper(Ok(own)))
                    if helpers > 0 && own.size < HELPER_SIZE && !network.is_constant(own) =>
                {
                    Some(parts(network, own, helpers - 1)).filter(|parts| !parts[1].is(0.0)).unwrap_or(whole)
                }
                _ => whole,
            }
        }
        _ => whole,
    }
}

/// In `k*X*(1 - M)` the bracket is the rest of a pool, and no two directions. So a difference counts if both of its
/// parts vary, or if nothing else does.
fn parts_of_product(network: &Network, formula: &Formula, helpers: usize) -> Option<[Formula; 2]> {
    let mut all = Vec::new();
    factors(formula, true, &mut all);
    let varying: Vec<usize> = (0..all.len()).filter(|&place| !network.is_constant(&all[place].0)).collect();
    let (place, own) = varying.iter().filter(|&&place| all[place].1).find_map(|&place| {
        let own = parts(network, &all[place].0, helpers);
        let both_vary = own.iter().all(|part| !network.is_constant(part));
        (!own[1].is(0.0) && (both_vary || varying.len() == 1)).then_some((place, own))
    })?;
    Some(own.map(|part| {
        all[place].0 = part;
        product(&all)
    }))
}
