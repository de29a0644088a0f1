//! Tells what each line is, and refuses those that the method cannot treat.

use std::collections::{BTreeMap, BTreeSet};

use super::limits;
use super::lines::Line;
use super::list;
use super::options::Options;
use super::parser::{Parsed, leading_name, parse};
use super::spelling;
use crate::formats::translation::fault::{Fault, MOST_FAULTS, Notes, Outcome, fault, too_large};
use crate::formats::translation::formula::numeral;

pub enum Role {
    Parameter {
        value: f64,
        range: Option<[f64; 2]>,
    },
    Wiener,
    State,
    Fixed,
    /// A `!` parameter.
    Derived,
    Function {
        arguments: Vec<String>,
    },
    /// The name on a line that has been refused.
    Refused,
}

pub struct Definition {
    /// As the model language will spell it.
    pub name: String,
    pub role: Role,
    /// A fault here matters only if an equation needs the formula.
    pub formula: Outcome<Parsed>,
    /// Its place among the lines.
    pub place: usize,
    pub line: usize,
}

#[derive(Default)]
pub struct Document {
    pub definitions: Vec<Definition>,
    /// Each start's line, state and formula. The last one for a state holds.
    pub starts: Vec<(usize, String, String)>,
    /// The places of the lines that are kept as comments.
    pub quoted: Vec<usize>,
    pub options: Options,
    pub notes: Notes,
    /// The lines that are refused.
    pub faults: Vec<Fault>,
    index: BTreeMap<String, usize>,
    /// The names that have an equation, in lower case.
    equations: BTreeSet<String>,
    /// The place and number of the line being read.
    at: (usize, usize),
}

const MAP_REMEDY: &str = "the method needs differential equations in continuous time";
const ALGEBRAIC_REMEDY: &str = "solve it for its variable, and write that as a fixed variable";

impl Document {
    pub fn read(lines: &[Line], notes: Notes) -> Outcome<Document> {
        let subject = |line: &Line| {
            let head = line.code.split_once('=')?.0.replace(' ', "").to_lowercase();
            head.strip_suffix('\'').or_else(|| head.strip_prefix('d')?.strip_suffix("/dt")).map(String::from)
        };
        let mut document =
            Document { notes, equations: lines.iter().filter_map(subject).collect(), ..Document::default() };
        let mut faults = Vec::new();
        for (place, line) in lines.iter().enumerate() {
            document.at = (place, line.number);
            // The rows of a `markov` table follow a line that has been refused.
            if !line.code.is_empty()
                && (faults.is_empty() || !line.code.starts_with('{'))
                && let Err(fault) = document.statement(line).map_err(|fault| fault.on(line.number))
            {
                faults.extend((!faults.contains(&fault)).then_some(fault));
                document.stand_in_for(line);
            }
            let Document { definitions, starts, options, .. } = &document;
            if definitions.len() + starts.len() + options.given.len() + options.sets.len() > limits::ITEMS {
                return Err(too_large(limits::ITEMS, "definitions, starts and options").on(line.number));
            } else if faults.len() >= MOST_FAULTS {
                break;
            }
        }
        if let Some((line, method)) = document.options.method().filter(|(_, method)| method.starts_with('d'))
        {
            faults.push(
                fault(format!("`meth={method}` makes the equations a discrete map"), MAP_REMEDY).on(line),
            );
        }
        Ok(Document { faults, ..document })
    }

    /// Defines the name of a refused line, so that its uses are not refused as well.
    fn stand_in_for(&mut self, line: &Line) {
        let text = line.command().map_or(line.code.as_str(), |(_, rest)| rest);
        if let Some((name, _)) = leading_name(text).filter(|(name, _)| self.find(name).is_none()) {
            drop(self.define(name, Role::Refused, parse("0")));
        }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.index.get(&name.to_lowercase()).copied()
    }

    /// The indices of the definitions whose role passes `test`.
    pub fn all(&self, test: fn(&Role) -> bool) -> Vec<usize> {
        (0..self.definitions.len()).filter(|&index| test(&self.definitions[index].role)).collect()
    }

