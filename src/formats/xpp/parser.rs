//! Reads a formula with XPPAUT's precedence, which is not the usual one.

use super::limits;
use crate::formats::translation::fault::{Fault, Outcome, fault};
use crate::formats::translation::formula::{Binding, Formula};

/// From loosest to tightest. All group to the left, and a sign or `not` binds like a product.
const LEVELS: [&[&str]; 3] = [&["+", "-", "|"], &["*", "/", "&"], &["^", "<=", ">=", "==", "!=", "<", ">"]];
const TIGHTEST: usize = LEVELS.len() - 1;

pub struct Parsed {
    pub formula: Formula,
    /// Other languages would group it otherwise, as they would `a+b>c` and `a^b^c`.
    pub surprising: bool,
}

pub fn parse(text: &str) -> Outcome<Parsed> {
    let text = text.replace("**", "^");
    let mut parser = Parser { rest: &text, nesting: 0, bare_comparison: false, surprising: false };
    let formula = parser.level(0)?;
    if !parser.rest.trim().is_empty() {
        return Err(parser.expected("an operator"));
    }
    Ok(Parsed { formula, surprising: parser.surprising })
}

/// The name that `text` starts with, and the rest.
pub fn leading_name(text: &str) -> Option<(&str, &str)> {
    let length = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    // XPPAUT allows `5ht`, but `5e3` is a number.
    let is_number = leading_number(text).is_some_and(|(_, rest)| rest.len() + length <= text.len());
    let is_name = (1..=limits::NAME_BYTES).contains(&length) && !is_number;
    is_name.then(|| text.split_at(length))
}

/// The finite number that `text` starts with, and the rest.
pub fn leading_number(text: &str) -> Option<(f64, &str)> {
    /// More characters than any number needs. Each length up to it is tried.
    const LONGEST: usize = 64;
    let length = text.bytes().take(LONGEST).take_while(|c| b"0123456789.eE+-".contains(c)).count();
    let read = |end: usize| Some((text[..end].parse::<f64>().ok()?, &text[end..]));
    (1..=length).rev().find_map(read).filter(|(value, _)| value.is_finite())
}

struct Parser<'a> {
    rest: &'a str,
    nesting: usize,
    /// What was read last is a comparison without brackets of its own.
    bare_comparison: bool,
    surprising: bool,
}

impl Parser<'_> {
    fn accept(&mut self, word: &str) -> bool {
        self.rest = self.rest.trim_start();
        let found = self.rest.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        if found {
            self.rest = &self.rest[word.len()..];
        }
        found
    }

    fn require(&mut self, word: &str) -> Outcome<()> {
        if self.accept(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    fn expected(&self, wanted: &str) -> Fault {
        let next: String = self.rest.trim().chars().take(20).collect();
        let place = if next.is_empty() { "at the end".to_owned() } else { format!("before `{next}`") };
        fault(format!("the formula needs {wanted} {place}"), "check its brackets and operators")
    }

    fn level(&mut self, level: usize) -> Outcome<Formula> {
        let mut total = self.operand(level)?;
        let mut chained = false;
        while let Some(operator) = LEVELS[level].iter().find(|operator| self.accept(operator)) {
            let left_compares = self.bare_comparison;
            total = total.join(operator, self.operand(level)?);
            if level == TIGHTEST {
                self.surprising |= chained;
                self.bare_comparison = total.binding() == Binding::Comparison;
            } else if matches!(*operator, "&" | "|") {
                self.bare_comparison = false;
            } else {
                self.surprising |= left_compares || self.bare_comparison;
            }
            chained = true;
            total = total.within_limit()?;
        }
        Ok(total)
    }

    fn operand(&mut self, level: usize) -> Outcome<Formula> {
        if level < TIGHTEST {
            return self.level(level + 1);
        }
        self.nesting += 1;
        if self.nesting > limits::NESTING {
            return Err(fault("the formula is nested too deeply", "give a part of it a name"));
        }
        let operand = self.atom();
        self.nesting -= 1;
        self.bare_comparison = false;
        operand
    }

    fn atom(&mut self) -> Outcome<Formula> {
        if self.accept("-") {
            let operand = self.level(TIGHTEST)?;
            self.surprising |= self.bare_comparison;
            return Ok(operand.negated());
        } else if self.accept("+") {
            return self.level(TIGHTEST);
        } else if self.accept("(") {
            let inside = self.level(0)?;
            return self.require(")").map(|()| inside);
        } else if self.accept("i'") {
            return Ok(Formula::name("i'"));
        } else if let Some((value, rest)) =
            leading_number(self.rest).filter(|_| leading_name(self.rest).is_none())
        {
            self.rest = rest;
            return Ok(Formula::number(value));
        }
        let (name, rest) = leading_name(self.rest).ok_or_else(|| self.expected("a number or a name"))?;
        self.rest = rest;
        let sequels: &[&str] = match name.to_lowercase().as_str() {
            "not" => return Ok(Formula::call("not", vec![self.level(TIGHTEST)?])),
            "if" => &["then", "else"],
            "sum" => &["of"],
            _ => &[],
        };
        if !self.rest.trim_start().starts_with('(') {
            return Ok(Formula::name(name));
        }
        let mut arguments = self.arguments()?;
        for word in sequels {
            self.require(word)?;
            arguments.extend(self.arguments()?);
        }
        Ok(Formula::call(name, arguments))
    }

    fn arguments(&mut self) -> Outcome<Vec<Formula>> {
        self.require("(")?;
        let mut arguments = vec![self.level(0)?];
        while self.accept(",") {
            arguments.push(self.level(0)?);
        }
        self.require(")").map(|()| arguments)
    }
}
