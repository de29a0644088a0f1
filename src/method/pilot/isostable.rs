//! A sketch of the slowest real mode, which on a coherent cycle lies behind many harmonics.
//!
//! Near the cycle that mode is the distance from it, times a factor that varies with the phase. So the dictionary
//! gains such products. The transfer operator is then averaged over uneven lags, which shrinks all that rotates.

use std::f64::consts::TAU;

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;
use rand::seq::SliceRandom;

use super::dictionary::Dictionary;
use super::spectrum::{real_parts, sketch};
use super::transfer::{Transfer, whitening};
use super::tuning::{
    CLIMB_BUDGET, CYCLE_HARMONICS, CYCLE_POINTS, DISTANCE_HARMONICS, FEWEST_ISOSTABLE_STEPS, FEWEST_ROUNDS,
    FURTHER_LAGS, ISOSTABLE_PATHS, LAG_RATIO, LEAST_SURVIVAL, MOST_DISTANCE_FUNCTIONS, MOST_ISOSTABLE_LAGS,
    PHASELESS, REAL_MISFIT, RESOLVED_SURVIVAL, ROUNDS, SCATTER_GAP, SPECTRUM_COST, SPLIT_ANGLE,
    STEPS_PER_DECAY_TIME, STRONGER_NOISE,
};
use super::{Pilot, Sketch};
use crate::method::budget::Budget;
use crate::method::integrator::{Integrator, Stepping};
use crate::model::Model;
use crate::model::graph::{Expr, Graph};
use crate::model::operator::Unary;
use crate::numeric::cloud::Cloud;
use crate::numeric::eigen::{complex, eigenvalues, eigenvectors};
use crate::numeric::random::Stream;
use crate::numeric::simd::BLOCK;
use crate::numeric::statistics::mean;
use crate::numeric::stop::Stopped;

impl Pilot {
    /// A pilot that wants the slowest real mode alone, if one can be seen.
    pub fn for_isostable(
        &self,
        integrator: &Integrator,
        stationary: &Cloud,
        budget: &Budget,
        stream: Stream,
    ) -> Result<Option<Pilot>, Stopped> {
        let dictionary = self.with_distances(integrator.model(), &stationary.tail(CYCLE_POINTS));
        let starts = stationary.tail(budget.scaled(ISOSTABLE_PATHS).min(stationary.len() / BLOCK * BLOCK));
        let sketches = self.search(&dictionary, integrator, &starts, budget, stream)?;
        let Some(rate) = sketches.first().map(|sketch| -sketch.eigenvalue.re) else { return Ok(None) };
        let step = self.stepping.step.min(1.0 / (STEPS_PER_DECAY_TIME * rate));
        let (stepping, biases) = (Stepping { step, ..self.stepping }, vec![0.0; sketches.len()]);
        Ok(Some(Pilot { dictionary, sketches, stepping, biases, wanted: vec![0], ..self.clone() }))
    }

    /// Stationary points of the model with stronger noise, in random order.
    pub fn scattered(&self, integrator: &Integrator, stream: Stream) -> Result<Cloud, Stopped> {
        let mut model = integrator.model().clone();
        let Model { graph, noise, .. } = &mut model;
        noise.iter_mut().flatten().for_each(|entry| *entry = graph.scale(STRONGER_NOISE, *entry));
        let stronger = integrator.simulator.with_model(&model).integrator(integrator.stepping);
        let gap = SCATTER_GAP / self.eigenvalue().norm();
        let rounds = ((SPECTRUM_COST / stronger.cost_of(gap)) as usize).clamp(FEWEST_ROUNDS, ROUNDS);
        let frames =
            stronger.record(&self.ensemble, &vec![stronger.steps_in(gap); rounds + 1], stream)?.frames;
        let mut points: Vec<&[f32]> = frames[1..].iter().flat_map(Cloud::points).collect();
        points.shuffle(&mut stream.named("order").generator());
        Ok(Cloud::from_points(model.dimension(), points))
    }

    /// A dictionary with each feature's distance from its mean at the same phase, times harmonics of that phase.
    fn with_distances(&self, model: &Model, points: &Cloud) -> Dictionary {
        let (mut graph, q) = self.dictionary.expression(&self.first_mode().sketch().backward);
        let (harmonics, features) = (harmonics(&mut graph, q), self.frame.features(&mut graph));
        let [basis, targets] = [&harmonics, &features].map(|functions| {
            let values = model.compile(&graph, functions).map(points);
            DMatrix::from_iterator(
                functions.len(),
                points.len(),
                values.values().iter().map(|&it| f64::from(it)),
            )
        });
        let white = whitening(&basis * basis.transpose());
        let cycle = (&targets * basis.transpose()) * &white * white.transpose();

        let most = (MOST_DISTANCE_FUNCTIONS / (2 * features.len())).min(DISTANCE_HARMONICS);
        let square = graph.dot(&q, &q);
        let mut functions = vec![square, graph.mul(square, square)];
        for (&feature, factors) in features.iter().zip(cycle.row_iter()) {
            let terms = factors.iter().zip(&harmonics);
            let distance = terms.fold(feature, |rest, (factor, &term)| graph.add_scaled(rest, -factor, term));
            functions.extend(harmonics[..=2 * most].iter().map(|&harmonic| graph.mul(distance, harmonic)));
        }
        self.dictionary.extended(graph, &functions)
    }

