//! From reactions to the chemical Langevin equation (Gillespie, J. Chem. Phys. 113, 297, 2000):
//! dx_i = Σ_j N_ij (v_j dt + √(v_j / size) dW_j), less the species that conservation laws give.

use std::collections::BTreeMap;

use nalgebra::DMatrix;

use super::lower::{Driver, Lowering};
use super::syntax::{Document, Reaction, Sign, Term};
use super::system::Row;
use crate::model::conserved::null_space;
use crate::model::graph::Expr;
use crate::model::operator::Unary;

/// The name of the number of molecules in one unit of concentration.
pub const SIZE: &str = "size";

/// The change of each species, by the index of its definition.
pub fn rows(document: &Document, lowering: &mut Lowering<'_>) -> Option<BTreeMap<usize, Row>> {
    let (mut rows, mut channels, mut is_sound) = (BTreeMap::<usize, Row>::new(), 0.., true);
    for reaction in document.reactions() {
        let (size, counts) = (size(lowering), net_counts(reaction, lowering));
        for (law, sign) in reaction.rates.iter().zip([Sign::Plus, Sign::Minus]) {
            let (Some(rate), Some(size), Some(counts)) = (rate_law(law, lowering), size, &counts) else {
                is_sound = false;
                continue;
            };
            if !counts.is_empty() && lowering.graph.as_constant(rate).is_some_and(|rate| rate < 0.0) {
                is_sound &= lowering
                    .fail::<()>(law.span, "this rate is negative", "turn the reaction round")
                    .is_some();
            }
            let variance = lowering.graph.div(rate, size);
            let noise = (Driver::Reaction(channels.next()?), lowering.graph.unary(Unary::Sqrt, variance));
            for (&species, &count) in counts {
                let count = lowering.graph.constant(count);
                let part = lowering.scaled(count, [(Driver::Time, rate), noise.clone()].into());
                lowering.add(rows.entry(species).or_default(), sign, part);
            }
        }
    }
    is_sound.then_some(rows)
}

fn size(lowering: &mut Lowering<'_>) -> Option<Expr> {
    let Some(index) = lowering.names.find(SIZE) else { return Some(lowering.graph.constant(1.0)) };
    let size = lowering.values[index];
    if size.and_then(|size| lowering.graph.as_constant(size)).is_some_and(|size| size > 0.0) {
        return size;
    }
    let span = lowering.names.definitions[index].name.span;
    lowering.fail(
        span,
        "`size` must be a positive constant",
        "it is the number of molecules in one unit of concentration",
    )
}

fn rate_law(rate: &Term, lowering: &mut Lowering<'_>) -> Option<Expr> {
    let value = lowering.formula(rate, &[])?;
    if lowering.symbols_in(&[value]).iter().any(|symbol| symbol.driver != Driver::Time) {
        let remedy = "a reaction brings its own noise; filter any other through a state of its own";
        return lowering.fail(rate.span, "a rate law cannot hold white noise or a derivative", remedy);
    }
    lowering.rates.push(value);
    Some(value)
}

/// How many of each species one forward reaction makes.
fn net_counts(reaction: &Reaction, lowering: &mut Lowering<'_>) -> Option<BTreeMap<usize, f64>> {
    let mut counts = BTreeMap::new();
    for (side, sign) in reaction.sides.iter().zip([-1.0, 1.0]) {
        for participant in side.iter().filter(|participant| !participant.is_held) {
            let count =
                participant.count.as_ref().map_or(Some(1.0), |it| lowering.number(it, "a species' count"))?;
            *counts.entry(lowering.names.find(&participant.species.text)?).or_insert(0.0) += sign * count;
        }
    }
    Some(counts)
}

/// Weights of the `species` whose sum no reaction changes. Each law ends with a weight of 1, for a species that is in
/// no other law.
pub fn conservation_laws(
    document: &Document,
    species: &[usize],
    lowering: &mut Lowering<'_>,
) -> Vec<Vec<f64>> {
    let counts: Vec<_> = document.reactions().filter_map(|reaction| net_counts(reaction, lowering)).collect();
    let count =
        |reaction: usize, column: usize| counts[reaction].get(&species[column]).copied().unwrap_or(0.0);
    null_space(DMatrix::from_fn(counts.len(), species.len(), count))
}
