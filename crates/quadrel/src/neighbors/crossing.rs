//! What can be seen from a point at which cells meet.
//!
//! Four bricks lie round a crossing, `X`. It owns 64 *points*: the NW corners of the pixels of its
//! SE brick. A set of points is a word, in which each has the bit of the pixel to its SE.
//!
//! ```text
//!    NW brick  │  NE brick
//!              │
//!    ──────────X───1───2─ … ─7──       X is point 0
//!              │   │   │     │
//!    SW brick  8───9──10─ … 15──
//!              ⋮    SE brick
//!             56──57──58─ … 63──
//! ```
//!
//! The four pixels round each of these points lie in the four bricks. So a few shifts answer a
//! question about 2 × 2 pixels for all 64 points at once.

use std::hint::select_unpredictable;

use super::Pixel;
use crate::linear::Tree;
use crate::{Quadrant, brick};

/// Stands for the label of a cell that is white or has none left. It sorts after every real one.
const NO_LABEL: u32 = u32::MAX;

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
    /// In place of a cell: no pixel there has a value. It lies beyond the entries of any tree.
    pub(crate) const WHITE: u32 = u32::MAX;

    /// Calls `visit` for each label that occurs in the four cells, in ascending order.
    ///
    /// A cell's entries are sorted by label, so this is a merge of four lists. Which of them have
    /// the current label is unpredictable, so no branch asks.
    #[inline(always)]
    pub(crate) fn for_each_label(&self, tree: &Tree, mut visit: impl FnMut(&Surround)) {
        let mask = |entry: u32| tree.masks().get(entry as usize).copied().unwrap_or(0);
        // By quadrant, the head of its list, and the label there.
        let mut entries = self.cells;
        let mut labels = entries
            .map(|entry| if entry == Self::WHITE { NO_LABEL } else { tree.label(entry as usize) });
        let mut current = labels.into_iter().fold(NO_LABEL, u32::min);
        loop {
            let masks = [0, 1, 2, 3]
                .map(|quadrant| mask(entries[quadrant]) * u64::from(labels[quadrant] == current));
            visit(&Surround { entries, masks });
            if tree.has_one_label() {
                return;
            }
            for (entry, label) in entries.iter_mut().zip(&mut labels) {
                step_past(tree, current, entry, label);
            }
            current = labels.into_iter().fold(NO_LABEL, u32::min);
            if current == NO_LABEL {
                return;
            }
        }
    }
}

/// Moves the head of a cell's list to the next entry, if its label is the one just visited.
#[inline(always)]
fn step_past(tree: &Tree, visited: u32, entry: &mut u32, label: &mut u32) {
    let index = *entry as usize;
    let was_visited = *label == visited;
    let Some(&[block, next_block]) = tree.blocks().get(index..).and_then(<[_]>::first_chunk) else {
        // The cell is white, or the tree has no further entry.
        *label = if was_visited { NO_LABEL } else { *label };
        return;
    };
    let next_label = select_unpredictable(block == next_block, tree.label(index + 1), NO_LABEL);
    *label = select_unpredictable(was_visited, next_label, *label);
    *entry += u32::from(was_visited);
}

/// One label's pixels in the four bricks round a crossing.
pub(crate) struct Surround {
    /// By [`Quadrant`]. An entry has no meaning where the mask is empty.
    pub entries: [u32; 4],
    /// By [`Quadrant`].
    pub masks: [u64; 4],
}

/// The points at which two pixels of a label touch only by their corners, along one diagonal.
///
/// ```text
/// falling   # .      rising   . #
///           . #               # .
/// ```
#[derive(Clone, Copy)]
pub(crate) struct Pinches {
    pub points: u64,
    /// Where the two pixels lie, seen from such a point.
    pub quadrants: [Quadrant; 2],
}

impl Surround {
    /// By [`Quadrant`], the points that have one of the label's pixels on that side.
    #[inline(always)]
    pub(crate) fn points(&self) -> [u64; 4] {
        brick::around_points(self.masks)
    }

    /// The label's pinches: first the falling ones, then the rising ones.
    #[inline(always)]
    pub(crate) fn pinches(&self) -> [Pinches; 2] {
        use Quadrant::{NorthEast, NorthWest, SouthEast, SouthWest};
        let [nw, ne, sw, se] = self.points();
        [
            Pinches { points: nw & se & !ne & !sw, quadrants: [NorthWest, SouthEast] },
            Pinches { points: ne & sw & !nw & !se, quadrants: [NorthEast, SouthWest] },
        ]
    }

    /// The pixel on one side of a point. It must have the label.
    #[inline(always)]
    pub(crate) fn pixel(&self, point: u32, quadrant: Quadrant) -> Pixel {
        // A quadrant's digit is 2 × south + east.
        let east = quadrant as u32 & 1;
        let south = quadrant as u32 >> 1;
        // Among the 16 × 16 pixels of the four bricks, the one to the NW of point 0 is (7, 7).
        let [column, row] = brick::position(point);
        let x = column + 7 + east;
        let y = row + 7 + south;
        // The remainder changes nothing, and spares a bounds check.
        let brick_quadrant = (y / 8 * 2 + x / 8) as usize % 4;
        Pixel { entry: self.entries[brick_quadrant] as usize, bit: brick::bit(x, y) }
    }
}
