//! Models, settings, links and saved runs: reading and checking them is quick, so the page's own thread does it.

use std::collections::BTreeMap;

use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::formats::link::Link;
use crate::formats::saved::SavedRun;
use crate::model::Model;
use crate::model::language;
use crate::run::expense;
use crate::solution::Settings;
use crate::web::messages::Outline;

/// The `Outline` of a model, given a map of parameter values that replace those in its text.
#[wasm_bindgen]
pub fn outline(model: &str, set: &str) -> Result<String, JsError> {
    let set: BTreeMap<String, f64> = serde_json::from_str(set)?;
    let model = Model::parse(model)?;
    // Values that the model refuses keep their controls, so that the user can put them right.
    let changed = model.with_parameters(&set);
    let in_force = changed.as_ref().unwrap_or(&model);
    let mut parameters = in_force.parameters().to_vec();
    for parameter in &mut parameters {
        parameter.value = set.get(&parameter.name).copied().unwrap_or(parameter.value);
    }
    Ok(serde_json::to_string(&Outline {
        title: model.title().map(String::from),
        states: model.states().to_vec(),
        parameters,
        presets: model.presets().to_vec(),
        has_noise: in_force.wiener_processes() > 0,
        notes: in_force.notes().to_vec(),
        time_unit: model.time_unit().map(String::from),
    })?)
}

/// A model with the parameter values of a map.
pub(super) fn model_with(text: &str, set: &str) -> Result<Model, JsError> {
    Ok(Model::parse(text)?.with_parameters(&serde_json::from_str(set)?)?)
}

/// Each `Expense` that would make a run of a model with `Settings` long. A faulty model has none.
#[wasm_bindgen]
pub fn expenses(model: &str, settings: &str) -> Result<String, JsError> {
    let settings: Settings = serde_json::from_str(settings)?;
    let model = Model::parse(model).map(|model| model.with_parameters(&settings.set).unwrap_or(model));
    Ok(serde_json::to_string(&model.map_or(Vec::new(), |model| expense::expenses(&model, &settings)))?)
}

/// Every `ModelError` of a text. A sound model gives an empty list.
#[wasm_bindgen(js_name = modelErrors)]
pub fn model_errors(model: &str) -> Result<String, JsError> {
    Ok(serde_json::to_string(&Model::parse(model).err().map(|found| found.errors).unwrap_or_default())?)
}

/// A model's lines in print, each a list of `Print`.
#[wasm_bindgen]
pub fn typeset(model: &str) -> Result<String, JsError> {
    Ok(serde_json::to_string(&Model::parse(model)?.typeset())?)
}

/// Whether two texts differ only in what no run can notice, such as comments and spacing.
#[wasm_bindgen(js_name = sameMeaning)]
pub fn same_meaning(one: &str, other: &str) -> bool {
    language::same_meaning(one, other)
}

/// Checks `Settings` and fills in the defaults.
#[wasm_bindgen(js_name = completeSettings)]
pub fn complete_settings(settings: &str) -> Result<String, JsError> {
    // By way of a value, so that an error names no line and column of a text that nobody wrote.
    let settings: Settings = serde_json::from_value(serde_json::from_str(settings)?)
        .map_err(|error| JsError::new(&format!("bad settings: {error}")))?;
    Ok(serde_json::to_string(&settings)?)
}

/// A seed from the browser's source of randomness.
#[wasm_bindgen(js_name = freshSeed)]
pub fn fresh_seed() -> Result<u32, JsError> {
    getrandom::u32().map_err(|error| JsError::new(&error.to_string()))
}

/// From a `Link` to a fragment, without its `#`.
#[wasm_bindgen(js_name = encodeLink)]
pub fn encode_link(link: &str) -> Result<String, JsError> {
    Ok(serde_json::from_str::<Link>(link)?.encode()?)
}

/// From a fragment to a `Link`, with one more key: `excess` names the limit that its counts pass, if any.
#[wasm_bindgen(js_name = decodeLink)]
pub fn decode_link(fragment: &str) -> Result<String, JsError> {
    #[derive(Serialize)]
    struct Opened {
        #[serde(flatten)]
        link: Link,
        excess: Option<String>,
    }
    let link = Link::decode(fragment)?;
    let excess = link.check_counts().err().map(|error| error.to_string());
    Ok(serde_json::to_string(&Opened { link, excess })?)
}

/// The text of the file for a `SavedRun`.
#[wasm_bindgen(js_name = writeRun)]
pub fn write_run(run: &str) -> Result<String, JsError> {
    Ok(serde_json::from_str::<SavedRun>(run)?.to_text())
}

/// The `SavedRun` in the text of a file, once it has passed every check.
#[wasm_bindgen(js_name = readRun)]
pub fn read_run(text: &str) -> Result<String, JsError> {
    let run = SavedRun::from_text(text).map_err(|error| JsError::new(&format!("It {error}.")))?;
    Ok(serde_json::to_string(&run)?)
}
