//! Building from a whole array in memory.

use rayon::prelude::*;

use super::{Builder, Sample, Tile};
use crate::{Error, Frame, LabelMap, Rect, Region, Value};

/// How many entries of a map a thread pastes at a time.
const PASTE_BATCH: usize = 1 << 15;

impl LabelMap {
    /// Builds a map from all the samples of a frame, in row-major order. Samples equal to
    /// `nodata` are absent.
    ///
    /// It reads each sample once, on all threads. For floats, masks or rasters that do not fit in
    /// memory, use a [`Builder`].
    ///
    /// Fails with [`Error::SampleCount`] unless there is one sample for each pixel.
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
    ///
    /// Fails with [`Error::SampleCount`] unless there is one sample for each pixel.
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
    let builder = Builder::new(frame);
    builder.add(Tile::new(frame.rect(), samples, frame.width() as usize)?, value)?;
    builder.finish()
}

impl Builder {
    /// Adds the present pixels of a map, with its NW pixel at `[x, y]`.
    ///
    /// Fails with [`Error::OutsideFrame`] if the map's frame does not fit there, and with
    /// [`Error::MemoryLimit`] at the builder's limit.
    pub fn paste(&self, map: &LabelMap, [x, y]: [u32; 2]) -> Result<(), Error> {
        let tree = map.tree();
        let source = map.frame().rect();
        self.frame().check(Rect { x, y, ..source })?;
        (0..tree.len()).into_par_iter().step_by(PASTE_BATCH).try_for_each(|first| {
            self.part(|part| {
                for index in first..tree.len().min(first + PASTE_BATCH) {
                    let entry = tree.entry(index);
                    // A brick may reach beyond the map's frame, and so beyond the builder's.
                    let Some(inside) = entry.block.rect().intersection(source) else { continue };
                    let moved = Rect { x: inside.x + x, y: inside.y + y, ..inside };
                    part.add_entry(moved, entry.mask, map.values()[entry.label as usize])?;
                }
                Ok(())
            })
        })
    }

    /// Adds a large tile on all threads. It works, and fails, as [`Part::add`](super::Part::add).
    pub fn add<T: Sample>(
        &self,
        tile: Tile<'_, T>,
        value: impl Fn(T) -> Option<Value> + Sync,
    ) -> Result<(), Error> {
        // Bands are tall enough for large blocks to form, and many enough to share out.
        let Rect { y, width, height, .. } = tile.rect;
        self.frame().check(tile.rect)?;
        let rows = (height / 16).max((1 << 16) / width.max(1)).next_power_of_two().max(64);
        (0..height.div_ceil(rows)).into_par_iter().with_max_len(1).try_for_each(|index| {
            let first_row = index * rows;
            let start = first_row as usize * tile.stride;
            let band = Tile {
                rect: Rect { y: y + first_row, height: rows.min(height - first_row), ..tile.rect },
                samples: &tile.samples[start..],
                mask: tile.mask.map(|mask| &mask[start..]),
                ..tile
            };
            self.part(|part| part.add(band, &value))
        })
    }
}
