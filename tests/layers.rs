//! Imports run one way. docs/contributing/architecture.md has the map.

use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};

/// Each folder may import only from those before it.
const LAYERS: [&str; 12] = [
    "numeric", "model", "solution", "method", "run", "series", "analysis", "plot", "formats", "web",
    "native", "cli",
];
/// The same within `method`.
const STEPS: [&str; 12] = [
    "budget",
    "integrator",
    "noiseless",
    "pilot",
    "points",
    "simulation",
    "decay",
    "least_squares",
    "operator",
    "density",
    "audit",
    "training",
];
/// The roots of the two crates.
const OUTSIDE: [&str; 2] = ["lib.rs", "main.rs"];

/// The first two names of every path that starts with `crate` or `super`, counted from the crate's root. A
/// path that goes on in braces ends there.
fn targets(tokens: TokenStream, module: &[String], found: &mut Vec<Vec<String>>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let word = |index: usize| tokens.get(index).map(ToString::to_string).unwrap_or_default();
    let is_separator = |index: usize| word(index) == ":" && word(index + 1) == ":";
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => {
                let inline = (index >= 2 && word(index - 2) == "mod").then(|| word(index - 1));
                targets(group.stream(), &[module, inline.as_slice()].concat(), found);
            }
            // Only the command line may name the crate from outside, which leads to its root.
            TokenTree::Ident(name)
                if name == "eigendrift" && is_separator(index + 1) && module[0] != "cli" =>
            {
                found.push(Vec::new());
            }
            TokenTree::Ident(name) if (name == "crate" || name == "super") && is_separator(index + 1) => {
                if index >= 3 && word(index - 3) == "super" {
                    continue;
                }
                let mut path = module.to_vec();
                for place in (index..).step_by(3) {
                    match (word(place).as_str(), tokens.get(place)) {
                        ("crate", _) => path.clear(),
                        ("super", _) => drop(path.pop()),
                        (name, Some(TokenTree::Ident(_))) => path.push(name.into()),
                        _ => break,
                    }
                    if !is_separator(place + 1) {
                        break;
                    }
                }
                found.push(path.into_iter().take(2).collect());
            }
            _ => {}
        }
    }
}

/// A module's place in the order, if it has one.
fn rank(path: &[String]) -> Option<[usize; 2]> {
    let place = |order: &[&str], depth: usize| {
        order.iter().position(|name| path.get(depth).is_some_and(|own| own == name))
    };
    let layer = place(&LAYERS, 0)?;
    Some([layer, if LAYERS[layer] == "method" { place(&STEPS, 1)? } else { 0 }])
}

/// The paths in `source` that `module` may not use.
fn wrong_imports(module: &str, source: &str) -> Vec<String> {
    let (module, mut found) = (module.split('/').map(String::from).collect::<Vec<_>>(), Vec::new());
    targets(source.parse().unwrap(), &module, &mut found);
    found.retain(|path| rank(path).is_none() || rank(path) > rank(&module));
    found.iter().map(|path| format!("crate::{}", path.join("::"))).collect()
}

fn files(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

#[test]
fn imports_run_one_way() {
    let (root, mut faults, mut checked) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::new(), 0);
    for file in files(root.clone()).iter().filter(|file| file.extension().is_some_and(|it| it == "rs")) {
        let name = file.strip_prefix(&root).unwrap();
        if OUTSIDE.iter().any(|outside| name.starts_with(outside)) {
            continue;
        }
        let name = name.to_str().unwrap().replace('\\', "/");
        let module = name.trim_end_matches(".rs").trim_end_matches("/mod");
        let parts: Vec<String> = module.split('/').map(String::from).collect();
        assert!(
            module == "method" || rank(&parts).is_some(),
            "src/{name} has no place in the order of the layers"
        );
        let wrong = wrong_imports(module, &fs::read_to_string(file).unwrap());
        faults.extend(wrong.iter().map(|path| format!("src/{name} uses {path}")));
        checked += 1;
    }
    assert!(checked > LAYERS.len());
    assert!(faults.is_empty(), "import only from earlier layers, by their own paths:\n{}", faults.join("\n"));
}

#[test]
fn every_form_of_a_wrong_import_is_noticed() {
    for source in [
        "use crate::run::Plan;",
        "use crate::Model;",
        "use eigendrift::Model;",
        "use crate::{model::Model};",
        "use crate::method::training::Polish;",
        "use crate::method::{training::Polish};",
        "use super::super::training;",
        "fn f() { println!(\"{}\", crate::plot::NAME) }",
        "mod tests { use super::super::super::super::formats::link; }",
    ] {
        assert_eq!(wrong_imports("method/decay/fit", source).len(), 1, "{source}");
    }
    let right = "/// [`crate::run`]\nuse crate::method::pilot::Pilot; pub(crate) use super::Basis; mod tests { use super::*; }";
    assert_eq!(wrong_imports("method/decay/fit", right), [""; 0]);
}
