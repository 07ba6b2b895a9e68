//! Parts a tile's components into those that are finished and those that touch a cut.

use super::record::Record;
use super::{Finished, Pixels};
use crate::linear::Entry;
use crate::neighbors::Segments;
use crate::tiles::rim::Rim;
use crate::tiles::{Frontier, Site};
use crate::{Block, Builder, Connectivity, Error, Frame, LabelMap, brick};

impl Frontier<Pixels> {
    /// Starts from the tile whose NW pixel lies at `origin` in the raster's `frame`. The components
    /// that touch no cut are returned beside the frontier.
    ///
    /// # Errors
    ///
    /// [`Error::OutsideFrame`] if the tile reaches beyond the frame.
    pub fn of_tile(
        tile: &LabelMap,
        frame: Frame,
        origin: [u32; 2],
        connectivity: Connectivity,
    ) -> Result<(Self, Finished), Error> {
        let site = Site::new(frame, tile.frame(), origin)?;
        let own = Segments::new(tile, connectivity);
        let labels = own.labels();
        let value = |component: usize| tile.values()[labels[component] as usize];
        let describe = |component: usize| (component as u64, value(component));
        let (rim, open) = Rim::of_tile(site, connectivity, own.entries(), describe);

        // Moving a tile keeps the order of its components.
        let builder = Builder::new(frame);
        builder.paste(tile, origin)?;
        let map = builder.finish()?;
        let segments = Segments::new(&map, connectivity);
        let places = segments.first_places();
        let mut fragment_of = vec![None; places.len()];
        let mut fragments = Vec::new();
        for component in open.into_iter().map(|component| component as usize) {
            fragment_of[component] = Some(fragments.len());
            fragments.push(Pixels::new(value(component), places[component] + 1));
        }
        for piece in segments.entries() {
            if let Some(fragment) = fragment_of[piece.label as usize] {
                carry(&map, piece, &mut fragments[fragment]);
            }
        }
        for fragment in &mut fragments {
            fragment.records.shrink_to_fit();
        }
        let is_finished = fragment_of.iter().map(Option::is_none).collect();
        Ok((Self { rim, fragments }, Finished::picked(map, connectivity, is_finished, places)))
    }
}

/// Adds a piece to its fragment, with the pixels of other values that share a side with it.
fn carry(map: &LabelMap, Entry { block, mask, .. }: Entry, fragment: &mut Pixels) {
    fragment.add(Record { block, mask, value: fragment.value });

    // Adds those among `pixels`, in the brick at (x, y), that have other values.
    let mut add_neighbors = |x: u32, y: u32, pixels: u64| {
        if pixels == 0 || !map.frame().contains(x, y) {
            return;
        }
        let block = Block::at(x, y, brick::LEVEL);
        for index in map.tree().overlapping(block) {
            let entry = map.tree().entry(index);
            let value = map.values()[entry.label as usize];
            if value != fragment.value && entry.mask & pixels != 0 {
                fragment.add(Record { block, mask: entry.mask & pixels, value });
            }
        }
    };

    // First those in its own brick.
    let x = block.x();
    let y = block.y();
    let side = block.side();
    let grown = mask << 8 | mask >> 8 | brick::shift(mask, 1, 0) | brick::shift(mask, -1, 0);
    add_neighbors(x, y, grown & !mask);

    // Then those in the bricks to the north, south, west and east. Each shift takes the piece's
    // outermost row or column to the opposite edge, which is where the next brick touches it. A
    // brick before row or column 0 wraps round to lie beyond any frame.
    for along in (0..side).step_by(8) {
        add_neighbors(x + along, y.wrapping_sub(8), mask << 56);
        add_neighbors(x + along, y + side, mask >> 56);
        add_neighbors(x.wrapping_sub(8), y + along, (mask & brick::WEST_COLUMN) << 7);
        add_neighbors(x + side, y + along, (mask & brick::EAST_COLUMN) >> 7);
    }
}
