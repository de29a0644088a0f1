//! The operator applied to a network in one pass, eight points at a time.
//!
//! For a generator G = b·∇ + Σₖ (σₖσₖᵀ):∇∇, each unit carries a jet: its value, its slope along
//! each σₖ, and G applied to it. These are its *channels*, in that order. A linear layer acts on
//! each channel alone, and y = tanh z has G y = tanh′(z) G z + tanh″(z) Σₖ (σₖ·∇z)².
//! With one channel there is only the value. Channels can also hold values alone, each at another point.

use super::Layer;
use super::{Network, Shape};
use crate::numeric::simd::{Lanes, apply, tanh, with_avx2};

/// Units computed together, as many as the vector registers can accumulate.
const TILE: usize = 4;

/// The workspace of a pass. Every buffer holds the units of one channel after another.
pub struct Jets {
    shape: Shape,
    layers: Vec<Layer>,
    channels: usize,
    /// Whether every channel is a value.
    are_values: bool,
    /// What each layer reads: the seeds, then each hidden layer's tanh.
    inputs: Vec<Vec<Lanes>>,
    /// What each layer computes, before any tanh.
    sums: Vec<Vec<Lanes>>,
    /// The derivative of one residual by each of `sums`.
    adjoints: Vec<Vec<Lanes>>,
}

impl Jets {
    pub fn new(shape: Shape, channels: usize) -> Self {
        let layers = shape.layers();
        let buffers = |size: fn(&Layer) -> usize| {
            layers.iter().map(|layer| vec![Lanes::ZERO; channels * size(layer)]).collect()
        };
        let (inputs, sums, adjoints) =
            (buffers(|layer| layer.inputs), buffers(|layer| layer.outputs), buffers(|layer| layer.outputs));
        Jets { shape, layers, channels, are_values: channels == 1, inputs, sums, adjoints }
    }

    /// For the values at so many `points`, one in each channel.
    pub fn of_values(shape: Shape, points: usize) -> Self {
        Jets { are_values: true, ..Jets::new(shape, points) }
    }

    /// How many of the channels, from the first, are values.
    fn values(&self) -> usize {
        if self.are_values { self.channels } else { 1 }
    }

    /// The real and imaginary part of the network's output in one channel.
    pub fn output(&self, channel: usize) -> [Lanes; 2] {
        let parts = &self.sums[self.shape.depth][channel * self.shape.outputs..][..self.shape.outputs];
        [parts[0], parts.get(1).copied().unwrap_or(Lanes::ZERO)]
    }

    /// `seeds` are the jets of the network's inputs.
    pub fn forward(&mut self, network: &Network, seeds: &[Lanes]) {
        let Shape { width, shortcut, .. } = self.shape;
        let [first, .., last] = &mut self.inputs[..] else { unreachable!("there is a hidden layer") };
        expand(self.shape, seeds, first);
        if shortcut {
            let terms = self.shape.terms();
            last.chunks_exact_mut(width + terms)
                .zip(first.chunks_exact(terms))
                .for_each(|(last, first)| last[width..].copy_from_slice(first));
        }
        with_avx2(
            #[inline(always)]
            || self.through_layers(network),
        );
    }

    #[inline(always)]
    fn through_layers(&mut self, network: &Network) {
        let (depth, values) = (self.shape.depth, self.values());
        for (index, layer) in self.layers.iter().enumerate() {
            let (weights, biases) =
                network.weights[layer.start..layer.end()].split_at(layer.inputs * layer.outputs);
            let sums = &mut self.sums[index];
            for (inputs, sums) in
                self.inputs[index].chunks_exact(layer.inputs).zip(sums.chunks_exact_mut(layer.outputs))
            {
                multiply(weights, inputs, sums);
            }
            for sums in sums.chunks_exact_mut(layer.outputs).take(values) {
                for (sum, &bias) in sums.iter_mut().zip(biases) {
                    *sum = apply([*sum], |[sum]| sum + bias);
                }
            }
            if index < depth {
                // Each jet is a run of channels: one run of all, or a run for each value.
                let results = &mut self.inputs[index + 1];
                let size = results.len() / values;
                for (sums, results) in
                    sums.chunks_exact(sums.len() / values).zip(results.chunks_exact_mut(size))
                {
                    activate(sums, results, self.channels / values, self.shape.squares_at(index));
                }
            }
        }
    }

