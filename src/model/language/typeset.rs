//! A model's formulas as a book would print them, with only the brackets that their meaning needs.

use serde::Serialize;

use super::names::{Meaning, Names};
use super::statement;
use super::states::Law;
use super::syntax::{
    Calculus, Derivative, Differential, Factor, Participant, Reaction, Relation, Sign, Statement, Term,
    TermKind,
};
use crate::model::{Boundary, Model};

/// Numbers outside these sizes are written with a power of ten.
const PLAIN_NUMBERS: std::ops::Range<f64> = 1e-4..1e6;

/// A piece of printed mathematics.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Print {
    pub shape: Shape,
    /// What a shape without parts shows.
    pub text: String,
    /// Rows of pieces, each read from left to right.
    pub parts: Vec<Vec<Print>>,
}

/// How a `Print` is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Shape {
    Number,
    Name,
    /// An upright word: a built-in function, or a remark.
    Word,
    /// An upright d before its one part.
    Differential,
    /// The sign of the first term.
    Sign,
    /// A sign or a relation between two terms.
    Operator,
    /// A product's sign, which is empty where the factors can stand side by side.
    Times,
    /// Round brackets, with commas between the parts.
    Brackets,
    /// Square brackets around two ends.
    Interval,
    Modulus,
    Root,
    Fraction,
    Power,
    /// Values and their tests in turn, and last the value that holds otherwise.
    Cases,
}

type Row = Vec<Print>;

fn leaf(shape: Shape, text: &str) -> Print {
    Print { shape, text: text.to_owned(), parts: Vec::new() }
}

fn node(shape: Shape, parts: Vec<Row>) -> Print {
    Print { shape, text: String::new(), parts }
}

/// How tightly a row holds together, from loose to tight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Relation,
    Sum,
    Product,
    Atom,
}

fn binding(row: &[Print]) -> Binding {
    let of_piece = |piece: &Print| match piece.shape {
        Shape::Operator if matches!(&*piece.text, "+" | "−") => Binding::Sum,
        Shape::Operator | Shape::Cases => Binding::Relation,
        Shape::Sign => Binding::Sum,
        Shape::Times | Shape::Fraction | Shape::Power | Shape::Root | Shape::Differential => Binding::Product,
        _ => Binding::Atom,
    };
    row.iter().map(of_piece).min().unwrap_or(Binding::Atom)
}

fn bracketed(row: Row) -> Row {
    vec![node(Shape::Brackets, vec![row])]
}

/// `row`, in brackets if it is looser than its place needs.
fn at_least(needed: Binding, row: Row) -> Row {
    if binding(&row) < needed { bracketed(row) } else { row }
}

fn joined(left: Row, operator: &str, right: Row) -> Row {
    [left, vec![leaf(Shape::Operator, operator)], right].concat()
}

fn multiply(row: &mut Row, factor: Row) {
    fn leading(piece: &Print) -> Shape {
        if piece.shape == Shape::Power { leading(&piece.parts[0][0]) } else { piece.shape }
    }
    if let Some(last) = row.last() {
        // Side by side, 2 and 3 would read as 23, and 2 and ½ as two and a half.
        let next = leading(&factor[0]);
        let dotted = next == Shape::Number || (next == Shape::Fraction && last.shape == Shape::Number);
        row.push(leaf(Shape::Times, if dotted { "·" } else { "" }));
    }
    row.extend(factor);
}

fn product_of(factors: Vec<Row>) -> Row {
    let needed = if factors.len() == 1 { Binding::Relation } else { Binding::Product };
    let mut row = Row::new();
    for factor in factors {
        multiply(&mut row, at_least(needed, factor));
    }
    row
}

fn number(value: f64) -> Row {
    let scientific = format!("{value:e}");
    match scientific.split_once('e') {
        Some((digits, exponent)) if value != 0.0 && !PLAIN_NUMBERS.contains(&value) => {
            let parts = ["10", &exponent.replace('-', "−")].map(|text| vec![leaf(Shape::Number, text)]);
            let power = node(Shape::Power, parts.into());
            if digits == "1" {
                vec![power]
            } else {
                vec![leaf(Shape::Number, digits), leaf(Shape::Times, "×"), power]
            }
        }
        _ => vec![leaf(Shape::Number, &value.to_string())],
    }
}

fn name(text: &str) -> Row {
    vec![leaf(Shape::Name, text)]
}

fn differential(of: &str) -> Row {
    vec![node(Shape::Differential, vec![name(of)])]
}

