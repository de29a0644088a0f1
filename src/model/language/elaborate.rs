//! From a checked syntax tree and parameter values to a [`Model`].

use std::collections::{BTreeMap, BTreeSet};

use super::autonomy::{Note, remove_time};
use super::error::{Problem, closest};
use super::lower::{Driver, Lowering};
use super::names::{Meaning, Names};
use super::presets::presets;
use super::reduction::remove_conserved;
use super::states::Law;
use super::syntax::{Calculus, Document, Interval, Name, Span, Statement};
use super::system::{self, Declared, Row};
use super::{limits, units};
use crate::model::Root;
use crate::model::graph::Expr;
use crate::model::singular::{cancel_zeros, floor_roots, radicands};
use crate::model::{Boundary, Model, ModelNote, Parameter, State};
use crate::numeric::order::sort_by;

/// The model, unless `problems` has or gains an entry.
pub fn elaborate(
    document: &Document,
    names: &Names<'_>,
    overrides: BTreeMap<String, f64>,
    problems: &mut Vec<Problem>,
) -> Option<Model> {
    let (text, mut units) = (names.text, units::collect(document, names, problems));
    let mut lowering = Lowering::new(names, problems);
    let declared = declared(names, &mut lowering)?;
    let mut parameters = values(names, &overrides, &mut lowering);
    parameters.iter_mut().for_each(|parameter| parameter.unit = units.get(&parameter.name).cloned());
    let rows = system::rows(document, &declared, &mut lowering);
    let mut states = states(&declared, text, &units);
    windows(document, &mut states, &mut lowering);
    starts(document, &mut states, &mut lowering);
    let presets = presets(document, &parameters, names, &mut lowering);
    let stratonovich = stratonovich(document, lowering.problems);

    let (mut rows, mut notes) = (rows?, Vec::new());
    check_white_noise(document, &rows, &mut notes, &mut lowering);
    remove_time(&mut states, &mut rows, &mut notes, &mut lowering)?;
    remove_conserved(document, &declared, &mut states, &mut rows, &mut notes, &mut lowering)?;
    let span_of = |state: &State| {
        declared.iter().find(|it| it.name.text == state.name).unwrap_or(&declared[0]).name.span
    };
    if let Some(excess) = states.get(limits::STATES) {
        return lowering.fail(span_of(excess), too_many_states(), "reduce the model");
    } else if states.is_empty() && lowering.problems.is_empty() {
        return lowering.fail(
            declared[0].name.span,
            "no reaction changes any species",
            "check the reactions",
        );
    }
    let (drift, noise, written_noises) = columns(&rows, &mut lowering)?;
    let drift = cancel_zeros(&mut lowering.graph, &drift);
    let noise: Vec<Vec<Expr>> =
        noise.iter().map(|column| cancel_zeros(&mut lowering.graph, column)).collect();
    let start: Option<Vec<f64>> = states.iter().map(|state| state.start).collect();
    let mut roots = Vec::new();
    for (state, own) in states.iter().enumerate() {
        let entries: Vec<Expr> = noise.iter().chain([&drift]).map(|column| column[state]).collect();
        // Rounding in a conserved sum may leave a rate just below zero, where its noise counts as none.
        let checked = [&entries[..written_noises], &[drift[state]]].concat();
        check_finite(&own.name, span_of(own), &checked, start.as_deref(), &mut lowering);
        let of_drift = radicands(&lowering.graph, &[drift[state]]);
        let root = |base| Root { base, state, in_drift: of_drift.contains(&base) };
        roots.extend(radicands(&lowering.graph, &entries).into_iter().map(root));
    }
    let written_drift = floor_roots(&mut lowering.graph, &drift);
    let mut drift = written_drift.clone();
    let noise: Vec<Vec<Expr>> = noise.iter().map(|column| floor_roots(&mut lowering.graph, column)).collect();
    if let Some(span) = stratonovich {
        // The Itô drift is f + ½ Σ (g·∇)g, summed over the columns g. A reaction's noise is Itô's by its nature.
        for column in &noise[..written_noises] {
            let slopes = lowering.graph.directional(column, column);
            for (entry, slope) in drift.iter_mut().zip(slopes) {
                *entry = lowering.graph.add_scaled(*entry, 0.5, slope);
            }
            lowering.within_limits(span)?;
        }
    }
    let (text, title) = (text.to_owned(), document.title.clone());
    sort_by(&mut notes, Ord::cmp);
    notes.dedup();
    let notes = notes
        .iter()
        .take(limits::ERRORS)
        .map(|(span, note)| ModelNote { line: span.position(&text).0, message: note.clone() })
        .collect();
    Some(Model {
        text,
        title,
        notes,
        time_unit: units.remove("t"),
        states,
        parameters,
        presets,
        overrides,
        measured_sizes: None,
        rates: floor_roots(&mut lowering.graph, &lowering.rates),
        shared_noises: lowering.shared_noises,
        graph: lowering.graph,
        drift,
        written_drift,
        noise,
        roots,
    })
}