    /// After [`Jets::forward`]: the derivative of `Σ by_output(channel) · output(channel)` by each weight.
    pub fn backward(
        &mut self,
        network: &Network,
        by_output: impl Fn(usize) -> [Lanes; 2],
        gradient: &mut [Lanes],
    ) {
        let (Shape { width, depth, outputs, .. }, values) = (self.shape, self.values());
        for (channel, adjoints) in self.adjoints[depth].chunks_exact_mut(outputs).enumerate() {
            adjoints.copy_from_slice(&by_output(channel)[..outputs]);
        }
        for (index, layer) in self.layers.iter().enumerate().rev() {
            let (earlier, [adjoints, ..]) = self.adjoints.split_at_mut(index) else { unreachable!() };
            outer_product(&self.inputs[index], adjoints, layer, &mut gradient[layer.start..layer.biases()]);
            for (unit, entry) in gradient[layer.biases()..layer.end()].iter_mut().enumerate() {
                *entry = (1..values)
                    .fold(adjoints[unit], |sum, channel| sum + adjoints[channel * layer.outputs + unit]);
            }
            if let Some(earlier) = earlier.last_mut() {
                for (adjoints, earlier) in
                    adjoints.chunks_exact(layer.outputs).zip(earlier.chunks_exact_mut(width))
                {
                    multiply_transposed(&network.weights[layer.start..layer.biases()], adjoints, earlier);
                }
                let (size, results) = (earlier.len() / values, &self.inputs[index]);
                let runs =
                    self.sums[index - 1].chunks_exact(size).zip(results.chunks_exact(results.len() / values));
                for ((sums, results), earlier) in runs.zip(earlier.chunks_exact_mut(size)) {
                    activate_backward(
                        sums,
                        results,
                        earlier,
                        self.channels / values,
                        self.shape.squares_at(index - 1),
                    );
                }
            }
        }
    }
}

/// Writes the jets of a network's [terms](Shape::terms), given those of its inputs. If there are products, only the
/// first channel may be a value.
fn expand(shape: Shape, seeds: &[Lanes], terms: &mut [Lanes]) {
    if !shape.products {
        return terms.copy_from_slice(seeds);
    }
    let (inputs, last) = (shape.inputs, seeds.len() / shape.inputs - 1);
    let seed = |channel: usize, input: usize| seeds[channel * inputs + input];
    for (channel, terms) in terms.chunks_exact_mut(shape.terms()).enumerate() {
        let (plain, products) = terms.split_at_mut(inputs);
        plain.copy_from_slice(&seeds[channel * inputs..][..inputs]);
        let pairs = (0..inputs).flat_map(|a| (0..=a).map(move |b| (a, b)));
        for (product, (a, b)) in products.iter_mut().zip(pairs) {
            *product = seed(0, a) * seed(channel, b);
            if channel > 0 {
                *product += seed(channel, a) * seed(0, b);
            }
            if channel == last {
                (1..last).for_each(|slope| *product += 2.0 * seed(slope, a) * seed(slope, b));
            }
        }
    }
}

/// `outputs[j] = Σᵢ weights[i][j] inputs[i]`.
#[cfg_attr(target_arch = "x86_64", inline(always))]
fn multiply(weights: &[f32], inputs: &[Lanes], outputs: &mut [Lanes]) {
    let rows = weights.chunks_exact(outputs.len()).zip(inputs);
    let (tiles, rest) = outputs.as_chunks_mut::<TILE>();
    for (tile, outputs) in tiles.iter_mut().enumerate() {
        let mut sums = [Lanes::ZERO; TILE];
        for (row, &input) in rows.clone() {
            for (sum, &weight) in sums.iter_mut().zip(&row.as_chunks::<TILE>().0[tile]) {
                *sum = add_scaled(*sum, input, weight);
            }
        }
        *outputs = sums;
    }
    for (j, output) in rest.iter_mut().enumerate() {
        let mut sum = Lanes::ZERO;
        for (row, &input) in rows.clone() {
            sum = add_scaled(sum, input, row[tiles.len() * TILE + j]);
        }
        *output = sum;
    }
}

#[inline(always)]
fn add_scaled(sum: Lanes, term: Lanes, factor: f32) -> Lanes {
    apply([sum, term], |[sum, term]| sum + term * factor)
}

