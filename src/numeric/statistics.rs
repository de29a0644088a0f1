//! Means, spreads and quantiles.

/// The mean, or 0 of no values.
pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (count, sum) =
        values.into_iter().fold((0_usize, 0.0), |(count, sum), value| (count + 1, sum + value));
    sum / count.max(1) as f64
}

pub fn mean_and_deviation(values: impl Iterator<Item = f64> + Clone) -> (f64, f64) {
    let centre = mean(values.clone());
    (centre, mean(values.map(|value| (value - centre).powi(2))).sqrt())
}

/// The quantiles of the finite values, or zeros if there are none.
pub fn quantiles<const N: usize>(values: impl IntoIterator<Item = f64>, levels: [f64; N]) -> [f64; N] {
    let mut values: Vec<f64> = values.into_iter().filter(|value| value.is_finite()).collect();
    let Some(last) = values.len().checked_sub(1) else { return [0.0; N] };
    levels
        .map(|level| *values.select_nth_unstable_by((level * last as f64).round() as usize, f64::total_cmp).1)
}

/// The index of the largest value, or 0 of no values.
pub fn position_of_largest(values: impl IntoIterator<Item = f64>) -> usize {
    values.into_iter().enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
}

/// The mean square of the second differences of the `values`, as far as they are known.
pub fn roughness(values: &[f64]) -> f64 {
    mean(values.windows(3).map(|x| (x[0] - 2.0 * x[1] + x[2]).powi(2)).filter(|square| !square.is_nan()))
}
