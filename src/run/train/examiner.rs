//! Puts a network before the audit.

use num_complex::Complex64;

use crate::audit::{Audit, Claim, Direction, Neighbour, Verdict};
use crate::network::{Network, Operator, Rows};
use crate::pilot::{Combination, Sketch};
use crate::run::setup::Setup;

/// An operator at the audit's points.
struct Probe {
    interior: Rows,
    /// The points next to a wall, and their rows.
    near: Vec<usize>,
    walls: Rows,
    /// The operator's unit of time is one over this.
    rate: f64,
}

impl Probe {
    fn new(operator: &Operator, audit: &Audit, rate: f64) -> Self {
        let (near, walls) = operator.walls(&audit.points);
        Probe { interior: operator.interior(&audit.points), near, walls, rate }
    }

    /// The function and its residual, walls included, in the model's time.
    fn evaluate(&self, network: &Network, eigenvalue: Complex64) -> (Vec<Complex64>, Vec<Complex64>) {
        let (values, mut residuals) = self.interior.evaluate(network, eigenvalue / self.rate);
        self.near
            .iter()
            .zip(self.walls.evaluate(network, eigenvalue).1)
            .for_each(|(&index, flux)| residuals[index] += flux);
        residuals.iter_mut().for_each(|residual| *residual *= self.rate);
        (values, residuals)
    }
}

enum Subject {
    Backward,
    LogDensity,
    /// P / P0, judged as P: so with P0 at each point, and the residual that P0 brings along.
    Ratio {
        density: Vec<f64>,
        inherited: Vec<Complex64>,
    },
}

pub struct Examiner<'a> {
    audit: &'a Audit,
    probe: Probe,
    subject: Subject,
    dual: Vec<Complex64>,
    neighbours: Vec<Neighbour>,
}

impl<'a> Examiner<'a> {
    pub fn backward(setup: &Setup, mode: usize, operator: &Operator, audit: &'a Audit) -> Self {
        let sketch = setup.sketch(mode);
        Examiner {
            audit,
            probe: Probe::new(operator, audit, setup.rate()),
            subject: Subject::Backward,
            dual: setup.pilot.evaluate(&sketch.forward, &audit.points),
            neighbours: neighbours(setup, audit, sketch.eigenvalue, setup.other_sketches(mode), |other| {
                &other.forward
            }),
        }
    }

    pub fn log_density(setup: &Setup, operator: &Operator, audit: &'a Audit) -> Self {
        Examiner {
            audit,
            probe: Probe::new(operator, audit, setup.rate()),
            subject: Subject::LogDensity,
            dual: vec![Complex64::ONE; audit.points.len()],
            neighbours: neighbours(setup, audit, Complex64::ZERO, setup.pilot.sketches.iter(), |other| {
                &other.backward
            }),
        }
    }

    pub fn ratio(
        setup: &Setup,
        mode: usize,
        operator: &Operator,
        audit: &'a Audit,
        log_density: &Network,
    ) -> Self {
        let (sketch, probe) = (setup.sketch(mode), Probe::new(operator, audit, setup.rate()));
        let (logarithms, inherited) = probe.evaluate(log_density, Complex64::ZERO);
        Examiner {
            audit,
            probe: Probe {
                interior: probe.interior.reversed(log_density),
                walls: probe.walls.reversed(log_density),
                ..probe
            },
            subject: Subject::Ratio { density: densities(&logarithms), inherited },
            dual: setup.pilot.evaluate(&sketch.backward, &audit.points),
            neighbours: neighbours(setup, audit, sketch.eigenvalue, setup.other_sketches(mode), |other| {
                &other.backward
            }),
        }
    }

    pub fn judge(&self, network: &Network, eigenvalue: Complex64) -> Verdict {
        let (values, residuals) = self.probe.evaluate(network, eigenvalue);
        let (dual, neighbours) = (&self.dual[..], &self.neighbours[..]);
        let claim = Claim {
            direction: Direction::Past,
            eigenvalue,
            values: &values,
            residuals: &residuals,
            dual,
            neighbours,
            envelope: None,
        };
        match &self.subject {
            Subject::Backward => self.audit.judge(&Claim { direction: Direction::Future, ..claim }),
            Subject::LogDensity => {
                self.audit.judge(&Claim { values: dual, envelope: Some(&densities(&values)), ..claim })
            }
            Subject::Ratio { density, inherited } => {
                let whole: Vec<Complex64> =
                    (0..values.len()).map(|i| residuals[i] + values[i] * inherited[i]).collect();
                self.audit.judge(&Claim { residuals: &whole, envelope: Some(density), ..claim })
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
    setup: &Setup,
    audit: &Audit,
    eigenvalue: Complex64,
    others: impl Iterator<Item = &'a Sketch>,
    dual: fn(&Sketch) -> &Combination,
) -> Vec<Neighbour> {
    let mut neighbours = Vec::new();
    for other in others.filter(|other| audit.is_near(eigenvalue, other.eigenvalue)) {
        let dual = setup.pilot.evaluate(dual(other), &audit.points);
        if other.oscillates() && audit.is_near(eigenvalue, other.eigenvalue.conj()) {
            neighbours.push(Neighbour {
                eigenvalue: other.eigenvalue.conj(),
                dual: dual.iter().map(Complex64::conj).collect(),
            });
        }
        neighbours.push(Neighbour { eigenvalue: other.eigenvalue, dual });
    }
    neighbours
}
