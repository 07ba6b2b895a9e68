use std::ops::Range;

use crate::{Block, Error, Frame, brick};

/// The pixels of one label in one block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    /// A brick, or a larger block if `mask` is full.
    pub block: Block,
    pub mask: u64,
    /// An index into the sorted table of values.
    pub label: u32,
}

impl Entry {
    /// The key by which entries are sorted.
    #[inline(always)]
    pub(crate) fn order(&self) -> (Block, u32) {
        (self.block, self.label)
    }
}

/// A sorted array of entries in canonical form, stored by column.
///
/// The entries that share a block make a *cell*. Canonical means:
/// - entries are sorted by block and then by label, and cells do not overlap;
/// - no mask is empty, and the masks of one cell are disjoint;
/// - no four sibling blocks are full of one label.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Tree {
    frame: Frame,
    blocks: Vec<Block>,
    masks: Vec<u64>,
    /// Empty when every label is 0, so that a mask does not pay for labels.
    labels: Vec<u32>,
    /// For each value of a Morton code's top bits, the first entry that ends after it starts.
    directory: Vec<u32>,
    directory_shift: u32,
    piece_bound: usize,
}

impl Tree {
    /// Keeps the indices of entries, pieces and vertex bricks within 32 bits.
    const MAX_PIECES: usize = (1 << 30) - 1;

    /// Takes columns that are already canonical.
    pub(super) fn new(
        frame: Frame,
        mut blocks: Vec<Block>,
        mut masks: Vec<u64>,
        mut labels: Vec<u32>,
    ) -> Result<Self, Error> {
        let corners = |&mask| brick::north_west_corners(mask).count_ones() as usize;
        let piece_bound = masks.iter().map(corners).sum();
        if piece_bound > Self::MAX_PIECES {
            return Err(Error::TooIntricate);
        }
        if labels.iter().all(|&label| label == 0) {
            labels.clear();
        }
        blocks.shrink_to_fit();
        masks.shrink_to_fit();
        labels.shrink_to_fit();

        let code_bits = 2 * u32::from(frame.root().level());
        let directory_bits = blocks.len().max(1).ilog2().saturating_sub(1).min(code_bits);
        let directory_shift = code_bits - directory_bits;
        let slots = 1 << directory_bits;
        let mut directory = Vec::with_capacity(slots + 1);
        for (index, block) in blocks.iter().enumerate() {
            let end = ((block.span().end - 1) >> directory_shift) as usize + 1;
            directory.resize(end.min(slots), index as u32);
        }
        directory.resize(slots + 1, blocks.len() as u32);
        Ok(Self { frame, blocks, masks, labels, directory, directory_shift, piece_bound })
    }

    pub(crate) fn frame(&self) -> Frame {
        self.frame
    }

    /// The frame's root, or a brick if that is larger.
    pub(crate) fn root(&self) -> Block {
        Block::at(0, 0, self.frame.root().level().max(brick::LEVEL))
    }

    pub(crate) fn len(&self) -> usize {
        self.blocks.len()
    }

    pub(crate) fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    pub(crate) fn masks(&self) -> &[u64] {
        &self.masks
    }

    pub(crate) fn has_one_label(&self) -> bool {
        self.labels.is_empty()
    }

    /// An upper bound on the number of 4-connected pieces in all masks.
    pub(crate) fn piece_bound(&self) -> usize {
        self.piece_bound
    }

    #[inline(always)]
    pub(crate) fn label(&self, index: usize) -> u32 {
        self.labels.get(index).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub(crate) fn entry(&self, index: usize) -> Entry {
        Entry { block: self.blocks[index], mask: self.masks[index], label: self.label(index) }
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = Entry> + Clone {
        (0..self.len()).map(|index| self.entry(index))
    }

    /// The entries from `first` to the end of its cell.
    #[inline(always)]
    pub(crate) fn cell(&self, first: usize) -> Range<usize> {
        let block = self.blocks[first];
        first..first + 1 + self.blocks[first + 1..].iter().take_while(|&&b| b == block).count()
    }

    /// The first entry that ends after a pixel of the frame. If any cell holds it, it is this one.
    #[inline(always)]
    pub(super) fn search(&self, pixel: Block) -> usize {
        let morton = pixel.span().start;
        let slot = (morton >> self.directory_shift) as usize;
        let (from, to) = (self.directory[slot] as usize, self.directory[slot + 1] as usize);
        from + self.blocks[from..to].partition_point(|block| block.span().end <= morton)
    }

    /// The entry that holds pixel (x, y).
    #[inline]
    pub(crate) fn find(&self, x: u32, y: u32) -> Option<usize> {
        let pixel = self.frame.contains(x, y).then(|| Block::at(x, y, 0))?;
        (self.search(pixel)..self.len())
            .take_while(|&index| self.blocks[index].contains(pixel))
            .find(|&index| self.masks[index] >> brick::bit(x, y) & 1 == 1)
    }

    pub(crate) fn memory_bytes(&self) -> usize {
        size_of_val(&*self.blocks)
            + size_of_val(&*self.masks)
            + size_of_val(&*self.labels)
            + size_of_val(&*self.directory)
    }

    /// Checks the canonical form, for a table of `label_count` values that must all be used.
    pub(crate) fn validate(&self, label_count: usize) -> Result<(), &'static str> {
        let ensure = |holds: bool, fault| if holds { Ok(()) } else { Err(fault) };
        let mut used = vec![false; label_count];
        let mut covered = 0;
        for (index, entry) in self.entries().enumerate() {
            let Entry { block, mask, label } = entry;
            ensure(mask != 0, "an empty mask")?;
            ensure(block.level() >= brick::LEVEL, "a block smaller than a brick")?;
            ensure(block.level() == brick::LEVEL || mask == brick::FULL, "a partial large block")?;
            *used.get_mut(label as usize).ok_or("a label with no value")? = true;

            let [columns, rows] = brick::extent(mask);
            let scale = block.side() / 8;
            let inside = block.x() + columns.end * scale <= self.frame.width()
                && block.y() + rows.end * scale <= self.frame.height();
            ensure(inside, "a pixel beyond the frame")?;

            match index.checked_sub(1).map(|previous| self.entry(previous)) {
                Some(previous) if previous.block == block => {
                    ensure(previous.label < label, "labels out of order")?;
                    ensure(covered & mask == 0, "a pixel with two labels")?;
                    covered |= mask;
                }
                previous => {
                    let end = previous.map_or(0, |previous| previous.block.span().end);
                    ensure(end <= block.span().start, "blocks out of order")?;
                    covered = mask;
                }
            }

            if let Some(siblings) = block.parent().and_then(Block::children) {
                let full = siblings.map(|block| Entry { block, mask: brick::FULL, label });
                let last_four = (index.saturating_sub(3)..=index).map(|index| self.entry(index));
                ensure(!last_four.eq(full), "four siblings that should be one block")?;
            }
        }
        ensure(used.iter().all(|&used| used), "a value with no pixel")
    }
}
