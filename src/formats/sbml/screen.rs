//! The parts of SBML that are no differential equations: each is refused, or left out where it cannot matter.

use std::collections::{BTreeMap, BTreeSet};

use super::math::Scope;
use super::network::{Network, Role};
use super::read::{Reading, id};
use super::xml::{Element, is_true};
use crate::formats::translation::fault::{Fault, Notes, Outcome, fault};
use crate::formats::translation::formula::{Formula, Head};
use crate::model::Model;

/// More than a protocol of stimuli has. Each costs a few readings of a formula.
const EVENTS: usize = 200;

/// Packages that change a model's meaning are marked as required.
pub fn packages(root: &Element, notes: &mut Notes) -> Vec<Fault> {
    let mut faults = Vec::new();
    for (attribute, value) in &root.attributes {
        let Some(package) = attribute.strip_suffix(":required") else { continue };
        if is_true(value) {
            let message = format!("the file needs SBML's package `{package}`, which is not read");
            faults.push(fault(message, "flatten it to SBML's core, for example with libSBML").on(root.line));
        } else {
            notes.add(
                root.line,
                format!("the package `{package}` does not change the equations, and is left out"),
            );
        }
    }
    faults
}

/// What [`Reading::screen`] found.
#[derive(Default)]
pub struct Screening {
    pub faults: Vec<Fault>,
    /// Refusals that hold if the reactions conserve a sum, which a kick to a species would change for good.
    pub kicks: Vec<Fault>,
}

