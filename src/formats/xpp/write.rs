//! Writes the model text, in the order of the file and with its comments.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use super::affine::Affine;
use super::builtin::SUPPLEMENTS;
use super::document::{Definition, Role};
use super::lines::Line;
use super::plan::Plan;
use crate::formats::translation::fault::Outcome;
use crate::formats::translation::formula::{Formula, numeral};
use crate::formats::translation::text::Text;

/// Windows, by the indices of their states' definitions.
type Windows = BTreeMap<usize, [f64; 2]>;

pub fn write(title: &str, lines: &[Line], plan: &Plan<'_>, windows: &Windows) -> Outcome<Text> {
    let wieners = plan.document.all(|role| matches!(role, Role::Wiener));
    let writer = Writer { plan, windows, wieners };
    let mut text = Text::default();
    let first = lines.iter().find(|line| !line.code.is_empty() || !line.comment.is_empty());
    if first.is_none_or(|line| !line.code.is_empty()) {
        text.push(0, &format!("# {title}"))?;
    }
    let mut definitions = plan.document.definitions.iter().enumerate().peekable();
    for (place, line) in lines.iter().enumerate() {
        let mut own = Vec::new();
        while let Some((index, definition)) = definitions.next_if(|it| it.1.place == place) {
            own.push(writer.definition(index, definition).unwrap_or_else(|| format!("# {}", line.code)));
        }
        own.dedup();
        own.extend(plan.document.quoted.binary_search(&place).ok().map(|_| format!("# {}", line.code)));
        match (&mut own[..], line.comment.as_str()) {
            ([], "") if line.code.is_empty() => own.push(String::new()),
            (_, "") => {}
            ([only], comment) => *only += &format!("  # {comment}"),
            (_, comment) => own.insert(0, format!("# {comment}")),
        }
        own.iter().try_for_each(|written| text.push(line.number, written))?;
    }
    writer.ending(&mut text)?;
    Ok(text)
}

struct Writer<'a> {
    plan: &'a Plan<'a>,
    windows: &'a Windows,
    wieners: Vec<usize>,
}

impl Writer<'_> {
    /// `None` for a definition that the model does not need.
    fn definition(&self, index: usize, Definition { name, role, .. }: &Definition) -> Option<String> {
        let formula = self.plan.formulas.get(&index).map(|own| own.map(&|part| self.settled(&part)));
        Some(match role {
            Role::Parameter { value, .. } if self.plan.frozen.contains_key(&index) => {
                format!("# {name} = {}, since {}", numeral(*value), self.plan.frozen[&index])
            }
            Role::Parameter { value, range } => {
                let range = range.or_else(|| self.plan.document.options.slider(name));
                let value = numeral(*value);
                format!("{name} = {value}{}", range.map(interval).unwrap_or_default())
            }
            Role::Refused => return None,
            Role::Wiener => format!("# wiener {name} is {}", self.differential(index)),
            Role::State => format!("d{name} = {}", self.change(&formula?)),
            Role::Fixed | Role::Derived => format!("{name} = {}", formula?.drift),
            Role::Function { arguments } => format!("{name}({}) = {}", arguments.join(", "), formula?.drift),
        })
    }

    fn settled(&self, formula: &Formula) -> Formula {
        formula.with_values(&|name| {
            let index = self.plan.document.find(name).filter(|index| self.plan.frozen.contains_key(index))?;
            let Role::Parameter { value, .. } = self.plan.document.definitions[index].role else {
                return None;
            };
            Some(value)
        })
    }

    fn differential(&self, wiener: usize) -> String {
        format!("dW{}", self.wieners.partition_point(|&other| other <= wiener))
    }

    fn change(&self, Affine { drift, noise }: &Affine) -> String {
        let mut text = format!("{} dt", drift.as_factor());
        for (&wiener, factor) in noise {
            let written = if factor.is(1.0) { String::new() } else { factor.as_factor() + " " };
            let (sign, size) = written.strip_prefix('-').map_or(('+', &*written), |size| ('-', size));
            text += &format!(" {sign} {size}{}", self.differential(wiener));
        }
        text
    }

    fn ending(&self, text: &mut Text) -> Outcome<()> {
        let Plan { document, states, starts, .. } = self.plan;
        text.push(0, "")?;
        for state in states {
            let name = &document.definitions[*state].name;
            if let Some((line, period)) = document.options.fold(name) {
                let period = if period == TAU { "2*pi".to_owned() } else { numeral(period) };
                text.push(line, &format!("{name} in [0, {period}] periodic"))?;
            } else if let Some(&window) = self.windows.get(state) {
                text.push(0, &format!("{name}{}", interval(window)))?;
            }
        }
        // XPPAUT starts the other states at 0. A file that starts none has said nothing worth keeping.
        for state in states.iter().filter(|_| !starts.is_empty()) {
            let (line, value) = starts.get(state).cloned().unwrap_or((0, Formula::number(0.0)));
            text.push(line, &format!("{}(0) = {}", document.definitions[*state].name, self.settled(&value)))?;
        }
        let mut called = Vec::new();
        let formulas = self.plan.formulas.values().flat_map(Affine::parts);
        formulas.chain(starts.values().map(|it| &it.1)).for_each(|formula| formula.mentions(&mut called));
        for (name, definition) in SUPPLEMENTS {
            if document.find(name).is_none() && called.iter().any(|it| it == name) {
                text.push(0, definition)?;
            }
        }
        Ok(())
    }
}

fn interval([low, high]: [f64; 2]) -> String {
    format!(" in [{}, {}]", numeral(low), numeral(high))
}
