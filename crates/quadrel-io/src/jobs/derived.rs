//! A region that is worked out from others a window at a time, as it is written.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use quadrel::{LabelMap, Rect, Region};

use super::convert::write_in_tiles;
use super::load::in_source;
use super::{Areas, Context, NewRegion};
use crate::{Output, Raster, RasterSource, Reading, Result, Staged, Storage};

/// A window of the new region.
pub(super) struct Window {
    pub region: Region,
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
        let Window { region, before } = (self.work)(window, reading)?;
        self.area_before.fetch_add(before.area(), Relaxed);
        let bytes = before.as_labels().memory_bytes();
        let total = self.tree_bytes.fetch_add(bytes, Relaxed) + bytes;
        if self.first.storage().files > 0 {
            let checked = reading.memory_limit.check_growth(self.storage.bytes, total);
            checked.map_err(|error| in_source(error, self.first))?;
        }
        Ok(region.into())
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

/// Writes as a GeoTIFF the region that `work` makes from `sources`, of which there is at least one.
pub(super) fn write_derived(
    sources: &[&dyn RasterSource],
    work: impl Fn(Rect, Reading<'_>) -> Result<Window> + Sync,
    output: Output,
    staged: &mut Staged,
    context: &Context<'_>,
) -> Result<Areas> {
    let first = sources[0];
    let mut storage = first.storage();
    storage.bytes = sources.iter().map(|source| source.storage().bytes).sum();
    let Raster { labels, georef, .. } = first.describe();
    let description = Raster::from_region(labels.select(|_| false), georef.clone());
    let derived =
        Derived { description, first, storage, work, tree_bytes: 0.into(), area_before: 0.into() };
    sources.iter().for_each(|&source| context.remark_on(source, None));
    let after = write_in_tiles(&derived, output, staged, context)?;
    Ok(Areas { before: Some(derived.area_before.into_inner()), after })
}

impl NewRegion {
    /// Writes it as 1 and 0. The file appears when `staged` is committed.
    pub fn write(
        self,
        output: Output,
        staged: &mut Staged,
        context: &Context<'_>,
    ) -> Result<Areas> {
        let areas = Areas { before: self.area_before, after: self.region.area() };
        let raster = Raster::from_region(self.region, self.georef);
        super::write(&raster, output, staged, context).map(|()| areas)
    }
}
