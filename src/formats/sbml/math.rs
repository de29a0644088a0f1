//! From SBML's MathML to formulas. A function definition is written out where it is called.

use std::cell::Cell;
use std::collections::BTreeMap;

use super::xml::Element;
use crate::formats::translation::fault::{Fault, Outcome, fault, too_large};
use crate::formats::translation::formula::{FORMULA_SIZE, Formula, Head};

/// Elements visited in all, which can double with each function that calls another.
const WORK: usize = 500_000;
/// The depth of a formula together with the functions that it calls.
const DEPTH: usize = 250;
/// The value that SBML Level 3 fixes.
const AVOGADRO: f64 = 6.022_141_79e23;
/// The largest number whose factorial a double holds.
const LARGEST_FACTORIAL: f64 = 170.0;

/// These mean the same in the model language.
const SAME: [&str; 19] = [
    "abs", "exp", "ln", "floor", "sin", "cos", "tan", "sec", "csc", "cot", "sinh", "cosh", "tanh", "sech",
    "csch", "coth", "arcsin", "arccos", "arctan",
];

/// What some identifiers stand for.
pub type Scope<'a> = BTreeMap<&'a str, Formula>;

#[derive(Default)]
pub struct Math<'a> {
    /// The `lambda` of each function definition.
    pub functions: BTreeMap<&'a str, &'a Element>,
    pub globals: Scope<'a>,
    depth: Cell<usize>,
    work: Cell<usize>,
}

impl Math<'_> {
    /// The formula in the `math` of `owner`, if there is one. `locals` hide the global identifiers.
    pub fn of(&self, owner: &Element, locals: &Scope<'_>) -> Option<Outcome<Formula>> {
        Some(self.formula(owner.child("math")?.children.first()?, locals))
    }

    fn formula(&self, element: &Element, locals: &Scope<'_>) -> Outcome<Formula> {
        self.work.set(self.work.get() + 1);
        if self.work.get() > WORK {
            return Err(too_large(WORK, "terms"));
        } else if self.depth.get() > DEPTH {
            return Err(too_large(DEPTH, "levels in a formula and its functions").on(element.line));
        }
        self.depth.set(self.depth.get() + 1);
        let formula = self.unchecked(element, locals).and_then(Formula::within_limit);
        self.depth.set(self.depth.get() - 1);
        formula.map_err(|fault| fault.on(element.line))
    }

    fn unchecked(&self, element: &Element, locals: &Scope<'_>) -> Outcome<Formula> {
        match (element.name.as_str(), &element.children[..]) {
            ("cn", _) => number(element),
            ("ci", _) => {
                let id = element.text.trim();
                let known = locals.get(id).or_else(|| self.globals.get(id)).cloned();
                known.ok_or_else(|| {
                    fault(format!("`{id}` is not defined"), "check the file with an SBML validator")
                })
            }
            ("csymbol", _) if symbol(element) == "time" => Ok(Formula::name("t")),
            ("csymbol", _) if symbol(element) == "avogadro" => Ok(Formula::number(AVOGADRO)),
            ("pi", _) => Ok(Formula::name("pi")),
            ("exponentiale", _) => Ok(Formula::call("exp", vec![Formula::number(1.0)])),
            (truth @ ("true" | "false"), _) => Ok(Formula::number(f64::from(truth == "true"))),
            ("semantics", [inner, ..]) => self.formula(inner, locals),
            ("piecewise", pieces) => self.piecewise(pieces, locals),
            ("apply", [operator, operands @ ..]) => self.apply(operator, operands, locals),
            (name, _) => Err(unsupported(name)),
        }
    }

    fn piecewise(&self, pieces: &[Element], locals: &Scope<'_>) -> Outcome<Formula> {
        // Where no piece applies SBML gives no value, so a valid model never gets there.
        pieces.iter().try_rfold(Formula::number(0.0), |otherwise, piece| match &piece.children[..] {
            [value] if piece.name == "otherwise" => self.formula(value, locals),
            [value, test] => Formula::call(
                "if",
                vec![self.formula(test, locals)?, self.formula(value, locals)?, otherwise],
            )
            .within_limit(),
            _ => Err(unsupported(&piece.name)),
        })
    }

    fn apply(&self, operator: &Element, operands: &[Element], locals: &Scope<'_>) -> Outcome<Formula> {
        // A root's degree and a logarithm's base come first, each in an element of its own.
        let unwrapped = operands.iter().map(|it| match (it.name.as_str(), it.children.first()) {
            ("degree" | "logbase", Some(inner)) => inner,
            _ => it,
        });
        let values: Vec<Formula> = unwrapped.map(|it| self.formula(it, locals)).collect::<Outcome<_>>()?;
        if values.iter().map(|value| value.size).sum::<usize>() > FORMULA_SIZE {
            return Err(too_large(FORMULA_SIZE, "terms in one formula"));
        }
        match (operator.name.as_str(), symbol(operator), &values[..]) {
            ("ci", ..) => self.call(operator.text.trim(), values),
            (_, "delay", [value, lag]) if lag.is(0.0) => Ok(value.clone()),
            (_, "delay", _) => Err(fault(
                "`delay` makes this a delay equation",
                "approximate the delay by a chain of states",
            )),
            ("csymbol", name, _) => Err(unsupported(name)),
            (name, ..) => builtin(name, &values).ok_or_else(|| unsupported(name)),
        }
    }

    fn call(&self, id: &str, values: Vec<Formula>) -> Outcome<Formula> {
        let parts = self.functions.get(id).and_then(|lambda| lambda.children.split_last());
        let Some((body, arguments)) = parts.filter(|(_, arguments)| arguments.len() == values.len()) else {
            let message = format!("there is no function `{id}` of {} argument(s)", values.len());
            return Err(fault(message, "check the file with an SBML validator"));
        };
        let names = arguments.iter().map(|argument| argument.child("ci").map_or("", |name| name.text.trim()));
        self.formula(body, &names.zip(values).collect())
    }
}

