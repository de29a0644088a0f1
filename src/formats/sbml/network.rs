//! An SBML model as named quantities and reactions, in the model language's names.

use std::collections::{BTreeMap, BTreeSet};

use crate::formats::translation::fault::{Outcome, too_large};
use crate::formats::translation::formula::{Formula, Head};

/// Terms visited while putting start values in the place of names.
const WORK: usize = 100_000;
/// The longest chain of names through which that goes, together with the depth of their formulas.
const DEPTH: usize = 400;

/// A fault in a formula matters only if a state depends on it.
#[derive(Clone)]
pub enum Role {
    /// It keeps its start value.
    Constant,
    Helper(Outcome<Formula>),
    /// A state with this rate of change.
    Rate(Outcome<Formula>),
    /// A state that reactions change.
    Reacting,
}

#[derive(Clone)]
pub struct Quantity {
    pub name: String,
    /// Its name for people, if that is another.
    pub label: Option<String>,
    pub unit: Option<String>,
    pub line: usize,
    pub role: Role,
    /// In terms of other quantities' values at the start.
    pub start: Outcome<Formula>,
}

#[derive(Clone)]
pub struct Participant {
    /// The index of its quantity.
    pub species: usize,
    /// The amount that one reaction takes or makes.
    pub count: Outcome<Formula>,
    /// What turns an amount into that quantity: its compartment's size, or 1.
    pub volume: Formula,
}

pub struct Reaction {
    /// The index of the quantity that is its rate.
    pub rate: usize,
    pub sides: [Vec<Participant>; 2],
    pub is_reversible: bool,
    pub is_fast: bool,
}

#[derive(Default)]
pub struct Network {
    pub quantities: Vec<Quantity>,
    pub reactions: Vec<Reaction>,
    pub index: BTreeMap<String, usize>,
}

impl Network {
    /// Adds a quantity under its name, made longer if that is taken.
    pub fn add(&mut self, mut quantity: Quantity) -> usize {
        while self.index.contains_key(&quantity.name) {
            quantity.name.push('_');
        }
        self.index.insert(quantity.name.clone(), self.quantities.len());
        self.quantities.push(quantity);
        self.quantities.len() - 1
    }

    pub fn named(&self, index: usize) -> Formula {
        Formula::name(&self.quantities[index].name)
    }

    pub fn is_state(&self, index: usize) -> bool {
        matches!(self.quantities[index].role, Role::Rate(_) | Role::Reacting)
    }

    /// The quantities that `formulas` depend on through helpers, and whether time is among them.
    pub fn reached<'a>(&'a self, formulas: impl IntoIterator<Item = &'a Formula>) -> (BTreeSet<usize>, bool) {
        let (mut pending, mut reached, mut has_time) = (Vec::from_iter(formulas), BTreeSet::new(), false);
        while let Some(formula) = pending.pop() {
            let mut names = Vec::new();
            formula.mentions(&mut names);
            has_time |= names.iter().any(|name| name == "t");
            for &index in
                names.iter().filter_map(|name| self.index.get(name)).filter(|&&it| reached.insert(it))
            {
                if let Role::Helper(Ok(own)) = &self.quantities[index].role {
                    pending.push(own);
                }
            }
        }
        (reached, has_time)
    }

    pub fn is_constant(&self, formula: &Formula) -> bool {
        let (reached, has_time) = self.reached([formula]);
        !has_time && !reached.iter().any(|&index| self.is_state(index))
    }

    /// The value of `formula` at time 0. Constants stay as names, unless `in_numbers`.
    pub fn at_start(&self, formula: &Formula, in_numbers: bool) -> Outcome<Formula> {
        self.started(formula, in_numbers, 0, &mut 0)
    }

    fn started(
        &self,
        formula: &Formula,
        in_numbers: bool,
        depth: usize,
        work: &mut usize,
    ) -> Outcome<Formula> {
        *work += 1;
        if depth > DEPTH || *work > WORK {
            return Err(too_large(DEPTH, "levels in a start value, which may not depend on itself"));
        }
        let Head::Name(name) = &formula.head else {
            let operands = formula.operands.iter().map(|it| self.started(it, in_numbers, depth + 1, work));
            return Formula::new(formula.head.clone(), operands.collect::<Outcome<_>>()?).within_limit();
        };
        match self.index.get(name).map(|&index| &self.quantities[index]) {
            Some(Quantity { role: Role::Constant, .. }) if !in_numbers => Ok(formula.clone()),
            Some(Quantity { start, line, .. }) => start
                .clone()
                .and_then(|start| self.started(&start, in_numbers, depth + 1, work))
                .map_err(|it| it.on(*line)),
            None if name == "t" => Ok(Formula::number(0.0)),
            None => Ok(formula.clone()),
        }
    }

    /// The reactions that change one of these `states`.
    pub fn acting<'a>(&'a self, states: &'a BTreeSet<usize>) -> impl Iterator<Item = &'a Reaction> {
        let changes = |it: &Participant| {
            states.contains(&it.species) && matches!(self.quantities[it.species].role, Role::Reacting)
        };
        self.reactions.iter().filter(move |reaction| reaction.sides.iter().flatten().any(changes))
    }

    /// The quantities that the changes of these `states` depend on.
    pub fn behind(&self, states: &BTreeSet<usize>) -> BTreeSet<usize> {
        let mut formulas = Vec::new();
        for &state in states {
            if let Role::Rate(Ok(rate)) = &self.quantities[state].role {
                formulas.push(rate.clone());
            }
        }
        for reaction in self.acting(states) {
            let changed = reaction.sides.iter().flatten().filter(|it| states.contains(&it.species));
            formulas.extend(changed.flat_map(|it| it.count.iter().chain([&it.volume]).cloned()));
            formulas.push(self.named(reaction.rate));
        }
        self.reached(&formulas).0
    }

    /// The states that act on a state. The others only pile up, or drain away, so they would never settle.
    pub fn active_states(&self) -> BTreeSet<usize> {
        let mut states: BTreeSet<usize> =
            (0..self.quantities.len()).filter(|&index| self.is_state(index)).collect();
        loop {
            let acting = &self.behind(&states) & &states;
            if acting.len() == states.len() || acting.is_empty() {
                return states;
            }
            states = acting;
        }
    }
}
