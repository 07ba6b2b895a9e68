//! The gray nodes that the linear form leaves out, found as a descent comes to them.

use std::ops::{ControlFlow, Range};

use super::{Entry, Tree};
use crate::{Block, Rect, brick};

/// To look at this many entries costs no more than to divide their block.
const FEW_ENTRIES: usize = 16;

/// One or more entries that follow each other, and the smallest block that holds them.
#[derive(Clone, Copy)]
pub(crate) struct Subtree<'a> {
    tree: &'a Tree,
    pub block: Block,
    start: usize,
    end: usize,
}

impl Tree {
    /// All its entries, if it has any.
    pub(crate) fn subtree(&self) -> Option<Subtree<'_>> {
        Subtree::of(self, 0..self.len())
    }
}

impl<'a> Subtree<'a> {
    #[inline]
    fn of(tree: &'a Tree, indices: Range<usize>) -> Option<Self> {
        let blocks = &tree.blocks()[indices.clone()];
        let first_pixel = blocks.first()?.span().start;
        let last_pixel = blocks.last()?.span().end - 1;
        // Their codes agree down to the block that holds both, with two bits for each level.
        let level = (first_pixel ^ last_pixel).ilog2() / 2 + 1;
        let block = Block::from_morton(first_pixel >> (2 * level) << (2 * level), level as u8);
        Some(Self { tree, block, start: indices.start, end: indices.end })
    }

    #[inline(always)]
    pub(crate) fn indices(self) -> Range<usize> {
        self.start..self.end
    }

    #[inline(always)]
    pub(crate) fn entries(self) -> impl Iterator<Item = Entry> {
        self.indices().map(|index| self.tree.entry(index))
    }

    /// Whether it is one cell, and so has no sons.
    #[inline(always)]
    pub(crate) fn is_cell(self) -> bool {
        self.end - self.start == 1 || self.block.level() == brick::LEVEL
    }

    /// Those of its quarters that have entries, in Z order. It must not be a cell.
    #[inline]
    pub(crate) fn sons(self) -> impl Iterator<Item = Self> {
        let mut start = self.start;
        self.block.children().into_iter().flatten().filter_map(move |child| {
            let rest = &self.tree.blocks()[start..self.end];
            let count = rest.partition_point(|&block| child.contains(block));
            start += count;
            Self::of(self.tree, start - count..start)
        })
    }

    /// Visits, in Z order, subtrees that hold all its entries that reach into a rectangle. They may
    /// hold a few others.
    pub(crate) fn try_visit<B>(
        self,
        rect: Rect,
        visit: &mut impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let Some(inside) = rect.intersection(self.block.rect()) else {
            return ControlFlow::Continue(());
        };
        if inside == self.block.rect() || self.end - self.start <= FEW_ENTRIES || self.is_cell() {
            return visit(self);
        }
        self.sons().try_for_each(|son| son.try_visit(rect, visit))
    }

    /// The same with no way to stop.
    pub(crate) fn visit(self, rect: Rect, mut visit: impl FnMut(Self)) {
        let _ = self.try_visit::<()>(rect, &mut |subtree| {
            visit(subtree);
            ControlFlow::Continue(())
        });
    }
}
