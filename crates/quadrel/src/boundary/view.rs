//! The shapes that [`fill`](super::fill) paints, as they are seen from inside one block.

use super::fill::{Corner, odd_ones};
use crate::linear::Entry;
use crate::{Block, Rect, brick};

/// A speck is less than this wide and high, and has no more than [`SPECK_CORNERS`].
const SPECK_SIDE: u32 = 32;
const SPECK_CORNERS: usize = 64;

/// A small shape. Most of those on a busy map are, and one is passed down by its box, and not cut.
pub(super) struct Speck<'a> {
    corners: &'a [Corner],
    /// It flips no pixel beyond this.
    bounds: Rect,
}

impl<'a> Speck<'a> {
    /// The specks among some shapes, and the corners of the others.
    pub(super) fn set_apart(corners: &'a [Corner]) -> (Vec<Self>, Vec<Corner>) {
        let mut specks = Vec::new();
        let mut others = Vec::new();
        for shape in corners.chunk_by(|a, b| a.shape == b.shape) {
            match Self::of(shape) {
                Some(speck) => specks.push(speck),
                None => others.extend_from_slice(shape),
            }
        }
        (specks, others)
    }

    fn of(corners: &'a [Corner]) -> Option<Self> {
        if corners.len() > SPECK_CORNERS {
            return None;
        }
        // The flips end with the box if each column and each row has an even number of corners.
        let span = |along: fn(&Corner) -> u32| {
            let first = corners.iter().map(along).min()?;
            let length = corners.iter().map(along).max()? - first;
            let odd = corners.iter().fold(0, |odd, corner| odd ^ 1u32 << (along(corner) % 32));
            (length < SPECK_SIDE && odd == 0).then_some((first, length))
        };
        let (x, width) = span(|corner| corner.x)?;
        let (y, height) = span(|corner| corner.y)?;
        Some(Self { corners, bounds: Rect::new(x, y, width, height) })
    }

    #[inline(always)]
    fn shape(&self) -> u32 {
        self.corners[0].shape
    }
}

/// What matters in a block. Both lists are in the order of their shapes.
pub(super) struct View<'a> {
    /// Those of the shapes that are no specks. All are within the block.
    pub corners: Vec<Corner>,
    pub specks: Vec<&'a Speck<'a>>,
    /// Whether one shape covers it, or none reaches it.
    pub is_uniform: bool,
}

