//! From XPPAUT's formulas to the model language's, starting at the equations and reading only what they need.
//! Names and calls are kept, unless noise, time or an index passes through them.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::PI;

use super::affine::Affine;
use super::document::{Definition, Document, Role};
use super::{builtin, limits};
use crate::formats::translation::fault::{Fault, MOST_FAULTS, Outcome, fault, too_large};
use crate::formats::translation::formula::{Formula, Head};

/// The arguments of a function and the index of a sum, by their names in lower case.
type Scope = [(String, Outcome<Affine>)];

/// Takes the place of what has been refused. No formula is likely to cancel it.
const STAND_IN: f64 = 0.7318;

/// What becomes of a term such as `a*sin(t)`, where `a` is 0.
#[derive(Clone, Copy, PartialEq)]
pub enum IdleForcing {
    Kept,
    LeftOut,
}

pub struct Lowering<'a> {
    pub document: &'a Document,
    /// The translation of each definition that has been asked for.
    pub lowered: Vec<Option<Outcome<Affine>>>,
    /// The parameters whose values shaped the translation, so that they cannot be set, each with the reason.
    pub frozen: BTreeMap<usize, &'static str>,
    /// What has been refused and replaced by a stand-in.
    pub faults: Vec<Fault>,
    idle: IdleForcing,
    /// The definitions that depend on time.
    timed: BTreeSet<usize>,
    /// That of the formula being read.
    line: usize,
    depth: usize,
    work: usize,
}

impl<'a> Lowering<'a> {
    pub fn new(document: &'a Document, idle: IdleForcing) -> Self {
        let lowered = vec![None; document.definitions.len()];
        let (frozen, faults, timed) = Default::default();
        Lowering { document, lowered, frozen, faults, idle, timed, line: 0, depth: 0, work: 0 }
    }

    pub fn definition(&mut self, index: usize) -> Outcome<Affine> {
        if let Some(known) = &self.lowered[index] {
            return known.clone();
        }
        let definition @ Definition { name, role, line, .. } = &self.document.definitions[index];
        let circle = fault(format!("`{name}` is defined in terms of itself"), "break the circle");
        self.lowered[index] = Some(Err(circle.on(*line)));
        let arguments = if let Role::Function { arguments } = role { &arguments[..] } else { &[] };
        let symbol = |name: &String| Ok(Formula::new(Head::Argument(name.clone()), Vec::new()).into());
        let outcome = self.body(definition, arguments, arguments.iter().map(symbol).collect());
        // A call that was written out may have brought in a name that one of the arguments hides.
        let mut names = Vec::new();
        outcome.iter().for_each(|value| value.drift.mentions(&mut names));
        let is_hidden = names.iter().any(|name| arguments.contains(name));
        let hidden =
            || fault(format!("an argument of `{name}` hides a name that it needs"), "rename it").on(*line);
        let outcome = if is_hidden { Err(hidden()) } else { outcome };
        // A function may yet be written out where it is called.
        let outcome =
            outcome.or_else(|fault| if arguments.is_empty() { self.refuse(fault) } else { Err(fault) });
        if !matches!(role, Role::State) && outcome.as_ref().is_ok_and(|value| self.is_timed(value)) {
            self.timed.insert(index);
        }
        self.lowered[index] = Some(outcome.clone());
        outcome
    }

    fn refuse(&mut self, fault: Fault) -> Outcome<Affine> {
        let fault = fault.on(self.line);
        if self.faults.len() < MOST_FAULTS && !self.faults.contains(&fault) {
            self.faults.push(fault);
        }
        Ok(Formula::number(STAND_IN).into())
    }

    fn is_timed(&self, value: &Affine) -> bool {
        let mut names = Vec::new();
        value.parts().for_each(|part| part.mentions(&mut names));
        names
            .iter()
            .any(|name| name == "t" || self.document.find(name).is_some_and(|it| self.timed.contains(&it)))
    }

    fn body(&mut self, of: &Definition, names: &[String], values: Vec<Outcome<Affine>>) -> Outcome<Affine> {
        let scope: Vec<_> = names.iter().map(|name| name.to_lowercase()).zip(values).collect();
        let (parsed, outer) =
            (of.formula.as_ref().map_err(Fault::clone), std::mem::replace(&mut self.line, of.line));
        let outcome = parsed.and_then(|parsed| self.formula(&parsed.formula, &scope));
        self.line = outer;
        outcome.map_err(|it| it.on(of.line))
    }

    pub fn formula(&mut self, formula: &Formula, scope: &Scope) -> Outcome<Affine> {
        self.work += 1 + scope.len();
        if self.depth > limits::DEPTH || self.work > limits::WORK {
            // Nothing more is tried, since a failure is otherwise a reason to try again in another way.
            self.work = limits::WORK;
            return Err(too_large(limits::WORK, "terms"));
        }
        self.depth += 1;
        let outcome = match &formula.head {
            Head::Name(name) => self.name(name, scope),
            Head::Call(name) => self.call(&name.to_lowercase(), &formula.operands, scope),
            Head::Negation => self.formula(&formula.operands[0], scope).map(|it| it.map(&Formula::negated)),
            Head::Operator(operator) => self.operation(operator, &formula.operands, scope),
            Head::Number(_) | Head::Argument(_) => Ok(formula.clone().into()),
        };
        self.depth -= 1;
        self.bounded(outcome?)
    }

