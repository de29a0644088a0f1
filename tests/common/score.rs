//! The accuracy that each model must reach, and how a run measures up.

use std::cell::LazyCell;

use eigendrift::{
    CrossCheckOptions, Effort, Eigenvalue, Errors, ModeCheck, Solution, Stop, cross_check, gallery,
};

use super::reference::{self, Function, Reference};
use super::{eigenvalue_error, linear};

/// An estimate is honest if the true error is under this many times it, plus the reference's uncertainty.
pub const HONEST_FACTOR: f64 = 3.0;
/// An eigenvalue may be beyond that now and then, but never beyond this many error bars.
const MOST_BARS: f64 = 6.0;
/// The largest estimated error of λ1 and of Q.
const MOST_ESTIMATE: f64 = 0.03;
/// The same of P0 and P, and of h, where their true errors have no limit.
const MOST_OF_DENSITY: f64 = 0.1;
const MOST_OF_RATIO: f64 = 0.05;
/// A grid knows nothing if a coarser one differs from it by this much.
const UNRESOLVED: f64 = 0.1;
const HARMONIC_LIMIT: f64 = 0.03;

/// Of λ1, Q, P0, P and h.
pub type Scores = [Option<Score>; 5];

/// One quantity of one run. All errors are relative.
#[derive(Clone, Copy, Debug)]
pub struct Score {
    /// The true error, where it can be known.
    pub error: Option<f64>,
    pub estimate: f64,
    pub uncertainty: f64,
    pub limits: Limits,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    pub error: Option<f64>,
    pub estimate: Option<f64>,
    /// Of the true error over the estimate.
    pub factor: Option<f64>,
}

impl Score {
    pub fn misses(&self) -> bool {
        let Limits { error, estimate, factor } = self.limits;
        let exceeds =
            |value: f64, limit: Option<f64>| limit.is_some_and(|limit| value.is_nan() || value > limit);
        exceeds(self.estimate, estimate)
            || self.error.is_some_and(|found| exceeds(found, error))
            || factor.is_some_and(|factor| !self.is_within(factor))
    }

    pub fn is_honest(&self) -> bool {
        self.is_within(HONEST_FACTOR)
    }

    fn is_within(&self, factor: f64) -> bool {
        self.error.is_none_or(|error| error < factor * self.estimate + self.uncertainty)
    }
}

/// A model and its reference.
pub struct Case {
    pub name: String,
    pub text: String,
    pub reference: Reference,
}

impl Case {
    /// The models that have a reference.
    pub fn names() -> Vec<String> {
        [reference::names(), vec![linear::NAME.into()]].concat()
    }

    pub fn named(name: &str) -> Self {
        let (text, reference) = if name == linear::NAME {
            linear::model()
        } else {
            let text = reference::read(&format!("{name}.sde")).or(gallery::text(name).map(String::from));
            (text.unwrap_or_else(|| panic!("there is no model `{name}`")), Reference::load(name))
        };
        Case { name: name.into(), text, reference }
    }

    pub fn checks_second_harmonic(&self) -> bool {
        matches!(&*self.name, "stuart-landau" | "morris-lecar")
    }

    /// The limits of the true errors of λ1, Q, P0 and P, and h. Most references are too rough to set any.
    fn limits(&self, effort: Effort) -> [Option<f64>; 4] {
        match &*self.name {
            "stuart-landau" => [0.002, 0.003, 0.01, 0.01].map(Some),
            "morris-lecar-pair" => [0.01, 0.015, 0.03, 0.03].map(Some),
            "warped-6" => [None, None, Some(0.03), Some(0.03)],
            "warped-12" => [None, None, Some(0.15), Some(0.03)],
            "lorenz" if effort == Effort::Thorough => [Some(0.08), Some(0.05), Some(0.03), None],
            "lorenz" => [Some(0.08), Some(0.08), Some(0.03), None],
            linear::NAME => [Some(0.03), Some(0.03), None, None],
            name if reference::read(&format!("{name}.sde")).is_none() => [0.02, 0.02, 0.04, 0.04].map(Some),
            _ => [None; 4],
        }
    }