impl View<'_> {
    /// The view of a smaller block.
    ///
    /// A corner to the north or west of a block acts as if it lay on the block's edge, where most
    /// cancel in pairs. One to the south or east flips nothing in it.
    pub(super) fn within(&self, block: Block) -> Self {
        let corners = &self.corners;
        let mut cover = 0;
        let x = block.x();
        let y = block.y();
        let side = block.side();
        let mut view = Self {
            corners: Vec::with_capacity(corners.len() / 2 + 4),
            specks: Vec::new(),
            is_uniform: true,
        };
        let mut edges = Edges::new(block, corners.len());
        for shape in corners.chunk_by(|a, b| a.shape == b.shape) {
            let first = view.corners.len();
            // Where a corner lies is unpredictable. So each is written to the next free place of
            // both lists, and stays only where the count then moves on.
            view.corners.extend_from_slice(shape);
            edges.corners.extend_from_slice(shape);
            let within = &mut view.corners[first..];
            let on_edges = edges.corners.as_mut_slice();
            let mut within_count = 0;
            let mut edge_count = 0;
            for &corner in shape {
                let moved = Corner { x: corner.x.max(x), y: corner.y.max(y), ..corner };
                let matters = (moved.x - x < side) & (moved.y - y < side);
                let is_within = (moved.x > x) & (moved.y > y);
                within[within_count] = moved;
                on_edges[edge_count] = moved;
                within_count += usize::from(matters & is_within);
                edge_count += usize::from(matters & !is_within);
            }
            view.corners.truncate(first + within_count);
            edges.corners.truncate(edge_count);
            // Only those on the edges are cancelled. A pair within does no harm but to be carried on.
            edges.move_odd_ones(&mut view.corners);
            match view.corners[first..] {
                [] => {}
                // It covers the block, and so hides the shapes before it.
                [only] if only.x == x && only.y == y => {
                    view.corners.drain(..first);
                    view.is_uniform = true;
                    cover = only.shape;
                }
                _ => view.is_uniform = false,
            }
        }
        let rect = block.rect();
        let shows = |speck: &&Speck<'_>| {
            speck.shape() >= cover && speck.bounds.intersection(rect).is_some()
        };
        view.specks.reserve(self.specks.len() / 2 + 4);
        view.specks.extend(self.specks.iter().copied().filter(shows));
        view.is_uniform &= view.specks.is_empty();
        view
    }

    /// Adds the entries of a brick in its block, or of that block if it is uniform. It then has at
    /// most one corner, its own, which gives a full mask at any size.
    pub(super) fn paint(&self, block: Block, out: &mut Vec<Entry>) {
        let rect = block.rect();
        let mut specks = self
            .specks
            .iter()
            .rev()
            .filter(|speck| speck.bounds.intersection(rect).is_some())
            .peekable();
        // The last shape is on top, so it has the first pick of the pixels.
        let mut free = brick::FULL;
        let mut paint = |shape: &[Corner]| {
            let flips = |corner: &Corner| {
                south_east_of(corner.x.saturating_sub(rect.x), corner.y.saturating_sub(rect.y))
            };
            let mask = free & shape.iter().map(flips).fold(0, |flipped, mask| flipped ^ mask);
            free ^= mask;
            if mask != 0 {
                out.push(Entry { block, mask, label: shape[0].shape });
            }
        };
        for shape in self.corners.chunk_by(|a, b| a.shape == b.shape).rev() {
            while let Some(speck) = specks.next_if(|speck| speck.shape() > shape[0].shape) {
                paint(speck.corners);
            }
            paint(shape);
        }
        specks.for_each(|speck| paint(speck.corners));
    }
}

/// The pixels of a brick from a column and a row on. Either may lie beyond it.
#[inline(always)]
fn south_east_of(column: u32, row: u32) -> u64 {
    let columns = (brick::NORTH_ROW << column.min(8) & brick::NORTH_ROW) * brick::WEST_COLUMN;
    columns.unbounded_shl(8 * row.min(8))
}

/// The corners of one shape that lie on the north or the west edge of a block.
struct Edges {
    block: Block,
    corners: Vec<Corner>,
    /// A flag for each point of the two edges, all false between shapes. There are none if the
    /// edges are so long that sorting is quicker.
    is_odd: Vec<bool>,
}

impl Edges {
    #[inline(always)]
    fn new(block: Block, corner_count: usize) -> Self {
        let side = block.side() as usize;
        let flags = if side <= 64 * corner_count { 2 * side } else { 0 };
        Self {
            block,
            corners: Vec::with_capacity(corner_count.min(1024)),
            is_odd: vec![false; flags],
        }
    }

    /// Appends those that occur an odd number of times, and forgets all.
    #[inline(always)]
    fn move_odd_ones(&mut self, out: &mut Vec<Corner>) {
        if self.is_odd.is_empty() {
            out.extend(odd_ones(std::mem::take(&mut self.corners)));
            return;
        }
        // The points are counted up the west edge, and on along the north one.
        let Rect { x, y, width, .. } = self.block.rect();
        let place = |corner: &Corner| (width + (corner.x - x) - (corner.y - y)) as usize;
        for corner in &self.corners {
            self.is_odd[place(corner)] ^= true;
        }
        for corner in self.corners.drain(..) {
            if std::mem::take(&mut self.is_odd[place(&corner)]) {
                out.push(corner);
            }
        }
    }
}
