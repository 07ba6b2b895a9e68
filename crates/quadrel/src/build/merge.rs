//! Merges the sorted entries of all parts, a share of the Z order at a time on all threads.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::part::Sorted;
use crate::linear::{Condenser, Entry};
use crate::pipeline::in_order;
use crate::{Block, Error, Frame, brick};

/// A share has at least about this many entries.
const LEAST_SHARE: usize = 1 << 14;

/// Every part is searched for each share, so there are at most about this many.
const MOST_SHARES: usize = 128;

/// One entry in this many helps to say where the shares end.
const SAMPLE_STEP: usize = 256;

/// The entries from one block up to another, merged.
struct Share {
    condenser: Condenser,
    first: Option<Entry>,
    guard: OverlapGuard,
}

/// Fails with [`Error::Overlap`] if a pixel is in two entries.
pub(super) fn merge(frame: Frame, parts: &[Sorted]) -> Result<Condenser, Error> {
    let count: usize = parts.iter().map(|part| part.entries.len()).sum();
    let cuts = cuts(parts, count);
    let share = |index: usize| {
        let start = index.checked_sub(1).map(|before| cuts[before]);
        Share::new(frame, parts, start, cuts.get(index).copied())
    };
    if cuts.is_empty() {
        return Ok(share(0)?.condenser);
    }
    let mut whole = Condenser::new(frame, count);
    let mut guard = OverlapGuard::default();
    in_order(cuts.len() + 1, share, |share| {
        let share = share?;
        if let Some(first) = share.first {
            guard.admit(first)?;
            guard = share.guard;
        }
        whole.append(share.condenser);
        Ok::<_, Error>(())
    })?;
    Ok(whole)
}

/// The blocks at which the shares after the first start.
fn cuts(parts: &[Sorted], count: usize) -> Vec<Block> {
    let share = LEAST_SHARE.max(count / MOST_SHARES);
    if count < 2 * share || rayon::current_num_threads() == 1 {
        return Vec::new();
    }
    let samples = parts.iter().flat_map(|part| part.entries.iter().step_by(SAMPLE_STEP));
    let mut blocks = Vec::from_iter(samples.map(|entry| entry.block));
    blocks.sort_unstable();
    let step = blocks.len().div_ceil(count / share);
    blocks.into_iter().step_by(step).skip(1).collect()
}

impl Share {
    fn new(
        frame: Frame,
        parts: &[Sorted],
        start: Option<Block>,
        end: Option<Block>,
    ) -> Result<Self, Error> {
        let slices = parts.iter().map(|Sorted { entries, .. }| {
            let before = |cut: Block| entries.partition_point(|entry| entry.block < cut);
            &entries[start.map_or(0, before)..end.map_or(entries.len(), before)]
        });
        let slices = Vec::from_iter(slices);
        let firsts = slices.iter().filter_map(|slice| slice.first().copied());
        let mut share = Self {
            condenser: Condenser::new(frame, slices.iter().map(|slice| slice.len()).sum()),
            first: firsts.min_by_key(Entry::order),
            guard: OverlapGuard::default(),
        };
        for_each_in_order(slices, |entry| {
            share.guard.admit(entry)?;
            share.condenser.push(entry);
            Ok(())
        })?;
        Ok(share)
    }
}

/// A part that waits its turn in the merge. Those with earlier entries compare as less.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Head {
    /// The [`Entry::order`] of its next entry.
    order: (Block, u32),
    part: usize,
}

/// Yields the entries of all parts in order.
///
/// A part covers a compact area, so it stays ahead of the others for long stretches, and the
/// heap is touched only between those.
fn for_each_in_order(
    mut rests: Vec<&[Entry]>,
    mut yield_entry: impl FnMut(Entry) -> Result<(), Error>,
) -> Result<(), Error> {
    rests.retain(|rest| !rest.is_empty());
    let head = |entry: &Entry, part| Reverse(Head { order: entry.order(), part });
    let mut heap: BinaryHeap<_> =
        rests.iter().enumerate().map(|(part, rest)| head(&rest[0], part)).collect();
    while let Some(Reverse(Head { part, .. })) = heap.pop() {
        let rival = heap.peek().map(|Reverse(next)| next.order);
        while let [entry, rest @ ..] = rests[part] {
            if rival.is_some_and(|rival| entry.order() > rival) {
                heap.push(head(entry, part));
                break;
            }
            yield_entry(*entry)?;
            rests[part] = rest;
        }
    }
    Ok(())
}

/// Notices a pixel that occurs twice in a sorted stream of entries.
#[derive(Default)]
struct OverlapGuard {
    /// The last block, with the pixels of it seen so far.
    last: Option<Entry>,
}

impl OverlapGuard {
    #[inline]
    fn admit(&mut self, mut entry: Entry) -> Result<(), Error> {
        if let Some(last) = self.last
            && entry.block.span().start < last.block.span().end
        {
            // Of two nested blocks the larger is full, so the masks always meet.
            let twice = entry.mask & last.mask;
            if twice != 0 {
                let inner = if last.block.contains(entry.block) { entry.block } else { last.block };
                let [x, y] = brick::position(twice.trailing_zeros());
                return Err(Error::Overlap { x: inner.x() + x, y: inner.y() + y });
            }
            entry.mask |= last.mask;
        }
        self.last = Some(entry);
        Ok(())
    }
}
