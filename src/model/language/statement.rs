//! Parses statements. A line with an error still yields the name that it defines, where that can be told.

use super::error::{Problem, closest};
use super::expression::{Parsed, Parser};
use super::lexer::{self, Lexeme, Token};
use super::syntax::{Calculus, Document, Factor, Interval, Name, Span, Statement, Term, TermKind};
use super::{lines, reaction, units};
use crate::model::Boundary;

const FORMS: &str =
    "a line looks like `a = 2`, `dx/dt = -x + xi`, `X -> Y; k*X`, `x in [-1, 1]` or `x(0) = 1`";
const PRESET: &str = "a preset looks like `preset firing: I = 0.5, D = 0.01`, with a point for decimals";
const INTERVAL: &str = "write a range as `[low, high]`, with a point for decimals";

pub fn parse(text: &str, problems: &mut Vec<Problem>) -> Document {
    let (lines, title) = lines::tokenize(text);
    let mut statements = Vec::new();
    for mut tokens in lines {
        if let Some(arrow) = tokens.iter().position(|it| matches!(it.token, Token::Arrow { .. })) {
            statements.push(Statement::Reaction(reaction::parse(text, &tokens, arrow, problems)));
            continue;
        }
        if !is_preset(&tokens) && units::take(text, &mut tokens, &mut statements, problems) {
            continue;
        }
        let mut line =
            Line { text, parser: Parser::new(text, tokens[0].span, &tokens), tokens: &tokens, problems };
        let parsed = line.statement();
        line.problems.append(&mut line.parser.ambiguities);
        match parsed {
            Ok(statement) => statements.push(statement),
            Err(problem) => problems.push(problem),
        }
    }
    Document { title, statements }
}

fn is_preset(tokens: &[Lexeme]) -> bool {
    matches!(tokens, [Lexeme { token: Token::Name(word), .. }, Lexeme { token: Token::Name(_), .. }, ..] if word == "preset")
}

struct Line<'a> {
    text: &'a str,
    parser: Parser<'a>,
    tokens: &'a [Lexeme],
    problems: &'a mut Vec<Problem>,
}

