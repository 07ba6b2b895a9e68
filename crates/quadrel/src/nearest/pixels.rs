//! The black pixels of a region as targets, at their centres. An item is an entry of its tree.

use std::ops::Range;

use super::best::Best;
use super::hierarchy::{Bounds, Items, Query, for_each_nearest_first};
use crate::{Block, Frame, Region, brick};

#[derive(Clone)]
pub(super) struct Pixels {
    frame: Frame,
    entries: Vec<(Block, u64)>,
}

impl Pixels {
    pub(super) fn new(region: &Region) -> Self {
        let entries = region.tree().entries().map(|entry| (entry.block, entry.mask)).collect();
        Self { frame: region.frame(), entries }
    }

    /// The centre of the pixel with this id.
    pub(super) fn position(&self, id: u64) -> [f64; 2] {
        let width = u64::from(self.frame.width());
        [id % width, id / width].map(|coordinate| centre(coordinate as u32))
    }

    fn offer_block(&self, block: Block, mask: u64, query: &Query, best: &mut Best) {
        if let Some(children) = block.children().filter(|_| block.level() > brick::LEVEL) {
            let distances = children.map(|child| query.to_box(&bounds(child, mask)));
            return for_each_nearest_first(distances, best, |k, best| {
                // From far enough away a whole block ties, and then only its first id matters.
                if best.admits(distances[k], self.frame.place(children[k].x(), children[k].y())) {
                    self.offer_block(children[k], mask, query, best);
                }
            });
        }
        let (x, y) = (block.x(), block.y());
        let across: [f64; 8] = std::array::from_fn(|k| query.along(0, centre(x + k as u32)));
        let down: [f64; 8] = std::array::from_fn(|k| query.along(1, centre(y + k as u32)));
        // Pixels are taken from the end nearer to the query, so that the bound falls early.
        let from_last = query.position[1] > f64::from(y + 4);
        let least_across = across.into_iter().fold(f64::INFINITY, f64::min);
        for row in (0..8).map(|row| if from_last { 7 - row } else { row }) {
            if down[row] + least_across <= best.bound() {
                let first_id = self.frame.place(x, y + row as u32);
                for column in brick::bits(mask >> (8 * row) & brick::NORTH_ROW) {
                    best.offer(
                        across[column as usize % 8] + down[row],
                        first_id + u64::from(column),
                        0,
                    );
                }
            }
        }
    }
}

#[inline(always)]
fn centre(coordinate: u32) -> f64 {
    f64::from(coordinate) + 0.5
}

#[inline]
fn bounds(block: Block, mask: u64) -> Bounds {
    let (origin, extent, scale) = ([block.x(), block.y()], brick::extent(mask), block.side() / 8);
    Bounds {
        min: [0, 1].map(|axis| centre(origin[axis] + extent[axis].start)),
        max: [0, 1].map(|axis| centre(origin[axis] + extent[axis].end * scale - 1)),
    }
}

impl Items for Pixels {
    const BUCKET: usize = 1;

    fn len(&self) -> usize {
        self.entries.len()
    }

    fn block(&self, index: usize) -> Block {
        self.entries[index].0
    }

    fn bounds(&self, index: usize) -> Bounds {
        bounds(self.entries[index].0, self.entries[index].1)
    }

    fn targets(&self, indices: Range<usize>) -> u64 {
        let area =
            |(block, mask): &(Block, u64)| u64::from(mask.count_ones()) * (block.area() / 64);
        self.entries[indices].iter().map(area).sum()
    }

    #[inline]
    fn cell(&self, _: usize, coordinate: f64) -> u32 {
        (coordinate as u32).min(Frame::MAX_SIDE - 1)
    }

    #[inline]
    fn offer(&self, indices: Range<usize>, query: &Query, best: &mut Best) {
        self.entries[indices]
            .iter()
            .for_each(|&(block, mask)| self.offer_block(block, mask, query, best));
    }
}
