//! Which figures of a saved run are exported, and the way from a figure back to its run.

use super::{ExportError, GridOptions};
use crate::formats::link::{Link, LinkError};
use crate::formats::saved::SavedRun;
use crate::model::Model;
use crate::plot::{Illustration, LINK_LEAD, Origin, RunFigures, Space};
use crate::run::FinishedRun;
use crate::solution::{History, Report};

impl Illustration {
    /// The spectrum, the steps that the run's history holds, and the functions of `mode`, counted from 1.
    /// They are shown over the axes of `grid`. If it names no state, three states are shown as clouds, and more
    /// as marginals.
    pub fn of_run(run: &SavedRun, mode: usize, grid: &GridOptions) -> Result<Vec<Self>, ExportError> {
        Illustration::with_steps(run, &run.history, mode, grid)
    }

    /// The same with the steps of this `history`.
    pub(crate) fn with_steps(
        run: &SavedRun,
        history: &History,
        mode: usize,
        grid: &GridOptions,
    ) -> Result<Vec<Self>, ExportError> {
        let SavedRun { report, fields, .. } = run;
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
        let all = [figures.functions(mode, &slice, space)?, vec![figures.spectrum()], figures.steps(history)];
        Ok(all.into_iter().flatten().map(|figure| figure.with_origin(report)).collect())
    }

    /// Notes the run that it shows. Its file then holds the parameters' values, and a link to that run.
    pub fn with_origin(mut self, report: &Report) -> Self {
        for panel in &mut self.panels {
            let link = Link::new(&report.model, report.settings.clone());
            let link = Link { view: panel.view.clone(), recorded: Some(report.into()), ..link };
            panel.origin = Some(Origin::of(&link, ""));
        }
        self
    }
}

impl Origin {
    /// The run of a `link`, in the page at this `address`.
    pub fn of(link: &Link, address: &str) -> Origin {
        let model =
            Model::parse(&link.model).ok().and_then(|model| model.with_parameters(&link.settings.set).ok());
        let swept =
            link.view.get("sweepOver").filter(|_| link.view.get("panel").is_some_and(|it| it == "sweep"));
        let parameters =
            model.iter().flat_map(Model::parameters).filter(|it| swept.is_none_or(|name| *name != it.name));
        Origin {
            parameters: parameters
                .map(|it| format!("{} = {}", it.name, format!("{:?}", it.value).trim_end_matches(".0")))
                .collect(),
            link: link.encode().ok().map(|fragment| format!("{address}#{fragment}")),
        }
    }
}

impl Link {
    /// The link in the bytes of an SVG or PNG figure, if it holds one. Of several panels' links, it is the first.
    pub fn in_figure(file: &[u8]) -> Option<Result<Link, LinkError>> {
        let start = file.windows(LINK_LEAD.len()).position(|bytes| bytes == LINK_LEAD.as_bytes())?;
        let address = file[start + LINK_LEAD.len()..]
            .split(|byte| byte.is_ascii_whitespace() || *byte == b'<')
            .next()?;
        Some(Link::decode(&String::from_utf8_lossy(address)))
    }
}
