//! Where two label maps lie over each other.

use rustc_hash::FxHashMap;

use crate::linear::{Entry, Tree};
use crate::{Error, LabelMap, Value};

/// The pixels present in both trees, in Z order, as entries with the first tree's labels, each
/// with the second tree's label there.
pub(super) fn overlaps<'a>(a: &'a Tree, b: &'a Tree) -> impl Iterator<Item = (Entry, u32)> {
    let (mut i, mut j) = (0, 0);
    let cells = std::iter::from_fn(move || {
        loop {
            let (first, second) = (*a.blocks().get(i)?, *b.blocks().get(j)?);
            let (own, other) = (a.cell(i), b.cell(j));
            let (end_a, end_b) = (first.span().end, second.span().end);
            (i, j) = (
                if end_a <= end_b { own.end } else { i },
                if end_b <= end_a { other.end } else { j },
            );
            if first.contains(second) || second.contains(first) {
                return Some((if first.contains(second) { second } else { first }, own, other));
            }
        }
    });
    let pairs = cells.flat_map(move |(block, own, other)| {
        own.flat_map(move |i| {
            let pair = move |j| {
                (Entry { block, mask: a.masks()[i] & b.masks()[j], label: a.label(i) }, b.label(j))
            };
            other.clone().map(pair)
        })
    });
    pairs.filter(|(entry, _)| entry.mask != 0)
}

impl LabelMap {
    /// For each pair of values `[own, other]` that some pixel has in the two maps, how many do, in
    /// ascending order. The frames must be equal. Takes time linear in both trees.
    ///
    /// ```
    /// # use quadrel::{Frame, LabelMap};
    /// let before = LabelMap::from_samples(Frame::new(4, 1)?, &[1, 1, 2, 0], Some(0))?;
    /// let after = LabelMap::from_samples(Frame::new(4, 1)?, &[2, 2, 2, 2], Some(0))?;
    /// assert_eq!(before.crosstab(&after)?, [([1, 2], 2), ([2, 2], 1)]);
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn crosstab(&self, other: &Self) -> Result<Vec<([Value; 2], u64)>, Error> {
        self.frame().same_as(other.frame())?;
        let mut areas = FxHashMap::default();
        overlaps(self.tree(), other.tree()).for_each(|(entry, label)| {
            *areas.entry((entry.label, label)).or_default() += entry.area()
        });
        let row = |((a, b), area): ((u32, u32), u64)| {
            ([self.values()[a as usize], other.values()[b as usize]], area)
        };
        let mut rows: Vec<_> = areas.into_iter().map(row).collect();
        rows.sort_unstable();
        Ok(rows)
    }

    /// The map of `rule(own, other)` at the pixels present in both maps. It is asked once for each
    /// pair of values. The frames must be equal.
    pub fn zip_with(
        &self,
        other: &Self,
        mut rule: impl FnMut(Value, Value) -> Option<Value>,
    ) -> Result<Self, Error> {
        let frame = self.frame().same_as(other.frame())?;
        let (mut labels, mut values) = (FxHashMap::default(), Vec::new());
        let entries = overlaps(self.tree(), other.tree()).map(|(entry, other_label)| {
            let label = *labels.entry((entry.label, other_label)).or_insert_with(|| {
                values.push(rule(
                    self.values()[entry.label as usize],
                    other.values()[other_label as usize],
                ));
                values.len() as u32 - 1
            });
            Entry { label, ..entry }
        });
        let entries = entries.collect();
        Self::from_entries(frame, entries, &values)
    }

    /// This map with the present pixels of `top` laid over it. The frames must be equal.
    pub fn overlay(&self, top: &Self) -> Result<Self, Error> {
        let showing = self.select(|_| true).difference(&top.select(|_| true))?;
        let offset = self.values().len() as u32;
        let below = overlaps(self.tree(), showing.tree()).map(|(entry, _)| entry);
        let above =
            top.tree().entries().map(|entry| Entry { label: entry.label + offset, ..entry });
        let values: Vec<_> = self.values().iter().chain(top.values()).copied().map(Some).collect();
        Self::from_entries(self.frame(), below.chain(above).collect(), &values)
    }

    /// Replaces each value by what `table` gives for it, or makes its pixels absent.
    ///
    /// ```
    /// # use quadrel::{Frame, LabelMap};
    /// let cover = LabelMap::from_samples(Frame::new(3, 1)?, &[41, 42, 11], None)?;
    /// let table = std::collections::HashMap::from([(41, 4), (42, 4)]);
    /// assert_eq!(cover.remap(|value| table.get(&value).copied()).areas(), [2]);
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn remap(&self, table: impl FnMut(Value) -> Option<Value>) -> Self {
        let values: Vec<_> = self.values().iter().copied().map(table).collect();
        Self::from_entries(self.frame(), self.tree().entries().collect(), &values)
            .expect("joining masks adds no corners")
    }
}
