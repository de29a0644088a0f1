//! Figures as SVG documents that need no other file.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use plotters::prelude::SVGBackend;

use super::{Drawing, Figure, Image, Mark, PlotError, Style};

/// plotters' SVG backend divides each font size by this, and a canvas does not.
const FONT_SHRINKAGE: f64 = 1.24;

impl Figure {
    /// The figure on opaque paper, as a document of this width and height in CSS pixels.
    pub(crate) fn to_svg(&self, size: [f64; 2], style: &Style) -> Result<String, PlotError> {
        let ([width, height], Drawing { size: (across, down), marks, .. }) = (size, self.draw(size, style)?);
        let [red, green, blue] = style.paper;
        let mut document = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
            viewBox=\"0 0 {across} {down}\" stroke-linejoin=\"round\">\n\
            <rect width=\"{across}\" height=\"{down}\" fill=\"rgb({red},{green},{blue})\"/>\n"
        );
        for mark in &marks {
            document += &element(mark, &style.font).map_err(|error| PlotError::Backend(error.to_string()))?;
        }
        Ok(document + "</svg>\n")
    }
}

fn element(mark: &Mark, font: &str) -> Result<String, Box<dyn std::error::Error>> {
    if let Mark::Image(image, [(left, top), (right, bottom)]) = mark {
        let (width, height, data) = (right - left, bottom - top, STANDARD.encode(png_of(image)?));
        return Ok(format!(
            "<image x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" \
            preserveAspectRatio=\"none\" href=\"data:image/png;base64,{data}\"/>\n"
        ));
    }
    // plotters' backend lets nothing else into its document, so each element is cut from one of its own.
    let mut whole = String::new();
    mark.replay(&mut SVGBackend::with_string(&mut whole, (0, 0)), font, FONT_SHRINKAGE)?;
    let inner = whole.split_once('\n').and_then(|(_, rest)| rest.strip_suffix("</svg>\n"));
    Ok(inner.unwrap_or_default().into())
}

fn png_of(image: &Image) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, image.width, image.height);
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&image.rgba)?;
    writer.finish()?;
    Ok(bytes)
}
