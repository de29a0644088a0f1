//! From a line of text to tokens. The typographic spellings of a paper end here.

use unicode_normalization::char::is_combining_mark;

use super::syntax::{Derivative, Differential, Factor, Relation, Sign, Span};

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(f64),
    Name(String),
    Differential(Differential),
    Derivative(Derivative),
    Sign(Sign),
    Factor(Factor),
    Relation(Relation),
    /// One of `(`, `[` and `{`.
    Open(char),
    /// Holds the bracket that it closes.
    Close(char),
    Caret,
    Root,
    Comma,
    Semicolon,
    Colon,
    /// So many primes in one character.
    Prime(usize),
    Arrow {
        is_reversible: bool,
    },
    Equals,
    In,
    /// A character that the language does not use.
    Stray(char),
}

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
}

/// One spelling for names that look alike: `µ` and `μ`, `x₁` and `x1`, `𝜔` and `ω`.
pub fn canonical(name: &str) -> String {
    // With the browser's own tables, the page need not download them. Unicode never changes a normal form.
    #[cfg(target_arch = "wasm32")]
    return if name.is_ascii() { name.into() } else { js_sys::JsString::from(name).normalize("NFKC").into() };
    #[cfg(not(target_arch = "wasm32"))]
    unicode_normalization::UnicodeNormalization::nfkc(name).collect()
}

/// The name without the dots over its first letter, and their number: `ẍ` is `x` with two.
pub fn undotted(name: &str) -> Option<Derivative> {
    if name.is_ascii() {
        return None;
    }
    #[cfg(target_arch = "wasm32")]
    let parts: String = js_sys::JsString::from(name).normalize("NFD").into();
    #[cfg(not(target_arch = "wasm32"))]
    let parts: String = unicode_normalization::UnicodeNormalization::nfd(name).collect();
    let mut parts = parts.chars();
    let (letter, mark) = (parts.next()?, parts.next()?);
    let order = 1 + ['\u{307}', '\u{308}'].iter().position(|&dots| dots == mark)?;
    Some(Derivative { of: canonical(&format!("{letter}{}", parts.as_str())), order })
}

/// The differential that `name` always means: `dt`, or `dW` with a number or a subscript.
pub fn reserved(name: &str) -> Option<Differential> {
    match name.strip_prefix("dW") {
        Some(rest) if rest.starts_with('_') => Some(Differential::Wiener(rest[1..].to_owned())),
        Some(rest) if rest.bytes().all(|c| c.is_ascii_digit()) => Some(Differential::Wiener(rest.to_owned())),
        _ => (name == "dt").then_some(Differential::Time),
    }
}

/// The tokens of one line, without its comment. `offset` is where the line starts in the text.
pub fn scan(code: &str, offset: usize) -> Vec<Lexeme> {
    let mut lexemes = Vec::new();
    let mut rest = code.trim_start_matches(is_blank);
    while let Some(first) = rest.chars().next() {
        let (tokens, length) = if superscript(first).is_some() {
            exponent(rest)
        } else {
            let (token, length) = number(rest).or_else(|| name(rest)).unwrap_or_else(|| symbol(rest, first));
            (vec![token], length)
        };
        let start = offset + code.len() - rest.len();
        let span = Span { start, end: start + length };
        lexemes.extend(tokens.into_iter().map(|token| Lexeme { token, span }));
        rest = rest[length..].trim_start_matches(is_blank);
    }
    lexemes
}

/// White space, and the invisible characters that come along with pasted text.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{2061}')
}

