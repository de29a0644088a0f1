//! Choosing a run's figures, and knowing where its paths go, for those who draw their own.

use super::Failure;
use crate::formats::export::GridOptions;
use crate::formats::saved::SavedRun;
use crate::plot::{ColourMap, Illustration, supported_nodes};
use crate::run::FinishedRun;

/// One figure, whose panels are those of `all` that have these `names`.
pub fn panels(all: &[Illustration], names: &[String]) -> Result<Illustration, Failure> {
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
