//! Points packed eight to a group, with all that their residuals need.

use num_complex::Complex64;
use rayon::prelude::*;

use crate::method::integrator::BRANCHES;
use crate::model::tape::{Machine, Tape};
use crate::numeric::cloud::Cloud;
use crate::numeric::simd::{BLOCK, LANES, Lanes, Row, ZERO_ROW};
use crate::solution::network::Jets;
use crate::solution::network::{Network, Shape, unpack};

const PAIRS: usize = BRANCHES / 2;
/// Fewer blocks of points than this are not worth a second thread.
const FEWEST_BLOCKS: usize = 16;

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

impl Group {
    /// From the seeds and then the base of each channel in turn. Only the first `count` lanes hold points.
    fn new(channels: usize, jets: impl ExactSizeIterator<Item = Lanes> + Clone, count: usize) -> Group {
        let present =
            Lanes::from_array(std::array::from_fn(|lane| lane as f32)).simd_lt(Lanes::splat(count as f32));
        let sound = jets.clone().fold(present, |sound, jet| sound & jet.abs().simd_lt(Lanes::splat(1e15)));
        let width = jets.len() / channels;
        let (mut seeds, mut base) = (Vec::with_capacity(jets.len() - channels), Vec::with_capacity(channels));
        for (index, jet) in jets.enumerate() {
            if (index + 1) % width == 0 { &mut base } else { &mut seeds }.push(jet & sound);
        }
        let (target, weight) = ([Lanes::ZERO; 2], Lanes::ONE & sound);
        Group { seeds, base, target, weight, stands_for: Lanes::ONE, lag: 0.0 }
    }
}

impl Rows {
    /// The outputs of `tape` at each of the `clouds` in turn are a point's jets, as [`Group::new`] takes them.
    pub(super) fn new(kind: Kind, channels: usize, tape: &Tape, clouds: &[&Cloud]) -> Rows {
        let jets = |machine: &mut Machine, block: usize| {
            let mut jets = Vec::with_capacity(clouds.len() * tape.outputs());
            for cloud in clouds {
                cloud.load_block(block, machine.inputs_mut());
                machine.run();
                jets.extend(machine.outputs());
            }
            jets
        };
        let blocks = (0..clouds[0].blocks()).into_par_iter().with_min_len(FEWEST_BLOCKS);
        Rows::of_blocks(kind, channels, clouds[0].len(), blocks.map_init(|| tape.machine(), jets))
    }

    /// Asks for `targets` at points that are the network's inputs themselves.
    pub fn values(inputs: &Cloud, targets: &[Complex64]) -> Rows {
        let blocks = (0..inputs.blocks()).into_par_iter().with_min_len(FEWEST_BLOCKS).map(|block| {
            let mut jets = vec![ZERO_ROW; inputs.dimension() + 1];
            inputs.load_block(block, &mut jets);
            jets
        });
        Rows::of_blocks(Kind::Value, 1, inputs.len(), blocks).asking(targets, &vec![1.0; targets.len()])
    }

    fn of_blocks(
        kind: Kind,
        channels: usize,
        points: usize,
        blocks: impl IndexedParallelIterator<Item = Vec<Row>>,
    ) -> Rows {
        let groups = blocks.enumerate().flat_map_iter(|(block, jets)| {
            let firsts = (block * BLOCK..points).take(BLOCK).step_by(LANES).enumerate();
            firsts
                .map(move |(at, first)| Group::new(channels, jets.iter().map(|row| row[at]), points - first))
        });
        Rows { kind, channels, groups: groups.collect(), points }
    }

    /// With these targets and weights. A point counts for nothing unless both are finite.
    pub(super) fn asking(mut self, targets: &[Complex64], weights: &[f64]) -> Rows {
        for (index, (&target, &weight)) in targets.iter().zip(weights).enumerate() {
            let (group, lane) = (&mut self.groups[index / LANES], index % LANES);
            let is_sound = target.is_finite() && weight.is_finite() && group.weight.as_array()[lane] > 0.0;
            let [re, im, weight] = if is_sound { [target.re, target.im, weight] } else { [0.0; 3] };
            group.target[0].as_mut_array()[lane] = re as f32;
            group.target[1].as_mut_array()[lane] = im as f32;
            group.weight.as_mut_array()[lane] = weight as f32;
        }
        self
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
