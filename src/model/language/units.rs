//! Units, as in `V : mV`. They are labels, and convert nothing.

use std::collections::BTreeMap;

use super::error::Problem;
use super::lexer::{Lexeme, Token};
use super::limits;
use super::lines::outermost;
use super::names::Names;
use super::syntax::{Document, Name, Statement};

const PREFIXES: [&str; 9] = ["", "k", "M", "c", "m", "u", "μ", "n", "p"];
const SYMBOLS: [&str; 12] = ["s", "V", "A", "S", "F", "M", "m", "g", "L", "l", "Hz", "Ω"];
const WORDS: [&str; 18] = [
    "second", "seconds", "sec", "min", "minute", "minutes", "hour", "hours", "day", "days", "volt", "amp",
    "siemens", "farad", "ohm", "metre", "meter", "mol",
];

/// Whether `name` is a common unit, with or without a prefix.
pub fn is_unit(name: &str) -> bool {
    let mut stems = PREFIXES.iter().filter_map(|prefix| name.strip_prefix(prefix));
    stems.any(|stem| SYMBOLS.contains(&stem) || WORDS.contains(&stem))
}

/// Moves a line's unit, if it has one, from its `tokens` to `statements`. Tells whether the line said no more.
pub fn take(
    text: &str,
    tokens: &mut Vec<Lexeme>,
    statements: &mut Vec<Statement>,
    problems: &mut Vec<Problem>,
) -> bool {
    let Some(colon) = outermost(tokens).find(|&place| place > 0 && tokens[place].token == Token::Colon)
    else {
        return false;
    };
    // A range may follow. So may `=`, but `a := 1` is no unit.
    let end = (colon..tokens.len()).find(|&place| matches!(tokens[place].token, Token::In | Token::Equals));
    let end = end.unwrap_or(tokens.len());
    let written = tokens[colon].span.to(tokens[end - 1].span);
    tokens.drain(colon..end);
    // Brian's flags, as in `: volt (unless refractory)`, come after a space.
    let unit = written.of(text)[1..].trim().split(" (").next().unwrap_or_default().replace("**", "^");
    let is_label = unit.contains(|c: char| c.is_alphabetic() || "%°".contains(c))
        && unit.chars().count() <= limits::UNIT;
    match subject(tokens) {
        Some(name) if is_label || unit == "1" => statements.push(Statement::Unit { name, unit }),
        Some(_) if unit.is_empty() && tokens.get(colon).is_some_and(|next| next.token == Token::Equals) => {}
        Some(_) => {
            let remedy = format!(
                "write a label of at most {} characters, as in `: mV`, or `: 1` for none",
                limits::UNIT
            );
            problems.push(Problem::at(written, "a unit must follow the colon", remedy));
        }
        None => return false,
    }
    tokens.len() == 1
}

/// The name that a line is about.
fn subject(tokens: &[Lexeme]) -> Option<Name> {
    let has = |test: fn(&Token) -> bool| tokens.iter().any(|lexeme| test(&lexeme.token));
    let left = tokens.iter().take_while(|lexeme| lexeme.token != Token::Equals);
    let derivatives = left.filter_map(|lexeme| match &lexeme.token {
        Token::Derivative(derivative) => Some((derivative, lexeme.span)),
        _ => None,
    });
    let is_start = tokens.get(2).is_some_and(|third| third.token == Token::Number(0.0))
        && tokens[1].token == Token::Open('(');
    let (text, span) = match (derivatives.min_by_key(|(it, _)| limits::ORDER - it.order), &tokens[0].token) {
        (Some((derivative, span)), _) if is_start || !has(|it| *it == Token::Equals) => {
            (derivative.state(), span)
        }
        (Some((derivative, span)), _) => (derivative.of.clone(), span),
        (None, Token::Name(name)) if has(|it| matches!(it, Token::Differential(_))) => {
            (name.strip_prefix('d')?.to_owned(), tokens[0].span)
        }
        (None, Token::Name(name)) => (name.clone(), tokens[0].span),
        _ => return None,
    };
    Some(Name { text, span })
}

/// The unit of each name that has one. That of time is `t`'s.
pub fn collect(
    document: &Document,
    names: &Names<'_>,
    problems: &mut Vec<Problem>,
) -> BTreeMap<String, String> {
    let mut units = BTreeMap::new();
    for statement in &document.statements {
        let Statement::Unit { name: Name { text, span }, unit } = statement else { continue };
        if names.find(text).is_none() && text != "t" {
            let message = format!("`{text}` has a unit but no definition");
            problems.push(Problem::at(
                *span,
                message,
                format!("give it a value, as in `{text} = 1 : {unit}`"),
            ));
        } else if let Some(other) = units.insert(text.clone(), unit.clone()).filter(|other| other != unit) {
            problems.push(Problem::at(*span, format!("`{text}` is in {other} already"), "keep one unit"));
        }
    }
    units.retain(|_, unit| unit != "1");
    units
}
