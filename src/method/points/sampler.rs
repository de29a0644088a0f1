//! The two sources of points: stationary paths, and the window.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::tuning::{DRAWS_PER_BOX, FEWEST_MEMBERS, REGIONS, STORED_POINTS, STORED_VALUES};
use super::{Boxes, Grid};
use super::{crowding, draw_evenly};
use crate::method::integrator::Integrator;
use crate::numeric::cloud::Cloud;
use crate::numeric::pack::packed;
use crate::numeric::random::Stream;
use crate::numeric::stop::Stopped;
use crate::solution::Frame;

/// Points from the paths and from the window.
#[derive(Clone)]
pub struct Mixture {
    pub stationary: Cloud,
    pub uniform: Cloud,
}

impl Mixture {
    pub fn len(&self) -> usize {
        self.stationary.len() + self.uniform.len()
    }

    pub fn joined(&self) -> Cloud {
        Cloud::joined(&[self.stationary.clone(), self.uniform.clone()])
    }
}

/// The two sources of points.
#[derive(Clone)]
pub struct Sampler {
    /// Stationary points, in random order.
    pub stationary: Cloud,
    pub window: Vec<[f64; 2]>,
}

packed!(Sampler { stationary, window });

impl Sampler {
    /// Runs `ensemble` on, and takes its points about every `gap` in time. The first gap is burn-in.
    pub fn new(
        integrator: &Integrator,
        ensemble: &Cloud,
        window: Vec<[f64; 2]>,
        count: usize,
        gap: f64,
        stream: Stream,
    ) -> Result<Self, Stopped> {
        // Uneven gaps, so that the looks cannot keep time with an oscillation.
        let mut generator = stream.named("gaps").generator();
        let uneven = |_| integrator.steps_in(gap * generator.random_range(0.5..1.5));
        let gaps: Vec<usize> = (0..=count.div_ceil(ensemble.len())).map(uneven).collect();
        let recording = integrator.record(ensemble, &gaps, stream.named("paths"))?;
        let mut points: Vec<&[f32]> = recording.frames[1..].iter().flat_map(Cloud::points).collect();
        points.shuffle(&mut stream.named("order").generator());
        Ok(Sampler { stationary: Cloud::from_points(ensemble.dimension(), points), window })
    }

    /// The points that a result keeps.
    pub fn stored(&self) -> Cloud {
        let states = self.stationary.dimension();
        self.stationary.tail(STORED_POINTS[usize::from(states > 2)].min(STORED_VALUES / states))
    }

    pub fn mixture(&self, count: usize, alpha: f64, stream: Stream) -> Mixture {
        let stationary = self.stationary.tail((alpha * count as f64).round() as usize);
        Mixture { uniform: uniform(&self.window, count - stationary.len(), stream), stationary }
    }

    /// So many stationary points, in random order, with seldom-visited regions favoured. At an `evenness` of 1, all
    /// regions get about equally many.
    ///
    /// A network's error gathers where it has few points, as in a tail or a quick jump. A batch drawn by mass would
    /// often hold none from there.
    pub fn spread(&self, count: usize, evenness: f64, frame: &Frame, stream: Stream) -> Cloud {
        let (points, mut generator) = (&self.stationary, stream.generator());
        let crowds = crowding(&frame.standardise(points.points()), REGIONS).into_iter();
        let favours: Vec<f64> = crowds.map(|members| (members + FEWEST_MEMBERS).powf(-evenness)).collect();
        let mut drawn = draw_evenly(&favours, count, generator.random());
        drawn.shuffle(&mut generator);
        Cloud::from_points(points.dimension(), drawn.into_iter().map(|index| points.point(index)))
    }

    /// At most `count` boxes of `grid`: fewer if the window holds no more.
    pub fn boxes(&self, grid: Grid, count: usize, alpha: f64, stream: Stream) -> Boxes {
        let mut boxes = Boxes::new(grid);
        boxes.take(&self.stationary, (alpha * count as f64).round() as usize);
        boxes.take(&uniform(&self.window, DRAWS_PER_BOX * (count - boxes.len()), stream), count);
        boxes
    }

    /// The fraction of the stationary points that lie outside the window, for each state.
    pub fn missed(&self) -> Vec<f64> {
        let outside = |(state, [low, high]): (usize, &[f64; 2])| {
            // Compared in `f32`, in which a path can sit exactly on a wall.
            let outside = |value: f64| (value as f32) < *low as f32 || value as f32 > *high as f32;
            self.stationary.coordinate(state).filter(|&value| outside(value)).count() as f64
                / self.stationary.len() as f64
        };
        self.window.iter().enumerate().map(outside).collect()
    }
}

pub fn uniform(window: &[[f64; 2]], count: usize, stream: Stream) -> Cloud {
    let mut generator = stream.generator();
    let ranges = window.iter().cycle().take(count * window.len());
    Cloud::new(
        window.len(),
        ranges.map(|[low, high]| (low + (high - low) * generator.random::<f64>()) as f32).collect(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn boxes_of_a_grid_too_large_to_store_follow_alpha() {
        let stream = Stream::new(1);
        let sampler =
            Sampler { stationary: uniform(&[[-1.0, -0.5]; 12], 5000, stream), window: vec![[-1.0, 1.0]; 12] };
        let boxes = sampler.boxes(Grid::new(&sampler.window, vec![100; 12]), 1000, 0.7, stream.at(1));
        assert_eq!(boxes.len(), 1000);
        assert_eq!(
            boxes.centres.points().filter(|centre| centre.iter().all(|&value| value < -0.5)).count(),
            700
        );
        for (index, centre) in boxes.centres.points().enumerate() {
            let shifted = |by: f32| [&centre[..11], &[centre[11] + by]].concat();
            assert_eq!(boxes.find(&shifted(0.009)), Some(index));
            assert_eq!(boxes.find(&shifted(0.011)), None);
        }
    }

    #[test]
    fn spread_points_favour_a_seldom_visited_place_as_far_as_is_asked() {
        let stream = Stream::new(1);
        let parts = [uniform(&[[0.0, 1.0]], 99_000, stream), uniform(&[[2.0, 3.0]], 1000, stream)];
        let sampler = Sampler { stationary: Cloud::joined(&parts), window: vec![[0.0, 3.0]] };
        let frame = Frame::of(&crate::model::Model::parse("dx = dW").unwrap(), &sampler.stationary);
        let rare = |evenness: f64| {
            let points = sampler.spread(10_000, evenness, &frame, stream);
            assert_eq!(points.len(), 10_000);
            // Training takes a few at a time, so any part must be a fair sample.
            points.tail(2000).coordinate(0).filter(|&x| x > 1.5).count() as f64 / 2000.0
        };
        assert!((0.005..0.02).contains(&rare(0.0)));
        assert!((0.05..0.15).contains(&rare(0.6)));
        assert!((0.25..0.5).contains(&rare(1.0)));
    }

    #[test]
    fn a_small_grid_is_taken_whole_and_no_box_twice() {
        let stream = Stream::new(1);
        let sampler =
            Sampler { stationary: uniform(&[[0.0, 1.0]; 2], 500, stream), window: vec![[0.0, 1.0]; 2] };
        assert_eq!(sampler.boxes(Grid::new(&sampler.window, vec![5, 4]), 100, 0.5, stream.at(1)).len(), 20);
    }
}