/// The bytes at the start of `text` whose characters all pass `test`.
fn run_of(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

fn number(text: &str) -> Option<(Token, usize)> {
    let digits = |text: &str| run_of(text, |c| c.is_ascii_digit());
    let mut length = digits(text);
    if text[length..].starts_with('.') {
        length += 1 + digits(&text[length + 1..]);
    }
    if length == 0 {
        return None;
    }
    if let Some(signed) = text[length..].strip_prefix(['e', 'E']) {
        let unsigned = signed.strip_prefix(['+', '-', '−', '–']).unwrap_or(signed);
        if digits(unsigned) > 0 {
            length = text.len() - unsigned.len() + digits(unsigned);
        }
    }
    let value = text[..length].replace(['−', '–'], "-").parse().ok()?;
    Some((Token::Number(value), length))
}

fn name(text: &str) -> Option<(Token, usize)> {
    // A raised letter is an exponent, and must not melt into the name before it.
    let raised = |c| matches!(c, '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1d61}' | 'ⁱ' | 'ⁿ');
    let letter = |c: char| c == '_' || (c.is_alphabetic() && !raised(c));
    if !text.starts_with(letter) {
        return None;
    }
    let length = run_of(text, |c| letter(c) || matches!(c, '0'..='9' | '₀'..='₉') || is_combining_mark(c));
    let name = canonical(&text[..length]);
    Some((if name == "in" { Token::In } else { Token::Name(name) }, length))
}

fn superscript(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺".chars().zip("0123456789-+".chars()).find(|pair| pair.0 == c).map(|pair| pair.1)
}

/// `⁻²` as `^` and `-2`.
fn exponent(text: &str) -> (Vec<Token>, usize) {
    let length = run_of(text, |c| superscript(c).is_some());
    let plain: String = text[..length].chars().filter_map(superscript).collect();
    match plain.parse() {
        Ok(value) => (vec![Token::Caret, Token::Number(value)], length),
        Err(_) => (text.chars().take(1).map(Token::Stray).collect(), length),
    }
}

fn symbol(text: &str, first: char) -> (Token, usize) {
    if let Some("<->" | "<=>") = text.get(..3) {
        return (Token::Arrow { is_reversible: true }, 3);
    }
    match text.get(..2) {
        Some("->" | "=>") => return (Token::Arrow { is_reversible: false }, 2),
        Some("**") => return (Token::Caret, 2),
        Some("<=") => return (Token::Relation(Relation::LessOrEqual), 2),
        Some(">=") => return (Token::Relation(Relation::GreaterOrEqual), 2),
        Some("==") => return (Token::Relation(Relation::Equal), 2),
        Some("!=") => return (Token::Relation(Relation::Unequal), 2),
        _ => {}
    }
    let token = match first {
        '+' => Token::Sign(Sign::Plus),
        '-' | '−' | '–' | '‐' | '‑' | '‒' => Token::Sign(Sign::Minus),
        '*' | '·' | '×' | '⋅' | '∙' | '∗' | '\u{2062}' => Token::Factor(Factor::Times),
        '/' | '÷' | '∕' | '⁄' => Token::Factor(Factor::Over),
        '<' => Token::Relation(Relation::Less),
        '≤' | '⩽' => Token::Relation(Relation::LessOrEqual),
        '>' => Token::Relation(Relation::Greater),
        '≥' | '⩾' => Token::Relation(Relation::GreaterOrEqual),
        '≠' => Token::Relation(Relation::Unequal),
        '(' | '[' | '{' => Token::Open(first),
        ')' => Token::Close('('),
        ']' => Token::Close('['),
        '}' => Token::Close('{'),
        '^' => Token::Caret,
        '√' => Token::Root,
        ',' => Token::Comma,
        ';' => Token::Semicolon,
        ':' => Token::Colon,
        '\'' | '′' | '’' | '´' => Token::Prime(1),
        '"' | '″' | '”' => Token::Prime(2),
        '‴' => Token::Prime(3),
        '→' | '⟶' => Token::Arrow { is_reversible: false },
        '⇌' | '⇄' | '↔' => Token::Arrow { is_reversible: true },
        '=' => Token::Equals,
        '∈' => Token::In,
        _ => Token::Stray(first),
    };
    (token, first.len_utf8())
}
