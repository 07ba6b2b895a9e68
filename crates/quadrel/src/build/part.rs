//! Turns tiles and rectangles into entries, on one thread.
//!
//! A part lists its entries in any order, under labels of its own. It sorts them once, when it is
//! finished. Overlaps and condensation are left to the builder.

use fearless_simd::Level;

use super::labels::{Labels, RecentLabels, relabel};
use super::runs::{Run, RunJoiner};
use super::scan::{Findings, Strip};
use super::sort::sorted;
use super::{Builder, Sample, Tile};
use crate::linear::{Entry, cover};
use crate::{Block, Error, Rect, Value, brick};

/// How many single entries may go uncounted. Counting touches memory that all threads share.
const MOST_UNCOUNTED: usize = 1024;

/// One thread's share of the pixels of a [`Builder`]. See [`Builder::part`].
pub struct Part<'a> {
    builder: &'a Builder,
    labels: Labels,
    entries: Vec<Entry>,
    /// Holds the uniform bricks of scanned strips, until it is known which make larger blocks.
    joiner: RunJoiner,
    /// The runs of the strip being scanned. It is empty between strips, and kept for its room.
    runs: Vec<Run>,
    /// How many entries have been counted against the memory limit. Some may be still to come.
    counted: usize,
}

/// The entries of a finished part, sorted, with labels that index its own sorted values.
pub(super) struct Sorted {
    pub entries: Vec<Entry>,
    pub values: Vec<Value>,
}

impl<'a> Part<'a> {
    pub(super) fn new(builder: &'a Builder) -> Self {
        Self {
            builder,
            labels: Labels::default(),
            entries: Vec::new(),
            joiner: RunJoiner::default(),
            runs: Vec::new(),
            counted: 0,
        }
    }

    /// Adds the pixels of a tile. `value` gives each sample's value, or `None` to leave it absent.
    ///
    /// `value` is called for few of the pixels, and must give equal samples one answer. Tiles
    /// may lie anywhere. They cost least when their edges lie on multiples of 8, and when the
    /// bands of one rectangle come from north to south.
    ///
    /// Fails with [`Error::OutsideFrame`] if the tile reaches beyond the frame, with
    /// [`Error::MemoryLimit`] at the builder's limit, and with [`Error::TooIntricate`] once the
    /// parts are too large for one tree.
    pub fn add<T: Sample>(
        &mut self,
        tile: Tile<'_, T>,
        mut value: impl FnMut(T) -> Option<Value>,
    ) -> Result<(), Error> {
        let Tile { rect, samples, stride, mask } = tile;
        self.builder.frame().check(rect)?;
        let simd_level = Level::new();
        let mut recent = RecentLabels::<T::Word>::new();
        let mut row = 0;
        // The tile is cut into strips where the frame's rows of bricks meet.
        while row < rect.height && rect.width > 0 {
            let y = rect.y + row;
            let height = (8 - y % 8).min(rect.height - row);
            let offset = row as usize * stride;
            let samples = &samples[offset..];
            let strip = Strip::<T::Word> {
                rect: Rect { y, height, ..rect },
                words: bytemuck::cast_slice(samples),
                mask: mask.map(|mask| &mask[offset..]),
                stride,
            };
            // The scan sees samples only as words. It calls this for the label of the one at an
            // index into the strip, which is `None` if that is absent.
            let label_at = &mut |index: usize| {
                let sample = samples[index];
                let find_label = || Some(self.labels.of(value(sample)?));
                recent.get_or_insert_with(bytemuck::cast(sample), find_label)
            };
            let mut findings =
                Findings { label_at, entries: &mut self.entries, runs: &mut self.runs };
            strip.scan(simd_level, &mut findings);
            self.joiner.push(y / 8, &mut self.runs, &mut self.entries);
            self.check_memory(0)?;
            row += height;
        }
        Ok(())
    }

    /// Gives every pixel of a rectangle one value, at a cost that follows its perimeter at most.
    ///
    /// Fails with [`Error::OutsideFrame`] if the rectangle reaches beyond the frame, with
    /// [`Error::MemoryLimit`] at the builder's limit, and with [`Error::TooIntricate`] once the
    /// parts are too large for one tree.
    #[inline]
    pub fn fill(&mut self, rect: Rect, value: Value) -> Result<(), Error> {
        self.builder.frame().check(rect)?;
        if rect.area() == 0 {
            return Ok(());
        }
        if let Some(block) = as_large_block(rect) {
            return self.push(block, brick::FULL, value);
        }
        // One side alone may take millions of entries, so the limit is checked before they exist.
        let longest_lining = rect.linings(brick::LEVEL).into_iter().fold(0, usize::max);
        self.check_memory(longest_lining)?;
        let label = self.labels.of(value);
        cover(enclosing_block(rect), rect, &mut |block, mask| {
            self.entries.push(Entry { block, mask, label })
        });
        self.check_memory(0)
    }

