//! Lengths and areas in the user's units, as the pixels that jobs take.

use super::Context;
use super::load::{frame_of, in_source};
use crate::{Area, Error, GroundArea, Length, RasterSource, Result};

/// Each of these fails for a unit if the size of the source's pixels is not known, and warns if they
/// are not alike or not square.
impl Context<'_> {
    /// A length in pixels, which need not be whole.
    pub fn pixels_along(&self, length: &Length, source: &dyn RasterSource) -> Result<f64> {
        let pixels = length
            .in_pixels(&source.describe().georef, frame_of(source), &mut |text| self.warn(text));
        pixels.map_err(|error| in_source(error, source))
    }

    /// A length in the units of a source's map. One with no unit is in those already.
    pub fn map_units_along(&self, length: &Length, source: &dyn RasterSource) -> Result<f64> {
        let georef = &source.describe().georef;
        let Some(transform) = georef.transform.filter(|_| length.as_pixels().is_none()) else {
            return self.pixels_along(length, source);
        };
        if georef.crs.as_ref().is_some_and(|crs| crs.is_geographic())
            && GroundArea::new(georef).is_some()
        {
            let message = "its distances are in degrees, so `max_distance` can have no unit";
            return Err(in_source(Error::options(message), source));
        }
        Ok(self.pixels_along(length, source)? * transform.determinant().abs().sqrt())
    }

    /// The fewest pixels that have at least this area.
    pub fn pixels_reaching(&self, area: &Area, source: &dyn RasterSource) -> Result<u64> {
        self.pixels_in(area, source, f64::ceil)
    }

    /// The most pixels that have at most this area.
    pub fn pixels_within(&self, area: &Area, source: &dyn RasterSource) -> Result<u64> {
        self.pixels_in(area, source, f64::floor)
    }

    fn pixels_in(
        &self,
        area: &Area,
        source: &dyn RasterSource,
        round: fn(f64) -> f64,
    ) -> Result<u64> {
        if let Some(pixels) = area.as_pixels() {
            return Ok(pixels);
        }
        let pixels = area
            .in_pixels(&source.describe().georef, frame_of(source), &mut |text| self.warn(text));
        Ok(round(pixels.map_err(|error| in_source(error, source))?) as u64)
    }
}
