//! What each name means, whether it is used as what it is, and in which order to compute the values.

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::{Problem, closest};
use super::syntax::{Document, Interval, Name, Span, Statement, Term, TermKind};
use super::{builtin, lexer, limits};
use crate::numeric::order::sort_by;

#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    State { change: &'a Term },
    Value { value: &'a Term, range: Option<&'a Interval> },
    Function { arguments: &'a [Name], body: &'a Term },
}

pub struct Definition<'a> {
    pub name: &'a Name,
    pub meaning: Meaning<'a>,
}

/// A model's own names.
#[derive(Default)]
pub struct Names<'a> {
    /// In the order of the text.
    pub definitions: Vec<Definition<'a>>,
    /// For each definition, those that its formula mentions. A state depends on nothing.
    pub uses: Vec<Vec<usize>>,
    /// The definitions, each after all that it uses. Those that depend on a cycle are left out.
    pub order: Vec<usize>,
    index: FxHashMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    pub fn collect(document: &'a Document, problems: &mut Vec<Problem>) -> Self {
        let mut names = Names::default();
        for statement in &document.statements {
            let (name, meaning) = match statement {
                Statement::Equation { state, change } => (state, Meaning::State { change }),
                Statement::Value { name, value, range } => {
                    (name, Meaning::Value { value, range: range.as_ref() })
                }
                Statement::Function { name, arguments, body } => {
                    (name, Meaning::Function { arguments, body })
                }
                _ => continue,
            };
            problems.extend(names.define(Definition { name, meaning }).err());
        }
        names.uses = names.definitions.iter().map(|it| names.check_definition(it, problems)).collect();
        for statement in &document.statements {
            let terms = match statement {
                Statement::Window { interval, .. } | Statement::Value { range: Some(interval), .. } => {
                    interval.ends.iter().collect()
                }
                Statement::Start { value, .. } => vec![value],
                Statement::Preset { values, .. } => values.iter().map(|(_, value)| value).collect(),
                _ => Vec::new(),
            };
            for term in terms {
                names.check_formula(term, &[], problems);
            }
        }
        names.sort(problems);
        names
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.index.get(name).copied()
    }

    pub fn meaning(&self, name: &str) -> Option<Meaning<'a>> {
        self.find(name).map(|index| self.definitions[index].meaning)
    }

    fn define(&mut self, definition: Definition<'a>) -> Result<(), Problem> {
        let Name { text, span } = definition.name;
        if lexer::reserved(text).is_some() {
            let remedy =
                if text == "dt" { "remove this line: the solver picks the time step" } else { "rename it" };
            return Err(Problem::at(*span, format!("`{text}` is reserved for a differential"), remedy));
        }
        if let Some(earlier) = self.meaning(text) {
            let is_state = |meaning| matches!(meaning, Meaning::State { .. });
            let remedy = if is_state(earlier) == is_state(definition.meaning) {
                "remove or rename one of the two".to_owned()
            } else {
                format!("rename one of the two, or write `{text}(0) = …` for the state's start")
            };
            return Err(Problem::at(*span, format!("`{text}` is defined twice"), remedy));
        }
        self.index.insert(text, self.definitions.len());
        self.definitions.push(definition);
        Ok(())
    }

    fn check_definition(&self, definition: &Definition<'a>, problems: &mut Vec<Problem>) -> Vec<usize> {
        match definition.meaning {
            Meaning::State { change } => {
                self.check_formula(change, &[], problems);
                Vec::new()
            }
            Meaning::Value { value, .. } => self.check_formula(value, &[], problems),
            Meaning::Function { arguments, body } => {
                let mut seen = FxHashSet::default();
                for Name { text, span } in arguments.iter().filter(|name| !seen.insert(&name.text)) {
                    problems.push(Problem::at(
                        *span,
                        format!("two arguments are called `{text}`"),
                        "rename one",
                    ));
                }
                if let Some(span) = body.differential() {
                    let remedy = "move `dt` and `dW` to the equation that calls it";
                    problems.push(Problem::at(span, "a function cannot hold a differential", remedy));
                }
                self.check_formula(body, arguments, problems)
            }
        }
    }

    /// Checks every name in `formula`, and returns the definitions that it mentions.
    fn check_formula(&self, formula: &Term, arguments: &[Name], problems: &mut Vec<Problem>) -> Vec<usize> {
        let mut uses = Vec::new();
        formula.walk(&mut |term| {
            let (name, span, given) = match &term.kind {
                TermKind::Name(name) => (name, term.span, None),
                TermKind::Call(name, given) => (&name.text, name.span, Some(given.len())),
                _ => return,
            };
            let is_argument = arguments.iter().any(|argument| argument.text == *name);
            uses.extend(self.find(name).filter(|_| !is_argument));
            let wanted = match (self.meaning(name), builtin::function(name)) {
                _ if is_argument => None,
                (Some(Meaning::Function { arguments, .. }), _) => Some(arguments.len()),
                (Some(_), _) => None,
                (None, Some(function)) if given.is_some_and(|count| function.accepts(count)) => given,
                (None, Some(function)) => Some(function.arity()),
                (None, None) if builtin::constant(name).is_some() => None,
                (None, None) if problems.len() > limits::ERRORS => return,
                (None, None) => return problems.push(self.unknown(name, span, given.is_some(), arguments)),
            };
            problems.extend(misuse(name, span, wanted, given));
        });
        sort_by(&mut uses, Ord::cmp);
        uses.dedup();
        uses
    }

    fn unknown(&self, name: &str, span: Span, called: bool, arguments: &[Name]) -> Problem {
        if name == "t" {
            let remedy = "for periodic forcing add a phase: `ds = omega dt` and `s in [0, 2*pi] periodic`";
            return Problem::at(span, "the equations cannot depend on the time `t`", remedy);
        }
        let own = self.definitions.iter().map(|it| it.name).chain(arguments).map(|it| it.text.as_str());
        let functions = builtin::FUNCTIONS.iter().map(|entry| entry.0).filter(|_| called);
        let known = own.chain(functions).chain(builtin::CONSTANTS.map(|entry| entry.0));
        let is_state = |name| matches!(self.meaning(name), Some(Meaning::State { .. }));
        let remedy = if matches!(self.meaning(&format!("d{name}")), Some(Meaning::Value { .. })) {
            format!("the line `d{name} = …` is an equation only if it holds `dt` or a `dW`")
        } else if name.strip_prefix('d').is_some_and(is_state) {
            "write out the right side of its equation here".to_owned()
        } else if let Some(similar) = closest(name, known) {
            format!("did you mean `{similar}`?")
        } else if called {
            format!("define it on a line such as `{name}(s) = …`")
        } else {
            format!("define it on a line such as `{name} = 1`")
        };
        Problem::at(span, format!("`{name}` is not defined"), remedy)
    }

    /// Fills `order` by depth-first search, with an explicit stack because chains can be long.
    fn sort(&mut self, problems: &mut Vec<Problem>) {
        #[derive(Clone, Copy, PartialEq)]
        enum Mark {
            New,
            OnPath,
            Sorted,
            Cyclic,
        }
        let mut marks = vec![Mark::New; self.definitions.len()];
        for root in 0..marks.len() {
            let mut path = if marks[root] == Mark::New { vec![root] } else { Vec::new() };
            while let Some(&current) = path.last() {
                marks[current] = Mark::OnPath;
                match self.uses[current].iter().copied().find(|&used| marks[used] != Mark::Sorted) {
                    None => {
                        marks[current] = Mark::Sorted;
                        self.order.extend(path.pop());
                    }
                    Some(used) if marks[used] == Mark::New => path.push(used),
                    Some(used) => {
                        if let Some(start) = path.iter().position(|&index| index == used) {
                            problems.push(self.cycle(&path[start..]));
                        }
                        path.drain(..).for_each(|index| marks[index] = Mark::Cyclic);
                    }
                }
            }
        }
    }

    fn cycle(&self, members: &[usize]) -> Problem {
        let first = self.definitions[members[0]].name;
        let chain: Vec<&str> =
            members.iter().map(|&index| self.definitions[index].name.text.as_str()).collect();
        let message =
            format!("`{0}` is defined in terms of itself: {1} → {0}", first.text, chain.join(" → "));
        Problem::at(first.span, message, "define one of these without the others")
    }
}

/// Compares the number of arguments that a name takes with the number given. A value takes `None`.
fn misuse(name: &str, span: Span, wanted: Option<usize>, given: Option<usize>) -> Option<Problem> {
    let (message, remedy) = match (wanted, given) {
        (None, Some(_)) => {
            (format!("`{name}` is not a function"), format!("write `{name}*(…)` for a product"))
        }
        (Some(_), None) => (format!("`{name}` is a function"), format!("give it arguments: `{name}(…)`")),
        (Some(wanted), Some(given)) if wanted != given => (
            format!("`{name}` takes {wanted} argument{}, not {given}", if wanted == 1 { "" } else { "s" }),
            "separate arguments with commas, and write decimals with a point".to_owned(),
        ),
        _ => return None,
    };
    Some(Problem::at(span, message, remedy))
}
