//! Choosing a run's figures, and knowing where its paths go, for those who draw their own.

use super::Failure;
use crate::formats::export::GridOptions;
use crate::formats::saved::SavedRun;
use crate::plot::{ColourMap, Illustration, supported_nodes};
use crate::run::FinishedRun;
use crate::solution::{Errors, History};

/// A P0 or a P with a larger error is drawn as a marginal.
pub const USELESS: f64 = Errors::USELESS;

/// The figures of a `run` that have these `names`, as panels of one. Without any names, it is the first.
pub fn figure(
    run: &SavedRun,
    mode: usize,
    grid: &GridOptions,
    names: &[String],
) -> Result<Illustration, Failure> {
    let all = |history| Illustration::with_steps(run, history, mode, grid).map_err(Failure::bad_input);
    // Step 2's figure simulates paths, so the steps are drawn only if a name is not found without them.
    let none = History::default();
    let mut results = all(&none)?;
    match names {
        [] => Ok(results.swap_remove(0)),
        _ => panels(&results, names).or_else(|_| panels(&all(&run.history)?, names)),
    }
}

/// One figure, whose panels are those of `all` that have these `names`.
pub(crate) fn panels(all: &[Illustration], names: &[String]) -> Result<Illustration, Failure> {
    let named = |name: &String| {
        all.iter().find(|figure| figure.name() == name).cloned().ok_or_else(|| {
            let known: Vec<&str> = all.iter().map(Illustration::name).collect();
            Failure::BadInput(format!("there is no figure `{name}`; this run has {}", known.join(", ")))
        })
    };
    Ok(Illustration::joined(&names.iter().map(named).collect::<Result<Vec<_>, _>>()?))
}

/// Points drawn from the stationary density.
pub fn stationary_points(run: &SavedRun) -> Vec<Vec<f64>> {
    FinishedRun::points_of(&run.report, &run.fields)
}

/// For each node of a `grid` of one or two axes with `side` along each, whether Q is more than a guess there.
pub fn support(run: &SavedRun, grid: &GridOptions, side: usize) -> Result<Vec<bool>, Failure> {
    let (states, visited) = (&run.report.states, stationary_points(run));
    let slice = grid.slice(states, &visited).map_err(Failure::bad_input)?;
    Ok(supported_nodes(&slice, states, &visited, side))
}

/// The page's colours for so many phases from −π to π, each as its red, green and blue.
pub fn phase_colours(count: u16) -> Vec<[u8; 3]> {
    let (map, last) = (ColourMap::cyclic(), f64::from(count) - 1.0);
    (0..count)
        .filter_map(|step| map.colour(std::f64::consts::PI * (2.0 * f64::from(step) / last - 1.0)))
        .collect()
}