fn too_many_states() -> String {
    format!("a model may have at most {} states", limits::STATES)
}

/// The states of the text. Makes them the graph's first inputs.
fn declared<'a>(names: &'a Names<'a>, lowering: &mut Lowering<'_>) -> Option<Vec<Declared<'a>>> {
    let mut declared = Vec::new();
    for (index, definition) in names.definitions.iter().enumerate() {
        let Meaning::State(law) = definition.meaning else { continue };
        if declared.len() == limits::SPECIES {
            return lowering.fail(definition.name.span, too_many_states(), "reduce the model");
        }
        lowering.values[index] = Some(lowering.graph.input(declared.len()));
        declared.push(Declared { index, name: &definition.name, law });
    }
    if declared.is_empty() && lowering.problems.is_empty() {
        let remedy = "add one for each state, such as `dx/dt = -x + xi`";
        lowering.problems.push(Problem::general("the model has no equation", remedy));
    }
    Some(declared)
}

/// The states with their units. That of `x_dot` follows from those of `x` and of time.
fn states(declared: &[Declared<'_>], text: &str, units: &BTreeMap<String, String>) -> Vec<State> {
    let mut implied = None;
    let state = |Declared { name, law, .. }: &Declared<'_>| {
        let unit = units.get(&name.text).cloned().or(implied.take());
        let per_time = unit.as_ref().zip(units.get("t")).filter(|_| matches!(law, Law::Next));
        implied = per_time.map(|(own, time)| format!("{own}/{time}"));
        let line = name.span.position(text).0;
        State { name: name.text.clone(), line, window: None, boundary: Boundary::Open, start: None, unit }
    };
    declared.iter().map(state).collect()
}

/// Books differ on what `g(x)*xi` means, so the text must say. They agree that one `xi` is one noise, but programs
/// do not, so that gets a note.
fn check_white_noise(document: &Document, rows: &[Row], notes: &mut Vec<Note>, lowering: &mut Lowering<'_>) {
    let is_decided = document.statements.iter().any(|it| matches!(it, Statement::Reading { .. }));
    let (text, mut seen) = (lowering.names.text, BTreeSet::new());
    let noises =
        lowering.symbols.iter().filter(|it| matches!(it.driver, Driver::White(..) | Driver::Wiener(..)));
    for noise in noises.filter(|it| seen.insert(&it.driver)).take(limits::WIENER_PROCESSES) {
        let factors: Vec<Expr> = rows.iter().filter_map(|row| row.get(&noise.driver).copied()).collect();
        let name = noise.span.of(text);
        if factors.len() > 1 && matches!(noise.driver, Driver::White(0, _)) {
            notes.push((
                noise.span,
                format!("`{name}` is one noise in all equations; `xi1` and `xi2` are independent"),
            ));
        }
        if !is_decided && lowering.graph.inputs_of(&factors).iter().any(|&input| input < limits::SPECIES) {
            let message = format!(
                "the factor of `{name}` depends on a state, which Itô and Stratonovich read differently"
            );
            let remedy =
                "add a line `ito`, or a line `stratonovich` if the noise stands for a fast, smooth one";
            let problem = Problem::at(noise.span, message, remedy);
            return lowering
                .problems
                .push(problem.fix_by_line(text, "ito").fix_by_line(text, "stratonovich"));
        }
    }
}

