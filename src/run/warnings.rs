//! Reasons for caution, each with a stable code.

use num_complex::Complex64;

use super::report::{Stage, StepResults};
use super::runner::FittedMode;
use crate::method::budget::SLACK;
use crate::method::noiseless::swing::unvisited_cycle;
use crate::method::training::Learned;
use crate::model::conserved::Conserved;
use crate::numeric::cloud::widen;
use crate::numeric::digits::rounded;
use crate::numeric::statistics::position_of_largest;
use crate::solution::{Isostable, Warning};

/// Differences count when they exceed this many error bars, and this fraction of the decay rate.
const SIGNIFICANT: f64 = 3.0;
const NOTICEABLE: f64 = 0.05;
/// Another mode is close when it is nearer than this many decay rates.
const SMALL_GAP: f64 = 1.0;
/// The part of the stationary mass that a window may miss, and of the paths that may be lost.
const MISSED_MASS: f64 = 0.05;
const LOST_PATHS: f64 = 2e-3;
/// The part of the time that a root may be of a negative number.
const NEGATIVE_ROOTS: f64 = 0.02;

pub fn about(results: &StepResults) -> Vec<Warning> {
    let mut warnings = Warnings(Vec::new());
    results
        .modes
        .unfitted
        .iter()
        .chain(&results.outcome.dropped)
        .for_each(|&eigenvalue| warnings.unfitted(eigenvalue));
    warnings.model(results);
    warnings.reading(results);
    for (number, learned) in (1..).zip(&results.outcome.modes) {
        warnings.mode(number, learned, &results.modes.kept[learned.solved_as], results);
    }
    if results.settings.isostable && results.stage == Stage::End {
        warnings.isostable(results.isostable, SLACK * results.plan.training.budget.aim);
    }
    warnings.0
}

struct Warnings(Vec<Warning>);

impl Warnings {
    fn add(&mut self, code: &str, message: String) {
        self.0.push(Warning { code: code.into(), message });
    }

    /// About a sketch with this eigenvalue, which was given up.
    fn unfitted(&mut self, eigenvalue: Complex64) {
        let message = format!(
            "The pilot saw a further mode near {}, but it could not be solved, so it is \
            left out. It may be slower than the last mode given. Try another seed to see it.",
            written(eigenvalue)
        );
        self.add("mode-not-fitted", message);
    }

