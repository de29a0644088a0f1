//! Coordinates in which the stationary paths have size 1, whatever the model's units.

use std::f64::consts::TAU;

use nalgebra::DMatrix;

use crate::model::graph::{Expr, Graph};
use crate::model::operator::Unary;
use crate::model::{Boundary, Model};
use crate::numeric::cloud::Cloud;
use crate::numeric::pack::packed;
use crate::numeric::statistics::{mean_and_deviation, quantiles};

/// A spread below this fraction of a state's value is rounding in `f32`.
pub const RESOLUTION: f64 = 2e-6;
/// This share of the points at each end is pulled in before the spread is taken. A heavy tail has no variance.
const OUTLIERS: f64 = 0.001;

/// How one state is scaled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axis {
    pub centre: f64,
    /// The standard deviation; for a periodic state, the period over 2π.
    pub scale: f64,
    pub periodic: bool,
}

packed!(Axis { centre, scale, periodic });

/// Maps states to features: each state standardised, and each periodic one as a cosine and a sine.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub axes: Vec<Axis>,
}

packed!(Frame { axes });

impl Frame {
    pub fn of(model: &Model, cloud: &Cloud) -> Self {
        let axis = |(index, state): (usize, &crate::model::State)| {
            if let Some([low, high]) = state.ends(Boundary::Periodic) {
                return Axis { centre: (low + high) / 2.0, scale: (high - low) / TAU, periodic: true };
            }
            let [low, high] = quantiles(cloud.coordinate(index), [OUTLIERS, 1.0 - OUTLIERS]);
            let (centre, spread) =
                mean_and_deviation(cloud.coordinate(index).map(|value| value.clamp(low, high)));
            let moves = spread > RESOLUTION * centre.abs() + f64::from(f32::MIN_POSITIVE);
            let fallback =
                state.window.map_or(state.magnitude().max(centre.abs()), |[low, high]| (high - low) / 4.0);
            Axis { centre, scale: if moves { spread } else { fallback }, periodic: false }
        };
        Frame { axes: model.states.iter().enumerate().map(axis).collect() }
    }

    /// The model, knowing the sizes of its states, so that its tapes keep within `f32`'s range.
    pub fn sized(&self, model: &Model) -> Model {
        let mut model = model.clone();
        model.measured_sizes = Some(self.axes.iter().map(|axis| axis.centre.abs() + axis.scale).collect());
        model
    }

    /// The covariance of the standardised states.
    pub fn covariance(&self, cloud: &Cloud) -> DMatrix<f64> {
        let standardised = DMatrix::from_fn(cloud.dimension(), cloud.len(), |state, point| {
            (f64::from(cloud.point(point)[state]) - self.axes[state].centre) / self.axes[state].scale
        });
        let mean = standardised.column_mean();
        &standardised * standardised.transpose() / cloud.len() as f64 - &mean * mean.transpose()
    }

    /// The features at each of `points`, which are states of `model`.
    pub fn features_of(&self, model: &Model, points: &Cloud) -> Cloud {
        let mut graph = Graph::default();
        let features = self.features(&mut graph);
        model.compile(&graph, &features).map(points)
    }

    /// Each state centred and scaled.
    pub fn standardise<T: Copy + Into<f64>>(
        &self,
        points: impl IntoIterator<Item = impl AsRef<[T]>>,
    ) -> Cloud {
        let points = points.into_iter();
        let mut values = Vec::with_capacity(self.axes.len() * points.size_hint().0);
        for point in points {
            values.extend(self.axes.iter().zip(point.as_ref()).map(|(axis, &value)| {
                let scaled = (value.into() - axis.centre) / axis.scale;
                (if axis.periodic { scaled - TAU * (scaled / TAU).round() } else { scaled }) as f32
            }));
        }
        Cloud::new(self.axes.len(), values)
    }

    /// The inverse of [`Frame::standardise`].
    pub fn restore(&self, standardised: &Cloud) -> Cloud {
        let values = standardised.values().iter().zip(self.axes.iter().cycle());
        Cloud::new(
            self.axes.len(),
            values.map(|(&value, axis)| (axis.centre + axis.scale * f64::from(value)) as f32).collect(),
        )
    }

    /// The logarithm of the volume of a unit cube of standardised states.
    pub fn log_volume(&self) -> f64 {
        self.axes.iter().map(|axis| axis.scale.ln()).sum()
    }

    pub fn scales(&self) -> Vec<f64> {
        self.axes.iter().map(|axis| axis.scale).collect()
    }

    pub fn feature_count(&self) -> usize {
        self.axes.iter().map(|axis| 1 + usize::from(axis.periodic)).sum()
    }

    pub fn features_at(&self, point: &[f64]) -> impl Iterator<Item = f64> {
        self.axes
            .iter()
            .zip(point)
            .flat_map(|(axis, value)| {
                let scaled = (value - axis.centre) / axis.scale;
                if axis.periodic { [Some(scaled.cos()), Some(scaled.sin())] } else { [Some(scaled), None] }
            })
            .flatten()
    }

    /// State `index`, centred and scaled.
    pub fn standardised(&self, graph: &mut Graph, index: usize) -> Expr {
        let state = graph.input(index);
        let centred = graph.shift(state, -self.axes[index].centre);
        graph.scale(1.0 / self.axes[index].scale, centred)
    }

    pub fn features(&self, graph: &mut Graph) -> Vec<Expr> {
        let mut features = Vec::new();
        for (index, axis) in self.axes.iter().enumerate() {
            let scaled = self.standardised(graph, index);
            if axis.periodic {
                features.extend([Unary::Cos, Unary::Sin].map(|op| graph.unary(op, scaled)));
            } else {
                features.push(scaled);
            }
        }
        features
    }
}
