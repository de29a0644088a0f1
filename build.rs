//! Lists `models/*.sde` for `src/gallery.rs`, so that adding a file is all it takes to add a model.

use std::path::Path;
use std::{env, error::Error, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=models");
    let mut entries = Vec::new();
    for entry in fs::read_dir("models")? {
        let path = entry?.path();
        let file = path.file_name().and_then(|file| file.to_str()).unwrap_or_default();
        if let Some(name) = file.strip_suffix(".sde").filter(|name| !name.starts_with('.')) {
            entries.push(format!(
                r#"({name:?}, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/models/", {file:?})))"#
            ));
        }
    }
    entries.sort();
    fs::write(Path::new(&env::var("OUT_DIR")?).join("gallery.rs"), format!("&[{}]", entries.join(",\n")))?;
    Ok(())
}
