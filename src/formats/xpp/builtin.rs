//! XPPAUT's functions in terms of the model language's.

use crate::formats::translation::fault::{Outcome, fault};
use crate::formats::translation::formula::Formula;

/// These mean the same in both languages.
const SAME_OF_ONE: [&str; 18] = [
    "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "exp", "ln", "log", "log10", "sqrt",
    "abs", "heav", "sign", "ceil",
];

/// Definitions that a translation ends with if it calls them. `erf` is a least-squares fit, good to 1e-7.
pub const SUPPLEMENTS: [(&str, &str); 2] = [
    (
        "erf",
        "erf(x) = tanh(1.12837978*x + 0.102764712*x^3 - 1.82522489e-4*x^5 - 6.27415193e-4*x^7 \
        + 9.03816808e-5*x^9 - 6.09990206e-6*x^11 + 1.65781976e-7*x^13)  # to within 1e-7",
    ),
    (
        "xpp_mod",
        "xpp_mod(a, b) = if(a < 0, mod(a, -abs(b)) + b*(mod(a, b) != 0), mod(a, abs(b)))  # XPPAUT's mod",
    ),
];

/// Refuses the functions that the method cannot treat, whatever their arguments.
pub fn check(name: &str) -> Outcome<()> {
    let (what, remedy) = match name {
        "delay" | "del_shft" => ("makes this a delay equation", "approximate the delay by a chain of states"),
        "ran" | "normal" | "poisson" => (
            "draws a number at each step, so its effect depends on XPPAUT's time step",
            "declare `wiener w`, and write `s*sqrt(h)*w` for `normal(0,s)` at the time step h",
        ),
        "besselj" | "bessely" | "besseli" | "lgamma" | "hom_bcs" | "ishift" | "set" => {
            ("has no counterpart in the model language", "define a function that approximates it")
        }
        _ => return Ok(()),
    };
    Err(fault(format!("`{name}` {what}"), remedy))
}

/// The call of `name`, in lower case. `positive` tells whether the last argument is known to be.
pub fn call(name: &str, arguments: Vec<Formula>, positive: bool) -> Outcome<Formula> {
    Ok(match (name, &arguments[..]) {
        ("not", [test]) => test.clone().join("==", Formula::number(0.0)),
        ("flr", [_]) => Formula::call("floor", arguments),
        ("erfc", [_]) => Formula::number(1.0).join("-", Formula::call("erf", arguments)),
        ("mod", [_, _]) if !positive => Formula::call("xpp_mod", arguments),
        ("erf", [_]) | ("mod" | "atan2" | "min" | "max", [_, _]) => Formula::call(name, arguments),
        (_, [_]) if SAME_OF_ONE.contains(&name) => Formula::call(name, arguments),
        _ => {
            let message = format!("there is no function `{name}` of {} argument(s)", arguments.len());
            return Err(fault(message, "check its name and its commas, or write `*` for a product"));
        }
    })
}
