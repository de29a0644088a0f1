//! The pieces of a rewritten formula, and the signs and brackets between them.

use crate::formats::translation::fault::{Outcome, fault};

#[derive(Clone)]
pub enum Atom {
    /// A name, a number or something in brackets.
    Tight(String),
    /// A power or a derivative, which needs no brackets in a product.
    Factor(String),
    /// A quotient, which needs them after a divisor's slash.
    Quotient(String),
    Differential(String),
    Operator(&'static str),
}

pub fn is_single(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "_.".contains(c))
}

pub fn tight(text: String) -> String {
    if is_single(&text) { text } else { format!("({text})") }
}

pub fn operator(written: &str) -> Outcome<Atom> {
    Ok(Atom::Operator(match written {
        "+" => " + ",
        "-" | "−" => " - ",
        "*" | "\\cdot" | "\\times" | "\\ast" => "*",
        "/" => "/",
        "=" | "\\equiv" | "\\coloneqq" => " = ",
        "," | ";" | "\\quad" | "\\qquad" => ", ",
        "<" => " < ",
        ">" => " > ",
        "\\le" | "\\leq" => " <= ",
        "\\ge" | "\\geq" => " >= ",
        _ => {
            let message = format!("`{written}` cannot be rewritten here");
            return Err(fault(message, "check the brackets; write out sums, macros and vectors"));
        }
    }))
}

/// With `*` between factors. After a divisor it is left out, so that the model language asks what `1/2x` means.
pub fn joined(atoms: &[Atom]) -> String {
    let mut text = String::new();
    for (place, atom) in atoms.iter().enumerate() {
        let before = |steps: usize| place.checked_sub(steps).map(|place| &atoms[place]);
        let follows_operand = before(1).is_some_and(|it| !matches!(it, Atom::Operator(_)));
        let is_slash = |steps| matches!(before(steps), Some(Atom::Operator("/")));
        match atom {
            Atom::Operator(", ") if !follows_operand => {}
            Atom::Operator(sign @ (" + " | " - ")) if !follows_operand => text += sign.trim(),
            Atom::Operator(sign) => text += sign,
            Atom::Quotient(own) if is_slash(1) => text += &format!("({own})"),
            Atom::Tight(own) | Atom::Factor(own) | Atom::Quotient(own) | Atom::Differential(own) => {
                if follows_operand {
                    text += if is_slash(2) || matches!(atom, Atom::Differential(_)) { " " } else { "*" };
                }
                text += own;
            }
        }
    }
    text.trim_end_matches(", ").to_owned()
}
