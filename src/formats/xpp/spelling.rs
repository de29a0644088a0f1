//! Keeps names clear of the model language's own words, by their letter case. XPPAUT ignores that, so the new
//! spelling cannot be another name of the file.

use crate::model::language::lexer::reserved;

pub fn value(name: &str) -> String {
    match name {
        // Translated formulas call the last two, which a name of the model would hide.
        "dt" | "in" | "floor" | "abs" => name[..1].to_uppercase() + &name[1..],
        _ if name.starts_with("dW") => name.replacen("dW", "dw", 1),
        _ => name.to_owned(),
    }
}

/// A state's equation starts with `d` and its name.
pub fn state(name: &str) -> String {
    if reserved(&format!("d{name}")).is_some() { name.replacen('W', "w", 1) } else { value(name) }
}
