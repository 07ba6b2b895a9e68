//! A raster that is worked out from others a window at a time, as it is written.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use quadrel::{LabelMap, Rect, Region};

use super::convert::write_in_tiles;
use super::load::{SMALL_BYTES, in_source};
use super::{AreaChange, Context, NewRegion};
use crate::{MemoryLimit, Output, Raster, RasterSource, Reading, Result, Staged, Storage};

/// With a wider margin than this round each, tiles repeat so much work that they are the last resort.
const NARROW_MARGIN: u32 = 256;

/// The most that work should take as a whole, if in tiles it needs this margin round each.
pub(super) fn most_for_whole(margin: u32) -> u64 {
    if margin <= NARROW_MARGIN { SMALL_BYTES } else { u64::MAX }
}

/// What the work on one tile may take. Several are in hand at once, and a small limit has a floor.
pub(super) fn share_of_tile(context: &Context<'_>) -> u64 {
    (context.memory_limit.bytes() / 8).max(MemoryLimit::LEAST_BYTES / 4)
}

/// A window of the new raster.
pub(super) struct Window {
    pub pixels: LabelMap,
    /// The first source's region there.
    pub before: Region,
}

struct Derived<'a, F> {
    description: Raster,
    first: &'a dyn RasterSource,
    /// That of all the sources.
    storage: Storage,
    work: F,
    tree_bytes: AtomicU64,
    area_before: AtomicU64,
}

impl<F: Fn(Rect, Reading<'_>) -> Result<Window> + Sync> RasterSource for Derived<'_, F> {
    fn describe(&self) -> &Raster {
        &self.description
    }

    fn window(&self, window: Rect, reading: Reading<'_>) -> Result<LabelMap> {
        let Window { pixels, before } = (self.work)(window, reading)?;
        self.area_before.fetch_add(before.area(), Relaxed);
        let bytes = before.as_labels().memory_bytes();
        let total = self.tree_bytes.fetch_add(bytes, Relaxed) + bytes;
        if self.first.storage().files > 0 {
            let checked = reading.memory_limit.check_growth(self.storage.bytes, total);
            checked.map_err(|error| in_source(error, self.first))?;
        }
        Ok(pixels)
    }

    fn path(&self) -> Option<&Path> {
        self.first.path()
    }

    fn divide(&self, window: Rect) -> Option<[Rect; 2]> {
        self.first.divide(window)
    }

    /// It lies in no file, so that only what is read counts as a file's growth. A buffer may be far
    /// larger.
    fn storage(&self) -> Storage {
        Storage { files: 0, ..self.storage }
    }
}

/// The description of a region on the grid of a source.
pub(super) fn region_like(source: &dyn RasterSource) -> Raster {
    let Raster { labels, georef, .. } = source.describe();
    Raster::from_region(labels.select(|_| false), georef.clone())
}

/// Writes as a GeoTIFF the raster that `work` makes from `sources`, of which there is at least one.
pub(super) fn write_derived(
    description: Raster,
    sources: &[&dyn RasterSource],
    work: impl Fn(Rect, Reading<'_>) -> Result<Window> + Sync,
    output: Output,
    staged: &mut Staged,
    context: &Context<'_>,
) -> Result<AreaChange> {
    let first = sources[0];
    let mut storage = first.storage();
    storage.bytes = sources.iter().map(|source| source.storage().bytes).sum();
    let derived =
        Derived { description, first, storage, work, tree_bytes: 0.into(), area_before: 0.into() };
    sources.iter().for_each(|&source| context.remark_on(source, None));
    let after = write_in_tiles(&derived, output, staged, context)?;
    Ok(AreaChange { before: Some(derived.area_before.into_inner()), after })
}

impl NewRegion {
    /// Writes it as 1 and 0. The file appears when `staged` is committed.
    pub fn write(
        self,
        output: Output,
        staged: &mut Staged,
        context: &Context<'_>,
    ) -> Result<AreaChange> {
        let areas = AreaChange { before: self.area_before, after: self.region.area() };
        let raster = Raster::from_region(self.region, self.georef);
        super::write(&raster, output, staged, context).map(|()| areas)
    }
}