/// `inputs[i] = Σⱼ weights[i][j] outputs[j]`.
fn multiply_transposed(weights: &[f32], outputs: &[Lanes], inputs: &mut [Lanes]) {
    let size = outputs.len();
    let (tiles, rest) = inputs.as_chunks_mut::<TILE>();
    for (inputs, weights) in tiles.iter_mut().zip(weights.chunks_exact(TILE * size)) {
        let rows: [&[f32]; TILE] = std::array::from_fn(|i| &weights[i * size..][..size]);
        *inputs = (0..size)
            .fold([Lanes::ZERO; TILE], |sums, j| std::array::from_fn(|i| sums[i] + outputs[j] * rows[i][j]));
    }
    for (input, row) in rest.iter_mut().zip(weights.chunks_exact(size).skip(tiles.len() * TILE)) {
        *input = row.iter().zip(outputs).fold(Lanes::ZERO, |sum, (&weight, &output)| sum + output * weight);
    }
}

/// `gradient[i][j] = Σ inputs[channel][i] adjoints[channel][j]`.
fn outer_product(inputs: &[Lanes], adjoints: &[Lanes], layer: &Layer, gradient: &mut [Lanes]) {
    let channels = inputs.chunks_exact(layer.inputs).zip(adjoints.chunks_exact(layer.outputs));
    for (i, row) in gradient.chunks_exact_mut(layer.outputs).enumerate() {
        let (tiles, rest) = row.as_chunks_mut::<TILE>();
        for (tile, row) in tiles.iter_mut().enumerate() {
            *row = channels.clone().fold([Lanes::ZERO; TILE], |sums, (inputs, adjoints)| {
                let adjoints = &adjoints.as_chunks::<TILE>().0[tile];
                std::array::from_fn(|j| sums[j] + inputs[i] * adjoints[j])
            });
        }
        for (j, entry) in rest.iter_mut().enumerate() {
            *entry = channels.clone().fold(Lanes::ZERO, |sum, (inputs, adjoints)| {
                sum + inputs[i] * adjoints[tiles.len() * TILE + j]
            });
        }
    }
}

/// The first three derivatives of a unit's function, from its sum and its value.
#[inline(always)]
fn derivatives(sum: Lanes, value: Lanes, squares: bool) -> [Lanes; 3] {
    if squares {
        return [sum + sum, Lanes::splat(2.0), Lanes::ZERO];
    }
    let first = 1.0 - value * value;
    let second = -2.0 * value * first;
    [first, second, -2.0 * (first * first + value * second)]
}

#[cfg_attr(target_arch = "x86_64", inline(always))]
fn activate(sums: &[Lanes], results: &mut [Lanes], channels: usize, is_square: bool) {
    let (width, stride, last) = (sums.len() / channels, results.len() / channels, channels - 1);
    for (result, &sum) in results.iter_mut().zip(&sums[..width]) {
        *result = if is_square {
            apply([sum], |[sum]| sum * sum)
        } else {
            apply(
                [sum],
                #[inline(always)]
                |[sum]| tanh(sum),
            )
        };
    }
    for unit in 0..if channels > 1 { width } else { 0 } {
        let value = results[unit];
        let slope = match is_square {
            true => apply([sums[unit]], |[sum]| sum + sum),
            false => apply([value], |[value]| 1.0 - value * value),
        };
        let mut squares = Lanes::ZERO;
        for channel in 1..last {
            let along = sums[channel * width + unit];
            results[channel * stride + unit] = apply([slope, along], |[slope, along]| slope * along);
            squares = apply([squares, along], |[squares, along]| squares + along * along);
        }
        let parts = [slope, sums[last * width + unit], value, squares];
        results[last * stride + unit] = match is_square {
            true => apply(parts, |[slope, generator, _, squares]| slope * generator + 2.0 * squares),
            false => {
                apply(parts, |[slope, generator, value, squares]| slope * (generator - 2.0 * value * squares))
            }
        };
    }
}

/// Turns derivatives by a layer's results into derivatives by its sums.
fn activate_backward(
    sums: &[Lanes],
    results: &[Lanes],
    adjoints: &mut [Lanes],
    channels: usize,
    is_square: bool,
) {
    let (width, last) = (sums.len() / channels, channels - 1);
    for unit in 0..width {
        let [first, second, third] = derivatives(sums[unit], results[unit], is_square);
        adjoints[unit] *= first;
        if channels == 1 {
            continue;
        }
        let by_generator = adjoints[last * width + unit];
        let (mut linear, mut squares) = (by_generator * sums[last * width + unit], Lanes::ZERO);
        for channel in 1..last {
            let (along, adjoint) = (sums[channel * width + unit], &mut adjoints[channel * width + unit]);
            linear += *adjoint * along;
            squares += along * along;
            *adjoint = *adjoint * first + 2.0 * by_generator * second * along;
        }
        adjoints[unit] += second * linear + third * by_generator * squares;
        adjoints[last * width + unit] = by_generator * first;
    }
}