/// Lowers every named value. Those that have a range, or use no other name, are the parameters.
fn values(
    names: &Names<'_>,
    overrides: &BTreeMap<String, f64>,
    lowering: &mut Lowering<'_>,
) -> Vec<Parameter> {
    let mut found = BTreeMap::new();
    for &index in &names.order {
        let name = &names.definitions[index].name.text;
        let Meaning::Value { value, range } = names.definitions[index].meaning else { continue };
        if range.is_none() && !(names.uses[index].is_empty() && value.derivatives().is_empty()) {
            lowering.values[index] = lowering.formula(value, &[]);
        } else if let Some(default) = lowering.number(value, "a parameter") {
            let value = overrides.get(name).copied().filter(|value| value.is_finite()).unwrap_or(default);
            lowering.values[index] = Some(lowering.graph.constant(value));
            found.insert(index, (name.clone(), value, range));
        }
    }
    let parameters: Vec<Parameter> = found
        .into_values()
        .map(|(name, value, range)| Parameter {
            name,
            value,
            range: range.and_then(|range| ends(range, "a range", lowering)),
            unit: None,
        })
        .collect();
    let known: Vec<&str> = parameters.iter().map(|parameter| parameter.name.as_str()).collect();
    let refusals = overrides.iter().filter_map(|(name, &value)| refusal(name, value, &known, names));
    let refusals = refusals.map(|[message, remedy]| Problem::general(message, remedy));
    lowering.problems.extend(refusals.take(limits::ERRORS));
    parameters
}

/// Why `name` cannot be given `value`, and the remedy, unless it can.
pub fn refusal(name: &str, value: f64, known: &[&str], names: &Names<'_>) -> Option<[String; 2]> {
    if known.contains(&name) {
        let message = format!("`{name}` cannot be set to {value}");
        return (!value.is_finite()).then(|| [message, "give a finite number".to_owned()]);
    }
    let message = match names.meaning(name) {
        Some(Meaning::Value { .. }) => format!("`{name}` is computed from other names, so it cannot be set"),
        Some(Meaning::State(_)) => format!("`{name}` is a state, not a parameter"),
        _ => format!("the model has no parameter `{}`", name.escape_debug()),
    };
    let remedy = match closest(name, known.iter().copied()) {
        _ if known.is_empty() => "this model has no parameters to set".to_owned(),
        Some(similar) => format!("did you mean `{similar}`? The parameters are {}", known.join(", ")),
        None => format!("the parameters are {}", known.join(", ")),
    };
    Some([message, remedy])
}

fn ends(interval: &Interval, role: &str, lowering: &mut Lowering<'_>) -> Option<[f64; 2]> {
    let [low, high] = interval.ends.each_ref().map(|end| lowering.number(end, role));
    let (low, high) = (low?, high?);
    if low >= high {
        let message = format!("{role} from {low} to {high} is empty");
        return lowering.fail(interval.span, message, "write the lower end first, and a higher one after it");
    }
    if !(high - low).is_finite() {
        return lowering.fail(interval.span, format!("{role} cannot be this wide"), "bring its ends closer");
    }
    Some([low, high])
}

/// The state that a window or a start is for, if it is the first of its kind.
fn subject<'s>(
    name: &Name,
    role: &str,
    states: &'s mut [State],
    seen: &mut BTreeSet<usize>,
    lowering: &mut Lowering<'_>,
) -> Option<&'s mut State> {
    let Name { text, span } = name;
    let Some(index) = states.iter().position(|state| state.name == *text) else {
        let remedy = match closest(text, states.iter().map(|state| state.name.as_str())) {
            Some(similar) => format!("did you mean `{similar}`?"),
            None => {
                format!("add an equation `d{text}/dt = …`, or write `{text} = 1 in [0, 2]` for a parameter")
            }
        };
        return lowering.fail(*span, format!("`{text}` is not a state, so it cannot have {role}"), remedy);
    };
    if !seen.insert(index) {
        return lowering.fail(*span, format!("`{text}` already has {role}"), "remove one of the two");
    }
    Some(&mut states[index])
}

