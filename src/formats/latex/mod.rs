//! From equations in LaTeX to model text.

mod atoms;
mod rewrite;
#[cfg(test)]
mod tests;
mod tokens;

use rewrite::Context;
use tokens::{Piece, Token};

use super::translation::Translation;
use super::translation::fault::{Fault, Notes, fault, locate, too_large};
use super::translation::text::Text;
use crate::model::ModelErrors;
use crate::model::language::limits::TEXT_BYTES;

impl Translation {
    /// Rewrites a snippet of LaTeX. Its prose becomes comments. A paper's equations seldom come with all of their
    /// values, so the text may still have errors.
    ///
    /// # Errors
    /// A formula has something with no counterpart, such as a sum or a matrix. The lines are those of the snippet.
    ///
    /// ```
    /// let snippet = r"\ddot x - \mu(1 - x^2)\dot x + x = \sqrt{2D}\,\xi(t)";
    /// let text = eigendrift::Translation::from_latex(snippet)?.text;
    /// assert_eq!(text, "x'' - mu*(1 - x^2)*x' + x = sqrt(2*D)*xi(t)\n");
    /// # Ok::<(), eigendrift::ModelErrors>(())
    /// ```
    pub fn from_latex(snippet: &str) -> Result<Translation, ModelErrors> {
        translate(snippet).map_err(|faults| locate(snippet, faults))
    }
}

fn translate(snippet: &str) -> Result<Translation, Vec<Fault>> {
    if snippet.len() > TEXT_BYTES {
        return Err(vec![too_large(TEXT_BYTES, "bytes of text")]);
    }
    let pieces = tokens::pieces(snippet.trim_start_matches('\u{feff}'));
    let pieces = pieces
        .map_err(|(line, cause)| vec![fault(cause, "write this part in the model language").on(line)])?;
    let rows = pieces
        .iter()
        .filter_map(|(_, piece)| if let Piece::Formula(row) = piece { Some(&row[..]) } else { None });
    let (context, mut notes) = (context(&rows.collect::<Vec<_>>()), Notes::default());
    let (mut lines, mut faults) = (Vec::<(usize, String)>::new(), Vec::new());
    for (line, piece) in &pieces {
        match piece {
            Piece::Prose(words) => lines.push((*line, format!("# {words}"))),
            Piece::Formula(row) if row.contains(&Token::Command("langle".into())) => {
                notes.add(*line, "a mean or a correlation is left out; `xi` is white noise of unit intensity, so check its factor");
                lines.push((
                    *line,
                    "# Left out: a mean or a correlation. Here <xi(t) xi(s)> = δ(t − s).".into(),
                ));
            }
            Piece::Formula(row) => {
                let goes_on = matches!(
                    row.iter().find(|it| **it != Token::Char('&')
                        && !matches!(it, Token::Command(name) if name.ends_with("quad"))),
                    Some(Token::Char('+' | '-'))
                );
                match rewrite::line(row, &context) {
                    Ok(text) if row.contains(&Token::Char('=')) || text.contains('=') || goes_on => {
                        lines.push((*line, text))
                    }
                    // A formula in the prose that states nothing, such as a name, is a part of that prose.
                    Ok(text) => lines.extend((!text.is_empty()).then(|| (*line, format!("# {text}")))),
                    Err(fault) => faults.push(fault.on(*line)),
                }
                if row.contains(&Token::Command("circ".into()))
                    && lines.iter().all(|it| it.1 != "stratonovich")
                {
                    lines.insert(0, (*line, "stratonovich".into()));
                }
            }
        }
    }
    if faults.is_empty() && lines.iter().all(|it| it.1.starts_with('#')) {
        faults.push(fault(
            "the text has no equation",
            "put the equations between `$` signs or in an `align` environment",
        ));
    }
    let mut text = Text::default();
    faults.extend(lines.iter().try_for_each(|(origin, line)| text.push(*origin, line)).err());
    if let Ok(model) = text.parse() {
        notes.add_of_model(&model, &text);
    }
    let translation =
        Translation { text: text.finished(), notes: notes.into_sentences(), ..Translation::default() };
    if faults.is_empty() { Ok(translation) } else { Err(faults) }
}

fn context(rows: &[&[Token]]) -> Context {
    let mut context = Context {
        functions: rows.iter().filter_map(|row| rewrite::defined_function(row)).collect(),
        ..Context::default()
    };
    let is_d = |token: &Token| {
        *token == Token::Char('d')
            || matches!(token, Token::Group(inside) if inside.ends_with(&[Token::Char('d')]))
    };
    for row in rows {
        for place in (0..row.len()).filter(|&place| is_d(&row[place])) {
            match row[place + 1..] {
                [Token::Char(name), Token::Char('_'), Token::Char('t'), ..] => context.processes.insert(name),
                [Token::Char(name @ 'W'), ..]
                | [Token::Char(name @ 'B'), Token::Char('_' | '^' | '('), ..] => {
                    context.processes.insert(name)
                }
                _ => false,
            };
        }
    }
    context
}
