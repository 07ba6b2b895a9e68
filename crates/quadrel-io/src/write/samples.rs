//! How a raster's values and its absent pixels become a file's samples.

use quadrel::{Rect, Value};

use crate::read::band::{Word, with_word};
use crate::{Colors, DataType, Error, Number, Raster, Result};

pub(super) struct Samples<'a> {
    raster: &'a Raster,
    pub dtype: DataType,
    /// Whether a pixel is three bytes: red, green and blue.
    pub is_rgb: bool,
    /// The value that the file declares for absent pixels.
    pub nodata: Option<Number>,
    /// Whether absent pixels need a mask or alpha, since no value stands for them.
    pub needs_mask: bool,
}

impl<'a> Samples<'a> {
    pub(super) fn new(raster: &'a Raster, dtype: DataType) -> Result<Self> {
        let (values, is_rgb) = (raster.labels.values(), raster.colors == Some(Colors::Rgb));
        let word = |number: Number| dtype.encode(number, if is_rgb { 24 } else { dtype.bits() });
        if let Some(value) = values.iter().find(|&&value| word(Number::Integer(value)).is_none()) {
            return Err(Error::unsupported(format!(
                "the value {value} does not fit: a PNG holds 0 to 65,535, and a GeoTIFF its own type"
            )));
        }
        let is_free = |nodata: &Number| {
            word(*nodata).is_some() && !nodata.whole().is_some_and(|n| values.contains(&n))
        };
        let for_floats =
            (dtype.is_float() && raster.has_absent()).then_some(Number::Float(f64::NAN));
        let nodata = raster.nodata.filter(is_free).or(for_floats).filter(|_| !is_rgb);
        Ok(Self {
            raster,
            dtype,
            is_rgb,
            nodata,
            needs_mask: nodata.is_none() && raster.has_absent(),
        })
    }

    pub(super) fn pixel_bytes(&self) -> usize {
        if self.is_rgb { 3 } else { self.dtype.bits() as usize / 8 }
    }

    pub(super) fn word(&self, number: Number) -> u64 {
        self.dtype.encode(number, self.dtype.bits()).unwrap_or(0)
    }

    /// The pixels of a rectangle in row-major order, each with its least significant byte first.
    pub(super) fn paint(&self, rect: Rect) -> Result<Vec<u8>> {
        let (labels, count) = (&self.raster.labels, rect.area() as usize);
        if self.is_rgb {
            let mut pixels = vec![[0; 3]; count];
            labels.paint(rect, &mut pixels, |value| {
                [value >> 16, value >> 8, value].map(|part| part as u8)
            })?;
            return Ok(pixels.into_flattened());
        }
        with_word!(self.pixel_bytes(), W => {
            let bytes = |number: Number| W::narrow(self.word(number)).to_le_bytes();
            let mut pixels = vec![self.nodata.map_or([0; _], bytes); count];
            labels.paint(rect, &mut pixels, |value: Value| bytes(Number::Integer(value)))?;
            Ok(pixels.into_flattened())
        })
    }

    /// 255 for each present pixel of a rectangle, and 0 for each absent one.
    pub(super) fn paint_mask(&self, rect: Rect) -> Result<Vec<u8>> {
        let mut mask = vec![0; rect.area() as usize];
        self.raster.labels.paint(rect, &mut mask, |_| 255)?;
        Ok(mask)
    }
}
