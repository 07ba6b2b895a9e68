//! The connected parts of single masks, from which components are put together.

use std::ops::Range;

use crate::brick;
use crate::linear::Tree;
use crate::pipeline::for_each_in_order;

/// How many entries one thread splits at a time.
const CHUNK: usize = 4096;

/// A pixel of a tree, as a set bit of an entry's mask.
#[derive(Clone, Copy)]
pub(crate) struct Pixel {
    pub entry: usize,
    pub bit: u32,
}

/// The masks of a tree's entries, each split into its 4-connected pieces.
///
/// Pieces are numbered in the order of their entries:
///
/// ```text
/// entry    0        1    2
/// piece    0 1 2    3    4 5        starts = [0, 3, 4, 6]
/// ```
pub(crate) struct Pieces {
    masks: Vec<u64>,
    /// The entry of each piece.
    entries: Vec<u32>,
    /// The first piece of each entry, and then the number of pieces.
    starts: Vec<u32>,
}

impl Pieces {
    pub(crate) fn new(tree: &Tree) -> Self {
        let split_chunk =
            |chunk: usize| Self::split(tree, chunk * CHUNK..tree.len().min((chunk + 1) * CHUNK));
        let mut all = Self::with_room(tree.len());
        for_each_in_order(tree.len().div_ceil(CHUNK), split_chunk, |chunk| all.append(chunk));
        all.starts.push(all.len() as u32);
        all
    }

    /// The pieces of some entries, numbered from 0. `starts` lacks its closing item.
    fn split(tree: &Tree, entries: Range<usize>) -> Self {
        let mut pieces = Self::with_room(entries.len());
        for entry in entries {
            pieces.starts.push(pieces.len() as u32);
            for mask in brick::pieces(tree.masks()[entry]) {
                pieces.masks.push(mask);
                pieces.entries.push(entry as u32);
            }
        }
        pieces
    }

    fn append(&mut self, chunk: Self) {
        let offset = self.len() as u32;
        self.starts.extend(chunk.starts.iter().map(|start| start + offset));
        self.masks.extend(chunk.masks);
        self.entries.extend(chunk.entries);
    }

    fn with_room(entries: usize) -> Self {
        Self {
            masks: Vec::with_capacity(3 * entries),
            entries: Vec::with_capacity(3 * entries),
            starts: Vec::with_capacity(entries + 1),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.masks.len()
    }

    /// The pieces of a range of entries.
    #[inline(always)]
    pub(crate) fn of_entries(&self, entries: Range<usize>) -> Range<usize> {
        self.starts[entries.start] as usize..self.starts[entries.end] as usize
    }

    #[inline(always)]
    pub(crate) fn entry(&self, piece: usize) -> usize {
        self.entries[piece] as usize
    }

    /// The NW pixel of a piece's block.
    #[inline(always)]
    pub(crate) fn origin(&self, tree: &Tree, piece: usize) -> [u32; 2] {
        let block = tree.blocks()[self.entry(piece)];
        [block.x(), block.y()]
    }

    #[inline(always)]
    pub(crate) fn mask(&self, piece: usize) -> u64 {
        self.masks[piece]
    }

    /// The piece that holds a pixel.
    #[inline(always)]
    pub(crate) fn at(&self, Pixel { entry, bit }: Pixel) -> usize {
        let mut piece = self.starts[entry] as usize;
        while self.masks[piece] >> bit & 1 == 0 {
            piece += 1;
        }
        piece
    }
}
