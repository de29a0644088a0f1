//! From text to the tokens of each statement. A statement may span several lines, or share one.

use super::lexer::{self, Lexeme, Token};
use super::notation;

/// The tokens of each statement, and the first comment.
pub fn tokenize(text: &str) -> (Vec<Vec<Lexeme>>, Option<String>) {
    let mut lines: Vec<Vec<Lexeme>> = Vec::new();
    let mut title = None;
    let mut offset = 0;
    for line in text.split(['\n', '\r']) {
        let (code, comment) = line.split_once('#').unwrap_or((line, ""));
        let comment = comment.trim_start_matches('#').trim();
        if title.is_none() && !comment.is_empty() {
            title = Some(comment.to_owned());
        }
        let tokens = lexer::scan(code, offset);
        offset += line.len() + 1;
        match lines.last_mut() {
            _ if tokens.is_empty() => {}
            Some(previous) if continues(previous, &tokens) => previous.extend(tokens),
            _ => lines.push(tokens),
        }
    }
    let mut statements: Vec<Vec<Lexeme>> = lines.iter().flat_map(|line| split(line)).collect();
    notation::mark(&mut statements);
    (statements, title)
}

/// The places of the tokens that are in no bracket.
pub fn outermost(tokens: &[Lexeme]) -> impl Iterator<Item = usize> {
    let mut depth = 0_usize;
    (0..tokens.len()).filter(move |&place| {
        match tokens[place].token {
            Token::Open(_) => depth += 1,
            Token::Close(_) => depth = depth.saturating_sub(1),
            _ => return depth == 0,
        }
        false
    })
}

/// Whether these tokens have what every statement but a single word has.
fn states_something(tokens: &[Lexeme]) -> bool {
    tokens.iter().any(|lexeme| matches!(lexeme.token, Token::Equals | Token::In | Token::Arrow { .. }))
}

/// A formula goes on over a line break that is next to an operator or just inside a bracket.
fn continues(previous: &[Lexeme], next: &[Lexeme]) -> bool {
    use Token::{Caret, Close, Colon, Comma, Equals, Factor, Open, Semicolon, Sign};
    let has_arrow = || previous.iter().any(|lexeme| matches!(lexeme.token, Token::Arrow { .. }));
    let unfinished = previous.last().is_some_and(|last| match last.token {
        Sign(_) | Factor(_) | Caret | Open(_) | Equals => true,
        Comma => next.get(1).is_none_or(|second| second.token != Colon),
        Semicolon => previous.iter().filter(|it| it.token == Semicolon).count() == 1 && has_arrow(),
        _ => false,
    });
    let resumes = matches!(next[0].token, Sign(_) | Factor(_) | Close(_));
    (unfinished || resumes) && !states_something(next)
}

/// The statements of a line such as `a = 1, b = 2; c = 3 d = 4`. The comma of `a = 0,5` parts nothing, and stays to
/// be reported.
fn split(line: &[Lexeme]) -> Vec<Vec<Lexeme>> {
    let token = |place: usize| line.get(place).map(|lexeme| &lexeme.token);
    if let (Some(Token::Name(word)), Some(Token::Name(_))) = (token(0), token(1))
        && word == "preset"
    {
        return vec![line.to_vec()];
    }
    // Where each piece ends, and where the next one starts.
    let breaks =
        outermost(line).filter_map(|place| match (token(place)?, token(place + 1), token(place + 2)) {
            (Token::Comma | Token::Semicolon, ..) => Some([place, place + 1]),
            (Token::Number(_), Some(Token::Name(_)), Some(Token::Equals)) => {
                let before = token(place.checked_sub(1)?)?;
                let is_value = *before == Token::Equals
                    || matches!((before, token(place.checked_sub(2)?)?), (Token::Sign(_), Token::Equals));
                is_value.then_some([place + 1; 2])
            }
            _ => None,
        });
    let breaks: Vec<[usize; 2]> = breaks.chain([[line.len(); 2]]).collect();
    let (mut statements, mut start) = (Vec::new(), 0);
    for pair in breaks.windows(2) {
        let ([end, next], [next_end, _]) = (pair[0], pair[1]);
        let piece = &line[next..next_end];
        let is_decimal = token(end) == Some(&Token::Comma)
            && matches!(token(next), Some(Token::Number(_)))
            && line[end].span.end == line[next].span.start;
        let has_unit = piece.get(1).is_some_and(|second| second.token == Token::Colon);
        if next == line.len() || ((states_something(piece) || has_unit) && !is_decimal) {
            statements.push(line[start..end].to_vec());
            start = next;
        }
    }
    statements.push(line[start..].to_vec());
    statements.retain(|statement| !statement.is_empty());
    statements
}
