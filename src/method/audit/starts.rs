//! Where the audit's paths start: more often in seldom-visited places than chance would have it.
//!
//! A well with a thousandth of the mass can hold most of a network's error, and plain sampling would send no two
//! paths there. Each path carries the weight that undoes the favour, so the ensemble is still stationary.

use rand::RngExt;

use super::tuning::{FAVOURED_SHARE, MOST_FAVOUR, PATHS, REGIONS, START_CANDIDATES};
use crate::method::points::{crowding, draw_evenly};
use crate::model::Model;
use crate::numeric::cloud::Cloud;
use crate::numeric::random::Stream;
use crate::numeric::statistics::mean;
use crate::solution::Frame;

/// The starts, and their weights, whose mean is about 1.
pub fn draw(model: &Model, frame: &Frame, stationary: &Cloud, stream: Stream) -> (Cloud, Vec<f64>) {
    let candidates = Cloud::from_points(stationary.dimension(), stationary.points().take(START_CANDIDATES));
    let even = candidates.len() as f64 / REGIONS as f64;
    let favour = |members: f64| 1.0 - FAVOURED_SHARE + FAVOURED_SHARE * f64::min(even / members, MOST_FAVOUR);
    let favours: Vec<f64> =
        crowding(&frame.features_of(model, &candidates), REGIONS).into_iter().map(favour).collect();
    let (drawn, usual) =
        (draw_evenly(&favours, PATHS, stream.generator().random()), mean(favours.iter().copied()));
    (
        Cloud::from_points(candidates.dimension(), drawn.iter().map(|&index| candidates.point(index))),
        drawn.iter().map(|&index| usual / favours[index]).collect(),
    )
}