    /// About the model as a whole.
    fn model(&mut self, results: &StepResults) {
        let (pilot, modes, asked) = (results.pilot, &results.outcome.modes, results.plan.modes);
        let (first, name) = (modes[0].eigenvalue.value, |state: usize| &pilot.states[state].name);
        if let Some(&phase) = pilot.dictionary.forcing.first() {
            let message = format!(
                "The model is forced, so each eigenvalue λ has the kin λ + ikΩ, whose Q differ by e^(ik{0}). \
                The forcing's own, which never decay, are left out. λ1 is of the slowest other family: the \
                member whose Q depends least on {0}.",
                name(phase)
            );
            self.add("periodic-forcing", message);
        }
        let rivals: Vec<String> = results
            .outcome
            .rivals
            .iter()
            .chain(&pilot.unsolved_rivals)
            .map(|&rival| written(rival))
            .collect();
        if !rivals.is_empty() {
            let message = format!(
                "λ1 could as well be {}: within the errors, they decay alike. Of such modes, λ1 is the one \
                with the lowest frequency. Ask for more modes to see the others.",
                rivals.join(" or ")
            );
            self.add("equal-decay", message);
        }
        if first.im == 0.0 {
            self.add(
                "no-oscillation",
                "No oscillating mode was found, so λ1 is the slowest real eigenvalue. Q is real: it \
                measures the slowest relaxation, and its argument is not a phase."
                    .into(),
            );
        } else if let Some(real) = pilot
            .sketches
            .iter()
            .find(|sketch| !sketch.oscillates())
            .filter(|real| real.eigenvalue.re > first.re)
        {
            self.add(
                "slower-real-mode",
                format!(
                    "A real mode, near {}, decays more slowly than λ1. Q still gives the \
                phase, but this mode is the last to settle. With two modes, it is mode 2.",
                    rounded(real.eigenvalue.re, 3)
                ),
            );
        }
        if let Some(period) = unvisited_cycle(results.model, &results.points.sampler.stationary) {
            let message = format!(
                "Without noise, the start leads to a cycle with the period {}. The noisy paths leave that cycle for \
                good, so λ1 and Q describe another attractor. With less noise they stay on it for longer.",
                rounded(period, 4)
            );
            self.add("another-attractor", message);
        }
        if modes.len() < asked {
            self.add(
                "fewer-modes",
                format!(
                    "Only {} of the {asked} modes asked for could be told from the noise. The others \
                decay too fast for the pilot simulation. Ask for fewer.",
                    modes.len()
                ),
            );
        }
        if let Some(quantity) = pilot.confined.and(results.model.conserved().first()) {
            let message = format!(
                "{} never changes, so the paths stay on a thin set and have no density. Q, h and the marginals \
                are given. For P0 and P themselves, write one of those states in terms of the others.",
                quantity.text(&results.model.states)
            );
            self.add("no-density", message);
        } else if let Some(state) = pilot.confined {
            self.add(
                "no-density",
                format!(
                    "The noise does not spread {0} independently of the other states, so the paths \
                stay on a thin set and have no density. Q, h and the marginals are given. \
                Add noise to {0} for P0 and P themselves.",
                    name(state)
                ),
            );
        }
        if pilot.confined.is_none() && modes[0].errors.p0.is_none() && results.stage == Stage::End {
            self.add(
                "density-not-resolved",
                "The stationary density could not be learned to 25%, so P0 and P are left out. Their marginals, \
                h, Q and λ do not depend on it. Try more effort, or more noise."
                    .into(),
            );
        }
        let missed = results.points.sampler.missed();
        let worst = position_of_largest(missed.iter().copied());
        if missed[worst] > MISSED_MASS {
            self.add(
                "window-misses-mass",
                format!(
                    "The paths spend {:.0}% of their time outside the window of {}. The \
                numbers allow for that, but pictures leave it out. Widen that window, or delete it.",
                    100.0 * missed[worst],
                    name(worst)
                ),
            );
        }
        let lost = results.modes.kept.iter().map(|mode| mode.simulations.lost()).fold(0.0, f64::max);
        if lost > LOST_PATHS {
            self.add(
                "paths-lost",
                format!(
                    "About one path in {:.0} blew up or became NaN, and was left out. The result \
                describes the others. A `reflecting` window keeps paths where the model is defined.",
                    1.0 / lost
                ),
            );
        }
    }

    fn isostable(&mut self, found: Option<Isostable>, aim: f64) {
        match found.map(|it| [it.error / -it.rate, it.function_error]) {
            None => self.add(
                "no-isostable",
                "No real mode could be told from the noise, so there is no isostable. Paths may return to the \
                cycle too fast for it to show, or no state may measure a distance from it."
                    .into(),
            ),
            Some([rate, function]) if rate.max(function) > aim => self.add(
                "isostable-not-accurate",
                format!(
                    "The isostable may be off by {:.1}%, and its rate by {:.1}% (aim: {:.1}%). Try more effort.",
                    100.0 * function,
                    100.0 * rate,
                    100.0 * aim
                ),
            ),
            Some(_) => {}
        }
    }

    /// About how the model's text was taken.
    fn reading(&mut self, StepResults { model, pilot, .. }: &StepResults) {
        if let Some((state, share)) = pilot.negative_root.filter(|&(_, share)| share > NEGATIVE_ROOTS) {
            let message = format!(
                "A root in the equation for {} is of a negative number {:.0}% of the time, and counts as 0 \
                there. A `reflecting` window keeps a state from going below zero.",
                model.states[state].name,
                100.0 * share
            );
            self.add("negative-root", message);
        }
        let is_open =
            |quantity: &Conserved| quantity.states().any(|state| model.states[state].start.is_none());
        for quantity in model.conserved().into_iter().filter(is_open) {
            let value = rounded(quantity.at(&widen(pilot.landmarks.point(0))), 3);
            self.add(
                "conserved-quantity",
                format!(
                    "{} never changes, and the model does not say what it is, so it was taken as {value}. \
                    Give each of those states a start to choose it.",
                    quantity.text(&model.states)
                ),
            );
        }
    }