impl Line<'_> {
    fn statement(&mut self) -> Parsed<Statement> {
        let token = |place: usize| self.tokens.get(place).map(|lexeme| &lexeme.token);
        let is_start = token(1) == Some(&Token::Open('(')) && token(2) == Some(&Token::Number(0.0));
        if let Some((place, state)) = self.scaled_state().filter(|_| !self.is_balance()) {
            return self.scaled_equation(place, state);
        }
        let text = match &self.tokens[0].token {
            Token::Derivative(derivative) if is_start || token(1) == Some(&Token::In) => derivative.state(),
            _ if self.is_balance() => return self.balance(),
            Token::Name(name) => name.clone(),
            Token::Relation(_) | Token::Stray('⟨' | '〈') => {
                let remedy = "`xi` has unit intensity: for a correlation of 2D δ, write `sqrt(2*D)*xi`";
                return Err(self.parser.expected("a name", remedy));
            }
            _ => return Err(self.parser.expected("a name", FORMS)),
        };
        let head = Name { text, span: self.parser.advance() };
        match self.parser.peek() {
            None => reading(&head),
            Some(Token::Name(_)) if is_preset(self.tokens) => self.preset(),
            Some(Token::In) => self.window(head),
            Some(Token::Open('(')) => self.function_or_start(head),
            Some(Token::Equals) if self.has_differential() => Ok(self.equation(head)),
            Some(Token::Equals) => Ok(self.value(head)),
            Some(_) => Err(self.parser.expected("`=` or `in`", FORMS)),
        }
    }

    /// Whether a derivative stands before `=`, or after something that no definition starts with.
    fn is_balance(&self) -> bool {
        let equals = self.tokens.iter().position(|it| it.token == Token::Equals).unwrap_or(self.tokens.len());
        let first = self.tokens.iter().position(|it| matches!(it.token, Token::Derivative(_)));
        let is_formula = |place: usize| !matches!(self.tokens[place].token, Token::Name(_));
        first.is_some_and(|first| first < equals || lines::outermost(&self.tokens[..equals]).any(is_formula))
    }

    /// The place of `dV` in `C dV = … dt`, and its state.
    fn scaled_state(&self) -> Option<(usize, Name)> {
        let place = self.tokens.iter().position(|it| it.token == Token::Equals)?.checked_sub(1)?;
        let Lexeme { token: Token::Name(text), span } = &self.tokens[place] else { return None };
        let state = state_of(&Name { text: text.clone(), span: *span })?;
        (place > 0 && self.has_differential()).then_some((place, state))
    }

    fn scaled_equation(&mut self, place: usize, state: Name) -> Parsed<Statement> {
        let has_sign = self.tokens[place - 1].token == Token::Factor(Factor::Times);
        let mut front = Parser::new(self.text, state.span, &self.tokens[..place - usize::from(has_sign)]);
        let factor = front.product()?;
        front.finish()?;
        self.problems.append(&mut front.ambiguities);
        self.parser = Parser::new(self.text, self.tokens[place + 1].span, &self.tokens[place + 2..]);
        let change = self.right_side();
        if let TermKind::Invalid = change.kind {
            return Ok(Statement::Equation { state, change });
        }
        let (span, factors) = (change.span, vec![(Factor::Times, change), (Factor::Over, factor)]);
        Ok(Statement::Equation { state, change: Term { kind: TermKind::Product(factors), span } })
    }

    fn balance(&mut self) -> Parsed<Statement> {
        let left = self.parser.formula()?;
        self.require(&Token::Equals, "`=`", FORMS)?;
        Ok(Statement::Balance { sides: [left, self.right_side()] })
    }

    fn has_differential(&self) -> bool {
        self.tokens.iter().any(|lexeme| matches!(lexeme.token, Token::Differential(_)))
    }

    /// Notes `problem`, and gives a stand-in for the formula that it spoilt.
    fn invalid(&mut self, problem: Problem) -> Term {
        self.problems.push(problem);
        Term { kind: TermKind::Invalid, span: self.tokens[0].span }
    }

    /// The formula that fills the rest of the line.
    fn right_side(&mut self) -> Term {
        let parsed = self.parser.formula().and_then(|term| self.parser.finish().map(|()| term));
        parsed.unwrap_or_else(|problem| self.invalid(problem))
    }

    fn equation(&mut self, head: Name) -> Statement {
        self.parser.advance();
        let Some(state) = state_of(&head) else {
            let name = &head.text;
            let problem = Problem::at(
                head.span,
                format!("`{name}` holds a differential, which only an equation may"),
                format!("write `d{name} = …` if `{name}` is a state, or move `dt` and `dW` to the equations"),
            );
            return Statement::Value { value: self.invalid(problem), name: head, range: None };
        };
        if lexer::reserved(&head.text).is_some() {
            let message =
                format!("a state cannot be called `{}`, as `{}` is reserved", state.text, head.text);
            self.problems.push(Problem::at(head.span, message, "give the state another name"));
        }
        Statement::Equation { state, change: self.right_side() }
    }

    fn value(&mut self, name: Name) -> Statement {
        self.parser.advance();
        let parsed = self.parser.formula().and_then(|value| {
            let range = self.parser.accept(&Token::In).then(|| self.interval()).transpose()?;
            self.parser.finish().map(|()| (value, range))
        });
        let (value, range) = parsed.unwrap_or_else(|problem| (self.invalid(problem), None));
        Statement::Value { name, value, range }
    }

    fn function_or_start(&mut self, name: Name) -> Parsed<Statement> {
        const HEADS: &str = "a function starts like `f(a, b) =`, and a start point like `x(0) =`";
        self.parser.advance();
        let mut arguments = Vec::new();
        if !self.parser.accept(&Token::Number(0.0)) {
            while arguments.is_empty() || self.parser.accept(&Token::Comma) {
                let Some(Token::Name(text)) = self.parser.peek() else {
                    return Err(self.parser.expected("an argument's name or 0", HEADS));
                };
                arguments.push(Name { text: text.clone(), span: self.parser.advance() });
            }
        }
        self.require(&Token::Close('('), "`)`", HEADS)?;
        if matches!(&arguments[..], [time] if time.text == "t")
            && self.has_differential()
            && self.parser.peek() == Some(&Token::Equals)
        {
            return Ok(self.equation(name));
        }
        self.require(&Token::Equals, "`=`", HEADS)?;
        let body = self.right_side();
        Ok(if arguments.is_empty() {
            Statement::Start { state: name, value: body }
        } else {
            Statement::Function { name, arguments, body }
        })
    }

    fn window(&mut self, state: Name) -> Parsed<Statement> {
        self.parser.advance();
        let interval = self.interval()?;
        let boundary = match self.parser.peek() {
            Some(Token::Name(word)) if word.eq_ignore_ascii_case("reflecting") => Boundary::Reflecting,
            Some(Token::Name(word)) if word.eq_ignore_ascii_case("periodic") => Boundary::Periodic,
            Some(Token::Name(_)) => {
                let remedy = "write one of them, or nothing for a window that paths may leave";
                return Err(self.parser.expected("`reflecting` or `periodic`", remedy));
            }
            _ => Boundary::Open,
        };
        if boundary != Boundary::Open {
            self.parser.advance();
        }
        self.parser.finish()?;
        Ok(Statement::Window { state, interval, boundary })
    }

    fn preset(&mut self) -> Parsed<Statement> {
        let mut span = self.parser.advance();
        while self.parser.peek().is_some_and(|token| ![Token::Colon, Token::Equals].contains(token)) {
            span = span.to(self.parser.advance());
        }
        self.require(&Token::Colon, "`:`", PRESET)?;
        let mut values = Vec::new();
        while values.is_empty() || self.parser.accept(&Token::Comma) {
            let Some(Token::Name(text)) = self.parser.peek() else {
                return Err(self.parser.expected("a parameter's name", PRESET));
            };
            let parameter = Name { text: text.clone(), span: self.parser.advance() };
            self.require(&Token::Equals, "`=`", PRESET)?;
            values.push((parameter, self.parser.formula()?));
        }
        self.parser.finish()?;
        let words: Vec<&str> = span.of(self.text).split_whitespace().collect();
        Ok(Statement::Preset { name: Name { text: words.join(" "), span }, values })
    }

    fn interval(&mut self) -> Parsed<Interval> {
        let start = self.require(&Token::Open('['), "`[`", INTERVAL)?;
        let low = self.parser.formula()?;
        self.require(&Token::Comma, "`,`", INTERVAL)?;
        let high = self.parser.formula()?;
        let end = self.require(&Token::Close('['), "`]`", INTERVAL)?;
        Ok(Interval { ends: [low, high], span: start.to(end) })
    }

    fn require(&mut self, token: &Token, wanted: &str, remedy: &str) -> Parsed<Span> {
        if self.parser.accept(token) {
            Ok(self.parser.taken)
        } else {
            Err(self.parser.expected(wanted, remedy))
        }
    }
}

/// `x`, given `dx`.
fn state_of(head: &Name) -> Option<Name> {
    let text = head.text.strip_prefix('d').filter(|rest| rest.starts_with(|c: char| c.is_alphabetic()))?;
    Some(Name { text: text.to_owned(), span: head.span })
}

fn reading(word: &Name) -> Parsed<Statement> {
    let calculus = match word.text.to_lowercase().as_str() {
        "ito" | "itô" | "itō" => Calculus::Ito,
        "stratonovich" => Calculus::Stratonovich,
        other => {
            let remedy = closest(other, ["stratonovich"])
                .map_or(FORMS.to_owned(), |it| format!("did you mean `{it}`?"));
            return Err(Problem::at(word.span, format!("`{}` alone is not a statement", word.text), remedy));
        }
    };
    Ok(Statement::Reading { calculus, span: word.span })
}
