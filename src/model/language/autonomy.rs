//! Takes the time `t` out of the equations: a stimulus gets its last value, and a periodic forcing a phase state.

use std::f64::consts::TAU;

use super::limits;
use super::lower::{Driver, Lowering};
use super::syntax::Span;
use super::system::Row;
use crate::model::asymptote::Asymptotes;
use crate::model::graph::Expr;
use crate::model::{Boundary, State};
use crate::numeric::digits::rounded;
use crate::numeric::order::sort_by;

/// Two forcings share a phase if it takes at most this many cycles of the slower to bring both round.
const COMMON_CYCLES: u32 = 12;
/// How nearly the faster must then have come round, in cycles.
const COMMENSURATE: f64 = 1e-9;

/// What is said about a part of the text.
pub type Note = (Span, String);

/// Adds a state and a row for each phase. The states before them must be the graph's first inputs.
pub fn remove_time(
    states: &mut Vec<State>,
    rows: &mut Vec<Row>,
    notes: &mut Vec<Note>,
    lowering: &mut Lowering<'_>,
) -> Option<()> {
    let times = lowering.symbols.iter().filter(|symbol| symbol.driver == Driver::Time);
    let times: Vec<Expr> = times.map(|symbol| symbol.input).collect();
    let (text, first_phase) = (lowering.names.text, limits::SPECIES + lowering.symbols.len());
    let written = lowering.entries(rows);
    let roots = [&written[..], &lowering.dormant].concat();
    let Some(span) = first_time(&roots, lowering) else { return Some(()) };

    let mut asymptotes = Asymptotes::new(&mut lowering.graph, &roots, &times, first_phase);
    let limits: Vec<Result<Expr, Expr>> = roots.iter().map(|&root| asymptotes.limit(root)).collect();
    let mut settled: Vec<(Span, Expr)> = lowering.quotable.clone();
    settled.retain_mut(|(_, it)| {
        asymptotes.depends_on_time(*it) && asymptotes.limit(*it).map(|limit| *it = limit).is_ok()
    });
    let speeds = asymptotes.speeds;
    let faults: Vec<Expr> = limits[..written.len()].iter().filter_map(|limit| limit.err()).collect();
    for &fault in &faults {
        let remedy =
            "`t` may make a periodic forcing, as in `cos(omega*t)`, or a stimulus that switches on or off";
        let message = "this use of the time `t` neither repeats nor settles";
        lowering.fail::<()>(first_time(&[fault], lowering)?, message, remedy);
    }
    if !faults.is_empty() {
        return None;
    }

    let limits: Vec<Expr> = limits.into_iter().flatten().collect();
    let used =
        lowering.graph.inputs_of(&limits).into_iter().filter_map(|input| input.checked_sub(first_phase));
    let phases = common_phases(used.map(|phase| (phase, speeds[phase])).collect());
    let mut inputs: Vec<Expr> =
        (0..first_phase + speeds.len()).map(|index| lowering.graph.input(index)).collect();
    let known = notes.len();
    notes.extend(stimuli(settled, lowering));
    if phases.is_empty() && notes.len() == known && first_time(&written, lowering).is_some() {
        notes.push((span, "the equations are read as they become for t → ∞".to_owned()));
    }
    for (order, (speed, members)) in phases.iter().enumerate() {
        let own = lowering.graph.input(states.len() + order);
        members.iter().for_each(|&member| {
            inputs[first_phase + member] = lowering.graph.scale((speeds[member] / speed).round(), own)
        });
    }
    lowering.replace_entries(rows, &limits[..written.len()], &inputs);
    for (order, (speed, _)) in phases.into_iter().enumerate() {
        let mut name = if order == 0 { "t_phase".to_owned() } else { format!("t_phase{}", order + 1) };
        while lowering.names.find(&name).is_some() {
            name.push('_');
        }
        notes.push((span, format!("the state `{name}` is added for the phase of the periodic forcing")));
        let (line, window) = (span.position(text).0, Some([0.0, TAU]));
        states.push(State { name, line, window, boundary: Boundary::Periodic, start: Some(0.0), unit: None });
        rows.push([(Driver::Time, lowering.graph.constant(speed))].into());
    }
    Some(())
}

/// Where the first `t` that `roots` depend on stands.
fn first_time(roots: &[Expr], lowering: &Lowering<'_>) -> Option<Span> {
    lowering.symbols_in(roots).iter().filter(|it| it.driver == Driver::Time).map(|it| it.span).min()
}

/// Groups the phases whose speeds are multiples of one, and gives that speed. Were each a state, the paths would keep
/// to a line across their torus.
fn common_phases(mut phases: Vec<(usize, f64)>) -> Vec<(f64, Vec<usize>)> {
    sort_by(&mut phases, |a, b| a.1.total_cmp(&b.1));
    let mut groups: Vec<(f64, Vec<usize>)> = Vec::new();
    for (phase, speed) in phases {
        let mut pairs = (0..groups.len())
            .flat_map(|group| (1..=COMMON_CYCLES).map(move |cycles| (group, f64::from(cycles))));
        let closes = |&(group, cycles): &(usize, f64)| {
            let turns = cycles * speed / groups[group].0;
            (turns - turns.round()).abs() < COMMENSURATE
        };
        match pairs.find(closes) {
            Some((group, cycles)) => {
                groups[group].0 /= cycles;
                groups[group].1.push(phase);
            }
            None => groups.push((speed, vec![phase])),
        }
    }
    sort_by(&mut groups, |a, b| a.1.iter().min().cmp(&b.1.iter().min()));
    groups
}

/// A note on each of the largest formulas that settle to a number.
fn stimuli(mut settled: Vec<(Span, Expr)>, lowering: &Lowering<'_>) -> Vec<Note> {
    sort_by(&mut settled, |a, b| (a.0.start, b.0.end).cmp(&(b.0.start, a.0.end)));
    let mut notes: Vec<Note> = Vec::new();
    for (span, limit) in settled {
        if let Some(value) = lowering.graph.as_constant(limit)
            && notes.last().is_none_or(|(outer, _)| !outer.contains(span))
        {
            let words: Vec<&str> = span.of(lowering.names.text).split_whitespace().collect();
            notes.push((
                span,
                format!("`{}` is read as {}, its value for t → ∞", words.join(" "), rounded(value, 6)),
            ));
        }
    }
    notes
}
