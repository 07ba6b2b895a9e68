use super::{Entry, Tree};
use crate::{Block, Error, Frame, Quadrant, brick};

/// Takes entries in Z order and leaves a canonical tree: Gargantini's condensation.
///
/// Every tree is made through this, so there is one canonical form.
pub(crate) struct Condenser {
    frame: Frame,
    blocks: Vec<Block>,
    masks: Vec<u64>,
    labels: Vec<u32>,
}

impl Condenser {
    pub(crate) fn new(frame: Frame, capacity: usize) -> Self {
        Self {
            frame,
            blocks: Vec::with_capacity(capacity),
            masks: Vec::with_capacity(capacity),
            labels: Vec::with_capacity(capacity),
        }
    }

    /// Appends an entry that sorts after those before it, or joins it to the last if they have one
    /// block and label. Returns the mask that results.
    #[inline]
    pub(crate) fn push(&mut self, Entry { mut block, mut mask, label }: Entry) -> u64 {
        if mask == 0 {
            return 0;
        }
        if self.blocks.last() == Some(&block) && self.labels.last() == Some(&label) {
            mask |= self.masks[self.masks.len() - 1];
            self.drop_last(1);
        }
        while mask == brick::FULL
            && let Some(parent) = self.completed_parent(block, label)
        {
            self.drop_last(3);
            block = parent;
        }
        self.blocks.push(block);
        self.masks.push(mask);
        self.labels.push(label);
        mask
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
            && self.labels[from..] == [label; 3];
        complete.then_some(parent)
    }

    #[inline]
    fn drop_last(&mut self, count: usize) {
        let len = self.blocks.len() - count;
        self.blocks.truncate(len);
        self.masks.truncate(len);
        self.labels.truncate(len);
    }

    pub(crate) fn finish(self) -> Result<Tree, Error> {
        Tree::new(self.frame, self.blocks, self.masks, self.labels)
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
