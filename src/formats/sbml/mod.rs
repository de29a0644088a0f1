//! From an SBML file, of Level 2 or 3, to model text.

mod directions;
mod math;
mod network;
mod read;
mod screen;
#[cfg(test)]
mod tests;
mod units;
mod write;
mod xml;

use std::collections::BTreeSet;

use read::{Reading, id};
use write::Outline;

use super::translation::fault::{Fault, Notes, fault, locate};
use super::translation::formula::{Formula, numeral};
use super::translation::{Translation, noise};
use crate::analysis::molecules::molecules;
use crate::method::noiseless::swing::Swing;
use crate::model::language::chemistry::SIZE;
use crate::model::{Model, ModelErrors};
use crate::numeric::digits::rounded;

/// A rate that falls below zero by less than this share of its largest value does so by the path's own error.
const ROUNDING: f64 = 1e-5;
/// The slider of `size` reaches this factor to either side.
const SLIDER_REACH: f64 = 5.0;
/// The molecules of the largest species at the start, where the motion suggests no size.
const SOME_MOLECULES: f64 = 1000.0;

impl Translation {
    /// Translates the text of an SBML file into reactions with a suitable `size`. A model of rate rules alone gets
    /// [added noise](Model::text_with_added_noise). `title` names a model that has no name of its own.
    ///
    /// # Errors
    /// The file has mistakes, or holds what the method cannot treat. The lines are those of the file.
    pub fn from_sbml(title: &str, file: &str) -> Result<Translation, ModelErrors> {
        translate(title, file).map_err(|faults| locate(file, faults))
    }
}

fn translate(title: &str, file: &str) -> Result<Translation, Vec<Fault>> {
    let single = |fault| vec![fault];
    let root = xml::read(file).map_err(single)?;
    let element = match (root.name.as_str(), root.get("level"), root.child("model")) {
        ("sbml", Some("2" | "3"), Some(model)) => Ok(model),
        ("sbml", Some("2" | "3"), None) => Err(fault("the file holds no model", "export it again")),
        ("sbml", level, _) => Err(fault(
            format!("SBML Level {:.9} is not read", level.unwrap_or("?")),
            "convert it to Level 2 or 3",
        )),
        (name, ..) => {
            Err(fault(format!("the file is XML, but `{name:.40}` and not SBML"), "export the model as SBML"))
        }
    };
    let element = element.map_err(|fault| vec![fault.on(root.line)])?;
    let mut notes = Notes::default();
    let packages = screen::packages(&root, &mut notes);
    if !packages.is_empty() {
        return Err(packages);
    }
    let mut reading = Reading::of(element, notes).map_err(single)?;
    let states = reading.network.active_states();
    let screening = reading.screen(&states, &(&reading.network.behind(&states) | &states));
    let mut faults = screening.faults;
    if states.is_empty() && faults.is_empty() {
        faults.push(fault(
            "nothing in the model changes by a reaction or a rate rule",
            "check that it is a dynamic model",
        ));
    }
    let outline = Outline::new(&reading.network, &states, &mut faults);
    if !faults.is_empty() {
        return Err(faults);
    }
    let mut notes = reading.notes.clone();
    note_omissions(&reading, &states, &outline, &mut notes);

    let name = [element.get("name"), element.get("id")].into_iter().flatten().find(|it| !it.is_empty());
    let mut head = vec![format!("# {:.200}", name.unwrap_or(title))];
    head.extend(units::of_time(element).map(|unit| format!("t : {unit}")));
    let probe = probe(&outline, &head)?;
    if !screening.kicks.is_empty()
        && states
            .iter()
            .any(|&it| probe.states.iter().all(|own| own.name != reading.network.quantities[it].name))
    {
        return Err(screening.kicks);
    }
    let mut swing = Swing::of(&probe);
    let rates = directions(&outline, &probe, &swing, &mut notes);
    let model = outline.write(&head, &rates).map_err(single)?.parse()?;
    if !model.noise.is_empty() {
        let size = size(&model, &mut swing, &mut notes);
        let [low, high] = [size / SLIDER_REACH, size * SLIDER_REACH].map(|end| numeral(rounded(end, 2)));
        head.push(format!(
            "{SIZE} = {} in [{low}, {high}]  # molecules in one unit of concentration",
            numeral(size)
        ));
    }
    let written = outline.write(&head, &rates).map_err(single)?;
    let model = written.parse()?;
    notes.add_of_model(&model, &written);
    let noisy = noise::with_noise(&model, &mut swing, &[]);
    if noisy.is_some() {
        notes.add(
            0,
            "no reaction brings noise, so each state that moves is given some; Re λ1 depends on how much",
        );
    }
    Ok(Translation {
        text: noisy.unwrap_or(model.text),
        notes: notes.into_sentences(),
        ..Translation::default()
    })
}