impl Reading<'_> {
    /// `needed` are the states that are kept, and all that they depend on.
    pub fn screen(&mut self, states: &BTreeSet<usize>, needed: &BTreeSet<usize>) -> Screening {
        let mut screening = Screening::default();
        for constraint in self.model.items("listOfConstraints") {
            self.notes.add(constraint.line, "a constraint only checks the states, and is left out");
        }
        for reaction in self.network.acting(states).filter(|reaction| reaction.is_fast) {
            let rate = &self.network.quantities[reaction.rate];
            let message = format!("`{}` is a fast reaction, which makes an algebraic equation", rate.name);
            screening.faults.push(fault(message, "give it a large rate, and `fast=\"false\"`").on(rate.line));
        }
        for rule in self.model.items("listOfRules").iter().filter(|rule| rule.name == "algebraicRule") {
            if self.may_decide(rule, needed) {
                let remedy = "solve it for its variable, and write that as an assignment rule";
                screening.faults.push(fault("an algebraic rule cannot be treated", remedy).on(rule.line));
            } else {
                self.notes.add(rule.line, "an algebraic rule that no state depends on is left out");
            }
        }
        self.events(needed, &mut screening);
        screening
    }

    /// Whether an algebraic rule could be what sets a needed quantity.
    fn may_decide(&self, rule: &Element, needed: &BTreeSet<usize>) -> bool {
        let Some(Ok(formula)) = self.math.of(rule, &Scope::new()) else {
            return rule.child("math").is_some();
        };
        let (mentioned, lists) =
            (self.network.reached([&formula]).0, ["listOfSpecies", "listOfParameters", "listOfCompartments"]);
        let varying = lists.iter().flat_map(|list| self.model.items(list));
        let varying = varying
            .filter(|it| !it.flag("constant").unwrap_or(it.name != "species"))
            .map(|it| self.ids[id(it)]);
        varying
            .filter(|it| mentioned.contains(it) && needed.contains(it))
            .any(|it| matches!(self.network.quantities[it].role, Role::Constant))
    }

    /// An event at a set time is over as t → ∞. The paths forget a kick, and a parameter keeps its last value.
    fn events(&mut self, needed: &BTreeSet<usize>, screening: &mut Screening) {
        let events = self.model.items("listOfEvents");
        let targets = |event: &Element| -> Vec<usize> {
            let assignments = event.items("listOfEventAssignments").iter();
            assignments.filter_map(|it| self.ids.get(it.get("variable")?).copied()).collect()
        };
        let assigned: BTreeSet<usize> = events.iter().flat_map(targets).collect();
        let mut last: BTreeMap<usize, (f64, Formula, usize)> = BTreeMap::new();
        for (order, event) in events.iter().enumerate() {
            let name =
                event.get("id").or(event.get("name")).map_or(String::new(), |name| format!(" `{name}`"));
            let refusal = |what: &str| {
                fault(
                    format!("the event{name} {what}"),
                    "the method needs continuous paths; remove the event, or smooth it",
                )
                .on(event.line)
            };
            let is_compartment = |it: &Element| targets(event).contains(&self.ids[id(it)]);
            let resizes = self.model.items("listOfCompartments").iter().any(is_compartment);
            if !resizes && !targets(event).iter().any(|target| needed.contains(target)) {
                self.notes
                    .add(event.line, "an event that changes nothing that the states depend on is left out");
                continue;
            }
            let Some(time) = self.time_of(event, &assigned).filter(|_| !resizes && order < EVENTS) else {
                screening.faults.push(refusal("makes the model jump, and may go on doing so"));
                continue;
            };
            for assignment in event.items("listOfEventAssignments") {
                let target = assignment
                    .get("variable")
                    .and_then(|it| self.ids.get(it))
                    .filter(|it| needed.contains(it));
                let (Some(&target), Some(value)) = (target, self.math.of(assignment, &Scope::new())) else {
                    continue;
                };
                let value = value.ok().filter(|value| is_fixed(&self.network, value, &assigned));
                match (&self.network.quantities[target].role, value, last.get(&target)) {
                    (role @ (Role::Rate(_) | Role::Reacting), ..) => {
                        self.notes.add(
                            event.line,
                            "an event that kicks a state once is left out: the paths forget it",
                        );
                        screening.kicks.extend(
                            matches!(role, Role::Reacting).then(|| refusal("may change a conserved sum")),
                        );
                    }
                    (Role::Constant, Some(_), Some(other)) if other.0 > time => {}
                    (Role::Constant, Some(value), other) if other.is_none_or(|other| other.0 < time) => {
                        last.insert(target, (time, value, event.line));
                    }
                    _ => screening.faults.push(refusal("sets a value that is not known beforehand")),
                }
            }
        }
        for (target, (_, value, line)) in last {
            let quantity = &mut self.network.quantities[target];
            self.notes.add(
                line,
                format!("`{}` has the value that its last event gives it, as for t → ∞", quantity.name),
            );
            quantity.role = Role::Helper(Ok(value));
        }
    }

    /// When an event takes place, if it does so once, at a time after the start that is known beforehand.
    fn time_of(&self, event: &Element, assigned: &BTreeSet<usize>) -> Option<f64> {
        let value = |formula: &Formula| {
            let numbers = self
                .network
                .at_start(formula, true)
                .ok()
                .filter(|_| is_fixed(&self.network, formula, assigned))?;
            Model::parse(&format!("x' = 0\nx(0) = {numbers}")).ok()?.states[0].start
        };
        let part =
            |name: &str| event.child(name).and_then(|it| self.math.of(it, &Scope::new())).map(Outcome::ok);
        let (trigger, time) = (part("trigger")??, Formula::name("t"));
        let threshold = match (&trigger.head, &trigger.operands[..]) {
            (Head::Operator(">" | ">="), [left, right]) | (Head::Operator("<" | "<="), [right, left])
                if *left == time =>
            {
                value(right)?
            }
            _ => return None,
        };
        Some(threshold + part("delay").map_or(Some(0.0), |delay| value(&delay?))?).filter(|_| threshold > 0.0)
    }
}

/// Whether `formula` has one value at all times, though events set the quantities `assigned`.
fn is_fixed(network: &Network, formula: &Formula, assigned: &BTreeSet<usize>) -> bool {
    network.is_constant(formula) && network.reached([formula]).0.is_disjoint(assigned)
}
