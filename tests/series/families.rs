//! Seeded families of awkward recordings with one known period, and of noise with none. Time counts samples.

use std::f64::consts::{PI, TAU};

use eigendrift::{ReadOptions, Recording, SeriesSettings, SeriesSolution, Stop, series};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// Through a table, as a user's data would come.
pub fn analyse(columns: &[Vec<f64>]) -> SeriesSolution {
    let header: String = (0..columns.len()).map(|column| format!(",c{column}")).collect();
    let row = |t: usize| columns.iter().fold(format!("\n{t}"), |row, column| format!("{row},{}", column[t]));
    let text = format!("t{header}") + &(0..columns[0].len()).map(row).collect::<String>();
    let recording = Recording::read(&text, &ReadOptions::default()).unwrap().0;
    series(&recording, &SeriesSettings::default(), &mut |_| {}, &Stop::default()).unwrap()
}

pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    /// Each family has its own numbers.
    pub fn new(family: &str, seed: u64) -> Dice {
        Dice(Xoshiro256PlusPlus::seed_from_u64(
            family.bytes().fold(seed, |seed, byte| seed.wrapping_mul(131) + u64::from(byte)),
        ))
    }

    fn normal(&mut self) -> f64 {
        self.0.sample(rand_distr::StandardNormal)
    }

    /// Uniform on a logarithmic axis.
    fn between(&mut self, low: f64, high: f64) -> f64 {
        low * (high / low).powf(self.0.random())
    }

    fn signed(&mut self, most: f64) -> f64 {
        self.0.random_range(-most..most)
    }

    /// Stationary AR(1) noise of variance 1.
    fn red(&mut self, count: usize, memory: f64) -> Vec<f64> {
        let mut x = self.normal();
        each(count, |_| {
            x = memory * x + (1.0 - memory * memory).sqrt() * self.normal();
            x
        })
    }

    /// Red noise of any length and memory.
    fn any_red(&mut self) -> Vec<f64> {
        let (count, memory) = (self.between(30.0, 3000.0) as usize, 1.0 - self.between(0.02, 1.0));
        self.red(count, memory)
    }

    /// A period, a number of samples that holds between so many cycles, and the phase at each time.
    fn clock(&mut self, periods: [f64; 2], cycles: [f64; 2]) -> (f64, usize, impl Fn(f64) -> f64 + use<>) {
        let (period, start) = (self.between(periods[0], periods[1]), self.signed(PI));
        (period, (period * self.between(cycles[0], cycles[1])).ceil() as usize, move |t| {
            start + TAU * t / period
        })
    }
}

fn each(count: usize, value: impl FnMut(f64) -> f64) -> Vec<f64> {
    (0..count).map(|t| t as f64).map(value).collect()
}

/// `values` plus a function of the part of the time that has passed.
fn plus(values: Vec<f64>, mut trend: impl FnMut(f64) -> f64) -> Vec<f64> {
    values.iter().enumerate().map(|(t, x)| x + trend(t as f64 / values.len() as f64)).collect()
}

fn summed(values: Vec<f64>) -> Vec<f64> {
    let mut sum = 0.0;
    each(values.len(), |t| {
        sum += values[t as usize];
        sum
    })
}

/// The columns, in which NaN is missing, and the period.
pub type Rhythmic = fn(&mut Dice) -> (Vec<Vec<f64>>, f64);
pub type Noise = fn(&mut Dice) -> Vec<f64>;