/// The last word of a `csymbol`'s address.
fn symbol(element: &Element) -> &str {
    element.get("definitionURL").and_then(|address| address.rsplit('/').next()).unwrap_or_default()
}

fn unsupported(name: &str) -> Fault {
    fault(
        format!("this use of `{name}` has no counterpart in the model language"),
        "write the formula without it",
    )
}

pub fn finite(text: &str) -> Outcome<Formula> {
    let value = text.trim().parse().ok().filter(|value: &f64| value.is_finite());
    value
        .map(Formula::number)
        .ok_or_else(|| fault(format!("`{:.40}` is not a finite number", text.trim()), "give one"))
}

fn number(element: &Element) -> Outcome<Formula> {
    match (element.get("type"), &element.text.split_whitespace().collect::<Vec<_>>()[..]) {
        (Some("e-notation"), [digits, exponent]) => finite(&format!("{digits}e{exponent}")),
        (Some("rational"), [above, below]) => Ok(finite(above)?.join("/", finite(below)?)),
        _ => finite(&element.text),
    }
}

fn builtin(name: &str, values: &[Formula]) -> Option<Formula> {
    let (number, call) = (Formula::number, |name: &str, value: Formula| Formula::call(name, vec![value]));
    let fold = |operator, empty: f64, values: Vec<Formula>| {
        values.into_iter().reduce(|total, next| total.tidy_join(operator, next)).unwrap_or(number(empty))
    };
    let truths = || values.iter().cloned().map(Formula::truth).collect::<Vec<_>>();
    let chain = |relation| {
        fold("*", 1.0, values.windows(2).map(|it| it[0].clone().join(relation, it[1].clone())).collect())
    };
    let quotient = |a: &Formula, b: &Formula| {
        let ratio = a.clone().join("/", b.clone());
        call("sign", ratio.clone()).join("*", call("floor", call("abs", ratio)))
    };
    let (first, last) = (values.first().cloned(), values.last().cloned());
    let inverse = |name: &str| Some(call(name, number(1.0).join("/", first.clone()?)));
    Some(match (name, values) {
        ("plus", _) => fold("+", 0.0, values.to_vec()),
        ("times", _) => fold("*", 1.0, values.to_vec()),
        ("minus", [_]) => first?.negated(),
        ("minus", [_, _]) => first?.tidy_join("-", last?),
        ("divide", [_, _]) => first?.tidy_join("/", last?),
        ("power", [_, _]) => first?.join("^", last?),
        ("root", [_]) => call("sqrt", last?),
        ("root", [degree, _]) if degree.is(2.0) => call("sqrt", last?),
        ("root", [_, _]) => last?.join("^", number(1.0).join("/", first?)),
        ("log", [_]) => call("log10", last?),
        ("log", [_, _]) => call("ln", last?).join("/", call("ln", first?)),
        ("ceiling", [_]) => call("ceil", first?),
        ("factorial", &[Formula { head: Head::Number(value @ ..=LARGEST_FACTORIAL), .. }])
            if value.fract() == 0.0 =>
        {
            number((1..=value as u8).map(f64::from).product())
        }
        ("arcsinh" | "arccosh" | "arctanh", [_]) => call(&name.replace("arc", "a"), first?),
        ("arcsec", [_]) => inverse("acos")?,
        ("arccsc", [_]) => inverse("asin")?,
        ("arccot", [_]) => inverse("atan")?,
        ("arcsech", [_]) => inverse("acosh")?,
        ("arccsch", [_]) => inverse("asinh")?,
        ("arccoth", [_]) => inverse("atanh")?,
        ("min" | "max", [_]) => first?,
        ("min" | "max", [_, _, ..]) => Formula::call(name, values.to_vec()),
        ("quotient", [a, b]) => quotient(a, b),
        ("rem", [a, b]) => first?.join("-", last?.join("*", quotient(a, b))),
        ("eq", _) => chain("=="),
        ("neq", _) => chain("!="),
        ("lt", _) => chain("<"),
        ("leq", _) => chain("<="),
        ("gt", _) => chain(">"),
        ("geq", _) => chain(">="),
        ("and", _) => fold("*", 1.0, truths()),
        ("or", _) => fold("+", 0.0, truths()).truth(),
        ("xor", _) => fold("!=", 0.0, truths()),
        ("not", [_]) => first?.join("==", number(0.0)),
        ("implies", [_, _]) => first?.truth().join("<=", last?.truth()),
        (_, [_]) if SAME.contains(&name) => call(name, first?),
        _ => return None,
    })
}
