//! The merge of two regions under any rule that keeps white where both are white.

use std::ops::Range;

use rayon::prelude::*;

use crate::linear::{Condenser, Entry, Tree};
use crate::{Block, Error, Frame, brick};

/// Merges of fewer entries than this are not shared among threads.
const PARALLEL_ENTRIES: usize = 16_384;

/// Sorted entries of one label.
#[derive(Clone, Copy)]
struct Run<'a> {
    blocks: &'a [Block],
    masks: &'a [u64],
}

impl<'a> Run<'a> {
    fn of(tree: &'a Tree, indices: Range<usize>) -> Self {
        Self { blocks: &tree.blocks()[indices.clone()], masks: &tree.masks()[indices] }
    }

    /// The entries from `first` on that lie within a block.
    #[inline]
    fn within(self, first: usize, block: Block) -> Self {
        let end =
            first + self.blocks[first..].iter().take_while(|&&own| block.contains(own)).count();
        Self { blocks: &self.blocks[first..end], masks: &self.masks[first..end] }
    }

    fn entries(self) -> impl Iterator<Item = Entry> {
        self.blocks.iter().zip(self.masks).map(|(&block, &mask)| Entry { block, mask, label: 0 })
    }
}

pub(super) fn combine(
    frame: Frame,
    a: &Tree,
    b: &Tree,
    rule: impl Fn(u64, u64) -> u64 + Sync,
) -> Result<Tree, Error> {
    let count = ((a.len() + b.len()) / PARALLEL_ENTRIES).clamp(1, rayon::current_num_threads());
    let longer = if a.len() > b.len() { a } else { b };
    let cut = |part: usize| match longer.blocks().get(part * longer.len() / count) {
        _ if part == 0 => [0, 0],
        None => [a.len(), b.len()],
        Some(block) => {
            // A cut must not fall inside a block of either tree.
            let ending_after =
                |tree: &Tree, at: u64| tree.blocks().partition_point(|b| b.span().end <= at);
            let start = |tree: &Tree| {
                tree.blocks().get(ending_after(tree, block.span().start)).map(|b| b.span().start)
            };
            let at = [a, b].into_iter().filter_map(start).fold(u64::MAX, u64::min);
            [a, b].map(|tree| ending_after(tree, at))
        }
    };
    let parts = (0..count).into_par_iter().map(|part| {
        let (from, to) = (cut(part), cut(part + 1));
        let (own_a, own_b) = (Run::of(a, from[0]..to[0]), Run::of(b, from[1]..to[1]));
        // The first part has room for the others, which are appended to it.
        let room =
            if part == 0 { a.len() + b.len() } else { own_a.blocks.len() + own_b.blocks.len() };
        let mut out = Condenser::new(frame, room);
        merge(own_a, own_b, &rule, &mut out);
        out
    });
    let mut parts = parts.collect::<Vec<_>>().into_iter();
    let mut whole = parts.next().unwrap_or_else(|| Condenser::new(frame, 0));
    parts.for_each(|part| whole.append(part));
    whole.finish()
}

fn merge(a: Run<'_>, b: Run<'_>, rule: &impl Fn(u64, u64) -> u64, out: &mut Condenser) {
    let (mut i, mut j) = (0, 0);
    while let (Some(&first), Some(&second)) = (a.blocks.get(i), b.blocks.get(j)) {
        if first != second && first.contains(second) {
            let inner = b.within(j, first);
            under_full_block(first, inner, |mask| rule(brick::FULL, mask), out);
            (i, j) = (i + 1, j + inner.blocks.len());
        } else if first != second && second.contains(first) {
            let inner = a.within(i, second);
            under_full_block(second, inner, |mask| rule(mask, brick::FULL), out);
            (i, j) = (i + inner.blocks.len(), j + 1);
        } else {
            // Equal or disjoint. Which comes first is unpredictable, so no branch asks.
            let (from_a, from_b) = (first <= second, second <= first);
            let mask = rule(a.masks[i] * u64::from(from_a), b.masks[j] * u64::from(from_b));
            out.push(Entry { block: first.min(second), mask, label: 0 });
            (i, j) = (i + usize::from(from_a), j + usize::from(from_b));
        }
    }
    out.extend(a.entries().skip(i).map(|entry| Entry { mask: rule(entry.mask, 0), ..entry }));
    out.extend(b.entries().skip(j).map(|entry| Entry { mask: rule(0, entry.mask), ..entry }));
}

/// Merges a full block of one region with the other's entries inside it.
#[inline]
fn under_full_block(block: Block, inner: Run<'_>, rule: impl Fn(u64) -> u64, out: &mut Condenser) {
    let full = |block| Entry { block, mask: brick::FULL, label: 0 };
    match (rule(0) != 0, rule(brick::FULL) != 0) {
        (false, false) => {}
        (true, true) => out.extend([full(block)]),
        (false, true) => out.extend(inner.entries()),
        (true, false) => {
            let mut done = block.span().start;
            for entry in inner.entries() {
                out.extend(Block::cover(done..entry.block.span().start).map(full));
                out.push(Entry { mask: !entry.mask, ..entry });
                done = entry.block.span().end;
            }
            out.extend(Block::cover(done..block.span().end).map(full));
        }
    }
}
