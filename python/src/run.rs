//! A finished run, and all that is computed from one.

use std::io;
use std::num::NonZeroU16;
use std::path::PathBuf;

use eigendrift::native::{Failure, drawing, files, folder, summary};
use eigendrift::{
    Complex64, Dataset, Effort, EvaluateError, FigureOptions, GridOptions, Link, ResponseOptions, SavedRun,
    SimulationOptions, Trajectory, Values,
};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use rayon::prelude::*;
use serde::Deserialize;

use crate::convert::{exception, json, npz, options, pictures};
use crate::work::{Supervision, work};

/// Points that are evaluated together. Fewer than this take one thread.
const BATCH: usize = 4096;

#[pyclass(frozen, module = "eigendrift._native")]
pub struct Run(pub SavedRun);

/// Where a picture lies, and of which mode it is.
#[derive(Deserialize)]
struct View {
    mode: usize,
    axes: Vec<String>,
    at: Vec<(String, f64)>,
    nodes: Option<usize>,
    marginal: bool,
}

impl View {
    fn grid(&self) -> GridOptions {
        let mut grid = GridOptions::default();
        (grid.axes, grid.at, grid.nodes) = (self.axes.clone(), self.at.clone(), self.nodes);
        grid.marginal = self.marginal;
        grid
    }
}

/// The numbers, the curves, the summary and the figures of a response.
type Responded = (String, Vec<u8>, String, Vec<(String, String)>);

#[pymethods]
impl Run {
    /// From the text of a saved run.
    #[new]
    fn new(text: &str) -> PyResult<Run> {
        SavedRun::from_text(text)
            .map(Run)
            .map_err(|error| exception(Failure::BadInput(format!("the text {error}"))))
    }

    /// For `pickle`.
    fn __getnewargs__(&self) -> (String,) {
        (self.0.to_text(),)
    }

    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf) -> PyResult<Run> {
        py.detach(|| folder::load_with_history(&path)).map(Run).map_err(exception)
    }

    fn save(&self, path: PathBuf) -> io::Result<()> {
        files::write(&path, (self.0.to_text() + "\n").as_bytes()).map_err(|error| {
            io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
        })
    }

    fn result(&self) -> String {
        json(&self.0.report)
    }

    fn summary(&self) -> String {
        summary::of_run(&self.0.report)
    }

    fn link(&self) -> PyResult<String> {
        let report = &self.0.report;
        let mut link = Link::new(&report.model, report.settings.clone());
        link.recorded = Some(report.into());
        link.encode().map_err(|error| exception(Failure::bad_input(error)))
    }

    /// One value for each point, or for the gradient, one for each of its states. There are none of a function
    /// that the run lacks.
    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        function: &str,
        mode: usize,
        points: PyReadonlyArray2<'py, f64>,
    ) -> PyResult<Bound<'py, PyArray1<Complex64>>> {
        // Another Python thread may change the array once the lock is released.
        let (states, numbers) =
            (points.as_array().ncols().max(1), Vec::from_iter(points.as_array().iter().copied()));
        let pick = |at: &Values| match function {
            "q" => Some(at.q),
            "p0" => at.p0.map(Complex64::from),
            "p" => at.p,
            "h" => at.h,
            _ => at.isostable.map(Complex64::from),
        };
        let of_batch = |batch: &[f64]| -> Result<Vec<Complex64>, EvaluateError> {
            let (points, fields) = (Vec::from_iter(batch.chunks(states)), &self.0.fields);
            Ok(match function {
                "gradient" => fields.gradient(mode, &points)?.concat(),
                _ => fields.evaluate(mode, &points)?.iter().filter_map(pick).collect(),
            })
        };
        let threads = NonZeroU16::new(u16::from(numbers.len() <= BATCH * states));
        let values = Supervision { threads, progress: None }.work(py, |line| {
            let batches = numbers.par_chunks(BATCH * states).map(|batch| match line.stop.is_requested() {
                true => Ok(Vec::new()),
                false => of_batch(batch),
            });
            Ok(batches.collect::<Result<Vec<_>, _>>().map_err(Failure::bad_input)?.concat())
        })?;
        Ok(values.into_pyarray(py))
    }

    fn peak_phase(&self, py: Python<'_>, state: &str, mode: usize) -> PyResult<f64> {
        work(py, |_| Ok(eigendrift::peak_phase(&self.0.report, &self.0.fields, mode, state)?))
    }

    /// One point after another.
    fn points<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<f64>>> {
        Ok(work(py, |_| Ok(drawing::stationary_points(&self.0).concat()))?.into_pyarray(py))
    }

    fn grid(&self, py: Python<'_>, view: &str) -> PyResult<Vec<u8>> {
        let (view, SavedRun { report, fields, .. }) = (options::<View>(view)?, &self.0);
        work(py, |_| {
            npz(&Dataset::on_grid(report, fields, view.mode, &view.grid()).map_err(Failure::bad_input)?)
        })
    }

    fn support(&self, py: Python<'_>, view: &str, nodes: usize) -> PyResult<Vec<bool>> {
        let view: View = options(view)?;
        work(py, |_| drawing::support(&self.0, &view.grid(), nodes))
    }

    /// The SVG of the figures with these `names` as panels. Without any, it is that of the first.
    fn figure(
        &self,
        py: Python<'_>,
        names: Vec<String>,
        view: &str,
        width: f64,
        type_size: f64,
    ) -> PyResult<String> {
        let (view, mut look) = (options::<View>(view)?, FigureOptions::default());
        (look.width, look.type_size) = (width, type_size);
        work(py, |_| Ok(drawing::figure(&self.0, view.mode, &view.grid(), &names)?.to_svg_for(&look)?))
    }

    fn response(&self, py: Python<'_>, asked: &str, supervision: Supervision) -> PyResult<Responded> {
        #[derive(Deserialize)]
        struct Asked {
            mode: usize,
            zero_at_peak: Option<String>,
            effort: Option<Effort>,
        }
        let (Asked { mode, zero_at_peak, effort }, mut wanted) =
            (options(asked)?, ResponseOptions::default());
        (wanted.mode, wanted.zero_at_peak, wanted.effort) = (mode, zero_at_peak, effort);
        supervision.work(py, |line| {
            line.tell("Measuring the response", 0.0);
            let found = eigendrift::response(&self.0.report, &self.0.fields, &wanted, &line.stop)?;
            let figures = found.illustrations().into_iter().map(|figure| figure.with_origin(&self.0.report));
            Ok((found.to_json(), npz(&found.curves())?, summary::of_response(&found), pictures(figures)?))
        })
    }

    /// The table of the paths, and the warnings.
    fn trajectory(&self, py: Python<'_>, asked: &str) -> PyResult<(Vec<u8>, String)> {
        #[derive(Deserialize)]
        struct Asked {
            mode: usize,
            paths: Option<usize>,
            duration: Option<f64>,
            seed: Option<u32>,
        }
        let (Asked { mode, paths, duration, seed }, mut wanted) =
            (options(asked)?, SimulationOptions::default());
        (wanted.paths, wanted.duration, wanted.seed) = (paths, duration, seed);
        work(py, |line| {
            let found = Trajectory::simulate(&self.0.report, &self.0.fields, mode, &wanted, &line.stop)?;
            Ok((npz(&found.phases())?, json(&found.warnings())))
        })
    }
}
