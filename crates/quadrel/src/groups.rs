//! A counting sort whose groups can be looked up.

use rayon::prelude::*;

/// Items grouped by a small integer key, in one allocation.
///
/// ```text
/// starts   [0, 2, 2, 5]         group 0 is a b, group 1 is empty,
/// items    [a, b, c, d, e]      and group 2 is c d e
/// ```
pub(crate) struct Groups<T> {
    /// Where each group starts in `items`, and then where the last one ends.
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// Sorts `(key, item)` pairs into `count` groups by counting. Items keep their order.
    pub(crate) fn new(count: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        // Sizes are counted two slots late, so that the running sum leaves each group's start one
        // slot late. Callers pass flattened iterators, which `for_each` runs faster than `for`.
        let mut starts = vec![0; count + 2];
        pairs.clone().for_each(|(key, _)| starts[key as usize + 2] += 1);
        for slot in 2..starts.len() {
            starts[slot] += starts[slot - 1];
        }

        // Filling a group moves that slot on to its end, which is the start that belongs there.
        let mut items = vec![T::default(); starts[count + 1]];
        pairs.for_each(|(key, item)| {
            let next = &mut starts[key as usize + 1];
            items[*next] = item;
            *next += 1;
        });
        starts.pop();
        Self { starts, items }
    }

    /// Lets `change` work on the items of each group, on all threads.
    pub(crate) fn for_each_in_parallel(&mut self, change: impl Fn(&mut [T]) + Send + Sync)
    where
        T: Send,
    {
        let mut rest = self.items.as_mut_slice();
        let lengths = self.starts.windows(2).map(|ends| ends[1] - ends[0]);
        let groups = Vec::from_iter(lengths.filter_map(|length| rest.split_off_mut(..length)));
        groups.into_par_iter().for_each(change);
    }

    /// All the items, group after group.
    pub(crate) fn into_items(self) -> Vec<T> {
        self.items
    }

    /// The number of groups.
    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn get(&self, key: usize) -> &[T] {
        &self.items[self.starts[key]..self.starts[key + 1]]
    }
}
