//! What each name means, whether it is used as what it is, and in which order to compute the values.

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::Problem;
use super::states::{self, Law};
use super::syntax::{Derivative, Differential, Document, Interval, Name, Statement, Term, TermKind};
use super::{advice, builtin, lexer, limits};
use crate::numeric::order::sort_by;

#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    State(Law<'a>),
    Value {
        value: &'a Term,
        range: Option<&'a Interval>,
    },
    Function {
        arguments: &'a [Name],
        body: &'a Term,
    },
    /// `t`, unless the model defines it.
    Time,
    /// `xi`, unless the model defines it.
    Noise,
}

pub struct Definition<'a> {
    pub name: Name,
    pub meaning: Meaning<'a>,
}

/// What a derivative stands for.
pub enum Derived {
    /// The state of this definition, as `x'` does beside `x''`.
    State(usize),
    /// The rate of change of that state.
    Rate(usize),
    /// `dW/dt`, with what follows the `W`.
    Noise(String),
}

/// A model's own names.
#[derive(Default)]
pub struct Names<'a> {
    pub text: &'a str,
    /// In the order of the text. Time and the white noises come last.
    pub definitions: Vec<Definition<'a>>,
    /// For each definition, those that its formula mentions. A state depends on nothing.
    pub uses: Vec<Vec<usize>>,
    /// The definitions, each after all that it uses. Those that depend on a cycle are left out.
    pub order: Vec<usize>,
    index: FxHashMap<String, usize>,
}

/// What tells a white noise from the others: `xi1`, `xi_1` and `ξ₁` all have "1".
pub fn noise_label(name: &str) -> Option<&str> {
    let rest = name.strip_prefix("xi").or_else(|| name.strip_prefix('ξ'))?;
    rest.strip_prefix('_').or_else(|| rest.bytes().all(|c| c.is_ascii_digit()).then_some(rest))
}

