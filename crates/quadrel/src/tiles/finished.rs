use std::cmp::Reverse;

use rayon::prelude::*;

use super::fragment::{Fragment, value_of};
use crate::neighbors::Segments;
use crate::{Block, Builder, Connectivity, Error, Frame, Grouping, LabelMap, Polygons, brick};

/// Some whole components of a raster that is worked through in tiles.
pub struct Finished {
    /// They and their surroundings, in the raster's frame.
    map: LabelMap,
    connectivity: Connectivity,
    /// By component of `map`.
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
            .filter_map(|(place, &own)| own.then_some(place + 1))
            .collect();
        Self { map, connectivity, is_wanted, ids }
    }

    /// The components that [`Frontier::join`](super::Frontier::join) has closed, any number at a time.
    #[doc(hidden)]
    pub fn new(
        frame: Frame,
        connectivity: Connectivity,
        fragments: Vec<Fragment>,
    ) -> Result<Self, Error> {
        let seeds: Vec<[u32; 2]> = fragments.iter().map(|fragment| fragment.seed).collect();
        let map = assemble(frame, fragments)?;
        let segments = Segments::new(&map, connectivity);
        let mut is_wanted = vec![false; segments.labelling.seeds.len()];
        for [x, y] in seeds {
            let entry = map.tree().find(x, y).ok_or(Error::TileMismatch)?;
            let piece = segments.pieces.at((entry, brick::bit(x, y)));
            is_wanted[segments.labelling.component_of_piece[piece] as usize] = true;
        }
        let places = segments.first_places();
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
        let (labels, mut values) =
            (segments.labels(), Vec::from_iter(self.map.values().iter().copied().map(Some)));
        values.push(None);
        segments.relabel(&values, |component| {
            if self.is_wanted[component] { labels[component] } else { values.len() as u32 - 1 }
        })
    }

    /// Their outlines, with every vertex that they have in the whole raster. Simplifying them
    /// would open gaps to the neighbours that are not among them.
    pub fn polygons(&self) -> Polygons {
        self.map.polygons(Grouping::Component(self.connectivity)).picked(&self.is_wanted)
    }
}

/// All records are true pixels of one raster, so those that overlap agree.
fn assemble(frame: Frame, fragments: Vec<Fragment>) -> Result<LabelMap, Error> {
    let mut records = Vec::with_capacity(fragments.iter().map(|own| own.records.len()).sum());
    for fragment in fragments {
        fragment.is_whole().then_some(()).ok_or(Error::TileMismatch)?;
        for record in fragment.records {
            let block = Block::from_id(record[0]).filter(|block| block.level() >= brick::LEVEL);
            records.push((block.ok_or(Error::TileMismatch)?, record[1], value_of(&record)));
        }
    }
    records.par_sort_unstable_by_key(|&(block, _, value)| {
        (block.span().start, Reverse(block.area()), value)
    });
    records.dedup_by(|(block, mask, value), kept| {
        let is_covered = kept.0.contains(*block) && kept.2 == *value;
        kept.1 |= if is_covered { *mask } else { 0 };
        is_covered
    });
    let builder = Builder::new(frame);
    records.par_chunks(1 << 15).try_for_each(|records| {
        builder.part(|part| {
            records.iter().try_for_each(|&(block, mask, value)| {
                part.add_entry(
                    block.rect().intersection(frame.rect()).ok_or(Error::TileMismatch)?,
                    mask,
                    value,
                )
            })
        })
    })?;
    drop(records);
    builder.finish()
}

impl std::fmt::Debug for Finished {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Finished")
            .field("connectivity", &self.connectivity)
            .field("ids", &self.ids)
            .finish_non_exhaustive()
    }
}
