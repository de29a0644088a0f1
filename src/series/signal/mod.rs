//! A recording's columns in a form that does not depend on their units.

mod column;
mod many;
mod stretch;

use std::f64::consts::TAU;
use std::ops::Range;

pub use column::Treatment;
pub use stretch::Stretch;

use super::SeriesError;
use super::recording::Recording;
use crate::numeric::memory;

/// The bytes that the analysis needs for each sample, besides its channels: two versions of Q, and a baseline.
const WORKING_BYTES: usize = 32;

/// Channels of mean 0 and variance about 1. Samples are numbered through all segments.
pub struct Signal {
    pub channels: Vec<Channel>,
    pub segments: Vec<Range<usize>>,
    pub stretches: Vec<Stretch>,
    /// What was done to each column. One that is constant or a straight line was left out.
    pub treatments: Vec<Option<Treatment>>,
}

pub struct Channel {
    /// The running sum, which starts with 0.
    sums: Vec<f64>,
    /// The column that it is made from, unless it is a mixture.
    pub source: Option<usize>,
    /// The share of all the columns' variance that a variance of 1 in it stands for.
    pub weight: f64,
    /// The number of channels like it, in each of which noise has a chance to look like a rhythm. With none, it is
    /// not searched.
    pub rivals: usize,
    /// Whether Q may depend on it.
    pub is_state: bool,
}

impl Signal {
    pub fn new(recording: &Recording) -> Result<Self, SeriesError> {
        let (width, samples) = (recording.names.len(), recording.samples());
        let vectors = width + if width > many::MOST_CHANNELS { many::MOST_CHANNELS } else { 0 };
        memory::check(samples.saturating_mul(WORKING_BYTES + 8 * vectors)).map_err(SeriesError::Memory)?;
        let (mut channels, mut treatments) = (Vec::new(), Vec::new());
        for index in 0..width {
            let mut column = Vec::with_capacity(samples + 1);
            column.extend(
                recording.segments.iter().flat_map(|part| part.values.iter().skip(index).step_by(width)),
            );
            let times = recording.segments.iter().flat_map(|segment| segment.times.iter().copied());
            let parts = Treatment::apply(column, times);
            treatments.push(parts.first().map(|part| part.1));
            channels.extend(parts.into_iter().map(|(values, _)| {
                let (sums, source) = (running_sum(values), Some(index));
                Channel { sums, source, weight: 1.0, rivals: 1, is_state: true }
            }));
        }
        let candidates = channels.len();
        if candidates == 0 {
            return Err(SeriesError::Constant);
        }
        channels
            .iter_mut()
            .for_each(|channel| (channel.weight, channel.rivals) = (1.0 / candidates as f64, candidates));
        let mut end = 0;
        let segments = recording.segments.iter().map(|segment| {
            end += segment.times.len();
            end - segment.times.len()..end
        });
        let segments: Vec<_> = segments.collect();
        let stretches = Stretch::all(recording, &segments);
        let mut signal = Signal { channels, segments, stretches, treatments };
        if candidates > many::MOST_CHANNELS {
            many::reduce(&mut signal);
        }
        Ok(signal)
    }

    /// Leaves the channels of the state, and the `chosen` one, whose new number it gives.
    pub fn keep(&mut self, chosen: usize) -> usize {
        self.channels[chosen].is_state = true;
        let place = self.channels[..chosen].iter().filter(|channel| channel.is_state).count();
        self.channels.retain(|channel| channel.is_state);
        place
    }

    /// Subtracts a value at each sample from a channel.
    pub fn subtract(&mut self, channel: usize, values: &[f64]) {
        let mut total = 0.0;
        for (sum, value) in self.channels[channel].sums[1..].iter_mut().zip(values) {
            total += value;
            *sum -= total;
        }
    }

    pub fn channels(&self) -> usize {
        self.channels.len()
    }

    pub fn len(&self) -> usize {
        self.segments.last().map_or(0, |last| last.end)
    }

    /// One number cannot tell a rise from a fall, so a lone channel needs a delay.
    pub fn least_dimension(&self) -> usize {
        if self.channels() == 1 { 2 } else { 1 }
    }

    /// A channel's sum over some samples.
    pub fn sum(&self, channel: usize, samples: Range<usize>) -> f64 {
        let sums = &self.channels[channel].sums;
        sums[samples.end] - sums[samples.start]
    }

    pub fn mean(&self, channel: usize, samples: Range<usize>) -> f64 {
        self.sum(channel, samples.clone()) / samples.len() as f64
    }

    pub fn stretch_of(&self, sample: usize) -> &Stretch {
        &self.stretches[self.stretches.partition_point(|stretch| stretch.samples(0..0).start <= sample) - 1]
    }

    /// The length of the stretch that a typical position lies in.
    pub fn typical_stretch(&self) -> f64 {
        let sum =
            |power| self.stretches.iter().map(|stretch| (stretch.length as f64).powi(power)).sum::<f64>();
        sum(2) / sum(1)
    }

    /// The length of the segment that a typical sample lies in.
    pub fn typical_length(&self) -> usize {
        (self.segments.iter().map(|segment| (segment.len() as f64).powi(2)).sum::<f64>() / self.len() as f64)
            as usize
    }

    /// At most `most` samples, in order and evenly spread, whose segment goes on for `before` samples
    /// before them and `after` samples after. Each comes with the end of its segment.
    pub fn spread(&self, before: usize, after: usize, most: usize) -> Vec<(usize, usize)> {
        let inner = |segment: &Range<usize>| segment.start + before..segment.end.saturating_sub(after);
        let count: usize = self.segments.iter().map(|segment| inner(segment).len()).sum();
        let gap = (count as f64 / most as f64).max(1.0);
        let (mut chosen, mut passed) = (Vec::new(), 0);
        for segment in &self.segments {
            loop {
                // An irrational offset within each gap keeps the choice from locking to the cycle.
                let turn = chosen.len() as f64;
                let place = (turn * gap + (turn * TAU).fract() * (gap - 1.0)) as usize - passed;
                let Some(sample) = inner(segment).nth(place) else { break };
                chosen.push((sample, segment.end));
            }
            passed += inner(segment).len();
        }
        chosen
    }
}

fn running_sum(mut values: Vec<f64>) -> Vec<f64> {
    let mut sum = 0.0;
    for value in &mut values {
        (*value, sum) = (sum, sum + *value);
    }
    values.reserve_exact(1);
    values.push(sum);
    values
}
