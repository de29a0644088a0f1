//! From a file to its statements' text: lines joined, files included and arrays written out.

use super::limits;
use crate::formats::translation::fault::{Notes, Outcome, fault, physical_lines, too_large};

/// Gives the text of the file that an `#include` line names, or the reason why it cannot.
pub type Include<'a> = &'a dyn Fn(&str) -> Result<String, String>;

#[derive(Clone)]
pub struct Line {
    /// Where it starts in the file. Included lines count as their `#include`.
    pub number: usize,
    pub code: String,
    pub comment: String,
}

impl Line {
    /// The first word in lower case and the rest, if the line is a command and not a definition.
    pub fn command(&self) -> Option<(String, &str)> {
        let (word, rest) = self.code.split_once(' ').unwrap_or((&self.code, ""));
        let rest = rest.trim_start();
        let defines = rest.starts_with(['=', '\'', '/']) || (rest.starts_with('(') && rest.contains('='));
        let is_word = !word.is_empty() && word.chars().all(char::is_alphabetic);
        (is_word && !defines).then(|| (word.to_lowercase(), rest))
    }

    /// Whether it could not be the rest of a formula or a list.
    fn stands_alone(&self) -> bool {
        let head = self.code.split_once('=').map_or("", |(head, _)| head.trim_end());
        self.command().is_some()
            || self.code.starts_with('@')
            || head.ends_with(['\'', ')'])
            || head.contains('/')
    }
}

pub fn read(text: &str, include: Include<'_>, notes: &mut Notes) -> Outcome<Vec<Line>> {
    let mut reader = Reader { include, notes, includes: 0, bytes: 0, lines: Vec::new() };
    reader.file(text, None)?;
    Ok(reader.lines)
}

struct Reader<'a> {
    include: Include<'a>,
    notes: &'a mut Notes,
    includes: usize,
    bytes: usize,
    lines: Vec<Line>,
}

impl Reader<'_> {
    fn file(&mut self, text: &str, included_at: Option<usize>) -> Outcome<()> {
        let mut note = |own: usize, message: &str| self.notes.add(included_at.unwrap_or(own), message);
        let mut lines =
            joined(text, &mut note).into_iter().map(|(own, text)| (included_at.unwrap_or(own), text));
        while let Some((number, text)) = lines.next() {
            let line = split(number, &text);
            let ends = line.command().is_some_and(|(word, _)| word.starts_with('d'));
            if ends || (included_at.is_some() && text == "#done") {
                if lines.any(|(_, text)| !text.is_empty()) {
                    self.notes
                        .add(number, format!("`{text}` ends the model, so the text after it is not read"));
                }
                break;
            } else if let Some(name) = text.strip_prefix("#include ") {
                self.included(name.trim().trim_matches('"'), number).map_err(|it| it.on(number))?;
            } else if line.code.starts_with('%') {
                let inside = lines.by_ref().take_while(|(_, text)| !text.starts_with('%'));
                let block: Vec<Line> = inside.map(|(number, text)| split(number, &text)).collect();
                self.repeat(&line, &block)?;
            } else {
                self.repeat(&line, std::slice::from_ref(&line))?;
            }
        }
        Ok(())
    }

    fn included(&mut self, name: &str, number: usize) -> Outcome<()> {
        const REMEDY: &str = "put that file's text in the place of this line";
        self.includes += 1;
        if self.includes > limits::INCLUDES {
            return Err(fault("`#include` goes on without end", REMEDY));
        }
        let text = (self.include)(name)
            .map_err(|reason| fault(format!("`#include {name}` cannot be read: {reason}"), REMEDY))?;
        self.file(&text, Some(number))
    }

    /// Adds `block` once for each index of the range in `head`, or once if there is none.
    fn repeat(&mut self, head: &Line, block: &[Line]) -> Outcome<()> {
        let range = brackets(&head.code).find_map(|(_, inside)| index_range(inside?));
        let (first, last) = range.unwrap_or((0, 0));
        if first.abs_diff(last) as usize >= limits::LINES {
            return Err(too_large(limits::LINES, "lines").on(head.number));
        }
        for step in 0..=(last - first).abs() {
            let index = range.map(|_| first + step * (last - first).signum());
            for line in block {
                let code = indexed(&line.code, index).map_err(|it| it.on(line.number))?;
                let comment = if step == 0 { line.comment.clone() } else { String::new() };
                self.bytes += line.code.len() + comment.len();
                if self.lines.len() >= limits::LINES || self.bytes > limits::EXPANDED_BYTES {
                    return Err(too_large(limits::LINES, "lines, of 1 MB in all").on(head.number));
                }
                self.lines.push(Line { number: line.number, code, comment });
            }
        }
        Ok(())
    }
}

