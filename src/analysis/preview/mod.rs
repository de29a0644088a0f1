//! A quick look at other parameter values: a few iterations of the polish on networks that solved
//! nearby ones. Nothing checks it, and it depends on where it began, so it is never a result.

mod sample;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use crate::method::density::rough_mixture;
use crate::method::operator::{Operator, Rows};
use crate::method::training::{Normaliser, Polish, Problem};
use crate::model::Model;
use crate::numeric::cloud::Cloud;
use crate::numeric::random::Stream;
use crate::numeric::stop::Stop;
use crate::run::FinishedRun;
use crate::solution::Density;
use crate::solution::network::Network;
use crate::solution::{Fields, Function, Report, RunError};
use sample::Sample;

/// The polish's multiplications for each network, within these iterations.
const WORK: f64 = 1e9;
const ITERATIONS: [f64; 2] = [1.0, 6.0];
/// A network whose single iteration takes more than this cannot follow a slider.
const MOST_WORK: f64 = 2e10;
/// The old values belong to other parameters. They only have to hold the function's scale and phase.
const OPERATOR_WEIGHT: f64 = 30.0;
/// Points from the mixture for the integral of P0.
const DRAWS: usize = 8192;

/// Mode 1 at some parameter values, roughly.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Preview {
    /// λ1 as `[re, im]`.
    pub eigenvalue: [f64; 2],
    /// The operator's loss for the function that was asked for, as a run's `Loss` measures it.
    pub residual: f64,
    /// The networks. Only Q, the function that was asked for, and P0 with P, have moved.
    #[cfg_attr(test, ts(type = "unknown"))]
    pub fields: Fields,
}

/// Moves `fields`, those of the run in `report` or of an earlier preview, to the parameters in `set`.
pub(crate) fn preview(
    report: &Report,
    mut fields: Fields,
    set: &BTreeMap<String, f64>,
    function: Function,
    stop: &Stop,
) -> Result<Preview, RunError> {
    let (solved, run) =
        (FinishedRun::new(report, &fields)?, FinishedRun::with_parameters(report, &fields, set)?);
    let (model, stream) = (&run.model, Stream::new(report.seed).named("preview"));
    let sample = Sample::new(&run, &solved.model, stream, stop)?;
    (fields.walls, fields.sample, fields.isostable) = (model.walls(), None, None);
    fields.modes.truncate(1);

    let rate = report.lambda1.re.hypot(report.lambda1.im);
    let mut trainer = PreviewTrainer { model, sample, fields, rate, stop };
    let (eigenvalue, mut residual) = trainer.backward(&report.anchors[0])?;
    // Marginals need only the new points, which the page has anyway.
    if function != Function::Q && (trainer.fields.density.is_some() || trainer.fields.mixture.is_some()) {
        let trained = trainer.density(stream.named("integral"))?;
        if let Some((operator, of_density)) = trained {
            residual =
                if function == Function::P { trainer.ratio(&operator, eigenvalue)? } else { of_density };
        }
    }
    if !(eigenvalue.is_finite() && eigenvalue.re < 0.0 && residual.is_finite()) {
        return Err(RunError::Failed { what: "the preview found no decaying mode" });
    }
    Ok(Preview { eigenvalue: [eigenvalue.re, eigenvalue.im], residual, fields: trainer.fields })
}

const ABSENT: RunError = RunError::Failed { what: "the run has no such function to preview" };

/// The networks on their way to a new model. Each step returns its network's residual.
struct PreviewTrainer<'a> {
    model: &'a Model,
    sample: Sample,
    fields: Fields,
    /// The operators measure time in its inverse.
    rate: f64,
    stop: &'a Stop,
}

