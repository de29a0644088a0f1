//! What each effort aims at and may spend.

use crate::solution::Effort;

/// The errors of P0 and P, and that of λ over its decay rate, may be this many times Q's.
pub const SLACK: f64 = 2.5;
/// An error is far from the aim beyond this many times it.
const FAR_FROM_AIM: f64 = 2.0;
const FAR: [f64; 2] = [FAR_FROM_AIM, f64::INFINITY];
/// A forward network gets overtime only while it promises to beat the mixture, or the fit to the past.
const PROMISING: [f64; 2] = [1.0, 8.0];
const FORWARD_OVERTIME: f64 = 4.0;

/// Work is counted in operations, so that results never depend on a clock.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// The relative error of Q that is aimed at.
    pub aim: f64,
    /// While the polish has cost less than `cheap`, it goes on to this fraction of the aim.
    pub bonus: f64,
    pub cheap: f64,
    /// Multiplications that the polish of Q may take.
    pub polish: f64,
    /// It may take this many times more while the error, in aims, lies in that range.
    pub overtime: f64,
    pub overtime_errors: [f64; 2],
    /// Tape instructions that each simulation may take.
    pub simulation: f64,
    /// The same for each stage of the pilot, which decides how slow a model may be.
    pub pilot: f64,
    /// Multiplies the numbers of points and of paths.
    pub size: f64,
}

impl Budget {
    pub fn of(effort: Effort) -> Budget {
        match effort {
            Effort::Quick => Budget {
                aim: 0.04,
                bonus: 0.4,
                cheap: 5e8,
                polish: 1e10,
                overtime: 1.0,
                overtime_errors: FAR,
                simulation: 3e9,
                pilot: 2e10,
                size: 0.5,
            },
            Effort::Standard => Budget {
                aim: 0.01,
                bonus: 0.17,
                cheap: 1.5e9,
                polish: 2e11,
                overtime: 6.0,
                overtime_errors: FAR,
                simulation: 1e10,
                pilot: 8e10,
                size: 1.0,
            },
            Effort::Thorough => Budget {
                aim: 0.002,
                bonus: 0.17,
                cheap: 3e10,
                polish: 2e12,
                overtime: 2.0,
                overtime_errors: FAR,
                simulation: 2e11,
                pilot: 1e12,
                size: 2.0,
            },
        }
    }

    /// The budget of a network for P0 or P.
    pub fn forward(self) -> Budget {
        Budget {
            aim: SLACK * self.aim,
            polish: self.polish / 2.0,
            overtime: self.overtime.min(FORWARD_OVERTIME),
            overtime_errors: PROMISING,
            ..self
        }
    }

    /// That of a network for P that can go on with the fit to its past, which is the quicker to finish a large one.
    pub fn before_past(self) -> Budget {
        Budget { polish: self.polish / 4.0, overtime: 1.0, ..self.forward() }
    }

    /// The multiplications that the fit of h to its past may take. Nothing comes after it.
    pub fn past(&self) -> f64 {
        self.polish * (self.overtime / 2.0).max(1.0)
    }

    /// The error at which training ends, after `work` multiplications: just inside the aim at last.
    pub fn target(&self, work: f64) -> f64 {
        self.aim * (self.bonus * (work / self.cheap).sqrt()).clamp(self.bonus, 0.8)
    }

    /// The multiplications that a polish may take, given the `error` that it has reached.
    pub fn allowance(&self, error: f64) -> f64 {
        let [least, most] = self.overtime_errors;
        self.polish * if (least..most).contains(&(error / self.aim)) { self.overtime } else { 1.0 }
    }

    pub fn is_far(&self, error: f64) -> bool {
        error > FAR_FROM_AIM * self.aim
    }

    pub fn scaled(&self, count: usize) -> usize {
        (count as f64 * self.size) as usize
    }

    /// `count`, or fewer if each costs `cost`, but not fewer than a quarter.
    pub fn afford(&self, count: usize, cost: f64) -> usize {
        count.min((self.simulation / cost) as usize).max(count / 4)
    }
}
