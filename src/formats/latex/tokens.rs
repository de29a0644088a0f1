//! From a snippet of LaTeX to its prose and the tokens of its formulas.

/// Braces inside each other. Rewriting recurses on these.
const NESTING: usize = 40;

/// Commands that only size, space or align. Those of the second list have an argument, which goes with them.
const LAYOUT: [&str; 22] = [
    "left",
    "right",
    "big",
    "Big",
    "bigg",
    "Bigg",
    "bigl",
    "bigr",
    "Bigl",
    "Bigr",
    "biggl",
    "biggr",
    ",",
    ";",
    ":",
    "!",
    " ",
    "nonumber",
    "notag",
    "displaystyle",
    "textstyle",
    "limits",
];
const LAYOUT_WITH_ARGUMENT: [&str; 6] = ["label", "tag", "hspace", "vspace", "phantom", "intertext"];
/// Environments whose contents are mathematics.
const DISPLAYS: [&str; 13] = [
    "equation",
    "align",
    "aligned",
    "alignat",
    "flalign",
    "eqnarray",
    "gather",
    "gathered",
    "multline",
    "split",
    "array",
    "cases",
    "displaymath",
];

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Char(char),
    /// Without its backslash.
    Command(String),
    Group(Vec<Token>),
}

/// A row of a display, or a formula in the prose; or else a line of prose.
pub enum Piece {
    Formula(Vec<Token>),
    Prose(String),
}

/// The pieces of `text`, each with its line; or the line and the cause of a fault.
pub fn pieces(text: &str) -> Result<Vec<(usize, Piece)>, (usize, &'static str)> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let has_displays = DISPLAYS.iter().any(|it| *it != "cases" && text.contains(&format!("\\begin{{{it}")));
    let is_marked = has_displays
        || text.contains('$')
        || text.replace("\\\\", "").contains("\\[")
        || text.contains("\\(");
    let mut scanner = Scanner {
        rest: &text,
        line: 1,
        is_marked,
        in_dollars: false,
        depth: usize::from(!is_marked),
        ..Scanner::default()
    };
    scanner.open.push(Vec::new());
    while let Some(c) = scanner.next() {
        scanner.take(c).map_err(|cause| (scanner.line, cause))?;
    }
    scanner.end_piece().map_err(|cause| (scanner.start, cause))?;
    Ok(scanner.pieces)
}

#[derive(Default)]
struct Scanner<'a> {
    rest: &'a str,
    line: usize,
    /// Whether the text marks its formulas. If it does not, each line is one.
    is_marked: bool,
    in_dollars: bool,
    /// How many environments of mathematics are open.
    depth: usize,
    /// The row so far, and then the groups that are open in it.
    open: Vec<Vec<Token>>,
    prose: String,
    /// The line on which the piece began.
    start: usize,
    pieces: Vec<(usize, Piece)>,
}

impl Scanner<'_> {
    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    /// The text up to `end`, if `start` comes next.
    fn argument(&mut self, start: char, end: char) -> Option<String> {
        let (inside, rest) =
            self.rest.strip_prefix(start)?.split_once(end).filter(|it| !it.0.contains('\n'))?;
        self.rest = rest;
        Some(inside.to_owned())
    }

    fn push(&mut self, token: Token) {
        if self.open.iter().all(Vec::is_empty) {
            self.start = self.line;
        }
        self.open.last_mut().into_iter().for_each(|tokens| tokens.push(token.clone()));
    }

    fn end_piece(&mut self) -> Result<(), &'static str> {
        let [row] = &mut self.open[..] else { return Err("a `{` is never closed") };
        let (row, prose) = (std::mem::take(row), std::mem::take(&mut self.prose));
        if prose.contains(char::is_alphabetic) {
            self.pieces.push((self.line, Piece::Prose(prose.trim().to_owned())));
        }
        self.pieces.extend((!row.is_empty()).then_some((self.start, Piece::Formula(row))));
        Ok(())
    }

    fn take(&mut self, c: char) -> Result<(), &'static str> {
        match c {
            '%' => {
                let end = self.rest.find('\n').unwrap_or(self.rest.len());
                self.prose.push_str(&self.rest[..end]);
                self.rest = &self.rest[end..];
            }
            '\n' => {
                if self.open.len() == 1 && (self.depth == 0 || !self.is_marked) {
                    self.end_piece()?;
                }
                self.line += 1;
            }
            '$' => {
                self.rest = self.rest.strip_prefix('$').unwrap_or(self.rest);
                self.in_dollars = !self.in_dollars;
                self.cross(self.in_dollars)?;
            }
            '\\' => self.command()?,
            _ if self.depth == 0 => self.prose.push(c),
            '{' if self.open.len() > NESTING => return Err("braces are nested too deeply"),
            '{' => self.open.push(Vec::new()),
            '}' if self.open.len() == 1 => return Err("a `}` closes nothing"),
            '}' => {
                let group = self.open.pop().unwrap_or_default();
                self.push(Token::Group(group));
            }
            // Words in `\text{…}` keep their spaces.
            ' ' if self.open.len() > 1 => self.push(Token::Char(c)),
            _ if c.is_whitespace() || c == '~' => {}
            _ => self.push(Token::Char(c)),
        }
        Ok(())
    }

    /// Enters or leaves mathematics.
    fn cross(&mut self, enters: bool) -> Result<(), &'static str> {
        self.depth = if enters { self.depth + 1 } else { self.depth.saturating_sub(1) };
        if enters && self.depth == 1 { Ok(()) } else { self.end_piece() }
    }

    fn command(&mut self) -> Result<(), &'static str> {
        let letters = self.rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(self.rest.len());
        let length = if letters > 0 {
            letters
        } else {
            self.rest.chars().next().filter(|&c| c != '\n').map_or(0, char::len_utf8)
        };
        let name;
        (name, self.rest) = self.rest.split_at(length);
        match name {
            "[" | "(" | "]" | ")" => self.cross(matches!(name, "[" | "("))?,
            "begin" | "end" => {
                let environment = self.argument('{', '}').unwrap_or_default();
                let kind = environment.trim_end_matches('*');
                if name == "begin" && matches!(kind, "array" | "alignat") {
                    self.argument('{', '}');
                }
                let is_inside_formula = self.open.iter().flatten().any(|token| *token == Token::Char('='));
                if name == "begin" && self.depth > 0 && (is_inside_formula || !DISPLAYS.contains(&kind)) {
                    return Err("a matrix or a choice of cases cannot be rewritten");
                } else if DISPLAYS.contains(&kind) {
                    // What stands before a system of equations is its brace.
                    self.open.iter_mut().filter(|_| name == "begin").for_each(Vec::clear);
                    self.cross(name == "begin")?;
                }
            }
            "\\" => {
                self.argument('[', ']');
                self.end_piece()?;
            }
            "left" | "right" if self.rest.starts_with('.') => self.rest = &self.rest[1..],
            _ if LAYOUT_WITH_ARGUMENT.contains(&name) => drop(self.argument('{', '}')),
            _ if LAYOUT.contains(&name) || name.is_empty() => {}
            _ if self.depth == 0 => self.prose.extend(["\\", name]),
            _ => self.push(Token::Command(name.to_owned())),
        }
        Ok(())
    }
}
