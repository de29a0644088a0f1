//! From a checked syntax tree and parameter values to a [`Model`].

use std::collections::{BTreeMap, BTreeSet};

use super::error::{Problem, closest};
use super::limits;
use super::lower::{Coefficients, Lowering};
use super::names::{Meaning, Names};
use super::presets::presets;
use super::syntax::{Calculus, Differential, Document, Interval, Name, Span, Statement, Term};
use crate::model::Root;
use crate::model::graph::Expr;
use crate::model::singular::{cancel_zeros, floor_roots, radicands};
use crate::model::{Boundary, Model, Parameter, State};

/// The model, unless `problems` has or gains an entry.
pub fn elaborate(
    text: &str,
    document: &Document,
    names: &Names<'_>,
    overrides: BTreeMap<String, f64>,
    problems: &mut Vec<Problem>,
) -> Option<Model> {
    let mut lowering = Lowering::new(names, problems);
    let equations = equations(names, &mut lowering)?;
    let parameters = values(names, &overrides, &mut lowering);
    let changes: Vec<_> = equations.iter().map(|(_, change)| lowering.coefficients(change)).collect();
    let state = |(name, _): &(&Name, _)| State {
        name: name.text.clone(),
        line: name.span.position(text).0,
        window: None,
        boundary: Boundary::Open,
        start: None,
    };
    let mut states: Vec<State> = equations.iter().map(state).collect();
    windows(document, &mut states, &mut lowering);
    starts(document, &mut states, &mut lowering);
    let presets = presets(document, &parameters, names, &mut lowering);
    let stratonovich = stratonovich(document, lowering.problems);

    let changes: Vec<Coefficients> = changes.into_iter().collect::<Option<_>>()?;
    let (drift, noise) = columns(&changes, &mut lowering)?;
    let drift = cancel_zeros(&mut lowering.graph, &drift);
    let noise: Vec<Vec<Expr>> =
        noise.iter().map(|column| cancel_zeros(&mut lowering.graph, column)).collect();
    let start: Option<Vec<f64>> = states.iter().map(|state| state.start).collect();
    let mut roots = Vec::new();
    for (state, (name, _)) in equations.iter().enumerate() {
        let entries: Vec<Expr> = noise.iter().chain([&drift]).map(|column| column[state]).collect();
        check_finite(name, &entries, start.as_deref(), &mut lowering);
        let of_drift = radicands(&lowering.graph, &[drift[state]]);
        let root = |base| Root { base, state, in_drift: of_drift.contains(&base) };
        roots.extend(radicands(&lowering.graph, &entries).into_iter().map(root));
    }
    let written_drift = floor_roots(&mut lowering.graph, &drift);
    let mut drift = written_drift.clone();
    let noise: Vec<Vec<Expr>> = noise.iter().map(|column| floor_roots(&mut lowering.graph, column)).collect();
    if let Some(span) = stratonovich {
        // The Itô drift is f + ½ Σ (g·∇)g, summed over the columns g.
        for column in &noise {
            let slopes = lowering.graph.directional(column, column);
            for (entry, slope) in drift.iter_mut().zip(slopes) {
                *entry = lowering.graph.add_scaled(*entry, 0.5, slope);
            }
            lowering.within_limits(span)?;
        }
    }
    let (text, title) = (text.to_owned(), document.title.clone());
    Some(Model {
        text,
        title,
        states,
        parameters,
        presets,
        overrides,
        measured_sizes: None,
        graph: lowering.graph,
        drift,
        #[cfg(any(test, target_arch = "wasm32"))]
        written_drift,
        noise,
        roots,
    })
}

/// The name and right side of each state's equation. Makes the states the graph's inputs.
fn equations<'a>(names: &Names<'a>, lowering: &mut Lowering<'_>) -> Option<Vec<(&'a Name, &'a Term)>> {
    let mut equations = Vec::new();
    for (index, definition) in names.definitions.iter().enumerate() {
        let Meaning::State { change } = definition.meaning else { continue };
        if equations.len() == limits::STATES {
            let message = format!("a model may have at most {} states", limits::STATES);
            return lowering.fail(definition.name.span, message, "reduce the model");
        }
        lowering.values[index] = Some(lowering.graph.input(equations.len()));
        equations.push((definition.name, change));
    }
    if equations.is_empty() && lowering.problems.is_empty() {
        let remedy = "add one for each state, such as `dx = -x dt + dW`";
        lowering.problems.push(Problem::general("the model has no equation", remedy));
    }
    Some(equations)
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
        if range.is_none() && !names.uses[index].is_empty() {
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
        Some(Meaning::State { .. }) => format!("`{name}` is a state, not a parameter"),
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
                format!("add an equation `d{text} = … dt`, or write `{text} = 1 in [0, 2]` for a parameter")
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

/// The drift, and the noise columns that are not zero, in the order `dW`, `dW1`, …, `dW10`.
fn columns(changes: &[Coefficients], lowering: &mut Lowering<'_>) -> Option<(Vec<Expr>, Vec<Vec<Expr>>)> {
    let zero = lowering.graph.constant(0.0);
    let column = |differential: &Differential| -> Vec<Expr> {
        changes.iter().map(|change| change.get(differential).copied().unwrap_or(zero)).collect()
    };
    let processes: BTreeSet<(usize, &Differential)> = changes
        .iter()
        .flatten()
        .filter_map(|(differential, &coefficient)| match differential {
            Differential::Wiener(label) if coefficient != zero => Some((label.len(), differential)),
            _ => None,
        })
        .collect();
    if processes.len() > limits::WIENER_PROCESSES {
        let message = format!("a model may have at most {} Wiener processes", limits::WIENER_PROCESSES);
        lowering.problems.push(Problem::general(message, "merge those that act on the same state"));
        return None;
    }
    Some((column(&Differential::Time), processes.into_iter().map(|(_, process)| column(process)).collect()))
}

/// Checks one equation's coefficients for overflow in folding, and for a value at the start point.
fn check_finite(state: &Name, entries: &[Expr], start: Option<&[f64]>, lowering: &mut Lowering<'_>) {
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
    lowering.problems.push(Problem::at(
        state.span,
        format!("the equation of `{}` {fault}", state.text),
        remedy,
    ));
}
