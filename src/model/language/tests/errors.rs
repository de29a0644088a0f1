//! What wrong models are told.

use crate::model::Model;

/// A text with one mistake, the part to underline, and words from the message or the remedy.
const MISTAKES: &[(&str, &str, &str)] = &[
    ("omega = 1\ndx = omgea dt", "omgea", "did you mean `omega`?"),
    ("dx = Sin(x) dt", "Sin", "did you mean `sin`?"),
    ("dx = k dt", "k", "`k = 1`"),
    ("dx = sin(t) dt", "t", "cannot depend on the time"),
    ("dx = y dt\ndy = -x", "y", "only if it holds `dt`"),
    ("dt = 1 dt", "dt", "cannot be called `t`"),
    ("dW = 1 dt", "dW", "cannot be called `W`"),
    ("dt = 0.01\ndx = x dt", "dt", "picks the time step"),
    ("a = b\nb = f(1)\nf(s) = a\nc = a\ndx = c dt", "a", "a → b → f → a"),
    ("f(s) = f(s)\ndx = f(x) dt", "f", "f → f"),
    ("a = 1\na = 2\ndx = a dt", "a", "defined twice"),
    ("dx = dt\nx = 1", "x", "`x(0) = …`"),
    ("f(a, a) = a\ndx = dt", "a", "two arguments"),
    ("a = 1\ndx = a dt\npreset low: b = 0", "b", "no parameter `b`"),
    ("a = 1\ndx = a dt\npreset low: x = 0", "x", "is a state"),
    ("a = 1\ndx = a dt\npreset low a = 0", "=", "`preset firing:"),
    ("a = 1\ndx = a dt\npreset low: a = 0,5", "5", "a point for decimals"),
    ("a = 1\ndx = a dt\npreset low: a = 0, a = 2", "a", "twice"),
    ("a = 1\nb = 2\ndx = a dt\npreset low: a = b/2", "b", "own names"),
    ("a = 1\ndx = a dt\npreset very low: a = 0\npreset very  low: a = 2", "very  low", "two presets"),
    ("dx = x dt dW", "dW", "not linear"),
    ("dx = x/dt", "dt", "not linear"),
    ("dx = dW^2", "dW", "not linear"),
    ("dx = sqrt(dt)", "dt", "not linear"),
    ("dx = 1 - x dt", "1", "no `dt` or `dW`"),
    ("kick = 2 dW\ndx = kick dt", "kick", "only an equation"),
    ("f(s) = s dW\ndx = f(x) dt", "dW", "a function cannot"),
    ("dx = dt\nx(0) = dt", "dt", "only an equation"),
    ("dx/dt = -x\nx(0) = 1", "dx/", "`dx = (drift) dt"),
    ("x' = -x\nx(0) = 1", "x'", "`dx = (drift) dt"),
    ("dx(t) = -x(t) dt", "t", "without `(t)`"),
    ("dx = 2x dt", "x", "between `2` and `x`"),
    ("dx = 2 dw", "dw", "`dW1`"),
    ("a = 2\ndx = a(1 - x) dt", "a", "`a*(…)`"),
    ("dx = sin dt", "sin", "is a function"),
    ("dx = exp(0,5) dt", "exp", "takes 1 argument, not 2"),
    ("a = 0,5\ndx = a dt", ",", "with a point"),
    ("a = 1;\ndx = a dt", ";", "nothing at its end"),
    ("a = (1 +\ndx = a dt", "+", "after `+`"),
    ("dx = (1 + x dt", "(", "never closed"),
    ("dx = (0 < x < 1) dt", "<", "chained"),
    ("dx = x ∘ dW", "∘", "stratonovich"),
    ("dx = xⁿ dt", "ⁿ", "no meaning"),
    ("dx = dW\nstratonovitch", "stratonovitch", "did you mean"),
    ("dx = dW\nstratonovich\nito", "ito", "both"),
    ("D = -1\ndx = sqrt(2*D) dW", "sqrt(2*D)", "no real value"),
    ("tau = 0\ndx = x/tau dt", "tau", "zero"),
    ("dx = 1e999 dt", "1e999", "infinite"),
    ("dx = x*1e200*1e200 dt", "dx", "not finite"),
    ("dx = log(x) dt\nx(0) = 0", "dx", "at the start point"),
    ("dx = dt\nx in [1, 1]", "[1, 1]", "empty"),
    ("a = 1 in [2, 0]\ndx = dt", "[2, 0]", "empty"),
    ("a = x in [0, 1]\ndx = dt", "x", "cannot depend on a state"),
    ("dx = dt\nx in [0, x]", "x", "cannot depend on a state"),
    ("dx = dt\nx in [0, 1] absorbing", "absorbing", "`reflecting` or `periodic`"),
    ("dx = dt\nx in [0, 1] reflecting\nx(0) = 1.5", "1.5", "outside its reflecting walls"),
    ("dx = dt\nx in [0, 1]\nx in [0, 2]", "x", "already has a window"),
    ("dx = dt\nX(0) = 1", "X", "did you mean `x`?"),
    ("dx = dt\nx(1) = 1", "1", "`x(0) =`"),
    ("# nothing", "", "no equation"),
];

#[test]
fn each_mistake_gives_one_error_in_the_right_place() {
    for &(text, underlined, words) in MISTAKES {
        let errors = Model::parse(text).expect_err(text);
        let [error] = &errors.errors[..] else { panic!("{text}\n{errors}") };
        let line = text.lines().nth(error.line - 1).unwrap();
        let marked: String = line.chars().skip(error.column - 1).take(error.length).collect();
        assert_eq!(marked, underlined, "{text}\n{error}");
        assert!(error.to_string().contains(words), "{text}\n{error}");
    }
}

#[test]
fn errors_of_every_stage_come_together_in_order() {
    let text = "\u{feff}α = 1 $\r\ndx = (α·β + γ) dt\r\ndy = dW dW\r\ny in [2, 1]";
    let errors = Model::parse(text).unwrap_err().errors;
    let places: Vec<_> = errors.iter().map(|error| (error.line, error.column)).collect();
    assert_eq!(places, [(1, 7), (2, 9), (2, 13), (3, 9), (4, 6)]);
}
