//! Which lines and humps the data call for. They are added one at a time, while each gains more likelihood than noise
//! would let it.

use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;

use super::cosines::Cosines;
use super::explanation::Explanation;
use super::line::Line;
use super::peak::Peak;
use super::shape::{Kind, NARROWEST, Shape};
use super::trials::{COMB, additions, lines_near, takes_lines, with_line};
use crate::numeric::statistics::position_of_largest;
use crate::numeric::stop::{Stop, Stopped};

/// The log-likelihood that a line must gain, and a hump, besides the logarithm of the number of places where noise
/// could have made it. Calibrated on the families of noise in `tests/series/families.rs`.
const LINE_PRICE: f64 = 9.0;
const HUMP_PRICE: f64 = 6.8;
/// The same for a line's bend, for a harmonic of a line, and for a transient of the baseline.
const HARMONIC_PRICE: f64 = 4.5;
const BEND_PRICE: f64 = 9.0;
const TRANSIENT_PRICE: f64 = 5.0;
/// The background is poorly known at the lowest frequencies, so a line pays this over its number of cycles.
const FEW_CYCLES: f64 = 11.0;
/// Noise has many more chances to make a faint line. One pays for each factor e by which its share is below this.
const PLAIN_SHARE: f64 = 0.2;
/// A line has another amplitude and phase in each further piece, and pays this for them.
const PIECE_PRICE: f64 = 2.5;
/// What a line must be worth more than a hump in its place.
const LINE_HANDICAP: f64 = 3.0;
/// Where few coefficients are left over, chance gains more: by the factor n / (n − this).
const SPENT_COEFFICIENTS: f64 = 8.0;
/// The most parts, and how many more may lie below all of those, where the fundamental of many harmonics is.
const MOST_PARTS: [usize; 2] = [10, 3];
/// The search ends when the trend and the lines leave this part of the strongest line's power.
const NEGLIGIBLE: f64 = 1e-4;

/// Where to look, and how strictly.
pub struct Terms {
    /// In radians a sample.
    pub frequencies: RangeInclusive<f64>,
    /// Added to every price.
    pub surcharge: f64,
}

