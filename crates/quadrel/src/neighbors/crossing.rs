//! What can be seen from a point at which cells meet.

use std::hint::select_unpredictable;

use crate::linear::Tree;
use crate::{Quadrant, brick};

/// A corner of at least one cell, with the cells round it. x and y are multiples of 8.
///
/// A large cell may lie in two of the quadrants.
#[derive(Clone, Copy)]
pub(crate) struct Crossing {
    pub x: u32,
    pub y: u32,
    /// By [`Quadrant`], the first entry of the cell there, or [`Crossing::WHITE`].
    pub cells: [u32; 4],
}

impl Crossing {
    pub(crate) const WHITE: u32 = u32::MAX;

    /// Calls `visit` for each label that occurs in the four cells.
    #[inline(always)]
    pub(crate) fn for_each_label(&self, tree: &Tree, mut visit: impl FnMut(&Surround)) {
        const NONE: u32 = u32::MAX;
        let mask = |entry: u32| tree.masks().get(entry as usize).copied().unwrap_or(0);
        let mut entries = self.cells;
        let mut labels =
            entries.map(|e| if e == Self::WHITE { NONE } else { tree.label(e as usize) });
        let mut label = labels.into_iter().fold(NONE, u32::min);
        loop {
            let masks = [0, 1, 2, 3].map(|q| mask(entries[q]) * u64::from(labels[q] == label));
            visit(&Surround { entries, masks });
            if tree.has_one_label() {
                return;
            }
            // Which cells have the label is unpredictable, so no branch asks.
            for (entry, own) in entries.iter_mut().zip(&mut labels) {
                let (index, has_label) = (*entry as usize, *own == label);
                let Some(&[block, next]) = tree.blocks().get(index..).and_then(<[_]>::first_chunk)
                else {
                    *own = if has_label { NONE } else { *own };
                    continue;
                };
                let following = select_unpredictable(block == next, tree.label(index + 1), NONE);
                *own = select_unpredictable(has_label, following, *own);
                *entry += u32::from(has_label);
            }
            label = labels.into_iter().fold(NONE, u32::min);
            if label == NONE {
                return;
            }
        }
    }
}

/// One label's pixels in the four bricks round a crossing.
///
/// The crossing owns 64 *points*: the NW corners of the pixels of its SE brick.
pub(crate) struct Surround {
    /// By [`Quadrant`]. An entry has no meaning where the mask is empty.
    pub entries: [u32; 4],
    pub masks: [u64; 4],
}

impl Surround {
    /// By [`Quadrant`], the points that have one of the label's pixels on that side.
    #[inline(always)]
    pub(crate) fn points(&self) -> [u64; 4] {
        brick::around_points(self.masks)
    }

    /// The points at which two of the label's pixels touch only by their corners, with the
    /// quadrants that those pixels lie in: first the falling diagonal, then the rising one.
    #[inline(always)]
    pub(crate) fn pinches(&self) -> [(u64, [Quadrant; 2]); 2] {
        let [nw, ne, sw, se] = self.points();
        [
            (nw & se & !ne & !sw, [Quadrant::NorthWest, Quadrant::SouthEast]),
            (ne & sw & !nw & !se, [Quadrant::NorthEast, Quadrant::SouthWest]),
        ]
    }

    /// The entry and the bit of the label's pixel on one side of a point.
    #[inline(always)]
    pub(crate) fn pixel(&self, point: u32, quadrant: Quadrant) -> (usize, u32) {
        // Counted from the NW corner of the four bricks, which are 16 pixels across.
        let [x, y] = brick::position(point);
        let (x, y) = (x + 7 + (quadrant as u32 & 1), y + 7 + (quadrant as u32 >> 1));
        (self.entries[(y / 8 * 2 + x / 8) as usize % 4] as usize, brick::bit(x, y))
    }
}