fn note_omissions(reading: &Reading<'_>, states: &BTreeSet<usize>, outline: &Outline<'_>, notes: &mut Notes) {
    let network = &reading.network;
    for (index, quantity) in network.quantities.iter().enumerate() {
        if network.is_state(index) && !states.contains(&index) {
            notes.add(
                quantity.line,
                format!("`{}` acts on nothing, so it would never settle, and is left out", quantity.name),
            );
        }
    }
    let acting: BTreeSet<usize> = network.acting(states).map(|reaction| reaction.rate).collect();
    let lists = ["listOfSpecies", "listOfParameters", "listOfReactions"];
    for index in
        lists.iter().flat_map(|list| reading.model.items(list)).map(|element| reading.ids[id(element)])
    {
        if !outline.defines(index) && !acting.contains(&index) && !network.is_state(index) {
            notes.add(
                network.quantities[index].line,
                "a quantity or a reaction that no state depends on is left out",
            );
        }
    }
}

/// The model with two more reactions for each channel, which change nothing. Their rates are the two parts of its
/// law, whose signs can then be watched along the motion.
fn probe(outline: &Outline<'_>, head: &[String]) -> Result<Model, Vec<Fault>> {
    let signed: Vec<Vec<Formula>> = outline.channels.iter().map(|channel| channel.by_sign()).collect();
    let mut text = outline.write(head, &signed).map_err(|fault| vec![fault])?;
    for channel in &outline.channels {
        for rate in channel.split.clone().unwrap_or([0.0, 0.0].map(Formula::number)) {
            text.push(channel.quantity.line, &format!("-> ; {rate}")).map_err(|fault| vec![fault])?;
        }
    }
    text.parse()
}

/// The one or two rate laws of each channel. None of them may be negative.
fn directions(outline: &Outline<'_>, probe: &Model, swing: &Swing, notes: &mut Notes) -> Vec<Vec<Formula>> {
    let (mut rates, mut ranges) = (probe.graph.scalar(&probe.rates), vec![[0.0_f64; 2]; probe.rates.len()]);
    for point in swing.approach.iter().chain(&swing.orbit.points) {
        for ([low, high], rate) in ranges.iter_mut().zip(rates.evaluate(point)) {
            (*low, *high) = (low.min(rate), high.max(rate));
        }
    }
    let (net, parts) = ranges.split_at(2 * outline.channels.len());
    let each = outline.channels.iter().zip(net.chunks(2).zip(parts.chunks(2))).map(|(channel, (net, parts))| {
        let turns = net[1][1] > ROUNDING * net[0][1];
        let are_rates = parts.iter().all(|[low, high]| -low <= ROUNDING * high);
        let (rates, note) = match &channel.split {
            Some(split) if are_rates && (turns || channel.is_reversible) => {
                (split.to_vec(), "a law that is a difference is split into two directions, each with its own noise")
            }
            _ if turns => (channel.by_sign(), "a law that changes sign, and is no difference of two rates, has the noise of its net rate only"),
            _ if channel.is_reversible => (vec![channel.law.clone()], "a reversible reaction whose law is no difference, and stays positive, is taken to go one way"),
            _ => return vec![channel.law.clone()],
        };
        notes.add(channel.quantity.line, note);
        rates
    });
    each.collect()
}

fn size(model: &Model, swing: &mut Swing, notes: &mut Notes) -> f64 {
    let largest = model.states.iter().map(|state| state.magnitude()).fold(0.0, f64::max);
    let (size, cycles) = molecules(model, swing).unwrap_or((SOME_MOLECULES / largest, None));
    let effect = cycles.map_or("the noise is small".to_owned(), |it| {
        format!("the rhythm lasts for about {} cycles", rounded(it, 1))
    });
    let size = rounded(size, 2);
    notes.add(0, format!("`{SIZE}`, the number of molecules in one unit, is set to {}, at which {effect}; Re λ1 depends on it", numeral(size)));
    size
}
