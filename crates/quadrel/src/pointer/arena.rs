//! The nodes of a pointer tree. Four brothers lie together and share one link to their father.

use crate::{Block, Quadrant};

/// A node, by its family of four brothers and its place among them.
///
/// ```text
/// 31                   2 1        0
/// │ the family's index  │ quadrant │
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Id(u32);

impl Id {
    /// The root is the first of a family that has no other members.
    pub(super) const ROOT: Self = Self(0);
    /// No node. It is one of the root's unused brothers.
    pub(super) const NONE: Self = Self(1);

    #[inline(always)]
    fn new(family: u32, quadrant: Quadrant) -> Self {
        Self(family << 2 | quadrant as u32)
    }

    #[inline(always)]
    fn family(self) -> usize {
        self.index() / 4
    }

    /// Its place in a table with a row for each node.
    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    /// SONTYPE in Samet (1982). It has no meaning for the root.
    #[inline(always)]
    pub(super) fn son_type(self) -> Quadrant {
        Quadrant::ALL[self.index() % 4]
    }
}

/// What a node holds: white, the border, an index into the tree's values, or a family of sons.
///
/// ```text
/// 31  30                       0
/// │ 0 │ 0                       │    white
/// │ 0 │ 1                       │    beyond the frame
/// │ 0 │ the label + 2           │    black
/// │ 1 │ the family of its sons  │    gray
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slot(u32);

impl Slot {
    pub(super) const WHITE: Self = Self(0);
    /// A part of the root that lies beyond the frame.
    pub(super) const OUTSIDE: Self = Self(1);
    const FIRST_BLACK: u32 = 2;
    const GRAY: u32 = 1 << 31;

    pub(super) fn black(label: u32) -> Self {
        Self(label + Self::FIRST_BLACK)
    }

    fn gray(family: u32) -> Self {
        Self(Self::GRAY | family)
    }

    /// The label of a black leaf.
    pub(super) fn label(self) -> Option<usize> {
        if self.is_gray() {
            return None;
        }
        Some(self.0.checked_sub(Self::FIRST_BLACK)? as usize)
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

/// The four sons of one node, in Z order. `level` is theirs.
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
        // Every family in use but the root's has a gray father.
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
        self.families[id.family()].slots[id.index() % 4]
    }

    #[inline(always)]
    fn set_slot(&mut self, id: Id, slot: Slot) {
        self.families[id.family()].slots[id.index() % 4] = slot;
    }

    #[inline(always)]
    pub(super) fn is_gray(&self, id: Id) -> bool {
        self.slot(id).is_gray()
    }

    #[inline(always)]
    pub(super) fn level(&self, id: Id) -> u8 {
        self.families[id.family()].level
    }

    /// Follows the link to a node's father.
    #[inline(always)]
    pub(super) fn father(&self, id: Id) -> Option<Id> {
        if id == Id::ROOT {
            return None;
        }
        count_link();
        Some(self.families[id.family()].father)
    }

    /// Follows the link to one of a gray node's sons.
    #[inline(always)]
    pub(super) fn son(&self, id: Id, quadrant: Quadrant) -> Option<Id> {
        let slot = self.slot(id);
        if !slot.is_gray() {
            return None;
        }
        count_link();
        Some(Id::new(slot.family(), quadrant))
    }

    pub(super) fn sons(&self, id: Id) -> Option<[Id; 4]> {
        let first = self.son(id, Quadrant::NorthWest)?;
        Some(Quadrant::ALL.map(|quadrant| Id(first.0 + quadrant as u32)))
    }

    /// A node's position, read off the path from it to the root.
    pub(super) fn block(&self, id: Id) -> Block {
        // Each son type is the digit of the Morton code at that node's level. The root's is 0.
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
        self.set_slot(id, Slot::gray(index));
        Quadrant::ALL.map(|quadrant| Id::new(index, quadrant))
    }

    /// Makes a node a leaf, and releases all below it.
    pub(super) fn make_leaf(&mut self, id: Id, slot: Slot) {
        if let Some(sons) = self.sons(id) {
            for son in sons {
                self.make_leaf(son, slot);
            }
            self.free.push(self.slot(id).family());
        }
        self.set_slot(id, slot);
    }
}

/// Counts a link that was followed, for the tests of Samet's theorems. It is nothing otherwise.
#[inline(always)]
fn count_link() {
    #[cfg(test)]
    super::theorems::LINKS_FOLLOWED.with(|count| count.set(count.get() + 1));
}
