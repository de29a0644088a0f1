//! The terms of the loss, and how they are weighed against each other.
//!
//! Each term is divided by its own current mean square, as a maximum-likelihood fit would do. So
//! the data lead while the network is poor, and fade as the operator's residual falls below their
//! noise; and a corner of the window that cannot be fitted stops competing for the network.

use num_complex::{Complex32, Complex64};

use super::tuning::{
    DATA, DATA_ERROR, DATA_IN_WINDOW, DATA_LEAD, DATA_LEAD_BELOW, KNEE, LAGGED_KNEE, OPERATOR,
    OPERATOR_IN_WINDOW, STRICT_KNEE, WALL_IN_WINDOW, WALL_PART,
};
use crate::method::operator::LAYER;
use crate::method::operator::{Group, Kind, Rows, times};
use crate::numeric::pack::packed;
use crate::numeric::simd::{LANES, Lanes, total};
use crate::solution::network::Network;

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

packed!(Losses { operator, data });

/// Everything that one network is trained on.
pub struct Problem {
    pub(super) terms: Vec<Term>,
    /// The range that the data's error is taken to lie in.
    data_error: [f64; 2],
}

/// Some groups of each term.
pub type Batch<'a> = Vec<Vec<&'a Group>>;

impl Problem {
    /// `operator`, `walls` and `data` each hold rows at stationary points, then rows across the window.
    /// `operator_weight` scales every term but the data's.
    pub fn new(
        mut operator: [Rows; 2],
        [walls, far_walls]: [Rows; 2],
        data: [Rows; 2],
        operator_weight: f64,
    ) -> Self {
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
        terms.push(term(Role::OperatorInWindow, far_walls, WALL_IN_WINDOW));
        terms.extend(pair(data, [Role::Data, Role::DataInWindow], [DATA, DATA_IN_WINDOW]));
        terms.retain(|term| term.rows.points > 0);
        Problem { terms, data_error: DATA_ERROR }
    }

    /// The same for data from a smooth fit with this `error`, which a network can follow and so cannot see.
    pub fn with_smooth_data(self, error: f64) -> Self {
        Problem { data_error: [error; 2], ..self }
    }

    /// Data alone, too noisy to sample: every batch holds them all.
    pub fn regression(rows: Rows) -> Self {
        Problem {
            terms: vec![Term { role: Role::Data, rows, share: 1.0, part: f64::INFINITY }],
            data_error: DATA_ERROR,
        }
    }

    /// A network at the points of a regression.
    pub(super) fn values(&self, network: &Network) -> Vec<Complex32> {
        let rows = &self.terms[0].rows;
        let outputs = rows.map(&rows.groups.iter().collect::<Vec<_>>(), network, |jets, _| jets.output(0));
        let values = outputs.into_iter().flat_map(|[re, im]| re.to_array().into_iter().zip(im.to_array()));
        values.map(|(re, im)| Complex32::new(re, im)).take(rows.points).collect()
    }

    /// The sum of the squared distances of these `values` from a regression's targets.
    pub(super) fn misfit(&self, values: &[Complex32]) -> f64 {
        let square = |(group, values): (&Group, &[Complex32])| {
            let mut offset = group.target;
            for (lane, value) in values.iter().enumerate() {
                offset[0].as_mut_array()[lane] -= value.re;
                offset[1].as_mut_array()[lane] -= value.im;
            }
            total(weighted_square(group, offset))
        };
        self.terms[0].rows.groups.iter().zip(values.chunks(LANES)).map(square).sum()
    }

    /// Gives a regression other targets.
    pub(super) fn retarget(&mut self, targets: &[Complex32]) {
        for (group, targets) in self.terms[0].rows.groups.iter_mut().zip(targets.chunks(LANES)) {
            for (lane, target) in targets.iter().enumerate() {
                let [re, im] = &mut group.target;
                (re.as_mut_array()[lane], im.as_mut_array()[lane]) = (target.re, target.im);
            }
        }
    }