    fn bounded(&mut self, value: Affine) -> Outcome<Affine> {
        self.work += value.noise.len();
        value.parts().try_for_each(|part| part.clone().within_limit().map(drop))?;
        Ok(value)
    }

    fn name(&mut self, name: &str, scope: &Scope) -> Outcome<Affine> {
        let key = name.to_lowercase();
        if let Some((_, value)) = scope.iter().rfind(|it| it.0 == key) {
            return value.clone();
        }
        match (self.document.find(name), key.as_str()) {
            (Some(index), _) => self.value(index),
            (None, "pi" | "t") => Ok(Formula::name(&key).into()),
            _ => self.refuse(fault(
                format!("`{name}` is not defined"),
                "define it with `par` or `=`; `aux` does not count",
            )),
        }
    }

    fn value(&mut self, index: usize) -> Outcome<Affine> {
        let Definition { name, role, .. } = &self.document.definitions[index];
        let mut value = Affine::from(Formula::name(name));
        match role {
            Role::Parameter { .. } | Role::State => {}
            Role::Refused => value.drift = Formula::number(STAND_IN),
            Role::Wiener => {
                value.drift = Formula::number(0.0);
                value.noise.insert(index, Formula::number(1.0));
            }
            Role::Fixed | Role::Derived => {
                let own = self.definition(index)?;
                if !own.noise.is_empty() && own.drift.is(0.0) {
                    return Ok(own);
                }
                value.noise = own.noise;
            }
            Role::Function { .. } => {
                return Err(fault(format!("`{name}` is a function"), "give it arguments"));
            }
        }
        Ok(value)
    }

    fn operation(&mut self, operator: &'static str, operands: &[Formula], scope: &Scope) -> Outcome<Affine> {
        let (a, b) = (self.formula(&operands[0], scope)?, self.formula(&operands[1], scope)?);
        let idle = self.idle;
        let mut is_idle = |factor, term| self.is_timed(term) && self.is_switched_off(factor);
        if operator == "*" && idle == IdleForcing::LeftOut && (is_idle(&a, &b) || is_idle(&b, &a)) {
            return Ok(Formula::number(0.0).into());
        }
        a.join(operator, &b)
    }

    fn is_switched_off(&mut self, factor: &Affine) -> bool {
        let mut used = Vec::new();
        let off = factor.parts().all(|part| self.vanishes(part, &mut used));
        if off {
            let zeros = used.into_iter().filter(|it| it.1 == 0.0);
            self.frozen
                .extend(zeros.map(|it| (it.0, "a term that depends on time is left out because of it")));
        }
        off
    }

    fn vanishes(&mut self, formula: &Formula, used: &mut Vec<(usize, f64)>) -> bool {
        let before = used.len();
        let vanishes = match formula.head {
            Head::Operator("*") => formula.operands.iter().any(|factor| self.vanishes(factor, used)),
            Head::Operator("/") | Head::Negation => self.vanishes(&formula.operands[0], used),
            // A value such as `1 - a` is 0 by no parameter that is 0, and would leave none frozen.
            _ => self.constant(formula, used) == Some(0.0) && used[before..].iter().all(|it| it.1 == 0.0),
        };
        if !vanishes {
            used.truncate(before);
        }
        vanishes
    }

    /// The value of a translated formula of simple arithmetic. Adds the parameters that went into it to `used`.
    fn constant(&mut self, formula: &Formula, used: &mut Vec<(usize, f64)>) -> Option<f64> {
        self.work += 1;
        if self.work > limits::WORK || self.depth > limits::DEPTH {
            return None;
        }
        self.depth += 1;
        let value = self.compute(formula, used);
        self.depth -= 1;
        value
    }

    fn compute(&mut self, formula: &Formula, used: &mut Vec<(usize, f64)>) -> Option<f64> {
        let values: Vec<f64> =
            formula.operands.iter().map(|it| self.constant(it, used)).collect::<Option<_>>()?;
        Some(match (&formula.head, &values[..]) {
            (Head::Number(value), _) => *value,
            (Head::Name(name), _) => {
                let Some(index) = self.document.find(name) else { return (name == "pi").then_some(PI) };
                match (&self.document.definitions[index].role, self.lowered[index].clone()) {
                    (&Role::Parameter { value, .. }, _) => {
                        used.push((index, value));
                        value
                    }
                    (Role::Fixed | Role::Derived, Some(Ok(own))) => self.constant(&own.drift, used)?,
                    _ => return None,
                }
            }
            (Head::Negation, [a]) => -a,
            (Head::Operator("+"), [a, b]) => a + b,
            (Head::Operator("-"), [a, b]) => a - b,
            (Head::Operator("*"), [a, b]) => a * b,
            (Head::Operator("/"), [a, b]) => a / b,
            (Head::Call(name), [a]) if name == "floor" => a.floor(),
            (Head::Call(name), [a, b])
                if name.ends_with("mod") && self.document.find(name).is_none() && *b > 0.0 =>
            {
                a.rem_euclid(*b)
            }
            _ => return None,
        })
    }

