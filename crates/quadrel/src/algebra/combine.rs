//! The merge of two regions under any rule that keeps white where both are white.
//!
//! It is the union and intersection of Gargantini (1982), one pass over two sorted arrays, with the
//! rule applied to 64 pixels at a time.

use std::ops::Range;

use crate::linear::{Condenser, Entry, Tree};
use crate::pipeline::for_each_in_order;
use crate::{Block, Error, Frame, brick};

/// About how many entries a thread merges at a time. The memory of so small a part is used again,
/// and fresh pages cost as much as merging does.
const PART_ENTRIES: usize = 12_000;

/// Consecutive entries of a region.
#[derive(Clone, Copy)]
struct Slice<'a> {
    blocks: &'a [Block],
    masks: &'a [u64],
}

impl<'a> Slice<'a> {
    fn of(tree: &'a Tree, indices: Range<usize>) -> Self {
        Self { blocks: &tree.blocks()[indices.clone()], masks: &tree.masks()[indices] }
    }

    #[inline(always)]
    fn len(self) -> usize {
        self.blocks.len()
    }

    /// The entries from `first` on that lie within a block.
    #[inline]
    fn within(self, first: usize, block: Block) -> Self {
        let inside = self.blocks[first..].iter().take_while(|&&inner| block.contains(inner));
        let end = first + inside.count();
        Self { blocks: &self.blocks[first..end], masks: &self.masks[first..end] }
    }

    fn entries(self) -> impl Iterator<Item = Entry> {
        self.blocks.iter().zip(self.masks).map(|(&block, &mask)| Entry { block, mask, label: 0 })
    }
}

/// A place in Z order at which both trees can be parted: how many entries of each come before it.
struct Cut {
    in_a: usize,
    in_b: usize,
}

impl Cut {
    /// Where one of `count` parts starts. They share the longer tree about equally.
    fn before_part(a: &Tree, b: &Tree, part: usize, count: usize) -> Self {
        if part == 0 {
            return Self { in_a: 0, in_b: 0 };
        }
        let longer = if a.len() > b.len() { a } else { b };
        let Some(block) = longer.blocks().get(part * longer.len() / count) else {
            return Self { in_a: a.len(), in_b: b.len() };
        };
        // A cut must not fall inside a block of either tree. If the other tree has one round this
        // block's start, the cut moves back to where that starts. Blocks nest, so once is enough.
        let first_ending_after = |tree: &Tree, morton: u64| {
            tree.blocks().partition_point(|block| block.span().end <= morton)
        };
        let next_start = |tree: &Tree| {
            let next = tree.blocks().get(first_ending_after(tree, block.span().start))?;
            Some(next.span().start)
        };
        let morton = [a, b].into_iter().filter_map(next_start).fold(u64::MAX, u64::min);
        Self { in_a: first_ending_after(a, morton), in_b: first_ending_after(b, morton) }
    }
}

/// The tree whose masks are `rule` of those of two regions. The rule must treat each bit alike.
pub(super) fn combine(
    frame: Frame,
    a: &Tree,
    b: &Tree,
    rule: impl Fn(u64, u64) -> u64 + Sync,
) -> Result<Tree, Error> {
    let count = (a.len() + b.len()).div_ceil(PART_ENTRIES);
    let merge_part = |part: usize| {
        let from = Cut::before_part(a, b, part, count);
        let to = Cut::before_part(a, b, part + 1, count);
        let slice_a = Slice::of(a, from.in_a..to.in_a);
        let slice_b = Slice::of(b, from.in_b..to.in_b);
        let mut out = Condenser::new(frame, slice_a.len() + slice_b.len());
        merge(slice_a, slice_b, &rule, &mut out);
        out
    };
    if count == 1 {
        return merge_part(0).finish();
    }
    let mut whole = Condenser::new(frame, a.len() + b.len());
    for_each_in_order(count, merge_part, |part| whole.append(part));
    whole.finish()
}

fn merge(a: Slice<'_>, b: Slice<'_>, rule: &impl Fn(u64, u64) -> u64, out: &mut Condenser) {
    let mut next_a = 0;
    let mut next_b = 0;
    while let Some(&block_a) = a.blocks.get(next_a)
        && let Some(&block_b) = b.blocks.get(next_b)
    {
        // A block that holds a smaller one is larger than a brick, and so is full.
        if block_a != block_b && block_a.contains(block_b) {
            let inner = b.within(next_b, block_a);
            under_full_block(block_a, inner, |mask| rule(brick::FULL, mask), out);
            next_a += 1;
            next_b += inner.len();
        } else if block_a != block_b && block_b.contains(block_a) {
            let inner = a.within(next_a, block_b);
            under_full_block(block_b, inner, |mask| rule(mask, brick::FULL), out);
            next_a += inner.len();
            next_b += 1;
        } else {
            // Equal or disjoint. Which comes first is unpredictable, so no branch asks: the later
            // one's mask is multiplied by 0, and its index stays.
            let takes_a = block_a <= block_b;
            let takes_b = block_b <= block_a;
            let mask_a = a.masks[next_a] * u64::from(takes_a);
            let mask_b = b.masks[next_b] * u64::from(takes_b);
            out.push_new(block_a.min(block_b), rule(mask_a, mask_b));
            next_a += usize::from(takes_a);
            next_b += usize::from(takes_b);
        }
    }
    // One region has ended, and is white under the rest of the other.
    out.extend(a.entries().skip(next_a).map(|entry| Entry { mask: rule(entry.mask, 0), ..entry }));
    out.extend(b.entries().skip(next_b).map(|entry| Entry { mask: rule(0, entry.mask), ..entry }));
}

/// Merges a full block of one region with the other's entries inside it.
#[inline]
fn under_full_block(
    block: Block,
    inner: Slice<'_>,
    rule: impl Fn(u64) -> u64,
    out: &mut Condenser,
) {
    let full = |block| Entry { block, mask: brick::FULL, label: 0 };
    // With one side fixed, a rule can only clear, fill, copy or invert the other.
    let black_where_white = rule(0) != 0;
    let black_where_black = rule(brick::FULL) != 0;
    match (black_where_white, black_where_black) {
        (false, false) => {}
        (true, true) => out.extend([full(block)]),
        (false, true) => out.extend(inner.entries()),
        (true, false) => {
            // To invert is to fill the gaps between the entries, and flip each mask.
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
