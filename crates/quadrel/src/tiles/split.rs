//! Parts a tile's components into those that are finished and those that touch a cut.

use super::Finished;
use super::fragment::{Fragment, record};
use super::frontier::{Frontier, Run};
use crate::linear::Entry;
use crate::neighbors::Segments;
use crate::{Block, Connectivity, Error, LabelMap, Rect, brick};

impl Frontier {
    /// Starts from one tile. `map` has the whole raster's frame, and pixels only within `rect`.
    pub fn of_tile(
        map: LabelMap,
        rect: Rect,
        connectivity: Connectivity,
    ) -> Result<(Self, Finished), Error> {
        let frame = map.frame();
        frame.check(rect)?;
        let mut frontier =
            Self { frame, rect, connectivity, sides: Default::default(), fragments: Vec::new() };
        let segments = Segments::new(&map, connectivity);
        let mut fragment_of: Vec<Option<u32>> = vec![None; segments.labelling.seeds.len()];
        for piece in segments.entries() {
            // Only a block on the tile's rim can touch a cut.
            let own = piece.block.rect();
            if own.x > rect.x
                && own.y > rect.y
                && own.end_x() < rect.end_x()
                && own.end_y() < rect.end_y()
            {
                continue;
            }
            for part in piece.rects() {
                if !rect.contains_rect(part) {
                    return Err(Error::TileMismatch);
                }
                for (axis, end, along) in frontier.cuts_touched_by(part).collect::<Vec<_>>() {
                    let fragment = *fragment_of[piece.label as usize].get_or_insert_with(|| {
                        let seed = segments.labelling.seeds[piece.label as usize];
                        let value = map.values()[map.tree().label(seed.entry as usize) as usize];
                        frontier.fragments.push(Fragment::new(value, [seed.x, seed.y], Vec::new()));
                        frontier.fragments.len() as u32 - 1
                    });
                    frontier.sides[axis][end].push(Run {
                        start: along.start,
                        end: along.end,
                        fragment,
                    });
                }
            }
        }
        frontier.sides.as_flattened_mut().iter_mut().for_each(Run::tidy);

        for piece in segments.entries() {
            if let Some(fragment) = fragment_of[piece.label as usize] {
                carry(&map, piece, &mut frontier.fragments[fragment as usize]);
            }
        }
        frontier.fragments.iter_mut().for_each(|fragment| fragment.records.shrink_to_fit());
        let (is_wanted, places) =
            (fragment_of.iter().map(Option::is_none).collect(), segments.first_places());
        Ok((frontier, Finished::picked(map, connectivity, is_wanted, places)))
    }
}

/// Adds a piece to its fragment, with the pixels of other values that share a side with it.
fn carry(map: &LabelMap, Entry { block, mask, .. }: Entry, fragment: &mut Fragment) {
    fragment.records.push(record(block, mask, fragment.value));
    let mut add = |x: u32, y: u32, bits: u64| {
        if bits == 0 || !map.frame().contains(x, y) {
            return;
        }
        let own = Block::at(x, y, brick::LEVEL);
        for entry in map.tree().overlapping(own).map(|index| map.tree().entry(index)) {
            let value = map.values()[entry.label as usize];
            if value != fragment.value && entry.mask & bits != 0 {
                fragment.records.push(record(own, entry.mask & bits, value));
            }
        }
    };
    let (x, y, side) = (block.x(), block.y(), block.side());
    let grown = mask << 8 | mask >> 8 | brick::shift(mask, 1, 0) | brick::shift(mask, -1, 0);
    add(x, y, grown & !mask);
    for along in (0..side).step_by(8) {
        add(x + along, y.wrapping_sub(8), mask << 56);
        add(x + along, y + side, mask >> 56);
        add(x.wrapping_sub(8), y + along, (mask & brick::WEST_COLUMN) << 7);
        add(x + side, y + along, (mask & brick::EAST_COLUMN) >> 7);
    }
}
