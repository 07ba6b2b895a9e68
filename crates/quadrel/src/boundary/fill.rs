//! From chains back to a region.

use super::Chain;
use crate::linear::{Entry, Tree};
use crate::{Block, Error, Frame, LabelMap, Rect, Region, Value, brick};

/// A corner `[x, y]` of a shape, after the shape's number. It flips, for that shape, all the pixels
/// to its south-east.
pub(super) type Corner = (u32, [u32; 2]);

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
    pub fn from_chains<'a>(
        frame: Frame,
        chains: impl IntoIterator<Item = &'a Chain>,
    ) -> Result<Self, Error> {
        let mut corners = Vec::new();
        for chain in chains {
            let [x, y] = [0, 1].map(|axis| {
                let coordinates = || chain.corners.iter().map(move |corner| corner[axis]);
                coordinates().fold(u32::MAX, u32::min)..coordinates().fold(0, u32::max)
            });
            frame.check(Rect::new(x.start, y.start, x.end - x.start, y.end - y.start))?;
            // Only a vertical edge changes which side of the boundary a row of pixels is on.
            let vertical = chain.corners.windows(2).filter(|edge| edge[0][0] == edge[1][0]);
            corners.extend(vertical.flatten());
        }
        Self::from_corners(frame, &corners)
    }

    /// The pixels that lie to the south-east of an odd number of corners. All must be in the frame.
    pub(super) fn from_corners(frame: Frame, corners: &[[u32; 2]]) -> Result<Self, Error> {
        let corners = Vec::from_iter(corners.iter().map(|&corner| (0, corner)));
        Ok(Self::new(fill(frame, &corners, &[Some(1)], usize::MAX)?.into_tree()))
    }
}

/// The items that occur an odd number of times, in order.
pub(super) fn odd_ones<T: Copy + Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    let groups = items.chunk_by(PartialEq::eq);
    groups.filter(|same| same.len() % 2 == 1).map(|same| same[0]).collect()
}

/// The map of shapes that lie in the frame, each with a value, and the later over the earlier.
/// It is [`Error::TooIntricate`] if it needs more entries than `room`.
pub(super) fn fill(
    frame: Frame,
    corners: &[Corner],
    values: &[Option<Value>],
    room: usize,
) -> Result<LabelMap, Error> {
    let mut entries = Vec::new();
    fill_block(Tree::root_of(frame), corners, room, &mut entries).ok_or(Error::TooIntricate)?;
    LabelMap::from_entries(frame, entries, values)
}

/// Seen from inside a block, a corner to the north or west acts as if it lay on the block's edge,
/// where most cancel in pairs.
fn fill_block(block: Block, corners: &[Corner], room: usize, out: &mut Vec<Entry>) -> Option<()> {
    let (x, y, side) = (block.x(), block.y(), block.side());
    let mut own: Vec<Corner> = Vec::new();
    let mut is_uniform = true;
    for shape in corners.chunk_by(|a, b| a.0 == b.0) {
        let moved_in = shape.iter().map(|&(number, at)| (number, [at[0].max(x), at[1].max(y)]));
        let inside =
            odd_ones(moved_in.filter(|(_, at)| at[0] - x < side && at[1] - y < side).collect());
        // A shape that covers the block hides those before it.
        if matches!(inside[..], [(_, at)] if at == [x, y]) {
            (own, is_uniform) = (inside, true);
        } else {
            is_uniform &= inside.is_empty();
            own.extend(inside);
        }
    }
    if let Some(children) = block.children().filter(|_| !is_uniform && block.level() > brick::LEVEL)
    {
        return children.into_iter().try_for_each(|child| fill_block(child, &own, room, out));
    }
    let mut free = brick::FULL;
    for shape in own.chunk_by(|a, b| a.0 == b.0).rev() {
        let flips = shape.iter().map(|(_, at)| brick::rectangle(at[0] - x..8, at[1] - y..8));
        let mask = free & flips.fold(0, |mask, flip| mask ^ flip);
        free ^= mask;
        out.push(Entry { block, mask, label: shape[0].0 });
    }
    (out.len() <= room).then_some(())
}
