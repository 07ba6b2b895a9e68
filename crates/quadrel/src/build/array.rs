//! Building from a whole array in memory.

use rayon::prelude::*;

use super::{Builder, Sample, Tile};
use crate::{Error, Frame, LabelMap, Rect, Region, Value};

/// How many entries of a map a thread pastes at a time.
const PASTED: usize = 1 << 15;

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
    let builder = Builder::new(frame);
    builder.add(Tile::new(frame.rect(), samples, frame.width() as usize)?, value)?;
    builder.finish()
}

impl Builder {
    /// Adds the present pixels of a map, with its NW pixel at `[x, y]`.
    pub fn paste(&self, map: &LabelMap, [x, y]: [u32; 2]) -> Result<(), Error> {
        let (tree, frame) = (map.tree(), map.frame());
        self.frame().check(Rect { x, y, ..frame.rect() })?;
        (0..tree.len()).into_par_iter().step_by(PASTED).try_for_each(|first| {
            self.part(|part| {
                (first..tree.len().min(first + PASTED)).map(|index| tree.entry(index)).try_for_each(
                    |entry| {
                        let Some(own) = entry.block.rect().intersection(frame.rect()) else {
                            return Ok(());
                        };
                        let rect = Rect { x: own.x + x, y: own.y + y, ..own };
                        part.add_entry(rect, entry.mask, map.values()[entry.label as usize])
                    },
                )
            })
        })
    }

    /// Adds a large tile on all threads. See [`Part::add`](super::Part::add).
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
            let (first, start) = (index * rows, (index * rows) as usize * tile.stride);
            let band = Tile {
                rect: Rect { y: y + first, height: rows.min(height - first), ..tile.rect },
                samples: &tile.samples[start..],
                mask: tile.mask.map(|mask| &mask[start..]),
                ..tile
            };
            self.part(|part| part.add(band, &value))
        })
    }
}
