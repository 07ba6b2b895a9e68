//! A rectangle of a region as an array of bricks, for work on a busy part.

use super::plane_rect::{PlaneRect, X, Y};
use crate::linear::{Condenser, Entry, Subtree};
use crate::{Block, Border, Frame, brick};

/// The level of a block of 4 × 4 bricks.
pub(super) const SIXTEEN_LEVEL: u8 = brick::LEVEL + 2;

/// The masks of a rectangle's bricks, column after column. Seen as bytes, a column of bricks is its
/// rows of 8 pixels from north to south, so a step south is a step to the next byte.
///
/// ```text
/// byte   0 ┌────────┐ 16 ┌────────┐
///        … │ brick 0│  … │ brick 2│
///        8 ├────────┤ 24 ├────────┤
///        … │ brick 1│  … │ brick 3│
///          └────────┘    └────────┘
/// ```
#[derive(Default)]
pub(super) struct Grid {
    /// Each is little-endian.
    pub masks: Vec<u64>,
    /// In bricks.
    pub columns: usize,
    pub rows: usize,
    /// Its NW pixel, which may lie beyond the frame.
    pub origin: [i64; 2],
}

impl Grid {
    /// Makes it the bricks that cover `area`. All entries that reach there must be in `subtrees`.
    #[inline(always)]
    pub(super) fn load(&mut self, area: PlaneRect, subtrees: &[Subtree<'_>], frame: Frame) {
        self.origin = area.min.map(|at| at & !7);
        self.columns = (area.max[X] - self.origin[X]) as usize / 8 + 1;
        self.rows = (area.max[Y] - self.origin[Y]) as usize / 8 + 1;
        self.masks.clear();
        self.masks.resize(self.columns * self.rows, 0);
        let Some(rect) = area.within(frame) else { return };
        for subtree in subtrees {
            subtree.visit(rect, |part| part.entries().for_each(|entry| self.put(entry)));
        }
    }

    #[inline(always)]
    fn put(&mut self, Entry { block, mask, .. }: Entry) {
        let [column, row] = self.place_of(block);
        if block.level() == brick::LEVEL {
            if (column as usize) < self.columns && (row as usize) < self.rows {
                self.masks[column as usize * self.rows + row as usize] = mask.to_le();
            }
            return;
        }
        let side = i64::from(block.side() / 8);
        let clipped = |start: i64, count: usize| {
            start.clamp(0, count as i64) as usize..(start + side).clamp(0, count as i64) as usize
        };
        for column in clipped(column, self.columns) {
            self.masks[column * self.rows..][clipped(row, self.rows)].fill(brick::FULL);
        }
    }

    /// The column and the row of a block's first brick. They may lie beyond the grid.
    #[inline(always)]
    fn place_of(&self, block: Block) -> [i64; 2] {
        [(i64::from(block.x()) - self.origin[X]) >> 3, (i64::from(block.y()) - self.origin[Y]) >> 3]
    }

    /// Gives the pixels beyond the frame the colour of a border.
    pub(super) fn set_border(&mut self, frame: Frame, border: Border) {
        // How many pixels of a brick lie in the frame along an axis.
        let inside = |axis: usize, index: usize| {
            let start = self.origin[axis] + 8 * index as i64;
            let length = i64::from([frame.width(), frame.height()][axis]);
            if start < 0 { 0 } else { (length - start).clamp(0, 8) as u32 }
        };
        let outside = if border == Border::Black { brick::FULL } else { 0 };
        let edge_rows = Vec::from_iter((0..self.rows).filter(|&row| inside(Y, row) < 8));
        for (column, masks) in self.masks.chunks_exact_mut(self.rows).enumerate() {
            let width = inside(X, column);
            let set = |row: usize| {
                let height = inside(Y, row);
                let is_beyond = width == 0 || height == 0;
                let kept =
                    if is_beyond { 0 } else { brick::rectangle(0..width, 0..height).to_le() };
                masks[row] = masks[row] & kept | outside & !kept;
            };
            if width < 8 {
                (0..self.rows).for_each(set);
            } else {
                edge_rows.iter().copied().for_each(set);
            }
        }
    }

    /// Appends the pixels of a block, which must be white beyond the frame. The grid must have all
    /// blocks of 4 × 4 bricks that reach into the frame there.
    pub(super) fn store(&self, block: Block, frame: Frame, out: &mut Condenser) {
        if !frame.contains(block.x(), block.y()) {
            return;
        }
        let [column, row] = self.place_of(block).map(|index| index as usize);
        let masks = &self.masks[column * self.rows + row..];
        if block.level() == SIXTEEN_LEVEL {
            let columns = [0, 1, 2, 3].map(|column| &masks[column * self.rows..][..4]);
            // The bits of an index in Z order are y1 x1 y0 x0.
            let mask =
                |z: usize| u64::from_le(columns[z >> 1 & 2 | z & 1][z >> 2 & 2 | z >> 1 & 1]);
            out.push_sixteen(block, std::array::from_fn(mask));
        } else if block.level() == brick::LEVEL {
            out.push(Entry { block, mask: u64::from_le(masks[0]), label: 0 });
        } else {
            for child in block.children().into_iter().flatten() {
                self.store(child, frame, out);
            }
        }
    }
}