fn derivative(Derivative { of, order }: &Derivative) -> Row {
    let raised = |base: Row| match order {
        1 => base,
        _ => vec![node(Shape::Power, vec![base, number(*order as f64)])],
    };
    let above = [raised(vec![leaf(Shape::Word, "d")]), name(of)].concat();
    vec![node(Shape::Fraction, vec![above, [vec![leaf(Shape::Word, "d")], raised(name("t"))].concat()])]
}

fn remark(words: &str) -> Row {
    vec![leaf(Shape::Word, words)]
}

struct Printer<'a> {
    names: Names<'a>,
}

impl Printer<'_> {
    fn term(&self, term: &Term) -> Row {
        match &term.kind {
            TermKind::Number(value) => number(*value),
            TermKind::Name(text) => name(text),
            TermKind::Differential(Differential::Time) => differential("t"),
            TermKind::Differential(Differential::Wiener(index)) if index.is_empty() => differential("W"),
            TermKind::Differential(Differential::Wiener(index)) => differential(&format!("W_{index}")),
            TermKind::Derivative(it) => derivative(it),
            TermKind::Call(function, arguments) => self.call(&function.text, arguments),
            TermKind::Sum(terms) => self.sum(terms),
            TermKind::Product(factors) => self.product(factors),
            TermKind::Power(pair) => self.power(&pair[0], &pair[1]),
            TermKind::Comparison(relation, pair) => self.comparison(*relation, &pair[0], &pair[1]),
            TermKind::Invalid => unreachable!("a model has no errors"),
        }
    }

    fn sum(&self, terms: &[(Sign, Term)]) -> Row {
        let mut row = Row::new();
        for (sign, term) in terms {
            let (text, needed) = match sign {
                Sign::Plus => ("+", Binding::Sum),
                Sign::Minus => ("−", Binding::Product),
            };
            let term = at_least(needed, self.term(term));
            if !row.is_empty() {
                row.push(leaf(Shape::Operator, text));
            } else if *sign == Sign::Minus {
                row.push(leaf(Shape::Sign, text));
            }
            row.extend(if !row.is_empty() && term[0].shape == Shape::Sign { bracketed(term) } else { term });
        }
        row
    }

    /// Each run of divisors goes under the factors that came since the last fraction.
    fn product(&self, factors: &[(Factor, Term)]) -> Row {
        let mut rows: Vec<(Factor, Row)> = factors.iter().map(|(role, it)| (*role, self.term(it))).collect();
        // A leading minus goes before the whole product, and what it bracketed may now be a numerator.
        let first = &mut rows[0].1;
        let negated = first[0].shape == Shape::Sign && binding(&first[1..]) >= Binding::Product;
        let sign = negated.then(|| first.remove(0));
        if let [Print { shape: Shape::Brackets, parts, .. }] = &mut first[..] {
            *first = parts.remove(0);
        }
        let mut pieces = Vec::new();
        for group in rows.chunk_by(|before, after| before.0 == Factor::Times || after.0 == Factor::Over) {
            let side = |role| group.iter().filter(|it| it.0 == role).map(|it| it.1.clone()).collect();
            let (above, below): (Vec<Row>, Vec<Row>) = (side(Factor::Times), side(Factor::Over));
            if below.is_empty() {
                pieces.extend(above);
            } else {
                pieces.push(vec![node(Shape::Fraction, vec![product_of(above), product_of(below)])]);
            }
        }
        sign.into_iter().chain(product_of(pieces)).collect()
    }

    fn power(&self, base: &Term, exponent: &Term) -> Row {
        vec![match exponent.kind {
            TermKind::Number(0.5) => node(Shape::Root, vec![self.term(base)]),
            _ => node(Shape::Power, vec![at_least(Binding::Atom, self.term(base)), self.term(exponent)]),
        }]
    }

    fn comparison(&self, relation: Relation, left: &Term, right: &Term) -> Row {
        let operator = match relation {
            Relation::Less => "<",
            Relation::LessOrEqual => "≤",
            Relation::Greater => ">",
            Relation::GreaterOrEqual => "≥",
            Relation::Equal => "=",
            Relation::Unequal => "≠",
        };
        joined(at_least(Binding::Sum, self.term(left)), operator, at_least(Binding::Sum, self.term(right)))
    }

    fn call(&self, function: &str, arguments: &[Term]) -> Row {
        let all = || arguments.iter().map(|argument| self.term(argument)).collect();
        match (function, arguments) {
            _ if self.names.find(function).is_some() => {
                vec![leaf(Shape::Name, function), node(Shape::Brackets, all())]
            }
            ("sqrt", _) => vec![node(Shape::Root, all())],
            ("abs", _) => vec![node(Shape::Modulus, all())],
            ("pow", [base, exponent]) => self.power(base, exponent),
            ("if", [test, value, otherwise]) => self.cases(test, value, otherwise),
            _ => vec![leaf(Shape::Word, function), node(Shape::Brackets, all())],
        }
    }

    fn cases(&self, test: &Term, value: &Term, otherwise: &Term) -> Row {
        let test = match test.kind {
            TermKind::Comparison(..) => self.term(test),
            _ => joined(at_least(Binding::Sum, self.term(test)), "≠", number(0.0)),
        };
        let mut parts = vec![at_least(Binding::Sum, self.term(value)), test];
        match &mut self.term(otherwise)[..] {
            [Print { shape: Shape::Cases, parts: further, .. }] => parts.append(further),
            last => parts.push(at_least(Binding::Sum, last.to_vec())),
        }
        vec![node(Shape::Cases, parts)]
    }

    fn reaction(&self, Reaction { sides, rates }: &Reaction) -> Row {
        let participant = |Participant { species, count, .. }: &Participant| {
            product_of(count.iter().map(|count| self.term(count)).chain([name(&species.text)]).collect())
        };
        let [left, right] = sides.each_ref().map(|side| {
            side.iter()
                .map(participant)
                .reduce(|sum, next| joined(sum, "+", next))
                .unwrap_or_else(|| remark("∅"))
        });
        let mut row = joined(left, if rates.len() == 1 { "→" } else { "⇌" }, right);
        for (rate, words) in rates.iter().zip([" at rate ", " and back at "]) {
            row.extend([remark(words), self.term(rate)].concat());
        }
        row
    }

    /// What the text leaves unsaid: the states that stand for derivatives, and which names are white noise.
    fn implied(&self) -> Vec<Row> {
        let (definitions, mut rows) = (&self.names.definitions, Vec::new());
        for pair in definitions.windows(2).filter(|pair| matches!(pair[0].meaning, Meaning::State(Law::Next)))
        {
            let rate = derivative(&Derivative { of: pair[0].name.text.clone(), order: 1 });
            rows.push(joined(name(&pair[1].name.text), "=", rate));
        }
        let noises = definitions.iter().filter(|it| matches!(it.meaning, Meaning::Noise));
        let noises: Vec<Row> = noises.map(|it| name(&it.name.text)).collect();
        if !noises.is_empty() {
            let kind = if noises.len() == 1 { " is white noise" } else { " are independent white noises" };
            rows.push([noises.join(&leaf(Shape::Word, ", ")), remark(kind)].concat());
        }
        rows
    }

    /// `left = right`. A test on the right is bracketed, or the line would read as a chain of relations.
    fn definition(&self, left: Row, right: &Term) -> Row {
        let row = self.term(right);
        joined(left, "=", if row.len() == 1 { row } else { at_least(Binding::Sum, row) })
    }
}

