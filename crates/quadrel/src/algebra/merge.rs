//! Gargantini's k-way union and intersection: one merge of many arrays that condenses as it goes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::linear::{Condenser, Entry, Tree};
use crate::{Error, Region, brick};

impl Region {
    /// The pixels in this region or any of the others, by one k-way merge in O(n log k).
    pub fn union_all<'a>(
        &'a self,
        others: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Self, Error> {
        let trees = self.trees_with(others)?;
        let mut condenser = Condenser::new(self.frame(), self.tree().len());
        // Of blocks that start together the largest comes first, and hides the rest.
        let head = |tree: usize, index: usize| {
            let block = trees[tree].blocks().get(index)?;
            Some(Reverse((block.span().start, Reverse(block.area()), tree, index)))
        };
        let mut heads: BinaryHeap<_> = (0..trees.len()).filter_map(|tree| head(tree, 0)).collect();
        let mut covered = 0;
        while let Some(Reverse((start, _, tree, index))) = heads.pop() {
            let entry = trees[tree].entry(index);
            if start >= covered {
                // A full brick may be joined to its siblings at once, so nothing may follow it.
                covered = if condenser.push(entry) == brick::FULL {
                    entry.block.span().end
                } else {
                    start
                };
            }
            heads.extend(head(tree, index + 1));
        }
        Ok(Self::new(condenser.finish()?))
    }

    /// The pixels in this region and all of the others, by one k-way merge.
    pub fn intersection_all<'a>(
        &'a self,
        others: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Self, Error> {
        let mut cursors: Vec<(&Tree, usize)> =
            self.trees_with(others)?.into_iter().zip(std::iter::repeat(0)).collect();
        let mut condenser = Condenser::new(self.frame(), 0);
        let mut position = 0;
        'merge: loop {
            // If each tree's block holds `position`, they nest, and the smallest is their overlap.
            let mut overlap = Entry { block: self.tree().root(), mask: brick::FULL, label: 0 };
            for (tree, index) in &mut cursors {
                *index +=
                    tree.blocks()[*index..].iter().take_while(|b| b.span().end <= position).count();
                let Some(&block) = tree.blocks().get(*index) else { break 'merge };
                if block.span().start > position {
                    position = block.span().start;
                    continue 'merge;
                }
                overlap.block = if overlap.block.contains(block) { block } else { overlap.block };
                overlap.mask &= tree.masks()[*index];
            }
            condenser.push(overlap);
            position = overlap.block.span().end;
        }
        Ok(Self::new(condenser.finish()?))
    }

    fn trees_with<'a>(
        &'a self,
        others: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Vec<&'a Tree>, Error> {
        let tree = |region: &'a Self| self.frame().same_as(region.frame()).map(|_| region.tree());
        [self].into_iter().chain(others).map(tree).collect()
    }
}
