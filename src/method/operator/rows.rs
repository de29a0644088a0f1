//! Points packed eight to a group, with all that their residuals need.

use num_complex::Complex64;
use rayon::prelude::*;

use crate::method::integrator::BRANCHES;
use crate::numeric::cloud::Cloud;
use crate::numeric::simd::{LANES, Lanes};
use crate::solution::network::Jets;
use crate::solution::network::{Network, Shape, unpack};

const PAIRS: usize = BRANCHES / 2;

/// What is asked of the function N at a point. G is the generator that the seeds were made with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// N = target.
    Value,
    /// N ≤ target.
    Ceiling,
    /// G N = λ N.
    Eigen,
    /// e^(−λτ) E[N(X_τ)] = N, over τ. The first channel is the point, and the others are the ends of paths from it.
    Lagged,
    /// G N + Σₖ (σₖ·∇N)² = 0: e^N is stationary.
    LogDensity,
    /// G N = 0, for a first-order G across a wall.
    Wall,
}

#[derive(Clone, Debug)]
pub struct Group {
    /// The jets of the network's inputs.
    pub seeds: Vec<Lanes>,
    /// For each channel, what is added to the network's real part: a known part of the function.
    pub base: Vec<Lanes>,
    pub target: [Lanes; 2],
    /// Multiplies the residual in training. It is 0 for padding and where the model is undefined.
    pub weight: Lanes,
    /// How many points each one stands for.
    pub stands_for: Lanes,
    /// The τ of lagged rows.
    pub lag: f64,
}

#[derive(Clone, Debug)]
pub struct Rows {
    pub kind: Kind,
    pub channels: usize,
    pub groups: Vec<Group>,
    pub points: usize,
}

impl Rows {
    /// Packs points that hold, for each channel, the seeds and then the base.
    pub(super) fn pack(
        kind: Kind,
        channels: usize,
        jets: &Cloud,
        weights: &[f64],
        targets: &[Complex64],
    ) -> Rows {
        let inputs = jets.dimension() / channels - 1;
        let group = |first: usize| {
            let mut group = Group {
                seeds: vec![Lanes::ZERO; channels * inputs],
                base: vec![Lanes::ZERO; channels],
                target: [Lanes::ZERO; 2],
                weight: Lanes::ZERO,
                stands_for: Lanes::ONE,
                lag: 0.0,
            };
            for (lane, index) in (first..jets.len()).take(LANES).enumerate() {
                let (point, target) = (jets.point(index), targets.get(index).copied().unwrap_or_default());
                if !(target.is_finite()
                    && weights[index].is_finite()
                    && point.iter().all(|value| value.abs() < 1e15))
                {
                    continue;
                }
                for (channel, values) in point.chunks_exact(inputs + 1).enumerate() {
                    let places = group.seeds[channel * inputs..][..inputs]
                        .iter_mut()
                        .chain([&mut group.base[channel]]);
                    places.zip(values).for_each(|(place, &value)| place.as_mut_array()[lane] = value);
                }
                group.target[0].as_mut_array()[lane] = target.re as f32;
                group.target[1].as_mut_array()[lane] = target.im as f32;
                group.weight.as_mut_array()[lane] = weights[index] as f32;
            }
            group
        };
        Rows {
            kind,
            channels,
            groups: (0..jets.len()).into_par_iter().step_by(LANES).with_min_len(256).map(group).collect(),
            points: jets.len(),
        }
    }

    /// Asks for `targets` at points that are the network's inputs themselves.
    pub fn values(inputs: &Cloud, targets: &[Complex64]) -> Rows {
        let jets = inputs.points().flat_map(|point| point.iter().copied().chain([0.0])).collect();
        Rows::pack(
            Kind::Value,
            1,
            &Cloud::new(inputs.dimension() + 1, jets),
            &vec![1.0; inputs.len()],
            targets,
        )
    }

    /// After a forward pass on `group`: the function in one channel.
    pub fn function(jets: &Jets, group: &Group, channel: usize) -> [Lanes; 2] {
        let [re, im] = jets.output(channel);
        [re + group.base[channel], im]
    }

