//! Parts a tile's components into those that are finished and those that touch a cut.

use super::record::Record;
use super::sides::{Axis, Run, Sides};
use super::{Finished, Fragment, Frontier};
use crate::linear::Entry;
use crate::neighbors::Segments;
use crate::{Block, Connectivity, Error, LabelMap, Rect, Side, brick};

impl Frontier {
    /// Starts from one tile. `map` has the whole raster's frame, and pixels only within `rect`.
    /// The components that touch no cut are returned beside the frontier.
    ///
    /// # Errors
    ///
    /// [`Error::OutsideFrame`] if `rect` reaches beyond the frame, and [`Error::TileMismatch`] if
    /// `map` has a pixel outside `rect`.
    pub fn of_tile(
        map: LabelMap,
        rect: Rect,
        connectivity: Connectivity,
    ) -> Result<(Self, Finished), Error> {
        let frame = map.frame();
        frame.check(rect)?;
        let mut frontier =
            Self { frame, rect, connectivity, sides: Sides::default(), fragments: Vec::new() };
        let segments = Segments::new(&map, connectivity);
        let fragment_of = frontier.start_fragments(&segments)?;

        for piece in segments.entries() {
            if let Some(fragment) = fragment_of[piece.label as usize] {
                carry(&map, piece, &mut frontier.fragments[fragment as usize]);
            }
        }
        for fragment in &mut frontier.fragments {
            fragment.records.shrink_to_fit();
        }

        let is_finished = fragment_of.iter().map(Option::is_none).collect();
        let places = segments.first_places();
        Ok((frontier, Finished::picked(map, connectivity, is_finished, places)))
    }

    /// Finds the runs along the cuts, and starts an empty fragment for each component that has
    /// one. Returns, by component, the index of its fragment.
    fn start_fragments(&mut self, segments: &Segments<'_>) -> Result<Vec<Option<u32>>, Error> {
        let mut fragment_of = vec![None; segments.component_count()];
        for piece in segments.entries() {
            if is_clear_of_sides(piece.block.rect(), self.rect) {
                continue;
            }
            let component = piece.label as usize;
            for part in piece.rects() {
                if !self.rect.contains_rect(part) {
                    return Err(Error::TileMismatch);
                }
                for side in Sides::ORDER {
                    if !self.touches_cut(part, side) {
                        continue;
                    }
                    let fragment = *fragment_of[component]
                        .get_or_insert_with(|| self.start_fragment(segments, component));
                    let span = Axis::along(side).span(part);
                    self.sides[side].push(Run { start: span.start, end: span.end, fragment });
                }
            }
        }
        for side in Sides::ORDER {
            Run::tidy(&mut self.sides[side]);
        }
        Ok(fragment_of)
    }

    /// Adds a fragment with no pixels yet, and returns its index.
    fn start_fragment(&mut self, segments: &Segments<'_>, component: usize) -> u32 {
        let seed = segments.labelling.seeds[component];
        let label = segments.tree().label(seed.entry as usize);
        let value = segments.map.values()[label as usize];
        self.fragments.push(Fragment::new(value, [seed.x, seed.y], Vec::new()));
        self.fragments.len() as u32 - 1
    }

    /// Whether a part of the rectangle reaches one of its sides, and that side is a cut.
    #[inline(always)]
    fn touches_cut(&self, part: Rect, side: Side) -> bool {
        let position = |rect: Rect| match side {
            Side::West => rect.x,
            Side::East => rect.x + rect.width,
            Side::North => rect.y,
            Side::South => rect.y + rect.height,
        };
        position(part) == position(self.rect) && position(self.rect) != position(self.frame.rect())
    }
}

/// Whether a block lies within a tile and touches none of its sides.
#[inline(always)]
fn is_clear_of_sides(block: Rect, tile: Rect) -> bool {
    block.x > tile.x
        && block.y > tile.y
        && block.end_x() < tile.end_x()
        && block.end_y() < tile.end_y()
}

/// Adds a piece to its fragment, with the pixels of other values that share a side with it.
fn carry(map: &LabelMap, Entry { block, mask, .. }: Entry, fragment: &mut Fragment) {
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
