//! Between the linear form and the pointer form.

use std::iter::Peekable;

use super::PointerTree;
use super::arena::{Arena, Id, Slot};
use crate::linear::BlockCondenser;
use crate::{Block, Error, Frame, LabelMap, Region, Value};

impl PointerTree {
    /// A tree in which the whole frame is white.
    pub fn new(frame: Frame) -> Result<Self, Error> {
        Self::from_leaves(frame, Vec::new(), std::iter::empty())
    }

    /// The editable form of a label map.
    pub fn from_labels(map: &LabelMap) -> Result<Self, Error> {
        Self::from_leaves(map.frame(), map.values().to_vec(), map.tree().leaves())
    }

    /// The editable form of a region. Its black pixels have the value 1.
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
            if self.arena.gray_count() + 1 >= Arena::MAX_FAMILIES {
                return Err(Error::TooIntricate);
            }
            for (son, child) in
                self.arena.split(id).into_iter().zip(block.children().into_iter().flatten())
            {
                self.grow(son, child, leaves)?;
            }
        }
        Ok(())
    }

    /// The linear form.
    pub fn to_labels(&self) -> Result<LabelMap, Error> {
        let mut condenser = BlockCondenser::new(self.frame);
        let black =
            self.walk().filter_map(|(id, block)| Some((block, self.arena.slot(id).label()?)));
        black.for_each(|(block, label)| condenser.push(block, label as u32));
        // Edits leave the values unsorted, and may leave some that no pixel has any more.
        let values: Vec<_> = self.values.iter().copied().map(Some).collect();
        LabelMap::from_entries(self.frame, condenser.finish()?.entries().collect(), &values)
    }

    /// The region of the black pixels, whatever their values.
    pub fn to_region(&self) -> Result<Region, Error> {
        Ok(self.to_labels()?.select(|_| true))
    }
}
