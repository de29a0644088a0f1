//! The forward and backward operators of a model, as seeds for the network's jets.

mod probe;
mod rows;
mod tuning;

use num_complex::Complex64;

use crate::model::graph::{Expr, Graph};
use crate::model::operator::Binary;
use crate::model::tape::Tape;
use crate::model::{Boundary, Model};
use crate::numeric::cloud::Cloud;
use crate::solution::{Envelope, Frame};
pub use probe::{BackwardEquation, Probe};
pub use rows::{Group, Kind, Rows, times};
pub use tuning::LAYER;
use tuning::THICKEST_LAYER;

/// The equation that a network solves.
#[derive(Clone, Copy, Debug)]
pub enum Equation {
    /// L†Q = λQ.
    Backward,
    /// L P0 / P0 = 0 for log P0, which is the network plus `base`.
    Stationary { base: Expr },
}

/// Turns points into rows. Time is in units of `1 / rate`, and so is the eigenvalue that goes with them.
pub struct Operator {
    pub rate: f64,
    kind: Kind,
    channels: usize,
    values: Tape,
    interior: Tape,
    /// The jets across the nearby walls, and the distance from the nearest in thicknesses of its layer.
    walls: Option<(Tape, Tape)>,
}

impl Operator {
    /// The operator for log P0 relative to `envelope`, or without one for Q, on networks of `frame`'s features.
    pub fn of(
        model: &Model,
        frame: &Frame,
        envelope: Option<&Envelope>,
        rate: f64,
        diffusion: &[f64],
    ) -> Self {
        let mut graph = model.graph.clone();
        let features = frame.features(&mut graph);
        let equation = match envelope {
            Some(envelope) => Equation::Stationary { base: envelope.expression(frame, &mut graph) },
            None => Equation::Backward,
        };
        Operator::new(model, graph, &features, equation, rate, diffusion)
    }

    /// `graph` extends the model's, and holds the network's `features`. `diffusion` is each state's mean aᵢᵢ.
    pub fn new(
        model: &Model,
        mut graph: Graph,
        features: &[Expr],
        equation: Equation,
        rate: f64,
        diffusion: &[f64],
    ) -> Self {
        let graph = &mut graph;
        let zero = graph.constant(0.0);
        let (kind, base, (drift, source, flux)) = match equation {
            Equation::Backward => {
                (Kind::Eigen, zero, (model.drift.clone(), zero, vec![zero; model.dimension()]))
            }
            Equation::Stationary { base } => (Kind::LogDensity, base, adjoint(model, graph)),
        };
        let functions = [features, &[base]].concat();
        let gradients: Vec<Vec<Expr>> =
            (0..model.dimension()).map(|state| graph.partial(&functions, state)).collect();

        let mut jets = functions.clone();
        let mut generator = graph.directional(&functions, &drift);
        let noise = model.fewest_noises(graph);
        for column in &noise {
            let slopes = graph.directional(&functions, column);
            jets.extend(slopes.into_iter().map(|slope| graph.scale((0.5 / rate).sqrt(), slope)));
            for (gradient, &entry) in gradients.iter().zip(column) {
                let (curvatures, half) = (graph.directional(gradient, column), graph.scale(0.5, entry));
                generator = generator
                    .iter()
                    .zip(curvatures)
                    .map(|(&sum, curvature)| graph.add_product(sum, half, curvature))
                    .collect();
            }
        }
        generator[features.len()] = graph.add(generator[features.len()], source);
        jets.extend(generator.into_iter().map(|entry| graph.scale(1.0 / rate, entry)));

        Operator {
            rate,
            kind,
            channels: noise.len() + 2,
            values: model.compile(graph, &functions),
            interior: model.compile(graph, &jets),
            walls: walls(model, graph, &functions, &flux, rate, diffusion),
        }
    }

    /// Rows that ask for `targets`, each with its weight.
    pub fn data(&self, points: &Cloud, targets: &[Complex64], weights: &[f64]) -> Rows {
        Rows::new(Kind::Value, 1, &self.values, &[points]).asking(targets, weights)
    }

    /// Rows that ask for no more than `targets`.
    pub fn ceilings(&self, points: &Cloud, targets: &[Complex64]) -> Rows {
        Rows { kind: Kind::Ceiling, ..self.data(points, targets, &vec![1.0; points.len()]) }
    }

