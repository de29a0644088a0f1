//! The figures of a finished run, as the page first shows them.

use serde_json::json;

use super::cloud::{Camera, Cloud};
use super::field::Subject;
use super::{Figure, Illustration, Part, Slice};
use crate::analysis::particles::Spread;
use crate::numeric::stop::Stop;
use crate::solution::{EvaluateError, Fields, Function, History, Report};

const PARTS: [(Part, &str); 4] = [
    (Part::Phase, "phase"),
    (Part::Modulus, "modulus"),
    (Part::Real, "real"),
    (Part::Imaginary, "imaginary"),
];
/// The page's first view of a cloud.
const CAMERA: Camera = Camera { yaw: 25.0, pitch: 15.0, threshold: 0.05 };

/// How the states are brought into a flat picture.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Space {
    Slice,
    Cloud,
    Marginal,
}

/// A finished run, with its stationary points.
pub(crate) struct RunFigures<'a> {
    pub report: &'a Report,
    pub fields: &'a Fields,
    pub visited: &'a [Vec<f64>],
}

impl RunFigures<'_> {
    /// The functions of `mode`, counted from 1, along the axes of `slice`. One that is too rough to draw is
    /// given as a marginal.
    pub fn functions(
        &self,
        mode: usize,
        slice: &Slice,
        space: Space,
    ) -> Result<Vec<Illustration>, EvaluateError> {
        let RunFigures { report, fields, visited } = *self;
        let oscillates = report.mode(mode)?.im != 0.0;
        let errors = report.mode_errors.get(mode - 1).ok_or(EvaluateError::Damaged)?;
        let figure = |function, part| {
            let (fields, states, visited) = (fields.clone(), report.states.clone(), visited.to_vec());
            let subject = Subject { fields, states, mode, function, part, visited };
            match space {
                Space::Cloud if errors.allow_drawing(function) => {
                    Figure::Cloud { cloud: Cloud::new(subject), camera: CAMERA }
                }
                Space::Slice if errors.allow_drawing(function) => {
                    Figure::Field { subject, slice: slice.clone(), draft: false }
                }
                _ => Figure::Marginal { subject, axes: slice.axes.clone() },
            }
        };
        let illustration = |name: String, function: Function, (part, part_name): (Part, &str)| {
            let space = match space {
                Space::Slice => "slice",
                Space::Cloud => "cloud",
                Space::Marginal => "marginal",
            };
            let mut view = json!({ "field": function, "part": part_name, "mode": mode, "axes": slice.axes });
            if report.states.len() > 2 {
                (view["space"], view["through"]) = (json!(space), json!(slice.through));
            }
            Illustration::new(name, figure(function, part)).seen_in(&view)
        };
        let complex = [Some((Function::Q, "q")), errors.p.or(errors.h).map(|_| (Function::P, "p"))];
        let mut figures = Vec::new();
        for (function, letter) in complex.into_iter().flatten() {
            let parts = PARTS.into_iter().filter(|&(part, _)| oscillates || part == Part::Real);
            figures.extend(parts.map(|part| illustration(format!("{letter}-{}", part.1), function, part)));
        }
        let [_, modulus, real, _] = PARTS;
        figures.push(illustration("p0".into(), Function::P0, modulus));
        figures.extend(report.isostable.map(|_| illustration("isostable".into(), Function::Isostable, real)));
        Ok(figures)
    }

    pub fn spectrum(&self) -> Illustration {
        Illustration::new(
            "spectrum",
            Figure::Spectrum { modes: self.report.modes.clone(), fits: self.report.fits },
        )
        .seen_in(&json!({ "panel": "spectrum" }))
    }

    /// One for each step that `history` holds.
    pub fn steps(&self, history: &History) -> Vec<Illustration> {
        let RunFigures { report, fields, .. } = *self;
        let History { points, decays, estimates, losses } = history.clone();
        let signals = |decays| {
            let spread = Spread::simulate(report, fields, &Stop::default()).ok();
            Figure::Spread { states: report.states.clone(), spread, decays }
        };
        let comparison = |estimates| Figure::Comparison {
            states: report.states.clone(),
            estimates,
            fields: Some(fields.clone()),
            oscillates: report.lambda1.im != 0.0,
        };
        let figures = [
            ("points", points.map(|points| Figure::Points { points })),
            ("simulate", decays.clone().map(signals)),
            ("decay", decays.map(|decays| Figure::Decays { decays })),
            ("least-squares", estimates.map(comparison)),
            ("train", (!losses.is_empty()).then_some(Figure::Losses { losses })),
        ];
        let illustration = |(number, (step, figure)): (usize, (&str, Option<Figure>))| {
            Some(
                Illustration::new(format!("step-{number}-{step}"), figure?).seen_in(&json!({ "step": step })),
            )
        };
        (1..).zip(figures).filter_map(illustration).collect()
    }
}
