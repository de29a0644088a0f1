//! Reasons for caution about a recording's result, each with a stable code.

use std::f64::consts::{PI, TAU};

use super::SeriesSettings;
use super::coherence::has_independent_channels;
use super::koopman::{COVERAGE, Mode};
use super::phase::{FEW_CYCLES, Phase};
use super::recording::Recording;
use super::rhythms::Candidate;
use super::search::FEWEST_CYCLES;
use super::signal::{Signal, Treatment};
use crate::numeric::digits::rounded;
use crate::solution::Warning;

/// A message names at most this many columns.
const MOST_NAMED: usize = 6;
const FEW_SAMPLES_PER_CYCLE: f64 = 4.5;
/// μ is uncertain if its own error bar is this part of it, and depends on the window if the drift is that part.
const UNCERTAIN: f64 = 0.5;
const DRIFTING: f64 = 0.2;
/// A drift below this part of ω is not worth a warning, however small μ is.
const NEGLIGIBLE: f64 = 1e-3;

#[derive(Default)]
struct Warnings(Vec<Warning>);

/// About the `first` rhythm among `all`, or about its absence.
pub fn warnings(
    recording: &Recording,
    signal: &Signal,
    phase: &Phase,
    first: Option<&Candidate>,
    all: &[Candidate],
    settings: &SeriesSettings,
) -> Vec<Warning> {
    let (mut warnings, step) = (Warnings::default(), recording.step);
    warnings.about_columns(&recording.names, signal, phase.baseline.is_some());
    match first {
        Some(first) => {
            warnings.about_changes(phase, step);
            warnings.about_decay(signal, phase, first);
            warnings.about_sampling(signal, phase);
        }
        None => warnings.about_absence(settings.period),
    }
    let is_other = |it: &&Candidate| first.is_none_or(|first| first.peak.frequency != it.peak.frequency);
    for other in all.iter().filter(is_other).filter(|other| other.fundamental.is_none()) {
        let (period, share) = (rounded(step * other.peak.period(), 4), rounded(100.0 * other.share, 2));
        let advice = "To follow that one, choose its period.";
        warnings.add(
            "other-rhythm",
            format!("A rhythm with a period near {period} holds {share}% of the variance. {advice}"),
        );
    }
    warnings.0
}

impl Warnings {
    fn add(&mut self, code: &str, message: impl Into<String>) {
        self.0.push(Warning { code: code.into(), message: message.into() });
    }

    fn about_columns(&mut self, names: &[String], signal: &Signal, is_curved: bool) {
        type Test = fn(&Treatment) -> bool;
        let tests: [(&str, Option<Test>, &str); 5] = [
            ("constant-column", None, "Left out, being constant or a straight line in time"),
            ("outliers", Some(|it| it.is_clipped), "A few values far from all the others were clipped in"),
            ("angle-column", Some(|it| it.is_angle), "Read as an angle that wraps around"),
            ("bursts", Some(|it| it.roots > 0), "So that bursts do not decide the fit, a root was taken of"),
            ("trend", Some(Treatment::has_trend), "A straight line was subtracted from"),
        ];
        for (code, test, what) in tests.into_iter().filter(|(code, ..)| !(is_curved && *code == "trend")) {
            let applies = |treatment: &Option<Treatment>| match test {
                Some(test) => treatment.as_ref().is_some_and(test),
                None => treatment.is_none(),
            };
            let named: Vec<&str> = names
                .iter()
                .zip(&signal.treatments)
                .filter(|it| applies(it.1))
                .map(|it| it.0.as_str())
                .collect();
            match named.len().checked_sub(MOST_NAMED + 1) {
                _ if named.is_empty() => {}
                None => self.add(code, format!("{what}: {}.", named.join(", "))),
                Some(more) => self
                    .add(code, format!("{what}: {} and {} more.", named[..MOST_NAMED].join(", "), more + 1)),
            }
        }
        if is_curved {
            self.add("trend", "A slowly changing baseline was subtracted. The figure shows it.");
        }
    }

    fn about_absence(&mut self, period: Option<f64>) {
        let (place, advice) = match period {
            Some(period) => (format!(" with a period near {}", rounded(period, 4)), ""),
            None => (
                String::new(),
                " A rhythm needs about three cycles to show. A faint or brief one may show if you give its period.",
            ),
        };
        let meaning = "λ1 is the real rate at which the signal forgets, Q is the signal itself, and its argument is not a phase.";
        self.add(
            "no-oscillation",
            format!("No oscillation{place} can be told from noise. {meaning}{advice}"),
        );
    }

