//! The pilot and step 1: all that the later steps share.

use super::plan::Plan;
use super::{Points, RunError, Settings};
use crate::collocation::{Boxes, Grid, Mixture, Sampler};
use crate::integrator::{Integrator, Simulator};
use crate::model::Model;
use crate::model::graph::Graph;
use crate::numeric::cloud::Cloud;
use crate::numeric::random::Stream;
use crate::pilot::{Pilot, Sketch};

/// Reference points shown to a monitor.
const POINTS_SHOWN: usize = 2000;

pub struct Setup<'a> {
    pub model: &'a Model,
    pub stream: Stream,
    pub pilot: Pilot,
    pub plan: Plan,
    pub integrator: Integrator<'a>,
    pub sampler: Sampler,
    /// The forward simulation's training boxes, and where in each the paths are.
    pub boxes: Boxes,
    pub centroids: Cloud,
    /// The backward simulation's training points.
    pub training: Mixture,
    pub reference: Mixture,
}

impl<'a> Setup<'a> {
    pub fn new(simulator: &'a Simulator<'a>, settings: &Settings) -> Result<Self, RunError> {
        let stream = Stream::new(settings.seed);
        let pilot = Pilot::run(simulator, 1, None, stream.named("pilot"))?;
        let integrator = simulator.integrator(pilot.step);
        let plan = Plan::new(settings.effort, &integrator, pilot.sketches[pilot.wanted[0]].eigenvalue);

        let window = pilot.states.iter().flat_map(|state| state.window).collect();
        let (count, gap) = (plan.stationary_points, plan.stationary_gap);
        let sampler =
            Sampler::new(&integrator, &pilot.ensemble, window, count, gap, stream.named("stationary"))?;
        let scales: Vec<f64> = pilot.frame.axes.iter().map(|axis| axis.scale).collect();
        let visited = (plan.alpha * plan.boxes as f64) as usize;
        let grid = Grid::resolving(&sampler.window, &scales, &sampler.stationary, visited);
        let boxes = sampler.boxes(grid, plan.boxes, plan.alpha, stream.named("boxes"));
        Ok(Setup {
            model: simulator.model,
            centroids: boxes.centroids(&sampler.stationary),
            training: sampler.mixture(plan.training_points, plan.alpha, stream.named("training")),
            reference: sampler.mixture(plan.reference_points, plan.alpha, stream.named("reference")),
            stream,
            pilot,
            plan,
            integrator,
            sampler,
            boxes,
        })
    }

    /// The pilot's sketch of the mode that is solved in this place, counted from 0.
    pub fn sketch(&self, mode: usize) -> &Sketch {
        &self.pilot.sketches[self.pilot.wanted[mode]]
    }

    /// All the pilot's other sketches, slowest first.
    pub fn other_sketches(&self, mode: usize) -> impl Iterator<Item = &Sketch> {
        let own = self.pilot.wanted[mode];
        self.pilot
            .sketches
            .iter()
            .enumerate()
            .filter(move |(index, _)| *index != own)
            .map(|(_, sketch)| sketch)
    }

    /// |λ1|, roughly. The networks measure time in its inverse.
    pub fn rate(&self) -> f64 {
        self.sketch(0).eigenvalue.norm()
    }

    /// The networks' inputs at each point.
    pub fn features(&self, points: &Cloud) -> Cloud {
        let mut graph = Graph::default();
        let features = self.pilot.frame.features(&mut graph);
        self.model.compile(&graph, &features).map(points)
    }

    pub fn start(&self) -> Vec<f64> {
        self.pilot.states.iter().flat_map(|state| state.start).collect()
    }

    pub fn points(&self) -> Points {
        let reference = self.reference.joined();
        let shown = reference.points().step_by(reference.len().div_ceil(POINTS_SHOWN));
        Points {
            states: self.pilot.states.clone(),
            training: self.training.joined().to_lists(),
            reference: Cloud::from_points(reference.dimension(), shown).to_lists(),
        }
    }
}
