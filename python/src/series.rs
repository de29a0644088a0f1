//! Recordings. Arrays come as the bytes of a file, so that they are read exactly as the command line reads them.

use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::path::PathBuf;

use eigendrift::native::files::{self, Input};
use eigendrift::native::{Failure, Syntax, summary};
use eigendrift::{
    Complex64, Findings, PopulationFindings, ReadOptions, Recording, RecordingError, SeriesSettings, Stop,
};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::convert::options;
use crate::work::Supervision;

type Array<T> = Py<PyArray1<T>>;

#[derive(FromPyObject)]
pub enum Table {
    Contents(PyBackedBytes),
    File(PathBuf),
}

/// Fails once the work is stopped, so that Ctrl-C need not wait for a long table.
struct Stoppable<'a> {
    input: Box<dyn Input + 'a>,
    stop: &'a Stop,
}

impl Read for Stoppable<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.stop.is_requested() { Err(io::Error::other("stopped")) } else { self.input.read(buffer) }
    }
}

impl Seek for Stoppable<'_> {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        self.input.seek(place)
    }
}

impl Table {
    fn open<'a>(&'a self, stop: &'a Stop) -> Result<Stoppable<'a>, Failure> {
        let input: Box<dyn Input> = match self {
            Table::Contents(bytes) => Box::new(Cursor::new(&bytes[..])),
            Table::File(path) => files::open(path)?,
        };
        Ok(Stoppable { input, stop })
    }

    /// The `error`, with its remedies as keyword arguments.
    fn failure(&self, error: &RecordingError) -> Failure {
        let advice = Syntax::Python.remedies(&error.remedies());
        Failure::BadInput(match self {
            Table::Contents(_) => format!("{error}{advice}"),
            Table::File(path) => format!("{}: {error}{advice}", path.display()),
        })
    }
}

#[derive(IntoPyObject)]
pub struct Analysed {
    result: String,
    summary: String,
    svg: String,
    names: Vec<String>,
    time: Array<f64>,
    /// One sample after another.
    samples: Array<f64>,
    q: Array<Complex64>,
}

#[pyfunction]
pub fn series(
    py: Python<'_>,
    table: Table,
    reading: &str,
    settings: &str,
    supervision: Supervision,
) -> PyResult<Analysed> {
    let (reading, settings): (ReadOptions, SeriesSettings) = (options(reading)?, options(settings)?);
    let (recording, q, [result, summary, svg]) = supervision.work(py, |line| {
        let (recording, columns) =
            Recording::read_from(table.open(&line.stop)?, &reading).map_err(|error| table.failure(&error))?;
        let solution = eigendrift::series(
            &recording,
            &settings,
            &mut |done| line.tell(summary::ANALYSING, done),
            &line.stop,
        )
        .map_err(|error| Failure::of_series(&error, &recording.warnings))?;
        let findings = Findings::new(&recording, &columns, &solution);
        let extent = summary::extent(std::slice::from_ref(&recording));
        let summary = format!("{columns}\n{extent}\n{}", summary::of_recording(&findings));
        let texts = [findings.result_json(), summary, findings.illustration().to_svg()?];
        Ok((recording, solution.q, texts))
    })?;
    let samples = recording.segments.iter().flat_map(|segment| segment.values.iter().copied());
    let [time, samples] = [recording.times().collect(), samples.collect()].map(|it| array(py, it));
    Ok(Analysed { result, summary, svg, names: recording.names, time, samples, q: array(py, q) })
}

#[derive(IntoPyObject)]
pub struct Cells {
    result: String,
    summary: String,
    svg: String,
    /// For each cell.
    times: Vec<Array<f64>>,
    phases: Vec<Array<f64>>,
    /// For all together.
    time: Array<f64>,
    mean: Array<Complex64>,
}

#[pyfunction]
pub fn series_each(
    py: Python<'_>,
    table: Table,
    reading: &str,
    settings: &str,
    supervision: Supervision,
) -> PyResult<Cells> {
    let (reading, settings): (ReadOptions, SeriesSettings) = (options(reading)?, options(settings)?);
    let (recordings, population, [result, summary, svg]) = supervision.work(py, |line| {
        let (recordings, columns) =
            Recording::read_each(table.open(&line.stop)?, &reading).map_err(|error| table.failure(&error))?;
        let population = eigendrift::series_each(
            &recordings,
            &settings,
            &mut |done| line.tell(summary::ANALYSING, done),
            &line.stop,
        )
        .map_err(|error| Failure::of_series(&error, &columns.warnings))?;
        let findings = PopulationFindings::new(&recordings, &columns, &population);
        let summary =
            format!("{columns}\n{}\n{}", summary::extent(&recordings), summary::of_population(&findings));
        let texts = [findings.result_json(), summary, findings.illustration().to_svg()?];
        Ok((recordings, population, texts))
    })?;
    let phases =
        population.cells.iter().map(|cell| array(py, cell.phases.iter().map(|&it| it.into()).collect()));
    let (time, mean) = population.synchrony.iter().map(|at| (at.time, at.mean)).unzip();
    Ok(Cells {
        result,
        summary,
        svg,
        times: recordings.iter().map(|recording| array(py, recording.times().collect())).collect(),
        phases: phases.collect(),
        time: array(py, time),
        mean: array(py, mean),
    })
}

fn array<T: numpy::Element>(py: Python<'_>, values: Vec<T>) -> Array<T> {
    values.into_pyarray(py).unbind()
}
