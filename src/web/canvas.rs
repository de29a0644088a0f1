//! plotters-canvas, made sharp at any pixel ratio and quick at heat maps.

use js_sys::{Array, Uint8ClampedArray};
use plotters::prelude::{DrawingBackend, IntoFont, RGBAColor, ShapeStyle};
use plotters_backend::BackendCoord;
use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

use crate::plot::{Drawing, Image, Label, Mark, UNITS_PER_PIXEL};

/// Draws on a canvas with `pixel_ratio` pixels to the CSS pixel.
pub(super) fn paint(
    canvas: HtmlCanvasElement,
    pixel_ratio: f64,
    drawing: &Drawing,
    font: &str,
) -> Result<(), JsError> {
    let mut canvas =
        Canvas::new(canvas, pixel_ratio).ok_or_else(|| JsError::new("no 2D canvas is available"))?;
    drawing.marks.iter().try_for_each(|mark| canvas.draw(mark, font))
}

struct Canvas {
    backend: CanvasBackend,
    context: CanvasRenderingContext2d,
    /// Device pixels to one of plotters' units.
    scale: f64,
}

fn context_of(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    canvas.get_context("2d").ok()??.dyn_into().ok()
}

impl Canvas {
    fn new(canvas: HtmlCanvasElement, pixel_ratio: f64) -> Option<Self> {
        let (context, scale) = (context_of(&canvas)?, pixel_ratio / UNITS_PER_PIXEL);
        context.set_transform(scale, 0.0, 0.0, scale, 0.0, 0.0).ok()?;
        context.set_line_join("round");
        Some(Canvas { backend: CanvasBackend::with_canvas_object(canvas)?, context, scale })
    }

    fn draw(&mut self, mark: &Mark, font: &str) -> Result<(), JsError> {
        match mark {
            Mark::Image(image, corners) => {
                self.stretch(image, *corners).ok_or_else(|| JsError::new("the browser refused an image"))?;
            }
            Mark::Path(ends, style) if ends.len() == 2 && self.draw_rule(ends[0], ends[1], style) => {}
            Mark::Path(points, style) => self.backend.draw_path(points.iter().copied(), style)?,
            Mark::Lines(pieces, style, dash) => {
                self.set_dashes(*dash);
                pieces.iter().try_for_each(|points| self.backend.draw_path(points.iter().copied(), style))?;
                self.set_dashes(0);
            }
            Mark::Polygon(points, style) => self.backend.fill_polygon(points.iter().copied(), style)?,
            Mark::Rectangle([from, to], style) => self.backend.draw_rect(*from, *to, style, style.filled)?,
            Mark::Circle(centre, radius, style) => {
                self.backend.draw_circle(*centre, *radius, style, style.filled)?
            }
            Mark::Label(Label { text, position, size, colour, turn, anchor }) => {
                let font = (font, *size).into_font().transform(turn.clone());
                self.backend.draw_text(text, &font.color(colour).pos(*anchor), *position)?;
            }
            Mark::Begin(_) | Mark::End | Mark::Key(_) => {}
        }
        Ok(())
    }

    /// A `length` of 0 makes lines solid.
    fn set_dashes(&self, length: u32) {
        // It throws only if it is given no list.
        let _ = self.context.set_line_dash(&Array::of1(&length.into()));
    }

    /// The nearest edge between device pixels.
    fn snap(&self, position: f64) -> f64 {
        (position * self.scale).round() / self.scale
    }

    /// Draws an axis, a tick or a grid line on whole device pixels. Any other line is declined.
    fn draw_rule(&self, from: BackendCoord, to: BackendCoord, style: &ShapeStyle) -> bool {
        let RGBAColor(red, green, blue, alpha) = style.color;
        if alpha < 1.0 || (from.0 != to.0 && from.1 != to.1) {
            return false;
        }
        let thickness = self.snap(style.stroke_width.into()).max(1.0 / self.scale);
        let extent = |a: i32, b: i32| {
            let [start, end] = [a.min(b), a.max(b)].map(|end| self.snap(f64::from(end) - thickness / 2.0));
            (start, end - start + thickness)
        };
        let ((x, width), (y, height)) = (extent(from.0, to.0), extent(from.1, to.1));
        self.context.set_fill_style_str(&format!("rgb({red},{green},{blue})"));
        self.context.fill_rect(x, y, width, height);
        true
    }

    fn stretch(&self, image: &Image, [(left, top), (right, bottom)]: [BackendCoord; 2]) -> Option<()> {
        let document = self.context.canvas()?.owner_document()?;
        let source: HtmlCanvasElement = document.create_element("canvas").ok()?.dyn_into().ok()?;
        source.set_width(image.width);
        source.set_height(image.height);
        // A copy, because `ImageData` refuses a view of shared memory.
        let bytes = Uint8ClampedArray::from(image.rgba.as_slice());
        let pixels = ImageData::new_with_js_u8_clamped_array(&bytes, image.width).ok()?;
        context_of(&source)?.put_image_data(&pixels, 0.0, 0.0).ok()?;
        let [left, top, right, bottom] = [left, top, right, bottom].map(|edge| self.snap(edge.into()));
        let (width, height) = (right - left, bottom - top);
        self.context.draw_image_with_html_canvas_element_and_dw_and_dh(&source, left, top, width, height).ok()
    }
}
