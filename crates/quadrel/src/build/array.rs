//! Building from a whole array in memory.

use rayon::prelude::*;

use super::{Builder, Sample, Tile};
use crate::{Error, Frame, LabelMap, Rect, Region, Value};

impl LabelMap {
    /// Builds a map from all the samples of a frame, in row-major order. Samples equal to
    /// `nodata` are absent.
    ///
    /// It reads each sample once, on all threads. For floats, masks or rasters that do not fit in
    /// memory, use a [`Builder`].
    pub fn from_samples<T: Sample + Into<Value>>(
        frame: Frame,
        samples: &[T],
        nodata: Option<T>,
    ) -> Result<Self, Error> {
        build(frame, samples, |sample| (Some(sample) != nodata).then(|| sample.into()))
    }
}

impl Region {
    /// Builds the region of the samples that are not 0, from all the samples of a frame in
    /// row-major order.
    pub fn from_samples<T: Sample + Into<Value>>(
        frame: Frame,
        samples: &[T],
    ) -> Result<Self, Error> {
        let map = build(frame, samples, |sample| (sample != T::default()).then_some(1))?;
        Ok(Self::new(map.into_tree()))
    }
}

fn build<T: Sample>(
    frame: Frame,
    samples: &[T],
    value: impl Fn(T) -> Option<Value> + Sync,
) -> Result<LabelMap, Error> {
    if samples.len() as u64 != frame.area() {
        return Err(Error::SampleCount { expected: frame.area(), found: samples.len() as u64 });
    }
    // Bands are tall enough for large blocks to form, and many enough to share out.
    let width = frame.width() as usize;
    let rows = (frame.height() as usize / 16).max((1 << 16) / width).next_power_of_two().max(64);
    let builder = Builder::new(frame);
    samples.par_chunks(rows.saturating_mul(width)).enumerate().try_for_each(|(index, band)| {
        let rect = Rect::new(0, (index * rows) as u32, frame.width(), (band.len() / width) as u32);
        builder.part(|part| part.add(Tile::new(rect, band, width)?, &value))
    })?;
    builder.finish()
}
