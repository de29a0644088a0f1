//! The lines and humps that are worth trying next.

use std::f64::consts::{PI, TAU};
use std::iter::successors;
use std::ops::RangeInclusive;

use num_complex::Complex64;

use super::cosines::Cosines;
use super::explanation::Explanation;
use super::line::Line;
use super::shape::{NARROWEST, Shape};

/// Lines are fitted to at most this many values, in that many pieces. With more, a narrow hump serves as well.
pub const MOST_FOR_LINES: (usize, usize) = (4096, 12);
/// A bent line's first guess comes from the frequencies within this factor of the strongest band.
const BENT_BAND: f64 = 2.5;
/// A comb has up to this many harmonics, and up to that many cycles. With more, each line stands out alone.
pub const COMB: (usize, f64) = (8, 16.0);

/// Coefficients of neighbouring frequencies.
#[derive(Clone, Copy)]
struct Band {
    centre: f64,
    half_width: f64,
    /// Their mean square.
    level: f64,
}

/// The `present` explanation with one more part, for each likely part within `frequencies`.
pub fn additions<'a>(present: &Explanation<'a>, frequencies: RangeInclusive<f64>) -> Vec<Explanation<'a>> {
    let (cosines, wide) = (present.cosines, bands(present, &frequencies, usize::MAX));
    let corner = present.shapes[0].corner().filter(|corner| frequencies.contains(corner));
    // A broad hump is first taken for the background's shoulder.
    let shoulder = corner.map(|centre| Band {
        centre,
        half_width: centre / 2.0,
        level: present.bins().level(0.0, 1.5 * centre).0,
    });
    let shapes = wide.iter().copied().chain(shoulder).flat_map(|Band { centre, half_width, level }| {
        let width = half_width.max(NARROWEST / cosines.length);
        let may_flip = centre > 0.75 * PI && frequencies.contains(&PI);
        may_flip
            .then(|| Shape::flip(level, width.max(PI - centre)))
            .into_iter()
            .chain([Shape::hump(level, centre, width)])
    });
    let humps = shapes.map(|shape| {
        let shapes = [present.shapes.as_slice(), &[shape]].concat();
        Explanation::new(cosines, shapes, present.lines.clone()).restarted().fitted(usize::MAX)
    });
    let lines = takes_lines(cosines).then_some(PI / cosines.length).into_iter().flat_map(|spacing| {
        let steady = bands(present, &frequencies, 3 * cosines.pieces.len())
            .into_iter()
            .map(|band| lines_near(cosines, band.centre));
        let bent = wide.last().and_then(|band| {
            let [low, high] = [1.0 / BENT_BAND, BENT_BAND].map(|by| (by * band.centre / spacing) as usize);
            Line::following(cosines, &present.residuals, low..high.min(present.residuals.len()))
        });
        let transients = [2.0, 8.0, 30.0].map(|rate| Line::new(cosines, (-rate * spacing).into(), None));
        let fading = wide.iter().filter(|_| !present.has_rhythm()).flat_map(|band| {
            [-1.0, -0.3, 0.3]
                .map(|rate| Line::new(cosines, Complex64::new(rate * band.half_width, band.centre), None))
        });
        steady
            .chain([Vec::from_iter(bent), fading.collect(), transients.into()])
            .filter_map(|starts| with_line(present, starts))
    });
    humps.chain(lines).chain(comb(present, &frequencies)).filter(Explanation::is_sound).collect()
}

