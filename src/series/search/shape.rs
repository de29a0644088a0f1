//! The spectra that noise is fitted with: a background that never rises with frequency, and humps on it.

use std::f64::consts::PI;

use super::cosines::{Cosines, Frequency};

/// Parameters of a [`Shape`].
pub const PARAMETERS: usize = 4;
/// The logarithm of the least power, which is that of rounding, and of the most.
const POWERS: [f64; 2] = [-25.0, 25.0];
/// The slopes that the background may fall with: from flicker noise to a random walk, and on to a filter's edge.
const SLOPES: [f64; 3] = [0.5, 2.2, 16.0];
/// What a red background must gain in log-likelihood over a white one, for its three further parameters.
const RED_PRICE: f64 = 2.5;
/// Smooth noise must gain this much more, and an edge that much. They are rarer, and their shoulders fit a broad rhythm
/// almost as well as a hump does. The first is the least at which El Niño's usual indices have a rhythm.
const SMOOTH_PRICE: f64 = 4.5;
const EDGE_PRICE: f64 = 8.0;
/// A hump's least half-width, times the length of a piece. A narrower one would fit a single coefficient.
pub const NARROWEST: f64 = 2.0;
/// Its greatest, in radians a sample.
const WIDEST: f64 = 1.5;

/// One term of a spectrum.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub kind: Kind,
    pub parameters: [f64; PARAMETERS],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// w + a / (1 + (s/s₀)²)^(α/2) with s = sin(θ/2), from ln w, ln a, ln s₀ and α. Red noise, flicker noise and random
    /// walks, each with noise of measurement, are all of this form.
    Red,
    /// The same with a steeper slope, as when one relaxation drives another.
    Smooth,
    /// The same without a.
    White,
    /// w + a / (1 + (s/s₀)^α): noise that went through a low-pass filter.
    Edge,
    /// Any observable of a noisy linear oscillator with the eigenvalue −γ + iω. The parameters are the logarithm of its
    /// height, ω, ln γ, and a mixture from 0 for its position to 1 for its velocity.
    Hump,
    /// The same for one state that changes its sign with each sample.
    Flip,
}

impl Shape {
    pub fn red(floor: f64, height: f64, corner: f64, slope: f64) -> Shape {
        Shape { kind: Kind::Red, parameters: [floor.ln(), height.ln(), (corner / 2.0).sin().ln(), slope] }
    }

    pub fn white(floor: f64) -> Shape {
        Shape { kind: Kind::White, parameters: [floor.ln(), POWERS[0], 0.0, 2.0] }
    }

    pub fn hump(height: f64, frequency: f64, width: f64) -> Shape {
        Shape { kind: Kind::Hump, parameters: [height.ln(), frequency, width.ln(), 0.5] }
    }

    pub fn flip(height: f64, width: f64) -> Shape {
        Shape { kind: Kind::Flip, ..Shape::hump(height, PI, width) }
    }

    /// The ω and γ of a hump or a flip.
    pub fn place(&self) -> Option<(f64, f64)> {
        matches!(self.kind, Kind::Hump | Kind::Flip).then(|| (self.parameters[1], self.parameters[2].exp()))
    }

    /// The frequency at which a red background begins to fall.
    pub fn corner(&self) -> Option<f64> {
        let [_, _, corner, slope] = self.parameters;
        let sine = corner.exp() * if self.kind == Kind::Edge { 1.0 } else { (2.0 / slope).sqrt() };
        matches!(self.kind, Kind::Red | Kind::Smooth | Kind::Edge).then(|| 2.0 * sine.min(1.0).asin())
    }

    /// What a background costs in log-likelihood.
    pub fn price(&self) -> f64 {
        match self.kind {
            Kind::Red => RED_PRICE,
            Kind::Smooth => RED_PRICE + SMOOTH_PRICE,
            Kind::Edge => RED_PRICE + EDGE_PRICE,
            _ => 0.0,
        }
    }

    /// Each parameter's range.
    pub fn bounds(&self, &Cosines { length, floor, .. }: &Cosines) -> [[f64; 2]; PARAMETERS] {
        let (widths, fixed) = ([(NARROWEST / length).ln(), WIDEST.ln()], self.parameters.map(|it| [it, it]));
        let (floors, corners) = ([floor.ln().max(POWERS[0]), POWERS[1]], [(0.2 / length).ln(), 1.0]);
        match self.kind {
            Kind::Red => [floors, POWERS, corners, [SLOPES[0], SLOPES[1]]],
            Kind::Smooth | Kind::Edge => [floors, POWERS, corners, [SLOPES[1], SLOPES[2]]],
            Kind::White => [floors, fixed[1], fixed[2], fixed[3]],
            Kind::Hump => [POWERS, [PI / length, PI], widths, [0.0, 1.0]],
            Kind::Flip => [POWERS, fixed[1], widths, fixed[3]],
        }
    }

    /// How far each parameter must move to change the shape much.
    pub fn scales(&self) -> [f64; PARAMETERS] {
        self.place().map_or([2.0, 2.0, 1.0, 1.0], |(_, width)| [2.0, width, 1.0, 0.5])
    }

    /// Adds its power at each of the `frequencies` to `spectrum`.
    pub fn add(&self, frequencies: &[Frequency], spectrum: &mut [f64]) {
        let places = frequencies.iter().zip(spectrum);
        match (self.kind, self.parameters) {
            (Kind::White, [floor, ..]) => places.for_each(|(_, sum)| *sum += floor.exp()),
            (Kind::Red | Kind::Smooth | Kind::Edge, [floor, height, corner, slope]) => {
                let (floor, height, corner) = (floor.exp(), height.exp(), (-2.0 * corner).exp());
                let fall = |square: f64| match self.kind {
                    Kind::Edge => 1.0 + square.powf(slope / 2.0),
                    _ => (1.0 + square).powf(slope / 2.0),
                };
                places.for_each(|(at, sum)| *sum += floor + height / fall(corner * at.sin * at.sin));
            }
            (Kind::Hump | Kind::Flip, [height, frequency, width, mixture]) => {
                let ((sin, cos), near) = ((frequency / 2.0).sin_cos(), (width.exp() / 2.0).sinh().powi(2));
                let poles = |at_sin: f64, at_cos: f64| {
                    (near + (at_sin * cos - at_cos * sin).powi(2))
                        * (near + (at_sin * cos + at_cos * sin).powi(2))
                };
                let size = height.exp() * poles(sin, cos);
                let (slow, fast) = ((1.0 - mixture) / (cos * cos + near), mixture / (sin * sin + near));
                places.for_each(|(at, sum)| {
                    *sum += size * (slow * at.cos * at.cos + fast * at.sin * at.sin) / poles(at.sin, at.cos);
                });
            }
        }
    }
}

/// The sum of the `shapes`.
pub fn spectrum(shapes: &[Shape], frequencies: &[Frequency]) -> Vec<f64> {
    let mut sum = vec![0.0; frequencies.len()];
    shapes.iter().for_each(|shape| shape.add(frequencies, &mut sum));
    sum
}