pub const RHYTHMS: [(&str, Rhythmic); 16] = [
    ("Four or five cycles", |dice| {
        let ((period, count, phase), noise) = (dice.clock([8.0, 60.0], [4.0, 5.0]), dice.between(0.02, 0.4));
        (vec![each(count, |t| phase(t).cos() + noise * dice.normal())], period)
    }),
    ("Fading, on a curved baseline", |dice| {
        let (period, count, phase) = dice.clock([12.0, 150.0], [5.0, 8.0]);
        let (fade, noise, fall) = (dice.between(0.1, 0.5), dice.between(0.01, 0.1), dice.between(2.0, 30.0));
        let [start, slope, bump, place] = [4.0, 3.0, 2.0, 0.3].map(|most| dice.signed(most));
        let wave = each(count, |t| (-fade * t / period).exp() * phase(t).cos() + noise * dice.normal());
        let hill = |u: f64| (-((u - 0.5 - place) / 0.2).powi(2)).exp();
        (vec![plus(wave, |u| start * (-fall * u).exp() + slope * u + bump * hill(u))], period)
    }),
    ("On a random walk", |dice| {
        let (period, count, phase) = dice.clock([10.0, 60.0], [6.0, 20.0]);
        let walk = summed(each(count, |_| dice.normal() / period.sqrt()));
        (vec![each(count, |t| phase(t).cos() + walk[t as usize] + 0.1 * dice.normal())], period)
    }),
    ("Bursty counts", |dice| {
        let ((period, count, phase), night) =
            (dice.clock([48.0, 300.0], [5.0, 10.0]), dice.between(0.01, 0.2));
        let bursts = dice.red(count, 0.6);
        let level = |t: f64| if phase(t).cos() > -0.4 { 100.0 } else { 100.0 * night };
        (vec![each(count, |t| (level(t) * (1.2 * bursts[t as usize]).exp()).floor())], period)
    }),
    ("A dropout, and missing samples", |dice| {
        let (period, count, phase) = dice.clock([12.0, 50.0], [6.0, 40.0]);
        let (place, length) = (0.5 + dice.signed(0.3), dice.between(0.03, 0.15));
        let wave = each(count, |t| 20.0 + phase(t).cos() + 0.3 * dice.normal());
        let is_lost = |u: f64, chance: f64| (u - place).abs() < length / 2.0 || chance > 0.9;
        (vec![plus(wave, |u| if is_lost(u, dice.signed(1.0)) { f64::NAN } else { 0.0 })], period)
    }),
    ("A noisy cycle, 10 to 20 cycles", |dice| {
        let ((period, count, _), damping) = (dice.clock([8.0, 20.0], [10.0, 20.0]), dice.between(0.01, 0.04));
        (vec![plus(spiral(dice, count, period, damping), |_| 0.2 * dice.normal())], period)
    }),
    ("A broad peak, 300 cycles", |dice| {
        let ((period, count, _), damping) =
            (dice.clock([10.0, 50.0], [300.0, 301.0]), dice.between(0.2, 0.5));
        (vec![spiral(dice, count, period, damping)], period)
    }),
    ("Beside columns of noise", |dice| {
        let (period, count, phase) = dice.clock([8.0, 14.0], [8.0, 12.0]);
        let mut columns: Vec<_> =
            (0..dice.between(1.0, 30.0) as usize).map(|_| dice.red(count, 0.6)).collect();
        columns.push(each(count, |t| phase(t).cos() + 0.4 * dice.normal()));
        (columns, period)
    }),
    ("Growing", |dice| {
        let ((period, count, phase), gain) = (dice.clock([8.0, 40.0], [6.0, 60.0]), dice.between(1.5, 4.0));
        (
            vec![each(count, |t| (gain * t / count as f64).exp() * phase(t).cos() + 0.2 * dice.normal())],
            period,
        )
    }),
    ("Slowing or quickening", |dice| {
        let ((period, count, phase), change) = (dice.clock([10.0, 40.0], [8.0, 40.0]), dice.signed(0.5));
        let warped = |t: f64| t + change * t * (t / count as f64 - 1.0);
        (vec![each(count, |t| phase(warped(t)).cos() + 0.2 * dice.normal())], period)
    }),
    ("The strongest of four lines", |dice| {
        let (period, count, phase) = dice.clock([6.0, 30.0], [60.0, 300.0]);
        let others = [1.035, 0.519, 0.481].map(|ratio| (ratio, dice.between(0.1, 0.7), dice.signed(PI)));
        let rest =
            |t: f64| others.iter().map(|(ratio, size, at)| size * (ratio * phase(t) + at).cos()).sum::<f64>();
        (vec![each(count, |t| phase(t).cos() + rest(t) + 0.1 * dice.normal())], period)
    }),
    ("A day within a week", |dice| {
        let ((period, count, phase), dip) = (dice.clock([12.0, 48.0], [28.0, 120.0]), dice.between(0.2, 1.0));
        let week = |t: f64| if t / period % 7.0 >= 5.0 { -dip } else { 0.0 };
        let day = |t: f64| phase(t).cos() + 0.3 * (2.0 * phase(t)).sin();
        (vec![each(count, |t| day(t) + week(t) + 0.1 * dice.normal())], period)
    }),
    ("Spikes", |dice| {
        let ((period, count, phase), sharp) =
            (dice.clock([30.0, 100.0], [5.0, 60.0]), dice.between(2.0, 40.0));
        let jitter = summed(each(count, |_| 0.1 * dice.normal() / period.sqrt()));
        let spike = |t: f64| (sharp * ((phase(t) + jitter[t as usize]).cos() - 1.0)).exp();
        (vec![each(count, |t| spike(t) + 0.03 * dice.normal())], period)
    }),
    ("Without noise: sines, squares and saws", |dice| {
        let (period, cycles) = (dice.between(6.0, 200.0).round(), dice.between(4.0, 60.0).round());
        let (start, shape) = (dice.signed(4.0).round() / 8.0, dice.signed(1.5).round());
        let value = |turn: f64| match shape {
            -1.0 => turn.rem_euclid(1.0),
            1.0 => 3.0 * turn.rem_euclid(1.0).round(),
            _ => (TAU * turn).cos(),
        };
        (vec![each((period * cycles) as usize, |t| value(start + t % period / period))], period)
    }),
    ("Many short, noisy columns", |dice| {
        let (period, count, phase) = dice.clock([6.0, 12.0], [4.0, 5.0]);
        let column = |_| {
            let (size, shift) = (dice.signed(1.0).max(0.0), dice.signed(PI));
            each(count, |t| size * (phase(t) + shift).cos() + 0.4 * dice.normal())
        };
        ((0..60).map(column).collect(), period)
    }),
    ("Flipping with each sample", |dice| {
        let (count, memory) = (dice.between(100.0, 2000.0) as usize, dice.between(0.05, 0.25) - 1.0);
        (vec![dice.red(count, memory)], 2.0)
    }),
];

