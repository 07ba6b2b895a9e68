//! Where two label maps lie over each other.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::linear::{Entry, Tree};
use crate::{Block, Error, LabelMap, Value};

/// The pixels of a block that have one label in the first tree and one in the second.
pub(super) struct Overlap {
    /// The pixels, with their label in the first tree.
    pub entry: Entry,
    second_label: u32,
}

/// A label of the first tree and one of the second.
#[derive(PartialEq, Eq, Hash)]
struct LabelPair {
    first: u32,
    second: u32,
}

impl Overlap {
    #[inline(always)]
    fn labels(&self) -> LabelPair {
        LabelPair { first: self.entry.label, second: self.second_label }
    }
}

/// A cell of each tree, of which one holds the other.
struct NestedCells {
    /// The smaller of their blocks.
    block: Block,
    in_a: Range<usize>,
    in_b: Range<usize>,
}

/// The pixels present in both trees, in Z order.
pub(super) fn overlaps<'a>(a: &'a Tree, b: &'a Tree) -> impl Iterator<Item = Overlap> {
    // Of two cells of different sizes the larger is full, so the masks can always be intersected.
    let pairs = nested_cells(a, b).flat_map(move |NestedCells { block, in_a, in_b }| {
        in_a.flat_map(move |index_a| {
            in_b.clone().map(move |index_b| {
                let mask = a.masks()[index_a] & b.masks()[index_b];
                let entry = Entry { block, mask, label: a.label(index_a) };
                Overlap { entry, second_label: b.label(index_b) }
            })
        })
    });
    pairs.filter(|overlap| overlap.entry.mask != 0)
}

/// Every pair of cells that overlap, in Z order.
#[inline(always)]
fn nested_cells<'a>(a: &'a Tree, b: &'a Tree) -> impl Iterator<Item = NestedCells> {
    let mut next_a = 0;
    let mut next_b = 0;
    std::iter::from_fn(move || {
        loop {
            let block_a = *a.blocks().get(next_a)?;
            let block_b = *b.blocks().get(next_b)?;
            let in_a = a.cell(next_a);
            let in_b = b.cell(next_b);
            // The cell that ends first can meet no other, so it is passed.
            let end_a = block_a.span().end;
            let end_b = block_b.span().end;
            next_a = if end_a <= end_b { in_a.end } else { next_a };
            next_b = if end_b <= end_a { in_b.end } else { next_b };
            if block_a.contains(block_b) || block_b.contains(block_a) {
                let block = if block_a.contains(block_b) { block_b } else { block_a };
                return Some(NestedCells { block, in_a, in_b });
            }
        }
    })
}

impl LabelMap {
    /// For each pair of values that some pixel has, in this map and then in the other, how many do,
    /// in ascending order. Takes time linear in both trees.
    ///
    /// Fails with [`Error::FrameMismatch`] unless the frames are equal.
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
        let mut areas: FxHashMap<LabelPair, u64> = FxHashMap::default();
        // `for_each` runs the nested iterators as plain loops, which `for` cannot.
        overlaps(self.tree(), other.tree()).for_each(|overlap| {
            *areas.entry(overlap.labels()).or_default() += overlap.entry.area()
        });
        let row = |(labels, area): (LabelPair, u64)| {
            ([self.values()[labels.first as usize], other.values()[labels.second as usize]], area)
        };
        let mut rows: Vec<_> = areas.into_iter().map(row).collect();
        rows.sort_unstable();
        Ok(rows)
    }

    /// The map of `rule(value, other_value)` at the pixels present in both maps. It is asked once
    /// for each pair of values.
    ///
    /// Fails with [`Error::FrameMismatch`] unless the frames are equal.
    pub fn zip_with(
        &self,
        other: &Self,
        mut rule: impl FnMut(Value, Value) -> Option<Value>,
    ) -> Result<Self, Error> {
        let frame = self.frame().same_as(other.frame())?;
        // Each pair of labels that occurs gets a label of its own, which indexes `values`.
        let mut labels = FxHashMap::default();
        let mut values = Vec::new();
        let entries = overlaps(self.tree(), other.tree()).map(|overlap| {
            let label = *labels.entry(overlap.labels()).or_insert_with(|| {
                let value = self.values()[overlap.entry.label as usize];
                let other_value = other.values()[overlap.second_label as usize];
                values.push(rule(value, other_value));
                values.len() as u32 - 1
            });
            Entry { label, ..overlap.entry }
        });
        let entries = entries.collect();
        Self::from_entries(frame, entries, &values)
    }

    /// This map with the present pixels of `top` laid over it.
    ///
    /// Fails with [`Error::FrameMismatch`] unless the frames are equal.
    pub fn overlay(&self, top: &Self) -> Result<Self, Error> {
        let showing = self.select(|_| true).difference(&top.select(|_| true))?;
        // The two tables of values are put end to end, so the labels of `top` move up.
        let offset = self.values().len() as u32;
        let below = overlaps(self.tree(), showing.tree()).map(|overlap| overlap.entry);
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
