//! Work on a raster whose tree would not fit in memory, a tile at a time.
//!
//! `tiling` cuts the raster as it goes, and `components` carries what crosses the cuts.

mod components;
mod tiling;

use std::collections::BTreeMap;

use quadrel::{Class, Connectivity, Finished, Value};

use self::tiling::{Step, Tiling};
use crate::{Crosstab, Error, GroundArea, Measures, MemoryLimit, Progress, RasterSource, Result};

/// Works through a file in tiles that fit a memory limit. Results equal those for the whole
/// raster, but for the [ids](Finished::ids) and the order of components.
///
/// ```
/// # use quadrel::Connectivity;
/// # use quadrel_io::{MemoryLimit, ReadOptions, Tiled};
/// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../samples/island.tif");
/// let file = ReadOptions::default().open(path)?;
/// let measures = Tiled::new(&file, MemoryLimit::new(100_000)).measure(Connectivity::Four)?;
/// assert_eq!(measures.rows, file.read()?.labels.measure(Connectivity::Four));
/// # Ok::<(), quadrel_io::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Tiled<'a> {
    pub(crate) file: &'a dyn RasterSource,
    pub(crate) limit: u64,
    /// `limit` as it was given.
    given: MemoryLimit,
    /// The most that one component may take.
    component_limit: u64,
    progress: Option<Progress<'a>>,
}

impl<'a> Tiled<'a> {
    pub(crate) fn of(file: &'a dyn RasterSource, limit: MemoryLimit) -> Self {
        Self { file, limit: limit.bytes(), given: limit, component_limit: u64::MAX, progress: None }
    }

    /// Fails as soon as one component is seen to need more than these bytes, which may be long
    /// before all of it has been read.
    #[must_use]
    pub(crate) fn refusing_components_over(self, bytes: u64) -> Self {
        Self { component_limit: bytes, ..self }
    }

    /// Tells `progress` how many pixels have been read.
    #[must_use]
    pub fn progress(self, progress: Progress<'a>) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// A table of totals grows with the values, which no tiling can help.
    fn afford_table(&self, rows: usize, row_bytes: u64) -> Result<()> {
        if rows as u64 * row_bytes <= (self.limit / 2).max(16 << 20) {
            return Ok(());
        }
        Err(Error::memory_limit(
            "the table, with a row for each value,",
            self.limit,
            Error::READ_LESS,
        ))
    }

    /// Shows `visit` each component once, many at a time. Those that cross cuts wait in memory, or
    /// in a temporary file if they are many.
    pub fn components(
        &self,
        connectivity: Connectivity,
        visit: impl FnMut(&Finished) -> Result<()>,
    ) -> Result<()> {
        components::for_each(self, connectivity, visit)
    }

    /// Measures each value.
    pub fn measure(&self, connectivity: Connectivity) -> Result<Measures> {
        let ground = GroundArea::new(&self.file.describe().georef);
        let mut totals: BTreeMap<Value, (Class, f64)> = BTreeMap::new();
        self.components(connectivity, |finished| {
            let Measures { rows, ground: areas } =
                Measures::new(&finished.labels(), connectivity, ground.as_ref());
            for (index, class) in rows.into_iter().enumerate() {
                let total = totals.entry(class.value()).and_modify(|total| total.0.merge(&class));
                total.or_insert((class, 0.0)).1 += areas.as_ref().map_or(0.0, |areas| areas[index]);
            }
            self.afford_table(totals.len(), 400)
        })?;
        let (rows, areas) = totals.into_values().unzip();
        Ok(Measures { rows, ground: ground.map(|_| areas) })
    }

    pub(crate) fn crosstab_with(&self, other: &dyn RasterSource) -> Result<Crosstab> {
        let ground = GroundArea::new(&self.file.describe().georef);
        let (mut totals, mut present) = (BTreeMap::<[Value; 2], (u64, f64)>::new(), [0; 2]);
        for step in Tiling::new(self, vec![self.file, other]) {
            let Step::Tile(_, maps) = step? else { continue };
            let part = Crosstab::new(&maps[0], &maps[1], ground.as_ref())?;
            present = [0, 1].map(|side| present[side] + part.present[side]);
            for (index, (pair, area)) in part.rows.into_iter().enumerate() {
                let total = totals.entry(pair).or_default();
                *total = (
                    total.0 + area,
                    total.1 + part.ground.as_ref().map_or(0.0, |areas| areas[index]),
                );
            }
            self.afford_table(totals.len(), 160)?;
        }
        let (rows, areas) =
            totals.into_iter().map(|(pair, (area, metres))| ((pair, area), metres)).unzip();
        Ok(Crosstab { rows, ground: ground.map(|_| areas), present })
    }
}

impl std::fmt::Debug for Tiled<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Tiled")
            .field("file", &self.file.path())
            .field("limit", &self.limit)
            .finish_non_exhaustive()
    }
}
