//! Which figures of a saved run are exported.

use super::{ExportError, GridOptions};
use crate::formats::saved::SavedRun;
use crate::plot::{Illustration, RunFigures, Space};
use crate::run::FinishedRun;

impl Illustration {
    /// The spectrum, the steps that the run's history holds, and the functions of `mode`, counted from 1.
    /// They are shown over the axes of `grid`. If it names no state, three states are shown as clouds, and more
    /// as marginals.
    pub fn of_run(run: &SavedRun, mode: usize, grid: &GridOptions) -> Result<Vec<Self>, ExportError> {
        let SavedRun { report, fields, history } = run;
        let visited = &FinishedRun::points_of(report, fields);
        let slice = grid.slice(&report.states, visited)?;
        if !(1..=2).contains(&slice.axes.len()) {
            return Err(ExportError::Axes);
        }
        let is_whole = grid.axes.is_empty() && grid.at.is_empty();
        let space = match report.states.len() {
            states if grid.marginal && slice.axes.len() < states.min(2) => return Err(ExportError::Axes),
            2.. if grid.marginal => Space::Marginal,
            3 if is_whole && !visited.is_empty() => Space::Cloud,
            4.. if is_whole && !visited.is_empty() => Space::Marginal,
            _ => Space::Slice,
        };
        let figures = RunFigures { report, fields, visited };
        Ok([figures.functions(mode, &slice, space)?, vec![figures.spectrum()], figures.steps(history)]
            .concat())
    }
}
