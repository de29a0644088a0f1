//! Removes one species for each conservation law, so that the paths fill the space of the states that remain.

use super::autonomy::Note;
use super::chemistry::conservation_laws;
use super::lower::Lowering;
use super::states::Law;
use super::syntax::Document;
use super::system::{Declared, Row};
use crate::model::conserved::Conserved;
use crate::model::graph::Expr;
use crate::model::{Boundary, State};
use crate::numeric::digits::rounded;
use crate::numeric::order::sort_by;

/// `states` and `rows` start with those `declared`. The states that remain become the graph's first inputs.
pub fn remove_conserved(
    document: &Document,
    declared: &[Declared<'_>],
    states: &mut Vec<State>,
    rows: &mut Vec<Row>,
    notes: &mut Vec<Note>,
    lowering: &mut Lowering<'_>,
) -> Option<()> {
    // A wall or a period changes any sum that holds its state.
    let is_free =
        |&own: &usize| matches!(declared[own].law, Law::Reactions) && states[own].boundary == Boundary::Open;
    let mut species: Vec<usize> = (0..declared.len()).filter(is_free).collect();
    // A law removes its last species. A window says that the user wants to see that one.
    sort_by(&mut species, |&a, &b| states[b].window.is_some().cmp(&states[a].window.is_some()));
    let indices: Vec<usize> = species.iter().map(|&own| declared[own].index).collect();
    let laws: Vec<Vec<(usize, f64)>> = conservation_laws(document, &indices, lowering)
        .into_iter()
        .map(|weights| species.iter().copied().zip(weights).filter(|it| it.1 != 0.0).collect())
        .collect();
    if laws.is_empty() || !lowering.problems.is_empty() {
        return Some(());
    }
    let kept: Vec<usize> =
        (0..states.len()).filter(|&own| laws.iter().all(|law| law[law.len() - 1].0 != own)).collect();
    let mut inputs: Vec<Expr> =
        (0..states.len()).map(|own| lowering.graph.input(kept.partition_point(|&it| it < own))).collect();
    let has_start = |law: &&Vec<(usize, f64)>| law.iter().any(|&(own, _)| states[own].start.is_some());
    if let Some(law) = laws.iter().find(|law| !has_start(law)) {
        let message =
            format!("the reactions conserve `{}`, and no start says at what value", sum(law, states));
        let remedy = format!("add a line such as `{}(0) = 1`", states[law[0].0].name);
        return lowering.fail(declared[law[0].0].name.span, message, remedy);
    }
    for law in &laws {
        let (&(removed, _), others) = law.split_last()?;
        let unset: Vec<&str> =
            law.iter().filter(|it| states[it.0].start.is_none()).map(|it| &*states[it.0].name).collect();
        let zeros = if unset.is_empty() {
            String::new()
        } else {
            format!(", with `{}` starting at 0", unset.join("` and `"))
        };
        let total: f64 =
            law.iter().map(|&(own, weight)| weight * *states[own].start.get_or_insert(0.0)).sum();
        inputs[removed] = others.iter().fold(lowering.graph.constant(total), |rest, &(own, weight)| {
            lowering.graph.add_scaled(rest, -weight, inputs[own])
        });
        let (sum, total, name) = (sum(law, states), rounded(total, 6), &states[removed].name);
        notes.push((
            declared[removed].name.span,
            format!("`{sum}` stays at {total}{zeros}, so `{name}` is no state"),
        ));
    }
    *states = kept.iter().map(|&own| states[own].clone()).collect();
    *rows = kept.iter().map(|&own| rows[own].clone()).collect();
    let entries = lowering.entries(rows);
    lowering.replace_entries(rows, &entries, &inputs);
    Some(())
}

fn sum(law: &[(usize, f64)], states: &[State]) -> String {
    Conserved(law.iter().map(|&(own, weight)| (weight, vec![own])).collect()).text(states)
}
