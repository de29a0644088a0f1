//! Colours, type and line widths, which the caller chooses.

use plotters::prelude::*;
use serde::{Deserialize, Serialize};

use super::colour::ColourMap;

/// Red, green and blue in sRGB.
pub(crate) type Rgb = [u8; 3];

/// How a figure looks. Lengths are in CSS pixels.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Style {
    /// Axis titles.
    pub ink: Rgb,
    /// Tick labels and minor marks.
    pub muted: Rgb,
    /// Grid lines.
    pub rule: Rgb,
    /// The first series.
    pub accent: Rgb,
    /// The second series.
    pub contrast: Rgb,
    /// The background.
    pub paper: Rgb,
    /// A CSS font family.
    pub font: String,
    /// The size of tick labels.
    pub font_size: f64,
    /// The width of curves.
    pub line_width: f64,
    #[serde(skip)]
    pub print: ForPrint,
}

/// What only figures for files may ask for.
#[derive(Clone, Debug, Default)]
pub(crate) struct ForPrint {
    pub dark_isochrons: bool,
    /// Whether a map is left out where it would fade.
    pub masks: bool,
    /// The range of a colour bar that several panels share. They then draw none of their own.
    pub shared_range: Option<[f64; 2]>,
}

/// plotters counts in whole units, so a surface has this many to the CSS pixel to keep curves smooth.
pub(crate) const UNITS_PER_PIXEL: f64 = 8.0;

/// A length in CSS pixels, in the units of a surface.
pub(super) fn px(length: f64) -> u32 {
    (length * UNITS_PER_PIXEL).round() as u32
}

pub(super) fn paint([red, green, blue]: Rgb) -> RGBColor {
    RGBColor(red, green, blue)
}

impl Style {
    /// A multiple of the font size, in the units of a surface.
    pub(super) fn em(&self, count: f64) -> u32 {
        px(count * self.font_size)
    }

    pub(super) fn text(&self, colour: Rgb, relative_size: f64) -> TextStyle<'_> {
        (self.font.as_str(), f64::from(self.em(relative_size))).into_font().color(&paint(colour))
    }

    pub(super) fn line(&self, colour: Rgb) -> ShapeStyle {
        paint(colour).stroke_width(px(self.line_width))
    }

    /// The `map`, over the range of any shared colour bar.
    pub(super) fn scale(&self, mut map: ColourMap) -> ColourMap {
        map.range = self.print.shared_range.unwrap_or(map.range);
        map
    }

    pub(super) fn dot_radius(&self) -> u32 {
        px(self.line_width * 1.4)
    }
}
