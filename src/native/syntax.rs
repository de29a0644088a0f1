//! Options, in the words of each front end.

use crate::series::recording::Remedy;

/// How the user writes options, for the messages that suggest one.
#[derive(Clone, Copy)]
pub enum Syntax {
    /// On a command line.
    Shell,
    /// As keyword arguments.
    Python,
}

impl Syntax {
    pub(super) fn either(self, shell: &'static str, python: &'static str) -> &'static str {
        match self {
            Syntax::Shell => shell,
            Syntax::Python => python,
        }
    }

    pub(super) fn add_noise(self) -> &'static str {
        self.either("--add-noise", "add_noise=True")
    }

    pub(super) fn set(self) -> &'static str {
        self.either("--set", "`set`")
    }

    /// What gives parameters these `values`.
    pub(super) fn setting(self, values: &[(String, f64)]) -> String {
        let each = |write: fn(&(String, f64)) -> String| values.iter().map(write).collect::<Vec<_>>();
        match self {
            Syntax::Shell => each(|(name, value)| format!("--set {name}={value}")).join(" "),
            Syntax::Python => {
                format!("set={{{}}}", each(|(name, value)| format!("{name:?}: {value}")).join(", "))
            }
        }
    }

    /// The end of a sentence that offers these `remedies` for reading a table.
    pub fn remedies(self, remedies: &[Remedy]) -> String {
        let dt = self.either("--dt", "`dt`");
        let in_words = |remedy: &Remedy| match remedy {
            Remedy::Columns => format!("choose with {}", self.either("--columns", "`columns`")),
            Remedy::Time => format!("choose another column with {}", self.either("--time", "`time`")),
            Remedy::Step { condition: None } => format!("give the step with {dt}"),
            Remedy::Step { condition: Some(condition) } => format!("give the step with {dt} if {condition}"),
            Remedy::Decimal => self
                .either("give --decimal point or --decimal comma", r#"give decimal="point" or "comma""#)
                .into(),
            Remedy::Dates => {
                self.either("give --dates dmy, mdy or ymd", r#"give dates="dmy", "mdy" or "ymd""#).into()
            }
        };
        remedies.iter().map(|remedy| format!(", or {}", in_words(remedy))).collect()
    }
}
