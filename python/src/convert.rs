//! Errors, options and results on their way between the languages.

use eigendrift::native::Failure;
use eigendrift::{Dataset, Illustration};
use pyo3::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

pyo3::import_exception!(eigendrift._errors, InputError);
pyo3::import_exception!(eigendrift._errors, ComputationError);

pub fn exception(failure: Failure) -> PyErr {
    match failure {
        Failure::BadInput(message) => InputError::new_err(message),
        Failure::Failed(message) => ComputationError::new_err(message),
    }
}

/// Reads keyword arguments. An error names the one at fault.
pub fn options<T: DeserializeOwned>(json: &str) -> PyResult<T> {
    let value: serde_json::Value =
        serde_json::from_str(json).map_err(|error| InputError::new_err(error.to_string()))?;
    serde_path_to_error::deserialize(value).map_err(|error| {
        let path = error.path().to_string();
        InputError::new_err(format!("`{}`: {}", path.split('[').next().unwrap_or_default(), error.inner()))
    })
}

pub fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("every key is text")
}

pub fn npz(dataset: &Dataset) -> Result<Vec<u8>, Failure> {
    dataset.to_npz().map_err(|error| Failure::Failed(error.to_string()))
}

/// The name and the SVG document of each figure.
pub fn pictures(figures: impl IntoIterator<Item = Illustration>) -> Result<Vec<(String, String)>, Failure> {
    figures.into_iter().map(|figure| Ok((figure.name().to_owned(), figure.to_svg()?))).collect()
}
