//! Other programs' models.

use wasm_bindgen::prelude::*;

use crate::formats::translation::Translation;
use crate::model::Model;

/// The `Translation` of a text in the `language` "XPPAUT", "SBML" or "LaTeX". A refusal has one line for each fault.
#[wasm_bindgen]
pub fn translate(language: &str, title: &str, file: &str) -> Result<String, JsError> {
    let include = |_: &str| Err("a page sees only the file that it is given".to_owned());
    let translation = match language {
        "SBML" => Translation::from_sbml(title, file),
        "LaTeX" => Translation::from_latex(file),
        _ => Translation::from_xppaut(title, file, &include),
    };
    Ok(serde_json::to_string(&translation?)?)
}

/// The text of a model without noise, with some.
#[wasm_bindgen(js_name = withAddedNoise)]
pub fn with_added_noise(model: &str) -> Result<Option<String>, JsError> {
    Ok(Model::parse(model)?.text_with_added_noise())
}
