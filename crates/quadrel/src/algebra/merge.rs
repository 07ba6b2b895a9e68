//! The k-way union and intersection of Gargantini (1982): one merge of many arrays that condenses
//! as it goes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::linear::{Condenser, Entry, Tree};
use crate::{Block, Error, Region, brick};

/// The next entry of one tree in a union. Heads compare field by field, so of blocks that start
/// together the largest comes first, and hides the rest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Head {
    start: u64,
    area: Reverse<u64>,
    tree: usize,
    index: usize,
}

/// How far an intersection has come through one tree.
struct Cursor<'a> {
    tree: &'a Tree,
    index: usize,
}

impl Cursor<'_> {
    /// Moves on to the first block that ends after a Morton code, if there is one.
    #[inline(always)]
    fn seek(&mut self, morton: u64) -> Option<Block> {
        let ahead = &self.tree.blocks()[self.index..];
        self.index += ahead.iter().take_while(|block| block.span().end <= morton).count();
        self.tree.blocks().get(self.index).copied()
    }
}

impl Region {
    /// The pixels in this region or any of the others, by one k-way merge in O(n log k).
    ///
    /// Fails with [`Error::FrameMismatch`] unless all frames are equal.
    pub fn union_all<'a>(
        &'a self,
        others: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Self, Error> {
        let trees = self.trees_with(others)?;
        let mut condenser = Condenser::new(self.frame(), self.tree().len());
        let head = |tree: usize, index: usize| {
            let block = trees[tree].blocks().get(index)?;
            let start = block.span().start;
            Some(Reverse(Head { start, area: Reverse(block.area()), tree, index }))
        };
        let mut heads: BinaryHeap<_> = (0..trees.len()).filter_map(|tree| head(tree, 0)).collect();
        // Entries that start before this Morton code lie in a block that is already full.
        let mut covered = 0;
        while let Some(Reverse(Head { start, tree, index, .. })) = heads.pop() {
            let entry = trees[tree].entry(index);
            if start >= covered {
                // A full brick may be joined to its siblings at once, so nothing may follow it.
                let is_full = condenser.push(entry) == brick::FULL;
                covered = if is_full { entry.block.span().end } else { start };
            }
            if let Some(next) = head(tree, index + 1) {
                heads.push(next);
            }
        }
        Ok(Self::new(condenser.finish()?))
    }

    /// The pixels in this region and all of the others, by one k-way merge.
    ///
    /// Fails with [`Error::FrameMismatch`] unless all frames are equal.
    pub fn intersection_all<'a>(
        &'a self,
        others: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Self, Error> {
        let trees = self.trees_with(others)?;
        let mut cursors: Vec<_> = trees.into_iter().map(|tree| Cursor { tree, index: 0 }).collect();
        let mut condenser = Condenser::new(self.frame(), 0);
        let mut position = 0;
        'merge: loop {
            // If each tree's block holds `position`, they nest, and the smallest is their overlap.
            let mut overlap = Entry { block: self.tree().root(), mask: brick::FULL, label: 0 };
            for cursor in &mut cursors {
                let Some(block) = cursor.seek(position) else { break 'merge };
                if block.span().start > position {
                    // This tree is white up to there, so all of them skip ahead.
                    position = block.span().start;
                    continue 'merge;
                }
                overlap.block = if overlap.block.contains(block) { block } else { overlap.block };
                overlap.mask &= cursor.tree.masks()[cursor.index];
            }
            condenser.push(overlap);
            position = overlap.block.span().end;
        }
        Ok(Self::new(condenser.finish()?))
    }

    /// Its tree and those of the others, which must have its frame.
    fn trees_with<'a>(
        &'a self,
        others: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Vec<&'a Tree>, Error> {
        let tree = |region: &'a Self| self.frame().same_as(region.frame()).map(|_| region.tree());
        [self].into_iter().chain(others).map(tree).collect()
    }
}
