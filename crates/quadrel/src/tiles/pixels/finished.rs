//! Whole components, made a tree again so that they can be measured and traced.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Pixels;
use super::record::Record;
use crate::neighbors::Segments;
use crate::{Builder, Connectivity, Error, Frame, Grouping, LabelMap, Polygons};

/// How many records one thread adds to a tree at a time.
const CHUNK: usize = 1 << 15;

/// Some whole components of a raster that is worked through in tiles.
pub struct Finished {
    /// They and their surroundings, in the raster's frame.
    map: LabelMap,
    connectivity: Connectivity,
    /// By component of `map`, whether it is one of these and not of the surroundings.
    is_wanted: Vec<bool>,
    ids: Vec<u64>,
}

impl Finished {
    /// `is_wanted` is by component, and so are the `places` of their first pixels.
    pub(super) fn picked(
        map: LabelMap,
        connectivity: Connectivity,
        is_wanted: Vec<bool>,
        places: Vec<u64>,
    ) -> Self {
        let ids = places
            .into_iter()
            .zip(&is_wanted)
            .filter_map(|(place, &is_wanted)| is_wanted.then_some(place + 1))
            .collect();
        Self { map, connectivity, is_wanted, ids }
    }

    /// The components that a join has closed, any number at a
    /// time.
    ///
    /// # Errors
    ///
    /// [`Error::TileMismatch`] if a fragment is still spilled, or is not of this frame. Fragments
    /// that disagree, or are too much for one tree, fail as they would in a [`Builder`].
    #[doc(hidden)]
    pub fn new(
        frame: Frame,
        connectivity: Connectivity,
        fragments: Vec<Pixels>,
    ) -> Result<Self, Error> {
        let ids: FxHashSet<u64> = fragments.iter().map(|fragment| fragment.id).collect();
        let map = assemble(frame, fragments)?;
        let places = Segments::new(&map, connectivity).first_places();
        // The map also has the pixels round each fragment. The ids tell which components count.
        let is_wanted = places.iter().map(|place| ids.contains(&(place + 1))).collect();
        Ok(Self::picked(map, connectivity, is_wanted, places))
    }

    /// For each component in row-major order, 1 more than its first pixel's place, y × width + x.
    /// So ids are unique in the raster, the same for any tiling, and in the usual order.
    pub fn ids(&self) -> &[u64] {
        &self.ids
    }

    /// The map of these components alone, in the raster's frame.
    pub fn labels(&self) -> LabelMap {
        let segments = Segments::new(&self.map, self.connectivity);
        let labels = segments.labels();
        let mut values = Vec::from_iter(self.map.values().iter().copied().map(Some));
        let absent = values.len() as u32;
        values.push(None);
        segments.relabel(&values, |component| {
            if self.is_wanted[component] { labels[component] } else { absent }
        })
    }

    /// Their outlines, with every vertex that they have in the whole raster. Simplifying them
    /// would open gaps to the neighbours that are not among them.
    pub fn polygons(&self) -> Polygons {
        let polygons = self.map.polygons(Grouping::Component(self.connectivity));
        polygons.with_places().picked(&self.is_wanted)
    }
}

/// The map of all the pixels that the fragments hold.
fn assemble(frame: Frame, fragments: Vec<Pixels>) -> Result<LabelMap, Error> {
    let mut records = unpack(fragments)?;
    merge_overlapping(&mut records);

    let builder = Builder::new(frame);
    records.par_chunks(CHUNK).try_for_each(|chunk| {
        builder.part(|part| {
            for &Record { block, mask, value } in chunk {
                let rect = block.rect().intersection(frame.rect()).ok_or(Error::TileMismatch)?;
                part.add_entry(rect, mask, value)?;
            }
            Ok::<(), Error>(())
        })
    })?;
    drop(records);
    builder.finish()
}

/// The records of all the fragments, each of which is freed as soon as it has been read.
fn unpack(fragments: Vec<Pixels>) -> Result<Vec<Record>, Error> {
    let count = fragments.iter().map(|fragment| fragment.records.len()).sum();
    let mut records = Vec::with_capacity(count);
    for fragment in fragments {
        if !fragment.is_in_memory() {
            return Err(Error::TileMismatch);
        }
        for packed in fragment.records {
            records.push(Record::unpack(packed).ok_or(Error::TileMismatch)?);
        }
    }
    Ok(records)
}

/// Leaves each pixel in one record, as a builder requires.
///
/// All records are true pixels of one raster, so those that overlap have the same value. They are
/// either of one brick, or one is a large full block that holds the other. The sort puts each
/// directly after those that it must be merged with.
fn merge_overlapping(records: &mut Vec<Record>) {
    records.par_sort_unstable_by_key(|&Record { block, value, .. }| {
        (block.span().start, Reverse(block.area()), value)
    });
    records.dedup_by(|next, kept| {
        let is_covered = kept.block.contains(next.block) && kept.value == next.value;
        kept.mask |= if is_covered { next.mask } else { 0 };
        is_covered
    });
}

impl std::fmt::Debug for Finished {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Finished")
            .field("connectivity", &self.connectivity)
            .field("ids", &self.ids)
            .finish_non_exhaustive()
    }
}
