//! Parses a reaction, in Antimony's notation: `J1: 2 X + $A <-> Y; k*X^2*A, r*Y`.

use super::error::Problem;
use super::expression::{Parsed, Parser};
use super::lexer::{Lexeme, Token};
use super::lines::outermost;
use super::syntax::{Factor, Name, Participant, Reaction, Sign, Span, Term};

const FORM: &str = "a reaction looks like `2 X + Y -> 3 X; k*X^2*Y`, or `X <-> Y; a*X, b*Y`";

/// `arrow` is the arrow's place in `tokens`. After an error, the species that could be read are still given.
pub fn parse(text: &str, tokens: &[Lexeme], arrow: usize, problems: &mut Vec<Problem>) -> Reaction {
    let label = if arrow >= 2 && tokens[1].token == Token::Colon { 2 } else { 0 };
    let semicolon = (arrow..tokens.len()).find(|&place| tokens[place].token == Token::Semicolon);
    let sides = [&tokens[label..arrow], &tokens[arrow + 1..semicolon.unwrap_or(tokens.len())]];
    let sides = sides.map(|side| participants(text, side, problems));
    let rates = match semicolon {
        Some(place) => rates(text, &tokens[arrow], &tokens[place..], problems),
        None => Err(Problem::at(tokens[arrow].span, "this reaction has no rate law", FORM)),
    };
    Reaction { sides, rates: rates.map_err(|problem| problems.push(problem)).unwrap_or_default() }
}

fn participants(text: &str, side: &[Lexeme], problems: &mut Vec<Problem>) -> Vec<Participant> {
    if let [] | [Lexeme { token: Token::Number(0.0) | Token::Stray('∅'), .. }] = side {
        return Vec::new();
    }
    let pluses = outermost(side).filter(|&place| side[place].token == Token::Sign(Sign::Plus));
    let (mut found, mut start) = (Vec::new(), 0);
    for end in pluses.chain([side.len()]) {
        match participant(text, &side[start..end], side[end.min(side.len() - 1)].span) {
            Ok(participant) => found.push(participant),
            Err(problem) => problems.push(problem),
        }
        start = end + 1;
    }
    found
}

/// `X`, `$X`, `2 X` or `f/2*X`. An error in no `tokens` at all is put `nearby`.
fn participant(text: &str, tokens: &[Lexeme], nearby: Span) -> Parsed<Participant> {
    let Some((Lexeme { token: Token::Name(name), span }, mut before)) = tokens.split_last() else {
        return Err(Problem::at(
            tokens.last().map_or(nearby, |last| last.span),
            "expected a species here",
            FORM,
        ));
    };
    let mut strip =
        |token| before.last().is_some_and(|last| last.token == token) && before.split_off_last().is_some();
    let is_held = strip(Token::Stray('$'));
    strip(Token::Factor(Factor::Times));
    let species = Name { text: name.clone(), span: *span };
    let Some((first, last)) = before.first().zip(before.last()) else {
        return Ok(Participant { species, count: None, is_held });
    };
    // In `2E+2S`, the first E is no exponent.
    if matches!(last.token, Token::Number(_))
        && last.span.end == span.start
        && last.span.of(text).contains(['e', 'E'])
    {
        let message = format!("`{}` could be a number, or hold a species", last.span.of(text));
        return Err(Problem::at(last.span, message, "put a space before each species"));
    }
    let mut parser = Parser::new(text, first.span, before);
    let count = parser.formula()?;
    parser.finish()?;
    parser.ambiguities.pop().map_or(Ok(Participant { species, count: Some(count), is_held }), Err)
}

/// `tokens` start with the semicolon.
fn rates(text: &str, arrow: &Lexeme, tokens: &[Lexeme], problems: &mut Vec<Problem>) -> Parsed<Vec<Term>> {
    let mut parser = Parser::new(text, tokens[0].span, &tokens[1..]);
    let mut rates = vec![parser.formula()?];
    if arrow.token == (Token::Arrow { is_reversible: true }) {
        if !parser.accept(&Token::Comma) {
            parser.finish()?;
            let remedy =
                "write the forward rate, a comma, and the backward rate: each has a noise of its own";
            return Err(Problem::at(
                rates[0].span,
                "a reaction that goes both ways needs two rate laws",
                remedy,
            ));
        }
        rates.push(parser.formula()?);
    }
    parser.finish()?;
    problems.append(&mut parser.ambiguities);
    Ok(rates)
}