impl Terms {
    /// The best explanation that has no more parts than it needs. It may build on an `earlier` one.
    pub fn explain<'a>(
        &self,
        cosines: &'a Cosines,
        earlier: Option<Explanation<'a>>,
        stop: &Stop,
    ) -> Result<Explanation<'a>, Stopped> {
        let white = || Explanation::new(cosines, vec![Shape::white(1.0)], Vec::new());
        let mut best = earlier.unwrap_or_else(|| white().restarted().fitted(0).restarted().fitted(0));
        for _ in 0..MOST_PARTS[0] + MOST_PARTS[1] {
            stop.check()?;
            let count = best.lines.len() + best.shapes.len() - 1;
            let lines = best.lines.iter().map(|line| line.exponent.im).filter(|&frequency| frequency > 0.0);
            let lowest =
                lines.chain(best.shapes.iter().filter_map(|it| Some(it.place()?.0))).fold(PI, f64::min);
            let top = self.frequencies.end().min(if count < MOST_PARTS[0] { PI } else { 0.8 * lowest });
            if best
                .lines
                .iter()
                .any(|line| line.exponent.im > 0.0 && best.unexplained() < NEGLIGIBLE * line.power)
            {
                break;
            }
            let trials = additions(&best, *self.frequencies.start()..=top);
            let Some(better) = self.best_of(trials, &best) else { break };
            best = self.pruned(better.fitted(0));
        }
        Ok(self.softened(&best).unwrap_or(best))
    }

    /// The same with a hump for the strongest line, if that does nearly as well. A line claims that the rhythm never
    /// loses its phase, which a noisy one can mimic for some cycles.
    fn softened<'a>(&self, best: &Explanation<'a>) -> Option<Explanation<'a>> {
        let (cosines, mut lines) = (best.cosines, best.lines.clone());
        let strongest = position_of_largest(
            lines.iter().map(|line| if line.exponent.im > 0.0 { line.power } else { 0.0 }),
        );
        let frequency = lines.get(strongest).filter(|line| line.exponent.im > 0.0)?.exponent.im;
        let (power, width) = (lines.remove(strongest).power, 2.0 * NARROWEST / cosines.length);
        let trials = [None, Some(Shape::hump(power / width, frequency, width))].map(|hump| {
            let shapes = best.shapes.iter().copied().chain(hump).collect();
            Explanation::new(cosines, shapes, lines.clone()).restarted().fitted(usize::MAX)
        });
        let is_there = |peak: &Peak| peak.width > width && (peak.frequency - frequency).abs() < peak.width;
        let is_close = |trial: &Explanation<'_>| self.worth(trial) + LINE_HANDICAP > self.worth(best);
        trials.into_iter().find(|trial| is_close(trial) && Peak::all_in(trial, 0).iter().any(is_there))
    }

    /// The likelihood, less the price of each part.
    fn worth(&self, explanation: &Explanation<'_>) -> f64 {
        let cosines = explanation.cosines;
        let (length, burstiness) = (cosines.length, cosines.burstiness);
        let lines = explanation.lines.iter().map(|&Line { exponent, bend, power, .. }| {
            if exponent.im == 0.0 {
                return TRANSIENT_PRICE;
            }
            let is_fundamental = |lower: &Line| {
                let order = (exponent.im / lower.exponent.im).round();
                (2.0..=COMB.0 as f64).contains(&order)
                    && (exponent.im - order * lower.exponent.im).abs() * length < PI
            };
            if bend.is_none() && explanation.lines.iter().any(is_fundamental) {
                return HARMONIC_PRICE + burstiness * (exponent.re * length).hypot(1.0).ln();
            }
            let places =
                (exponent.im * length / TAU).ln() + burstiness * (exponent.re * length).hypot(1.0).ln();
            let faintness = (PLAIN_SHARE * explanation.unexplained() / power).ln().clamp(0.0, LINE_PRICE);
            LINE_PRICE
                + places
                + faintness
                + FEW_CYCLES * TAU / (exponent.im * length)
                + bend.map_or(0.0, |_| BEND_PRICE)
        });
        let humps = explanation.shapes.iter().filter_map(|shape| {
            let (frequency, width) = shape.place()?;
            let places = if shape.kind == Kind::Flip { 1.0 } else { (frequency / width).max(1.0) };
            Some(burstiness * HUMP_PRICE + places.ln())
        });
        let (mut left, mut price) = (cosines.order.len() as f64 * cosines.present, 0.0);
        let amplitudes = PIECE_PRICE * (cosines.pieces.len() - 1) as f64;
        for own in lines.map(|price| price + amplitudes).chain(humps) {
            price += (own + self.surcharge) * left / (left - SPENT_COEFFICIENTS).max(f64::MIN_POSITIVE);
            left = (left - SPENT_COEFFICIENTS / 2.0).max(1.0);
        }
        explanation.likelihood * cosines.present - price
    }

    /// The worthiest of the `trials`, if it beats the `present` one.
    fn best_of<'a>(
        &self,
        trials: Vec<Explanation<'a>>,
        present: &Explanation<'a>,
    ) -> Option<Explanation<'a>> {
        let valued = trials.into_iter().map(|trial| (self.worth(&trial), trial));
        let gains = valued.filter(|(worth, _)| *worth > self.worth(present));
        gains.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, trial)| trial)
    }

    /// Without the bends and humps that later parts have made needless, or with a line in a hump's place.
    fn pruned<'a>(&self, mut best: Explanation<'a>) -> Explanation<'a> {
        for index in (0..best.lines.len().saturating_sub(1)).rev() {
            let mut lines = best.lines.clone();
            if lines[index].bend.is_some() {
                lines[index] = Line::new(best.cosines, lines[index].exponent, None);
                let straight = Explanation::new(best.cosines, best.shapes.clone(), lines).fitted(0);
                best = self.best_of(vec![straight], &best).unwrap_or(best);
            }
        }
        for index in (1..best.shapes.len()).rev() {
            let mut shapes = best.shapes.clone();
            let Some((frequency, width)) = shapes.remove(index).place() else { continue };
            let without = Explanation::new(best.cosines, shapes, best.lines.clone());
            let is_narrow = width * best.cosines.length < 4.0 * NARROWEST;
            let starts =
                (is_narrow && takes_lines(best.cosines)).then(|| lines_near(best.cosines, frequency));
            let line = starts.and_then(|starts| with_line(&without, starts));
            let trials = line.into_iter().chain([without.fitted(usize::MAX)]).collect();
            best = self.best_of(trials, &best).unwrap_or(best);
        }
        best
    }
}