    fn statement(&mut self, line: &Line) -> Outcome<()> {
        if let Some(options) = line.code.strip_prefix('@') {
            self.options.given.extend(list::pairs(options).into_iter().map(|(a, b)| (line.number, a, b)));
            return self.quote("of the `@` options, only folds, sliders and a phase plane's window are used");
        }
        if let Some((word, rest)) = line.command() {
            return self.command(&word, rest);
        }
        let unreadable = || {
            let remedy = "a line looks like `x'=…`, `dx/dt=…`, `f(a)=…`, `name=…` or `par a=1`";
            fault("this line is no statement of XPPAUT's", remedy)
        };
        let (head, body) = line.code.split_once('=').ok_or_else(unreadable)?;
        let (head, packed) = (head.replace(' ', ""), body.to_lowercase().replace(' ', ""));
        if head == "0" {
            return Err(fault("`0=` is an algebraic equation, which cannot be treated", ALGEBRAIC_REMEDY));
        } else if packed.contains("int{") || packed.contains("int[") {
            return Err(integral("int"));
        }
        let (name, suffix) = leading_name(head.trim_start_matches('!')).ok_or_else(unreadable)?;
        match suffix.to_lowercase().as_str() {
            "" if head.starts_with('!') => self.define(name, Role::Derived, parse(body)),
            "" => self.define(name, Role::Fixed, parse(body)),
            "'" => self.define(name, Role::State, parse(body)),
            "/dt" if name.len() > 1 && name.starts_with(['d', 'D']) => {
                self.define(&name[1..], Role::State, parse(body))
            }
            "(0)" => {
                let (value, has_range) = list::without_range(body.trim());
                if has_range {
                    self.notes.add(line.number, "the range after a start is left out");
                }
                self.starts.push((line.number, name.to_owned(), value.to_owned()));
                Ok(())
            }
            "(t+1)" => Err(fault(format!("`{head}` is a discrete map, which cannot be treated"), MAP_REMEDY)),
            _ => {
                let inside = suffix.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
                let whole =
                    |word| leading_name(word).filter(|it| it.1.is_empty()).map(|it| spelling::value(it.0));
                let arguments =
                    inside.and_then(|it| it.split(',').map(whole).collect()).ok_or_else(unreadable)?;
                self.define(name, Role::Function { arguments }, parse(body))
            }
        }
    }

    /// XPPAUT tells commands apart by their first letter or two.
    fn command(&mut self, word: &str, rest: &str) -> Outcome<()> {
        let refuse = |what: &str, remedy| Err(fault(format!("{what}, which cannot be treated"), remedy));
        let line = self.at.1;
        match word.as_bytes() {
            [letter @ (b'p' | b'n' | b'w' | b'i'), ..] => {
                for list::Item { name, value, range, is_start } in list::items(rest, line, &mut self.notes)? {
                    match letter {
                        b'i' => self.starts.push((line, name.to_owned(), numeral(value))),
                        b'w' => self.define(name, Role::Wiener, parse("0"))?,
                        _ if is_start && self.equations.contains(&name.to_lowercase()) => {
                            let note = format!(
                                "XPPAUT takes no start from a `par` line, so `{name}(0)` is left out; use `init`"
                            );
                            self.notes.add(line, note);
                        }
                        _ => self.define(name, Role::Parameter { value, range }, parse(&numeral(value)))?,
                    }
                }
                Ok(())
            }
            [b'a', b'u', ..] => {
                self.quote("`aux` quantities do not act on the states, and are kept as comments")
            }
            [b's', b'e', ..] => {
                self.options.sets.extend(list::pairs(rest));
                self.quote("a `set` is not applied, and is kept as a comment")
            }
            [b'b', ..] => {
                self.quote("boundary conditions concern XPPAUT's own solver, and are kept as comments")
            }
            [b'o', ..] => {
                self.quote("`only` and `options` concern XPPAUT's own runs, and are kept as comments")
            }
            [b't', b'a', ..] => self.table(rest),
            [b'g', ..] => refuse("`global` makes the states jump at events", "the paths must be continuous"),
            [b'm', b'a', ..] => {
                refuse("`markov` is a jump process", "approximate it by a state with `wiener` noise")
            }
            [b'v', ..] => Err(integral("volterra")),
            [b's', b'o', ..] => refuse("`solve` belongs to an algebraic equation", ALGEBRAIC_REMEDY),
            [b's', b'p', ..] => {
                refuse("`special` is a network operation", "write it out with `sum` and `shift`")
            }
            [b'e', b'x', ..] => refuse("`export` calls compiled code", "write its formulas in the file"),
            _ => self
                .quote(&format!("`{word}` is no command, so XPPAUT skips the line; it is kept as a comment")),
        }
    }

