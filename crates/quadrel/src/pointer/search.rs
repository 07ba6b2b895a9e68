//! The neighbour procedures of Samet (1982). They follow father and son links, and use no
//! coordinates.

use super::arena::{Arena, Id};
use crate::{Direction, Quadrant, Side};

/// A stack of son types in one word, with the top of the stack in the low bits.
///
/// ```text
/// 0 … 0 1 yx yx yx     a marker bit, and then three son types
/// ```
struct SonTypes(u64);

impl SonTypes {
    const EMPTY: Self = Self(1);

    #[inline(always)]
    fn push(&mut self, digit: usize) {
        self.0 = self.0 << 2 | digit as u64;
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Quadrant> {
        if self.0 == Self::EMPTY.0 {
            return None;
        }
        let top = Quadrant::ALL[self.0 as usize % 4];
        self.0 >>= 2;
        Some(top)
    }
}

/// A set of axes, each as the bit that it has in a quadrant's digit.
#[inline(always)]
fn axis_bits(x: bool, y: bool) -> usize {
    (usize::from(x) * Quadrant::EAST_BIT) | (usize::from(y) * Quadrant::SOUTH_BIT)
}

impl Arena {
    /// GTEQUAL_ADJ_NEIGHBOR and GTEQUAL_CORNER_NEIGHBOR as one loop. `None` at the root's edge.
    ///
    /// It climbs to the nearest common ancestor, and comes down by the mirrored path. A son type
    /// is mirrored in each axis along which the step is still leaving the father: in one that is
    /// REFLECT, and in both OPQUAD.
    #[inline]
    pub(super) fn at_least_neighbor(&self, mut id: Id, direction: Direction) -> Option<Id> {
        let [dx, dy] = direction.offset();
        let mut leaving = axis_bits(dx != 0, dy != 0);
        let towards = axis_bits(dx > 0, dy > 0);
        let mut path = SonTypes::EMPTY;
        while leaving != 0 {
            let son_type = id.son_type() as usize;
            id = self.father(id)?;
            path.push(son_type ^ leaving);
            // The step leaves the father too only along an axis in which the son lies on the side
            // that it heads for.
            leaving &= !(son_type ^ towards);
        }
        // A leaf on the way down is a larger neighbour.
        while let Some(quadrant) = path.pop()
            && let Some(son) = self.son(id, quadrant)
        {
            id = son;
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
        // It does just if it lies along that side of each ancestor, up to the larger one's level.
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