    /// Batch number `index` of about `groups` groups. Successive batches walk through each term.
    pub(super) fn batch(&self, index: usize, groups: usize, emphasis: f64) -> Batch<'_> {
        let terms = self.terms.iter().map(|term| (&term.rows.groups, term.groups_of(groups, emphasis)));
        terms
            .map(|(all, count)| (0..count).map(|offset| &all[(index * count + offset) % all.len()]).collect())
            .collect()
    }

    /// Which term holds an eigenfunction's data on the paths.
    pub(super) fn eigenfunction_data(&self) -> Option<usize> {
        self.terms.iter().position(|term| term.role == Role::Data).filter(|_| self.terms[0].rows.is_eigen())
    }

    /// For each term, the squared residual beyond which its loss grows only linearly. There is none without an
    /// `earlier` measure.
    pub(super) fn knees(&self, earlier: Option<&Measure>, is_strict: bool) -> Vec<f32> {
        let knee = |(index, term): (usize, &Term)| {
            let knee = match term.rows.kind {
                Kind::Lagged => LAGGED_KNEE,
                _ if is_strict && term.role == Role::Operator => STRICT_KNEE,
                _ => KNEE,
            };
            earlier.map_or(f32::INFINITY, |earlier| (knee * earlier.squares[index]).max(1e-20) as f32)
        };
        self.terms.iter().enumerate().map(knee).collect()
    }

    /// Each term's loss on a batch.
    pub(super) fn measure(
        &self,
        batch: &Batch,
        network: &Network,
        eigenvalue: Complex64,
        knees: &[f32],
    ) -> Measure {
        let measure = |((term, groups), &knee): ((&Term, &Vec<&Group>), &f32)| {
            let sums = term.rows.map(groups, network, |jets, group| {
                let residual = term.rows.residual(jets, group, eigenvalue);
                let (loss, slope) = huber(group, residual, knee);
                let noise =
                    term.rows.scatter(jets, group, eigenvalue).0 * slope * group.weight * group.weight;
                let sums = [loss, weighted_square(group, Rows::function(jets, group, 0)), noise].map(total);
                (sums, weighted_square(group, residual).sqrt().to_array())
            });
            let mass = mass(groups);
            let means = [0, 1, 2].map(|which| sums.iter().map(|(sums, _)| sums[which]).sum::<f64>() / mass);
            (means, sums.iter().flat_map(|&(_, sizes)| sizes).collect())
        };
        let (measured, sizes): (Vec<[f64; 3]>, _) =
            self.terms.iter().zip(batch).zip(knees).map(measure).unzip();
        let size = if self.terms[0].rows.is_eigen() { measured[0][1] } else { 1.0 };
        let [squares, noises] = [0, 2].map(|which| measured.iter().map(|measured| measured[which]).collect());
        Measure { squares, noises, size, sizes }
    }

    /// The factor on each term's loss. `emphasis` scales the operator's terms against the data's.
    pub(super) fn weights(&self, measure: &Measure, emphasis: f64) -> Vec<f64> {
        let Losses { operator, data } = self.losses(measure);
        // Residuals count relative to the function, or shrinking it to nothing would pay.
        let relative = |square: f64| (square / measure.size).max(1e-12) / emphasis;
        let [least, most] = self.data_error.map(|error| error * error);
        let weight = |(term, &square): (&Term, &f64)| match term.role {
            Role::Operator | Role::Wall => term.share / relative(operator),
            Role::OperatorInWindow => term.share / relative(square.max(operator)),
            Role::Data => term.share / data.clamp(least, most),
            Role::DataInWindow => term.share / square.max(data).max(least),
        };
        self.terms.iter().zip(&measure.squares).map(weight).collect()
    }

    pub(super) fn losses(&self, measure: &Measure) -> Losses {
        let of = |role: Role| {
            self.terms.iter().position(|term| term.role == role).map_or(0.0, |index| measure.squares[index])
        };
        Losses { operator: of(Role::Operator), data: of(Role::Data) }
    }
}

/// How a network does on a batch.
#[derive(Clone, Debug)]
pub struct Measure {
    /// Each term's loss.
    squares: Vec<f64>,
    /// The part of that which is the noise of lagged rows' paths.
    noises: Vec<f64>,
    /// The mean square of an eigenfunction; 1 for a logarithm.
    size: f64,
    /// For each term, the size of the residual at each point.
    pub(super) sizes: Vec<Vec<f32>>,
}

packed!(Measure { squares, noises, size, sizes });

impl Measure {
    /// The leading term's loss, relative to the function.
    pub fn residual(&self) -> f64 {
        self.squares[0] / self.size
    }

    pub fn total(&self, weights: &[f64]) -> f64 {
        self.squares.iter().zip(weights).map(|(square, weight)| square * weight).sum()
    }

    /// The same total for the noises.
    pub fn noise(&self, weights: &[f64]) -> f64 {
        self.noises.iter().zip(weights).map(|(noise, weight)| noise * weight).sum()
    }
}

impl Term {
    /// How many groups it has in a batch of so many.
    pub(super) fn groups_of(&self, groups: usize, emphasis: f64) -> usize {
        let lead = if emphasis < DATA_LEAD_BELOW { DATA_LEAD[usize::from(self.is_data())] } else { 1.0 };
        ((lead * self.part * groups as f64).ceil() as usize).min(self.rows.groups.len())
    }

    /// These data `groups`, asking for the multiple of `network` that is nearest to the term's data.
    pub(super) fn projected(&self, groups: &[&Group], network: &Network) -> Vec<Group> {
        let sums = self.rows.map(&self.rows.groups.iter().collect::<Vec<_>>(), network, |jets, group| {
            let ([re, im], [a, b]) = (Rows::function(jets, group, 0), group.target);
            [re * a + im * b, re * b - im * a, re * re + im * im]
                .map(|sum| total(sum * group.weight * group.weight))
        });
        let [re, im, size] = [0, 1, 2].map(|which| sums.iter().map(|sums| sums[which]).sum::<f64>());
        self.rows.map(groups, network, |jets, group| Group {
            target: times(Complex64::new(re, im) / size, Rows::function(jets, group, 0)),
            ..group.clone()
        })
    }

    pub fn is_data(&self) -> bool {
        matches!(self.role, Role::Data | Role::DataInWindow)
    }

    pub fn share(&self) -> f64 {
        self.share
    }
}

/// The sum of the squared weights.
pub fn mass(groups: &[&Group]) -> f64 {
    groups.iter().map(|group| total(group.weight * group.weight * group.stands_for)).sum::<f64>().max(1e-30)
}

fn weighted_square(group: &Group, [re, im]: [Lanes; 2]) -> Lanes {
    (re * re + im * im) * group.weight * group.weight
}

/// The pseudo-Huber loss of a residual, and its slope against the plain square.
pub fn huber(group: &Group, residual: [Lanes; 2], knee: f32) -> (Lanes, Lanes) {
    let square = weighted_square(group, residual);
    let root = (1.0 + square / knee).sqrt();
    (2.0 * square / (1.0 + root), 1.0 / root)
}