impl<'a> Names<'a> {
    pub fn collect(text: &'a str, document: &'a Document, problems: &mut Vec<Problem>) -> Self {
        let (mut names, mut states) =
            (Names { text, ..Names::default() }, states::declared(document, problems));
        for (place, statement) in document.statements.iter().enumerate() {
            let own = match statement {
                Statement::Value { name, value, range } => {
                    vec![(name.clone(), Meaning::Value { value, range: range.as_ref() })]
                }
                Statement::Function { name, arguments, body } => {
                    vec![(name.clone(), Meaning::Function { arguments, body })]
                }
                _ => states
                    .remove(&place)
                    .into_iter()
                    .flatten()
                    .map(|it| (it.0, Meaning::State(it.1)))
                    .collect(),
            };
            for (name, meaning) in own {
                problems.extend(names.define(Definition { name, meaning }).err());
            }
        }
        for statement in &document.statements {
            let hidden =
                if let Statement::Function { arguments, .. } = statement { &arguments[..] } else { &[] };
            for term in statement.terms() {
                term.walk(&mut |term| names.define_if_implied(term, hidden));
            }
        }
        names.uses = names.definitions.iter().map(|it| names.check_definition(it, problems)).collect();
        for statement in &document.statements {
            let checked =
                usize::from(matches!(statement, Statement::Value { .. } | Statement::Function { .. }));
            for term in &statement.terms()[checked..] {
                names.check_formula(term, &[], problems);
            }
        }
        for held in document.reactions().flat_map(|it| it.participants()).filter(|it| it.is_held) {
            let Name { text, span } = &held.species;
            names.check_formula(&Term { kind: TermKind::Name(text.clone()), span: *span }, &[], problems);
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

    /// Whether a call is only a way to write the name: `x(t)` or `xi(t)`.
    pub fn is_of_time(&self, name: &str, given: &[Term]) -> bool {
        matches!(given, [only] if only.is_name("t"))
            && matches!(self.meaning("t"), Some(Meaning::Time))
            && matches!(self.meaning(name), Some(Meaning::State(_) | Meaning::Noise))
    }

    pub fn derived(&self, derivative: &Derivative) -> Option<Derived> {
        let Some(state) = self.find(&derivative.of) else {
            let Some(Differential::Wiener(label)) = lexer::reserved(&format!("d{}", derivative.of)) else {
                return None;
            };
            return (derivative.order == 1).then_some(Derived::Noise(label));
        };
        let is_link = |index: usize| matches!(self.definitions[index].meaning, Meaning::State(Law::Next));
        let links = (state..self.definitions.len()).take_while(|&index| is_link(index)).count();
        match self.definitions[state].meaning {
            Meaning::State(_) if derivative.order <= links => Some(Derived::State(state + derivative.order)),
            Meaning::State(_) if derivative.order == links + 1 => Some(Derived::Rate(state + links)),
            _ => None,
        }
    }

    fn define(&mut self, definition: Definition<'a>) -> Result<(), Problem> {
        let Name { text, span } = &definition.name;
        if lexer::reserved(text).is_some() {
            let remedy =
                if text == "dt" { "remove this line: the solver picks the time step" } else { "rename it" };
            return Err(Problem::at(*span, format!("`{text}` is reserved for a differential"), remedy));
        }
        match (self.find(text).map(|index| &self.definitions[index]), definition.meaning) {
            (
                Some(Definition { meaning: Meaning::State(Law::Reactions), .. }),
                Meaning::State(Law::Reactions),
            ) => {}
            (Some(earlier), _) => return Err(advice::defined_twice(earlier, &definition)),
            (None, _) => {
                self.index.insert(text.clone(), self.definitions.len());
                self.definitions.push(definition);
            }
        }
        Ok(())
    }

    fn define_if_implied(&mut self, term: &Term, arguments: &[Name]) {
        let (TermKind::Name(text) | TermKind::Call(Name { text, .. }, _)) = &term.kind else { return };
        let meaning =
            if text == "t" { Some(Meaning::Time) } else { noise_label(text).map(|_| Meaning::Noise) };
        if let Some(meaning) =
            meaning.filter(|_| self.find(text).is_none() && arguments.iter().all(|it| it.text != *text))
        {
            self.index.insert(text.clone(), self.definitions.len());
            self.definitions.push(Definition { name: Name { text: text.clone(), span: term.span }, meaning });
        }
    }

    fn check_definition(&self, definition: &Definition<'a>, problems: &mut Vec<Problem>) -> Vec<usize> {
        match definition.meaning {
            Meaning::State(_) | Meaning::Time | Meaning::Noise => Vec::new(),
            Meaning::Value { value, .. } => {
                problems.extend(advice::unit_or_factor(self, value));
                self.check_formula(value, &[], problems)
            }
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
            let (name, given) = match &term.kind {
                TermKind::Name(name) => (name, None),
                TermKind::Call(name, given) => {
                    (&name.text, (!self.is_of_time(&name.text, given)).then_some(given.len()))
                }
                TermKind::Derivative(derivative) => {
                    uses.extend(self.find(&derivative.of));
                    let is_unknown = self.derived(derivative).is_none();
                    return problems
                        .extend(is_unknown.then(|| advice::underived(self, derivative, term.span)));
                }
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
                (None, None) => return problems.push(advice::undefined(self, term, formula, arguments)),
            };
            if wanted != given {
                problems.push(advice::misused(self, term, wanted));
            }
        });
        sort_by(&mut uses, Ord::cmp);
        uses.dedup();
        uses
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
        let first = &self.definitions[members[0]].name;
        let chain: Vec<&str> =
            members.iter().map(|&index| self.definitions[index].name.text.as_str()).collect();
        let message =
            format!("`{0}` is defined in terms of itself: {1} → {0}", first.text, chain.join(" → "));
        Problem::at(first.span, message, "define one of these without the others")
    }
}
