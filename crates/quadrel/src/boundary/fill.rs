//! From the corners of shapes, such as chains, back to a tree.
//!
//! A corner *flips* all the pixels to its south-east, and a shape is the pixels that its corners
//! flip an odd number of times. So their order does not matter, and two at one point cancel.
//!
//! ```text
//!   •───────•─────
//!   │ 1   1 │ 2        the four corners of a rectangle,
//!   •───────•─────     and how often they flip each pixel
//!   │ 2   2 │ 4
//! ```

use super::Chain;
use crate::linear::{Entry, Tree};
use crate::{Block, Error, Frame, LabelMap, Rect, Region, Value, brick};

/// A corner of a shape.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Corner {
    /// The shape's number, which becomes the label of its pixels.
    pub shape: u32,
    pub x: u32,
    pub y: u32,
}

impl Region {
    /// The pixels inside an odd number of the chains. It undoes [`chains`](Self::chains).
    ///
    /// Time follows the chains' corners and the size of the result, not its area.
    ///
    /// ```
    /// # use quadrel::{Chain, Frame, Region};
    /// let square = Chain::parse([2, 0], "00332211")?;
    /// assert_eq!(Region::from_chains(Frame::new(4, 4)?, [&square])?.to_string(), "1X");
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::OutsideFrame`] if a chain leaves the frame, and [`Error::TooIntricate`] if the
    /// result is too much for one tree.
    pub fn from_chains<'a>(
        frame: Frame,
        chains: impl IntoIterator<Item = &'a Chain>,
    ) -> Result<Self, Error> {
        let mut corners = Vec::new();
        for chain in chains {
            frame.check(bounds(chain))?;
            // Only a vertical edge changes which side of the boundary a row of pixels is on.
            let vertical = chain.corners.windows(2).filter(|edge| edge[0][0] == edge[1][0]);
            corners.extend(vertical.flatten());
        }
        Self::from_corners(frame, &corners)
    }

    /// The pixels that lie to the south-east of an odd number of corners. All must be in the frame.
    pub(super) fn from_corners(frame: Frame, corners: &[[u32; 2]]) -> Result<Self, Error> {
        let corners = Vec::from_iter(corners.iter().map(|&[x, y]| Corner { shape: 0, x, y }));
        Ok(Self::new(fill(frame, &corners, &[Some(1)], usize::MAX)?.into_tree()))
    }
}

/// The smallest rectangle that holds a chain.
fn bounds(chain: &Chain) -> Rect {
    let [columns, rows] = [0, 1].map(|axis| {
        let coordinates = || chain.corners.iter().map(move |corner| corner[axis]);
        coordinates().fold(u32::MAX, u32::min)..coordinates().fold(0, u32::max)
    });
    Rect::new(columns.start, rows.start, columns.end - columns.start, rows.end - rows.start)
}

/// The items that occur an odd number of times, in order.
pub(super) fn odd_ones<T: Copy + Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    let groups = items.chunk_by(PartialEq::eq);
    groups.filter(|same| same.len() % 2 == 1).map(|same| same[0]).collect()
}

/// The map of shapes that lie in the frame, each with a value, and the later over the earlier.
/// `corners` come shape by shape, and `values` is by shape.
///
/// It is [`Error::TooIntricate`] if it needs more entries than `room`.
pub(super) fn fill(
    frame: Frame,
    corners: &[Corner],
    values: &[Option<Value>],
    room: usize,
) -> Result<LabelMap, Error> {
    let mut entries = Vec::new();
    fill_block(Tree::root_of(frame), corners, room, &mut entries)
        .map_err(|NoRoom| Error::TooIntricate)?;
    LabelMap::from_entries(frame, entries, values)
}

/// There are more entries than there is room for.
struct NoRoom;

/// Adds the entries of a block, and divides it until each part is uniform or is a brick.
fn fill_block(
    block: Block,
    corners: &[Corner],
    room: usize,
    out: &mut Vec<Entry>,
) -> Result<(), NoRoom> {
    let View { corners, is_uniform } = View::of(block, corners);
    if !is_uniform
        && block.level() > brick::LEVEL
        && let Some(children) = block.children()
    {
        for child in children {
            fill_block(child, &corners, room, out)?;
        }
        return Ok(());
    }

    // The last shape is on top, so it has the first pick of the pixels. A uniform block has at most
    // one corner, its own, which gives a full mask at any size.
    let x = block.x();
    let y = block.y();
    let mut free = brick::FULL;
    for shape in corners.chunk_by(|a, b| a.shape == b.shape).rev() {
        let mut flipped = 0;
        for corner in shape {
            flipped ^= brick::rectangle(corner.x - x..8, corner.y - y..8);
        }
        let mask = free & flipped;
        free ^= mask;
        out.push(Entry { block, mask, label: shape[0].shape });
    }
    if out.len() > room { Err(NoRoom) } else { Ok(()) }
}

/// The shapes as they are seen from inside one block.
struct View {
    /// The corners that matter there. All are within the block.
    corners: Vec<Corner>,
    /// Whether one shape covers it, or none reaches it.
    is_uniform: bool,
}

impl View {
    /// A corner to the north or west of a block acts as if it lay on the block's edge, where most
    /// cancel in pairs. One to the south or east flips nothing in it.
    #[inline(always)]
    fn of(block: Block, corners: &[Corner]) -> Self {
        let x = block.x();
        let y = block.y();
        let side = block.side();
        let mut view = Self { corners: Vec::new(), is_uniform: true };
        for shape in corners.chunk_by(|a, b| a.shape == b.shape) {
            let moved_in = shape
                .iter()
                .map(|&corner| Corner { x: corner.x.max(x), y: corner.y.max(y), ..corner })
                .filter(|corner| corner.x - x < side && corner.y - y < side);
            let inside = odd_ones(moved_in.collect());
            let covers_block = matches!(inside[..], [only] if only.x == x && only.y == y);
            if covers_block {
                // It hides the shapes before it.
                view = Self { corners: inside, is_uniform: true };
            } else {
                view.is_uniform &= inside.is_empty();
                view.corners.extend(inside);
            }
        }
        view
    }
}
