//! What wrong models are told.

use crate::model::Model;

/// A text with one mistake, the part to underline, and words from the message or the remedy.
const MISTAKES: &[(&str, &str, &str)] = &[
    ("omega = 1\ndx = omgea dt", "omgea", "did you mean `omega`?"),
    ("dx = Sin(x) dt", "Sin", "did you mean `sin`?"),
    ("dx = k dt", "k", "`k = 1`"),
    ("dx = t dt", "t", "neither repeats nor settles"),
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
    ("dx/dt = -x + dW", "dW", "write `xi`"),
    ("x' = xi^2", "xi", "not linear in `xi`"),
    ("n = heav(xi)\nx' = n", "xi", "not linear in `xi`"),
    ("dx = xi dW", "xi", "not linear in `xi`"),
    ("x'^2 = x", "x'", "not linear in `x'`"),
    ("m = 0\nm x'' = x", "x''", "is zero"),
    ("x' = 1\ndx/dt = 2", "dx/dt", "two equations"),
    ("x' = y'", "y'", "`y` is not a state"),
    ("x' = 1\ny' = x''", "x''", "higher order"),
    ("x' = x(t - 1)", "x", "a delay"),
    ("x' = 1\nx(0) = xi", "xi", "cannot depend"),
    ("x' = x/(10*ms)", "ms", "cannot compute with one"),
    ("x' = 1\nI : mV", "I", "no definition"),
    ("x' = 1 : mV\nx : V", "x", "in mV already"),
    ("a = 1:3\nx' = a", ":3", "a unit must follow"),
    ("x' = xi\n<xi(t) xi(s)> = 2", "<", "unit intensity"),
    ("X -> Y", "->", "no rate law"),
    ("X <-> ; 1 - X", "1 - X", "two rate laws"),
    ("X -> Y; X", "X", "no start says"),
    ("-> X; -1", "-1", "negative"),
    ("-> X; 1 + xi", "1 + xi", "its own noise"),
    ("-> X; 1\nsize = 0", "size", "positive"),
    ("-> X X; 1", "X", "cannot depend"),
    ("2E+2S -> ; 1\n-> P; 1", "2E+2", "could be a number"),
    ("$A -> X; 1", "A", "not defined"),
    ("dx = x 2 dt", "2", "between `x` and `2`"),
    ("dx = dt x", "x", "between `dt` and `x`"),
    ("a = 2\ndx = a(1 - x) dt", "a", "`a*(…)`"),
    ("dx = sin dt", "sin", "is a function"),
    ("dx = exp(0,5) dt", "exp", "takes 1 argument, not 2"),
    ("a = 0,5\ndx = a dt", ",", "with a point"),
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

/// A text with one mistake, and what each of its fixes makes of it.
const FIXES: &[(&str, &[&str])] = &[
    ("x' = 3 + 1/2x", &["x' = 3 + (1/2)*x", "x' = 3 + 1/(2*x)"]),
    ("x' = x/3/2(x + 1)", &["x' = x/3/2*(x + 1)", "x' = x/3/(2*(x + 1))"]),
    ("x' = e^-2x", &["x' = e^-2*x", "x' = e^(-2*x)"]),
    ("x' = √2x", &["x' = √2*x", "x' = √(2*x)"]),
    ("μ = 2\nx' = μ(1 - x)", &["μ = 2\nx' = μ*(1 - x)"]),
    ("m = 2x\nx' = m(x)", &["m = 2x\nx' = m*(x)", "m = 2x\nx' = m"]),
    ("b = 2\nx' = bx^2", &["b = 2\nx' = b*x^2"]),
    ("x' = x*xi # ξ\n", &["x' = x*xi # ξ\nito\n", "x' = x*xi # ξ\nstratonovich\n"]),
    ("x' = eta_1(t)", &["x' = xi_1"]),
    ("x' = tau\ntau = 10*ms", &["x' = tau\ntau = 10 : ms"]),
    ("V' = E\nE = -5 V", &["V' = E\nE = -5*V", "V' = E\nE = -5 : V"]),
    ("x' = a\r\na = 0,5", &["x' = a\r\na = 0.5"]),
    ("x' = y\ndy = -x", &["x' = y\ndy/dt = -x"]),
    ("dx = dt + 2 dw1", &["dx = dt + 2 dW1"]),
    ("x' = 1\nx = 2", &["x' = 1\nx(0) = 2"]),
    ("A -> X; A\nA = 2\nX -> ; X", &["A -> X; A\nA(0) = 2\nX -> ; X", "$A -> X; A\nA = 2\nX -> ; X"]),
];

#[test]
fn each_fix_gives_a_sound_text_with_the_meaning_that_it_shows() {
    for &(text, mended) in FIXES {
        let errors = Model::parse(text).expect_err(text);
        let [error] = &errors.errors[..] else { panic!("{text}\n{errors}") };
        assert_eq!(error.fixes.iter().map(|fix| fix.apply(text)).collect::<Vec<_>>(), mended);
        mended.iter().for_each(|text| drop(super::parse(text)));
    }
}

#[test]
fn errors_of_every_stage_come_together_in_order() {
    let text = "\u{feff}α = 1 $\r\ndx = (α·β + γ) dt\r\ndy = dW dW\r\ny in [2, 1]";
    let errors = Model::parse(text).unwrap_err().errors;
    let places: Vec<_> = errors.iter().map(|error| (error.line, error.column)).collect();
    assert_eq!(places, [(1, 7), (2, 9), (2, 13), (3, 9), (4, 6)]);
}
