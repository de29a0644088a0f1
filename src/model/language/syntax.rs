//! The syntax tree: a model as it was written, before any name is looked up.

use crate::model::Boundary;

/// A range of bytes in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    /// The line and column of the start, from 1, and the length on that line, in characters.
    pub fn position(self, text: &str) -> (usize, usize, usize) {
        let before = text[..self.start].trim_start_matches('\u{feff}');
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let in_line = |c: &char| !matches!(c, '\n' | '\r');
        let column = before.chars().rev().take_while(in_line).count();
        (breaks + 1, column + 1, text[self.start..self.end].chars().take_while(in_line).count().max(1))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Document {
    pub title: Option<String>,
    pub statements: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub enum Statement {
    /// `omega = 2 in [0.5, 5]`, or `r2 = x^2 + y^2`.
    Value { name: Name, value: Term, range: Option<Interval> },
    /// `gain(s) = -4*(s - 1)`.
    Function { name: Name, arguments: Vec<Name>, body: Term },
    /// `dx = -x dt + dW`. The name is `x`, and its span covers `dx`.
    Equation { state: Name, change: Term },
    /// `x in [-2, 2] reflecting`.
    Window { state: Name, interval: Interval, boundary: Boundary },
    /// `x(0) = 1`.
    Start { state: Name, value: Term },
    /// `preset at rest: I = 0, D = 0.001`.
    Preset { name: Name, values: Vec<(Name, Term)> },
    /// `ito` or `stratonovich`.
    Reading { calculus: Calculus, span: Span },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Calculus {
    Ito,
    Stratonovich,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Interval {
    pub ends: [Term; 2],
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Differential {
    Time,
    /// Named by what follows `dW`.
    Wiener(String),
}

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub span: Span,
}

/// Sums and products are flat, so a long one does not make the tree deep.
#[derive(Clone, Debug)]
pub enum TermKind {
    Number(f64),
    Name(String),
    Differential(Differential),
    Call(Name, Vec<Term>),
    /// A leading minus makes a sum of one term.
    Sum(Vec<(Sign, Term)>),
    Product(Vec<(Factor, Term)>),
    Power(Box<[Term; 2]>),
    Comparison(Relation, Box<[Term; 2]>),
    /// Text whose error has been reported. Its line still defines a name, so no more errors follow.
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Factor {
    Times,
    Over,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    Unequal,
}

impl Term {
    /// Calls `visit` on this term and on every term inside it, from left to right.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        visit(self);
        match &self.kind {
            TermKind::Call(_, arguments) => arguments.iter().for_each(|term| term.walk(visit)),
            TermKind::Sum(terms) => terms.iter().for_each(|(_, term)| term.walk(visit)),
            TermKind::Product(terms) => terms.iter().for_each(|(_, term)| term.walk(visit)),
            TermKind::Power(pair) | TermKind::Comparison(_, pair) => {
                pair.iter().for_each(|term| term.walk(visit));
            }
            TermKind::Number(_) | TermKind::Name(_) | TermKind::Differential(_) | TermKind::Invalid => {}
        }
    }

    /// Where the first `dt` or `dW` of this term stands.
    pub fn differential(&self) -> Option<Span> {
        let mut first = None;
        self.walk(&mut |term| {
            if matches!(term.kind, TermKind::Differential(_)) {
                first.get_or_insert(term.span);
            }
        });
        first
    }
}
