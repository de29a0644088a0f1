//! From the elements of a `model` to a [`Network`], with SBML's rules for amounts and concentrations.

use std::collections::{BTreeMap, BTreeSet};

use super::math::{Math, Scope, finite};
use super::network::{Network, Participant, Quantity, Reaction, Role};
use super::units;
use super::xml::Element;
use crate::formats::translation::fault::{Notes, Outcome, fault};
use crate::formats::translation::formula::Formula;
use crate::model::language::is_free_name;

/// Compartments, species, parameters and reactions together: far more than a model that can be run has.
const QUANTITIES: usize = 5_000;
/// Species that reactions change, and variables with rate rules, before any is left out.
const VARIABLES: usize = 200;

pub struct Reading<'a> {
    pub model: &'a Element,
    pub network: Network,
    pub math: Math<'a>,
    /// The quantity that each identifier of the file names.
    pub ids: BTreeMap<&'a str, usize>,
    pub notes: Notes,
    /// For a species, what one reaction does to it if its stoichiometry is 1.
    changed: BTreeMap<&'a str, Participant>,
}

fn references(reaction: &Element) -> [&[Element]; 2] {
    [reaction.items("listOfReactants"), reaction.items("listOfProducts")]
}

fn local_parameters(reaction: &Element) -> impl Iterator<Item = &Element> {
    let law = reaction.child("kineticLaw").into_iter();
    law.flat_map(|law| law.items("listOfParameters").iter().chain(law.items("listOfLocalParameters")))
}

pub fn id(element: &Element) -> &str {
    element.get("id").unwrap_or_default()
}

impl<'a> Reading<'a> {
    pub fn of(model: &'a Element, notes: Notes) -> Outcome<Self> {
        let (network, math, ids, changed) = Default::default();
        let mut reading = Reading { model, network, math, ids, notes, changed };
        reading.declare()?;
        reading.compartments();
        for definition in model.items("listOfFunctionDefinitions") {
            let inside = definition.child("math").map(|math| math.child("semantics").unwrap_or(math));
            reading
                .math
                .functions
                .extend(inside.and_then(|it| it.child("lambda")).map(|it| (id(definition), it)));
        }
        model.items("listOfSpecies").iter().try_for_each(|species| reading.species_start(species))?;
        reading.rules()?;
        reading.rate_laws();
        reading.reacting()?;
        reading.reactions()?;
        Ok(reading)
    }

    pub fn find(&self, id: &str, user: &Element) -> Outcome<usize> {
        let unknown =
            || fault(format!("`{id}` is not defined"), "check the file with an SBML validator").on(user.line);
        self.ids.get(id).copied().ok_or_else(unknown)
    }

    /// A quantity for `element`, whose start is its attribute `value`.
    fn add(&mut self, element: &Element, wanted: &str, value: &str) -> usize {
        let mut name: String =
            wanted.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
        if !is_free_name(&name) {
            name = if is_free_name(&format!("{name}_")) { name + "_" } else { format!("n{name}") };
        }
        let absence = || Err(fault(format!("`{wanted}` has no value"), "give it one in the file"));
        let start = element.get(value).map_or_else(absence, finite).map_err(|fault| fault.on(element.line));
        let label =
            element.get("name").filter(|&label| label != wanted && label != id(element) && !label.is_empty());
        let (label, line) = (label.map(|label| format!("{label:.80}")), element.line);
        self.network.add(Quantity { name, label, unit: None, line, role: Role::Constant, start })
    }

    fn declare(&mut self) -> Outcome<()> {
        let (model, reactions) = (self.model, self.model.items("listOfReactions"));
        let lists = [
            ("listOfSpecies", ""),
            ("listOfCompartments", "size"),
            ("listOfParameters", "value"),
            ("listOfReactions", ""),
        ];
        let mut all: Vec<_> = lists
            .iter()
            .flat_map(|&(list, value)| model.items(list).iter().map(move |it| (it, value)))
            .collect();
        let counts = reactions.iter().flat_map(references).flatten().filter(|it| it.get("id").is_some());
        all.extend(counts.map(|it| (it, "stoichiometry")));
        if all.len() + reactions.iter().flat_map(local_parameters).count() > QUANTITIES {
            return Err(fault(
                format!("an SBML file may define {QUANTITIES} quantities"),
                "reduce the model",
            ));
        }
        for (element, value) in all {
            let index = self.add(element, id(element), value);
            if value == "stoichiometry" && element.get(value).is_none() {
                self.network.quantities[index].start = Ok(Formula::number(1.0));
            }
            if self.ids.insert(id(element), index).is_some() {
                return Err(
                    fault(format!("`{}` is defined twice", id(element)), "rename one").on(element.line)
                );
            }
            self.math.globals.insert(id(element), self.network.named(index));
        }
        Ok(())
    }