    /// The scores of λ1, Q, P0, P and h. P0 and P have none where there is no density.
    pub fn score(&self, solution: &Solution) -> Scores {
        let (reference, report) = (&self.reference, &solution.report);
        let [lambda_limit, q_limit, density_limit, h_limit] = self.limits(report.settings.effort);
        let tabled = |function, noise| {
            let rescale = !matches!(function, Function::P0);
            let error = |first, every| {
                reference::error(
                    solution,
                    reference.samples.iter().skip(first).step_by(every),
                    function,
                    rescale,
                )
            };
            // One point that happens to lie far out can carry most of a table's error. Its two halves show that.
            let sampling = (error(0, 2)? - error(1, 2)?).abs() / 2.0;
            Some((error(0, 1)?, reference.uncertainty(noise) + sampling))
        };
        let grid = LazyCell::new(|| on_a_grid(solution));
        let score = |function, noise, of: fn(Errors) -> Option<f64>, limit: Option<f64>, most_estimate| {
            let on_grid =
                || grid.and_then(|[differences, uncertainties]| of(differences).zip(of(uncertainties)));
            let known = tabled(function, noise)
                .or_else(|| on_grid().filter(|&(_, uncertainty)| uncertainty < UNRESOLVED));
            let is_q = matches!(function, Function::Q);
            Some(Score {
                error: known.map(|(error, _)| error),
                // A function that is withheld misses any limit.
                estimate: of(report.errors).unwrap_or(f64::INFINITY),
                uncertainty: known.map_or(0.0, |(_, uncertainty)| uncertainty),
                limits: Limits {
                    error: limit,
                    estimate: Some(most_estimate).filter(|_| is_q || limit.is_none()),
                    factor: Some(HONEST_FACTOR),
                },
            })
        };
        let has_density = report.warnings.iter().all(|warning| warning.code != "no-density");
        let density = |function, noise, of| {
            score(function, noise, of, density_limit, MOST_OF_DENSITY).filter(|_| has_density)
        };
        [
            Some(eigenvalue(report.lambda1, reference, "lambda1", lambda_limit)),
            score(Function::Q, "q_noise", |errors| Some(errors.q), q_limit, MOST_ESTIMATE),
            density(Function::P0, "p0_noise", |errors| errors.p0),
            density(Function::P, "p_noise", |errors| errors.p),
            score(Function::H, "p_noise", |errors| errors.h, h_limit, MOST_OF_RATIO),
        ]
    }
}

/// The functions' distances from the cross-check's, and the uncertainties of those, if a grid can solve the model.
fn on_a_grid(Solution { report, fields, .. }: &Solution) -> Option<[Errors; 2]> {
    let check = cross_check(report, fields, &CrossCheckOptions::default(), &Stop::default()).ok()?;
    let ModeCheck { differences, uncertainties, .. } = check.modes[0];
    // The distances are weighted by the grid's P0, so the grid must resolve that too.
    (uncertainties.p0? < UNRESOLVED).then_some([differences, uncertainties])
}

fn eigenvalue(found: Eigenvalue, reference: &Reference, key: &str, limit: Option<f64>) -> Score {
    let exact = reference.eigenvalue(key);
    Score {
        error: Some(eigenvalue_error(found, exact)),
        estimate: found.error / -exact.re,
        uncertainty: reference.uncertainty("uncertainty") / -exact.re,
        limits: Limits { error: limit, estimate: Some(MOST_ESTIMATE), factor: Some(MOST_BARS) },
    }
}

/// The score of the mode nearest the reference's second harmonic.
pub fn second_harmonic(reference: &Reference, solution: &Solution) -> Score {
    let key = "second_harmonic";
    let error = |mode: &&Eigenvalue| eigenvalue_error(**mode, reference.eigenvalue(key));
    let nearest =
        solution.report.modes.iter().min_by(|a, b| error(a).total_cmp(&error(b))).expect("λ1 is a mode");
    eigenvalue(*nearest, reference, key, Some(HARMONIC_LIMIT))
}