impl PreviewTrainer<'_> {
    /// Moves Q, and also returns its eigenvalue.
    fn backward(&mut self, anchor: &[f64]) -> Result<(Complex64, f64), RunError> {
        let (operator, q) = (self.operator(None), &self.fields.modes[0].q);
        let clouds = [&self.sample.stationary, &self.sample.uniform];
        let interior = clouds.map(|points| operator.interior(points));
        // The Rayleigh quotient takes up most of a change of frequency before any weight moves.
        let (values, images) = interior[0].evaluate(q, Complex64::ZERO);
        let overlap: Complex64 = values.iter().zip(&images).map(|(value, image)| value.conj() * image).sum();
        let quotient = overlap / values.iter().map(Complex64::norm_sqr).sum::<f64>();

        let data = [self.data(&operator, &values), operator.interior(&self.none())];
        let problem =
            Problem::new(interior, clouds.map(|cloud| operator.walls(cloud).1), data, OPERATOR_WEIGHT);
        let (mut q, eigenvalue, residual) = self.polish(&problem, q, quotient, true)?;

        self.normaliser().backward(&mut q, anchor.to_vec(), &self.sample.stationary.tail(64));
        self.fields.modes[0].q = q;
        Ok((eigenvalue * self.rate, residual))
    }

    /// Moves P0. If it has a network, also returns that network's operator.
    fn density(&mut self, stream: Stream) -> Result<Option<(Operator, f64)>, RunError> {
        let (points, mut trained) = (&self.sample.stationary, None);
        if let Some(old) = &self.fields.density {
            let operator = self.operator(Some(old));
            let interior = operator.interior(points);
            let data = self.data(&operator, &interior.evaluate(&old.network, Complex64::ZERO).0);
            let problem = self.forward_problem(&operator, [interior, operator.walls(points).1, data]);
            let (network, _, residual) = self.polish(&problem, &old.network, Complex64::ZERO, false)?;
            (self.fields.density, trained) =
                (Some(Density { network, ..old.clone() }), Some((operator, residual)));
        }
        let mixture =
            self.fields.mixture.insert(rough_mixture(&self.fields.frame, points, false, self.stop)?);
        let draws = mixture.draw(DRAWS, 1.0, stream);
        self.fields.scale_density(&draws, DRAWS);
        Ok(trained)
    }

    /// Moves P / P0, after Q and P0.
    fn ratio(&mut self, operator: &Operator, eigenvalue: Complex64) -> Result<f64, RunError> {
        let (mode, points) = (&self.fields.modes[0], &self.sample.stationary);
        let (old, density) = mode.ratio.as_ref().zip(self.fields.density.as_ref()).ok_or(ABSENT)?;
        let rows = [
            operator.interior(points),
            operator.walls(points).1,
            self.data(operator, &self.normaliser().on_paths(old)),
        ];
        let problem = self.forward_problem(operator, rows.map(|rows| rows.reversed(&density.network)));
        let (mut ratio, _, residual) = self.polish(&problem, old, eigenvalue / self.rate, false)?;

        self.normaliser().forward(&mode.q, &mut ratio);
        self.fields.modes[0].ratio = Some(ratio);
        Ok(residual)
    }

    /// The operator for this density's logarithm, or else for Q.
    fn operator(&self, density: Option<&Density>) -> Operator {
        let envelope = density.map(|density| &density.envelope);
        Operator::of(self.model, &self.fields.frame, envelope, self.rate, &self.sample.diffusion)
    }

    fn forward_problem(&self, operator: &Operator, [interior, walls, data]: [Rows; 3]) -> Problem {
        let empty = operator.interior(&self.none());
        Problem::new([interior, empty.clone()], [walls, empty.clone()], [data, empty], OPERATOR_WEIGHT)
    }

    fn data(&self, operator: &Operator, values: &[Complex64]) -> Rows {
        operator.data(&self.sample.stationary, values, &vec![1.0; values.len()])
    }

    fn none(&self) -> Cloud {
        Cloud::empty(self.model.dimension())
    }

    fn normaliser(&self) -> Normaliser<'_> {
        Normaliser { model: self.model, frame: &self.fields.frame, stationary: &self.sample.stationary }
    }

    /// The network, the eigenvalue, which moves if it is `free`, and the residual.
    fn polish(
        &self,
        problem: &Problem,
        network: &Network,
        eigenvalue: Complex64,
        free: bool,
    ) -> Result<(Network, Complex64, f64), RunError> {
        let work = Polish::work_per_iteration(network.shape.weights());
        if work > MOST_WORK {
            return Err(RunError::Failed { what: "the network is too large for a preview" });
        }
        let (mut polish, mut residual) = (Polish::new(network.clone(), eigenvalue), f64::NAN);
        polish.guess.free = free;
        for _ in 0..(WORK / work).clamp(ITERATIONS[0], ITERATIONS[1]) as usize {
            residual = polish.iterate(problem, 1.0, self.stop)?.operator;
        }
        Ok((polish.guess.network, polish.guess.eigenvalue, residual))
    }
}
