//! Writes a network as model text.

use std::collections::{BTreeMap, BTreeSet};

use super::directions::{divided, split};
use super::network::{Network, Quantity, Reaction, Role};
use crate::formats::translation::fault::{Fault, Outcome};
use crate::formats::translation::formula::{Binding, Formula};
use crate::formats::translation::text::Text;

/// A reaction that is kept.
pub struct Channel<'a> {
    pub quantity: &'a Quantity,
    pub is_reversible: bool,
    sides: [String; 2],
    pub law: Formula,
    pub split: Option<[Formula; 2]>,
}

impl Channel<'_> {
    /// The two directions of a law that is no difference: each is the net rate while that has its sign.
    pub fn by_sign(&self) -> Vec<Formula> {
        [self.law.clone(), self.law.clone().negated()]
            .map(|it| Formula::call("max", vec![it, Formula::number(0.0)]))
            .into()
    }
}

/// All of the text but the size and the reactions' rates.
pub struct Outline<'a> {
    pub channels: Vec<Channel<'a>>,
    network: &'a Network,
    /// The formula of each quantity that has a line of its own.
    formulas: BTreeMap<usize, Formula>,
    starts: BTreeMap<usize, Formula>,
}

impl<'a> Outline<'a> {
    /// Adds to `faults` those of the formulas that `states` need.
    pub fn new(network: &'a Network, states: &'a BTreeSet<usize>, faults: &mut Vec<Fault>) -> Self {
        let mut outline =
            Outline { channels: Vec::new(), network, formulas: BTreeMap::new(), starts: BTreeMap::new() };
        let mut pending: Vec<usize> = states.iter().copied().collect();
        let needs = |formula: &Formula| network.reached([formula]).0;
        let volume = reference_volume(network, states);
        for reaction in network.acting(states) {
            let quantity = &network.quantities[reaction.rate];
            match channel(network, reaction, states, &volume) {
                Ok((channel, counts)) => {
                    pending.extend(counts.iter().chain([&channel.law]).flat_map(needs));
                    outline.channels.push(channel);
                }
                Err(fault) => faults.push(fault.on(quantity.line)),
            }
        }
        let mut seen = BTreeSet::new();
        while let Some(index) = pending.pop() {
            if !seen.insert(index) {
                continue;
            }
            let Quantity { role, start, line, .. } = &network.quantities[index];
            let start = || network.at_start(start.as_ref().map_err(Fault::clone)?, false);
            let own = match role {
                Role::Constant => [Some(start()), None],
                Role::Helper(formula) => [Some(formula.clone()), None],
                Role::Rate(formula) => [Some(formula.clone()), Some(start())],
                Role::Reacting => [None, Some(start())],
            };
            for (formula, kept) in own.into_iter().zip([&mut outline.formulas, &mut outline.starts]) {
                match formula {
                    Some(Ok(formula)) => {
                        pending.extend(needs(&formula));
                        kept.insert(index, formula);
                    }
                    Some(Err(fault)) => faults.push(fault.on(*line)),
                    None => {}
                }
            }
        }
        outline
    }

    pub fn defines(&self, index: usize) -> bool {
        self.formulas.contains_key(&index) || self.starts.contains_key(&index)
    }

    /// `head` are the first lines, and `rates` has one or two laws for each channel.
    pub fn write(&self, head: &[String], rates: &[Vec<Formula>]) -> Outcome<Text> {
        let mut text = Text::default();
        head.iter().try_for_each(|line| text.push(0, line))?;
        text.push(0, "")?;
        for (Channel { quantity, sides: [left, right], .. }, rates) in self.channels.iter().zip(rates) {
            let arrow = if rates.len() == 1 { "->" } else { "<->" };
            let rates: Vec<String> = rates.iter().map(Formula::to_string).collect();
            let reaction = [left, arrow, right].join(" ");
            let line = format!("{}: {}; {}", quantity.name, reaction.trim(), rates.join(", "));
            text.push(quantity.line, &labelled(line, &quantity.label))?;
        }
        let kinds: [fn(&Role) -> bool; 3] = [
            |it| matches!(it, Role::Rate(_)),
            |it| matches!(it, Role::Helper(_)),
            |it| matches!(it, Role::Constant),
        ];
        for is_of_kind in kinds {
            for (&index, formula) in
                self.formulas.iter().filter(|it| is_of_kind(&self.network.quantities[*it.0].role))
            {
                let quantity @ Quantity { name, role, .. } = &self.network.quantities[index];
                match role {
                    Role::Rate(_) => text.push(quantity.line, &format!("{name}' = {formula}"))?,
                    _ => text.push(quantity.line, &described(format!("{name} = {formula}"), quantity))?,
                }
            }
            text.push(0, "")?;
        }
        for (&index, start) in &self.starts {
            let quantity = &self.network.quantities[index];
            text.push(quantity.line, &described(format!("{}(0) = {start}", quantity.name), quantity))?;
        }
        Ok(text)
    }
}

fn labelled(line: String, label: &Option<String>) -> String {
    label.as_ref().map_or(line.clone(), |label| format!("{line}  # {label}"))
}

fn described(line: String, quantity: &Quantity) -> String {
    labelled(quantity.unit.as_ref().map_or(line.clone(), |unit| format!("{line} : {unit}")), &quantity.label)
}

/// The size of the first species' compartment, if all species are concentrations; and else 1. It divides the rate
/// laws, so that they and the counts are of a moderate size even in a femtolitre.
fn reference_volume(network: &Network, states: &BTreeSet<usize>) -> Formula {
    let changed = network
        .acting(states)
        .flat_map(|it| it.sides.iter().flatten())
        .filter(|it| states.contains(&it.species));
    let volumes: Vec<&Formula> = changed.map(|participant| &participant.volume).collect();
    volumes
        .first()
        .filter(|_| !volumes.iter().any(|volume| volume.is(1.0)))
        .map_or(Formula::number(1.0), |&it| it.clone())
}

/// The channel, and the counts in its text.
fn channel<'a>(
    network: &'a Network,
    reaction: &Reaction,
    states: &BTreeSet<usize>,
    volume: &Formula,
) -> Outcome<(Channel<'a>, Vec<Formula>)> {
    let (quantity, mut counts, mut sides) =
        (&network.quantities[reaction.rate], Vec::new(), [vec![], vec![]]);
    let law = divided(quantity.start.as_ref().map_err(Fault::clone)?, volume);
    let mentioned = network.reached([&law]).0;
    for (side, words) in reaction.sides.iter().zip(&mut sides) {
        for participant in side {
            let Quantity { name, role, .. } = &network.quantities[participant.species];
            let is_changed = matches!(role, Role::Reacting) && states.contains(&participant.species);
            if is_changed {
                let count =
                    divided(&participant.count.clone()?.tidy_join("*", volume.clone()), &participant.volume);
                words.push(if count.is(1.0) {
                    name.clone()
                } else {
                    format!("{} {name}", count.at_least(Binding::Product))
                });
                counts.push(count);
            } else if mentioned.contains(&participant.species) {
                words.push(format!("${name}"));
            }
        }
    }
    let (sides, split) = (sides.map(|words| words.join(" + ")), split(network, &law));
    Ok((Channel { quantity, is_reversible: reaction.is_reversible, sides, law, split }, counts))
}
