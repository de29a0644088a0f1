//! Printed formulas are read back as a person would read them, and must mean what was typed.

use super::{drift_at, parse};
use crate::model::language::same_meaning;
use crate::model::language::typeset::{Print, Shape};

/// A row as text. Shapes that group by their layout get braces; round brackets are only those printed.
fn read(row: &[Print]) -> String {
    let piece = |Print { shape, text, parts }: &Print| {
        let parts: Vec<String> = parts.iter().map(|part| read(part)).collect();
        match shape {
            Shape::Times => "*".to_owned(),
            Shape::Operator if text == "=" => "==".to_owned(),
            Shape::Differential => format!("d{}", parts[0]),
            Shape::Brackets => format!("({})", parts.join(",")),
            Shape::Interval => format!("[{}]", parts.join(",")),
            Shape::Modulus => format!("abs({})", parts[0]),
            Shape::Root => format!("sqrt({})", parts[0]),
            Shape::Fraction => format!("{{{{{}}}/{{{}}}}}", parts[0], parts[1]),
            Shape::Power => format!("{}^{{{}}}", parts[0], parts[1]),
            Shape::Cases => parts.chunks(2).rev().fold(String::new(), |otherwise, case| match case {
                [value, test] => format!("if({test},{value},{otherwise})"),
                last => last[0].clone(),
            }),
            _ => text.clone(),
        }
    };
    row.iter().map(piece).collect()
}

fn model(formula: &str) -> String {
    format!("dx = h dt + dW\ndy = dW2\nh = x*0 + ({formula})\nf(x, y) = {formula}")
}

fn printed(formula: &str) -> String {
    read(&parse(&model(formula)).typeset()[3][3..])
}

#[test]
fn printing_never_changes_a_value() {
    const FORMS: [&str; 15] = [
        "A + B",
        "A - B",
        "-A",
        "+A",
        "A*B",
        "A/B",
        "-A*B/y/A*B",
        "A^B",
        "pow(A, 2)",
        "A < B",
        "A == B",
        "√A",
        "abs(A)",
        "if(A, B, y)",
        "if(x > 1, A, B)",
    ];
    let combine = |left: &[String], right: &[String]| {
        let mut all = Vec::new();
        for (form, a) in FORMS.iter().flat_map(|form| left.iter().map(move |a| (form, a))) {
            all.extend(
                right.iter().map(|b| form.replace('A', &format!("({a})")).replace('B', &format!("({b})"))),
            );
        }
        all.dedup();
        all
    };
    let mut simple = combine(&["x".to_owned()], &["y".to_owned()]);
    simple.extend(["3", "2.5e-7"].map(String::from));
    let double = combine(&simple, &simple);
    let sample: Vec<String> = double.iter().step_by(211).cloned().collect();
    let mut compared = 0;
    for formula in double.iter().chain(&combine(&sample, &sample)) {
        // Some are refused, such as a division by a constant zero.
        let Ok(typed) = crate::model::Model::parse(&model(formula)) else { continue };
        let shown = printed(formula);
        let reread = parse(&model(&shown));
        for point in [[0.7, 1.9], [2.3, 0.4]] {
            let (wanted, got) = (drift_at(&typed, &point)[0], drift_at(&reread, &point)[0]);
            if wanted.is_finite() && wanted.abs() < 1e6 {
                assert!((wanted - got).abs() <= 1e-6 * (1.0 + wanted.abs()), "{formula} became {shown}");
                compared += 1;
            }
        }
    }
    assert!(compared > 5000, "{compared}");
}

#[test]
fn only_needed_brackets_are_printed() {
    for (formula, wanted) in [
        ("((x)) + (y + 1)", "x+y+1"),
        ("x - (y + 1)", "x−(y+1)"),
        ("(x*y)*(2*x)", "x*y*2*x"),
        ("(-x)*y", "−x*y"),
        ("y*-x", "y*(−x)"),
        ("-(x + 1)/(y - 1)", "−{{x+1}/{y−1}}"),
        ("(x + 1)/(2*y)", "{{x+1}/{2*y}}"),
        ("(x^2)^(y + 1)", "(x^{2})^{y+1}"),
        ("(x/y)^2", "({{x}/{y}})^{2}"),
    ] {
        assert_eq!(printed(formula), wanted);
    }
}

#[test]
fn equations_come_first_and_a_models_own_names_win() {
    let text = "k = 2\nabs(s) = s\nx in [0, 1] periodic\nx(0) = 0\ndx = k*abs(x) dt + dW1\nstratonovich";
    let lines = parse(text).typeset();
    assert_eq!(
        lines.iter().map(|line| read(line)).collect::<Vec<_>>(),
        ["dx==k*abs(x)*dt+dW_1", "abs(s)==s", "x∈[0,1], periodic", "in Stratonovich’s sense"]
    );
    assert!(lines[0].iter().all(|piece| piece.shape != Shape::Modulus));
}

#[test]
fn comments_and_spacing_have_no_meaning() {
    let text = "k = 1\ndx = -k*x dt + dW";
    assert!(same_meaning(text, "# Title\r\n\r\nk=1.0 # rate\r\ndx = −k·x dt\r\n  + dW\r\n"));
    assert!(!same_meaning(text, "k = 1 - dx = k*x dt + dW"));
    assert!(!same_meaning(text, "k = 2\ndx = -k*x dt + dW"));
    assert!(!same_meaning(text, "k = 1\ndx = -k*x dt # + dW"));
}