    fn call(&mut self, name: &str, given: &[Formula], scope: &Scope) -> Outcome<Affine> {
        if let Some(index) = self.document.find(name) {
            return self.own_function(index, given, scope);
        }
        if let Err(fault) = builtin::check(name) {
            return self.refuse(fault);
        }
        match (name, given) {
            ("sum", [first, last, term]) => self.sum([first, last], term, scope),
            ("shift", [Formula { head: Head::Name(base), .. }, offset]) => self.shift(base, offset, scope),
            ("if", [test, then, otherwise]) => {
                let test = self.formula(test, scope)?.plain(name)?;
                let (then, otherwise) = (self.formula(then, scope)?, self.formula(otherwise, scope)?);
                let choose = |a: Formula, b: Formula| {
                    if a.is(0.0) && b.is(0.0) { a } else { Formula::call("if", vec![test.clone(), a, b]) }
                };
                Ok(then.zip(&otherwise, &choose))
            }
            _ => {
                let arguments: Vec<Formula> =
                    given.iter().map(|it| self.formula(it, scope)?.plain(name)).collect::<Outcome<_>>()?;
                let mut used = Vec::new();
                let last =
                    arguments.last().filter(|_| name == "mod").and_then(|it| self.constant(it, &mut used));
                builtin::call(name, arguments, used.is_empty() && last > Some(0.0))
                    .map(Affine::from)
                    .or_else(|it| self.refuse(it))
            }
        }
    }

    fn own_function(&mut self, index: usize, given: &[Formula], scope: &Scope) -> Outcome<Affine> {
        let definition @ Definition { name, role, .. } = &self.document.definitions[index];
        let Role::Function { arguments } = role else {
            if let Role::Refused = role {
                return self.value(index);
            }
            return Err(fault(format!("`{name}` is not a function"), "write `*` for a product"));
        };
        if arguments.len() != given.len() {
            let message = format!("`{name}` takes {} argument(s), not {}", arguments.len(), given.len());
            return Err(fault(message, "check the commas"));
        }
        let values: Vec<Outcome<Affine>> = given.iter().map(|it| self.formula(it, scope)).collect();
        let plain = |value: &Outcome<Affine>| value.as_ref().ok()?.plain(name).ok();
        let may_idle =
            self.idle == IdleForcing::LeftOut && values.iter().flatten().any(|it| self.is_timed(it));
        match (plain(&self.definition(index)), values.iter().map(plain).collect()) {
            (Some(_), Some(operands)) if !may_idle => Ok(Formula::call(name, operands).into()),
            _ => self.body(definition, arguments, values),
        }
    }

    /// The integer part of a sum's limit or of a shift.
    fn index(&mut self, formula: &Formula, within: &str, scope: &Scope) -> Outcome<i32> {
        let (formula, mut used) = (self.formula(formula, scope)?.plain(within)?, Vec::new());
        let value = self.constant(&formula, &mut used).ok_or_else(|| {
            fault(
                format!("the index of `{within}` is not constant"),
                "use plain arithmetic on numbers and parameters",
            )
        })?;
        self.frozen.extend(used.into_iter().map(|it| (it.0, "it counts the terms of a `sum` or a `shift`")));
        Ok(value as i32)
    }

    fn sum(&mut self, [first, last]: [&Formula; 2], term: &Formula, scope: &Scope) -> Outcome<Affine> {
        let mut total = Affine::from(Formula::number(0.0));
        for index in self.index(first, "sum", scope)?..=self.index(last, "sum", scope)? {
            let inner = [scope, &[("i'".to_owned(), Ok(Formula::number(index.into()).into()))]].concat();
            let longer = total.join("+", &self.formula(term, &inner)?)?;
            total = self.bounded(longer)?;
        }
        Ok(total)
    }

    /// XPPAUT stores the states and then the fixed variables in one row, and the constants in another.
    fn shift(&mut self, base: &str, offset: &Formula, scope: &Scope) -> Outcome<Affine> {
        let (document, offset) = (self.document, self.index(offset, "shift", scope)?);
        let variables =
            [document.all(|it| matches!(it, Role::State)), document.all(|it| matches!(it, Role::Fixed))];
        let constants =
            document.all(|it| matches!(it, Role::Parameter { .. } | Role::Wiener | Role::Derived));
        self.work += document.definitions.len() / 100;
        let target = [variables.concat(), constants].iter().find_map(|row| {
            let start = document.find(base).and_then(|base| row.iter().position(|&index| index == base))?;
            row.get(start.checked_add_signed(offset as isize)?).copied()
        });
        self.value(
            target
                .ok_or_else(|| fault(format!("`shift({base},{offset})` names nothing"), "check its range"))?,
        )
    }
}
