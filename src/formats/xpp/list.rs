//! The lists after `par`, `init`, `set` and `@`.

use super::limits;
use super::parser::{leading_name, leading_number};
use crate::formats::translation::fault::{Notes, Outcome, fault, too_large};
use crate::formats::translation::formula::numeral;

const SEPARATORS: [char; 3] = [' ', ',', ';'];

pub struct Item<'a> {
    pub name: &'a str,
    pub value: f64,
    pub range: Option<[f64; 2]>,
    /// It is written `x(0)`.
    pub is_start: bool,
}

/// Reads `a=1, b = 2[0,5] c`. As in XPPAUT, a value is the number that it starts with, or else 0.
pub fn items<'a>(text: &'a str, line: usize, notes: &mut Notes) -> Outcome<Vec<Item<'a>>> {
    let mut items = Vec::new();
    let mut rest = text.trim_start_matches(SEPARATORS);
    while !rest.is_empty() {
        let (name, after) = leading_name(rest).ok_or_else(|| {
            let word = rest.split(SEPARATORS).next().unwrap_or(rest);
            fault(
                format!("`{word}` is not a name"),
                "write a list such as `a=1, b=0.5`, with a point for decimals",
            )
        })?;
        let mut item = Item { name, value: 0.0, range: None, is_start: after.starts_with("(0)") };
        rest = after.trim_start_matches("(0)").trim_start();
        if let Some(written) = rest.strip_prefix('=').map(str::trim_start) {
            let is_spaced = after.starts_with(' ') || rest[1..].starts_with(' ');
            (item.value, rest) = leading_number(written).unwrap_or((0.0, written));
            if is_spaced && item.value != 0.0 {
                notes.add(
                    line,
                    "a value with a space beside its `=` is read as written; XPPAUT reads it as 0, or stops",
                );
            }
            if let Some((ends, after)) = range(rest) {
                (item.range, rest) = (Some(ends).filter(|[low, high]| low < high), after);
                if item.range.is_none() {
                    notes.add(line, format!("the range of `{name}` is empty, so it is left out"));
                }
            }
            let unread = rest.find(SEPARATORS).unwrap_or(rest.len());
            if unread > 0 || rest.len() == written.len() {
                let (written, value) = (&written[..written.len() - rest.len() + unread], numeral(item.value));
                notes.add(
                    line,
                    format!("`{name}={written}` is read as {value}: XPPAUT computes nothing in a list"),
                );
            }
            rest = &rest[unread..];
        }
        items.push(item);
        if items.len() > limits::ITEMS {
            return Err(too_large(limits::ITEMS, "items in a list"));
        }
        rest = rest.trim_start_matches(SEPARATORS);
    }
    Ok(items)
}

/// A suffix such as `[0,5]`, `[0..5]`, `[0:5]` or `<0,5>`, and the rest.
fn range(text: &str) -> Option<([f64; 2], &str)> {
    let (inside, rest) =
        text.trim_start().strip_prefix(['[', '<', '(', '{'])?.split_once([']', '>', ')', '}'])?;
    let (low, high) = inside.split_once("..").or_else(|| inside.trim().split_once([',', ':', ';', ' ']))?;
    Some(([number(low)?, number(high)?], rest))
}

/// The number in a start such as `1.5[-3,3]`, or else all of `text`; and whether it was the first.
pub fn without_range(text: &str) -> (&str, bool) {
    let rest = leading_number(text)
        .map(|(_, rest)| rest)
        .filter(|rest| range(rest).is_some_and(|it| it.1.is_empty()));
    rest.map_or((text, false), |rest| (&text[..text.len() - rest.len()], true))
}

pub fn number(text: &str) -> Option<f64> {
    leading_number(text.trim()).filter(|(_, rest)| rest.is_empty()).map(|(value, _)| value)
}

/// The `name=word` pairs of options and sets, in lower case.
pub fn pairs(text: &str) -> Vec<(String, String)> {
    let text = text.to_lowercase().split('=').map(str::trim).collect::<Vec<_>>().join("=");
    let words = text.split([' ', ',', ';', '{', '}']);
    words.filter_map(|word| word.split_once('=')).map(|(name, value)| (name.into(), value.into())).collect()
}
