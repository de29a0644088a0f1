//! Rustdoc's JSON, and the path by which a user names each item.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

/// The version of rustdoc's format that this was written for, that of Rust 1.95.
const FORMAT: u64 = 57;

/// Names that need no path in the record, because its `main.rs` or the prelude has them.
const IN_SCOPE: &str = "AsRef Clone Copy Debug Default Display Eq FnMut From Into Iterator Option Ord PartialEq \
                        PartialOrd RefUnwindSafe Send String Sync Unpin UnwindSafe Vec";

/// The modules that are public only for the project's own front ends.
const INTERNAL: [&str; 2] = ["api::cli", "api::native"];

/// All that rustdoc says of the library.
pub struct Index {
    json: Value,
    /// The id of each public item, by its path from `api`, the record's name for the library.
    pub public: BTreeMap<String, Value>,
}

/// The variant and the contents of one of rustdoc's enums.
pub fn variant(value: &Value) -> (&str, &Value) {
    let entry = value.as_object().and_then(|object| object.iter().next());
    entry.map_or((text(value), &Value::Null), |(name, contents)| (name, contents))
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

impl Index {
    pub fn new(json: Value) -> Result<Self> {
        let format = &json["format_version"];
        ensure!(
            *format == FORMAT,
            "rustdoc wrote format {format}, not {FORMAT}. Use Rust 1.95, or bring xtask/src/api/ up to date"
        );
        let mut index = Index { json, public: BTreeMap::new() };
        let mut modules = vec![("api".to_owned(), index.json["root"].clone())];
        while let Some((module, id)) = modules.pop() {
            for id in list(&index.item(&id)["inner"]["module"]["items"]).to_vec() {
                let item = index.item(&id);
                let (name, id) = match variant(&item["inner"]) {
                    ("use", import) if import["is_glob"] == true => bail!("cannot record a `pub use` of `*`"),
                    ("use", import) => (&import["name"], import["id"].clone()),
                    _ => (&item["name"], id),
                };
                let path = format!("{module}::{}", text(name));
                if INTERNAL.contains(&path.as_str()) {
                    continue;
                } else if variant(&index.item(&id)["inner"]).0 == "module" {
                    modules.push((path, id));
                } else {
                    index.public.insert(path, id);
                }
            }
        }
        Ok(index)
    }

    /// Null for an item of another crate.
    pub fn item(&self, id: &Value) -> &Value {
        let item = &self.json["index"][id.to_string()];
        if item["crate_id"] == 0 { item } else { &Value::Null }
    }

    /// The library's `impl` blocks and the compiler's, without those that other crates give to every type.
    pub fn impls(&self) -> impl Iterator<Item = &Value> {
        let items = self.json["index"].as_object().into_iter().flat_map(|items| items.values());
        let blocks = items.filter(|item| item["crate_id"] == 0).filter_map(|item| item["inner"].get("impl"));
        blocks.filter(|block| block["blanket_impl"].is_null() && block["is_negative"] == false)
    }

    /// Whether `value` mentions a type or a trait of the library that no user can name.
    pub fn mentions_private(&self, value: &Value) -> bool {
        match value {
            Value::Array(values) => values.iter().any(|value| self.mentions_private(value)),
            Value::Object(object) => {
                let private = |id| !self.is_foreign(id) && !self.public.values().any(|public| public == id);
                object.get("id").is_some_and(private)
                    || object.values().any(|value| self.mentions_private(value))
            }
            _ => false,
        }
    }

    fn is_foreign(&self, id: &Value) -> bool {
        self.json["paths"][id.to_string()]["crate_id"].as_u64().is_some_and(|id| id != 0)
    }

    /// A public path of any crate's item. Rustdoc gives the place of its definition, which may be private.
    pub fn path(&self, id: &Value) -> Result<String> {
        let place: Vec<&str> = list(&self.json["paths"][id.to_string()]["path"]).iter().map(text).collect();
        if !self.is_foreign(id) {
            let public = self.public.iter().find(|(_, public)| *public == id);
            return public
                .map(|(path, _)| path.clone())
                .with_context(|| format!("{place:?} is not exported"));
        }
        Ok(match place[..] {
            ["core", "result", "Result"] => "Result".into(),
            ["core" | "alloc", .., name] if IN_SCOPE.split(' ').any(|known| known == name) => name.into(),
            ["core" | "alloc" | "std", module, .., name] => format!("std::{module}::{name}"),
            ["plotters", module, .., name] => format!("plotters::{module}::{name}"),
            ["serde_core", .., name] => format!("serde::{name}"),
            [package, .., name] => format!("{package}::{name}"),
            _ => bail!("item {id} has no path"),
        })
    }
}
