//! Dots painted into an image. For thousands, that is far quicker than a circle for each.

use super::Image;

impl Image {
    /// A transparent square.
    pub(super) fn blank(side: usize) -> Self {
        Image { width: side as u32, height: side as u32, rgba: vec![0; 4 * side * side] }
    }

    /// Paints a disc with a smooth edge over what is there. Places are in pixels from the upper left.
    pub(super) fn dot(&mut self, [x, y]: [f64; 2], radius: f64, colour: [f64; 3]) {
        let span = |centre: f64, side: u32| {
            (centre - radius) as usize..((centre + radius + 1.0) as usize).min(side as usize)
        };
        let (width, height) = (self.width, self.height);
        for (row, column) in span(y, height).flat_map(|row| span(x, width).map(move |column| (row, column))) {
            let distance = ((column as f64 + 0.5 - x).powi(2) + (row as f64 + 0.5 - y).powi(2)).sqrt();
            let cover = (radius - distance).min(1.0);
            if cover > 0.0 {
                let pixel = &mut self.rgba[4 * (row * width as usize + column)..][..4];
                let alpha = cover + f64::from(pixel[3]) / 255.0 * (1.0 - cover);
                for (old, new) in pixel.iter_mut().zip(colour) {
                    *old = (f64::from(*old) + (new - f64::from(*old)) * cover / alpha) as u8;
                }
                pixel[3] = (255.0 * alpha) as u8;
            }
        }
    }
}
