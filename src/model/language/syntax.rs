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

    /// The empty span where this one ends.
    pub fn after(self) -> Span {
        Span { start: self.end, end: self.end }
    }

    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.start..self.end]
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

impl Document {
    pub fn reactions(&self) -> impl Iterator<Item = &Reaction> {
        self.statements.iter().filter_map(|statement| match statement {
            Statement::Reaction(reaction) => Some(reaction),
            _ => None,
        })
    }
}

#[derive(Clone, Debug)]
pub enum Statement {
    /// `omega = 2 in [0.5, 5]`, or `r2 = x^2 + y^2`.
    Value { name: Name, value: Term, range: Option<Interval> },
    /// `gain(s) = -4*(s - 1)`.
    Function { name: Name, arguments: Vec<Name>, body: Term },
    /// `dx = -x dt + dW`. The name is `x`, and its span covers `dx`.
    Equation { state: Name, change: Term },
    /// `m x'' + k*x = xi`: an equation in derivatives.
    Balance { sides: [Term; 2] },
    /// `2 X + Y -> 3 X; X^2*Y`.
    Reaction(Reaction),
    /// `V : mV`, also at the end of a definition.
    Unit { name: Name, unit: String },
    /// `x in [-2, 2] reflecting`.
    Window { state: Name, interval: Interval, boundary: Boundary },
    /// `x(0) = 1`.
    Start { state: Name, value: Term },
    /// `preset at rest: I = 0, D = 0.001`.
    Preset { name: Name, values: Vec<(Name, Term)> },
    /// `ito` or `stratonovich`.
    Reading { calculus: Calculus, span: Span },
}

#[derive(Clone, Debug)]
pub struct Reaction {
    /// The reactants and the products.
    pub sides: [Vec<Participant>; 2],
    /// The forward rate law, and the backward one if there is one.
    pub rates: Vec<Term>,
}

#[derive(Clone, Debug)]
pub struct Participant {
    pub species: Name,
    /// Absent where it is 1.
    pub count: Option<Term>,
    /// Written `$X`: the reaction does not change it.
    pub is_held: bool,
}

impl Reaction {
    pub fn participants(&self) -> impl Iterator<Item = &Participant> {
        self.sides.iter().flatten()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Derivative {
    pub of: String,
    pub order: usize,
}

impl Derivative {
    /// The state that holds it, below the highest order of its equation: `x`, `x_dot`, `x_ddot`.
    pub fn state(&self) -> String {
        match self.order {
            0 => self.of.clone(),
            order => format!("{}_{}ot", self.of, "d".repeat(order)),
        }
    }
}

impl Statement {
    /// Every formula in it.
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Statement::Value { value, range, .. } => {
                [value].into_iter().chain(range.iter().flat_map(|range| &range.ends)).collect()
            }
            Statement::Function { body: term, .. }
            | Statement::Equation { change: term, .. }
            | Statement::Start { value: term, .. } => vec![term],
            Statement::Balance { sides: pair }
            | Statement::Window { interval: Interval { ends: pair, .. }, .. } => pair.iter().collect(),
            Statement::Reaction(reaction) => {
                reaction.participants().flat_map(|it| &it.count).chain(&reaction.rates).collect()
            }
            Statement::Preset { values, .. } => values.iter().map(|(_, value)| value).collect(),
            Statement::Unit { .. } | Statement::Reading { .. } => Vec::new(),
        }
    }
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
    Derivative(Derivative),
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
            _ => {}
        }
    }

    /// The derivatives in this term, from left to right.
    pub fn derivatives(&self) -> Vec<(&Derivative, Span)> {
        let mut found = Vec::new();
        self.walk(&mut |term| {
            if let TermKind::Derivative(derivative) = &term.kind {
                found.push((derivative, term.span));
            }
        });
        found
    }

    pub fn is_name(&self, name: &str) -> bool {
        matches!(&self.kind, TermKind::Name(own) if own == name)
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