    pub fn interior(&self, points: &Cloud) -> Rows {
        Rows::new(self.kind, self.channels, &self.interior, &[points])
    }

    /// The points that lie next to a wall, each with its depth in the layer from 0 to 1, and their rows.
    ///
    /// The residual is the flux through the wall over the layer's thickness. Added to the interior
    /// residual at these points, it stands for the push that paths get from the wall.
    pub fn walls(&self, points: &Cloud) -> (Vec<(usize, f64)>, Rows) {
        let Some((jets, depths)) = &self.walls else {
            return (Vec::new(), Rows { kind: Kind::Wall, channels: 2, groups: Vec::new(), points: 0 });
        };
        let near: Vec<(usize, f64)> =
            depths.map(points).coordinate(0).enumerate().filter(|&(_, depth)| depth < 1.0).collect();
        let layer =
            Cloud::from_points(points.dimension(), near.iter().map(|&(index, _)| points.point(index)));
        (near, Rows::new(Kind::Wall, 2, jets, &[&layer]))
    }
}

/// Writes L p as b·∇p + a:∇∇p + c p, and minus its flux as a∇p + v p. Returns (b, c, v).
fn adjoint(model: &Model, graph: &mut Graph) -> (Vec<Expr>, Expr, Vec<Expr>) {
    let zero = graph.constant(0.0);
    let divergence = |graph: &mut Graph, field: &[Expr]| {
        field.iter().enumerate().fold(zero, |sum, (state, &entry)| {
            let slope = graph.partial(&[entry], state)[0];
            graph.add(sum, slope)
        })
    };
    let (mut drift, mut flux) = (Vec::new(), Vec::new());
    for state in 0..model.dimension() {
        let column = model.diffusion(graph, state);
        let spread = divergence(graph, &column);
        flux.push(graph.sub(spread, model.drift[state]));
        drift.push(graph.add(spread, flux[state]));
    }
    (drift, divergence(graph, &flux), flux)
}

fn walls(
    model: &Model,
    graph: &mut Graph,
    functions: &[Expr],
    flux: &[Expr],
    rate: f64,
    diffusion: &[f64],
) -> Option<(Tape, Tape)> {
    let zero = graph.constant(0.0);
    let (mut on_wall, mut depth, mut across) = (model.inputs(graph), graph.constant(1.0), Vec::new());
    for (index, state) in model.states.iter().enumerate() {
        let Some([low, high]) = state.ends(Boundary::Reflecting).filter(|_| diffusion[index] > 0.0) else {
            continue;
        };
        let thickness = (LAYER * (diffusion[index] / rate).sqrt()).min(THICKEST_LAYER * (high - low));
        let value = on_wall[index];
        let [low, inner_low, inner_high, high] =
            [low, low + thickness, high - thickness, high].map(|end| graph.constant(end));
        let (lower, upper) =
            (graph.binary(Binary::Less, value, inner_low), graph.binary(Binary::Less, inner_high, value));
        let raised = graph.select(lower, low, value);
        on_wall[index] = graph.select(upper, high, raised);
        let inward = graph.sub(lower, upper);
        for distance in [graph.sub(value, low), graph.sub(high, value)] {
            let share = graph.scale(1.0 / thickness, distance);
            depth = graph.binary(Binary::Min, depth, share);
        }

        let column = model.diffusion(graph, index);
        let mut slopes = graph.directional(functions, &column);
        slopes[functions.len() - 1] = graph.add(slopes[functions.len() - 1], flux[index]);
        across.push((graph.scale(1.0 / (thickness * rate), inward), slopes));
    }
    if across.is_empty() {
        return None;
    }
    let mut jets = graph.substitute(functions, &on_wall);
    let sums = across.iter().fold(vec![zero; functions.len()], |sums, (factor, slopes)| {
        let slopes = graph.substitute(slopes, &on_wall);
        sums.into_iter().zip(slopes).map(|(sum, slope)| graph.add_product(sum, *factor, slope)).collect()
    });
    jets.extend(sums);
    Some((model.compile(graph, &jets), model.compile(graph, &[depth])))
}
