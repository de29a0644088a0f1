//! A finished run in a few lines.

use super::digits::{complex, real, significant};
use crate::formats::link::Recorded;
use crate::model::Model;
use crate::solution::{Eigenvalue, Report, Step};

/// What a run is doing in a `step`.
pub fn heading(step: Step) -> &'static str {
    match step {
        Step::Points => "Step 1 of 5: choosing points",
        Step::Simulate => "Step 2 of 5: simulating paths",
        Step::Decay => "Step 3 of 5: fitting the decay",
        Step::LeastSquares => "Step 4 of 5: least squares",
        Step::Train => "Step 5 of 5: training the networks",
    }
}

/// The title, the eigenvalues, the errors and the warnings.
pub fn of_run(report: &Report) -> String {
    let row = |label: &str, value: String| format!("  {label:<18}{value}");
    let estimate = |value: &Eigenvalue| complex(value.re, value.im, value.error);
    let mut lines = Vec::from_iter(Model::parse(&report.model).ok().and_then(|model| model.title));
    for (number, mode) in (1..).zip(&report.modes) {
        lines.push(row(&format!("λ{number}"), estimate(mode)));
    }
    let Eigenvalue { re, im, .. } = report.lambda1;
    if im > 0.0 && re < 0.0 {
        lines.push(row("period", significant(std::f64::consts::TAU / im, 4)));
        lines.push(row("quality |ω/μ|", significant(-im / re, 3)));
    }
    lines.extend(report.isostable.map(|found| row("isostable's rate", real(found.rate, found.error))));
    for (n, [re, im]) in (1..).zip(&report.parabola).skip(1) {
        lines.push(row(
            &format!("parabola, n = {n}"),
            format!("{} + {}i", significant(*re, 4), significant(*im, 4)),
        ));
    }
    lines.push(row("forward fit", estimate(&report.fits.forward)));
    lines.push(row("backward fit", estimate(&report.fits.backward)));
    let errors = [
        ("Q", Some(report.errors.q)),
        ("P0", report.errors.p0),
        ("P", report.errors.p),
        ("h", report.errors.h),
    ];
    let errors = errors.map(|(name, error)| match error {
        Some(error) => format!("{name} {}%", significant(100.0 * error, 2)),
        None => format!("{name} not computed"),
    });
    let isostable =
        report.isostable.map(|found| format!(", Σ {}%", significant(100.0 * found.function_error, 2)));
    lines.push(row("estimated errors", errors.join(", ") + &isostable.unwrap_or_default()));
    lines.push(row(
        "work",
        format!("{:.1e} steps, {:.1} s", report.work.sde_steps, report.work.seconds.total),
    ));
    lines.push(row("digest", report.digest.clone()));
    lines.push(String::new());
    lines.extend(report.warnings.iter().map(|warning| format!("warning: {warning}")));
    lines.join("\n")
}

/// How this run bears out the one that a link recorded, or as an error, that it does not.
pub fn compare(recorded: &Recorded, fresh: &Recorded) -> Result<String, String> {
    let old = complex(recorded.re, recorded.im, recorded.error);
    let distance = (recorded.re - fresh.re).hypot(recorded.im - fresh.im);
    if distance == 0.0 && recorded.digest == fresh.digest {
        Ok("λ1 agrees with the link's, and so does the digest.".to_owned())
    } else if distance <= recorded.error + fresh.error {
        Ok(format!("λ1 agrees with the link's {old} within the error bars."))
    } else {
        Err(format!("λ1 differs from the link's {old} by more than the error bars; try more effort"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_agree_when_their_error_discs_meet() {
        let run = |im: f64, digest: &str| -> Recorded {
            let fields = serde_json::json!({ "re": -0.1, "im": im, "error": 0.01, "digest": digest });
            serde_json::from_value(fields).unwrap()
        };
        assert!(compare(&run(2.0, "a"), &run(2.0, "a")).unwrap().contains("so does the digest"));
        assert!(compare(&run(2.0, "a"), &run(2.019, "b")).unwrap().contains("within the error bars"));
        assert!(compare(&run(2.0, "a"), &run(2.021, "a")).is_err());
    }
}