/// Lines with their numbers. XPPAUT joins the next line on at any backslash. Here one does so only at the end of
/// code, or of code that is commented out.
fn joined(text: &str, note: &mut dyn FnMut(usize, &str)) -> Vec<(usize, String)> {
    let physical: Vec<String> =
        physical_lines(text).iter().map(|line| line.chars().map(plain).collect()).collect();
    let (mut lines, mut continued) = (Vec::<(usize, String)>::new(), false);
    for (index, line) in physical.iter().enumerate() {
        let piece = line.trim_end().trim_end_matches('\\');
        match lines.last_mut() {
            Some(last) if continued => last.1.push_str(piece),
            _ => lines.push((index + 1, piece.to_owned())),
        }
        let own = split(0, lines[lines.len() - 1].1.trim_start());
        let next = split(0, physical.get(index + 1).map_or("", |next| next.trim()));
        let is_code = own.comment.is_empty() && !own.code.is_empty();
        continued = line.trim_end().ends_with('\\')
            && (is_code || (own.comment.contains('=') && !next.stands_alone()));
        if next.code.is_empty() || is_code && continued {
            continue;
        } else if continued {
            note(index + 1, "a comment that ends in `\\` takes in the next line, as it does in XPPAUT");
        } else if line.contains('\\') {
            note(
                index + 1,
                "XPPAUT would join the next line on at this backslash; here it is a line of its own",
            );
        }
    }
    lines.into_iter().map(|(number, text)| (number, text.trim().to_owned())).collect()
}

/// What a word processor's character stands for.
fn plain(c: char) -> char {
    match c {
        '’' | '′' | '‘' => '\'',
        '“' | '”' => '"',
        '−' => '-',
        _ if c.is_whitespace() || c.is_control() => ' ',
        _ => c,
    }
}

fn split(number: usize, text: &str) -> Line {
    let opens_block = text.strip_prefix('%').is_some_and(|rest| rest.trim_start().starts_with('['));
    let (code, comment) = if text.starts_with(['#', '"', '%']) && !opens_block {
        ("", text.trim_start_matches(['#', '"', '%']))
    } else {
        text.split_once('#').unwrap_or((text, ""))
    };
    Line { number, code: code.trim().to_owned(), comment: comment.trim().to_owned() }
}

/// Pieces of `code`, each with the inside of the square brackets after it. Those of `int[…]` and of a
/// range after a value, as in `a=1[0..2]`, are no index and stay in the pieces.
fn brackets(code: &str) -> impl Iterator<Item = (&str, Option<&str>)> {
    let mut rest = Some(code);
    std::iter::from_fn(move || {
        let text = rest?;
        let is_index = |&at: &usize| {
            let before = text[..at].trim_end();
            let stem = before.trim_end_matches(|c: char| c.is_ascii_digit() || ".eE+-".contains(c));
            let after_value = stem.trim_end().ends_with('=')
                && before[stem.len()..]
                    .trim_start_matches(['+', '-'])
                    .starts_with(|c: char| !c.is_alphabetic())
                && before.ends_with(|c: char| c.is_ascii_digit() || c == '.');
            !after_value && !text[at..].starts_with("[.")
        };
        let open = text.match_indices('[').map(|found| found.0).find(is_index);
        let pair = open.and_then(|open| Some((open, text[open + 1..].split_once(']')?)));
        rest = pair.map(|(_, (_, after))| after);
        Some(pair.map_or((text, None), |(open, (inside, _))| (&text[..open], Some(inside))))
    })
}

fn index_range(inside: &str) -> Option<(i32, i32)> {
    let (first, last) = inside.split_once("..")?;
    Some((whole(first)?, whole(last.trim_start_matches('.'))?))
}

fn whole(text: &str) -> Option<i32> {
    text.trim().parse::<i16>().ok().map(i32::from)
}

/// `code` with the digits of each index in the place of its brackets, which is all that XPPAUT does.
fn indexed(code: &str, j: Option<i32>) -> Outcome<String> {
    let mut text = String::new();
    for (piece, inside) in brackets(code) {
        text.push_str(piece);
        let Some(inside) = inside else { break };
        let index = inside.to_lowercase().replace(' ', "");
        let value = match index.strip_prefix('j') {
            Some("") => j,
            Some(rest) if rest.starts_with(['+', '-']) => j.zip(whole(rest)).map(|(j, offset)| j + offset),
            Some(rest) => j.zip(rest.strip_prefix('*').and_then(whole)).map(|(j, factor)| j * factor),
            None if index_range(&index).is_some() => j,
            None => whole(&index),
        };
        let remedy = "an array is `x[1..4]`, and its line may use `[j]`, `[j+1]`, `[j-1]` or `[j*2]`";
        text += &value.ok_or_else(|| fault(format!("`[{inside}]` is not an index"), remedy))?.to_string();
    }
    Ok(text)
}
