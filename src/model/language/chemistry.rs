//! From reactions to the chemical Langevin equation (Gillespie, J. Chem. Phys. 113, 297, 2000):
//! dx_i = Σ_j N_ij (v_j dt + √(v_j / size) dW_j), less the species that conservation laws give.

use std::collections::{BTreeMap, BTreeSet};

use nalgebra::DMatrix;

use super::lower::{Driver, Lowering};
use super::syntax::{Document, Reaction, Sign, Term};
use super::system::Row;
use crate::model::conserved::null_space;
use crate::model::graph::{Expr, Graph, Node};
use crate::model::operator::{Binary, Unary};

/// The name of the number of molecules in one unit of concentration.
pub const SIZE: &str = "size";

/// Constants that are tried as the total of one species' pool.
const MOST_TOTALS: usize = 4;

/// One direction of a reaction.
struct Channel {
    rate: Expr,
    /// How many of each species it makes, by the index of its definition.
    counts: BTreeMap<usize, f64>,
}

impl Channel {
    fn add_to(
        &self,
        rows: &mut BTreeMap<usize, Row>,
        driver: Driver,
        extent: Expr,
        lowering: &mut Lowering<'_>,
    ) {
        for (&species, &count) in &self.counts {
            let change = lowering.graph.scale(count, extent);
            lowering.add(rows.entry(species).or_default(), Sign::Plus, [(driver.clone(), change)].into());
        }
    }
}

/// The change of each species, by the index of its definition.
pub fn rows(document: &Document, lowering: &mut Lowering<'_>) -> Option<BTreeMap<usize, Row>> {
    let mut rows = BTreeMap::<usize, Row>::new();
    if document.reactions().next().is_none() {
        return Some(rows);
    }
    let size = size(lowering);
    let channels: Vec<Option<Vec<Channel>>> = document.reactions().map(|it| channels(it, lowering)).collect();
    let channels: Vec<Channel> =
        channels.into_iter().collect::<Option<Vec<_>>>()?.into_iter().flatten().collect();
    lowering.rates = without_poles(&channels, lowering);
    // Channels that move the species along one line share a noise, of the sum of their variances. That is the same
    // process, and a step's cost grows with the number of noises.
    let mut lines: Vec<(&Channel, Expr)> = Vec::new();
    for (channel, rate) in channels.iter().zip(lowering.rates.clone()).filter(|it| !it.0.counts.is_empty()) {
        channel.add_to(&mut rows, Driver::Time, rate, lowering);
        let opposite: BTreeMap<usize, f64> =
            channel.counts.iter().map(|(&species, count)| (species, -count)).collect();
        match lines.iter_mut().find(|line| line.0.counts == channel.counts || line.0.counts == opposite) {
            Some((_, total)) => {
                lowering.shared_noises +=
                    usize::from(![*total, rate].iter().any(|&it| lowering.graph.is_zero(it)));
                *total = lowering.graph.add(*total, rate);
            }
            None => lines.push((channel, rate)),
        }
    }
    for (order, (channel, rate)) in lines.into_iter().enumerate() {
        let variance = lowering.graph.div(rate, size?);
        let deviation = lowering.graph.unary(Unary::Sqrt, variance);
        channel.add_to(&mut rows, Driver::Reaction(order), deviation, lowering);
    }
    Some(rows)
}

fn channels(reaction: &Reaction, lowering: &mut Lowering<'_>) -> Option<Vec<Channel>> {
    let counts = net_counts(reaction, lowering);
    let channel = |(law, sign): (&Term, f64)| {
        let (rate, counts) = (rate_law(law, lowering)?, counts.as_ref()?);
        if !counts.is_empty() && lowering.graph.as_constant(rate).is_some_and(|rate| rate < 0.0) {
            return lowering.fail(law.span, "this rate is negative", "turn the reaction round");
        }
        Some(Channel {
            rate,
            counts: counts.iter().map(|(&species, count)| (species, sign * count)).collect(),
        })
    };
    reaction.rates.iter().zip([1.0, -1.0]).map(channel).collect()
}

/// The rates, in whose divisors a species keeps within the bounds at which the reactions turn it back: 0, if nothing
/// uses it up there, and a pool's total. Only the noise or a step can take it beyond, and past the pole of a law such
/// as X / (K + X) it would never return.
fn without_poles(channels: &[Channel], lowering: &mut Lowering<'_>) -> Vec<Expr> {
    let (graph, mut floors) = (&mut lowering.graph, BTreeMap::new());
    let zero = graph.constant(0.0);
    for &species in channels.iter().flat_map(|it| it.counts.keys()).collect::<BTreeSet<_>>() {
        let Some(input) = lowering.values[species] else { continue };
        let [uses, sources] = [-1.0, 1.0].map(|sign: f64| {
            let own =
                channels.iter().filter(|it| it.counts.get(&species).is_some_and(|count| sign * count > 0.0));
            own.map(|channel| channel.rate).collect::<Vec<_>>()
        });
        let total = |part| match graph.node(part) {
            Node::Binary(Binary::Sub, total, own) if own == input => graph.as_constant(total).map(|_| total),
            _ => None,
        };
        let (totals, mut within): (Vec<Expr>, _) =
            (graph.reachable(&sources).into_iter().filter_map(total).collect(), input);
        for (rates, bounds, clamp) in [(uses, vec![zero], Binary::Max), (sources, totals, Binary::Min)] {
            let stops_at = |&bound: &Expr| {
                graph
                    .rewrite(&rates, |_, expr, _| (expr == input).then_some(bound))
                    .iter()
                    .all(|&rate| rate == zero)
            };
            if let Some(bound) = bounds.into_iter().take(MOST_TOTALS).find(stops_at) {
                within = graph.binary(clamp, within, bound);
            }
        }
        floors.insert(input, within);
    }
    let rates: Vec<Expr> = channels.iter().map(|channel| channel.rate).collect();
    let parts = graph.reachable(&rates);
    let floored = graph.rewrite(&parts, |_, expr, _| floors.get(&expr).copied());
    let floored: BTreeMap<Expr, Expr> = parts.into_iter().zip(floored).collect();
    graph.rewrite(&rates, |graph, expr, image| match graph.node(expr) {
        // A divisor that vanishes with the species has its pole at 0 itself.
        Node::Binary(Binary::Div, above, below) if has_offset(graph, below) => {
            Some(graph.div(image[&above], floored[&below]))
        }
        _ => None,
    })
}

/// Whether a divisor is a sum, or has one as a factor.
fn has_offset(graph: &Graph, divisor: Expr) -> bool {
    let is_sum = |expr| matches!(graph.node(expr), Node::Binary(Binary::Add | Binary::Sub, ..));
    is_sum(divisor)
        || matches!(graph.node(divisor), Node::Binary(Binary::Mul, a, b) if is_sum(a) || is_sum(b))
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
    counts.retain(|_, count| *count != 0.0);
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
