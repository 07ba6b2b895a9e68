//! Sorts a part's entries by block and then by label, with few comparisons.
//!
//! A scan leaves the entries of one brick side by side. Such neighbours with one block make a
//! *stretch*, and only the stretches are compared. That numbers the cells in Z order, and the rest
//! is counting.
//!
//! ```text
//! block     C C C  A A  B  A
//! stretch   0 0 0  1 1  2  3
//! cell      2 2 2  0 0  1  0
//! ```

use crate::Block;
use crate::groups::Groups;
use crate::linear::Entry;

/// From this many on, a radix sort is the quicker.
const MANY_KEYS: usize = 1024;

/// The entries in order. Every label must be below `label_count`.
pub(super) fn sorted(mut entries: Vec<Entry>, label_count: usize) -> Vec<Entry> {
    if entries.is_sorted_by_key(Entry::order) {
        entries.shrink_to_fit();
        return entries;
    }
    let Stretches { mut keys, stretch_of_entry } = Stretches::find(&entries);
    if keys.len() < MANY_KEYS {
        keys.sort_unstable();
    } else {
        radsort::sort_by_key(&mut keys, |&key| block_id(key));
    }
    let cell_of_stretch = number_cells(&keys);
    let cell_of = |index: u32| cell_of_stretch[stretch_of_entry[index as usize] as usize];

    // Two counting sorts of the entries' indices. The second, by cell, is stable, so it leaves each
    // cell in the order of the first, by label. There are no more cells than stretches.
    let labels = entries.iter().map(|entry| entry.label).zip(0..);
    let by_label: Vec<u32> = Groups::new(label_count, labels).into_items();
    let cells = by_label.iter().map(|&index| (cell_of(index), index));
    let by_cell = Groups::new(keys.len(), cells).into_items();
    by_cell.into_iter().map(|index| entries[index as usize]).collect()
}

/// A stretch as one integer, which sorts by block.
///
/// ```text
/// 127            64 63             0
/// │ its block's id │ its number     │
/// ```
type StretchKey = u128;

#[inline(always)]
fn stretch_key(block: Block, number: usize) -> StretchKey {
    u128::from(block.id()) << 64 | number as u128
}

#[inline(always)]
fn block_id(key: StretchKey) -> u64 {
    (key >> 64) as u64
}

#[inline(always)]
fn stretch_number(key: StretchKey) -> usize {
    key as u32 as usize
}

/// The stretches of a list of entries, numbered from 0 in the list's order.
struct Stretches {
    keys: Vec<StretchKey>,
    stretch_of_entry: Vec<u32>,
}

impl Stretches {
    fn find(entries: &[Entry]) -> Self {
        let mut keys = vec![0; entries.len()];
        let mut stretch_of_entry = vec![0; entries.len()];
        let mut count = 0;
        let mut last_block = None;
        for (entry, stretch) in entries.iter().zip(&mut stretch_of_entry) {
            // Where a stretch starts is unpredictable, so no branch asks. Every entry writes a key
            // in the next free place, and it stays only if the count then moves on.
            keys[count] = stretch_key(entry.block, count);
            count += usize::from(last_block != Some(entry.block));
            last_block = Some(entry.block);
            *stretch = count as u32 - 1;
        }
        keys.truncate(count);
        Self { keys, stretch_of_entry }
    }
}

/// For each stretch, the place of its block among the distinct blocks in Z order.
fn number_cells(sorted_keys: &[StretchKey]) -> Vec<u32> {
    let mut cell_of_stretch = vec![0; sorted_keys.len()];
    let cells = sorted_keys.chunk_by(|&a, &b| block_id(a) == block_id(b));
    for (cell, keys) in (0..).zip(cells) {
        for &key in keys {
            cell_of_stretch[stretch_number(key)] = cell;
        }
    }
    cell_of_stretch
}
