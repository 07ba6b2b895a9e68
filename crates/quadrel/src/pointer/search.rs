//! Samet's neighbour procedures. They follow father and son links, and use no coordinates.

use super::arena::{Arena, Id};
use crate::{Direction, Quadrant, Side};

impl Arena {
    /// GTEQUAL_ADJ_NEIGHBOR and GTEQUAL_CORNER_NEIGHBOR as one loop. `None` at the root's edge.
    ///
    /// It climbs to the nearest common ancestor, and comes down by the mirrored path. A son type
    /// is mirrored in each axis along which the step is still leaving the father: in one that is
    /// REFLECT, and in both OPQUAD.
    #[inline]
    pub(super) fn at_least_neighbor(&self, mut id: Id, direction: Direction) -> Option<Id> {
        let [dx, dy] = direction.offset();
        let mut leaving = usize::from(dx != 0) | usize::from(dy != 0) << 1;
        let towards = usize::from(dx > 0) | usize::from(dy > 0) << 1;
        // A stack of son types, two bits each, above a marker bit.
        let mut path: u64 = 1;
        while leaving != 0 {
            let son_type = id.son_type() as usize;
            id = self.father(id)?;
            path = path << 2 | (son_type ^ leaving) as u64;
            leaving &= !(son_type ^ towards);
        }
        while path != 1
            && let Some(son) = self.son(id, Quadrant::ALL[path as usize % 4])
        {
            (id, path) = (son, path >> 2);
        }
        Some(id)
    }

    /// The leaf in one corner of a node.
    #[inline]
    pub(super) fn corner_leaf(&self, mut id: Id, corner: Quadrant) -> Id {
        while let Some(son) = self.son(id, corner) {
            id = son;
        }
        id
    }

    /// ALIGNED: whether the smaller of two adjacent nodes lies at this end of the larger.
    pub(super) fn aligned(&self, a: Id, b: Id, side: Side) -> bool {
        let mut smaller = if self.level(a) < self.level(b) { a } else { b };
        for _ in 0..self.level(a).abs_diff(self.level(b)) {
            if !smaller.son_type().touches(side) {
                return false;
            }
            smaller = self.father(smaller).unwrap_or(smaller);
        }
        true
    }
}