    /// A table of a formula becomes the broken line through its points, which goes straight on past the ends.
    fn table(&mut self, text: &str) -> Outcome<()> {
        let words: Vec<&str> = text.split_whitespace().collect();
        let remedy = "write it as a function, or as `table name % points low high formula`";
        let Some((name, "")) = words.first().and_then(|word| leading_name(word)) else {
            return Err(fault("`table` needs a name", remedy));
        };
        let function = |argument: &str| Role::Function { arguments: vec![argument.to_owned()] };
        let numbers: Vec<f64> = words.iter().skip(2).take(3).filter_map(|word| list::number(word)).collect();
        let (Some(&"%"), &[points @ (2.0..), low, high]) = (words.get(1), &numbers[..]) else {
            let refusal =
                fault(format!("the `table` {name} is read from a file, which cannot be treated"), remedy);
            return self.define(name, function("x"), Err(refusal));
        };
        let (step, last) = (numeral((high - low) / (points - 1.0)), numeral(points - 2.0));
        let (low, exact, knot) = (numeral(low), format!("{name}_exact"), format!("{name}_knot"));
        let knot_below = format!("{low}+{step}*max(0,min({last},flr((x-({low}))/{step})))");
        let slope = format!("({exact}({knot}(x)+{step})-{exact}({knot}(x)))/{step}");
        self.define(&exact, function("t"), parse(&words[5..].join(" ")))?;
        self.define(&knot, function("x"), parse(&knot_below))?;
        self.define(name, function("x"), parse(&format!("{exact}({knot}(x))+(x-{knot}(x))*{slope}")))
    }

    fn quote(&mut self, reason: &str) -> Outcome<()> {
        self.quoted.push(self.at.0);
        self.notes.add(self.at.1, reason);
        Ok(())
    }

    fn define(&mut self, written: &str, role: Role, formula: Outcome<Parsed>) -> Outcome<()> {
        let (place, line) = self.at;
        if written.eq_ignore_ascii_case("t") {
            return Err(fault(
                format!("`{written}` is the time, in either letter case"),
                "choose another name",
            ));
        } else if let Some(earlier) = self.find(written) {
            let message =
                format!("`{written}` is defined on line {} already", self.definitions[earlier].line);
            return Err(fault(
                message,
                "remove or rename one of the two; letter case does not tell them apart",
            ));
        }
        let mut name = match role {
            Role::State => spelling::state(written),
            Role::Wiener => written.to_owned(),
            _ => spelling::value(written),
        };
        while name.starts_with(|c: char| c.is_ascii_digit() || (c == '_' && matches!(role, Role::State)))
            || self.find(&name).is_some()
        {
            name.insert(0, 'n');
        }
        if name != written {
            self.notes.add(
                line,
                format!("`{written}` is written `{name}`, since the model language has no such name"),
            );
        }
        self.index.extend([written, &name].map(|key| (key.to_lowercase(), self.definitions.len())));
        self.definitions.push(Definition { name, role, formula, place, line });
        Ok(())
    }
}

fn integral(word: &str) -> Fault {
    let message = format!("`{word}` makes this a Volterra integral equation, which cannot be treated");
    fault(message, "if its kernel is an exponential, write the integral as one more state")
}
