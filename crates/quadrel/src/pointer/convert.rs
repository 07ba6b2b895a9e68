//! Between the linear form and the pointer form.

use std::iter::Peekable;

use super::PointerTree;
use super::arena::{Arena, Id, Slot};
use super::tree::Located;
use crate::linear::BlockCondenser;
use crate::{Block, Error, Frame, LabelMap, Region, Value};

impl PointerTree {
    /// A tree in which the whole frame is white.
    ///
    /// Fails with [`Error::TooIntricate`] if the leaves along the frame's edge would be too many.
    pub fn new(frame: Frame) -> Result<Self, Error> {
        Self::from_leaves(frame, Vec::new(), std::iter::empty())
    }

    /// The editable form of a label map.
    ///
    /// Fails with [`Error::TooIntricate`] if it would need about 2^30 gray nodes or more.
    pub fn from_labels(map: &LabelMap) -> Result<Self, Error> {
        Self::from_leaves(map.frame(), map.values().to_vec(), map.tree().leaves())
    }

    /// The editable form of a region. Its black pixels have the value 1. It fails as
    /// [`from_labels`](Self::from_labels) does.
    pub fn from_region(region: &Region) -> Result<Self, Error> {
        Self::from_labels(region.as_labels())
    }

    fn from_leaves(
        frame: Frame,
        values: Vec<Value>,
        leaves: impl Iterator<Item = (Block, u32)>,
    ) -> Result<Self, Error> {
        let mut tree = Self {
            frame,
            arena: Arena::new(frame.root().level()),
            links: Default::default(),
            border: None,
            labels: values.iter().copied().zip(0..).collect(),
            values,
        };
        tree.check_room(frame.rect())?;
        tree.grow(Id::ROOT, frame.root(), &mut leaves.peekable())?;
        tree.arena.shrink_to_fit();
        Ok(tree)
    }

    /// Turns a white leaf into the subtree of the next `leaves` that its block holds.
    fn grow(
        &mut self,
        id: Id,
        block: Block,
        leaves: &mut Peekable<impl Iterator<Item = (Block, u32)>>,
    ) -> Result<(), Error> {
        if let Some((_, label)) = leaves.next_if(|&(leaf, _)| leaf == block) {
            self.arena.make_leaf(id, Slot::black(label));
        } else if !self.frame.contains(block.x(), block.y()) {
            self.arena.make_leaf(id, Slot::OUTSIDE);
        } else if leaves.peek().is_some_and(|&(leaf, _)| block.contains(leaf))
            || !self.frame.rect().contains_rect(block.rect())
        {
            // A black leaf lies within the block, or the frame's edge runs through it.
            if self.arena.gray_count() + 1 >= Arena::MAX_FAMILIES {
                return Err(Error::TooIntricate);
            }
            let sons = self.arena.split(id);
            for (son, child) in sons.into_iter().zip(block.children().into_iter().flatten()) {
                self.grow(son, child, leaves)?;
            }
        }
        Ok(())
    }

    /// The linear form. Fails only with [`Error::TooIntricate`].
    pub fn to_labels(&self) -> Result<LabelMap, Error> {
        let mut condenser = BlockCondenser::new(self.frame);
        for Located { id, block } in self.walk() {
            if let Some(label) = self.arena.slot(id).label() {
                condenser.push(block, label as u32);
            }
        }
        // Edits leave the values unsorted, and may leave some that no pixel has any more.
        let values: Vec<_> = self.values.iter().copied().map(Some).collect();
        LabelMap::from_entries(self.frame, condenser.finish()?.entries().collect(), &values)
    }

    /// The region of the black pixels, whatever their values. It fails as
    /// [`to_labels`](Self::to_labels) does.
    pub fn to_region(&self) -> Result<Region, Error> {
        Ok(self.to_labels()?.select(|_| true))
    }
}