/// One coordinate of a noisy spiral whose eigenvalue is (−damping + i) 2π/period.
fn spiral(dice: &mut Dice, count: usize, period: f64, damping: f64) -> Vec<f64> {
    let (keep, (sin, cos)) = ((-damping * TAU / period).exp(), (TAU / period).sin_cos());
    let (mut x, mut y, kick) = (dice.normal(), dice.normal(), (1.0 - keep * keep).sqrt());
    each(count, |_| {
        (x, y) = (
            keep * (cos * x - sin * y) + kick * dice.normal(),
            keep * (sin * x + cos * y) + kick * dice.normal(),
        );
        x
    })
}

pub const NOISES: [(&str, Noise); 11] = [
    ("White or red noise", Dice::any_red),
    ("On a parabola", |dice| {
        let [slope, bend] = [10.0, 20.0].map(|most| dice.signed(most));
        plus(dice.any_red(), |u| slope * u + bend * (u - 0.5).powi(2))
    }),
    ("On an exponential", |dice| {
        let (size, rate) = (dice.between(2.0, 100.0), dice.between(1.0, 20.0));
        plus(dice.any_red(), |u| size * (-rate * u).exp())
    }),
    ("On a hill or a step", |dice| {
        let (size, place, width) = (dice.between(1.0, 30.0), 0.5 + dice.signed(0.4), dice.between(0.03, 0.3));
        let shape: fn(f64) -> f64 = if dice.normal() > 0.0 { f64::tanh } else { |x| (-x * x).exp() };
        plus(dice.any_red(), |u| size * shape((u - place) / width))
    }),
    ("A random walk", |dice| {
        let (count, drift) = (dice.between(30.0, 3000.0) as usize, dice.signed(0.2));
        summed(each(count, |_| drift + dice.normal()))
    }),
    ("A walk with memory, measured with noise", |dice| {
        let noise = dice.between(0.1, 5.0);
        plus(summed(dice.any_red()), |_| noise * dice.normal())
    }),
    ("Three time scales", |dice| {
        let fast = dice.any_red();
        let [slow, slower] = [0.9, 0.99].map(|memory| dice.red(fast.len(), memory));
        each(fast.len(), |t| fast[t as usize] + slow[t as usize] + slower[t as usize])
    }),
    ("A moving average", |dice| {
        let length = dice.between(2.0, 12.0) as usize;
        dice.any_red().windows(length).map(|window| window.iter().sum()).collect()
    }),
    ("White noise through a steep filter", |dice| {
        let (count, cut) = (dice.between(500.0, 5000.0) as usize, dice.between(0.1, 1.0));
        // Butterworth's filter of fourth order, as two sections.
        [0.5412, 1.3066].into_iter().fold(dice.red(count + 200, 0.0), |values, quality| {
            let (k, mut state) = ((cut / 2.0).tan(), [0.0; 2]);
            let gain = 1.0 / (1.0 + k / quality + k * k);
            each(values.len(), |t| {
                let (x, y) =
                    (values[t as usize] * k * k * gain, values[t as usize] * k * k * gain + state[0]);
                state = [
                    2.0 * x - 2.0 * (k * k - 1.0) * gain * y + state[1],
                    x - (1.0 - k / quality + k * k) * gain * y,
                ];
                y
            })
        })[200..]
            .to_vec()
    }),
    ("Bursty counts", |dice| dice.any_red().iter().map(|x| (20.0 * (1.2 * x).exp()).floor()).collect()),
    ("With a gap, and missing samples", |dice| {
        let (place, length) = (0.5 + dice.signed(0.3), dice.between(0.03, 0.2));
        let is_lost = |u: f64, chance: f64| (u - place).abs() < length / 2.0 || chance > 0.9;
        plus(dice.any_red(), |u| if is_lost(u, dice.signed(1.0)) { f64::NAN } else { 0.0 })
    }),
];
