//! What a plotters backend must add to show heat maps.

use plotters::element::{Drawable, PointCollection};
use plotters_backend::{BackendCoord, DrawingBackend, DrawingErrorKind};

/// Pixels in rows from the top, four bytes each.
#[derive(Clone, Debug)]
pub(crate) struct Image {
    pub width: u32,
    pub height: u32,
    pub rgba: Vec<u8>,
}

/// A backend that can stretch an image over a rectangle. plotters' own blit is one unit to the pixel.
pub(crate) trait Surface: DrawingBackend {
    /// Fills the rectangle between the upper left and lower right `corners`.
    fn blit(
        &mut self,
        image: &Image,
        corners: [BackendCoord; 2],
    ) -> Result<(), DrawingErrorKind<Self::ErrorType>>;
}

/// An image placed in a chart by its upper left and lower right corners.
pub(super) struct Placed {
    pub image: Image,
    pub corners: [(f64, f64); 2],
}

impl<'a> PointCollection<'a, (f64, f64)> for &'a Placed {
    type Point = &'a (f64, f64);
    type IntoIter = &'a [(f64, f64)];

    fn point_iter(self) -> Self::IntoIter {
        &self.corners
    }
}

impl<S: Surface> Drawable<S> for Placed {
    fn draw<I: Iterator<Item = BackendCoord>>(
        &self,
        mut corners: I,
        surface: &mut S,
        _: (u32, u32),
    ) -> Result<(), DrawingErrorKind<S::ErrorType>> {
        match (corners.next(), corners.next()) {
            (Some(first), Some(second)) => surface.blit(&self.image, [first, second]),
            _ => Ok(()),
        }
    }
}
