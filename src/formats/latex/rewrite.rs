//! From the tokens of one row of LaTeX to a line of the model language.
//!
//! In LaTeX each letter is a name of its own, so `bw` is a product.

use std::collections::BTreeSet;

use super::atoms::{Atom, is_single, joined, operator, tight};
use super::tokens::Token::{self, Char, Command, Group};
use crate::formats::translation::fault::{Outcome, fault};
use crate::model::language::is_function;

const GREEK: [&str; 24] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
    "nu", "xi", "omicron", "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];
const FONTS: [&str; 10] = [
    "mathrm",
    "text",
    "textrm",
    "mathit",
    "mathbf",
    "mathcal",
    "mathsf",
    "boldsymbol",
    "operatorname",
    "mbox",
];
/// Commands inside each other without braces, as in `\sin\sin x`.
const NESTING: usize = 100;

/// What the whole snippet says about its names.
#[derive(Default)]
pub struct Context {
    /// Those that it defines as functions.
    pub functions: BTreeSet<String>,
    /// Those whose subscript t is the time, as in `dX_t`.
    pub processes: BTreeSet<char>,
}

struct Rewriter<'a> {
    rest: &'a [Token],
    context: &'a Context,
    nesting: usize,
}

/// The name that `row` starts with, if arguments and `=` follow it.
pub fn defined_function(row: &[Token]) -> Option<String> {
    let mut rewriter = Rewriter { rest: row, context: &Context::default(), nesting: 0 };
    let name = rewriter.name().ok()??;
    let inside = rewriter.bracketed()?;
    let are_names =
        inside.iter().all(|token| !matches!(token, Char(c) if c.is_ascii_digit() || "+-".contains(*c)));
    (are_names && rewriter.rest.first() == Some(&Char('='))).then_some(name)
}

pub fn line(row: &[Token], context: &Context) -> Outcome<String> {
    Rewriter { rest: row, context, nesting: 0 }.formula(row)
}

/// The letters and digits of a subscript or of upright text.
fn word(tokens: &[Token]) -> String {
    let part = |token: &Token| match token {
        Char(c) if c.is_alphanumeric() => c.to_string(),
        Char('+') => "p".to_owned(),
        Char('-') => "m".to_owned(),
        Char('*') => "star".to_owned(),
        Command(name) if name == "infty" => "inf".to_owned(),
        Command(name) if !FONTS.contains(&name.as_str()) && name != "rm" => {
            name.replace(|c: char| !c.is_alphabetic(), "")
        }
        Group(inside) => word(inside),
        _ => String::new(),
    };
    tokens.iter().map(part).collect()
}

impl<'a> Rewriter<'a> {
    fn accept(&mut self, token: &Token) -> bool {
        self.rest.first() == Some(token) && self.rest.split_off_first().is_some()
    }