    /// A compartment that always has the size 1 is left out of the formulas, which it would only lengthen.
    fn compartments(&mut self) {
        let events =
            self.model.items("listOfEvents").iter().flat_map(|it| it.items("listOfEventAssignments"));
        let setters = self
            .model
            .items("listOfRules")
            .iter()
            .chain(self.model.items("listOfInitialAssignments"))
            .chain(events);
        let set: BTreeSet<&str> = setters.filter_map(|it| it.get("variable").or(it.get("symbol"))).collect();
        let has_algebra = self.model.items("listOfRules").iter().any(|rule| rule.name == "algebraicRule");
        for compartment in self.model.items("listOfCompartments").iter().filter(|it| !set.contains(id(it))) {
            let start = &mut self.network.quantities[self.ids[id(compartment)]].start;
            if has_algebra && compartment.flag("constant") == Some(false) {
                continue;
            } else if compartment.get("size").is_none() {
                *start = Ok(Formula::number(1.0));
                self.notes.add(compartment.line, "a compartment without a size is given the size 1");
            }
            if start.as_ref().is_ok_and(|size| size.is(1.0)) {
                self.math.globals.insert(id(compartment), Formula::number(1.0));
            }
        }
    }

    /// The size of a species' compartment, and whether its name stands for its amount over that size.
    fn container(&self, species: &Element) -> Outcome<(Formula, bool)> {
        let compartment = species.get("compartment").unwrap_or_default();
        self.find(compartment, species)?;
        let element = self.model.items("listOfCompartments").iter().find(|it| id(it) == compartment);
        let is_point = element.and_then(|it| it.get("spatialDimensions")?.parse().ok()) == Some(0.0);
        let is_amount = is_point || species.flag("hasOnlySubstanceUnits") == Some(true);
        Ok((self.math.globals[compartment].clone(), !is_amount))
    }

    fn species_start(&mut self, species: &Element) -> Outcome<()> {
        let ((size, is_concentration), model) = (self.container(species)?, self.model);
        let quantity = &mut self.network.quantities[self.ids[id(species)]];
        quantity.unit = units::of_species(model, species, is_concentration);
        let start = match (species.get("initialAmount"), species.get("initialConcentration")) {
            (Some(amount), _) if is_concentration => finite(amount).map(|it| it.tidy_join("/", size)),
            (None, Some(concentration)) if !is_concentration => {
                finite(concentration).map(|it| it.tidy_join("*", size))
            }
            (Some(value), _) | (_, Some(value)) => finite(value),
            (None, None) => return Ok(()),
        };
        quantity.start = start.map_err(|fault| fault.on(species.line));
        Ok(())
    }

    fn rules(&mut self) -> Outcome<()> {
        for rule in self.model.items("listOfInitialAssignments").iter().chain(self.model.items("listOfRules"))
        {
            let target = rule.get("variable").or(rule.get("symbol"));
            let Some((target, formula)) = target.zip(self.math.of(rule, &Scope::new())) else { continue };
            let index = self.find(target, rule)?;
            let quantity = &mut self.network.quantities[index];
            match rule.name.as_str() {
                "rateRule" => quantity.role = Role::Rate(formula),
                "assignmentRule" => {
                    (quantity.role, quantity.start) = (Role::Helper(formula.clone()), formula)
                }
                _ => quantity.start = formula,
            }
            quantity.line = rule.line;
        }
        Ok(())
    }

