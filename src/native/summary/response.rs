//! A response's numbers, without its curves.

use super::digits::{complex, real};
use crate::analysis::response::{MeasuredComplex, Response};

/// The mean frequency, the susceptibilities and the sensitivities, on a line each.
pub fn of_response(found: &Response) -> String {
    let measured = |it: MeasuredComplex| complex(it.re, it.im, it.error);
    let (mode, eigenvalue, frequency) = (found.mode, found.eigenvalue, found.mean_frequency);
    let mut rows = vec![(format!("λ{mode}"), complex(eigenvalue.re, eigenvalue.im, eigenvalue.error))];
    if frequency.value != 0.0 {
        let period = std::f64::consts::TAU / frequency.value;
        rows.push(("mean frequency".into(), real(frequency.value, frequency.error)));
        rows.push(("mean period".into(), real(period, period * frequency.error / frequency.value)));
    }
    rows.extend(found.states.iter().map(|it| (format!("β of {} ", it.name), measured(it.susceptibility))));
    rows.extend(found.sensitivities.iter().map(|it| (format!("dλ{mode}/d{} ", it.name), measured(it.slope))));
    rows.iter().map(|(label, value)| format!("  {label:<18}{value}\n")).collect()
}
