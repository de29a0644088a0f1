//! What a misused name was likely meant to be, and the edit that would say so.

use super::error::{Problem, closest};
use super::names::{Definition, Meaning, Names};
use super::states::Law;
use super::syntax::{Derivative, Factor, Name, Span, Term, TermKind};
use super::{builtin, units};

/// What other books and programs call white noise.
const NOISES: [&str; 9] = ["eta", "η", "zeta", "ζ", "noise", "randn", "Gamma", "Γ", "Xi"];
/// A longer name is not taken for a product of shorter ones.
const LONGEST_PRODUCT: usize = 12;

/// The name in a name or a call, and the call's arguments.
fn parts(term: &Term) -> (&str, Span, Option<&[Term]>) {
    match &term.kind {
        TermKind::Call(name, given) => (&name.text, name.span, Some(given)),
        TermKind::Name(name) => (name, term.span, None),
        _ => ("", term.span, None),
    }
}

/// `term` is a name or a call within `formula`, which is the body of a function with these `arguments`, if any.
pub fn undefined(names: &Names<'_>, term: &Term, formula: &Term, arguments: &[Name]) -> Problem {
    let (name, span, given) = parts(term);
    let problem = |remedy: &str| Problem::at(span, format!("`{name}` is not defined"), remedy);
    let own = names.definitions.iter().map(|it| &it.name).chain(arguments).map(|it| it.text.as_str());
    let functions = builtin::FUNCTIONS.iter().map(|entry| entry.0).filter(|_| given.is_some());
    let known = own.chain(functions).chain(builtin::CONSTANTS.map(|entry| entry.0));
    let is_state = |name| matches!(names.meaning(name), Some(Meaning::State(_)));
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit()).split('_').next().unwrap_or(name);
    let differential = names.find(&format!("d{name}")).map(|index| &names.definitions[index]);

    if let Some(Definition { name: head, meaning: Meaning::Value { .. } }) = differential {
        let remedy = format!("the line `d{name} = …` is an equation only if it holds `dt` or a `dW`");
        problem(&remedy).fix(head.span, format!("d{name}/dt"))
    } else if name.strip_prefix('d').is_some_and(is_state) {
        problem(&format!("write `{}'` for its rate of change", &name[1..]))
    } else if matches!(stem, "dw" | "dB" | "dT") {
        let spelt = if stem == "dT" { "dt".to_owned() } else { format!("dW{}", &name[2..]) };
        problem("the differentials are spelt `dt`, `dW`, `dW1`, `dW2` and so on").fix(span, spelt)
    } else if let Some(number) = quantity(formula, term).filter(|_| units::is_unit(name) && name.len() > 1) {
        let (number, whole) = (number.span.of(names.text), number.span.to(span));
        let message = format!("`{name}` is a unit, and a formula cannot compute with one");
        let remedy =
            format!("write `{number}` in units that fit the equations; `: {name}` after it is a label");
        let problem = Problem::at(span, message, remedy);
        let is_whole_value = whole == formula.span && names.text[..whole.start].trim_end().ends_with('=');
        if is_whole_value { problem.fix(whole, format!("{number} : {name}")) } else { problem }
    } else if NOISES.contains(&stem) && given.is_none_or(|given| matches!(given, [only] if only.is_name("t")))
    {
        let noise = format!("xi{}", &name[stem.len()..]);
        problem(&format!("write `{noise}` for white noise, or define it")).fix(term.span, noise)
    } else if let Some(similar) = closest(name, known) {
        problem(&format!("did you mean `{similar}`?")).fix(span, similar)
    } else if given.is_some() {
        problem(&format!("define it on a line such as `{name}(s) = …`"))
    } else if let Some(product) = factors(names, name).filter(|_| stands_alone(names.text, span)) {
        problem(&format!("write `{product}` for a product, or define it")).fix(span, product)
    } else if units::is_unit(name) && name.len() > 1 {
        problem(&format!(
            "define it; or if it is a unit, leave it out, since units are labels, as in `: {name}`"
        ))
    } else {
        problem(&format!("define it on a line such as `{name} = 1`"))
    }
}

/// The number that `name` follows in a product, somewhere in `formula`.
fn quantity<'a>(formula: &'a Term, name: &Term) -> Option<&'a Term> {
    let mut found = None;
    formula.walk(&mut |term| {
        let TermKind::Product(factors) = &term.kind else { return };
        let before =
            factors.windows(2).find(|pair| pair[1].0 == Factor::Times && pair[1].1.span == name.span);
        found = found.or(before.map(|pair| &pair[0].1).filter(|number| is_number(number)));
    });
    found
}

fn is_number(term: &Term) -> bool {
    match &term.kind {
        TermKind::Sum(terms) => matches!(&terms[..], [(_, only)] if is_number(only)),
        kind => matches!(kind, TermKind::Number(_)),
    }
}

/// Whether a product may take the place of the name at `span` with no brackets.
fn stands_alone(text: &str, span: Span) -> bool {
    !text[..span.start].trim_end().ends_with(['/', '^', '√'])
}

