//! Edits. Each is a series of splits and merges, and each of those repairs the links round it.

use super::PointerTree;
use super::arena::{Arena, Id, Slot};
use crate::{Block, Error, Rect, Value};

impl PointerTree {
    /// Gives pixel (x, y) a value, or makes it white. Takes one step a level, and fails as
    /// [`fill`](Self::fill) does.
    pub fn set(&mut self, x: u32, y: u32, value: Option<Value>) -> Result<(), Error> {
        self.fill(Rect::new(x, y, 1, 1), value)
    }

    /// Gives a block one value, or makes it white. It fails as [`fill`](Self::fill) does.
    pub fn fill_block(&mut self, block: Block, value: Option<Value>) -> Result<(), Error> {
        self.fill(block.rect(), value)
    }

    /// Gives a rectangle one value, or makes it white. Time follows its perimeter at most, and the
    /// nodes that it removes.
    ///
    /// Fails, and changes nothing, with [`Error::OutsideFrame`] if the rectangle reaches beyond the
    /// frame, and with [`Error::TooIntricate`] if the tree might outgrow 2^30 gray nodes or values.
    pub fn fill(&mut self, rect: Rect, value: Option<Value>) -> Result<(), Error> {
        self.frame.check(rect)?;
        self.check_room(rect)?;
        let slot = self.slot_of(value)?;
        self.paint(Id::ROOT, self.frame.root(), rect, slot);
        Ok(())
    }

    /// Splits a leaf into four sons with these values, in Z order. Four equal sons merge again.
    ///
    /// Fails with [`Error::CannotSplit`] if the block is a pixel, or is not a leaf of the tree.
    ///
    /// ```
    /// # use quadrel::{Frame, PointerTree};
    /// let mut tree = PointerTree::new(Frame::new(4, 4)?)?;
    /// tree.split(tree.frame().root(), [Some(1), None, None, Some(1)])?;
    /// assert_eq!(tree.to_region()?.to_string(), "0X 3X");
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn split(&mut self, leaf: Block, sons: [Option<Value>; 4]) -> Result<(), Error> {
        let is_leaf = self.node(leaf).is_some_and(|node| node.is_leaf());
        let Some(children) = leaf.children().filter(|_| is_leaf) else {
            return Err(Error::CannotSplit { block: leaf });
        };
        for (child, value) in children.into_iter().zip(sons) {
            self.fill_block(child, value)?;
        }
        Ok(())
    }

    /// Fails unless the arena can take every split that the sides of a rectangle may cause.
    pub(super) fn check_room(&self, rect: Rect) -> Result<(), Error> {
        let splits = rect.linings(0).iter().map(|&blocks| blocks as u64 + 64).sum::<u64>();
        let fits = self.arena.gray_count() as u64 + splits < Arena::MAX_FAMILIES as u64;
        if fits { Ok(()) } else { Err(Error::TooIntricate) }
    }

    /// What a leaf of this value holds. A new value is given a label.
    fn slot_of(&mut self, value: Option<Value>) -> Result<Slot, Error> {
        let Some(value) = value else { return Ok(Slot::WHITE) };
        if self.values.len() >= Arena::MAX_FAMILIES {
            return Err(Error::TooIntricate);
        }
        let label = self.labels.entry(value).or_insert_with(|| {
            self.values.push(value);
            self.values.len() as u32 - 1
        });
        Ok(Slot::black(*label))
    }

    /// Gives `slot` to the pixels of a rectangle that lie in a node, whose block is `block`.
    fn paint(&mut self, id: Id, block: Block, rect: Rect, slot: Slot) {
        let Some(inside) = rect.intersection(block.rect()) else { return };
        if self.arena.slot(id) == slot {
            return;
        }
        let Some(children) = block.children().filter(|_| inside != block.rect()) else {
            return self.make_leaf(id, slot);
        };
        let sons = self.arena.sons(id).unwrap_or_else(|| self.split_leaf(id));
        for (son, child) in sons.into_iter().zip(children) {
            self.paint(son, child, rect, slot);
        }
        // Some pixel here now has `slot`, so the sons can have become equal in nothing else.
        if sons.map(|son| self.arena.slot(son)) == [slot; 4] {
            self.make_leaf(id, slot);
        }
    }

    #[inline(always)]
    fn split_leaf(&mut self, id: Id) -> [Id; 4] {
        let sons = self.arena.split(id);
        self.links.repair(&self.arena, id);
        sons
    }

    fn make_leaf(&mut self, id: Id, slot: Slot) {
        let was_gray = self.arena.is_gray(id);
        self.arena.make_leaf(id, slot);
        // Links depend on the shape of the tree, and not on the colours of its leaves.
        if was_gray {
            self.links.repair(&self.arena, id);
        }
    }
}
