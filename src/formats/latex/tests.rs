//! Snippets as papers have them.

use crate::formats::translation::Translation;
use crate::model::Model;

fn rewritten(snippet: &str) -> String {
    Translation::from_latex(snippet)
        .unwrap_or_else(|errors| panic!("{snippet}\n{errors}"))
        .text
        .trim_end()
        .to_owned()
}

#[test]
fn formulas_keep_their_meaning() {
    for (snippet, text) in [
        (r"\dot{v} = v - \frac{v^3}{3} - w + \sigma\xi(t)", "v' = v - v^3/3 - w + sigma*xi(t)"),
        (r"\frac{dw}{dt} = \varepsilon\left(v + a - bw\right).", "w' = epsilon*(v + a - b*w)"),
        (
            r"C_m\frac{\mathrm{d}V}{\mathrm{d}t} = -\bar{g}_{\text{Na}} m^3h(V - E_{\rm Na})",
            "C_m*V' = -gbar_Na*m^3*h*(V - E_Na)",
        ),
        (
            r"\frac{d^2\theta}{dt^2} = -\sin\theta + A\cos\omega t\sin^2 x",
            "theta'' = -sin(theta) + A*cos(omega*t)*sin(x)^2",
        ),
        (r"dX_t = -kX_t\,dt + \sqrt{2D}\,dW^{(1)}_t", "dX = -k*X dt + sqrt(2*D) dW1"),
        (r"\mathrm{d}x = d y\,\mathrm{d}t + x\circ dW_2", "stratonovich\ndx = d*y dt + x dW2"),
        (
            r"\tau\partial_t u = \frac{1}{2}u^2y + e^{-u/k} - |u| + \sqrt[3]{u}",
            "tau*u' = 1/2*u^2*y + exp(-u/k) - abs(u) + u^(1/3)",
        ),
        (
            r"\frac{d}{dt}x_1 = a/\frac{b}{c} + \frac{a + b}{cd} + x^23",
            "x1' = a/(b/c) + (a + b)/(c*d) + x^2*3",
        ),
        (r"dx/dt = 1/2x", "dx/dt = 1/2 x"),
        (
            "m_\\infty(V) = \\tanh(V)\nV^\\prime = m_\\infty(V - 1) + V_t",
            "m_inf(V) = tanh(V)\nV' = m_inf(V - 1) + V_t",
        ),
    ] {
        assert_eq!(rewritten(snippet), text);
    }
}

#[test]
fn a_passage_of_a_paper_becomes_a_model() {
    let passage = r"The van der Pol oscillator % with noise
\begin{align}
  \dot x &= y, \label{eq:x} \\[2pt]
  \dot y &= \mu(1 - x^2)y - x \nonumber \\
         &\quad + \sqrt{2D}\,\xi(t),
\end{align}
where $\langle\xi(t)\xi(s)\rangle = \delta(t - s)$, and $x$ is a position. We take $\mu = 2$ and \( D = 0.5, \quad x(0) = 1 \).";
    let translation = Translation::from_latex(passage).unwrap();
    let model =
        Model::parse(&translation.text).unwrap_or_else(|errors| panic!("{}{errors}", translation.text));
    assert_eq!((model.drift_at(&[2.0, 3.0]), model.states()[0].start), (Some(vec![3.0, -20.0]), Some(1.0)));
    assert!(model.title().unwrap().starts_with("The van der Pol") && model.wiener_processes() == 1);
    assert!(
        matches!(&translation.notes[..], [note] if note.starts_with("line 7: a mean")),
        "{:?}",
        translation.notes
    );
    assert_eq!(
        rewritten(r"\[ \left\{ \begin{array}{l} x' = y \\ y' = -x \end{array} \right. \]"),
        "x' = y\ny' = -x"
    );
}

#[test]
fn what_has_no_counterpart_is_refused_by_line() {
    for (second_line, words) in [
        (r"y' = \sum_j x_j", r"`\sum`"),
        (r"y' = \frac{1}{x", "never closed"),
        (r"y' = (x", "`(`"),
        (r"y' = \begin{pmatrix} 1 \end{pmatrix}", "matrix"),
        (r"\frac{d}{dt}(xy) = 1", "derivative"),
        (&format!("y' = {}", "{".repeat(9000)), "nested"),
        (&format!("y' = {}x", r"\sin".repeat(9000)), "nested"),
        (&format!("y' = {}x{}", "(".repeat(9000), ")".repeat(9000)), "nested"),
    ] {
        let errors = Translation::from_latex(&format!("\\dot x = 1\n{second_line}")).unwrap_err().errors;
        assert!(
            matches!(&errors[..], [only] if only.line == 2 && only.message.contains(words)),
            "{words}: {errors:?}"
        );
    }
}
