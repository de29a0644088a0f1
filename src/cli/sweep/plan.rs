//! A sweep's plan as its folder records it: a `Sweep` without points.

use std::path::Path;

use eigendrift::Sweep;
use serde_json::Value;

use crate::native::files;

/// The error continues a sentence that starts with the folder's name.
pub fn read(file: &Path) -> Result<Sweep, String> {
    let name = file.file_name().unwrap_or_default().display();
    let text = files::read_text(file).map_err(|_| format!("has no readable {name}"))?;
    let damaged = |error| format!("has a damaged {name} ({error})");
    let plan: Value = serde_json::from_str(&text).map_err(damaged)?;
    match plan["format"].as_u64() {
        Some(format) if format > Sweep::FORMAT.into() => {
            Err(format!("holds a sweep of format {format}, which needs a newer eigendrift"))
        }
        _ => serde_json::from_value(plan).map_err(damaged),
    }
}
