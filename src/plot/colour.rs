//! Colour maps that stay readable without red–green vision.

use std::f64::consts::{PI, TAU};

use super::style::Rgb;

/// Entries in a map's table: more than the eye or an 8-bit screen tells apart.
const SHADES: usize = 512;

/// A colour for each number of a range.
#[derive(Clone)]
pub(crate) struct ColourMap {
    pub range: [f64; 2],
    shades: Vec<Rgb>,
}

impl ColourMap {
    fn new(range: [f64; 2], shade: impl Fn(f64) -> Rgb) -> Self {
        ColourMap { range, shades: (0..SHADES).map(|i| shade(i as f64 / (SHADES - 1) as f64)).collect() }
    }

    /// For angles from −π to π. It circles once in the plane of lightness and blue–yellow, the two
    /// directions that red–green dichromats see, so no two phases look alike to them.
    pub fn cyclic() -> Self {
        Self::new([-PI, PI], |t| {
            let (sin, cos) = (TAU * (t - 0.5)).sin_cos();
            from_oklab(
                0.66 + 0.24 * cos,
                0.015 - 0.035 * cos + 0.055 * sin,
                0.005 + 0.045 * cos + 0.095 * sin,
            )
        })
    }

    /// For numbers from zero to `top`: viridis.
    pub fn sequential(top: f64) -> Self {
        Self::new([0.0, top], |t| colorous::VIRIDIS.eval_continuous(t).into_array())
    }

    /// The same colours, spaced by the square root, so that a faint path shows beside a bright resting place.
    pub fn lifting(top: f64) -> Self {
        Self::new([0.0, top], |t| colorous::VIRIDIS.eval_continuous(t.sqrt()).into_array())
    }

    /// For numbers from `-top` to `top`: blue through white to red.
    pub fn diverging(top: f64) -> Self {
        Self::new([-top, top], |t| colorous::RED_BLUE.eval_continuous(1.0 - t).into_array())
    }

    pub fn has_colours_of(&self, other: &ColourMap) -> bool {
        self.shades == other.shades
    }

    /// The colour of `value`, clamped to the range. NaN has none.
    pub fn colour(&self, value: f64) -> Option<Rgb> {
        let [low, high] = self.range;
        let position = ((value - low) / (high - low)).clamp(0.0, 1.0) * (SHADES - 1) as f64;
        (!position.is_nan()).then(|| self.shades[position.round() as usize])
    }

    /// The colour of `value` as a pixel, which is transparent where it has none.
    pub fn pixel(&self, value: f64) -> [u8; 4] {
        self.colour(value).map_or([0; 4], |[red, green, blue]| [red, green, blue, u8::MAX])
    }
}

/// From Björn Ottosson's perceptual colour space.
fn from_oklab(lightness: f64, a: f64, b: f64) -> Rgb {
    let long = (lightness + 0.396_337_8 * a + 0.215_803_8 * b).powi(3);
    let medium = (lightness - 0.105_561_3 * a - 0.063_854_2 * b).powi(3);
    let short = (lightness - 0.089_484_2 * a - 1.291_485_5 * b).powi(3);
    [
        4.076_741_7 * long - 3.307_711_6 * medium + 0.230_969_9 * short,
        -1.268_438 * long + 2.609_757_4 * medium - 0.341_319_4 * short,
        -0.004_196_1 * long - 0.703_418_6 * medium + 1.707_614_7 * short,
    ]
    .map(|linear| {
        let encoded =
            if linear < 0.003_130_8 { 12.92 * linear } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 };
        (255.0 * encoded).round() as u8
    })
}
