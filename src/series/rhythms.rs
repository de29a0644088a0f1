//! From the peaks of all channels to a list of rhythms, and which of them is λ1. Time counts samples.

use std::ops::Range;

use super::search::{Peak, is_near};
use super::signal::Signal;
use crate::numeric::order::sort_by;

/// Of a narrow and a broad peak in one place, each counts if it has this part of their power,
const PARTNER: f64 = 0.2;
/// and they are two rates of decay if their widths differ by this factor.
const TWO_RATES: f64 = 3.0;
/// Frequencies and rates differ if they are this many standard errors apart.
const SIGNIFICANT: f64 = 2.5;
/// Beyond this order, any frequency is near enough to a multiple, unless lower harmonics show too.
const HIGHEST_HARMONIC: f64 = 12.0;
/// A harmonic may be this many times as strong as one of the two below it. A stronger one is a rhythm of its own.
const RISE: f64 = 1.5;
/// A rhythm that grows, fades or drifts makes peaks of its own up to this factor from its frequencies.
const SIDEBANDS: f64 = 1.12;
/// λ1 has at least this part of the strongest rhythm's share.
const LEAST_SHARE: f64 = 0.01;
/// To take the place of a stronger rhythm it must have this evidence, twice what it takes to be listed.
const DECISIVE: f64 = 30.0;

/// Peaks at one frequency.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    /// The narrowest strong peak, in the channel that shows the rhythm best.
    pub peak: Peak,
    /// A much broader one beside it, if the rhythm decays at two rates.
    pub broad: Option<Peak>,
    /// The variance that it explains in that channel, and its share of all channels' variance.
    pub power: f64,
    pub share: f64,
    /// The frequency that it is a multiple of, if it is only a part of that rhythm's shape.
    pub fundamental: Option<f64>,
}

/// From the lowest frequency to the highest.
pub fn candidates(signal: &Signal, mut peaks: Vec<Peak>) -> Vec<Candidate> {
    let share = |peak: &Peak| peak.power * signal.channels[peak.channel].weight;
    // A component of many columns may hold little of their variance, and still show a rhythm best.
    let clarity = |peak: &Peak| peak.power / (peak.power + peak.noise * peak.frequency);
    sort_by(&mut peaks, |a, b| (b.power * clarity(b)).total_cmp(&(a.power * clarity(a))));
    let mut all = Vec::new();
    while let Some(&first) = peaks.iter().find(|peak| !peak.is_shoulder) {
        // A faint line on the flank of a hump is another rhythm.
        let is_apart = |other: &Peak| {
            let is_faint = other.power < PARTNER * first.power && TWO_RATES * other.reach() < first.width;
            !first.overlaps(other)
                || (is_faint && (other.frequency - first.frequency).abs() > first.width / 2.0)
        };
        let group: Vec<Peak>;
        (peaks, group) = peaks.into_iter().partition(is_apart);
        let own = || group.iter().filter(|peak| peak.channel == first.channel);
        let power: f64 = own().map(|peak| peak.power).sum();
        let strong = || own().filter(|peak| peak.power >= PARTNER * power).copied();
        let narrowest = strong().fold(first, |best, next| if next.width < best.width { next } else { best });
        let is_broad = |other: &Peak| other.width > TWO_RATES * narrowest.width.max(narrowest.width_error);
        let peak = blend(narrowest, &strong().filter(|other| !is_broad(other)).collect::<Vec<_>>());
        let broad = strong().find(is_broad);
        let share_in = |is_state| {
            group
                .iter()
                .filter(|peak| signal.channels[peak.channel].is_state == is_state)
                .map(share)
                .sum::<f64>()
        };
        let share = share_in(true).max(share_in(false)).min(1.0);
        all.push(Candidate { peak, broad, power, share, fundamental: None });
    }
    sort_by(&mut all, |a, b| a.peak.frequency.total_cmp(&b.peak.frequency));
    (0..all.len()).for_each(|index| mark_harmonics(&mut all[index..]));
    // Twelve hours belong to the day, though they divide the week too.
    let bases: Vec<Candidate> = all.iter().filter(|it| it.fundamental.is_none()).copied().collect();
    for own in all.iter_mut().filter(|it| it.fundamental.is_some()) {
        let nearest =
            bases.iter().rfind(|base| base.share > own.share && multiple(&base.peak, &own.peak).is_some());
        own.fundamental = nearest.map(|base| base.peak.frequency).or(own.fundamental);
    }
    all
}

/// One peak in the place of several `parts` of like width, which mimic a shape that no hump has.
fn blend(narrowest: Peak, parts: &[Peak]) -> Peak {
    if parts.len() < 2 || parts.iter().all(|part| part.growth.is_some()) {
        return narrowest;
    }
    hump_of(narrowest, parts)
}

