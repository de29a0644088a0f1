//! The state at a sample, and a function of it at every sample.

use num_complex::{Complex32, Complex64};
use rayon::prelude::*;

use crate::numeric::cloud::Cloud;
use crate::numeric::stop::{Stop, Stopped};
use crate::series::Embedding;
use crate::series::signal::Signal;

/// Samples that one thread evaluates at a time.
const CHUNK: usize = 4096;

impl Embedding {
    /// How many earlier samples a state needs.
    pub(crate) fn span(self) -> usize {
        self.lag * (self.dimension - 1)
    }

    /// The states at `samples`: every channel now, and then its mean over each earlier lag. Means,
    /// unlike single samples, quieten the noise of measurement and cannot miss a spike.
    pub(crate) fn states(self, signal: &Signal, samples: &[usize]) -> Cloud {
        let mut values = Vec::with_capacity(samples.len() * self.dimension * signal.channels());
        for &sample in samples {
            let earlier = (1..self.dimension).map(|k| sample - k * self.lag..sample - (k - 1) * self.lag);
            for stretch in std::iter::once(sample..sample + 1).chain(earlier) {
                values.extend((0..signal.channels()).map(|i| signal.mean(i, stretch.clone()) as f32));
            }
        }
        Cloud::new(self.dimension * signal.channels(), values)
    }

    /// `function` of the state at every sample, with mean square 1. It is NaN at the
    /// start of each segment, where there is no state yet.
    pub(crate) fn course(
        self,
        signal: &Signal,
        function: &(dyn Fn(&Cloud) -> Vec<Complex64> + Sync),
        stop: &Stop,
    ) -> Result<Vec<Complex32>, Stopped> {
        let mut course = vec![Complex32::ZERO; signal.len()];
        for segment in &signal.segments {
            course[segment.clone()][..self.span().min(segment.len())].fill(f32::NAN.into());
        }
        course.par_chunks_mut(CHUNK).enumerate().for_each(|(chunk, values)| {
            if stop.check().is_ok() {
                let known = (0..values.len()).filter(|&index| values[index].is_finite());
                let samples: Vec<usize> = known.map(|index| chunk * CHUNK + index).collect();
                for (sample, value) in samples.iter().zip(function(&self.states(signal, &samples))) {
                    values[sample % CHUNK] = Complex32::new(value.re as f32, value.im as f32);
                }
            }
        });
        stop.check()?;
        let known = course.iter().filter(|value| value.is_finite()).map(|&value| widen(value));
        let count = known.clone().count() as f64;
        let size = (known.map(|value| value.norm_sqr()).sum::<f64>() / count).sqrt();
        course.iter_mut().for_each(|value| *value /= size as f32);
        Ok(course)
    }
}

pub fn widen(value: Complex32) -> Complex64 {
    Complex64::new(value.re.into(), value.im.into())
}
