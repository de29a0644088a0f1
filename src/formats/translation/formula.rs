//! A formula's tree, and how the model language writes it.

use std::fmt;
use std::rc::Rc;

use super::fault::{Outcome, too_large};

/// Numbers, names and operations in one formula: twice what a line of XPPAUT's can hold. Printing recurses on these.
pub const FORMULA_SIZE: usize = 2_000;

#[derive(Clone, PartialEq)]
pub enum Head {
    /// Never negative.
    Number(f64),
    Name(String),
    /// An argument of the function being defined.
    Argument(String),
    Call(String),
    Negation,
    Operator(&'static str),
}

#[derive(Clone, PartialEq)]
pub struct Formula {
    pub head: Head,
    pub operands: Rc<[Formula]>,
    /// How many heads it has when it is written out.
    pub size: usize,
}

/// How tightly the model language binds, from loosest to tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Binding {
    Comparison,
    Sum,
    Product,
    Power,
    Atom,
}

impl Formula {
    pub fn new(head: Head, operands: Vec<Formula>) -> Formula {
        let size = operands.iter().fold(1, |total: usize, operand| total.saturating_add(operand.size));
        Formula { head, operands: operands.into(), size }
    }

    pub fn number(value: f64) -> Formula {
        let size = Formula::new(Head::Number(value.abs()), Vec::new());
        if value < 0.0 { size.negated() } else { size }
    }

    pub fn name(name: &str) -> Formula {
        Formula::new(Head::Name(name.to_owned()), Vec::new())
    }

    pub fn call(name: &str, arguments: Vec<Formula>) -> Formula {
        Formula::new(Head::Call(name.to_owned()), arguments)
    }

    pub fn negated(self) -> Formula {
        match self.head {
            Head::Negation => self.operands[0].clone(),
            _ if self.is(0.0) => self,
            _ => Formula::new(Head::Negation, vec![self]),
        }
    }

    pub fn join(self, operator: &'static str, other: Formula) -> Formula {
        Formula::new(Head::Operator(operator), vec![self, other])
    }

    /// Like [`join`](Self::join), without the zeros and ones that taking the noise out leaves behind.
    pub fn tidy_join(self, operator: &'static str, other: Formula) -> Formula {
        match operator {
            "+" | "-" if other.is(0.0) => self,
            "+" if self.is(0.0) => other,
            "-" if self.is(0.0) => other.negated(),
            "*" | "/" if self.is(0.0) || other.is(1.0) => self,
            "*" if self.is(1.0) || other.is(0.0) => other,
            _ => self.join(operator, other),
        }
    }

    /// 1 where it is not 0.
    pub fn truth(self) -> Formula {
        if self.binding() == Binding::Comparison { self } else { self.join("!=", Formula::number(0.0)) }
    }

    pub fn is(&self, value: f64) -> bool {
        self.head == Head::Number(value)
    }

    pub fn binding(&self) -> Binding {
        match self.head {
            Head::Operator("+" | "-") | Head::Negation => Binding::Sum,
            Head::Operator("*" | "/") => Binding::Product,
            Head::Operator("^") => Binding::Power,
            Head::Operator(_) => Binding::Comparison,
            _ => Binding::Atom,
        }
    }

    /// Its text, in brackets if it binds more loosely than `least`.
    pub fn at_least(&self, least: Binding) -> String {
        if self.binding() < least { format!("({self})") } else { self.to_string() }
    }

    pub fn starts_with_minus(&self) -> bool {
        self.head == Head::Negation
            || (matches!(self.head, Head::Operator("*" | "/")) && self.operands[0].starts_with_minus())
    }

    /// Its text as the first factor of a product, where a minus needs no brackets.
    pub fn as_factor(&self) -> String {
        self.at_least(if self.head == Head::Negation { Binding::Sum } else { Binding::Product })
    }

    fn as_later(&self, least: Binding) -> String {
        self.at_least(if self.starts_with_minus() { Binding::Atom } else { least })
    }

    pub fn within_limit(self) -> Outcome<Formula> {
        if self.size > FORMULA_SIZE { Err(too_large(FORMULA_SIZE, "terms in one formula")) } else { Ok(self) }
    }

    /// Adds the names of the values and functions that it mentions.
    pub fn mentions(&self, names: &mut Vec<String>) {
        if let Head::Name(name) | Head::Call(name) = &self.head {
            names.push(name.clone());
        }
        self.operands.iter().for_each(|operand| operand.mentions(names));
    }

    /// The formula with numbers in the place of some names.
    pub fn with_values(&self, value: &dyn Fn(&str) -> Option<f64>) -> Formula {
        if let Head::Name(name) = &self.head
            && let Some(value) = value(name)
        {
            return Formula::number(value);
        }
        Formula::new(self.head.clone(), self.operands.iter().map(|it| it.with_values(value)).collect())
    }
}

/// The shortest text that reads back as `value`.
pub fn numeral(value: f64) -> String {
    if value == 0.0 || (1e-4..1e7).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Binding::{Atom, Power, Product, Sum};
        let operands = &self.operands;
        match &self.head {
            Head::Number(value) => f.write_str(&numeral(*value)),
            Head::Name(name) | Head::Argument(name) => f.write_str(name),
            Head::Call(name) => {
                write!(
                    f,
                    "{name}({})",
                    operands.iter().map(Formula::to_string).collect::<Vec<_>>().join(", ")
                )
            }
            Head::Negation => write!(f, "-{}", operands[0].as_later(Product)),
            Head::Operator(sign) => {
                let (left, right, gap) = match self.binding() {
                    Sum => (operands[0].at_least(Sum), operands[1].as_later(Product), " "),
                    Product => (operands[0].as_factor(), operands[1].as_later(Power), ""),
                    Power => (operands[0].at_least(Atom), operands[1].at_least(Atom), ""),
                    _ => (operands[0].at_least(Sum), operands[1].at_least(Sum), " "),
                };
                write!(f, "{left}{gap}{sign}{gap}{right}")
            }
        }
    }
}
