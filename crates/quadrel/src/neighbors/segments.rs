//! A map with its components, and what is read straight from those.

use super::{Labelling, Net, Pieces};
use crate::linear::{Entry, Tree};
use crate::{Connectivity, LabelMap, Value};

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
        let relabel = |piece: Entry| Entry { label: label(piece.label as usize), ..piece };
        LabelMap::from_pieces(self.map.frame(), self.entries().map(relabel), values)
    }
}
