//! `eigendrift._native`: the library, for the Python package beside it. `_native.pyi` has its types.
//!
//! Settings and reports cross as JSON, in the layouts that the command line uses. Tables cross as `.npz`.

mod convert;
mod run;
mod series;
mod solve;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use pyo3::prelude::*;

    #[pymodule_export]
    use super::run::Run;
    #[pymodule_export]
    use super::series::{series, series_each};
    #[pymodule_export]
    use super::solve::{solve, sweep};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    const MOST_THREADS: u16 = eigendrift::native::MOST_THREADS;
    #[pymodule_export]
    const FEWEST_SAMPLES: usize = eigendrift::native::FEWEST_SAMPLES;
    #[pymodule_export]
    const USELESS: f64 = eigendrift::native::drawing::USELESS;

    /// The name and the text of each model.
    #[pyfunction]
    fn gallery() -> Vec<(&'static str, &'static str)> {
        eigendrift::gallery::names()
            .filter_map(|name| Some((name, eigendrift::gallery::text(name)?)))
            .collect()
    }

    /// The red, green and blue bytes of each colour, from −π to π.
    #[pyfunction]
    fn phase_colours(count: u16) -> Vec<u8> {
        eigendrift::native::drawing::phase_colours(count).concat()
    }

    /// Carries out a command line, and gives its exit status.
    #[pyfunction]
    fn command(py: Python<'_>, words: Vec<OsString>, interpreter: PathBuf) -> u8 {
        py.detach(|| eigendrift::cli::main(words, Some(interpreter)))
    }
}
