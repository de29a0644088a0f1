//! Figures for files.

use serde_json::Map;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use crate::formats::link::Link;
use crate::plot::{
    Drawing, FigureOptions, Illustration, Image, MILLIMETRE, Origin, Panel, UNITS_PER_PIXEL, svg,
};
use crate::web::canvas::paint;

/// A figure of one panel or several. Call `free` when done with it.
#[wasm_bindgen]
pub struct Plate {
    options: FigureOptions,
    drawing: Drawing,
    description: String,
}

#[wasm_bindgen]
impl Plate {
    /// Each of the `panels` is a list of a `Figure`, under its kind, and a `Link` or null. The links lead to the
    /// page at this `address`.
    #[wasm_bindgen(constructor)]
    pub fn new(panels: &str, address: &str, options: &str) -> Result<Plate, JsError> {
        let panel = |(figure, link): (_, Option<Link>)| Panel {
            figure,
            view: Map::new(),
            origin: link.map(|link| Origin::of(&link, address)),
        };
        let panels = serde_json::from_str::<Vec<_>>(panels)?.into_iter().map(panel).collect();
        let (figure, options) =
            (Illustration { name: String::new(), panels }, serde_json::from_str(options)?);
        Ok(Plate { drawing: figure.draw(&options)?, description: figure.description(), options })
    }

    /// Its width and height in CSS pixels.
    pub fn size(&self) -> Vec<f64> {
        <[u32; 2]>::from(self.drawing.size).map(|units| f64::from(units) / UNITS_PER_PIXEL).to_vec()
    }

    /// A list of its `Style`, and of the `Frame` of its last chart.
    pub fn setting(&self) -> Result<String, JsError> {
        Ok(serde_json::to_string(&(self.options.style()?, self.drawing.frames.last()))?)
    }

    pub fn svg(&self) -> Result<String, JsError> {
        Ok(svg::document(&self.drawing, &self.options, &self.description)?)
    }

    /// Draws on a canvas with `pixel_ratio` pixels to the CSS pixel.
    pub fn draw(&self, canvas: HtmlCanvasElement, pixel_ratio: f64) -> Result<(), JsError> {
        paint(canvas, pixel_ratio, &self.drawing, &self.options.style()?.font)
    }

    /// The file for such a canvas's pixels.
    pub fn png(&self, rgba: Vec<u8>, width: u32, height: u32, pixel_ratio: f64) -> Result<Vec<u8>, JsError> {
        Ok(Image { width, height, rgba }.to_png(Some(pixel_ratio * MILLIMETRE), &self.description)?)
    }
}

/// The fragment of the link in the bytes of a figure, if it holds one.
#[wasm_bindgen(js_name = linkInFigure)]
pub fn link_in_figure(file: &[u8]) -> Result<Option<String>, JsError> {
    Ok(Link::in_figure(file).map(|link| link?.encode()).transpose()?)
}