    fn about_changes(&mut self, phase: &Phase, step: f64) {
        if let Some((_, factor)) = phase.changes.growth {
            let (factor, verb) = if factor > 1.0 { (factor, "grows") } else { (factor.recip(), "dies away") };
            let meaning = "The real part of λ1 is the rate of that change, and not of a loss of phase.";
            let extent = match factor {
                ..1.5 => "comes and goes".into(),
                ..1e3 => format!("{verb}, by a factor near {}", rounded(factor, 2)),
                _ => format!("{verb}, by a factor of over 1000"),
            };
            self.add("not-stationary", format!("The amplitude {extent}. {meaning}"));
        }
        if let Some([first, last]) =
            phase.changes.drift.map(|ends| ends.map(|period| rounded(step * period, 3)))
        {
            let meaning = "The phase follows it, and the period that is given is the mean.";
            self.add("period-drift", format!("The period drifts from about {first} to {last}. {meaning}"));
        }
    }

    fn about_decay(&mut self, signal: &Signal, phase: &Phase, first: &Candidate) {
        let (eigenvalue, error) = (phase.estimate.value, phase.estimate.error);
        let cycles = signal.len() as f64 * eigenvalue.im / TAU;
        let correlation = phase.mode.as_ref().map(|mode| &mode.correlation);
        let doubt =
            correlation.map_or(error, |it| (COVERAGE * it.fit.decay_noise).hypot(it.drift).min(error));
        if cycles < FEW_CYCLES {
            let advice = match phase.has_decay {
                _ if cycles < FEWEST_CYCLES[0] => " So few can be chance.",
                true => " The decay rate and its error bar are rough.",
                false => "",
            };
            self.add("few-cycles", format!("The recording holds only about {cycles:.0} cycles.{advice}"));
        }
        if !phase.has_decay && phase.changes.is_steady() {
            let message = "The decay rate μ cannot be measured: the rhythm keeps its phase for about as long as the \
                recording lasts. The period and the phase do not depend on μ.";
            self.add("uncertain-decay", message);
        } else if phase.has_decay && cycles >= FEW_CYCLES && doubt >= UNCERTAIN * -eigenvalue.re {
            let message = "The decay rate μ is not well determined: its own error is over half of it. The rhythm \
                may be too regular for a recording of this length. The period and the phase do not depend on μ.";
            self.add("uncertain-decay", message);
        }
        let drift = correlation.map_or(0.0, |correlation| correlation.drift);
        if first.broad.is_some() {
            let message = "The fitted rate of decay has no plateau: a part of the rhythm fades much sooner than the \
                rest. μ is the slower rate, and is less sure than its error bar.";
            self.add("window-dependence", message);
        } else if drift > (DRIFTING * -eigenvalue.re).max(error / 2.0).max(NEGLIGIBLE * eigenvalue.im) {
            let message = "λ1 changes with the lags that are fitted, and the error bar includes that. Another \
                mode may be near, or the rhythm may change during the recording.";
            self.add("window-dependence", message);
        }
    }

    fn about_sampling(&mut self, signal: &Signal, phase: &Phase) {
        let period = TAU / phase.estimate.value.im;
        let advice = "A faster rhythm would look the same; sample more often if you can.";
        if phase.estimate.value.im >= PI {
            let what = "The signal flips with each sample, so its phase is only 0 or π.";
            self.add("coarse-sampling", format!("{what} {advice}"));
        } else if period < FEW_SAMPLES_PER_CYCLE {
            self.add("coarse-sampling", format!("A cycle holds only {period:.1} samples. {advice}"));
        }
        if has_independent_channels(signal, period) {
            let message = "Several columns have about this period but keep no step, as separate trials or cells do. \
                Q follows only some of them, and the decay is probably too slow, beyond its error bar. Choose one \
                column, analyse each on its own, or name the columns trial1, trial2 and so on to pool them.";
            self.add("independent-columns", message);
        }
        let Some(Mode { embedding, .. }) = phase.mode else { return };
        let short = signal.segments.iter().filter(|segment| segment.len() <= embedding.span());
        if let lost @ 1.. = short.map(|segment| segment.len()).sum::<usize>() {
            let needed = embedding.span() + 1;
            self.add(
                "short-segments",
                format!("{lost} samples have no phase: it takes {needed} in a row to tell."),
            );
        }
    }
}
