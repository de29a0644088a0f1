//! Everything that the model text will say, with every formula translated.

use std::collections::{BTreeMap, BTreeSet};

use super::affine::Affine;
use super::document::{Definition, Document, Role};
use super::lower::{IdleForcing, Lowering};
use super::{list, parser};
use crate::formats::translation::fault::{Fault, Notes, Outcome, fault};
use crate::formats::translation::formula::Formula;
use crate::model::language::limits::STATES;

/// Definitions are known by their indices in the document.
pub struct Plan<'a> {
    pub document: &'a Document,
    pub states: Vec<usize>,
    /// The equations, and the definitions that they need.
    pub formulas: BTreeMap<usize, Affine>,
    /// The line and the value of each start that the file gives.
    pub starts: BTreeMap<usize, (usize, Formula)>,
    /// The parameters that cannot be set, each with the reason.
    pub frozen: BTreeMap<usize, &'static str>,
    pub notes: Notes,
}

impl<'a> Plan<'a> {
    /// Adds to `faults`, and gives a plan with stand-ins for them if it can.
    pub fn new(document: &'a Document, idle: IdleForcing, faults: &mut Vec<Fault>) -> Option<Plan<'a>> {
        let states = document.all(|role| matches!(role, Role::State));
        if states.is_empty() {
            let absence = fault("the file has no differential equation", "write one as `x'=…` or `dx/dt=…`");
            faults.extend(faults.is_empty().then_some(absence));
            return None;
        }
        let mut lowering = Lowering::new(document, idle);
        states.iter().for_each(|&state| drop(lowering.definition(state)));
        faults.append(&mut lowering.faults);
        if let Some(&excess) = states.get(STATES) {
            let message =
                format!("the file has {} states, and a model may have at most {STATES}", states.len());
            faults.push(fault(message, "reduce the model").on(document.definitions[excess].line));
            return None;
        }
        let (formulas, starts, frozen) = Default::default();
        let mut plan = Plan { document, states, formulas, starts, frozen, notes: document.notes.clone() };
        for (line, name, text) in &document.starts {
            faults.extend(plan.start(*line, name, text, &mut lowering).err());
        }
        for (index, lowered) in lowering.lowered.into_iter().enumerate() {
            plan.formulas.extend(lowered.and_then(Result::ok).map(|formula| (index, formula)));
        }
        plan.frozen = lowering.frozen;
        let equations = plan.states.iter().flat_map(|state| plan.formulas[state].parts());
        let needed = plan.reached(equations.chain(plan.starts.values().map(|it| &it.1)).collect());
        plan.formulas.retain(|index, _| needed.contains(index) || plan.states.contains(index));
        plan.review(faults);
        Some(plan)
    }

    fn start(&mut self, line: usize, name: &str, text: &str, lowering: &mut Lowering<'_>) -> Outcome<()> {
        if self
            .document
            .find(name)
            .is_some_and(|it| matches!(self.document.definitions[it].role, Role::Refused))
        {
            return Ok(());
        }
        let state =
            self.document.find(name).filter(|index| self.states.contains(index)).ok_or_else(|| {
                fault(format!("`{name}` has a start but no equation"), "check its spelling, or remove it")
                    .on(line)
            })?;
        let value = parser::parse(text).and_then(|it| lowering.formula(&it.formula, &[])?.plain("(0)"));
        let mut names = Vec::new();
        value.iter().for_each(|value| value.mentions(&mut names));
        let mut used = names.iter().filter_map(|name| self.document.find(name));
        let varies = used.any(|it| matches!(self.document.definitions[it].role, Role::State | Role::Fixed))
            || names.iter().any(|name| name == "t");
        let is_refused = !std::mem::take(&mut lowering.faults).is_empty();
        match value {
            Ok(value) if !varies && !is_refused => {
                if list::number(text).is_none() {
                    self.notes.add(line, "a start that is a formula is computed, which XPPAUT may not do");
                }
                self.starts.insert(state, (line, value));
            }
            _ => self.notes.add(line, "a start that is not a constant is left out"),
        }
        Ok(())
    }

    /// The definitions that `formulas` depend on, without looking into the equations of states.
    fn reached<'f>(&'f self, mut formulas: Vec<&'f Formula>) -> BTreeSet<usize> {
        let mut reached = BTreeSet::new();
        while let Some(formula) = formulas.pop() {
            let mut names = Vec::new();
            formula.mentions(&mut names);
            for index in names.iter().filter_map(|name| self.document.find(name)) {
                if reached.insert(index) && !self.states.contains(&index) {
                    formulas.extend(self.formulas.get(&index).map(|it| &it.drift));
                }
            }
        }
        reached
    }

    /// Notes where the text differs from what a reader of the file may expect.
    fn review(&mut self, faults: &mut Vec<Fault>) {
        let mut notes = std::mem::take(&mut self.notes);
        let is_euler = self.document.options.method().is_some_and(|it| it.1.starts_with('e'));
        let has_state = |reached: BTreeSet<usize>| self.states.iter().any(|state| reached.contains(state));
        for (index, Definition { name, role, formula, line, .. }) in
            self.document.definitions.iter().enumerate()
        {
            let surprising = formula.as_ref().is_ok_and(|parsed| parsed.surprising);
            match (role, self.formulas.get(&index)) {
                (Role::Derived, Some(own))
                    if !own.noise.is_empty() || has_state(self.reached(vec![&own.drift])) =>
                {
                    let message = format!("`!{name}` is computed once, so it cannot follow a variable");
                    faults.push(fault(message, "remove the `!`").on(*line));
                }
                (Role::Fixed | Role::Derived | Role::Function { .. }, None) => notes.add(
                    *line,
                    "a definition that is not needed, or is written out where it is used, becomes a comment",
                ),
                (Role::Wiener, _)
                    if !self.states.iter().any(|it| self.formulas[it].noise.contains_key(&index)) =>
                {
                    notes.add(*line, "a `wiener` variable that no equation uses is left out");
                }
                (Role::State, Some(own))
                    if !is_euler && has_state(self.reached(own.noise.values().collect())) =>
                {
                    let message = "noise that depends on the state is read as Itô's, as `meth=euler` reads it; \
                        XPPAUT's other methods come closer to a line `stratonovich`";
                    notes.add(*line, message);
                }
                _ => {}
            }
            if surprising {
                notes.add(*line, "XPPAUT's grouping is kept: `a+b>c` is `a+(b>c)`, and `a^b^c` is `(a^b)^c`");
            }
            if let Some(reason) = self.frozen.get(&index) {
                notes.add(*line, format!("`{name}` keeps its value and cannot be set: {reason}"));
            }
        }
        self.notes = notes;
    }
}
