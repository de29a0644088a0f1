//! How a figure looks on paper.

use serde::Deserialize;

use super::style::ForPrint;
use super::{PlotError, Style};

/// CSS pixels in a millimetre, and in a point.
pub(crate) const MILLIMETRE: f64 = 96.0 / 25.4;
pub(super) const POINT: f64 = 96.0 / 72.0;

/// From a thumbnail to a poster.
const WIDTHS: [f64; 2] = [30.0, 600.0];
const TYPE_SIZES: [f64; 2] = [4.0, 48.0];

/// The size and the look of a figure.
///
/// ```
/// let mut options = eigendrift::FigureOptions::default();
/// (options.width, options.type_size) = (170.0, 9.0);
/// ```
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FigureOptions {
    /// In millimetres. The default is 85, one column of a journal. The height follows from the contents.
    pub width: f64,
    /// The size of tick labels, in points. The default is 8.
    pub type_size: f64,
    /// Panels in a row. The default is as many as fit.
    pub columns: Option<usize>,
    /// Whether isochrons are white, as in the page. By default they are dark.
    pub light_isochrons: bool,
    /// Whether a map fades where few paths go, as in the page. By default it is left blank there.
    pub fades: bool,
    /// Whether the parameters' values are printed under the figure. The file holds them in any case.
    pub shows_parameters: bool,
}

impl Default for FigureOptions {
    fn default() -> Self {
        FigureOptions {
            width: 85.0,
            type_size: 8.0,
            columns: None,
            light_isochrons: false,
            fades: false,
            shows_parameters: false,
        }
    }
}

impl FigureOptions {
    /// The page's light theme, in type that every journal has.
    pub(crate) fn style(&self) -> Result<Style, PlotError> {
        for (what, value, [low, high], unit) in
            [("width", self.width, WIDTHS, "mm"), ("type size", self.type_size, TYPE_SIZES, "pt")]
        {
            if !(low..=high).contains(&value) {
                return Err(PlotError::Layout(format!("the {what} must be from {low} to {high} {unit}")));
            }
        }
        Ok(Style {
            ink: [0x1d, 0x24, 0x30],
            muted: [0x4a, 0x52, 0x5e],
            rule: [0xe4, 0xe4, 0xe0],
            accent: [0x2b, 0x5f, 0xa8],
            contrast: [0xd9, 0x8a, 0x2b],
            paper: [0xff; 3],
            font: "Helvetica, Arial, sans-serif".into(),
            font_size: self.type_size * POINT,
            line_width: self.type_size * POINT / 8.0,
            print: ForPrint { dark_isochrons: !self.light_isochrons, masks: !self.fades, shared_range: None },
        })
    }
}
