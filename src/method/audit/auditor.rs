//! Evaluates a network along the audit's paths, and has the audit estimate its error.

use num_complex::Complex64;

use super::{Audit, AuditResult, Candidate, Direction, Neighbour};
use crate::method::integrator::Integrator;
use crate::method::operator::{BackwardEquation, Operator, Probe};
use crate::method::pilot::{Combination, Pilot, Sketch, SketchedMode};
use crate::numeric::stop::Stopped;
use crate::solution::network::Network;

enum Subject {
    Backward {
        lag: f64,
    },
    LogDensity,
    /// P / P0, judged as P: so with P0 at each point, and the residual that P0 brings along.
    Ratio {
        density: Vec<f64>,
        inherited: Vec<Complex64>,
    },
}

pub struct Auditor<'a> {
    audit: &'a Audit,
    probe: Probe,
    subject: Subject,
    dual: Vec<Complex64>,
    neighbours: Vec<Neighbour>,
}

impl<'a> Auditor<'a> {
    pub fn backward(
        mode: SketchedMode,
        equation: BackwardEquation,
        integrator: &Integrator,
        audit: &'a Audit,
    ) -> Result<Self, Stopped> {
        Ok(Auditor {
            audit,
            probe: equation.probe(&audit.points, integrator, audit.stream.named("branches"))?,
            subject: Subject::Backward { lag: equation.lag },
            dual: mode.h(&audit.points),
            neighbours: neighbours(mode.pilot, audit, mode.eigenvalue(), mode.others(), |other| {
                &other.forward
            }),
        })
    }

    pub fn log_density(pilot: &Pilot, operator: &Operator, audit: &'a Audit) -> Self {
        Auditor {
            audit,
            probe: Probe::new(operator, &audit.points),
            subject: Subject::LogDensity,
            dual: vec![Complex64::ONE; audit.points.len()],
            neighbours: neighbours(pilot, audit, Complex64::ZERO, pilot.sketches.iter(), |other| {
                &other.backward
            }),
        }
    }

    pub fn ratio(mode: SketchedMode, operator: &Operator, audit: &'a Audit, log_density: &Network) -> Self {
        let probe = Probe::new(operator, &audit.points);
        let (logarithms, inherited) = probe.evaluate(log_density, Complex64::ZERO);
        Auditor {
            audit,
            probe: probe.reversed(log_density),
            subject: Subject::Ratio { density: densities(&logarithms), inherited },
            dual: mode.q(&audit.points),
            neighbours: neighbours(mode.pilot, audit, mode.eigenvalue(), mode.others(), |other| {
                &other.backward
            }),
        }
    }

    /// The same judge of P, but giving every point of the paths the same weight, as the error of h does.
    pub fn unweighted(mut self) -> Self {
        if let Subject::Ratio { density, .. } = &mut self.subject {
            density.fill(1.0);
        }
        self
    }

    pub fn assess(&self, network: &Network, eigenvalue: Complex64) -> AuditResult {
        let (values, residuals) = self.probe.evaluate(network, eigenvalue);
        let (dual, neighbours) = (&self.dual[..], &self.neighbours[..]);
        let candidate = Candidate {
            direction: Direction::Past,
            eigenvalue,
            values: &values,
            residuals: &residuals,
            dual,
            neighbours,
            envelope: None,
            lag: 0.0,
        };
        match &self.subject {
            &Subject::Backward { lag } => {
                self.audit.assess(&Candidate { direction: Direction::Future, lag, ..candidate })
            }
            Subject::LogDensity => self.audit.assess(&Candidate {
                values: dual,
                envelope: Some(&densities(&values)),
                ..candidate
            }),
            Subject::Ratio { density, inherited } => {
                let whole: Vec<Complex64> =
                    (0..values.len()).map(|i| residuals[i] + values[i] * inherited[i]).collect();
                self.audit.assess(&Candidate { residuals: &whole, envelope: Some(density), ..candidate })
            }
        }
    }
}

/// The exponentials, up to a factor that keeps them finite.
fn densities(logarithms: &[Complex64]) -> Vec<f64> {
    let peak = logarithms.iter().map(|value| value.re).fold(f64::MIN, f64::max);
    logarithms.iter().map(|value| (value.re - peak).exp()).collect()
}

/// The sketches, and their conjugates, whose eigenvalues are near `eigenvalue`.
fn neighbours<'a>(
    pilot: &Pilot,
    audit: &Audit,
    eigenvalue: Complex64,
    others: impl Iterator<Item = &'a Sketch>,
    dual: fn(&Sketch) -> &Combination,
) -> Vec<Neighbour> {
    let mut neighbours = Vec::new();
    for other in others.filter(|other| audit.is_near(eigenvalue, other.eigenvalue)) {
        let dual = pilot.evaluate(dual(other), &audit.points);
        if other.oscillates() && audit.is_near(eigenvalue, other.eigenvalue.conj()) {
            neighbours.push(Neighbour {
                eigenvalue: other.eigenvalue.conj(),
                gap: other.least_distance(eigenvalue.conj()),
                dual: dual.iter().map(Complex64::conj).collect(),
            });
        }
        neighbours.push(Neighbour {
            eigenvalue: other.eigenvalue,
            gap: other.least_distance(eigenvalue),
            dual,
        });
    }
    neighbours
}
