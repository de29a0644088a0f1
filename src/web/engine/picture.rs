//! A figure on the page.

use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use crate::plot::{Backdrop, Figure, Style};
use crate::web::canvas::paint;

/// A `Figure` that has been read, and can be drawn many times.
#[wasm_bindgen]
pub struct Picture(Figure);

#[wasm_bindgen]
impl Picture {
    /// Reads a `Figure`, as the only entry of an object, under its kind.
    #[wasm_bindgen(constructor)]
    pub fn new(figure: &str) -> Result<Picture, JsError> {
        Ok(Picture(serde_json::from_str(figure)?))
    }

    /// Gives a cloud on the stage another `Camera` and `Scenery`, and keeps its points and values.
    pub fn aim(&mut self, new_camera: &str, new_scenery: &str) -> Result<(), JsError> {
        if let Figure::Stage { backdrop: Backdrop::Cloud { camera, .. }, scenery } = &mut self.0 {
            (*camera, *scenery) = (serde_json::from_str(new_camera)?, serde_json::from_str(new_scenery)?);
        }
        Ok(())
    }

    /// Draws in a `Style` on a blank canvas with `pixel_ratio` pixels to the CSS pixel. Lists each `Frame`.
    pub fn draw(&self, canvas: HtmlCanvasElement, pixel_ratio: f64, style: &str) -> Result<String, JsError> {
        let style: Style = serde_json::from_str(style)?;
        let drawing = self
            .0
            .draw([canvas.width(), canvas.height()].map(|side| f64::from(side) / pixel_ratio), &style)?;
        paint(canvas, pixel_ratio, &drawing, &style.font)?;
        Ok(serde_json::to_string(&drawing.frames)?)
    }
}