/// The hump with the power, the centre and the spread of some `parts`. All else is as for the `main` one.
pub fn hump_of(main: Peak, parts: &[Peak]) -> Peak {
    let power: f64 = parts.iter().map(|part| part.power).sum();
    let mean =
        |of: &dyn Fn(&Peak) -> f64| parts.iter().map(|part| part.power * of(part)).sum::<f64>() / power;
    let frequency = mean(&|part| part.frequency);
    let spread = mean(&|part| (part.frequency - frequency).powi(2)).sqrt();
    let [frequency_error, width_error] =
        [main.frequency_error, main.width_error].map(|it| it.max(spread / 2.0));
    Peak {
        frequency,
        frequency_error,
        width: mean(&|part| part.width).hypot(spread),
        width_error,
        power,
        growth: None,
        bend: None,
        ..main
    }
}

/// The order of `high` as a multiple of `low`, if it is one, and how uncertain that multiple's place is.
fn multiple(low: &Peak, high: &Peak) -> Option<(f64, f64)> {
    let order = (high.frequency / low.frequency).round();
    let doubt = SIGNIFICANT * high.frequency_error.hypot(order * low.frequency_error);
    (order >= 2.0 && (high.frequency - order * low.frequency).abs() < doubt + high.reach())
        .then_some((order, doubt))
}

/// Marks the harmonics of the first among the others.
fn mark_harmonics(candidates: &mut [Candidate]) {
    let [base @ Candidate { fundamental: None, .. }, others @ ..] = candidates else { return };
    let mut comb = vec![(1.0, base.share)];
    for other in others.iter_mut().filter(|other| other.fundamental.is_none()) {
        let (low, high) = (base.peak, other.peak);
        let Some((order, doubt)) = multiple(&low, &high) else { continue };
        // A harmonic decays faster than its fundamental. One that seems not to must be exactly in place.
        let is_plausible = high.width > low.width || doubt < 0.1 * low.frequency;
        let below = comb.iter().filter(|(lower, _)| order - lower <= 2.0).map(|(_, share)| RISE * share);
        let is_weak = other.share <= below.fold(base.share, f64::max);
        let is_full = comb.len() > 2;
        if is_plausible
            && (is_full || order <= HIGHEST_HARMONIC)
            && (is_weak || (is_full && high.width > low.frequency / 2.0))
        {
            other.fundamental = Some(low.frequency);
            comb.push((order, other.share));
        }
    }
}

/// The strongest near a `wanted` frequency. Without one, the strongest of those that may decay most slowly.
pub fn first(all: &[Candidate], wanted: Option<f64>) -> Option<Candidate> {
    if let Some(wanted) = wanted {
        let near = all.iter().filter(|it| is_near(it.peak.frequency, wanted));
        let distance = |it: &&Candidate| {
            ((it.peak.frequency - wanted).abs() + it.peak.reach() / 2.0) / it.share.sqrt().sqrt()
        };
        return near.min_by(|a, b| distance(a).total_cmp(&distance(b))).copied();
    }
    let strength = |one: &Candidate| {
        let harmonics = all.iter().filter(|other| other.fundamental == Some(one.peak.frequency));
        one.share + harmonics.map(|other| other.share).sum::<f64>()
    };
    let least = LEAST_SHARE * all.iter().map(strength).fold(0.0, f64::max);
    let contenders = || all.iter().filter(|it| it.fundamental.is_none() && strength(it) >= least);
    let is_outlasted = |one: &Peak| {
        contenders().any(|Candidate { peak: other, .. }| {
            other.evidence() > DECISIVE
                && one.width - other.width > SIGNIFICANT * one.width_error.hypot(other.width_error)
        })
    };
    contenders()
        .filter(|it| !is_outlasted(&it.peak))
        .max_by(|a, b| strength(a).total_cmp(&strength(b)))
        .copied()
}

/// The frequencies at which a rhythm makes peaks, if it changes while it passes between these two.
pub fn sidebands([a, b]: [f64; 2]) -> Range<f64> {
    a.min(b) / SIDEBANDS..a.max(b) * SIDEBANDS
}

/// Gives `first` the share of the others that are only its own changes, which lie in a `band` of frequencies.
/// It was known by the frequency `before`.
pub fn absorb(all: &mut Vec<Candidate>, first: &mut Candidate, before: f64, band: Range<f64>) {
    let is_own = |other: &Candidate| other.peak.frequency == before || band.contains(&other.peak.frequency);
    let own = || all.iter().filter(|other| is_own(other));
    (first.power, first.share) =
        (own().map(|it| it.power).sum(), own().map(|it| it.share).sum::<f64>().min(1.0));
    let absorbed: Vec<f64> = own().map(|it| it.peak.frequency).collect();
    all.retain(|other| !is_own(other));
    for fundamental in all.iter_mut().flat_map(|it| &mut it.fundamental).filter(|it| absorbed.contains(it)) {
        *fundamental = first.peak.frequency;
    }
    all.push(*first);
}
