//! The labels by which a part's entries name their values.

use rustc_hash::FxHashMap;

use super::kernel::Word;
use crate::Value;
use crate::linear::Entry;

/// Numbers values in the order in which they are met.
#[derive(Default)]
pub(super) struct Labels {
    by_value: FxHashMap<Value, u32>,
    /// The last answer, which spares a look-up while the value stays the same.
    last: Option<Labelled>,
}

/// A value and its label. They compare by value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Labelled {
    value: Value,
    label: u32,
}

/// The values that were met, in ascending order.
pub(super) struct Ranking {
    pub values: Vec<Value>,
    /// For each label, the index of its value in `values`.
    pub ranks: Vec<u32>,
}

impl Labels {
    /// The label of a value. A new value gets the next number.
    #[inline]
    pub(super) fn of(&mut self, value: Value) -> u32 {
        if let Some(last) = self.last
            && last.value == value
        {
            return last.label;
        }
        let next = self.by_value.len() as u32;
        let label = *self.by_value.entry(value).or_insert(next);
        self.last = Some(Labelled { value, label });
        label
    }

    /// How many values have been met.
    pub(super) fn len(&self) -> usize {
        self.by_value.len()
    }

    pub(super) fn into_ranking(self) -> Ranking {
        let mut ascending: Vec<Labelled> =
            self.by_value.into_iter().map(|(value, label)| Labelled { value, label }).collect();
        ascending.sort_unstable();
        let mut ranks = vec![0; ascending.len()];
        for (rank, labelled) in (0..).zip(&ascending) {
            ranks[labelled.label as usize] = rank;
        }
        Ranking { values: ascending.into_iter().map(|labelled| labelled.value).collect(), ranks }
    }
}

/// Replaces each entry's label by what `ranks` has at that index.
pub(super) fn relabel(entries: &mut [Entry], ranks: &[u32]) {
    for entry in entries {
        entry.label = ranks[entry.label as usize];
    }
}

/// The labels of recent samples. Most rasters have few, and meet them in every brick.
///
/// A sample has one slot, the XOR of its bytes, and displaces whatever was there.
pub(super) struct RecentLabels<W> {
    slots: [Option<Recent<W>>; 256],
}

#[derive(Clone, Copy)]
struct Recent<W> {
    /// The sample's bits.
    word: W,
    /// `None` if the sample stands for an absent pixel.
    label: Option<u32>,
}

impl<W: Word> RecentLabels<W> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { slots: [None; 256] }
    }

    /// The label of a sample. It calls `find_label` only if it does not remember the answer.
    #[inline(always)]
    pub(super) fn get_or_insert_with(
        &mut self,
        word: W,
        find_label: impl FnOnce() -> Option<u32>,
    ) -> Option<u32> {
        let hash = bytemuck::bytes_of(&word).iter().fold(0, |hash, byte| hash ^ byte);
        match &mut self.slots[usize::from(hash)] {
            Some(recent) if recent.word == word => recent.label,
            slot => slot.insert(Recent { word, label: find_label() }).label,
        }
    }
}