    /// After a forward pass on `group`: the residual, unweighted.
    pub fn residual(&self, jets: &Jets, group: &Group, eigenvalue: Complex64) -> [Lanes; 2] {
        let function = |channel: usize| Rows::function(jets, group, channel);
        let ([re, im], last) = (function(0), function(self.channels - 1));
        let (mu, omega) = (eigenvalue.re as f32, eigenvalue.im as f32);
        match self.kind {
            Kind::Value => [re - group.target[0], im - group.target[1]],
            Kind::Ceiling => [(re - group.target[0]).max(Lanes::ZERO), Lanes::ZERO],
            Kind::Eigen => [last[0] - mu * re + omega * im, last[1] - mu * im - omega * re],
            Kind::LogDensity => {
                let slopes = (1..self.channels - 1).map(|channel| function(channel)[0]);
                [slopes.fold(last[0], |sum, slope| sum + slope * slope), Lanes::ZERO]
            }
            Kind::Lagged => {
                let ends = (1..self.channels)
                    .map(function)
                    .fold([Lanes::ZERO; 2], |sum, end| [sum[0] + (end[0] - re), sum[1] + (end[1] - im)]);
                // Written in differences, which keep their digits over a short lag.
                let [each, own] = self.lagged_factors(group, eigenvalue);
                let [moved, kept] =
                    [times(each, ends), times(own + each * (self.channels - 1) as f64, [re, im])];
                [moved[0] + kept[0], moved[1] + kept[1]]
            }
            Kind::Wall => last,
        }
    }

    /// The derivative, by the outputs in one channel, of the residual's two parts times `mix`.
    pub fn sensitivity(
        &self,
        outputs: &[[Lanes; 2]],
        group: &Group,
        eigenvalue: Complex64,
        mix: [Lanes; 2],
        channel: usize,
    ) -> [Lanes; 2] {
        let (mu, omega) = (eigenvalue.re as f32, eigenvalue.im as f32);
        match self.kind {
            Kind::Ceiling => [outputs[0][0].simd_gt(group.target[0]) & mix[0], Lanes::ZERO],
            Kind::Lagged => {
                times(self.lagged_factors(group, eigenvalue)[usize::from(channel == 0)].conj(), mix)
            }
            _ if channel == self.channels - 1 => mix,
            Kind::Eigen if channel == 0 => [-mu * mix[0] - omega * mix[1], omega * mix[0] - mu * mix[1]],
            Kind::LogDensity if channel > 0 => [2.0 * outputs[channel][0] * mix[0], Lanes::ZERO],
            _ => [Lanes::ZERO; 2],
        }
    }

    /// The factors on each end of a path, and on the point itself, in a lagged residual.
    fn lagged_factors(&self, group: &Group, eigenvalue: Complex64) -> [Complex64; 2] {
        [(-eigenvalue * group.lag).exp() / (self.channels - 1) as f64, -Complex64::ONE]
            .map(|factor| factor / group.lag)
    }

    /// After a forward pass on `group`: the variance that the paths' noise gives a lagged residual, and half its
    /// derivative by each antithetic pair's two ends. Left in a loss, it would reward a Q that is too smooth.
    pub fn scatter(&self, jets: &Jets, group: &Group, eigenvalue: Complex64) -> (Lanes, [[Lanes; 2]; PAIRS]) {
        if self.kind != Kind::Lagged {
            return Default::default();
        }
        let pairs: [[Lanes; 2]; PAIRS] = std::array::from_fn(|pair| {
            let [one, other] = [1, 2].map(|end| jets.output(2 * pair + end));
            [one[0] + other[0], one[1] + other[1]]
        });
        let mean = [0, 1].map(|part| pairs.iter().map(|pair| pair[part]).sum::<Lanes>() / PAIRS as f32);
        let deviations = pairs.map(|[re, im]| [re - mean[0], im - mean[1]]);
        let factor =
            (self.lagged_factors(group, eigenvalue)[0].norm_sqr() * PAIRS as f64 / (PAIRS - 1) as f64) as f32;
        let squares: Lanes = deviations.as_flattened().iter().map(|&part| part * part).sum();
        (squares * factor, deviations.map(|parts| parts.map(|part| part * factor)))
    }

