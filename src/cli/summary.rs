//! A finished run in a few lines.

use eigendrift::{Eigenvalue, Recorded, Report};

pub fn describe(title: Option<&str>, report: &Report) -> String {
    let row = |label: &str, value: String| format!("  {label:<18}{value}");
    let estimate = |value: &Eigenvalue| complex(value.re, value.im, value.error);
    let mut lines = vec![String::new()];
    lines.extend(title.map(String::from));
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

/// Whether this run bears out the one that a link recorded.
pub fn compare(recorded: &Recorded, fresh: &Recorded) -> String {
    let old = complex(recorded.re, recorded.im, recorded.error);
    let distance = (recorded.re - fresh.re).hypot(recorded.im - fresh.im);
    if distance == 0.0 && recorded.digest == fresh.digest {
        "λ1 agrees with the link's, and so does the digest.".to_owned()
    } else if distance <= recorded.error + fresh.error {
        format!("λ1 agrees with the link's {old} within the error bars.")
    } else {
        format!("warning: λ1 differs from the link's {old} by more than the error bars; try more effort")
    }
}

/// How many decimals show `digits` significant digits of `value`.
fn decimals(value: f64, digits: i32) -> usize {
    if value.is_normal() {
        (digits - 1 - value.abs().log10().floor() as i32).clamp(0, 17) as usize
    } else {
        6
    }
}

pub fn significant(value: f64, digits: i32) -> String {
    format!("{value:.*}", decimals(value, digits))
}

pub fn real(value: f64, error: f64) -> String {
    complex(value, 0.0, error)
}

/// A complex number, rounded to the second digit of its error.
pub fn complex(re: f64, im: f64, error: f64) -> String {
    let places = decimals(error, 2);
    let imaginary = if im == 0.0 {
        String::new()
    } else {
        format!(" {} {:.places$}i", if im < 0.0 { '-' } else { '+' }, im.abs())
    };
    format!("{re:.places$}{imaginary} ± {error:.places$}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_eigenvalue_is_rounded_to_its_error() {
        assert_eq!(complex(-0.100_049, 2.000_31, 0.002_34), "-0.1000 + 2.0003i ± 0.0023");
        assert_eq!(complex(-1234.56, 0.0, 31.0), "-1235 ± 31");
    }

    #[test]
    fn runs_agree_when_their_error_discs_meet() {
        let run = |im: f64, digest: &str| -> Recorded {
            let fields = serde_json::json!({ "re": -0.1, "im": im, "error": 0.01, "digest": digest });
            serde_json::from_value(fields).unwrap()
        };
        assert!(compare(&run(2.0, "a"), &run(2.0, "a")).contains("so does the digest"));
        assert!(compare(&run(2.0, "a"), &run(2.019, "b")).contains("within the error bars"));
        assert!(compare(&run(2.0, "a"), &run(2.021, "a")).starts_with("warning"));
    }
}
