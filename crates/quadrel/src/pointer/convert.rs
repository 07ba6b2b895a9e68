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
            || !self.frame.rect().contains(block.rect())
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
        // Edits may have left values that no pixel has any more.
        let mut used = vec![false; self.values.len()];
        self.black_leaves().for_each(|(_, label)| used[label] = true);
        let mut order: Vec<usize> = (0..used.len()).filter(|&label| used[label]).collect();
        order.sort_unstable_by_key(|&label| self.values[label]);
        let mut ranks = vec![0; used.len()];
        (0..).zip(&order).for_each(|(rank, &label)| ranks[label] = rank);

        let mut condenser = BlockCondenser::new(self.frame);
        self.black_leaves().for_each(|(block, label)| condenser.push(block, ranks[label]));
        Ok(LabelMap::new(
            condenser.finish()?,
            order.iter().map(|&label| self.values[label]).collect(),
        ))
    }

    /// The region of the black pixels, whatever their values.
    pub fn to_region(&self) -> Result<Region, Error> {
        Ok(self.to_labels()?.select(|_| true))
    }

    fn black_leaves(&self) -> impl Iterator<Item = (Block, usize)> {
        self.walk().filter_map(|(id, block)| Some((block, self.arena.slot(id).label()?)))
    }
}
