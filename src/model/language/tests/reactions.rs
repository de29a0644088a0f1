//! Conservation laws, and what reactions share a text with.

use super::{assert_twins, parse};

#[test]
fn conservation_laws_remove_species() {
    let enzyme = "E + S <-> ES; E*S, 2*ES\nES -> E + P; 3*ES\nP -> S; P\nE(0) = 1, S(0) = 5, P(0) = 0.5";
    let twin = "ES = 1 - E\nP = 5.5 - S - ES\n\
                dE = (5*ES - E*S) dt - sqrt(E*S) dW1 + sqrt(2*ES) dW2 + sqrt(3*ES) dW3\n\
                dS = (2*ES - E*S + P) dt - sqrt(E*S) dW1 + sqrt(2*ES) dW2 + sqrt(P) dW4";
    assert_twins(enzyme, twin, &[0.6, 2.0]);
    let model = parse(enzyme);
    let notes: Vec<&str> = model.notes().iter().map(|note| note.message.as_str()).collect();
    assert!(
        notes.len() == 2 && notes[0].starts_with("`E + ES` stays at 1, with `ES` starting at 0"),
        "{notes:?}"
    );
    assert!(model.conserved().is_empty());
}

#[test]
fn a_species_with_a_window_is_kept_and_totals_follow_the_parameters() {
    let text = "2 A <-> B; A^2, B\nB in [0, 2]\nA(0) = total, B(0) = 1, total = 3";
    assert_twins(text, "A = 5 - 2*B\ndB = (A^2 - B) dt + A dW1 - sqrt(B) dW2", &[0.6]);
    let richer = parse(text).with_parameters(&[("total".to_owned(), 4.0)].into()).unwrap();
    assert_eq!(richer.drift_at(&[1.0]), Some(vec![15.0]));
}

#[test]
fn reactions_stay_itos_beside_equations_and_held_species() {
    let text = "stratonovich\nA = 2, f = 3\n$A + X → f/2 X; A*X\nX -> ∅; y\ny' = X + y*xi";
    let twin = "dX = (X - y) dt + sqrt(2*X)/2 dW2 - sqrt(y) dW3\ndy = (X + y/2) dt + y dW1";
    assert_twins(text, twin, &[0.6, 2.0]);
}

#[test]
fn a_species_below_zero_is_turned_back_before_any_pole() {
    let drift = |text| parse(text).drift_at(&[-3.0]).unwrap()[0];
    assert_eq!(drift("-> X; 1\nX -> ; 2X/(0.5 + X)"), 13.0);
    // Something uses this one up at 0, so it may be negative by nature.
    assert_eq!(drift("X -> ; 1 + 2/(5 + X)"), -2.0);
}
