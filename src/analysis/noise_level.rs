//! How much noise suits a model, judged from its motion without any.

use nalgebra::{DMatrix, DVector};

use crate::method::noiseless::Fate;
use crate::method::noiseless::swing::{Swing, range};
use crate::model::{Boundary, Model};
use crate::numeric::eigen::eigenvalues;

/// The share of its swing by which added noise alone moves a state in one cycle.
const SHARE_OF_SWING: f64 = 0.05;
/// The share of its size by which a state at rest should fluctuate. More would hide the spiral in spikes.
pub(super) const SHARE_AT_REST: f64 = 0.03;
/// A state that swings by less than this share of its range on the way has come to rest.
const SUSTAINED: f64 = 1e-4;
/// Each doubles the time over which a covariance is summed.
const DOUBLINGS: usize = 50;

/// How a state's noise should depend on the state, so that it keeps to the values that it has without noise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Confinement {
    Free,
    /// σ x, for a concentration.
    Positive,
    /// σ x (1 − x), for a fraction.
    Fraction,
}

impl Confinement {
    /// A state is confined if it never passes a bound, and the drift would turn it back there all along its path.
    pub fn of(model: &Model, swing: &Swing, axis: usize) -> Confinement {
        let mut drift = model.graph.scalar(&[model.written_drift[axis]]);
        let mut turns_back = |bound: f64, inwards: f64| {
            swing.orbit.points.iter().all(|point| {
                let mut moved = point.clone();
                moved[axis] = bound;
                inwards * drift.evaluate(&moved)[0] >= 0.0
            })
        };
        let [low, high] = swing.range(axis);
        let is_open = model.states[axis].boundary == Boundary::Open && swing.fate != Fate::Escape;
        // One that only decays to 0 has no sign of its own.
        let stays_above = low > SUSTAINED * SUSTAINED * range(&swing.approach, axis)[1]
            && high > SUSTAINED * range(&swing.approach, axis)[1];
        if !(is_open && low > 0.0 && stays_above && turns_back(0.0, 1.0)) {
            Confinement::Free
        } else if (0.5..1.0).contains(&high) && turns_back(1.0, -1.0) {
            Confinement::Fraction
        } else {
            Confinement::Positive
        }
    }
}

/// For each state, a noise that blurs its motion without drowning it. It is 0 for one that should get none, and
/// for all where the motion gives no scale.
pub fn suiting(model: &Model, swing: &mut Swing) -> Vec<f64> {
    let count = model.states.len();
    let sizes = match swing.fate {
        Fate::Escape => None,
        Fate::Rest => (0..count)
            .map(|axis| {
                let spread =
                    spread_at_rest(swing, &[DVector::from_fn(count, |row, _| f64::from(row == axis))])?;
                Some(SHARE_AT_REST / (spread * (count as f64).sqrt()))
            })
            .collect(),
        Fate::Cycle | Fate::Unsettled => {
            let swings: Vec<f64> = (0..count).map(|axis| lasting_swing(model, swing, axis)).collect();
            let cycle = cycle_time(model, swing, &swings);
            Some(swings.iter().map(|own| SHARE_OF_SWING * own / cycle.sqrt()).collect())
        }
    };
    let (mut sizes, forcing): (Vec<f64>, _) = (sizes.unwrap_or(vec![0.0; count]), model.forcing_phases());
    (0..count).filter(|&axis| forcing.contains(&axis)).for_each(|axis| sizes[axis] = 0.0);
    sizes.into_iter().map(|size| if size.is_finite() { size } else { 0.0 }).collect()
}

fn lasting_swing(model: &Model, swing: &Swing, axis: usize) -> f64 {
    let [own, approach] = [swing.range(axis), range(&swing.approach, axis)].map(|[low, high]| high - low);
    if own > SUSTAINED * approach || model.states[axis].boundary == Boundary::Periodic { own } else { 0.0 }
}

/// The period; or where there is none, the time that the slowest state takes to go up and down.
fn cycle_time(model: &Model, swing: &Swing, swings: &[f64]) -> f64 {
    if swing.fate == Fate::Cycle {
        return swing.orbit.duration();
    }
    let mut drift = model.graph.scalar(&model.written_drift);
    let time = |axis: usize| 2.0 * swings[axis] / swing.mean(|point| drift.evaluate(point)[axis].abs());
    (0..swings.len()).map(time).fold(0.0, f64::max)
}

/// The largest standard deviation of a state, as a share of its size, under small noise with these `columns`.
pub(super) fn spread_at_rest(swing: &mut Swing, columns: &[DVector<f64>]) -> Option<f64> {
    let (point, flow) = (&swing.orbit.points[0], &mut swing.flow);
    let (jacobian, count) = (flow.jacobian(&flow.place(point)), point.len());
    let scaled = |column: &DVector<f64>| column.map_with_location(|axis, _, size| size / flow.side(axis).1);
    let source =
        columns.iter().map(scaled).fold(DMatrix::zeros(count, count), |sum, it| sum + &it * it.transpose());
    // Smith's iteration for J C + C Jᵀ + B = 0, on the Cayley transform of J.
    let rates = eigenvalues(&jacobian);
    let (shift, one) =
        ((rates.first()?.norm() * rates.last()?.norm()).sqrt(), DMatrix::identity(count, count));
    let inverse = (&one * shift - &jacobian).lu().solve(&one)?;
    let (mut power, mut covariance) =
        (&inverse * (&one * shift + &jacobian), &inverse * source * inverse.transpose() * (2.0 * shift));
    for _ in 0..DOUBLINGS {
        covariance += &power * &covariance * power.transpose();
        power = &power * &power;
    }
    let share = |axis: usize| {
        let [low, high] = range(&swing.approach, axis);
        // A state that rests at 0 is as large as its way there, or else of the size 1.
        let (own, way) = (point[axis].abs(), high - low);
        let size = if own > SHARE_AT_REST * way { own } else { way.max(1.0) };
        covariance[(axis, axis)].sqrt() * flow.side(axis).1 / size
    };
    Some((0..count).map(share).fold(0.0, f64::max)).filter(|spread| power.norm() < 1.0 && spread.is_normal())
}
