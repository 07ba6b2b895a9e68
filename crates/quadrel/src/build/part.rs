use fearless_simd::Level;
use rustc_hash::FxHashMap;

use super::runs::{Run, RunJoiner};
use super::scan::{Findings, Strip};
use super::{Builder, Sample, Tile};
use crate::groups::Groups;
use crate::linear::{Entry, cover};
use crate::{Block, Error, Rect, Value, brick};

/// One thread's share of the pixels of a [`Builder`]. See [`Builder::part`].
pub struct Part<'a> {
    builder: &'a Builder,
    labels: Labels,
    entries: Vec<Entry>,
    joiner: RunJoiner,
    runs: Vec<Run>,
    /// How many entries have been counted against the memory limit.
    charged: usize,
}

/// The entries of a finished part, sorted, with labels that index its own sorted values.
pub(super) struct Sorted {
    pub entries: Vec<Entry>,
    pub values: Vec<Value>,
}

impl<'a> Part<'a> {
    pub(super) fn new(builder: &'a Builder) -> Self {
        let (labels, entries, joiner, runs) = Default::default();
        Self { builder, labels, entries, joiner, runs, charged: 0 }
    }

    /// Adds the pixels of a tile. `value` gives each sample's value, or `None` to leave it absent.
    ///
    /// `value` is called for few of the pixels, and must give equal samples one answer. Tiles
    /// may lie anywhere. They cost least when their edges lie on multiples of 8, and when the
    /// bands of one rectangle come from north to south.
    pub fn add<T: Sample>(
        &mut self,
        tile: Tile<'_, T>,
        mut value: impl FnMut(T) -> Option<Value>,
    ) -> Result<(), Error> {
        let Tile { rect, samples, stride, mask } = tile;
        self.builder.frame().check(rect)?;
        let level = Level::new();
        // The labels of recent samples. Most rasters have few, and meet them in every brick.
        let mut recent: [Option<(T::Word, Option<u32>)>; 256] = [None; 256];
        let mut row = 0;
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
            let label_at = &mut |index| {
                let word: T::Word = bytemuck::cast(samples[index]);
                match &mut recent
                    [usize::from(bytemuck::bytes_of(&word).iter().fold(0, |a, b| a ^ b))]
                {
                    Some((known, label)) if *known == word => *label,
                    slot => {
                        slot.insert((word, value(samples[index]).map(|own| self.labels.of(own)))).1
                    }
                }
            };
            let (entries, runs) = (&mut self.entries, &mut self.runs);
            strip.scan(level, &mut Findings { label_at, entries, runs });
            self.joiner.push(y / 8, runs, entries);
            self.charge(0)?;
            row += height;
        }
        Ok(())
    }

    /// Gives every pixel of a rectangle one value, at a cost that follows its perimeter at most.
    #[inline]
    pub fn fill(&mut self, rect: Rect, value: Value) -> Result<(), Error> {
        self.builder.frame().check(rect)?;
        if rect.area() == 0 {
            return Ok(());
        }
        let side = rect.width;
        if side == rect.height
            && side >= 8
            && side.is_power_of_two()
            && (rect.x | rect.y) & (side - 1) == 0
        {
            return self.push(Block::at(rect.x, rect.y, side.ilog2() as u8), brick::FULL, value);
        }
        self.charge(rect.linings(brick::LEVEL).into_iter().fold(0, usize::max))?;
        let label = self.labels.of(value);
        let differing = (rect.x ^ (rect.end_x() - 1) as u32) | (rect.y ^ (rect.end_y() - 1) as u32);
        let level = (32 - differing.leading_zeros() as u8).max(brick::LEVEL);
        cover(Block::at(rect.x, rect.y, level), rect, &mut |block, mask| {
            self.entries.push(Entry { block, mask, label })
        });
        self.charge(0)
    }

    /// Gives one value to some pixels of a rectangle: those for which bit 8y + x is set, with x
    /// and y counted from its NW pixel and less than 8.
    #[inline]
    #[doc(hidden)]
    pub fn fill_pattern(&mut self, rect: Rect, bits: u64, value: Value) -> Result<(), Error> {
        self.builder.frame().check(rect)?;
        if (rect.x | rect.y).is_multiple_of(8) && rect.width.min(rect.height) >= 8 && bits != 0 {
            return self.push(Block::at(rect.x, rect.y, brick::LEVEL), bits, value);
        }
        if rect.area() == 0 {
            return Ok(());
        }
        let bits = bits & brick::rectangle(0..rect.width.min(8), 0..rect.height.min(8));
        let [dx, dy] = [rect.x % 8, rect.y % 8];
        for south in 0..=u32::from(dy > 0) {
            for east in 0..=u32::from(dx > 0) {
                let by = |own: u32, bricks: u32| i64::from(own) - i64::from(8 * bricks);
                let mask = brick::shift(bits, by(dx, east), by(dy, south));
                if mask != 0 {
                    let block = Block::at(rect.x + 8 * east, rect.y + 8 * south, brick::LEVEL);
                    self.push(block, mask, value)?;
                }
            }
        }
        Ok(())
    }

    /// Adds an entry's pixels, wherever its block has been moved to.
    #[inline]
    pub(crate) fn add_entry(&mut self, rect: Rect, mask: u64, value: Value) -> Result<(), Error> {
        if mask == brick::FULL {
            self.fill(rect, value)
        } else {
            self.fill_pattern(rect, mask, value)
        }
    }

    #[inline(always)]
    fn push(&mut self, block: Block, mask: u64, value: Value) -> Result<(), Error> {
        self.entries.push(Entry { block, mask, label: self.labels.of(value) });
        // Counting touches memory that all threads share, so it is done now and then.
        if self.entries.len() > self.charged + 1024 { self.charge(0) } else { Ok(()) }
    }

    /// Counts the entries so far, and `coming` more, against the memory limit.
    fn charge(&mut self, coming: usize) -> Result<(), Error> {
        let more = (self.entries.len() + coming).saturating_sub(self.charged);
        if more == 0 {
            return Ok(());
        }
        self.charged += more;
        self.builder.charge(more)
    }

    pub(super) fn finish(mut self) -> Result<Sorted, Error> {
        self.charge(self.joiner.waiting_blocks())?;
        self.joiner.finish(&mut self.entries);
        let mut by_value: Vec<(Value, u32)> = self.labels.by_value.into_iter().collect();
        by_value.sort_unstable();
        let mut ranks = vec![0; by_value.len()];
        for (rank, &(_, label)) in (0..).zip(&by_value) {
            ranks[label as usize] = rank;
        }
        let mut entries = self.entries;
        entries.iter_mut().for_each(|entry| entry.label = ranks[entry.label as usize]);
        let entries = sorted(entries, ranks.len());
        Ok(Sorted { entries, values: by_value.into_iter().map(|(value, _)| value).collect() })
    }
}