impl Model {
    /// The lines that decide the motion: the equations, then helpers and functions, then walls and periods.
    pub(crate) fn typeset(&self) -> Vec<Row> {
        let document = statement::parse(&self.text, &mut Vec::new());
        let printer = Printer { names: Names::collect(&self.text, &document, &mut Vec::new()) };
        let [mut equations, mut helpers, mut remarks] = [const { Vec::new() }; 3];
        for statement in &document.statements {
            match statement {
                Statement::Equation { state, change } => {
                    equations.push(printer.definition(differential(&state.text), change));
                }
                Statement::Balance { sides: [left, right] } => {
                    equations.push(printer.definition(at_least(Binding::Sum, printer.term(left)), right));
                }
                Statement::Reaction(reaction) => equations.push(printer.reaction(reaction)),
                Statement::Value { name: helper, value, .. }
                    if self.parameters.iter().all(|parameter| parameter.name != helper.text) =>
                {
                    helpers.push(printer.definition(name(&helper.text), value));
                }
                Statement::Function { name, arguments, body } => {
                    let arguments = arguments.iter().map(|it| self::name(&it.text)).collect();
                    let head = vec![leaf(Shape::Name, &name.text), node(Shape::Brackets, arguments)];
                    helpers.push(printer.definition(head, body));
                }
                Statement::Window { state, interval, boundary } if *boundary != Boundary::Open => {
                    let ends =
                        node(Shape::Interval, interval.ends.iter().map(|it| printer.term(it)).collect());
                    let kind = if *boundary == Boundary::Periodic { ", periodic" } else { ", reflecting" };
                    remarks.push(joined(name(&state.text), "∈", vec![ends, leaf(Shape::Word, kind)]));
                }
                Statement::Reading { calculus, .. } => {
                    remarks.push(remark(if *calculus == Calculus::Ito {
                        "in Itô’s sense"
                    } else {
                        "in Stratonovich’s sense"
                    }));
                }
                _ => {}
            }
        }
        [equations, helpers, printer.implied(), remarks].concat()
    }
}