    /// Gives one value to some pixels of a rectangle: those for which bit 8y + x is set, with x
    /// and y counted from its NW pixel and less than 8. It fails as [`fill`](Self::fill) does.
    #[inline]
    #[doc(hidden)]
    pub fn fill_pattern(&mut self, rect: Rect, bits: u64, value: Value) -> Result<(), Error> {
        self.builder.frame().check(rect)?;
        let is_whole_brick =
            (rect.x | rect.y).is_multiple_of(8) && rect.width.min(rect.height) >= 8;
        if is_whole_brick && bits != 0 {
            return self.push(Block::at(rect.x, rect.y, brick::LEVEL), bits, value);
        }
        if rect.area() == 0 {
            return Ok(());
        }
        let bits = bits & brick::rectangle(0..rect.width.min(8), 0..rect.height.min(8));
        // Off the grid, the pattern lies across as many as four bricks:
        //
        //     ┌────┬────┐    It starts at (column, row) of the first. Seen from the brick to
        //     │  ##│##  │    the east it starts 8 columns sooner, and from the one to the
        //     ├────┼────┤    south 8 rows sooner. Shifting it there drops the pixels that
        //     │  ##│##  │    belong to the other bricks.
        //     └────┴────┘
        let column = i64::from(rect.x % 8);
        let row = i64::from(rect.y % 8);
        for south in 0..=u32::from(row > 0) {
            for east in 0..=u32::from(column > 0) {
                let mask =
                    brick::shift(bits, column - i64::from(8 * east), row - i64::from(8 * south));
                if mask != 0 {
                    // `Block::at` rounds down to the brick that holds this pixel.
                    let block = Block::at(rect.x + 8 * east, rect.y + 8 * south, brick::LEVEL);
                    self.push(block, mask, value)?;
                }
            }
        }
        Ok(())
    }

    /// Adds an entry's pixels at `rect`, which is its block, perhaps moved or cropped. A full mask
    /// stands for all of `rect`, whatever its size.
    #[inline]
    pub(crate) fn add_entry(&mut self, rect: Rect, mask: u64, value: Value) -> Result<(), Error> {
        if mask == brick::FULL {
            self.fill(rect, value)
        } else {
            self.fill_pattern(rect, mask, value)
        }
    }

    /// Adds one entry, and checks the memory limit now and then.
    #[inline(always)]
    fn push(&mut self, block: Block, mask: u64, value: Value) -> Result<(), Error> {
        self.entries.push(Entry { block, mask, label: self.labels.of(value) });
        if self.entries.len() + self.labels.len() > self.counted + MOST_UNCOUNTED {
            self.check_memory(0)?;
        }
        Ok(())
    }

    /// Counts the entries so far, and `coming` more, against the memory limit. Those are not
    /// counted again when they come.
    fn check_memory(&mut self, coming: usize) -> Result<(), Error> {
        // A value takes about as much as an entry, which matters where all pixels differ.
        let count = self.entries.len() + self.labels.len() + coming;
        let uncounted = count.saturating_sub(self.counted);
        if uncounted == 0 {
            return Ok(());
        }
        self.counted += uncounted;
        self.builder.count_entries(uncounted)
    }

    /// Puts its values and its entries in order, for the builder to merge with other parts.
    pub(super) fn finish(mut self) -> Result<Sorted, Error> {
        self.check_memory(self.joiner.waiting_blocks())?;
        self.joiner.finish(&mut self.entries);
        let ranking = self.labels.into_ranking();
        relabel(&mut self.entries, &ranking.ranks);
        let entries = sorted(self.entries, ranking.values.len());
        Ok(Sorted { entries, values: ranking.values })
    }
}

/// The block that a rectangle is, if it is one and is no smaller than a brick.
#[inline(always)]
fn as_large_block(rect: Rect) -> Option<Block> {
    let side = rect.width;
    let is_block = side == rect.height
        && side >= 8
        && side.is_power_of_two()
        && (rect.x | rect.y) & (side - 1) == 0;
    is_block.then(|| Block::at(rect.x, rect.y, side.ilog2() as u8))
}

/// The smallest block, no smaller than a brick, that holds a rectangle. That must not be empty.
#[inline(always)]
fn enclosing_block(rect: Rect) -> Block {
    // Two pixels share a block of level k if their coordinates differ only in the low k bits.
    let last_x = (rect.end_x() - 1) as u32;
    let last_y = (rect.end_y() - 1) as u32;
    let differing = (rect.x ^ last_x) | (rect.y ^ last_y);
    let level = (u32::BITS - differing.leading_zeros()) as u8;
    Block::at(rect.x, rect.y, level.max(brick::LEVEL))
}

impl std::fmt::Debug for Part<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Part").field("builder", &self.builder).finish_non_exhaustive()
    }
}