    fn rate_laws(&mut self) {
        let reactions = self.model.items("listOfReactions");
        let mut uses: BTreeMap<&str, usize> = self.ids.keys().map(|&id| (id, 1)).collect();
        reactions.iter().flat_map(local_parameters).for_each(|it| *uses.entry(id(it)).or_default() += 1);
        for reaction in reactions {
            let mut locals = Scope::new();
            for local in local_parameters(reaction) {
                let name = if uses[id(local)] == 1 {
                    id(local).to_owned()
                } else {
                    format!("{}_{}", id(local), id(reaction))
                };
                let index = self.add(local, &name, "value");
                locals.insert(id(local), self.network.named(index));
            }
            let absence =
                || Err(fault(format!("the reaction `{}` has no rate law", id(reaction)), "give it one"));
            let law = reaction
                .child("kineticLaw")
                .and_then(|law| self.math.of(law, &locals))
                .unwrap_or_else(absence);
            let quantity = &mut self.network.quantities[self.ids[id(reaction)]];
            (quantity.role, quantity.start) = (Role::Helper(law.clone()), law);
        }
    }

    /// Finds the species that reactions change. Where a compartment grows, it is the amount that they change or
    /// leave, so that becomes the quantity, and the concentration a helper.
    fn reacting(&mut self) -> Outcome<()> {
        let mentioned = self.model.items("listOfReactions").iter().flat_map(references).flatten();
        let mentioned: BTreeSet<&str> = mentioned.filter_map(|it| it.get("species")).collect();
        let mut free = Vec::new();
        for species in self.model.items("listOfSpecies") {
            let index = self.ids[id(species)];
            if let role @ Role::Constant = &mut self.network.quantities[index].role {
                let is_held =
                    ["boundaryCondition", "constant"].iter().any(|it| species.flag(it) == Some(true));
                *role =
                    if !is_held && mentioned.contains(id(species)) { Role::Reacting } else { Role::Constant };
                free.push((species, index));
            }
        }
        if (0..self.network.quantities.len()).filter(|&index| self.network.is_state(index)).count()
            > VARIABLES
        {
            return Err(fault(format!("an SBML file may have {VARIABLES} variables"), "reduce the model"));
        }
        for (species, mut index) in free {
            let (size, is_concentration) = self.container(species)?;
            let (mut count, mut volume) = (Formula::number(1.0), Formula::number(1.0));
            if let Some(factor) = species.get("conversionFactor").or(self.model.get("conversionFactor")) {
                count = self.network.named(self.find(factor, species)?);
            }
            if is_concentration && self.network.is_constant(&size) {
                volume = size;
            } else if is_concentration {
                let own = self.network.quantities[index].clone();
                let (name, start) = (
                    format!("{}_amount", own.name),
                    own.start.clone().map(|it| it.tidy_join("*", size.clone())),
                );
                let amount = self.network.add(Quantity { name, start, unit: None, ..own });
                self.network.quantities[index].role =
                    Role::Helper(Ok(self.network.named(amount).join("/", size)));
                self.notes
                    .add(species.line, "a species whose compartment changes size is followed by its amount");
                index = amount;
            }
            self.changed.insert(id(species), Participant { species: index, count: Ok(count), volume });
        }
        Ok(())
    }

    fn participant(&self, reference: &Element) -> Outcome<Participant> {
        let (id, one) = (reference.get("species").unwrap_or_default(), Formula::number(1.0));
        let held = Participant { species: self.find(id, reference)?, count: Ok(one.clone()), volume: one };
        let unit =
            self.changed.get(id).filter(|it| self.network.is_state(it.species)).cloned().unwrap_or(held);
        let written = reference.child("stoichiometryMath").and_then(|it| self.math.of(it, &Scope::new()));
        let named = reference.get("id").map(|id| self.ids[id]);
        let count = written
            .or(named.map(|index| Ok(self.network.named(index))))
            .unwrap_or_else(|| finite(reference.get("stoichiometry").unwrap_or("1")));
        let count =
            count.and_then(|count| Ok(count.tidy_join("*", unit.count?))).map_err(|it| it.on(reference.line));
        Ok(Participant { count, ..unit })
    }

    fn reactions(&mut self) -> Outcome<()> {
        for element in self.model.items("listOfReactions") {
            let [reactants, products] = references(element)
                .map(|side| side.iter().map(|it| self.participant(it)).collect::<Outcome<_>>());
            self.network.reactions.push(Reaction {
                rate: self.ids[id(element)],
                sides: [reactants?, products?],
                is_reversible: element.flag("reversible").unwrap_or(true),
                is_fast: element.flag("fast") == Some(true),
            });
        }
        Ok(())
    }
}
