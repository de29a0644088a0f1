//! A small tanh network, and its evaluation.

mod jets;

use num_complex::Complex64;

pub use jets::Jets;

use crate::numeric::pack::packed;
use crate::numeric::random::{Generator, normal};
use crate::numeric::simd::{LANES, Lanes};

/// The shape of a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub inputs: usize,
    /// Units in each hidden layer.
    pub width: usize,
    /// Hidden layers.
    pub depth: usize,
    /// 1 for a real function; 2 for a real and an imaginary part.
    pub outputs: usize,
    /// The last layer also sees the inputs, which makes linear functions exact.
    pub shortcut: bool,
    /// The last hidden layer squares its sums in place of a tanh. The logarithm of a thin density is a deep
    /// parabolic valley, which tanh units are slow to make.
    pub squares: bool,
    /// The layers also see the product of each pair of inputs. Such a valley is often a quadric.
    pub products: bool,
}

packed!(Shape { inputs, width, depth, outputs, shortcut, squares, products });

/// One layer's place in the weights: a row of `outputs` weights for each input, then the biases.
#[derive(Clone, Copy, Debug)]
pub struct Layer {
    pub start: usize,
    pub inputs: usize,
    pub outputs: usize,
}

impl Layer {
    pub fn biases(self) -> usize {
        self.start + self.inputs * self.outputs
    }

    fn end(self) -> usize {
        self.biases() + self.outputs
    }
}

impl Shape {
    /// The hidden layers, then the last.
    pub fn layers(self) -> Vec<Layer> {
        let mut start = 0;
        let layer = |index: usize| {
            let last = index == self.depth;
            let inputs = if index == 0 {
                self.terms()
            } else {
                self.width + if last && self.shortcut { self.terms() } else { 0 }
            };
            let layer = Layer { start, inputs, outputs: if last { self.outputs } else { self.width } };
            start = layer.end();
            layer
        };
        (0..=self.depth).map(layer).collect()
    }

    /// The inputs and their products.
    pub fn terms(self) -> usize {
        self.inputs + if self.products { self.inputs * (self.inputs + 1) / 2 } else { 0 }
    }

    /// Whether this hidden layer is the one that squares.
    pub fn squares_at(self, layer: usize) -> bool {
        self.squares && layer + 1 == self.depth
    }

    pub fn weights(self) -> usize {
        self.layers()[self.depth].end()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Network {
    pub shape: Shape,
    pub weights: Vec<f32>,
}

packed!(Network { shape, weights });

impl Network {
    /// Random hidden layers that keep their units in tanh's responsive range, and a small output.
    pub fn new(shape: Shape, generator: &mut Generator) -> Self {
        let mut weights = Vec::with_capacity(shape.weights());
        for (index, layer) in shape.layers().into_iter().enumerate() {
            let (gain, bias) = match index {
                _ if index == shape.depth => (0.1, 0.0),
                0 => (0.8, 0.8),
                _ => (1.0, 0.3),
            };
            let deviation = |place: usize| {
                if place < layer.biases() { gain / (layer.inputs as f64).sqrt() } else { bias }
            };
            weights.extend(
                (layer.start..layer.end()).map(|place| (deviation(place) * normal(generator)) as f32),
            );
            if (1..shape.depth).contains(&index) {
                orthogonalise(&mut weights[layer.start..layer.biases()], shape.width);
            }
        }
        Network { shape, weights }
    }

    /// The same function with more units. The new ones are random, and nothing listens to them yet.
    pub fn widened(&self, width: usize, generator: &mut Generator) -> Self {
        let mut wide = Network::new(Shape { width, ..self.shape }, generator);
        for (index, (old, new)) in self.shape.layers().into_iter().zip(wide.shape.layers()).enumerate() {
            // Rows after the hidden units (the shortcut's and the biases) move down.
            let units = if index == 0 { self.shape.terms() } else { self.shape.width };
            let added = new.inputs - old.inputs;
            for row in 0..=new.inputs {
                let target = &mut wide.weights[new.start + row * new.outputs..][..old.outputs];
                if (units..units + added).contains(&row) {
                    target.fill(0.0);
                } else {
                    let row = if row < units { row } else { row - added };
                    target.copy_from_slice(&self.weights[old.start + row * old.outputs..][..old.outputs]);
                }
            }
        }
        wide
    }

    /// Multiplies the function by `factor`; a real function, by its real part.
    pub fn multiply(&mut self, factor: Complex64) {
        let last = self.shape.layers()[self.shape.depth];
        for row in self.weights[last.start..].chunks_exact_mut(last.outputs) {
            let product = factor * Complex64::new(row[0].into(), row.get(1).map_or(0.0, |&im| im.into()));
            row.iter_mut().zip([product.re, product.im]).for_each(|(weight, part)| *weight = part as f32);
        }
    }

    pub fn conjugated(&self) -> Network {
        let (mut network, last) = (self.clone(), self.shape.layers()[self.shape.depth]);
        for row in network.weights[last.start..].chunks_exact_mut(last.outputs) {
            row[1..].iter_mut().for_each(|imaginary| *imaginary = -*imaginary);
        }
        network
    }

    /// Whether a network that was read from a file can be evaluated on `inputs` features.
    pub fn is_sound(&self, inputs: usize) -> bool {
        let Shape { width, depth, outputs, .. } = self.shape;
        let plausible =
            (1..=1024).contains(&width) && (1..=64).contains(&depth) && (1..=2).contains(&outputs);
        plausible && self.shape.inputs == inputs && self.weights.len() == self.shape.weights()
    }

    /// The function at points whose features lie one after another.
    pub fn evaluate(&self, features: &[f32]) -> Vec<Complex64> {
        let inputs = self.shape.inputs;
        let (mut jets, mut seeds) = (Jets::new(self.shape, 1), vec![Lanes::ZERO; inputs]);
        let mut values = Vec::with_capacity(features.len() / inputs);
        for points in features.chunks(LANES * inputs) {
            points
                .iter()
                .enumerate()
                .for_each(|(index, &value)| seeds[index % inputs].as_mut_array()[index / inputs] = value);
            jets.forward(self, &seeds);
            values.extend(unpack(jets.output(0)).take(points.len() / inputs));
        }
        values
    }
}

/// Makes the rows of a square matrix orthogonal. A product of plain random ones squeezes some directions flat.
fn orthogonalise(matrix: &mut [f32], size: usize) {
    /// The length of each row. It makes up for the slope of tanh.
    const GAIN: f32 = 1.2;
    let dot = |one: &[f32], other: &[f32]| one.iter().zip(other).map(|(a, b)| a * b).sum::<f32>();
    for index in 0..size {
        let (done, row) = matrix[..(index + 1) * size].split_at_mut(index * size);
        for earlier in done.chunks_exact(size) {
            let share = dot(row, earlier) / (GAIN * GAIN);
            row.iter_mut().zip(earlier).for_each(|(entry, other)| *entry -= share * other);
        }
        let factor = GAIN / dot(row, row).sqrt();
        row.iter_mut().for_each(|entry| *entry *= factor);
    }
}

/// The complex numbers whose parts are in these lanes.
pub fn unpack([re, im]: [Lanes; 2]) -> impl Iterator<Item = Complex64> {
    re.to_array().into_iter().zip(im.to_array()).map(|(re, im)| Complex64::new(re.into(), im.into()))
}
