//! Pictures of a run. Each is a pure function of its data, a size and a [`Style`].

mod axes;
mod cloud;
mod colour;
mod comparison;
mod curves;
mod difference;
mod dots;
mod drawing;
mod field;
mod grid;
mod illustration;
mod lemma;
mod marginal;
mod options;
mod pair;
mod plate;
mod png;
mod population;
mod response;
mod run_figures;
mod scatter;
mod series;
mod sheet;
mod slice;
mod spectrum;
mod spread;
#[cfg(any(test, target_arch = "wasm32"))]
mod stage;
mod stroke;
mod style;
mod support;
pub(crate) mod svg;
mod sweep;
#[cfg(test)]
mod tests;
mod tint;
mod trajectory;
mod zoom;

use std::cell::RefCell;
use std::rc::Rc;

use plotters::coord::Shift;
use plotters::prelude::*;
use serde::Deserialize;

use crate::analysis::lemma::LemmaTrial;
use crate::analysis::particles::Spread;
use crate::analysis::trajectory::Excerpt;
use crate::model::State;
use crate::solution::{Decays, Estimates, EvaluateError, Fields, Loss, Points};
pub(crate) use colour::ColourMap;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub(crate) use drawing::Frame;
pub(crate) use drawing::{Drawing, Image, Mark};
pub(crate) use field::Part;
pub use illustration::Illustration;
pub(crate) use illustration::{LINK_LEAD, Origin};
pub use options::FigureOptions;
pub(crate) use population::PopulationExcerpt;
pub(crate) use run_figures::{RunFigures, Space};
pub(crate) use series::SeriesExcerpt;
pub(crate) use slice::{Slice, typical};
pub(crate) use style::{Style, UNITS_PER_PIXEL};
#[cfg(not(target_arch = "wasm32"))]
pub(crate) use support::supported_nodes;
use zoom::Zoom;
#[cfg(target_arch = "wasm32")]
pub(crate) use {
    comparison::Comparison, drawing::Label, illustration::Panel, options::MILLIMETRE, stage::Backdrop,
    support::is_supported, tint::reach,
};

/// A picture, with the data that it shows.
// The page sends it as `{kind: figure}`. An inner tag would compile every reader twice, for 50 kB of download.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(tag = "kind"))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Figure {
    /// Step 1: the training and reference points.
    Points { points: Points },
    /// Step 2: a spreading density, beside the signals.
    Spread { states: Vec<State>, spread: Option<Spread>, decays: Decays },
    /// Step 3: the signals against time, with their fits.
    Decays { decays: Decays },
    /// Step 4's values, beside the network's.
    Comparison {
        states: Vec<State>,
        estimates: Estimates,
        #[cfg_attr(test, ts(type = "unknown"))]
        fields: Option<Fields>,
        oscillates: bool,
    },
    /// Step 4's bias and noise, in one series of the lemma's trials.
    Lemma { trials: Vec<LemmaTrial>, varied: lemma::Varied },
    /// The large picture of the page's stage.
    #[cfg(any(test, target_arch = "wasm32"))]
    Stage { backdrop: stage::Backdrop, scenery: stage::Scenery },
    /// A chart beside it.
    #[cfg(any(test, target_arch = "wasm32"))]
    Aside { aside: stage::Aside },
    /// Step 5: the losses of the networks, one after another.
    Losses { losses: Vec<Loss> },
    /// A function over a slice of the states. A draft samples it more coarsely.
    Field { subject: field::Subject, slice: slice::Slice, draft: bool },
    /// P0 or P summed over all states but the `axes`, or Q at the stationary points as they lie along those.
    Marginal { subject: field::Subject, axes: Vec<usize> },
    /// A function of three states, at the points that the paths visit.
    Cloud { cloud: cloud::Cloud, camera: cloud::Camera },
    /// The phase along a trajectory, and the power spectrum of Q.
    Trajectory { excerpt: Excerpt },
    /// What kicks and drives do.
    Response { response: crate::analysis::response::Response, view: response::ResponseView },
    /// The eigenvalues, with step 3's fits of the first.
    Spectrum { modes: Vec<crate::solution::Eigenvalue>, fits: crate::solution::Fits },
    /// A sweep's eigenvalues against its parameter.
    Sweep {
        parameter: String,
        values: Vec<f64>,
        points: Vec<crate::analysis::sweep::SweepPoint>,
        chosen: Option<f64>,
    },
    /// A recording coloured by phase, with its spectrum and the decay.
    Series { excerpt: SeriesExcerpt },
    /// The phases of many cells, and their synchrony.
    Population { excerpt: PopulationExcerpt },
    /// The cross-check's map of the difference in Q.
    Difference { difference: difference::Difference },
}

