//! From chains back to a region.

use super::Chain;
use crate::linear::{Condenser, Entry, Tree};
use crate::{Block, Error, Frame, Rect, Region, brick};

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
        let mut condenser = Condenser::new(frame, 0);
        fill(Tree::root_of(frame), corners, &mut condenser);
        Ok(Self::new(condenser.finish()?))
    }
}

/// The items that occur an odd number of times, in order.
pub(super) fn odd_ones<T: Copy + Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    let groups = items.chunk_by(PartialEq::eq);
    groups.filter(|same| same.len() % 2 == 1).map(|same| same[0]).collect()
}

/// Each corner flips all the pixels to its south-east. Seen from inside a block, one to the north
/// or west acts as if it lay on the block's edge, where most cancel in pairs.
fn fill(block: Block, corners: &[[u32; 2]], condenser: &mut Condenser) {
    let (x, y, side) = (block.x(), block.y(), block.side());
    let moved_in = corners.iter().map(|corner| [corner[0].max(x), corner[1].max(y)]);
    let own = odd_ones(moved_in.filter(|c| c[0] - x < side && c[1] - y < side).collect());
    if own == [[x, y]] || block.level() == brick::LEVEL {
        let flipped = own.iter().map(|corner| brick::rectangle(corner[0] - x..8, corner[1] - y..8));
        condenser.push(Entry { block, mask: flipped.fold(0, |mask, flip| mask ^ flip), label: 0 });
    } else if !own.is_empty() {
        block.children().into_iter().flatten().for_each(|child| fill(child, &own, condenser));
    }
}
