//! The part of a window that a picture shows.

use serde::Deserialize;

use super::axes::{Axis, between, window};
use crate::model::State;

#[derive(Clone, Copy, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Zoom {
    /// The middle of the picture, as a share of the window across and up.
    pub centre: [f64; 2],
    /// At 1 the whole window shows.
    pub factor: f64,
}

impl Default for Zoom {
    fn default() -> Self {
        Zoom { centre: [0.5; 2], factor: 1.0 }
    }
}

impl Zoom {
    /// From a share of the picture in one direction to a share of the window.
    pub(super) fn share(self, direction: usize, share: f64) -> f64 {
        self.centre[direction] + (share - 0.5) / self.factor
    }

    /// The picture's axes, along the `states` with these indices.
    pub(super) fn axes<'a>(self, states: &'a [State], axes: &[usize]) -> Vec<Axis<'a>> {
        let axis = |(direction, &axis): (usize, &usize)| {
            let range = [0.0, 1.0].map(|end| between(window(&states[axis]), self.share(direction, end)));
            Axis::new(&states[axis].name, range).in_unit(&states[axis].unit)
        };
        axes.iter().take(2).enumerate().map(axis).collect()
    }
}