/// Why a figure was not drawn.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PlotError {
    /// The run has no such function.
    #[error("this function has not been computed")]
    Absent,
    /// The data belong to other states.
    #[error("the figure's data do not fit its states")]
    Misfit,
    /// The function could not be evaluated.
    #[error(transparent)]
    Evaluate(#[from] EvaluateError),
    /// The size that was asked for cannot hold the figure.
    #[error("{0}")]
    Layout(String),
    /// The surface refused a shape.
    #[error("drawing failed: {0}")]
    Backend(String),
}

impl<E: std::error::Error + Send + Sync> From<DrawingAreaErrorKind<E>> for PlotError {
    fn from(error: DrawingAreaErrorKind<E>) -> Self {
        PlotError::Backend(error.to_string())
    }
}

type Area = DrawingArea<Drawing, Shift>;
type Drawn = Result<(), PlotError>;

fn record(size: [f64; 2], draw: &dyn Fn(&Area) -> Drawn) -> Result<Drawing, PlotError> {
    let drawing = Rc::new(RefCell::new(Drawing { size: size.map(style::px).into(), ..Drawing::default() }));
    draw(&Area::from(&drawing))?;
    Ok(drawing.take())
}

impl Figure {
    /// The figure at this width and height in CSS pixels, with no background.
    pub(crate) fn draw(&self, size: [f64; 2], style: &Style) -> Result<Drawing, PlotError> {
        record(size, &|area| self.draw_on(area, style))
    }

    fn draw_on(&self, area: &Area, style: &Style) -> Drawn {
        match self {
            Figure::Points { points } => scatter::points(area, style, points),
            Figure::Decays { decays } => curves::decays(area, style, decays),
            Figure::Spread { states, spread, decays } => {
                spread::draw(area, style, states, spread.as_ref(), decays)
            }
            Figure::Comparison { states, estimates, fields, oscillates } => {
                comparison::draw(area, style, states, estimates, fields.as_ref(), *oscillates)
            }
            Figure::Lemma { trials, varied } => lemma::draw(area, style, trials, *varied),
            #[cfg(any(test, target_arch = "wasm32"))]
            Figure::Stage { backdrop, scenery } => stage::draw(area, style, backdrop, scenery),
            #[cfg(any(test, target_arch = "wasm32"))]
            Figure::Aside { aside } => stage::draw_aside(area, style, aside),
            Figure::Losses { losses } => curves::losses(area, style, losses),
            Figure::Field { subject, slice, draft } => {
                field::draw(area, style, subject, slice, Zoom::default(), *draft).map(drop)
            }
            Figure::Marginal { subject, axes } => {
                marginal::draw(area, style, subject, axes, Zoom::default()).map(drop)
            }
            Figure::Cloud { cloud, camera } => {
                cloud::draw(area, style, cloud, *camera, Zoom::default(), 0.0).map(drop)
            }
            Figure::Trajectory { excerpt } => trajectory::draw(area, style, excerpt),
            Figure::Response { response, view } => response::draw(area, style, response, view),
            Figure::Spectrum { modes, fits } => spectrum::draw(area, style, modes, fits),
            Figure::Sweep { parameter, values, points, chosen } => {
                sweep::draw(area, style, parameter, values, points, *chosen)
            }
            Figure::Series { excerpt } => series::draw(area, style, excerpt),
            Figure::Population { excerpt } => population::draw(area, style, excerpt),
            Figure::Difference { difference } => difference::draw(area, style, difference),
        }
    }
}
