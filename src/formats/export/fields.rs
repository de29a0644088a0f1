//! Q, P0, P and h at given points, or on a grid over the window.

use super::{Dataset, distinct_names};
use crate::analysis::marginal::Histogram;
use crate::model::State;
use crate::numeric::cloud::Cloud;
use crate::plot::{Slice, typical};
use crate::run::FinishedRun;
use crate::series::recording::TableError;
use crate::solution::{EvaluateError, Fields, Report, Values};

/// The columns that follow the states. The last is only for a run that has an isostable.
const COLUMNS: [&str; 9] = ["q_re", "q_im", "phase", "p0", "p_re", "p_im", "h_re", "h_im", "isostable"];
/// Nodes along each axis, unless that makes too many.
const NODES: usize = 201;
/// The most nodes in a grid, which then fills about 150 MB as CSV.
const MOST_NODES: usize = 1 << 20;

/// Where a grid lies. By default it spans the first two states, through a point that is typical of the paths.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GridOptions {
    /// The states that vary, each over its window. The first varies fastest.
    pub axes: Vec<String>,
    /// Values for any of the other states.
    pub at: Vec<(String, f64)>,
    /// Nodes along each axis.
    pub nodes: Option<usize>,
    /// Sums P0 and P over the other states, where the default is to hold those at one value.
    pub marginal: bool,
}

/// Why nothing was exported.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// The name is not that of a state.
    #[error("there is no state `{name}`; the states are {known}")]
    NoSuchState {
        /// The name that was given.
        name: String,
        /// The model's states.
        known: String,
    },
    /// This state is named twice.
    #[error("`{0}` is named twice; a state is either one axis or held at one value")]
    Repeated(String),
    /// A figure was asked for over no axis, or over more than two.
    #[error("a figure needs one or two states that vary")]
    Axes,
    /// A marginal was asked for over more than two axes, or with a state held at a value.
    #[error("a marginal runs along one or two states and sums over the others, so it holds none at a value")]
    Marginal,
    /// The grid is too small or too large. These many nodes along each axis are the most.
    #[error("a grid with these axes may have from 2 to {0} nodes along each")]
    Size(usize),
    /// The options name some columns, but not one for each of these states.
    #[error("the points need a column for each state: {0}")]
    Columns(String),
    /// The system would not grant this many gigabytes.
    #[error("the result needs {0} GB of memory; use fewer points, or `eval`, which needs little")]
    Memory(f64),
    /// The table of points could not be read.
    #[error(transparent)]
    Table(#[from] TableError),
    /// The functions could not be evaluated.
    #[error(transparent)]
    Evaluate(#[from] EvaluateError),
}

pub(super) fn columns_of(fields: &Fields) -> &'static [&'static str] {
    &COLUMNS[..COLUMNS.len() - usize::from(fields.isostable.is_none())]
}

impl GridOptions {
    pub(crate) fn slice(&self, states: &[State], visited: &[Vec<f64>]) -> Result<Slice, ExportError> {
        let mut named = Vec::new();
        for name in self.axes.iter().chain(self.at.iter().map(|(name, _)| name)) {
            let index = states.iter().position(|state| state.name == *name).ok_or_else(|| {
                ExportError::NoSuchState { name: name.clone(), known: State::names(states).join(", ") }
            })?;
            if named.contains(&index) {
                return Err(ExportError::Repeated(name.clone()));
            }
            named.push(index);
        }
        if self.marginal && (self.axes.len() > 2 || !self.at.is_empty()) {
            return Err(ExportError::Marginal);
        }
        let (axes, held) = named.split_at(self.axes.len());
        let start = || states.iter().map(|state| state.start.unwrap_or_default()).collect();
        let mut through: Vec<f64> = typical(states, visited).cloned().unwrap_or_else(start);
        held.iter().zip(&self.at).for_each(|(&index, (_, value))| through[index] = *value);
        let axes = match axes {
            [] => (0..states.len()).filter(|index| !held.contains(index)).take(2).collect(),
            _ => axes.into(),
        };
        Ok(Slice { axes, through })
    }
}