    /// Whether the rows ask for an eigenfunction.
    pub fn is_eigen(&self) -> bool {
        matches!(self.kind, Kind::Eigen | Kind::Lagged)
    }

    /// A workspace for passes over these rows.
    pub fn jets(&self, shape: Shape) -> Jets {
        if self.kind == Kind::Lagged {
            Jets::of_values(shape, self.channels)
        } else {
            Jets::new(shape, self.channels)
        }
    }

    /// `function` of each group after a forward pass, on the thread pool.
    pub fn map<T: Send>(
        &self,
        groups: &[&Group],
        network: &Network,
        function: impl Fn(&Jets, &Group) -> T + Sync,
    ) -> Vec<T> {
        let each = |jets: &mut Jets, group: &&Group| {
            jets.forward(network, &group.seeds);
            function(jets, group)
        };
        groups.par_iter().with_min_len(8).map_init(|| self.jets(network.shape), each).collect()
    }

    /// The function and its residual at each point. The residual is 0 where the model is undefined.
    pub fn evaluate(&self, network: &Network, eigenvalue: Complex64) -> (Vec<Complex64>, Vec<Complex64>) {
        let both = self.map(&self.groups.iter().collect::<Vec<_>>(), network, |jets, group| {
            let defined = group.weight.simd_ne(Lanes::ZERO);
            [
                Rows::function(jets, group, 0),
                self.residual(jets, group, eigenvalue).map(|part| part & defined),
            ]
        });
        let part =
            |which: usize| both.iter().flat_map(|both| unpack(both[which])).take(self.points).collect();
        (part(0), part(1))
    }

    /// The same points for h in P = P0 h, given those for log P0 and its network.
    ///
    /// h is an eigenfunction of the time-reversed process, whose drift has the extra term 2 a ∇log P0.
    pub fn reversed(&self, log_density: &Network) -> Rows {
        let (inputs, last) = (log_density.shape.inputs, self.channels - 1);
        let groups = self.map(&self.groups.iter().collect::<Vec<_>>(), log_density, |jets, group| {
            let mut seeds = group.seeds.clone();
            for channel in 1..last {
                let slope = 2.0 * Rows::function(jets, group, channel)[0];
                (0..inputs).for_each(|input| {
                    seeds[last * inputs + input] += slope * group.seeds[channel * inputs + input]
                });
            }
            Group { seeds, base: vec![Lanes::ZERO; self.channels], ..*group }
        });
        Rows { kind: if self.kind == Kind::LogDensity { Kind::Eigen } else { self.kind }, groups, ..*self }
    }

    /// Multiplies each point's weight.
    pub fn weigh(&mut self, factors: &[f64]) {
        for (index, &factor) in factors.iter().enumerate() {
            self.groups[index / LANES].weight.as_mut_array()[index % LANES] *= factor as f32;
        }
    }

    /// Divides each residual by √(1 + speed²), with the speed in units of `typical`, so that the
    /// fastest places do not take over the loss.
    pub fn temper(&mut self, typical: f64) {
        for index in 0..self.groups.len() {
            let speed = self.speed_squared(&self.groups[index]);
            self.groups[index].weight /= (1.0 + speed / typical.max(1e-6) as f32).sqrt();
        }
    }

    pub fn speed_squared(&self, group: &Group) -> Lanes {
        if self.kind == Kind::Lagged {
            return Lanes::ZERO;
        }
        let inputs = group.seeds.len() / self.channels;
        group.seeds[group.seeds.len() - inputs..].iter().map(|&seed| seed * seed).sum()
    }
}

pub fn times(factor: Complex64, [re, im]: [Lanes; 2]) -> [Lanes; 2] {
    let (a, b) = (factor.re as f32, factor.im as f32);
    [re * a - im * b, re * b + im * a]
}