/// `b*x` for `bx`, if the model has both.
fn factors(names: &Names<'_>, name: &str) -> Option<String> {
    let is_factor = |name| names.meaning(name).is_some_and(|it| !matches!(it, Meaning::Function { .. }));
    let mut cuts =
        name.char_indices().rev().filter(|_| name.len() <= LONGEST_PRODUCT).map(|it| name.split_at(it.0));
    cuts.find_map(|(first, rest)| match is_factor(first) {
        true if is_factor(rest) => Some(format!("{first}*{rest}")),
        true => Some(format!("{first}*{}", factors(names, rest)?)),
        false => None,
    })
}

/// A value such as `5 V`, where the model has a `V` of its own.
pub fn unit_or_factor(names: &Names<'_>, value: &Term) -> Option<Problem> {
    let TermKind::Product(factors) = &value.kind else { return None };
    let [(_, number), (_, last)] = &factors[..] else { return None };
    let ((name, span, None), gap) = (parts(last), &names.text[number.span.end..last.span.start]) else {
        return None;
    };
    if !is_number(number) || gap.is_empty() || !gap.trim().is_empty() || !units::is_unit(name) {
        return None;
    }
    let number = names.find(name).map(|_| number.span.of(names.text))?;
    let (product, quantity) = (format!("{number}*{name}"), format!("{number} : {name}"));
    let message =
        format!("`{number} {name}` could mean the product `{product}`, or `{quantity}` with a unit");
    Some(
        Problem::at(span, message, "write one of the two").fix(value.span, product).fix(value.span, quantity),
    )
}

/// A name that takes `wanted` arguments, and is given another number. A value takes `None`.
pub fn misused(names: &Names<'_>, term: &Term, wanted: Option<usize>) -> Problem {
    let (name, span, given) = parts(term);
    match (wanted, given) {
        (Some(wanted), Some(given)) => Problem::at(
            span,
            format!(
                "`{name}` takes {wanted} argument{}, not {}",
                if wanted == 1 { "" } else { "s" },
                given.len()
            ),
            "separate arguments with commas, and write decimals with a point",
        ),
        (_, None) => {
            Problem::at(span, format!("`{name}` is a function"), format!("give it arguments: `{name}(…)`"))
        }
        (None, Some(given)) => called_value(names, term, given),
    }
}

fn called_value(names: &Names<'_>, term: &Term, given: &[Term]) -> Problem {
    let ((name, span, _), mut has_time) = (parts(term), false);
    term.walk(&mut |part| has_time |= part.is_name("t"));
    if has_time && matches!(names.meaning(name), Some(Meaning::State(_))) {
        let message = format!("`{}` is a delay, which the method cannot treat", term.span.of(names.text));
        return Problem::at(span, message, "approximate the delay by a chain of states");
    }
    let product = format!("{name}*{}", names.text[span.end..term.span.end].trim_start());
    let problem =
        Problem::at(span, format!("`{name}` is not a function"), format!("write `{name}*(…)` for a product"));
    let is_product = given.len() == 1 && stands_alone(names.text, span) && product.ends_with(')');
    let problem =
        if is_product { problem.labelled_fix(format!("{name}*(…)"), span.after(), "*") } else { problem };
    // As in `minf(V)`, where `minf` is a helper that uses V.
    let only_says_of_what =
        given.iter().all(|it| matches!(it.kind, TermKind::Name(_))) && term.span.start == span.start;
    if only_says_of_what { problem.fix(term.span, name) } else { problem }
}

pub fn underived(names: &Names<'_>, derivative: &Derivative, span: Span) -> Problem {
    let (of, written) = (&derivative.of, span.of(names.text));
    let (message, remedy) = match names.meaning(of) {
        Some(Meaning::State(_)) => (
            format!("`{written}` is of a higher order than the equation of `{of}`"),
            "use lower derivatives only",
        ),
        _ => {
            (format!("`{of}` is not a state, so `{written}` has no value"), "give it an equation of its own")
        }
    };
    Problem::at(span, message, remedy)
}

pub fn defined_twice(earlier: &Definition<'_>, later: &Definition<'_>) -> Problem {
    let Name { text, span } = &later.name;
    let (state, law, value) = match (earlier.meaning, later.meaning) {
        (Meaning::State(law), Meaning::Value { .. }) => (&earlier.name, law, &later.name),
        (Meaning::Value { .. }, Meaning::State(law)) => (&later.name, law, &earlier.name),
        _ => {
            return Problem::at(
                *span,
                format!("`{text}` is defined twice"),
                "remove or rename one of the two",
            );
        }
    };
    let start = format!("{text}(0)");
    if let Law::Reactions = law {
        let message = format!("`{text} = …` could give the start of a species, or hold it constant");
        let remedy =
            format!("write `{start} = …` for a start, or `${text}` in each reaction that does not change it");
        return Problem::at(*span, message, remedy)
            .fix(value.span, start)
            .fix(state.span, format!("${text}"));
    }
    let remedy = format!("rename one of the two, or write `{start} = …` for the state's start");
    Problem::at(*span, format!("`{text}` is defined twice"), remedy).fix(value.span, start)
}