    /// From one period, the lag shrinks until a real mode shows, or grows until the slowest has visibly decayed.
    fn search(
        &self,
        dictionary: &Dictionary,
        integrator: &Integrator,
        starts: &Cloud,
        budget: &Budget,
        stream: Stream,
    ) -> Result<Vec<Sketch>, Stopped> {
        let (mut lag, mut found) = (TAU / self.eigenvalue().norm(), Vec::new());
        for attempt in 0..MOST_ISOSTABLE_LAGS {
            let fine = integrator.with_step(integrator.step().min(lag / FEWEST_ISOSTABLE_STEPS as f64));
            let modes = real_modes(dictionary, &fine, starts, lag, stream.at(attempt))?;
            let Some(slowest) = modes.first().map(|mode| mode.eigenvalue.re) else {
                if !found.is_empty() {
                    break;
                }
                lag /= LAG_RATIO;
                continue;
            };
            let next_cost = starts.len() as f64 * integrator.cost_of(LAG_RATIO * lag);
            found = modes;
            if (slowest * lag).exp() < RESOLVED_SURVIVAL || next_cost > CLIMB_BUDGET * budget.pilot {
                break;
            }
            lag *= LAG_RATIO;
        }
        Ok(found)
    }
}

/// 1, then the cosine and the sine of each multiple of the argument of `q`.
fn harmonics(graph: &mut Graph, q: [Expr; 2]) -> Vec<Expr> {
    let square = graph.dot(&q, &q);
    let square = graph.shift(square, PHASELESS * PHASELESS);
    let size = graph.unary(Unary::Sqrt, square);
    let [cosine, sine] = q.map(|part| graph.div(part, size));
    let (mut all, minus_sine) = (vec![graph.constant(1.0), cosine, sine], graph.neg(sine));
    for _ in 1..CYCLE_HARMONICS {
        let last = [all[all.len() - 2], all[all.len() - 1]];
        all.extend([graph.dot(&last, &[cosine, minus_sine]), graph.dot(&last, &[sine, cosine])]);
    }
    all
}

/// The real modes that this `lag` resolves, slowest first.
fn real_modes(
    dictionary: &Dictionary,
    integrator: &Integrator,
    starts: &Cloud,
    lag: f64,
    stream: Stream,
) -> Result<Vec<Sketch>, Stopped> {
    let [a, b, c] = FURTHER_LAGS.map(|share| integrator.steps_in(share * lag));
    let whole = integrator.steps_in(lag);
    let ends = integrator.record(starts, &[whole, a, b - a, c - b], stream)?.frames;
    let frames = [vec![starts.clone(); ends.len()], ends].concat();
    let lags = [0, a, b, c].map(|further| (whole + further) as f64 * integrator.step());
    let transfer = Transfer::estimate(&dictionary.tape(), &frames, lags.len());
    let average = transfer.matrices.iter().sum::<DMatrix<f64>>() / lags.len() as f64;

    let mode = |(right, left): (DVector<Complex64>, DVector<Complex64>)| {
        let kept = transfer.matrices.iter().map(|matrix| left.dot(&(complex(matrix) * &right)).re);
        let kept: Vec<(f64, f64)> = kept.zip(lags).collect();
        let rate = mean(kept.iter().map(|(kept, lag)| kept.min(0.999).ln() / lag));
        let fits =
            kept.iter().all(|(kept, lag)| *kept > 0.0 && (kept - (rate * lag).exp()).abs() < REAL_MISFIT);
        fits.then(|| sketch(&transfer, rate.into(), &right, &left))
    };
    // Noise can make a complex pair of two close real modes.
    let is_real =
        |value: &Complex64| value.re > LEAST_SURVIVAL && value.arg().abs() < SPLIT_ANGLE * -value.re.ln();
    let vectors =
        eigenvalues(&average).into_iter().filter(is_real).filter_map(|value| eigenvectors(&average, value));
    Ok(vectors.flat_map(|vectors| real_parts(&vectors)).filter_map(mode).collect())
}