    /// About mode number `number`, counted from 1.
    fn mode(
        &mut self,
        number: usize,
        learned: &Learned,
        FittedMode { sketched, fits, .. }: &FittedMode,
        results: &StepResults,
    ) {
        let (value, aim) = (learned.eigenvalue.value, results.plan.training.budget.aim);
        let is_step_chosen = results.settings.choices.time_step.is_some();
        let (rate, percent) =
            (-value.re, |size: f64| format!("{:.0}% of its decay rate", 100.0 * size / -value.re));
        let [forward, backward] = fits.estimates();
        let apart = (forward.value - backward.value).norm();
        if apart > (SIGNIFICANT * forward.error.hypot(backward.error)).max(NOTICEABLE * rate) {
            self.add(
                "fits-disagree",
                format!(
                    "The forward and backward fits of λ{number} differ by {}, more than their \
                noise explains. Other modes are mixed in. Try more effort, or a later fitting window.",
                    percent(apart)
                ),
            );
        }
        if sketched.step_bias() > SIGNIFICANT * NOTICEABLE * rate && is_step_chosen {
            let message = format!(
                "The chosen time step moves the simulated λ{number} by about {}. The error bars allow for \
                that, but the stationary points may be off too. Choose a shorter step, or leave it to the pilot.",
                percent(sketched.step_bias() / 2.0)
            );
            self.add("time-step-bias", message);
        }
        let drift = fits.fits.iter().map(|fit| fit.drift).fold(0.0, f64::max);
        if drift > NOTICEABLE * rate {
            self.add(
                "rate-depends-on-window",
                format!(
                    "The fit of λ{number} moves by {} when the fitting window starts \
                later, so the decay is not one exponential. Try a later window, or more modes.",
                    percent(drift)
                ),
            );
        }
        let gaps = sketched.others().map(|other| (other.eigenvalue - sketched.eigenvalue()).norm());
        let gap = gaps.fold(f64::INFINITY, f64::min);
        if gap < SMALL_GAP * rate && value.im > 0.0 || gap < SMALL_GAP * rate / 2.0 {
            self.add(
                "small-gap",
                format!(
                    "Another eigenvalue lies close to λ{number}, at about {}. Their functions mix \
                easily, and small changes to the model may swap them. Ask for another mode to see both.",
                    percent(gap)
                ),
            );
        }
        if learned.is_merging {
            self.add("modes-merging", format!("Mode {number} is close to merging with another: ∫P Q nearly vanishes before \
                scaling, so P is large, and both it and λ{number} are sensitive. Change a parameter to move away."));
        }
        if learned.anchor != sketched.pilot.start() {
            self.add("anchor-moved", format!("The Q of mode {number} nearly vanishes at the start point, so its phase is \
                counted from another point, recorded in `anchors`. Move the start point to choose it yourself."));
        }

        let errors = [
            (format!("λ{number}"), Some(learned.eigenvalue.error / rate), SLACK * aim),
            ("Q".into(), Some(learned.errors.q), aim),
            ("P0".into(), learned.errors.p0.filter(|_| number == 1), SLACK * aim),
            ("P".into(), learned.errors.p, 1.5 * SLACK * aim),
            ("h".into(), learned.errors.h, 1.5 * SLACK * aim),
        ];
        let short = |(name, error, aim): &(String, Option<f64>, f64)| {
            error
                .filter(|error| error > aim)
                .map(|error| format!("{name} may be off by {:.1}% (aim: {:.1}%)", 100.0 * error, 100.0 * aim))
        };
        let short: Vec<String> = errors.iter().filter_map(short).collect();
        if !short.is_empty() {
            self.add(
                "accuracy-not-reached",
                format!(
                    "Mode {number} did not reach the accuracy aimed at: {}. Try more effort.",
                    short.join("; ")
                ),
            );
        }
    }
}

fn written(Complex64 { re, im }: Complex64) -> String {
    format!("{} + {}i", rounded(re, 3), rounded(im, 4))
}
