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

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::Chain;
use super::view::{Speck, View};
use crate::linear::{Entry, Tree};
use crate::{Block, Error, Frame, LabelMap, Rect, Region, Value, brick};

/// A block with more corners and specks than this is shared out among threads.
const PARALLEL_ITEMS: usize = 8192;

/// The entries of a block of this level are counted against the limit all at once.
const SMALL_LEVEL: u8 = 7;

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
    let (specks, others) = Speck::set_apart(corners);
    let all = View { corners: others, specks: specks.iter().collect(), is_uniform: false };
    let mut entries = Vec::new();
    fill_block(Tree::root_of(frame), &all, &AtomicUsize::new(room), &mut entries)
        .map_err(|NoRoom| Error::TooIntricate)?;
    drop(all);
    LabelMap::from_entries(frame, entries, values)
}

/// There are more entries than there is room for.
struct NoRoom;

/// Adds the entries of a block, and divides it until each part is uniform or is a brick. `room` is
/// how many more entries all threads may make.
fn fill_block(
    block: Block,
    parent: &View<'_>,
    room: &AtomicUsize,
    out: &mut Vec<Entry>,
) -> Result<(), NoRoom> {
    let view = parent.within(block);
    let Some(children) =
        block.children().filter(|_| !view.is_uniform && block.level() > SMALL_LEVEL)
    else {
        let before = out.len();
        fill_small(block, &view, out);
        let take = |left: usize| left.checked_sub(out.len() - before);
        return room.try_update(Relaxed, Relaxed, take).map(drop).map_err(|_| NoRoom);
    };
    if view.corners.len() + view.specks.len() <= PARALLEL_ITEMS {
        return children.into_iter().try_for_each(|child| fill_block(child, &view, room, out));
    }
    let parts = children.par_iter().map(|&child| {
        let mut part = Vec::new();
        fill_block(child, &view, room, &mut part).map(|()| part)
    });
    for part in parts.collect::<Result<Vec<_>, NoRoom>>()? {
        out.extend(part);
    }
    Ok(())
}

/// The same for a block that is small or uniform, and its own view.
fn fill_small(block: Block, view: &View<'_>, out: &mut Vec<Entry>) {
    if view.is_uniform || block.level() == brick::LEVEL {
        return view.paint(block, out);
    }
    for child in block.children().into_iter().flatten() {
        if child.level() == brick::LEVEL {
            view.paint(child, out);
        } else {
            fill_small(child, &view.within(child), out);
        }
    }
}