impl Dataset {
    /// The states, then `q_re`, `q_im`, `phase`, `p0`, `p_re`, `p_im`, `h_re` and `h_im` of `mode`, counted from 1,
    /// and `isostable` if the run has one.
    pub fn at_points(
        report: &Report,
        fields: &Fields,
        mode: usize,
        points: &[Vec<f64>],
    ) -> Result<Self, ExportError> {
        let values = fields.evaluate(mode, points)?;
        let parts: [fn(&Values) -> Option<f64>; 9] = [
            |at| Some(at.q.re),
            |at| Some(at.q.im),
            |at| Some(at.q.arg()),
            |at| at.p0,
            |at| at.p.map(|p| p.re),
            |at| at.p.map(|p| p.im),
            |at| at.h.map(|h| h.re),
            |at| at.h.map(|h| h.im),
            |at| at.isostable,
        ];
        let states =
            (0..fields.frame.axes.len()).map(|axis| points.iter().map(|point| point[axis]).collect());
        let functions = parts.map(|part| values.iter().map(|at| part(at).unwrap_or(f64::NAN)).collect());
        let columns = states.chain(functions.into_iter().take(columns_of(fields).len())).collect();
        Ok(Dataset::new(&State::names(&report.states), columns_of(fields), columns, report.mode(mode)?))
    }

    /// Adds `dq_NAME_re` and `dq_NAME_im` for each state, to a table whose first columns are all the states.
    pub fn with_gradient(
        mut self,
        report: &Report,
        fields: &Fields,
        mode: usize,
    ) -> Result<Self, ExportError> {
        let states = &self.columns[..report.states.len().min(self.columns.len())];
        let point = |row: usize| states.iter().map(|column| column[row]).collect();
        let gradients =
            fields.gradient(mode, &(0..self.shape.iter().product()).map(point).collect::<Vec<Vec<f64>>>())?;
        for (axis, state) in report.states.iter().enumerate() {
            for (part, is_real) in [("re", true), ("im", false)] {
                let taken: Vec<&str> = self.names.iter().map(String::as_str).collect();
                self.names
                    .push(distinct_names(&[&format!("dq_{}_{part}", state.name)], &taken).swap_remove(0));
                self.columns.push(
                    gradients.iter().map(|it| if is_real { it[axis].re } else { it[axis].im }).collect(),
                );
            }
        }
        Ok(self)
    }

    /// The same as [`Dataset::at_points`], on a grid. As arrays, the columns have the shape of NumPy's and MATLAB's `meshgrid` in two axes.
    ///
    /// A marginal has only the states along its axes, then `p0`, `p_re` and `p_im`.
    pub fn on_grid(
        report: &Report,
        fields: &Fields,
        mode: usize,
        grid: &GridOptions,
    ) -> Result<Self, ExportError> {
        let visited = FinishedRun::points_of(report, fields);
        let slice = grid.slice(&report.states, &visited)?;
        let axes = slice.axes.len();
        let is_allowed = |nodes: &usize| nodes.checked_pow(axes as u32).is_some_and(|all| all <= MOST_NODES);
        let most = (2..=MOST_NODES).take_while(is_allowed).last().unwrap_or(0);
        let nodes = grid.nodes.unwrap_or(NODES.min(most));
        if !(2..=most).contains(&nodes) {
            return Err(ExportError::Size(most));
        }
        let flat = match grid.marginal {
            true => {
                let points = fields.sample.as_ref().map_or(visited, Cloud::to_lists);
                Self::marginal(report, fields, mode, (&slice, nodes), &points)?
            }
            false => Self::at_points(report, fields, mode, &slice.nodes(&report.states, nodes))?,
        };
        Ok(Dataset { shape: vec![nodes; axes], mode: Some(mode), ..flat })
    }

    /// From stationary `points`, along a slice's axes with so many nodes on each.
    fn marginal(
        report: &Report,
        fields: &Fields,
        mode: usize,
        (slice, nodes): (&Slice, usize),
        points: &[Vec<f64>],
    ) -> Result<Self, ExportError> {
        let (states, values) = (&report.states, fields.evaluate(mode, points)?);
        let (histogram, places) =
            (Histogram::new(states, &slice.axes, nodes, points), slice.nodes(states, nodes));
        let mut columns: Vec<Vec<f64>> =
            slice.axes.iter().map(|&axis| places.iter().map(|place| place[axis]).collect()).collect();
        columns.push(histogram.density(|_| 1.0.into()).iter().map(|p0| p0.re).collect());
        let ratios: Option<Vec<_>> = values.iter().map(|values| values.h).collect();
        let p = ratios.map_or(Vec::new(), |ratios| histogram.density(|index| ratios[index]));
        columns.extend([p.iter().map(|p| p.re).collect(), p.iter().map(|p| p.im).collect()]);
        let names: Vec<&str> = slice.axes.iter().map(|&axis| states[axis].name.as_str()).collect();
        Ok(Dataset::new(&names, &COLUMNS[3..6], columns, report.mode(mode)?))
    }
}
