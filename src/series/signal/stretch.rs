//! Segments that lie on one clock, so that the gaps between them have known lengths.

use std::ops::Range;

use crate::series::recording::Recording;

/// A gap is bridged if it is shorter than this part of all the samples,
const LONGEST_GAP: f64 = 0.3;
/// and while the gaps that are bridged, shortest first, add up to less than that part.
const ALL_GAPS: f64 = 1.0;

/// Evenly spaced positions, of which most have a sample.
pub struct Stretch {
    /// The position at which each segment begins, and its samples.
    parts: Vec<(usize, Range<usize>)>,
    pub length: usize,
}

impl Stretch {
    /// `segments` holds the numbers of each segment's samples.
    pub fn all(recording: &Recording, segments: &[Range<usize>]) -> Vec<Stretch> {
        let missing = recording.segments.windows(2).map(|pair| {
            let steps = (pair[1].times[0] - pair[0].times[pair[0].times.len() - 1]) / recording.step;
            // Where time just counts on past a split, nobody knows what is missing.
            if steps > 1.5 && pair[0].trial == pair[1].trial { steps.round() - 1.0 } else { f64::INFINITY }
        });
        let gaps: Vec<f64> = std::iter::once(f64::INFINITY).chain(missing).collect();
        let (mut sorted, samples, mut sum) = (gaps.clone(), recording.samples() as f64, 0.0);
        sorted.sort_unstable_by(f64::total_cmp);
        let too_long = sorted.into_iter().find(|&gap| {
            sum += gap;
            gap > LONGEST_GAP * samples || sum > ALL_GAPS * samples
        });
        let mut all: Vec<Stretch> = Vec::new();
        for (segment, gap) in segments.iter().zip(gaps) {
            match all.last_mut().filter(|_| Some(gap) < too_long) {
                Some(stretch) => {
                    stretch.parts.push((stretch.length + gap as usize, segment.clone()));
                    stretch.length += gap as usize + segment.len();
                }
                None => all.push(Stretch { parts: vec![(0, segment.clone())], length: segment.len() }),
            }
        }
        all
    }

    /// The samples at some positions.
    pub fn samples(&self, positions: Range<usize>) -> Range<usize> {
        let first_from = |position: usize| {
            let (start, samples) = &self.parts[self.parts.partition_point(|part| part.0 <= position) - 1];
            (samples.start + position - start).min(samples.end)
        };
        first_from(positions.start)..first_from(positions.end)
    }

    /// The position of each sample.
    pub fn positions(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|(start, samples)| *start..start + samples.len())
    }
}
