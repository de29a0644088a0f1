//! A figure as a list of marks, which a canvas or an SVG document replays.
//!
//! plotters is generic over its backend. With this as the only one, every figure is compiled once.

use std::convert::Infallible;

use plotters::coord::CoordTranslate;
use plotters::element::{Drawable, PointCollection};
use plotters::prelude::*;
use plotters::style::text_anchor::Pos;
use plotters_backend::{BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingErrorKind};
use serde::Serialize;

use super::colour::ColourMap;
use super::{Drawn, UNITS_PER_PIXEL};

/// The width of a digit in font sizes. plotters' own measure would lay out a DOM node for each label.
const CHARACTER_WIDTH: f64 = 0.58;

/// Where a chart lies on its surface, in CSS pixels, and the ranges of its axes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Frame {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
    pub x: [f64; 2],
    pub y: [f64; 2],
    /// For a cloud: each axis's value as a multiple of the three states and of 1.
    pub lens: Option<Lens>,
}

pub(super) type Lens = [[f64; 4]; 2];

/// Pixels in rows from the top, four bytes each.
#[derive(Clone, Debug)]
pub(crate) struct Image {
    pub width: u32,
    pub height: u32,
    pub rgba: Vec<u8>,
}

/// Two corners are the upper left and the lower right one.
#[derive(Clone)]
pub(crate) enum Mark {
    Path(Vec<BackendCoord>, ShapeStyle),
    /// One object in several pieces. Its dashes and their gaps have this length, or it is solid if that is 0.
    Lines(Vec<Vec<BackendCoord>>, ShapeStyle, u32),
    Polygon(Vec<BackendCoord>, ShapeStyle),
    Rectangle([BackendCoord; 2], ShapeStyle),
    Circle(BackendCoord, u32, ShapeStyle),
    Label(Label),
    /// Stretched between the corners. plotters' own blit is one unit to the pixel.
    Image(Image, [BackendCoord; 2]),
    /// The marks from here to the matching [`Mark::End`] are a group with this name.
    Begin(String),
    End,
    /// Draws nothing, and tells what a colour bar shows.
    Key(Key),
}

#[derive(Clone)]
pub(crate) struct Key {
    pub title: String,
    pub map: ColourMap,
}

#[derive(Clone)]
pub(crate) struct Label {
    pub text: String,
    pub position: BackendCoord,
    pub size: f64,
    pub colour: RGBAColor,
    pub turn: FontTransform,
    pub anchor: Pos,
}

#[derive(Default)]
pub(crate) struct Drawing {
    /// In plotters' units.
    pub size: (u32, u32),
    pub marks: Vec<Mark>,
    /// The charts, in the order of drawing.
    pub frames: Vec<Frame>,
}

type Done = Result<(), DrawingErrorKind<Infallible>>;

fn colour(BackendColor { alpha, rgb: (red, green, blue) }: BackendColor) -> RGBAColor {
    RGBAColor(red, green, blue, alpha)
}

fn shape(style: &impl BackendStyle, filled: bool) -> ShapeStyle {
    ShapeStyle { color: colour(style.color()), filled, stroke_width: style.stroke_width() }
}

impl Drawing {
    fn add(&mut self, mark: Mark) -> Done {
        self.marks.push(mark);
        Ok(())
    }
}

