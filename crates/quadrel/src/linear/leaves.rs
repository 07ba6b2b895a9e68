//! The papers' leaves, down to single pixels, derived from the bits of the bricks.

use std::ops::Range;

use super::Tree;
use crate::{Block, Frame, brick};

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
                    let x = entry.block.x();
                    let y = entry.block.y();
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

    /// All the leaves of the frame in Z order, with no label for the white ones.
    ///
    /// The white leaves are the maximal blocks in the gaps between black ones: WHITEBLOCKS in
    /// Gargantini (1982). Those that reach beyond the frame are cut down to it.
    pub(crate) fn all_leaves(&self) -> impl Iterator<Item = (Block, Option<u32>)> {
        let frame = self.frame();
        let mut done = 0;
        // Each black leaf follows the gap before it. `None` stands for the root's end, and so
        // brings the last gap.
        self.leaves().map(Some).chain([None]).flat_map(move |black| {
            let end = frame.root().span().end;
            let span = black.map_or(end..end, |(block, _)| block.span());
            let gap = done..span.start;
            done = span.end;
            let white = within(frame, gap).map(|block| (block, None));
            white.chain(black.map(|(block, label)| (block, Some(label))))
        })
    }

    /// The leaf that holds a pixel, or `None` beyond the frame.
    #[inline]
    pub(crate) fn leaf_at(&self, x: u32, y: u32) -> Option<(Block, Option<u32>)> {
        let pixel = self.frame().contains(x, y).then(|| Block::at(x, y, 0))?;
        let first = self.search(pixel);
        let is_in_cell = self.blocks().get(first).is_some_and(|block| block.contains(pixel));
        let white_level = if is_in_cell {
            let mut white = brick::FULL;
            for entry in self.cell(first).map(|index| self.entry(index)) {
                if entry.mask >> brick::bit(x, y) & 1 == 1 {
                    let block = if entry.mask == brick::FULL {
                        entry.block
                    } else {
                        Block::at(x, y, level_in_brick(entry.mask, x, y))
                    };
                    return Some((block, Some(entry.label)));
                }
                white ^= entry.mask;
            }
            level_in_brick(white, x, y)
        } else {
            self.level_between_cells(pixel, first)
        };
        Some((Block::at(x, y, white_level.min(largest_within(self.frame(), x, y))), None))
    }

    /// The level of the largest block that holds a pixel and no cell. `next` is the first entry
    /// after the pixel.
    #[inline(always)]
    fn level_between_cells(&self, pixel: Block, next: usize) -> u8 {
        // A block is one range in Z order, so if it holds any cell it holds the one just before the
        // pixel or the one just after. The highest digit in which their codes differ from the
        // pixel's is the level at which they are still apart.
        let apart = |cell: &Block| ((cell.span().start ^ pixel.span().start).ilog2() / 2) as u8;
        let nearby = &self.blocks()[next.saturating_sub(1)..self.len().min(next + 1)];
        nearby.iter().map(apart).fold(Block::MAX_LEVEL, u8::min)
    }

    pub(crate) fn leaf_count(&self) -> u64 {
        let corners = self.masks().iter().flat_map(|&mask| brick::leaves(mask));
        corners.map(|corners| u64::from(corners.count_ones())).sum()
    }
}

/// The level of the largest block within a mask that holds pixel (x, y). The mask must have that
/// pixel, and must not be full.
#[inline(always)]
fn level_in_brick(mask: u64, x: u32, y: u32) -> u8 {
    // The blocks nest, so counting those that fit finds the largest, with no branch.
    (1..=2).filter(|&level| brick::square(x, y, level) & !mask == 0).count() as u8
}

/// The level of the largest block that holds a pixel of the frame and stays within it.
#[inline]
fn largest_within(frame: Frame, x: u32, y: u32) -> u8 {
    // A block of level k holds both column x and the first beyond the frame just if they differ
    // only in the low k bits. The same goes for rows.
    (x ^ frame.width()).min(y ^ frame.height()).ilog2() as u8
}

/// The maximal blocks that make up the part of a range of Morton codes that is in the frame.
fn within(frame: Frame, mut span: Range<u64>) -> impl Iterator<Item = Block> {
    std::iter::from_fn(move || {
        loop {
            let block = Block::cover(span.clone()).next()?;
            let x = block.x();
            let y = block.y();
            // A block whose NW pixel is beyond the frame lies wholly so. Any other is cut down to
            // a block at its NW corner, and the rest of it comes round again.
            if frame.contains(x, y) {
                let block = Block::at(x, y, block.level().min(largest_within(frame, x, y)));
                span.start = block.span().end;
                return Some(block);
            }
            span.start = block.span().end;
        }
    })
}
