//! What a kick, a weak drive or a change of a parameter does to a mode: means of Q's derivatives over fresh paths.

mod directions;
mod estimate;
mod experiment;
mod kicks;
mod noiseless;
mod parameters;
mod peak;
mod reading;
mod result;
mod sums;
mod tuning;

use directions::Directions;
use experiment::Experiment;
use parameters::Variation;
pub use peak::peak_phase;
use reading::Reading;
pub use result::{Curve, Measured, MeasuredComplex, Response, ResponseError, Sensitivity, StateResponse};
use tuning::{CORE, HALVED_BELOW, PHASES, ROUGH, SMOOTHED_ERROR, STAND_IN_ERROR, VISITED_CORE};

use crate::method::budget::Budget;
use crate::model::{Boundary, Model};
use crate::numeric::cloud::widen;
use crate::numeric::random::Stream;
use crate::numeric::statistics::quantiles;
use crate::numeric::stop::Stop;
use crate::run::FinishedRun;
use crate::solution::{Effort, EvaluateError, Fields, Report, RunError, Warning};

/// Which response is wanted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ResponseOptions {
    /// The mode, counted from 1.
    pub mode: usize,
    /// Counts the phase from the peak of the state with this name, and not from the run's start point.
    pub zero_at_peak: Option<String>,
    /// How many paths and kicks are afforded, if not as many as at the run's effort.
    pub effort: Option<Effort>,
}

impl Default for ResponseOptions {
    fn default() -> Self {
        ResponseOptions { mode: 1, zero_at_peak: None, effort: None }
    }
}

/// The response of a finished run, computed on the current rayon pool with the run's own seed.
pub fn response(
    report: &Report,
    fields: &Fields,
    options: &ResponseOptions,
    stop: &Stop,
) -> Result<Response, ResponseError> {
    let (mode, run) = (options.mode, FinishedRun::new(report, fields)?);
    fields.checked_mode(mode, &[&run.start])?;
    let (eigenvalue, errors) =
        (report.mode(mode)?, report.mode_errors.get(mode - 1).ok_or(EvaluateError::Damaged)?);
    let zero =
        options.zero_at_peak.as_ref().map_or(Ok(0.0), |state| peak_phase(report, fields, mode, state))?;
    let (model, stationary) = (&run.model, run.stationary_cloud(false));
    let lost = RunError::Failed { what: "the run's paths cannot be simulated again" };
    let point = widen(stationary.points().next().ok_or(lost)?);

    let (mut variations, mut warnings) = (Vec::new(), Vec::new());
    for parameter in &model.parameters {
        match Variation::new(model, parameter, &fields.frame, &point) {
            Ok(variation) => variations.push(variation),
            Err(why) => warnings.push(warning(
                "no-sensitivity",
                format!("{} has no sensitivity here, because {why}. A sweep can measure it.", parameter.name),
            )),
        }
    }
    let directions = &Directions::new(model, variations.iter().flat_map(|it| &it.models), &fields.frame);
    let keeps_sign = |axis: usize| {
        let [low, high] = quantiles(stationary.coordinate(axis), [0.0, 1.0]);
        low * high > 0.0 && model.states[axis].boundary == Boundary::Open
    };
    let (integrator, budget) =
        (run.integrator(stop), Budget::of(options.effort.unwrap_or(report.settings.effort)));
    // The run's step was chosen for the eigenvalue, and may leave the spread of the paths 1% off.
    let work = directions.vectors.len() as f64 * integrator.cost_of(1.0 / eigenvalue.value().norm());
    let halves = !run.stepping.scheme.adapts() && work < HALVED_BELOW * budget.simulation;
    let experiment = Experiment {
        integrator: if halves { integrator.halved() } else { integrator },
        fields: &fields.clone().with_zero_at(mode, zero),
        mode,
        eigenvalue: eigenvalue.value(),
        directions,
        operator: directions.operator(model),
        varied: variations
            .iter()
            .map(|it| (it.models.each_ref().map(|own| directions.operator(own)), it.step))
            .collect(),
        keeps_sign: (0..model.dimension()).map(keeps_sign).collect(),
    };
    let stream = Stream::new(report.seed).named("response");
    let groups = rayon::scope(|_| experiment.run(&stationary, &budget, stream)).map_err(RunError::from)?;

    let h_error = errors.h.or(errors.p).unwrap_or(STAND_IN_ERROR);
    let h_error = h_error * if experiment.smooths() { SMOOTHED_ERROR } else { 1.0 };
    let reading = Reading { groups: &groups, eigenvalue, q_error: errors.q, h_error };
    warnings.extend(cautions(model, &reading));
    let oscillates = eigenvalue.im > 0.0;
    let noiseless = oscillates.then(|| noiseless::curves(&experiment, &point)).flatten();
    let states = model.states.iter().enumerate().map(|(index, state)| StateResponse {
        name: state.name.clone(),
        unit: state.unit.clone(),
        curve: if oscillates { reading.curve(index) } else { Curve::default() },
        spread: if oscillates { reading.spread(index) } else { Vec::new() },
        noiseless: noiseless.as_ref().map(|curves| curves[index].clone()),
        susceptibility: reading.susceptibility(index),
    });
    let sensitivity = |(index, it): (usize, &Variation)| Sensitivity {
        name: it.name.clone(),
        slope: reading.sensitivity(index),
    };
    let (mean_frequency, drift, diffusion) = if oscillates {
        (reading.mean_frequency(), reading.drift(), reading.diffusion())
    } else {
        Default::default()
    };
    Ok(Response {
        mode,
        eigenvalue,
        zero,
        mean_frequency,
        phases: (0..PHASES).filter(|_| oscillates).map(estimate::phase_at).collect(),
        drift,
        diffusion,
        states: states.collect(),
        sensitivities: variations.iter().enumerate().map(sensitivity).collect(),
        warnings,
    })
}

fn warning(code: &str, message: String) -> Warning {
    Warning { code: code.into(), message }
}

fn cautions(model: &Model, reading: &Reading) -> Vec<Warning> {
    let (mut warnings, core, roughness) = (Vec::new(), reading.core_share(), reading.roughness());
    if reading.eigenvalue.im == 0.0 {
        let message = "This mode is real, so it has no phase and no curves. The other numbers hold.";
        warnings.push(warning("no-oscillation", message.into()));
    } else if core > VISITED_CORE {
        let message = format!(
            "Paths visit a zero of Q, where the phase turns without bound: |Q| is below {CORE} for {:.2}% of the \
            time. The reduced diffusion and the spreads diverge there, logarithmically, and are given without those \
            points. The response curves are finite.",
            100.0 * core
        );
        warnings.push(warning("phaseless-point", message));
    }
    if roughness > ROUGH {
        let message = format!(
            "The network's gradient misses the decay rate by {:.0}%, so the reduced equation and the spreads are \
            rough. The error bars allow for that. Try more effort.",
            100.0 * roughness
        );
        warnings.push(warning("rough-gradient", message));
    }
    let sums: Vec<String> = model.conserved().iter().map(|sum| sum.text(&model.states)).collect();
    if !sums.is_empty() {
        let message = format!(
            "{} cannot change, so a push on a state in such a sum is shared: its states give way in proportion to \
            their variances, and the sum stays as it is.",
            sums.join(" and ")
        );
        warnings.push(warning("conserved-kick", message));
    }
    warnings
}
