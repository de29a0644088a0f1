//! Whether the parts of a stored run fit together, as everything that uses a run assumes.

use super::SavedRun;
use crate::model::{Model, State};
use crate::solution::History;
use crate::solution::{Eigenvalue, Errors, Estimates, Fields, Report};

/// Far more time steps to a decay time than any run can afford.
const MOST_STEPS_PER_DECAY: f64 = 1e9;

/// The first part that does not fit.
pub(super) fn misfit(SavedRun { report, fields, history }: &SavedRun) -> Option<&'static str> {
    let Ok(model) = Model::parse(&report.model).and_then(|model| model.with_parameters(&report.settings.set))
    else {
        return Some("model and parameters");
    };
    let verdicts = [
        ("states", states_fit(&report.states, model.states())),
        ("eigenvalues", eigenvalues_fit(report)),
        ("choices", choices_fit(report)),
        ("networks", networks_fit(report, fields)),
        ("steps", history_fits(history, &report.states)),
    ];
    verdicts.into_iter().find(|(_, fits)| !fits).map(|(part, _)| part)
}

/// Paths are simulated in single precision.
fn is_range([low, high]: [f64; 2]) -> bool {
    low < high && [low, high].iter().all(|&end| (end as f32).is_finite())
}

fn states_fit(used: &[State], written: &[State]) -> bool {
    let fits = |(used, written): (&State, &State)| {
        (&used.name, used.boundary) == (&written.name, written.boundary) && used.window.is_some_and(is_range)
    };
    used.len() == written.len() && used.iter().zip(written).all(fits)
}

fn eigenvalues_fit(Report { lambda1, modes, mode_errors, errors, anchors, .. }: &Report) -> bool {
    let is_sized = |mode: &Eigenvalue| is_range([-mode.re.abs(), mode.im.abs() + mode.error.abs()]);
    (modes.first(), mode_errors.first()) == (Some(lambda1), Some(errors))
        && [mode_errors.len(), anchors.len()] == [modes.len(); 2]
        && modes.iter().all(is_sized)
}

fn choices_fit(Report { choices, states, lambda1, .. }: &Report) -> bool {
    let is_affordable = |step: f64| lambda1.re.abs() * step * MOST_STEPS_PER_DECAY > 1.0;
    choices.window.as_ref().is_some_and(|all| all.len() == states.len() && all.iter().copied().all(is_range))
        && choices.start.as_ref().is_some_and(|start| start.len() == states.len())
        && choices.time_step.is_some_and(is_affordable)
}

fn networks_fit(report: &Report, fields: &Fields) -> bool {
    let answers = |(mode, (anchor, errors)): (usize, (&Vec<f64>, &Errors))| {
        fields.evaluate(mode, std::slice::from_ref(anchor)).is_ok_and(|values| {
            let at_anchor = values[0];
            at_anchor.q.is_finite()
                && (at_anchor.p0.is_some() || errors.p0.is_none())
                && (at_anchor.p.is_some() || errors.p.is_none())
                && (at_anchor.h.is_some() || errors.h.is_none())
                && at_anchor.isostable.is_some() == report.isostable.is_some()
        })
    };
    fields.modes() == report.modes.len()
        && fields.frame.axes.len() == report.states.len()
        && fields.frame.axes.iter().all(|axis| is_range([axis.centre, axis.centre + axis.scale]))
        && (1..).zip(report.anchors.iter().zip(&report.mode_errors)).all(answers)
}

fn history_fits(History { points, decays, estimates, .. }: &History, states: &[State]) -> bool {
    let are_points = |points: &[Vec<f64>]| points.iter().all(|point| point.len() == states.len());
    let are_values = |Estimates { points, q }: &Estimates| are_points(points) && q.len() == points.len();
    points.iter().all(|all| {
        all.states == states
            && are_points(&all.training)
            && are_points(&all.reference)
            && are_values(&all.sketch)
    }) && estimates.iter().all(are_values)
        && decays.iter().all(|both| both.forward.is_sound() && both.backward.is_sound())
}
