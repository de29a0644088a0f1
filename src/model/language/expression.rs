//! Parses formulas by recursive descent. From loose to tight: comparison, sum, product, sign, power.

use super::error::Problem;
use super::lexer::{Lexeme, Token};
use super::limits;
use super::syntax::{Factor, Name, Sign, Span, Term, TermKind};

pub type Parsed<T> = Result<T, Problem>;

/// A place in the tokens of one statement.
pub struct Parser<'a> {
    text: &'a str,
    rest: &'a [Lexeme],
    /// The span of the last token taken.
    pub taken: Span,
    nesting: usize,
}

impl<'a> Parser<'a> {
    /// A parser of `rest`, which follows the token at `taken`.
    pub fn new(text: &'a str, taken: Span, rest: &'a [Lexeme]) -> Self {
        Parser { text, rest, taken, nesting: 0 }
    }

    pub fn peek(&self) -> Option<&'a Token> {
        self.rest.first().map(|lexeme| &lexeme.token)
    }

    pub fn advance(&mut self) -> Span {
        if let Some(first) = self.rest.split_off_first() {
            self.taken = first.span;
        }
        self.taken
    }

    pub fn accept(&mut self, token: &Token) -> bool {
        let found = self.peek() == Some(token);
        if found {
            self.advance();
        }
        found
    }

    fn source(&self, span: Span) -> &'a str {
        &self.text[span.start..span.end]
    }

    /// The problem with the next token, where `wanted` should have been.
    pub fn expected(&self, wanted: &str, remedy: &str) -> Problem {
        match self.rest.first() {
            Some(&Lexeme { token: Token::Stray(c), span }) => stray(c, span),
            Some(next) => {
                Problem::at(next.span, format!("expected {wanted}, not `{}`", self.source(next.span)), remedy)
            }
            None => {
                let last = self.source(self.taken);
                Problem::at(self.taken, format!("expected {wanted} after `{last}`"), remedy)
            }
        }
    }

    /// Checks that the statement is over.
    pub fn finish(&self) -> Parsed<()> {
        let remedy = match self.peek() {
            None => return Ok(()),
            Some(Token::Comma) => "write decimals with a point, as in 0.5, and one definition on each line",
            Some(Token::Close(_)) => "remove this bracket, or add the one that opens it",
            Some(Token::Equals) => "write one definition on each line, and `==` for a comparison",
            Some(Token::In) => "only a parameter has a range; give a state's window on a line of its own",
            Some(_) => "remove it, or start a comment with `#`",
        };
        Err(self.expected("the end of the line", remedy))
    }

    pub fn formula(&mut self) -> Parsed<Term> {
        let left = self.sum()?;
        let Some(&Token::Relation(relation)) = self.peek() else { return Ok(left) };
        self.advance();
        let right = self.sum()?;
        if let Some(Token::Relation(_)) = self.peek() {
            let remedy = "write `a < x < b` as `(a < x)*(x < b)`";
            return Err(Problem::at(self.advance(), "comparisons cannot be chained", remedy));
        }
        Ok(self.since(left.span, TermKind::Comparison(relation, Box::new([left, right]))))
    }

    /// A term that reaches from `first` to the last token taken.
    fn since(&self, first: Span, kind: TermKind) -> Term {
        Term { kind, span: first.to(self.taken) }
    }

    fn sum(&mut self) -> Parsed<Term> {
        let first = self.product()?;
        if !matches!(self.peek(), Some(Token::Sign(_))) {
            return Ok(first);
        }
        let mut terms = vec![(Sign::Plus, first)];
        while let Some(&Token::Sign(sign)) = self.peek() {
            self.advance();
            terms.push((sign, self.product()?));
        }
        Ok(self.since(terms[0].1.span, TermKind::Sum(terms)))
    }

    fn product(&mut self) -> Parsed<Term> {
        let mut factors = vec![(Factor::Times, self.signed()?)];
        loop {
            let role = match self.peek() {
                Some(&Token::Factor(role)) => {
                    self.advance();
                    role
                }
                Some(Token::Differential(_)) => Factor::Times,
                Some(Token::Number(_) | Token::Name(_) | Token::Open(_) | Token::Root) => {
                    return Err(self.missing_operator());
                }
                _ if factors.len() == 1 => return Ok(factors.remove(0).1),
                _ => return Ok(self.since(factors[0].1.span, TermKind::Product(factors))),
            };
            factors.push((role, self.signed()?));
        }
    }

    /// Products are never implied, because readers disagree about what `1/2x` means.
    fn missing_operator(&self) -> Problem {
        let next = &self.rest[0];
        let (before, after) = (self.source(self.taken), self.source(next.span));
        let remedy = if after.starts_with("dw") || after.starts_with("dB") || after == "dT" {
            "the differentials are spelt `dt`, `dW`, `dW1`, `dW2` and so on"
        } else {
            "write `*` for a product, or start a comment with `#`"
        };
        Problem::at(next.span, format!("an operator is missing between `{before}` and `{after}`"), remedy)
    }

    /// Every recursion passes through here, so this is where depth is counted.
    fn signed(&mut self) -> Parsed<Term> {
        if self.nesting == limits::NESTING {
            let message = format!("this formula is nested more than {} deep", limits::NESTING);
            return Err(Problem::at(self.taken, message, "move a part of it into a helper"));
        }
        self.nesting += 1;
        let term = match self.peek() {
            Some(&Token::Sign(sign)) => {
                let start = self.advance();
                let operand = self.signed()?;
                self.since(start, TermKind::Sum(vec![(sign, operand)]))
            }
            Some(Token::Root) => {
                let start = self.advance();
                let pair = [self.signed()?, Term { kind: TermKind::Number(0.5), span: start }];
                self.since(start, TermKind::Power(Box::new(pair)))
            }
            _ => self.power()?,
        };
        self.nesting -= 1;
        Ok(term)
    }

    fn power(&mut self) -> Parsed<Term> {
        let base = self.atom()?;
        if !self.accept(&Token::Caret) {
            return Ok(base);
        }
        let exponent = self.signed()?;
        Ok(self.since(base.span, TermKind::Power(Box::new([base, exponent]))))
    }

    fn atom(&mut self) -> Parsed<Term> {
        let kind = match self.peek() {
            Some(&Token::Number(value)) => TermKind::Number(value),
            Some(Token::Differential(differential)) => TermKind::Differential(differential.clone()),
            Some(Token::Name(name)) => return self.name_or_call(name),
            Some(&Token::Open(bracket)) => {
                let start = self.advance();
                let inner = self.formula()?;
                self.close(bracket, start)?;
                return Ok(self.since(start, inner.kind));
            }
            _ => return Err(self.expected("a number, a name or `(`", "complete the formula")),
        };
        Ok(Term { kind, span: self.advance() })
    }

    fn name_or_call(&mut self, name: &str) -> Parsed<Term> {
        let span = self.advance();
        if !self.accept(&Token::Open('(')) {
            return Ok(Term { kind: TermKind::Name(name.to_owned()), span });
        }
        let opened = self.taken;
        let mut arguments = vec![self.formula()?];
        while self.accept(&Token::Comma) {
            arguments.push(self.formula()?);
        }
        self.close('(', opened)?;
        Ok(self.since(span, TermKind::Call(Name { text: name.to_owned(), span }, arguments)))
    }

    fn close(&mut self, bracket: char, opened: Span) -> Parsed<()> {
        match self.peek() {
            _ if self.accept(&Token::Close(bracket)) => Ok(()),
            None => Err(Problem::at(opened, format!("this `{bracket}` is never closed"), "add its partner")),
            Some(Token::Comma) => Err(self.expected("a closing bracket", "write decimals with a point")),
            Some(_) => Err(self.expected(&format!("the partner of `{bracket}`"), "check the brackets")),
        }
    }
}

fn stray(c: char, span: Span) -> Problem {
    let remedy = match c {
        ';' => "write one definition on each line, with nothing at its end",
        '%' => "comments start with `#`, and a remainder is `mod(a, b)`",
        '|' => "write `abs(x)` for a modulus, and `max(a, b)` for either of two tests",
        '&' => "multiply two tests to require both",
        '∘' | '○' => "remove it, and add a line `stratonovich`",
        '\\' => "write names without a backslash; a long formula can break after any operator",
        '?' | ':' => "write a choice as `if(test, a, b)`, and a definition with `=`",
        '\u{fffd}' => "the file was damaged by a change of encoding; type this character again",
        _ => "remove it, or start a comment with `#`",
    };
    let shown = if c.is_control() { c.escape_unicode().to_string() } else { c.to_string() };
    Problem::at(span, format!("`{shown}` has no meaning here"), remedy)
}