/// Sorts entries by block and then by label. Only their cells are compared; the rest is counting.
fn sorted(mut entries: Vec<Entry>, labels: usize) -> Vec<Entry> {
    if entries.is_sorted_by_key(Entry::order) {
        entries.shrink_to_fit();
        return entries;
    }
    // Neighbours in the list that share a block make a stretch, which is sorted as one.
    let (mut stretches, mut count, mut last) = (vec![0; entries.len()], 0, None);
    let stretch_of = entries.iter().map(|entry| {
        stretches[count] = u128::from(entry.block.id()) << 64 | count as u128;
        count += usize::from(last.replace(entry.block) != Some(entry.block));
        count as u32 - 1
    });
    let stretch_of: Vec<u32> = stretch_of.collect();
    stretches.truncate(count);
    stretches.sort_unstable();
    let mut cell_of = vec![0; count];
    for (cell, same) in (0..).zip(stretches.chunk_by(|a, b| a >> 64 == b >> 64)) {
        same.iter().for_each(|&stretch| cell_of[stretch as u32 as usize] = cell);
    }
    let by_label = Groups::new(labels, entries.iter().map(|entry| entry.label).zip(0..));
    let by_label: Vec<u32> = by_label.into_items();
    let cells = by_label.iter().map(|&index| (cell_of[stretch_of[index as usize] as usize], index));
    Groups::new(count, cells)
        .into_items()
        .into_iter()
        .map(|index| entries[index as usize])
        .collect()
}

/// Numbers values in the order in which they are met.
#[derive(Default)]
struct Labels {
    by_value: FxHashMap<Value, u32>,
    last: Option<(Value, u32)>,
}

impl Labels {
    #[inline]
    fn of(&mut self, value: Value) -> u32 {
        if let Some((last, label)) = self.last
            && last == value
        {
            return label;
        }
        let next = self.by_value.len() as u32;
        let label = *self.by_value.entry(value).or_insert(next);
        self.last = Some((value, label));
        label
    }
}

impl std::fmt::Debug for Part<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Part").field("builder", &self.builder).finish_non_exhaustive()
    }
}
