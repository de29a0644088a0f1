//! Figures for files: named, and in the colours of the page's light theme.

use super::{Figure, PlotError, Style};

/// The width and height in CSS pixels.
const SIZE: [f64; 2] = [800.0, 560.0];

/// One of the page's figures, ready to be drawn.
#[derive(Clone, Debug)]
pub struct Illustration {
    name: String,
    figure: Figure,
}

impl Illustration {
    pub(crate) fn new(name: impl Into<String>, figure: Figure) -> Self {
        Illustration { name: name.into(), figure }
    }

    /// What it shows, in a form that suits a file's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The figure as an SVG document that needs no other file.
    pub fn to_svg(&self) -> Result<String, PlotError> {
        let style = Style {
            ink: [0x1d, 0x24, 0x30],
            muted: [0x62, 0x6b, 0x78],
            rule: [0xe4, 0xe4, 0xe0],
            accent: [0x2b, 0x5f, 0xa8],
            contrast: [0xd9, 0x8a, 0x2b],
            paper: [0xff; 3],
            font: "Inter, Helvetica, Arial, sans-serif".into(),
            font_size: 13.0,
            line_width: 1.75,
        };
        self.figure.to_svg(SIZE, &style)
    }
}
