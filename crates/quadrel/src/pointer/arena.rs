//! The nodes of a pointer tree. Four brothers lie together and share one link to their father.

use crate::{Block, Quadrant};

/// A node: its family's index, and then its quadrant in the low two bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Id(u32);

impl Id {
    /// The root is the first of a family that has no other members.
    pub(super) const ROOT: Self = Self(0);
    /// No node. It is one of the root's unused brothers.
    pub(super) const NONE: Self = Self(1);

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    /// Samet's SONTYPE. It has no meaning for the root.
    #[inline(always)]
    pub(super) fn son_type(self) -> Quadrant {
        Quadrant::ALL[self.index() % 4]
    }
}

/// What a node holds: white, the border, an index into the tree's values, or a family of sons.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slot(u32);

impl Slot {
    pub(super) const WHITE: Self = Self(0);
    /// A part of the root that lies beyond the frame.
    pub(super) const OUTSIDE: Self = Self(1);
    const GRAY: u32 = 1 << 31;

    pub(super) fn black(label: u32) -> Self {
        Self(label + 2)
    }

    pub(super) fn label(self) -> Option<usize> {
        self.0.checked_sub(2).filter(|_| !self.is_gray()).map(|label| label as usize)
    }

    #[inline(always)]
    pub(super) fn is_gray(self) -> bool {
        self.0 & Self::GRAY != 0
    }

    #[inline(always)]
    fn family(self) -> u32 {
        self.0 & !Self::GRAY
    }
}

#[derive(Clone)]
struct Family {
    father: Id,
    level: u8,
    slots: [Slot; 4],
}

#[derive(Clone)]
pub(super) struct Arena {
    families: Vec<Family>,
    /// Families that merging has released, for splitting to use again.
    free: Vec<u32>,
}

impl Arena {
    /// Keeps an [`Id`] within 32 bits.
    pub(super) const MAX_FAMILIES: usize = 1 << 30;

    /// An arena whose root, of this level, is a white leaf.
    pub(super) fn new(level: u8) -> Self {
        let root = Family { father: Id::NONE, level, slots: [Slot::WHITE; 4] };
        Self { families: vec![root], free: Vec::new() }
    }

    /// One more than the highest index that a node can have now.
    pub(super) fn capacity(&self) -> usize {
        4 * self.families.len()
    }

    pub(super) fn gray_count(&self) -> usize {
        self.families.len() - self.free.len() - 1
    }

    pub(super) fn memory_bytes(&self) -> usize {
        size_of::<Family>() * self.families.capacity() + size_of::<u32>() * self.free.capacity()
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.families.shrink_to_fit();
    }

    #[inline(always)]
    pub(super) fn slot(&self, id: Id) -> Slot {
        self.families[id.index() / 4].slots[id.index() % 4]
    }

    #[inline(always)]
    pub(super) fn is_gray(&self, id: Id) -> bool {
        self.slot(id).is_gray()
    }

    #[inline(always)]
    pub(super) fn level(&self, id: Id) -> u8 {
        self.families[id.index() / 4].level
    }

    /// Follows the link to a node's father.
    #[inline(always)]
    pub(super) fn father(&self, id: Id) -> Option<Id> {
        let father = (id != Id::ROOT).then(|| self.families[id.index() / 4].father)?;
        count_link();
        Some(father)
    }

    /// Follows the link to one of a gray node's sons.
    #[inline(always)]
    pub(super) fn son(&self, id: Id, quadrant: Quadrant) -> Option<Id> {
        let slot = Some(self.slot(id)).filter(|slot| slot.is_gray())?;
        count_link();
        Some(Id(slot.family() << 2 | quadrant as u32))
    }

    pub(super) fn sons(&self, id: Id) -> Option<[Id; 4]> {
        let first = self.son(id, Quadrant::NorthWest)?;
        Some([0, 1, 2, 3].map(|quadrant| Id(first.0 + quadrant)))
    }

    /// A node's position, read off the path from it to the root.
    pub(super) fn block(&self, id: Id) -> Block {
        let path = std::iter::successors(Some(id), |&id| self.father(id));
        let digits = path.map(|id| (id.son_type() as u64) << (2 * self.level(id)));
        Block::from_morton(digits.sum(), self.level(id))
    }

    /// Gives a leaf four sons with its own content.
    pub(super) fn split(&mut self, id: Id) -> [Id; 4] {
        let family = Family { father: id, level: self.level(id) - 1, slots: [self.slot(id); 4] };
        let index = self.free.pop().unwrap_or(self.families.len() as u32);
        match self.families.get_mut(index as usize) {
            Some(released) => *released = family,
            None => self.families.push(family),
        }
        self.families[id.index() / 4].slots[id.index() % 4] = Slot(Slot::GRAY | index);
        [0, 1, 2, 3].map(|quadrant| Id(index << 2 | quadrant))
    }

    /// Makes a node a leaf, and releases all below it.
    pub(super) fn make_leaf(&mut self, id: Id, slot: Slot) {
        if let Some(sons) = self.sons(id) {
            sons.into_iter().for_each(|son| self.make_leaf(son, slot));
            self.free.push(self.slot(id).family());
        }
        self.families[id.index() / 4].slots[id.index() % 4] = slot;
    }
}

/// Counts a link that was followed, for the tests of Samet's theorems. It is nothing otherwise.
#[inline(always)]
fn count_link() {
    #[cfg(test)]
    super::theorems::LINKS_FOLLOWED.with(|count| count.set(count.get() + 1));
}
