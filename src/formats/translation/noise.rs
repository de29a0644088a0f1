//! Gives noise to a model that has none.

use std::collections::BTreeMap;

use super::formula::numeral;
use crate::analysis::noise_level::{Confinement, suiting};
use crate::method::noiseless::swing::Swing;
use crate::model::Model;
use crate::numeric::digits::rounded;

/// Offered where the motion gives no scale.
const SOME_NOISE: f64 = 0.1;
/// Parameters tried as the switch of the noise. Each costs a reading of the model.
const MOST_SWITCHES: usize = 64;
/// An added noise's slider ends at this multiple of its size.
const SLIDER_REACH: f64 = 4.0;

impl Model {
    /// The text of a model that has no noise, with some that suits its motion. Parameters that keep a noise off by
    /// being 0 get a value. If there are none, each state that moves gains a term.
    ///
    /// ```
    /// let quiet = eigendrift::Model::parse("x' = y\ny' = (1 - x^2)*y - x")?;
    /// let noisy = eigendrift::Model::parse(&quiet.text_with_added_noise().unwrap())?;
    /// assert_eq!(noisy.wiener_processes(), 2);
    /// # Ok::<(), eigendrift::ModelErrors>(())
    /// ```
    pub fn text_with_added_noise(&self) -> Option<String> {
        let written = Model::parse(&self.text).ok().filter(|model| model.noise.is_empty())?;
        let mut swing = Swing::of(&written);
        let switches = switches(&written, &mut swing);
        with_noise(&written, &mut swing, &switches)
    }
}

pub fn with_noise(model: &Model, swing: &mut Swing, switches: &[(String, f64)]) -> Option<String> {
    if !model.noise.is_empty() {
        None
    } else if switches.is_empty() {
        with_terms(model, swing)
    } else {
        Some(model.text_with_values(
            &switches.iter().map(|(name, value)| (name.clone(), numeral(*value))).collect(),
        ))
    }
}

fn with_terms(model: &Model, swing: &mut Swing) -> Option<String> {
    let suiting = suiting(model, swing);
    let has_scale = suiting.iter().any(|&size| size > 0.0);
    let mut terms = Vec::new();
    for (axis, state) in
        model.states.iter().enumerate().filter(|&(axis, _)| suiting[axis] > 0.0 || !has_scale)
    {
        let (x, sigma) = (&state.name, model.unused_name(&format!("sigma_{}", state.name)));
        let factor = match Confinement::of(model, swing, axis) {
            Confinement::Free => sigma.clone(),
            Confinement::Positive => format!("{sigma}*{x}"),
            Confinement::Fraction => format!("{sigma}*{x}*(1 - {x})"),
        };
        terms.push((axis, sigma, factor));
    }
    let text = model
        .text_with_noise(&terms.iter().map(|it| (model.states[it.0].name.clone(), it.2.clone())).collect());
    terms.retain(|(_, _, factor)| text.contains(&format!(" + {factor}")));
    // An equation may have a factor in front, so each term's effect is measured.
    let ones: String = terms.iter().map(|(_, sigma, _)| format!("{sigma} = 1\n")).collect();
    let trial = Model::parse(&format!("{text}{ones}")).ok().filter(|trial| !trial.noise.is_empty())?;
    let mut lines = vec![text, "# Added noise".to_owned()];
    for (axis, sigma, _) in terms {
        let size = rounded(suiting[axis] / loudness(&trial, swing, axis), 2);
        let size = if size.is_normal() { size } else { SOME_NOISE };
        lines.push(format!("{sigma} = {} in [0, {}]", numeral(size), numeral(SLIDER_REACH * size)));
    }
    Some(lines.join("\n") + "\n")
}

/// The root mean square of a state's noise along the motion.
fn loudness(model: &Model, swing: &Swing, axis: usize) -> f64 {
    let mut row = model.graph.scalar(&model.noise.iter().map(|column| column[axis]).collect::<Vec<_>>());
    swing.mean(|point| row.evaluate(point).iter().map(|size| size * size).sum()).sqrt()
}

/// The parameters that keep some noise off by being 0, each with a value that would suit.
pub fn switches(model: &Model, swing: &mut Swing) -> Vec<(String, f64)> {
    let zeros = model.parameters.iter().filter(|parameter| parameter.value == 0.0).take(MOST_SWITCHES);
    let mut zeros: Vec<&str> = zeros.map(|parameter| parameter.name.as_str()).collect();
    let with = |group: &[&str], value: f64| {
        let values: BTreeMap<String, f64> = group.iter().map(|&name| (name.to_owned(), value)).collect();
        model.with_parameters(&values).ok().filter(|noisier| noisier.noise.len() > model.noise.len())
    };
    let mut groups: Vec<Vec<&str>> =
        zeros.chunks(1).filter(|one| with(one, SOME_NOISE).is_some()).map(Vec::from).collect();
    if groups.is_empty() && with(&zeros, SOME_NOISE).is_some() {
        // It takes several. Those that it can do without are left out.
        for name in zeros.clone() {
            let others: Vec<&str> = zeros.iter().copied().filter(|&other| other != name).collect();
            zeros = if with(&others, SOME_NOISE).is_some() { others } else { zeros };
        }
        groups.push(zeros);
    }
    let (suiting, mut switches) = (suiting(model, swing), Vec::new());
    let excess = |model: Model| {
        (0..suiting.len()).map(|axis| loudness(&model, swing, axis) / suiting[axis]).fold(0.0, f64::max)
    };
    for group in groups {
        // The noise grows as a power of the parameter: the first for an amplitude, a half for an intensity.
        let [full, half] = [1.0, 0.5].map(|value| with(&group, value).map_or(f64::NAN, excess));
        let fitting = rounded(full.powf(-1.0 / (full / half).log2()), 2);
        switches.extend(
            group
                .iter()
                .map(|&name| (name.to_owned(), if fitting.is_normal() { fitting } else { SOME_NOISE })),
        );
    }
    switches
}

#[cfg(test)]
mod tests {
    use crate::model::Model;

    fn noise_at(text: &str, point: &[f64]) -> Vec<f64> {
        let noisy = Model::parse(&Model::parse(text).unwrap().text_with_added_noise().unwrap()).unwrap();
        noisy.graph.scalar(&noisy.noise.concat()).evaluate(point)
    }

    #[test]
    fn a_concentrations_noise_vanishes_with_it() {
        let ring = "h(p) = 200/(1 + p^2.5)\na' = h(c) - a\nb' = h(a) - b\ndc = (h(b) - c) dt\na(0) = 1, b(0) = 2, c(0) = 5";
        assert_eq!(noise_at(ring, &[0.0; 3]), [0.0; 9]);
        assert_eq!(noise_at(ring, &[9.0; 3]).iter().filter(|&&size| size > 0.1).count(), 3);
    }

    #[test]
    fn a_state_at_rest_fluctuates_by_a_few_percent_whatever_stands_in_front() {
        // The standard deviation is σ / √(2 × 8).
        for equation in ["V' = -8(V + 60)", "0.01 V' = -0.08(V + 60)"] {
            let sigma = noise_at(&format!("{equation}\nV(0) = -60"), &[-60.0])[0];
            assert!((sigma / 4.0 / 60.0 - 0.03).abs() < 0.001, "{sigma}");
        }
    }

    #[test]
    fn a_forcing_and_a_position_get_none() {
        let sizes = noise_at("x'' + 0.1x' + x = cos(2t)", &[0.0; 3]);
        assert!(matches!(sizes[..], [0.0, size, 0.0] if size > 0.0), "{sizes:?}");
    }
}