    /// What a command or a script applies to: a group, or one token, with any font before it.
    fn argument(&mut self) -> &'a [Token] {
        while self.accept(&Char(' ')) {}
        let length =
            if matches!(self.rest, [Command(font), _, ..] if FONTS.contains(&font.as_str())) { 2 } else { 1 };
        match self.rest.split_off(..length.min(self.rest.len())) {
            Some([Group(inside)]) => inside,
            tokens => tokens.unwrap_or_default(),
        }
    }

    /// The inside of the bracket that comes next, if one does and is closed.
    fn bracketed(&mut self) -> Option<&'a [Token]> {
        let step = |token: &Token| match token {
            Char(c) => i32::from("([".contains(*c)) - i32::from(")]".contains(*c)),
            Command(name) => i32::from(name == "{") - i32::from(name == "}"),
            Group(_) => 0,
        };
        let mut depth = 0;
        let end = self.rest.iter().position(|token| {
            depth += step(token);
            depth <= 0
        });
        let whole = self.rest.split_off(..=end.filter(|&end| end > 0)?)?;
        Some(&whole[1..whole.len() - 1])
    }

    fn formula(&self, tokens: &[Token]) -> Outcome<String> {
        let (mut inner, mut atoms) =
            (Rewriter { rest: tokens, context: self.context, nesting: self.nesting }, Vec::new());
        while !inner.rest.is_empty() {
            atoms.extend(inner.atom(atoms.is_empty())?);
        }
        Ok(joined(&atoms))
    }

    /// A letter or a word, with its accents and subscripts.
    fn name(&mut self) -> Outcome<Option<String>> {
        let (before, mut primes) = (self.rest, 0);
        let mut name = match self.rest.split_off_first() {
            Some(Char(c)) if c.is_alphabetic() => c.to_string(),
            Some(Command(name))
                if GREEK.contains(&name.trim_start_matches("var").to_lowercase().as_str()) =>
            {
                name.trim_start_matches("var").to_owned()
            }
            Some(Command(name)) if FONTS.contains(&name.as_str()) => word(self.argument()),
            Some(Command(name))
                if ["bar", "overline", "hat", "tilde", "dot", "ddot", "dddot"].contains(&name.as_str()) =>
            {
                let inside = self.argument();
                primes = name.strip_suffix("ot").map_or(0, str::len);
                self.formula(inside)?
                    + if primes > 0 {
                        ""
                    } else if name == "overline" {
                        "bar"
                    } else {
                        name
                    }
            }
            _ => {
                self.rest = before;
                return Ok(None);
            }
        };
        let is_noise = ['W', 'B'].iter().any(|c| name == c.to_string() && self.context.processes.contains(c));
        loop {
            let is_label = |script: &[Token]| {
                matches!(script, [Char('*')] | [Char('('), Char('0'..='9'), Char(')')])
                    || (is_noise && word(script).parse::<u8>().is_ok())
            };
            let mut ahead = Rewriter { rest: self.rest.get(1..).unwrap_or_default(), ..*self };
            match (self.rest.first(), ahead.argument()) {
                (Some(Char('\'')), _) => (primes, ahead.rest) = (primes + 1, &self.rest[1..]),
                (Some(Char('^')), script @ [Command(first), ..]) if first == "prime" => {
                    primes += script.len()
                }
                (Some(Char('^')), script) if is_label(script) => name += &word(script),
                (Some(Char('_')), mut script) => {
                    if name.starts_with(|c| self.context.processes.contains(&c)) {
                        script = script.strip_suffix(&[Char('t')]).unwrap_or(script);
                    }
                    let script = word(script);
                    name += if script.starts_with(char::is_alphabetic) { "_" } else { "" };
                    name += &script;
                }
                _ => return Ok(Some(name + &"'".repeat(primes))),
            }
            self.rest = ahead.rest;
        }
    }

    fn atom(&mut self, is_first: bool) -> Outcome<Option<Atom>> {
        self.nesting += 1;
        if self.nesting > NESTING {
            return Err(fault("the formula is nested too deeply", "give a part of it a name"));
        }
        let mut atom = self.base(is_first)?;
        while let Some(Atom::Tight(text) | Atom::Factor(text) | Atom::Quotient(text)) =
            atom.clone().filter(|_| self.accept(&Char('^')))
        {
            let script = self.argument();
            let exponent = self.formula(script)?;
            atom = Some(Atom::Factor(match atom {
                Some(Atom::Tight(_)) if text == "e" => format!("exp({exponent})"),
                Some(Atom::Tight(_)) => format!("{text}^{}", tight(exponent)),
                _ => format!("({text})^{}", tight(exponent)),
            }));
        }
        self.nesting -= 1;
        Ok(atom)
    }

    fn base(&mut self, is_first: bool) -> Outcome<Option<Atom>> {
        if let Some(inside) = self.bracketed() {
            return Ok(Some(Atom::Tight(format!("({})", self.formula(inside)?))));
        } else if let Some(name) = self.name()? {
            return self.named(name, is_first);
        }
        let digits = self.rest.iter().take_while(|token| matches!(token, Char('0'..='9' | '.'))).count();
        if digits > 0 {
            let number = self.rest.split_off(..digits).into_iter().flatten();
            let number: String =
                number.filter_map(|token| if let Char(c) = token { Some(c) } else { None }).collect();
            // A full stop ends the sentence.
            return Ok(Some(number.trim_end_matches('.').to_owned())
                .filter(|it| !it.is_empty())
                .map(Atom::Tight));
        }
        match self.rest.split_off_first() {
            Some(Group(inside)) if matches!(inside.first(), Some(Command(font)) if font == "rm") => {
                self.named(word(inside), is_first)
            }
            Some(Group(inside)) => Ok(Some(Atom::Tight(tight(self.formula(inside)?)))),
            Some(Char('|')) => {
                let end = self.rest.iter().position(|token| *token == Char('|')).unwrap_or(self.rest.len());
                let inside = self.formula(&self.rest[..end])?;
                self.rest = self.rest.get(end + 1..).unwrap_or_default();
                Ok(Some(Atom::Tight(format!("abs({inside})"))))
            }
            Some(Char(' ' | '&')) | None => Ok(None),
            Some(Char(c)) => operator(&c.to_string()).map(Some),
            Some(Command(name)) => self.command(name),
        }
    }

    fn named(&mut self, name: String, is_first: bool) -> Outcome<Option<Atom>> {
        if is_function(&name) && name != "if" {
            return self.function(&name).map(Some);
        } else if ["and", "where", "with", ""].contains(&name.as_str()) {
            return Ok(Some(Atom::Operator(", ")));
        } else if name == "d"
            && let Some(differential) = self.differential(is_first)?
        {
            return Ok(Some(differential));
        }
        // `x(t)`, `x(0)` and `m_\infty(V)` are no products.
        let mut ahead = Rewriter { ..*self };
        let inside =
            ahead.bracketed().filter(|_| self.rest[0] == Char('(')).map(|it| self.formula(it)).transpose()?;
        let is_call = |inside: &String| {
            self.context.functions.contains(&name)
                || inside.split(", ").all(is_single)
                || inside.starts_with("t - ")
        };
        let Some(inside) = inside.filter(is_call) else { return Ok(Some(Atom::Tight(name))) };
        self.rest = ahead.rest;
        Ok(Some(Atom::Tight(format!("{name}({inside})"))))
    }

    /// What follows a `d`, if that makes a differential: `dt`, `dW`, or the `dx` before `=` or `/dt`.
    fn differential(&mut self, is_first: bool) -> Outcome<Option<Atom>> {
        let mut ahead = Rewriter { ..*self };
        while ahead.accept(&Char(' ')) {}
        let Some(name) = ahead.name()? else { return Ok(None) };
        ahead.rest = ahead.rest.strip_prefix(&[Char('('), Char('t'), Char(')')]).unwrap_or(ahead.rest);
        let next = ahead.rest.iter().find(|token| **token != Char('&'));
        let is_noise =
            name.starts_with('W') || (name.starts_with('B') && self.context.processes.contains(&'B'));
        let atom = match next {
            Some(Char('=' | '/')) if is_first || name != "t" && ahead.ends_differential() => {
                Atom::Differential(format!("d{name}"))
            }
            _ if is_noise => Atom::Differential(format!("dW{}", &name[1..])),
            _ if name == "t" => Atom::Differential("dt".to_owned()),
            _ => return Ok(None),
        };
        self.rest = ahead.rest;
        Ok(Some(atom))
    }

    /// Whether a slash that comes next is that of `/dt`.
    fn ends_differential(&self) -> bool {
        self.rest.first() != Some(&Char('/')) || word(&self.rest[1..]).starts_with("dt")
    }

    fn command(&mut self, name: &str) -> Outcome<Option<Atom>> {
        Ok(Some(match name {
            "frac" | "dfrac" | "tfrac" => self.fraction()?,
            "sqrt" => {
                let degree = if self.rest.first() == Some(&Char('[')) { self.bracketed() } else { None };
                let inside = self.argument();
                match (degree, self.formula(inside)?) {
                    (Some(degree), inside) => {
                        Atom::Factor(format!("{}^(1/{})", tight(inside), tight(self.formula(degree)?)))
                    }
                    (None, inside) => Atom::Tight(format!("sqrt({inside})")),
                }
            }
            "partial" if self.accept(&Char('_')) && self.argument() == [Char('t')] => {
                Atom::Factor(self.name()?.unwrap_or_default() + "'")
            }
            "rm" | "circ" => return Ok(None),
            _ if is_function(name) => self.function(name)?,
            _ => operator(&format!("\\{name}"))?,
        }))
    }

    fn fraction(&mut self) -> Outcome<Atom> {
        let [above, below] = [self.argument(), self.argument()];
        let is_d = |token: &Token| ["d", "partial"].contains(&word(std::slice::from_ref(token)).as_str());
        let order = ["t", "t2", "t3", "t4"]
            .iter()
            .position(|it| ["d", "partial"].iter().any(|d| word(below) == format!("{d}{it}")));
        let Some((order, d)) = order.zip(above.iter().position(is_d)) else {
            let (above, below) = (self.formula(above)?, self.formula(below)?);
            let is_product = !above.contains([' ', '-', '+']);
            return Ok(Atom::Quotient(format!(
                "{}/{}",
                if is_product { above } else { tight(above) },
                tight(below)
            )));
        };
        let mut inside = Rewriter { rest: &above[d + 1..], ..*self };
        if inside.accept(&Char('^')) {
            inside.argument();
        }
        while inside.accept(&Char(' ')) {}
        let name = if inside.rest.is_empty() { self.name()? } else { inside.name()? };
        let name = name.filter(|_| matches!(inside.rest, [] | [Char('('), Char('t'), Char(')')]));
        let name = name
            .ok_or_else(|| fault("only a name's derivative can be rewritten", "write the derivative out"))?;
        Ok(Atom::Factor(name + &"'".repeat(order + 1)))
    }

    /// Without brackets, a function takes the product after it, as far as the next function or differential.
    fn function(&mut self, name: &str) -> Outcome<Atom> {
        let script = self.accept(&Char('^')).then(|| self.argument());
        let exponent = script.map(|it| self.formula(it)).transpose()?;
        let inside = match self.bracketed() {
            Some(inside) => self.formula(inside)?,
            None => {
                let mut atoms = Vec::new();
                while let mut ahead = (Rewriter { ..*self })
                    && !matches!(self.rest.first(), Some(Command(next)) if is_function(next) && !atoms.is_empty())
                    && let Some(atom @ (Atom::Tight(_) | Atom::Factor(_) | Atom::Quotient(_))) =
                        ahead.atom(false)?
                {
                    let is_group = matches!(self.rest.first(), Some(Group(_)));
                    self.rest = ahead.rest;
                    atoms.push(atom);
                    if is_group {
                        break;
                    }
                }
                joined(&atoms)
            }
        };
        Ok(match exponent {
            Some(exponent) if exponent == "-1" => Atom::Tight(format!("a{name}({inside})")),
            Some(exponent) => Atom::Factor(format!("{name}({inside})^{}", tight(exponent))),
            None => Atom::Tight(format!("{name}({inside})")),
        })
    }
}