fn windows(document: &Document, states: &mut [State], lowering: &mut Lowering<'_>) {
    let mut seen = BTreeSet::new();
    for statement in &document.statements {
        let Statement::Window { state, interval, boundary } = statement else { continue };
        let window = ends(interval, "a window", lowering);
        if let Some(state) = subject(state, "a window", states, &mut seen, lowering) {
            (state.window, state.boundary) = (window, *boundary);
        }
    }
}

fn starts(document: &Document, states: &mut [State], lowering: &mut Lowering<'_>) {
    let mut seen = BTreeSet::new();
    for statement in &document.statements {
        let Statement::Start { state, value } = statement else { continue };
        let start = lowering.number(value, "a start");
        let Some(state) = subject(state, "a start", states, &mut seen, lowering) else { continue };
        state.start = match (start, state.window, state.boundary) {
            (Some(x), Some([low, high]), Boundary::Reflecting) if x < low || x > high => lowering.fail(
                value.span,
                format!("`{}` starts at {x}, outside its reflecting walls", state.name),
                format!("start it between {low} and {high}"),
            ),
            (Some(x), Some([low, high]), Boundary::Periodic) if x < low || x >= high => {
                Some(low + (x - low).rem_euclid(high - low))
            }
            _ => start,
        };
    }
}

/// The line that asks for the Stratonovich reading, if there is one.
fn stratonovich(document: &Document, problems: &mut Vec<Problem>) -> Option<Span> {
    let line = |wanted| {
        document.statements.iter().find_map(|statement| match *statement {
            Statement::Reading { calculus, span } if calculus == wanted => Some(span),
            _ => None,
        })
    };
    let span = line(Calculus::Stratonovich)?;
    if let Some(other) = line(Calculus::Ito) {
        let message = "the noise cannot be both Itô and Stratonovich";
        problems.push(Problem::at(span.max(other), message, "remove one of the two lines"));
    }
    Some(span)
}

/// The drift, the noise columns that are not zero, and how many of those come before the reactions'.
fn columns(rows: &[Row], lowering: &mut Lowering<'_>) -> Option<(Vec<Expr>, Vec<Vec<Expr>>, usize)> {
    let zero = lowering.graph.constant(0.0);
    let column = |driver: &Driver| rows.iter().map(|row| row.get(driver).copied().unwrap_or(zero)).collect();
    let acting = rows.iter().flatten().filter(|&(driver, &factor)| *driver != Driver::Time && factor != zero);
    let noises: BTreeSet<&Driver> = acting.map(|(driver, _)| driver).collect();
    if noises.len() > limits::WIENER_PROCESSES {
        let message = format!("a model may have at most {} Wiener processes", limits::WIENER_PROCESSES);
        lowering.problems.push(Problem::general(message, "merge those that act on the same state"));
        return None;
    }
    let written = noises.iter().filter(|driver| !matches!(driver, Driver::Reaction(_))).count();
    Some((column(&Driver::Time), noises.into_iter().map(column).collect(), written))
}

/// Checks one equation's coefficients for overflow in folding, and for a value at the start point.
fn check_finite(
    state: &str,
    span: Span,
    entries: &[Expr],
    start: Option<&[f64]>,
    lowering: &mut Lowering<'_>,
) {
    let graph = &lowering.graph;
    let mut constants = graph.reachable(entries).into_iter().filter_map(|expr| graph.as_constant(expr));
    let (fault, remedy) = if !constants.all(f64::is_finite) {
        ("holds a number that is not finite", "look for a division by zero or a huge factor")
    } else if start.is_some_and(|x| graph.scalar(entries).evaluate(x).iter().any(|value| !value.is_finite()))
    {
        ("has no finite value at the start point", "move the start, or check roots, logarithms and divisions")
    } else {
        return;
    };
    lowering.problems.push(Problem::at(span, format!("the equation of `{state}` {fault}"), remedy));
}
