use std::hint::select_unpredictable;

use super::{Entry, Tree};
use crate::{Block, Error, Frame, Quadrant, Rect, brick};

/// Only blocks that complete a parent across the seam between two condensers can merge there, and
/// those are three a level at most.
const SEAM_ENTRIES: usize = 3 * (Block::MAX_LEVEL as usize + 1);

/// Takes entries in Z order and leaves a canonical tree: the condensation of Gargantini (1982).
///
/// Every tree is made through this, so there is one canonical form.
pub(crate) struct Condenser {
    frame: Frame,
    blocks: Vec<Block>,
    masks: Vec<u64>,
    /// It ends at the last label that is not 0, so that a region never writes one.
    labels: Vec<u32>,
}

impl Condenser {
    pub(crate) fn new(frame: Frame, capacity: usize) -> Self {
        Self {
            frame,
            blocks: Vec::with_capacity(capacity),
            masks: Vec::with_capacity(capacity),
            labels: Vec::new(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.blocks.len()
    }

    /// Appends an entry that sorts after those before it, or joins it to the last if they have one
    /// block and label. Returns the mask that results.
    #[inline]
    pub(crate) fn push(&mut self, Entry { mut block, mut mask, label }: Entry) -> u64 {
        if mask == 0 {
            return 0;
        }
        if self.blocks.last() == Some(&block) && self.label(self.blocks.len() - 1) == label {
            mask |= self.masks[self.masks.len() - 1];
            self.drop_last(1);
        }
        // Four full siblings become their parent, which may in turn be the last of four.
        while mask == brick::FULL
            && let Some(parent) = self.completed_parent(block, label)
        {
            self.drop_last(3);
            block = parent;
        }
        self.blocks.push(block);
        self.masks.push(mask);
        if label != 0 {
            self.labels.resize(self.blocks.len() - 1, 0);
            self.labels.push(label);
        }
        mask
    }

    /// The same for a region's entry whose block has none yet. Most such entries need no look back.
    #[inline(always)]
    pub(crate) fn push_new(&mut self, block: Block, mask: u64) {
        if mask == brick::FULL && block.quadrant() == Some(Quadrant::SouthEast) {
            self.push(Entry { block, mask, label: 0 });
        } else if mask != 0 {
            self.blocks.push(block);
            self.masks.push(mask);
        }
    }

    #[inline(always)]
    fn label(&self, index: usize) -> u32 {
        self.labels.get(index).copied().unwrap_or(0)
    }

    #[inline]
    pub(crate) fn extend(&mut self, entries: impl IntoIterator<Item = Entry>) {
        // `for_each` runs a nested or skipping iterator as plain loops, which `for` cannot.
        entries.into_iter().for_each(|entry| _ = self.push(entry));
    }

    /// Appends the part of a block that lies in a rectangle.
    pub(crate) fn fill(&mut self, block: Block, rect: Rect, label: u32) {
        cover(block, rect, &mut |block, mask| _ = self.push(Entry { block, mask, label }));
    }

    /// Appends a region's pixels in a block of 4 × 4 bricks, whose masks are in Z order.
    #[inline(always)]
    pub(crate) fn push_sixteen(&mut self, block: Block, masks: [u64; 16]) {
        let is_full =
            |masks: &[u64]| masks.iter().fold(brick::FULL, |all, mask| all & mask) == brick::FULL;
        if is_full(&masks) {
            self.push(Entry { block, mask: brick::FULL, label: 0 });
            return;
        }
        if masks.iter().fold(0, |any, mask| any | mask) == 0 {
            return;
        }
        // Which bricks are empty or full is unpredictable. So each is written to the next free
        // place, and stays only if the count then moves on.
        let mut kept_blocks = [block; 17];
        let mut kept_masks = [0; 17];
        let mut count = 0;
        let first = block.span().start;
        for (quarter, masks) in (0..).zip(masks.as_chunks::<4>().0) {
            let is_one_block = is_full(masks);
            for (index, &mask) in (0..).zip(masks) {
                let brick = Block::from_morton(first + 64 * (4 * quarter + index), brick::LEVEL);
                let parent = Block::from_morton(first + 256 * quarter, brick::LEVEL + 1);
                kept_blocks[count] = select_unpredictable(is_one_block, parent, brick);
                kept_masks[count] = mask;
                count += usize::from((mask != 0) & (index == 0 || !is_one_block));
            }
        }
        // A copy of a fixed length needs no call.
        let len = self.len() + count;
        self.blocks.extend_from_slice(&kept_blocks[..16]);
        self.masks.extend_from_slice(&kept_masks[..16]);
        self.blocks.truncate(len);
        self.masks.truncate(len);
    }

    /// Appends the entries of another thread's condenser, which all come after these.
    pub(crate) fn append(&mut self, other: Self) {
        // Past the seam the entries are canonical already, and are copied.
        let seam = other.len().min(SEAM_ENTRIES);
        for index in 0..seam {
            let label = other.label(index);
            self.push(Entry { block: other.blocks[index], mask: other.masks[index], label });
        }
        if other.labels.len() > seam {
            self.labels.resize(self.blocks.len(), 0);
            self.labels.extend(&other.labels[seam..]);
        }
        self.blocks.extend(&other.blocks[seam..]);
        self.masks.extend(&other.masks[seam..]);
    }

    /// The parent of `block`, if the last three entries fill the rest of it with `label`.
    #[inline]
    fn completed_parent(&self, block: Block, label: u32) -> Option<Block> {
        if block.quadrant()? != Quadrant::SouthEast {
            return None;
        }
        let parent = block.parent()?;
        let from = self.blocks.len().checked_sub(3)?;
        let complete = self.blocks[from..] == parent.children()?[..3]
            && self.masks[from..] == [brick::FULL; 3]
            && (from..from + 3).all(|index| self.label(index) == label);
        complete.then_some(parent)
    }

    #[inline]
    fn drop_last(&mut self, count: usize) {
        let len = self.blocks.len() - count;
        self.blocks.truncate(len);
        self.masks.truncate(len);
        self.labels.truncate(len);
    }

    pub(crate) fn finish(mut self) -> Result<Tree, Error> {
        if !self.labels.is_empty() {
            self.labels.resize(self.blocks.len(), 0);
        }
        Tree::new(self.frame, self.blocks, self.masks, self.labels)
    }
}

/// Gives, in Z order, the blocks and masks that make up the part of a block within a rectangle.
pub(crate) fn cover(block: Block, rect: Rect, emit: &mut impl FnMut(Block, u64)) {
    let Some(inside) = rect.intersection(block.rect()) else { return };
    if inside == block.rect() {
        emit(block, brick::FULL);
    } else if block.level() == brick::LEVEL {
        let x = inside.x % 8;
        let y = inside.y % 8;
        emit(block, brick::rectangle(x..x + inside.width, y..y + inside.height));
    } else {
        for child in block.children().into_iter().flatten() {
            cover(child, rect, emit);
        }
    }
}

/// A [`Condenser`] for blocks of any level, which packs those below a brick into masks.
pub(crate) struct BlockCondenser {
    condenser: Condenser,
    /// The entries of the brick being packed.
    cell: Vec<Entry>,
}

impl BlockCondenser {
    pub(crate) fn new(frame: Frame) -> Self {
        Self { condenser: Condenser::new(frame, 0), cell: Vec::new() }
    }

    /// Appends a block that comes after all those before it in Z order.
    pub(crate) fn push(&mut self, leaf: Block, label: u32) {
        let block = Block::from_morton(leaf.span().start, leaf.level().max(brick::LEVEL));
        if self.cell.first().is_some_and(|entry| entry.block != block) {
            self.flush();
        }
        let mask = brick::square(leaf.x(), leaf.y(), leaf.level().min(brick::LEVEL));
        self.cell.push(Entry { block, mask, label });
    }

    /// Passes the brick's entries on by label, so that the condenser joins those that share one.
    fn flush(&mut self) {
        self.cell.sort_unstable_by_key(|entry| entry.label);
        for entry in self.cell.drain(..) {
            self.condenser.push(entry);
        }
    }

    pub(crate) fn finish(mut self) -> Result<Tree, Error> {
        self.flush();
        self.condenser.finish()
    }
}
