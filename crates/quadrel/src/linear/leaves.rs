//! The papers' leaves, down to single pixels, derived from the bits of the bricks.

use super::Tree;
use crate::{Block, brick};

impl Tree {
    /// The maximal blocks of one label, in Z order.
    pub(crate) fn leaves(&self) -> impl Iterator<Item = (Block, u32)> {
        let mut next = 0;
        // The leaves of the current cell, last first.
        let mut waiting = Vec::new();
        std::iter::from_fn(move || {
            if waiting.is_empty() && next < self.len() {
                let cell = self.cell(next);
                next = cell.end;
                for entry in cell.map(|index| self.entry(index)) {
                    if entry.mask == brick::FULL {
                        return Some((entry.block, entry.label));
                    }
                    let (x, y) = (entry.block.x(), entry.block.y());
                    for (level, corners) in (0..).zip(brick::leaves(entry.mask)) {
                        let leaf = |bit| Block::at(x + bit % 8, y + bit / 8, level);
                        waiting.extend(brick::bits(corners).map(|bit| (leaf(bit), entry.label)));
                    }
                }
                waiting.sort_unstable_by(|a, b| b.cmp(a));
            }
            waiting.pop()
        })
    }

    pub(crate) fn leaf_count(&self) -> u64 {
        let corners = self.masks().iter().flat_map(|&mask| brick::leaves(mask));
        corners.map(|corners| u64::from(corners.count_ones())).sum()
    }
}
