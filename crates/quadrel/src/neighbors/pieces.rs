use std::ops::Range;

use crate::brick;
use crate::linear::Tree;
use crate::pipeline::for_each_in_order;

/// The masks of a tree's entries, each split into its 4-connected pieces.
pub(crate) struct Pieces {
    masks: Vec<u64>,
    homes: Vec<Home>,
    /// The first piece of each entry, and then the number of pieces.
    starts: Vec<u32>,
}

/// A piece's entry, and the NW pixel of its block, which is costly to decode again.
#[derive(Clone, Copy)]
struct Home {
    entry: u32,
    origin: [u32; 2],
}

impl Pieces {
    pub(crate) fn new(tree: &Tree) -> Self {
        const CHUNK: usize = 4096;
        let split = |chunk: usize| {
            let entries = chunk * CHUNK..tree.len().min((chunk + 1) * CHUNK);
            let mut own = Self::with_room(entries.len());
            for entry in entries {
                own.starts.push(own.len() as u32);
                let block = tree.blocks()[entry];
                let home = Home { entry: entry as u32, origin: [block.x(), block.y()] };
                for mask in brick::pieces(tree.masks()[entry]) {
                    own.masks.push(mask);
                    own.homes.push(home);
                }
            }
            own
        };
        let mut all = Self::with_room(tree.len());
        for_each_in_order(tree.len().div_ceil(CHUNK), split, |own| {
            all.starts.extend(own.starts.iter().map(|start| start + all.masks.len() as u32));
            all.masks.extend(own.masks);
            all.homes.extend(own.homes);
        });
        all.starts.push(all.len() as u32);
        all
    }

    fn with_room(entries: usize) -> Self {
        Self {
            masks: Vec::with_capacity(2 * entries),
            homes: Vec::with_capacity(2 * entries),
            starts: Vec::with_capacity(entries + 1),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.masks.len()
    }

    #[inline(always)]
    pub(crate) fn of_entry(&self, entry: usize) -> Range<usize> {
        self.starts[entry] as usize..self.starts[entry + 1] as usize
    }

    #[inline(always)]
    pub(crate) fn entry(&self, piece: usize) -> usize {
        self.homes[piece].entry as usize
    }

    #[inline(always)]
    pub(crate) fn origin(&self, piece: usize) -> [u32; 2] {
        self.homes[piece].origin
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