/// The `present` explanation with a line and its harmonics, if it has no rhythm yet. A few sharp spikes spread their
/// power over so many harmonics that the background rises to meet them all.
fn comb<'a>(present: &Explanation<'a>, frequencies: &RangeInclusive<f64>) -> Option<Explanation<'a>> {
    let Explanation { cosines, shapes, lines, residuals, spectrum, .. } = present;
    let piece = cosines.pieces.first().filter(|_| takes_lines(cosines) && !present.has_rhythm())?;
    let harmonics =
        |base: f64| (1..=COMB.0).map(move |order| order as f64 * base).filter(|&it| it < 0.9 * PI);
    let excess = |frequency: f64| {
        let above = (frequency / piece.frequency(0)) as usize;
        (above - 1..=above).filter_map(|k| Some(residuals.get(k)?.powi(2) / spectrum[k] - 1.0)).sum::<f64>()
    };
    let spacing = piece.frequency(0) / (2 * COMB.0) as f64;
    let bases = successors(Some(*frequencies.start()), |base| Some(base + spacing));
    let bases =
        bases.take_while(|&base| base <= frequencies.end().min(COMB.1 * TAU / cosines.length).min(PI / 4.0));
    let (score, base) = bases
        .map(|base| (harmonics(base).map(excess).sum::<f64>(), base))
        .max_by(|a, b| a.0.total_cmp(&b.0))?;
    let trial = |shift: f64| {
        let teeth = harmonics(base + shift * spacing)
            .map(|frequency| Line::new(cosines, Complex64::I * frequency, None));
        Explanation::new(cosines, shapes.clone(), lines.iter().cloned().chain(teeth).collect())
    };
    // Each harmonic has two coefficients, and those of a comb are twice as strong as the background at least.
    let is_hopeful = score > 2.0 * harmonics(base).count() as f64;
    let shifts = [-2.0, -1.0, 0.0, 1.0, 2.0].into_iter().filter(|_| is_hopeful);
    Some(
        shifts
            .map(trial)
            .max_by(|a, b| a.likelihood.total_cmp(&b.likelihood))?
            .restarted()
            .fitted(usize::MAX),
    )
}

pub fn takes_lines(cosines: &Cosines) -> bool {
    cosines.size <= MOST_FOR_LINES.0 as f64 && cosines.pieces.len() <= MOST_FOR_LINES.1
}

pub fn lines_near(cosines: &Cosines, frequency: f64) -> Vec<Line> {
    let offsets = [(0.0, -0.7), (0.0, 0.0), (0.0, 0.7), (-1.2, 0.0), (1.2, 0.0)];
    let exponent = |(re, im)| Complex64::new(re, im) * PI / cosines.length + Complex64::I * frequency;
    offsets.map(|offset| Line::new(cosines, exponent(offset), None)).into()
}

/// The `present` explanation with one more line, fitted from the best of some `starts`.
pub fn with_line<'a>(present: &Explanation<'a>, starts: Vec<Line>) -> Option<Explanation<'a>> {
    let Explanation { cosines, shapes, lines, .. } = present;
    let trials = starts
        .into_iter()
        .map(|line| Explanation::new(cosines, shapes.clone(), [&lines[..], &[line]].concat()));
    let best = trials.max_by(|a, b| a.likelihood.total_cmp(&b.likelihood))?;
    Some(best.fitted(lines.len()).restarted().fitted(lines.len()))
}

/// Of the bands of at most `widest` coefficients, the one that stands out most from the fitted noise, and the one with
/// the most power for its width on a logarithmic axis. A background may have risen to meet that one.
fn bands(present: &Explanation<'_>, frequencies: &RangeInclusive<f64>, widest: usize) -> Vec<Band> {
    let Explanation { cosines, residuals, counts, spectrum, .. } = present;
    let mut sums = vec![[0.0; 3]];
    for &index in &cosines.order {
        let ([square, ratio, count], own) = (sums[sums.len() - 1], residuals[index].powi(2));
        sums.push([square + own, ratio + own / spectrum[index], count + counts[index]]);
    }
    let angle = |place: usize| cosines.frequencies[cosines.order[place]].angle;
    let (mut best, benefit) = ([(f64::MIN, None); 2], f64::from(!present.has_rhythm()));
    let widths = successors(Some(2 * cosines.pieces.len()), |width| Some(2 * width));
    for width in widths.take_while(|&width| width <= widest.min(cosines.order.len() / 2)) {
        for start in (0..=cosines.order.len() - width).step_by(width / 2) {
            let [square, ratio, count] = [0, 1, 2].map(|part| sums[start + width][part] - sums[start][part]);
            let (low, high) = (angle(start), angle(start + width - 1));
            let band =
                Band { centre: low.midpoint(high), half_width: (high - low) / 2.0, level: square / count };
            if high > 3.0 * low || !frequencies.contains(&band.centre) {
                continue;
            }
            let evidence = (ratio - count - count * (ratio / count).ln()) / 2.0 * f64::from(ratio > count);
            let scores = [
                evidence - (start as f64 / width as f64).max(1.0).ln(),
                (evidence + benefit) * band.level * band.centre,
            ];
            for (best, score) in best.iter_mut().zip(scores).filter(|(best, score)| *score > best.0) {
                *best = (score, Some(band));
            }
        }
    }
    let mut bands: Vec<Band> = best.into_iter().filter_map(|(_, band)| band).collect();
    bands.dedup_by(|a, b| (a.centre - b.centre).abs() <= a.half_width.min(b.half_width));
    bands
}
