//! The terms of the loss, and how they are weighed against each other.
//!
//! Each term is divided by its own current mean square, as a maximum-likelihood fit would do. So
//! the data lead while the network is poor, and fade as the operator's residual falls below their
//! noise; and a corner of the window that cannot be fitted stops competing for the network.

use num_complex::Complex64;

use super::Network;
use super::operator::LAYER;
use super::rows::{Group, Kind, Rows};
use crate::numeric::simd::{Lanes, total};

/// What each term counts for once it is divided by its mean square, and its part of a batch.
const OPERATOR: (f64, f64) = (1.0, 0.66);
const OPERATOR_IN_WINDOW: (f64, f64) = (0.15, 0.1);
const DATA: (f64, f64) = (0.5, 0.18);
const DATA_IN_WINDOW: (f64, f64) = (0.05, 0.06);
const WALL_PART: f64 = 0.1;
/// Data are never trusted beyond this, since the time step biases them however many paths they have.
const LEAST_DATA_ERROR: f64 = 0.03;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Operator,
    OperatorInWindow,
    Wall,
    Data,
    DataInWindow,
}

pub struct Term {
    pub role: Role,
    pub rows: Rows,
    share: f64,
    part: f64,
}

/// The two losses that the paper reports, as mean squares.
#[derive(Clone, Copy, Debug, Default)]
pub struct Losses {
    pub operator: f64,
    pub data: f64,
}

/// Everything that one network is trained on.
pub struct Problem {
    pub(super) terms: Vec<Term>,
}

/// Some groups of each term.
pub type Batch<'a> = Vec<Vec<&'a Group>>;

impl Problem {
    /// `operator` and `data` each hold rows at stationary points, then rows across the window.
    /// `operator_weight` scales every term but the data's.
    pub fn new(mut operator: [Rows; 2], walls: Rows, data: [Rows; 2], operator_weight: f64) -> Self {
        let leading = &operator[usize::from(operator[0].points == 0)];
        let speeds = leading.groups.iter().map(|group| total(leading.speed_squared(group)));
        let typical = speeds.sum::<f64>() / leading.points as f64;
        let wall_share = LAYER * walls.points as f64 / leading.points as f64;
        operator.iter_mut().for_each(|rows| rows.temper(typical));

        let term = |role: Role, rows: Rows, (share, part): (f64, f64)| {
            let share =
                if matches!(role, Role::Data | Role::DataInWindow) { share } else { share * operator_weight };
            Term { role, rows, share, part }
        };
        // Without stationary points, the window's take their role.
        let pair = |mut rows: [Rows; 2], roles: [Role; 2], sizes: [(f64, f64); 2]| {
            if rows[0].points == 0 {
                rows.swap(0, 1);
            }
            let [first, second] = rows;
            [term(roles[0], first, sizes[0]), term(roles[1], second, sizes[1])]
        };
        let mut terms = Vec::from(pair(
            operator,
            [Role::Operator, Role::OperatorInWindow],
            [OPERATOR, OPERATOR_IN_WINDOW],
        ));
        terms.push(term(Role::Wall, walls, (wall_share, WALL_PART)));
        terms.extend(pair(data, [Role::Data, Role::DataInWindow], [DATA, DATA_IN_WINDOW]));
        terms.retain(|term| term.rows.points > 0);
        Problem { terms }
    }

    /// Batch number `index` of about `groups` groups. Successive batches walk through each term.
    pub(super) fn batch(&self, index: usize, groups: usize) -> Batch<'_> {
        let pick =
            |term: &'_ Term| (term.part * groups as f64).ceil().min(term.rows.groups.len() as f64) as usize;
        let terms = self.terms.iter().map(|term| (&term.rows.groups, pick(term)));
        terms
            .map(|(all, count)| (0..count).map(|offset| &all[(index * count + offset) % all.len()]).collect())
            .collect()
    }

    /// Each term's mean square residual on a batch, and the mean square of the function.
    pub(super) fn measure(&self, batch: &Batch, network: &Network, eigenvalue: Complex64) -> (Vec<f64>, f64) {
        let measure = |(term, groups): (&Term, &Vec<&Group>)| {
            let sums = term.rows.map(groups, network, |jets, group| {
                let square = |[re, im]: [Lanes; 2]| total((re * re + im * im) * group.weight * group.weight);
                [square(term.rows.residual(jets, group, eigenvalue)), square(Rows::function(jets, group, 0))]
            });
            [0, 1].map(|which| sums.iter().map(|sums| sums[which]).sum::<f64>() / mass(groups))
        };
        let measured: Vec<[f64; 2]> = self.terms.iter().zip(batch).map(measure).collect();
        let size = if self.terms[0].rows.kind == Kind::Eigen { measured[0][1] } else { 1.0 };
        (measured.iter().map(|measured| measured[0]).collect(), size)
    }

    /// The factor on each term's mean square, given what [`Problem::measure`] returned.
    pub(super) fn weights(&self, squares: &[f64], size: f64) -> Vec<f64> {
        // Residuals count relative to the function, or shrinking it to nothing would pay.
        let relative = |square: f64| (square / size).max(1e-12);
        let data = self.losses(squares).data.max(LEAST_DATA_ERROR.powi(2));
        let weight = |(term, &square): (&Term, &f64)| match term.role {
            Role::Operator | Role::Wall => term.share / relative(squares[0]),
            Role::OperatorInWindow => term.share / relative(square.max(squares[0])),
            Role::Data | Role::DataInWindow => term.share / square.max(data),
        };
        self.terms.iter().zip(squares).map(weight).collect()
    }

    pub(super) fn losses(&self, squares: &[f64]) -> Losses {
        let of = |role: Role| {
            self.terms.iter().position(|term| term.role == role).map_or(0.0, |index| squares[index])
        };
        Losses { operator: of(Role::Operator), data: of(Role::Data) }
    }
}

impl Term {
    pub fn is_data(&self) -> bool {
        matches!(self.role, Role::Data | Role::DataInWindow)
    }

    pub fn share(&self) -> f64 {
        self.share
    }
}

/// The sum of the squared weights.
pub fn mass(groups: &[&Group]) -> f64 {
    groups.iter().map(|group| total(group.weight * group.weight)).sum::<f64>().max(1e-30)
}
