//! An image as a PNG file.

use super::{Image, PlotError};

impl Image {
    /// As a PNG file, with so many pixels to the millimetre and a `description`.
    pub(crate) fn to_png(&self, density: Option<f64>, description: &str) -> Result<Vec<u8>, PlotError> {
        let mut bytes = Vec::new();
        let mut encoder = ::png::Encoder::new(&mut bytes, self.width, self.height);
        encoder.set_color(::png::ColorType::Rgba);
        let per_metre = density.map(|density| (1000.0 * density).round() as u32);
        encoder.set_pixel_dims(per_metre.map(|it| ::png::PixelDimensions {
            xppu: it,
            yppu: it,
            unit: ::png::Unit::Meter,
        }));
        let write = || {
            if !description.is_empty() {
                encoder.add_itxt_chunk("Description".into(), description.into())?;
            }
            let mut writer = encoder.write_header()?;
            writer.write_image_data(&self.rgba)?;
            writer.finish()
        };
        write().map_err(|error| PlotError::Backend(error.to_string()))?;
        Ok(bytes)
    }
}
