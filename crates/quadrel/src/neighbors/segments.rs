//! A map with its components, and what is read straight from those.

use std::ops::Range;

use super::{Labelling, Net, Pieces};
use crate::linear::{Condenser, Entry, Ranks, Tree};
use crate::pipeline::for_each_in_order;
use crate::{Connectivity, LabelMap, Value};

/// How many entries one thread relabels at a time.
const CHUNK: usize = 4096;

/// A label map cut into its components.
pub(crate) struct Segments<'a> {
    pub map: &'a LabelMap,
    pub connectivity: Connectivity,
    pub net: Net,
    pub pieces: Pieces,
    pub labelling: Labelling,
}

impl<'a> Segments<'a> {
    pub(crate) fn new(map: &'a LabelMap, connectivity: Connectivity) -> Self {
        let tree = map.tree();
        let (net, pieces) = rayon::join(|| Net::new(tree), || Pieces::new(tree));
        let labelling = Labelling::new(tree, &net, &pieces, connectivity);
        Self { map, connectivity, net, pieces, labelling }
    }

    pub(crate) fn tree(&self) -> &'a Tree {
        self.map.tree()
    }

    pub(crate) fn component_count(&self) -> usize {
        self.labelling.seeds.len()
    }

    /// The label of each component.
    pub(crate) fn labels(&self) -> Vec<u32> {
        self.labelling.seeds.iter().map(|seed| self.tree().label(seed.entry as usize)).collect()
    }

    /// The place of each component's first pixel, in row-major order.
    pub(crate) fn first_places(&self) -> Vec<u64> {
        self.labelling.seeds.iter().map(|seed| self.map.frame().place(seed.x, seed.y)).collect()
    }

    /// Each piece, as an entry whose label is its component.
    pub(crate) fn entries(&self) -> impl Iterator<Item = Entry> {
        (0..self.pieces.len()).map(|piece| Entry {
            block: self.tree().blocks()[self.pieces.entry(piece)],
            mask: self.pieces.mask(piece),
            label: self.labelling.component_of_piece[piece],
        })
    }

    /// The area of each component.
    pub(crate) fn areas(&self) -> Vec<u64> {
        let mut areas = vec![0; self.component_count()];
        for piece in self.entries() {
            areas[piece.label as usize] += piece.area();
        }
        areas
    }

    /// The map in which each component has the value that `label` picks for it from `values`.
    pub(crate) fn relabel(
        &self,
        values: &[Option<Value>],
        label: impl Fn(usize) -> u32,
    ) -> LabelMap {
        let labels: Vec<u32> = (0..self.component_count()).map(label).collect();
        let ranks = Ranks::new(values, labels.iter().copied());
        let ranked: Vec<u32> = labels.iter().map(|&label| ranks.of_label[label as usize]).collect();

        // A chunk starts with the first cell that starts within it.
        let blocks = self.tree().blocks();
        let start_of = |chunk: usize| {
            let is_start = |&index: &usize| index == 0 || blocks[index - 1] != blocks[index];
            (chunk * CHUNK..blocks.len()).find(is_start).unwrap_or(blocks.len())
        };
        let mut whole = Condenser::new(self.map.frame(), blocks.len());
        for_each_in_order(
            blocks.len().div_ceil(CHUNK),
            |chunk| self.relabel_cells(start_of(chunk)..start_of(chunk + 1), &ranked),
            |part| whole.append(part),
        );
        LabelMap::new(whole.finish().expect("the pieces are those of a tree"), ranks.values)
    }

    /// The entries of some whole cells, if each component has the label in `ranked`.
    fn relabel_cells(&self, entries: Range<usize>, ranked: &[u32]) -> Condenser {
        let mut out = Condenser::new(self.map.frame(), 2 * entries.len());
        let mut cell: Vec<Entry> = Vec::new();
        let mut first = entries.start;
        while first < entries.end {
            let old = self.tree().cell(first);
            let block = self.tree().blocks()[first];
            cell.extend(self.pieces.of_entries(old.clone()).map(|piece| Entry {
                block,
                mask: self.pieces.mask(piece),
                label: ranked[self.labelling.component_of_piece[piece] as usize],
            }));
            // The condenser joins the pieces that share a label, once they follow each other.
            cell.sort_unstable_by_key(|entry| entry.label);
            out.extend(cell.drain(..).filter(|entry| entry.label != Ranks::ABSENT));
            first = old.end;
        }
        out
    }
}
