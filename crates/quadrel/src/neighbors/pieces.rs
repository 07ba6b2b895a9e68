use std::ops::Range;

use rayon::prelude::*;

use crate::brick;
use crate::linear::Tree;

/// The masks of a tree's entries, each split into its 4-connected pieces.
pub(crate) struct Pieces {
    masks: Vec<u64>,
    /// The first piece of each entry, and then the number of pieces.
    starts: Vec<u32>,
}

impl Pieces {
    pub(crate) fn new(tree: &Tree) -> Self {
        const CHUNK: usize = 8192;
        let mut starts = vec![0; tree.len() + 1];
        let chunks = tree.masks().par_chunks(CHUNK).zip(starts[1..].par_chunks_mut(CHUNK));
        let split = chunks.map(|(entries, ends)| {
            let mut masks = Vec::with_capacity(2 * entries.len());
            for (&mask, end) in entries.iter().zip(ends) {
                masks.extend(brick::pieces(mask));
                *end = masks.len() as u32;
            }
            masks
        });
        let split: Vec<Vec<u64>> = split.collect();

        let mut masks = Vec::with_capacity(split.iter().map(Vec::len).sum());
        for (chunk, ends) in split.into_iter().zip(starts[1..].chunks_mut(CHUNK)) {
            ends.iter_mut().for_each(|end| *end += masks.len() as u32);
            masks.extend(chunk);
        }
        Self { masks, starts }
    }

    pub(crate) fn len(&self) -> usize {
        self.masks.len()
    }

    #[inline(always)]
    pub(crate) fn of_entry(&self, entry: usize) -> Range<usize> {
        self.starts[entry] as usize..self.starts[entry + 1] as usize
    }

    /// Each piece's entry, and the piece. Every entry has one at least, so no inner loop is needed,
    /// whose end would be mispredicted.
    #[inline(always)]
    pub(crate) fn with_entries(&self) -> impl Iterator<Item = (usize, usize)> {
        let mut entry = 0;
        (0..self.len()).map(move |piece| {
            entry += usize::from(self.starts[entry + 1] as usize == piece);
            (entry, piece)
        })
    }

    #[inline(always)]
    pub(crate) fn mask(&self, piece: usize) -> u64 {
        self.masks[piece]
    }

    /// The piece that holds a set bit of an entry.
    #[inline(always)]
    pub(crate) fn at(&self, (entry, bit): (usize, u32)) -> usize {
        let mut piece = self.starts[entry] as usize;
        while self.masks[piece] >> bit & 1 == 0 {
            piece += 1;
        }
        piece
    }
}
