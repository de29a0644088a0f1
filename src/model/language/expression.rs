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
    /// The last exponent or radicand that no bracket ends, as in `x^2`.
    bare_operand: Option<Span>,
    /// Products that could be read in two ways. Reading goes on past them.
    pub ambiguities: Vec<Problem>,
}

impl<'a> Parser<'a> {
    /// A parser of `rest`, which follows the token at `taken`.
    pub fn new(text: &'a str, taken: Span, rest: &'a [Lexeme]) -> Self {
        Parser { text, rest, taken, nesting: 0, bare_operand: None, ambiguities: Vec::new() }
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
        span.of(self.text)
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
            Some(Token::Comma) => {
                let problem = self.expected("the end of the line", "write decimals with a point, as in 0.5");
                return Err(self.with_decimal_point(problem));
            }
            Some(Token::Close(_)) => "remove this bracket, or add the one that opens it",
            Some(Token::Equals) => "put a comma between definitions, and write `==` for a comparison",
            Some(Token::In) => "only a parameter has a range; give a state's window on a line of its own",
            Some(_) => "remove it, or start a comment with `#`",
        };
        Err(self.expected("the end of the line", remedy))
    }

    /// Offers a point for the next token, if that is the comma of `0,5`.
    fn with_decimal_point(&self, problem: Problem) -> Problem {
        match self.rest {
            [comma, Lexeme { token: Token::Number(_), span }, ..]
                if self.source(self.taken).bytes().all(|c| c.is_ascii_digit()) =>
            {
                let number = format!("{}.{}", self.source(self.taken), self.source(*span));
                problem.fix(self.taken.to(comma.span).to(*span), number)
            }
            _ => problem,
        }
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

    pub fn product(&mut self) -> Parsed<Term> {
        let mut factors = vec![(Factor::Times, self.signed()?)];
        loop {
            let role = match self.peek() {
                Some(&Token::Factor(role)) => {
                    self.advance();
                    role
                }
                Some(Token::Differential(_)) => Factor::Times,
                Some(Token::Number(_)) => return Err(self.missing_operator()),
                Some(Token::Name(_) | Token::Derivative(_) | Token::Open(_) | Token::Root) => {
                    let factor = self.implied_factor(&factors)?;
                    factors.push((Factor::Times, factor));
                    continue;
                }
                _ if factors.len() == 1 => return Ok(factors.remove(0).1),
                _ => return Ok(self.since(factors[0].1.span, TermKind::Product(factors))),
            };
            factors.push((role, self.signed()?));
        }
    }

    /// A factor that stands beside the others with no `*`. Readers disagree about `1/2x` and `e^2x`.
    fn implied_factor(&mut self, before: &[(Factor, Term)]) -> Parsed<Term> {
        let ((role, last), is_glued) = (&before[before.len() - 1], self.taken.end == self.rest[0].span.start);
        if matches!(last.kind, TermKind::Differential(_)) {
            return Err(self.missing_operator());
        }
        let exponent = self.bare_operand.filter(|operand| is_glued && operand.end == self.taken.end);
        // As `a/2 dt` is `(a/2)*dt`.
        let stands_apart = !is_glued && matches!(self.peek(), Some(Token::Derivative(_)));
        let factor = self.signed()?;
        let (whole, operand, is_quotient) = match (exponent, before) {
            (Some(exponent), _) => (last.span, exponent, false),
            (None, [.., (above, numerator), _]) if *role == Factor::Over && !stands_apart => {
                (numerator.span.to(last.span), last.span, *above == Factor::Times)
            }
            _ => return Ok(factor),
        };
        let [written, inner, next] = [whole, operand, factor.span].map(|span| self.source(span));
        let narrow = if is_quotient { format!("({written})*{next}") } else { format!("{written}*{next}") };
        let wide = format!("{}({inner}*{next})", &written[..written.len() - inner.len()]);
        let span = whole.to(factor.span);
        let message = format!("`{}` could mean `{narrow}` or `{wide}`", self.source(span));
        self.ambiguities
            .push(Problem::at(span, message, "write one of the two").fix(span, narrow).fix(span, wide));
        Ok(factor)
    }

    fn missing_operator(&self) -> Problem {
        let next = &self.rest[0];
        let (before, after) = (self.source(self.taken), self.source(next.span));
        let remedy = "write `+` for a sum or `*` for a product, or start a comment with `#`";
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
                let pair = [self.operand()?, Term { kind: TermKind::Number(0.5), span: start }];
                self.since(start, TermKind::Power(Box::new(pair)))
            }
            _ => self.power()?,
        };
        self.nesting -= 1;
        Ok(term)
    }

    /// What follows `^` or `√`.
    fn operand(&mut self) -> Parsed<Term> {
        let operand = self.signed()?;
        self.bare_operand =
            Some(operand.span).filter(|_| !self.source(self.taken).ends_with([')', ']', '}']));
        Ok(operand)
    }

    fn power(&mut self) -> Parsed<Term> {
        let base = self.atom()?;
        if !self.accept(&Token::Caret) {
            return Ok(base);
        }
        // A raised digit is one token with its caret, and plainly ends where it does.
        let is_raised = self.rest.first().is_some_and(|next| next.span == self.taken);
        let exponent = if is_raised { self.signed()? } else { self.operand()? };
        Ok(self.since(base.span, TermKind::Power(Box::new([base, exponent]))))
    }

    fn atom(&mut self) -> Parsed<Term> {
        let kind = match self.peek() {
            Some(&Token::Number(value)) => TermKind::Number(value),
            Some(Token::Differential(it)) => {
                return Ok(self.function_of_time(TermKind::Differential(it.clone())));
            }
            Some(Token::Derivative(it)) => return Ok(self.function_of_time(TermKind::Derivative(it.clone()))),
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

    /// The next token, with any `(t)` after it.
    fn function_of_time(&mut self, kind: TermKind) -> Term {
        let start = self.advance();
        if let [open, Lexeme { token: Token::Name(name), .. }, close, ..] = self.rest
            && (&open.token, name.as_str(), &close.token) == (&Token::Open('('), "t", &Token::Close('('))
        {
            (self.taken, self.rest) = (close.span, &self.rest[3..]);
        }
        self.since(start, kind)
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
            Some(Token::Comma) => {
                Err(self
                    .with_decimal_point(self.expected("a closing bracket", "write decimals with a point")))
            }
            Some(_) => Err(self.expected(&format!("the partner of `{bracket}`"), "check the brackets")),
        }
    }
}

fn stray(c: char, span: Span) -> Problem {
    let remedy = match c {
        '%' => "comments start with `#`, and a remainder is `mod(a, b)`",
        '|' => "write `abs(x)` for a modulus, and `max(a, b)` for either of two tests",
        '&' => "multiply two tests to require both",
        '∘' | '○' => "remove it, and add a line `stratonovich`",
        '\\' => "write names without a backslash; a long formula can break after any operator",
        '?' => "write a choice as `if(test, a, b)`, and a definition with `=`",
        '\u{fffd}' => "the file was damaged by a change of encoding; type this character again",
        _ => "remove it, or start a comment with `#`",
    };
    let shown = if c.is_control() { c.escape_unicode().to_string() } else { c.to_string() };
    let problem = Problem::at(span, format!("`{shown}` has no meaning here"), remedy);
    if c == '%' { problem.fix(span, "#") } else { problem }
}