impl DrawingBackend for Drawing {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        self.size
    }

    fn ensure_prepared(&mut self) -> Done {
        Ok(())
    }

    fn present(&mut self) -> Done {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, colour: BackendColor) -> Done {
        self.draw_rect((x, y), (x + 1, y + 1), &colour, true)
    }

    fn draw_line<S: BackendStyle>(&mut self, from: BackendCoord, to: BackendCoord, style: &S) -> Done {
        self.draw_path([from, to], style)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        a: BackendCoord,
        b: BackendCoord,
        style: &S,
        fill: bool,
    ) -> Done {
        let corners = [(a.0.min(b.0), a.1.min(b.1)), (a.0.max(b.0), a.1.max(b.1))];
        self.add(Mark::Rectangle(corners, shape(style, fill)))
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Done {
        self.add(Mark::Path(path.into_iter().collect(), shape(style, false)))
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Done {
        self.add(Mark::Polygon(path.into_iter().collect(), shape(style, true)))
    }

    fn draw_circle<S: BackendStyle>(&mut self, at: BackendCoord, radius: u32, style: &S, fill: bool) -> Done {
        self.add(Mark::Circle(at, radius, shape(style, fill)))
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, position: BackendCoord) -> Done {
        let (size, turn, anchor) = (style.size(), style.transform(), style.anchor());
        self.add(Mark::Label(Label {
            text: text.into(),
            position,
            size,
            colour: colour(style.color()),
            turn,
            anchor,
        }))
    }

    fn estimate_text_size<S: BackendTextStyle>(
        &self,
        text: &str,
        style: &S,
    ) -> Result<(u32, u32), DrawingErrorKind<Infallible>> {
        Ok(((CHARACTER_WIDTH * style.size() * text.chars().count() as f64) as u32, style.size() as u32))
    }
}

/// Something placed in a chart by its upper left and lower right corners.
pub(super) struct Placed<T> {
    pub content: T,
    pub corners: [(f64, f64); 2],
}

/// The content that draws nothing, and notes the chart's [`Frame`].
pub(super) struct Bounds(pub Option<Lens>);

impl<'a, T> PointCollection<'a, (f64, f64)> for &'a Placed<T> {
    type Point = &'a (f64, f64);
    type IntoIter = &'a [(f64, f64)];

    fn point_iter(self) -> Self::IntoIter {
        &self.corners
    }
}

impl Drawable<Drawing> for Placed<Image> {
    fn draw<I: Iterator<Item = BackendCoord>>(
        &self,
        mut corners: I,
        drawing: &mut Drawing,
        _: (u32, u32),
    ) -> Done {
        match (corners.next(), corners.next()) {
            (Some(first), Some(second)) => drawing.add(Mark::Image(self.content.clone(), [first, second])),
            _ => Ok(()),
        }
    }
}

impl Drawable<Drawing> for Placed<Bounds> {
    fn draw<I: Iterator<Item = BackendCoord>>(
        &self,
        corners: I,
        drawing: &mut Drawing,
        _: (u32, u32),
    ) -> Done {
        let mut corners = corners.map(|(x, y)| [x, y].map(|units| f64::from(units) / UNITS_PER_PIXEL));
        if let (Some([left, top]), Some([right, bottom])) = (corners.next(), corners.next()) {
            let ([(x0, y1), (x1, y0)], width, height) = (self.corners, right - left, bottom - top);
            drawing.frames.push(Frame {
                left,
                top,
                width,
                height,
                x: [x0, x1],
                y: [y0, y1],
                lens: self.content.0,
            });
        }
        Ok(())
    }
}

/// Through this, an area takes a mark that plotters does not know. It is already in the units of the surface.
struct Ready(Mark);

impl<'a, C: 'a> PointCollection<'a, C> for &'a Ready {
    type Point = C;
    type IntoIter = std::iter::Empty<C>;

    fn point_iter(self) -> Self::IntoIter {
        std::iter::empty()
    }
}

impl Drawable<Drawing> for Ready {
    fn draw<I: Iterator<Item = BackendCoord>>(&self, _: I, drawing: &mut Drawing, _: (u32, u32)) -> Done {
        drawing.add(self.0.clone())
    }
}

pub(super) fn put<C: CoordTranslate<From: 'static>>(area: &DrawingArea<Drawing, C>, mark: Mark) -> Drawn {
    Ok(area.draw(&Ready(mark))?)
}

/// Makes a group of all that `draw` draws, which an editor shows under this `name`.
pub(super) fn group<C: CoordTranslate<From: 'static>>(
    area: &DrawingArea<Drawing, C>,
    name: &str,
    draw: &mut dyn FnMut() -> Drawn,
) -> Drawn {
    put(area, Mark::Begin(name.into()))?;
    draw()?;
    put(area, Mark::End)
}
