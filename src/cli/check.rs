//! `eigendrift check`.

use std::ffi::OsString;

use eigendrift::{Boundary, Model, Parameter, Preset, State};

use super::{Failure, options, terminal};

/// List a model's errors, or show how it was understood
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eigendrift check cell.sde")]
pub struct Check {
    /// A .sde, .ode, SBML or .tex file, a gallery name or a link
    model: OsString,
    /// Give a model without noise some that suits the scale of its states
    #[arg(long)]
    add_noise: bool,
}

impl Check {
    pub fn execute(self) -> Result<(), Failure> {
        let source = options::source(&self.model, self.add_noise)?;
        let model = source.model(&source.settings)?;
        terminal::output(|out| writeln!(out, "{}", terminal::printable(&describe(&model))))?;
        if let Some(advice) = source.silence(&model) {
            terminal::say(&format!("warning: {advice}"));
        }
        Ok(())
    }
}

fn describe(model: &Model) -> String {
    let mut lines: Vec<String> = model.title().map(String::from).into_iter().collect();
    lines.extend(model.time_unit().map(|unit| format!("Time: {unit}")));
    lines.push(format!("States: {}", model.states().len()));
    lines.extend(model.states().iter().map(describe_state));
    lines.push(format!("Wiener processes: {}", model.wiener_processes()));
    lines.push(format!("Parameters: {}", model.parameters().len()));
    lines.extend(model.parameters().iter().map(describe_parameter));
    lines.extend(model.presets().iter().map(describe_preset));
    lines.join("\n")
}

fn describe_state(State { name, window, boundary, start, unit, .. }: &State) -> String {
    let window = window.map_or("in an automatic window".to_owned(), |ends| format!("in {ends:?}"));
    let boundary = match boundary {
        Boundary::Reflecting => " reflecting",
        Boundary::Periodic => " periodic",
        Boundary::Open => "",
    };
    let start = start.map_or("an automatic start".to_owned(), |value| format!("{value:?}"));
    format!("  {name} {window}{boundary}, from {start}{}", labelled(unit))
}

fn describe_parameter(Parameter { name, value, range, unit, .. }: &Parameter) -> String {
    format!(
        "  {name} = {value:?}{}{}",
        range.map_or(String::new(), |ends| format!(" in {ends:?}")),
        labelled(unit)
    )
}

fn labelled(unit: &Option<String>) -> String {
    unit.as_ref().map_or(String::new(), |unit| format!(" : {unit}"))
}

fn describe_preset(Preset { name, values, .. }: &Preset) -> String {
    let values: Vec<String> = values.iter().map(|(name, value)| format!("{name} = {value:?}")).collect();
    format!("Preset {name}: {}", values.join(", "))
}
