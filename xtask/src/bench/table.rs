//! The benchmark's samples, reduced to medians and ratios.

use super::{Case, Program, Sample};

/// The Euler–Maruyama steps that the paper spends on the Stuart–Landau Q.
const PAPER_STEPS: f64 = 3.2e12;

/// A table with a column for each case, under the baseline that its ratios refer to.
pub fn markdown(baseline_rates: &[f64], cases: &[Case]) -> String {
    let baseline = median(baseline_rates.to_vec());
    let paper_seconds = PAPER_STEPS / baseline;
    let line = |label: &str, cell: &dyn Fn(&Case) -> String| {
        let cells: String = cases.iter().map(|case| format!(" {:>17} |", cell(case))).collect();
        format!("| {label:<49} |{cells}\n")
    };
    let row = |label: &str, decimals: usize, figure: &dyn Fn(&Sample) -> f64| {
        line(label, &|case| format!("{:.decimals$}", median(case.samples.iter().map(figure).collect())))
    };
    [
        format!(
            "Baseline: {:.0} million steps a second, or {:.1} hours for the paper's {PAPER_STEPS:e}.\n\n",
            baseline / 1e6,
            paper_seconds / 3600.0,
        ),
        line("", &heading),
        line("---", &|_| "---:".to_owned()),
        row("Integrator, million drift evaluations/s on a core", 0, &|s| s.integrator / 1e6),
        row("Integrator, times the baseline", 2, &|s| s.integrator / baseline),
        row("Million SDE steps in the run", 0, &|s| s.work.sde_steps / 1e6),
        row("Step 1, seconds", 2, &|s| s.work.seconds.points),
        row("Step 2, seconds", 2, &|s| s.work.seconds.simulate),
        row("Steps 3 and 4, seconds", 2, &|s| s.work.seconds.fit),
        row("Step 5, seconds", 2, &|s| s.work.seconds.train),
        row("Whole run, seconds", 2, &|s| s.work.seconds.total),
        row("Whole run, times faster than the paper's steps", 0, &|s| paper_seconds / s.work.seconds.total),
    ]
    .concat()
}

fn heading(case: &Case) -> String {
    let program = match case.program {
        Program::Page => "Page",
        Program::Native => "Native",
    };
    format!("{program}, {} thread{}", case.threads, if case.threads == 1 { "" } else { "s" })
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

#[cfg(test)]
mod tests {
    use super::super::{Seconds, Work};
    use super::*;

    #[test]
    fn ratios_are_taken_against_the_median_baseline() {
        let sample = |(integrator, total)| {
            let seconds = Seconds { points: 1.0, simulate: 2.0, fit: 3.0, train: 4.0, total };
            Sample { integrator, work: Work { sde_steps: 1e9, seconds } }
        };
        let samples = [(9e8, 99.0), (4e8, 16.0), (1e8, 10.0)].map(sample).into();
        let table =
            markdown(&[3e8, 0.5e8, 0.9e8, 1.1e8], &[Case { program: Program::Page, threads: 2, samples }]);
        let cell = |label| table.lines().find(|line| line.contains(label))?.split('|').nth(2).map(str::trim);
        assert_eq!(cell("times the baseline"), Some("4.00"));
        assert_eq!(cell("times faster"), Some("2000"));
    }
}
