//! No text makes the reader panic, overflow its stack or run on.

use proptest::prelude::*;

use super::{drift_at, parse, seeded};
use crate::model::Model;
use crate::model::language::limits;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

#[test]
fn oversized_models_are_refused() {
    let calls = |count, body: fn(usize) -> String| {
        lines(count, |i| format!("f{}(s) = {}", i + 1, body(i))) + &format!("f0(s) = s\ndx = f{count}(x) dt")
    };
    for (text, words) in [
        (" ".repeat(limits::TEXT_BYTES + 1), "bytes"),
        (format!("dx = {}x dt", "(".repeat(50_000)), "nested"),
        (format!("dx = {}x dt", "-".repeat(50_000)), "nested"),
        (format!("dx = {}x dt", "x^".repeat(40_000)), "nested"),
        (calls(3000, |i| format!("f{i}(s)")), "too large"),
        (calls(60, |i| format!("f{i}(s) + f{i}(s)")), "too large"),
        (calls(60, |i| format!("sin(f{i}(f{i}(s)))")), "too large"),
        (lines(limits::STATES + 1, |i| format!("dx{i} = dt")), "states"),
        (format!("dx = dW\n{}", lines(limits::WIENER_PROCESSES, |i| format!("+ dW{i}"))), "Wiener"),
        (lines(limits::SPECIES + 1, |i| format!("-> X{i}; 1")), "states"),
        (lines(limits::WIENER_PROCESSES + 1, |i| format!("-> {} X; 1", i + 1)), "Wiener"),
        (format!("x' = {}", "1/2x + ".repeat(12_000)), "more errors"),
        (lines(5000, |i| format!("a{i} = b{i}")), "more errors"),
    ] {
        let errors = Model::parse(&text).unwrap_err();
        assert!(errors.to_string().contains(words), "{errors}");
    }
}

#[test]
fn long_sums_and_long_chains_of_helpers_are_fine() {
    assert_eq!(drift_at(&parse(&format!("dx = ({}x) dt", "x+".repeat(19_999))), &[1.0]), [20_000.0]);
    let chain = lines(5000, |i| format!("a{i} = a{} + 1", i + 1));
    assert_eq!(drift_at(&parse(&format!("{chain}a5000 = x\ndx = a0 dt")), &[1.0]), [5001.0]);
}

/// A correct model with a few pieces of the language, or arbitrary characters, spliced in.
fn mangled() -> impl Strategy<Value = String> {
    const MODEL: &str = "a = 2 in [1, 3]\nf(s) = if(s < a, s², 1)\ndx = f(x)/a dt + x dW\n\
                         x in [0, a] reflecting\nx(0) = 1\nstratonovich\n\
                         a y'' + 2y' = cos(2t) + xi(t) : mV\nA + $a <-> 2 B; A*heav(t - 1), B\nA(0) = 1, size = 9";
    let pieces: Vec<&str> =
        "x a f dx dt dW ( ) [ ] , = in + - * / ^ ⁻ √ . 0 1e308 e \n \r # min ' /dt d t xi -> ; : A ẏ $"
            .split(' ')
            .collect();
    let piece = prop_oneof![4 => prop::sample::select(pieces).prop_map(String::from), 1 => ".{0,3}"];
    prop::collection::vec((any::<prop::sample::Index>(), 0..4_usize, piece), 1..6).prop_map(|edits| {
        let mut text: Vec<char> = MODEL.chars().collect();
        for (place, removed, piece) in edits {
            let start = place.index(text.len());
            text.splice(start..(start + removed).min(text.len()), piece.chars());
        }
        text.into_iter().collect()
    })
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn any_text_gives_a_model_or_errors_that_point_into_it(text in mangled()) {
        match Model::parse(&text) {
            Ok(model) => prop_assert_eq!(drift_at(&model, &vec![0.5; model.states.len()]).len(), model.states.len()),
            Err(failure) => {
                prop_assert!(!failure.errors.is_empty());
                let fixes = failure.errors.iter().flat_map(|error| &error.fixes);
                fixes.for_each(|fix| assert!(fix.start <= fix.end && fix.end <= text.chars().count() && fix.apply(&text) != text));
                let text = text.replace("\r\n", "\n");
                for error in failure.errors {
                    let line = text.split(['\n', '\r']).nth(error.line - 1).unwrap();
                    prop_assert!(error.column - 1 + error.length <= line.chars().count(), "{}", error);
                }
            }
        }
    }
}
