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

    /// Appends an entry that shares no pixel with those before it, and sorts after or with them.
    #[inline]
    pub(crate) fn push(&mut self, Entry { mut block, mut mask, label }: Entry) {
        if mask == 0 {
            return;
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
