//! The format of `fields.json`, and of the fields in a saved run. Format 1 is format 2 without `mixture`,
//! `sample`, `isostable`, `squares` and `products`.
//!
//! These structs are the format, so they are frozen: no name, type or order in them may change. The
//! solver's own structs are free to, and only the conversions follow them.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};

use super::{density, envelope, fields, frame, mixture, network};
use crate::numeric::cloud::Cloud;

#[derive(Serialize, Deserialize)]
pub struct Fields {
    frame: Frame,
    walls: Vec<Option<[f64; 2]>>,
    density: Option<Density>,
    modes: Vec<Mode>,
    /// P0 is at most four times this if there is a `density`, and otherwise is this.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    mixture: Option<Vec<Component>>,
    /// Stationary points, one after another, as little-endian `f32` in Base64.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    sample: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    isostable: Option<Network>,
}

/// A Gaussian in the scaled states. `whitening` holds the rows of a lower-triangular matrix, up to the diagonal.
#[derive(Serialize, Deserialize)]
struct Component {
    mass: f64,
    centre: Vec<f32>,
    whitening: Vec<Vec<f32>>,
}

#[derive(Serialize, Deserialize)]
struct Frame {
    axes: Vec<Axis>,
}

/// A network's input is (state − centre) / scale, or the cosine and the sine of that if it is periodic.
#[derive(Serialize, Deserialize)]
struct Axis {
    centre: f64,
    scale: f64,
    periodic: bool,
}

/// log P0 = peak − |whitening · scaled states|² / 2 + network + shift.
#[derive(Serialize, Deserialize)]
struct Density {
    envelope: Envelope,
    network: Network,
    shift: f64,
}

#[derive(Serialize, Deserialize)]
struct Envelope {
    whitening: Vec<Vec<f64>>,
    peak: f64,
}

/// Q, and P / P0.
#[derive(Serialize, Deserialize)]
struct Mode {
    q: Network,
    ratio: Option<Network>,
}

/// The weights go layer by layer: a row of outputs for each input, then the biases.
#[derive(Serialize, Deserialize)]
struct Network {
    shape: Shape,
    weights: Vec<f32>,
}

/// `depth` tanh layers of `width` units. With a shortcut, the last layer sees the inputs after the units.
#[derive(Serialize, Deserialize)]
struct Shape {
    inputs: usize,
    width: usize,
    depth: usize,
    outputs: usize,
    shortcut: bool,
    /// The last of those layers squares in place of its tanh.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    squares: bool,
    /// The inputs are followed by their products: x₁x₁, x₂x₁, x₂x₂, x₃x₁ and so on.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    products: bool,
}

impl From<Fields> for fields::Fields {
    fn from(Fields { frame, walls, density, modes, mixture, sample, isostable }: Fields) -> Self {
        let axis = |Axis { centre, scale, periodic }| frame::Axis { centre, scale, periodic };
        let mode = |Mode { q, ratio }| fields::ModeFields { q: q.into(), ratio: ratio.map(Into::into) };
        let component =
            |Component { mass, centre, whitening }| mixture::Component { mass, centre, whitening };
        Self {
            mixture: mixture.map(|components| mixture::Mixture {
                periodic: frame.axes.iter().map(|axis| axis.periodic).collect(),
                components: components.into_iter().map(component).collect(),
            }),
            // An empty sample makes the fields unsound.
            sample: sample.map(|text| decode(&text, frame.axes.len()).unwrap_or(Cloud::empty(1))),
            frame: frame::Frame { axes: frame.axes.into_iter().map(axis).collect() },
            walls,
            density: density.map(|Density { envelope: Envelope { whitening, peak }, network, shift }| {
                density::Density {
                    envelope: envelope::Envelope { whitening, peak },
                    network: network.into(),
                    shift,
                }
            }),
            modes: modes.into_iter().map(mode).collect(),
            isostable: isostable.map(Into::into),
        }
    }
}

impl From<fields::Fields> for Fields {
    fn from(
        fields::Fields { frame, walls, density, modes, mixture, sample, isostable }: fields::Fields,
    ) -> Self {
        let axis = |frame::Axis { centre, scale, periodic }| Axis { centre, scale, periodic };
        let mode = |fields::ModeFields { q, ratio }| Mode { q: q.into(), ratio: ratio.map(Into::into) };
        let component =
            |mixture::Component { mass, centre, whitening }| Component { mass, centre, whitening };
        Self {
            mixture: mixture.map(|mixture| mixture.components.into_iter().map(component).collect()),
            sample: sample.map(|points| {
                STANDARD
                    .encode(points.values().iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<u8>>())
            }),
            frame: Frame { axes: frame.axes.into_iter().map(axis).collect() },
            walls,
            density: density.map(|density::Density { envelope, network, shift }| {
                let envelope::Envelope { whitening, peak } = envelope;
                Density { envelope: Envelope { whitening, peak }, network: network.into(), shift }
            }),
            modes: modes.into_iter().map(mode).collect(),
            isostable: isostable.map(Into::into),
        }
    }
}

fn decode(text: &str, states: usize) -> Option<Cloud> {
    let bytes = STANDARD.decode(text).ok()?;
    let values: Vec<f32> = bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
    let is_whole = states > 0 && bytes.len().is_multiple_of(4 * states);
    (is_whole && values.iter().all(|value| value.is_finite())).then(|| Cloud::new(states, values))
}

impl From<Network> for network::Network {
    fn from(
        Network { shape: Shape { inputs, width, depth, outputs, shortcut, squares, products }, weights }: Network,
    ) -> Self {
        Self { shape: network::Shape { inputs, width, depth, outputs, shortcut, squares, products }, weights }
    }
}

impl From<network::Network> for Network {
    fn from(network::Network { shape, weights }: network::Network) -> Self {
        let network::Shape { inputs, width, depth, outputs, shortcut, squares, products } = shape;
        Self { shape: Shape { inputs, width, depth, outputs, shortcut, squares, products }, weights }
    }
}

#[cfg(test)]
mod tests {
    use crate::solution::Fields;

    #[test]
    fn stored_fields_are_written_back_as_they_were() {
        for stored in [
            include_str!("../../tests/stored/format-1/fields.json"),
            include_str!("../../tests/stored/format-2/fields.json"),
        ] {
            let fields: Fields = serde_json::from_str(stored).unwrap();
            assert_eq!(
                serde_json::to_string(&fields).unwrap(),
                stored.split_whitespace().collect::<String>()
            );
        }
    }
}
