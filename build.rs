//! Lists `models/*.sde` for the gallery, so that adding a file is all it takes to add a model, and hashes the
//! library's source, so that no checkpoint of one solver is continued by another.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, error::Error, fs, io};

/// The solver cannot call these: `tests/layers.rs` sees to that. All else may decide a run's numbers, even from a
/// later layer by way of an `impl` block, so all else is hashed.
const NOT_THE_SOLVER: [&str; 3] = ["cli", "native", "main.rs"];

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
    // Editors keep hidden files beside the ones that they have open.
    paths.retain(|path| path.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b".")));
    paths.sort();
    Ok(paths)
}

fn hash_files(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if path.is_dir() {
        return entries(path)?.iter().try_for_each(|entry| hash_files(entry, hasher));
    }
    fs::read(path).map(|bytes| bytes.hash(hasher))
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut sources = entries(Path::new("src"))?;
    sources.retain(|path| !NOT_THE_SOLVER.iter().any(|name| path.ends_with(name)));
    // A dependency's version can change the numbers too.
    sources.extend(Some(PathBuf::from("Cargo.lock")).filter(|path| path.is_file()));
    let mut hasher = DefaultHasher::new();
    for path in sources {
        // A new module changes lib.rs, so it is noticed as well.
        println!("cargo::rerun-if-changed={}", path.display());
        hash_files(&path, &mut hasher)?;
    }
    println!("cargo::rustc-env=EIGENDRIFT_SOLVER={:016x}", hasher.finish());

    println!("cargo::rerun-if-changed=models");
    let mut models = Vec::new();
    for path in entries(Path::new("models"))? {
        let file = path.file_name().and_then(|file| file.to_str()).unwrap_or_default();
        if let Some(name) = file.strip_suffix(".sde") {
            models.push(format!(
                r#"({name:?}, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/models/", {file:?})))"#
            ));
        }
    }
    models.sort();
    fs::write(Path::new(&env::var("OUT_DIR")?).join("gallery.rs"), format!("&[{}]", models.join(",\n")))?;
    Ok(())
}
