//! Finds the tokens of calculus among the names: `dt`, `dW`, and the many ways to write a derivative.

use rustc_hash::FxHashSet;

use super::lexer::{self, Lexeme, Token};
use super::limits;
use super::syntax::{Derivative, Differential, Factor};

pub fn mark(statements: &mut [Vec<Lexeme>]) {
    let name = |lexeme: &Lexeme| match &lexeme.token {
        Token::Name(name) => Some(name.clone()),
        _ => None,
    };
    let heads: FxHashSet<String> = statements.iter().filter_map(|line| name(&line[0])).collect();
    let mentioned: FxHashSet<String> = statements.iter().flatten().filter_map(name).collect();
    for line in statements.iter_mut() {
        *line = with_derivatives(line, &heads);
        mark_differentials(line, &heads);
    }
    // Beside differentials, `ẋ` has always been a name like any other.
    if !statements.iter().flatten().any(|lexeme| matches!(lexeme.token, Token::Differential(_))) {
        // So is the `ä` of `ä = 2`, in a text with no `a`.
        let is_number = |line: &&Vec<Lexeme>| line[1..].iter().all(|lexeme| name(lexeme).is_none());
        let numbers: FxHashSet<String> =
            statements.iter().filter(is_number).filter_map(|line| name(&line[0])).collect();
        for lexeme in statements.iter_mut().flatten() {
            let Some(own) = name(lexeme) else { continue };
            let dotted = lexer::undotted(&own);
            if let Some(derivative) =
                dotted.filter(|it| mentioned.contains(&it.of) || !numbers.contains(&own))
            {
                lexeme.token = Token::Derivative(derivative);
            }
        }
    }
}

/// `dWx` is a Wiener process too, unless the model has a state `Wx`. A line's first name stays a name.
fn mark_differentials(line: &mut [Lexeme], heads: &FxHashSet<String>) {
    for lexeme in &mut line[1..] {
        let Token::Name(name) = &lexeme.token else { continue };
        let lettered = name.strip_prefix("dW").filter(|_| !heads.contains(name));
        if let Some(found) = lexer::reserved(name).or(lettered.map(|rest| Differential::Wiener(rest.into())))
        {
            lexeme.token = Token::Differential(found);
        }
    }
}

fn with_derivatives(line: &[Lexeme], heads: &FxHashSet<String>) -> Vec<Lexeme> {
    let (mut marked, mut place) = (Vec::new(), 0);
    while let Some(first) = line.get(place) {
        let mut cursor = Cursor(&line[place..]);
        let (token, length) = match cursor.derivative(heads).filter(|it| it.order <= limits::ORDER) {
            Some(derivative) => (Token::Derivative(derivative), line.len() - place - cursor.0.len()),
            None => (first.token.clone(), 1),
        };
        place += length;
        marked.push(Lexeme { token, span: first.span.to(line[place - 1].span) });
    }
    marked
}

struct Cursor<'a>(&'a [Lexeme]);

impl<'a> Cursor<'a> {
    fn take<T>(&mut self, read: impl Fn(&'a Token) -> Option<T>) -> Option<T> {
        let found = read(&self.0.first()?.token)?;
        self.0 = &self.0[1..];
        Some(found)
    }

    fn token(&mut self, wanted: &Token) -> Option<()> {
        self.take(|token| (token == wanted).then_some(()))
    }

    fn name(&mut self) -> Option<&'a str> {
        self.take(|token| if let Token::Name(name) = token { Some(name.as_str()) } else { None })
    }

    /// `x` or `(x)`.
    fn operand(&mut self) -> Option<&'a str> {
        let is_bracketed = self.token(&Token::Open('(')).is_some();
        let name = self.name()?;
        (!is_bracketed || self.token(&Token::Close('(')).is_some()).then_some(name)
    }

    /// The 2 of `^2`, or 1 if there is no exponent.
    fn exponent(&mut self) -> Option<usize> {
        if self.token(&Token::Caret).is_none() {
            return Some(1);
        }
        self.take(|token| match *token {
            Token::Number(order @ 1.0..) if order.fract() == 0.0 => Some(order as usize),
            _ => None,
        })
    }

    /// `/dt`, `/dt^2` or `/dt2`, of this order.
    fn per_time(&mut self, order: usize, heads: &FxHashSet<String>) -> Option<()> {
        self.token(&Token::Factor(Factor::Over))?;
        match self.name()? {
            "dt" => (self.exponent()? == order).then_some(()),
            name => (name == format!("dt{order}") && !heads.contains(name)).then_some(()),
        }
    }

    /// `x'`, `dx/dt`, `dx(t)/dt`, `d(x)/dt`, `d/dt x`, `d^2x/dt^2` or `d2x/dt2`.
    fn derivative(&mut self, heads: &FxHashSet<String>) -> Option<Derivative> {
        let (first, mut primes) = (self.name()?, 0);
        while let Some(count) = self.take(|it| if let Token::Prime(count) = it { Some(count) } else { None })
        {
            primes += count;
        }
        if primes > 0 {
            return Some(Derivative { of: first.to_owned(), order: primes });
        }
        let rest = first.strip_prefix('d')?;
        let glued = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let order = if rest.is_empty() {
            self.exponent()?
        } else {
            rest[..rest.len() - glued.len()].parse().unwrap_or(1)
        };
        let is_operator = glued.is_empty() && self.0.first()?.token == Token::Factor(Factor::Over);
        if is_operator {
            self.per_time(order, heads)?;
        }
        let of = if glued.is_empty() { self.operand()? } else { glued };
        if !is_operator {
            if self.0.first()?.token == Token::Open('(') {
                self.operand().filter(|&argument| argument == "t")?;
            }
            self.per_time(order, heads)?;
        }
        (order > 0).then(|| Derivative { of: of.to_owned(), order })
    }
}
