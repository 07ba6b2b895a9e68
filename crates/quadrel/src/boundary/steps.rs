//! A chain as Dyer, Rosenfeld and Samet (1980) walk it: from one pair of leaves to the next.

use super::Chain;
use super::chain::Flanks;
use crate::{Block, Connectivity, Content, Node, PointerTree, Quadrant, Region, Side};

/// The stretch of a boundary between one black leaf and one white leaf.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Step {
    /// The leaf on the right.
    pub black: Block,
    /// The leaf on the left, or `None` at the frame's edge.
    pub white: Option<Block>,
    /// The side of the black leaf that it runs along. [`Side::link`] gives its digit.
    pub side: Side,
    /// The number of its unit edges, which is the side of the smaller leaf.
    pub length: u32,
}

impl Step {
    fn new(black: Block, white: Option<Block>, side: Side) -> Self {
        Self { black, white, side, length: white.map_or(u32::MAX, Block::side).min(black.side()) }
    }
}

impl Region {
    /// The steps of one of this region's [`chains`](Self::chains). Each costs two searches. They
    /// stop early if the chain is not a boundary of the region.
    pub fn steps(&self, chain: &Chain) -> impl Iterator<Item = Step> {
        let leaf_at = |[x, y]: [u32; 2]| self.tree().leaf_at(x, y);
        let mut stretches = chain.stretches().peekable();
        // How many unit edges of the current stretch lie behind.
        let mut done = 0;
        std::iter::from_fn(move || {
            if stretches.next_if(|stretch| done >= stretch.length).is_some() {
                done = 0;
            }
            let stretch = stretches.peek()?;
            let Flanks { right, left } = stretch.flanks(done);
            let Some((black, Some(_))) = leaf_at(right) else {
                return None;
            };
            let white = match leaf_at(left) {
                Some((_, Some(_))) => return None,
                Some((white, None)) => Some(white),
                None => None,
            };
            let step = Step::new(black, white, stretch.side());
            let length = step.length.min(stretch.length - done);
            done += length;
            Some(Step { length, ..step })
        })
    }
}

impl PointerTree {
    /// The steps round the component of the first black leaf in Z order: CHAINCODE, by Dyer,
    /// Rosenfeld and Samet (1980).
    ///
    /// ```
    /// # use quadrel::{Connectivity, PointerTree};
    /// let tree = PointerTree::from_region(&"0X 10".parse()?)?;
    /// let steps = tree.outline(Connectivity::Four).map(|step| (step.side.link(), step.length));
    /// assert!(steps.eq([(0, 2), (0, 1), (3, 1), (2, 1), (3, 1), (2, 2), (1, 2)]));
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn outline(&self, connectivity: Connectivity) -> impl Iterator<Item = Step> {
        let first = self.leaves().find(|&leaf| is_black(Some(leaf))).map(|black| Pair {
            black,
            white: across(black, Side::North, Side::West),
            side: Side::North,
        });
        walk(first, connectivity)
    }

    /// The steps of the boundary on which a chain starts, found from the tree's links alone by
    /// NEXT_LINK, of Dyer, Rosenfeld and Samet (1980). Only the chain's first edge is used, and
    /// there are no steps unless that has a black pixel on its right and none on its left.
    ///
    /// Pixels of any value count as black. Each step takes constant time on average, and then
    /// one step a level to name its blocks.
    pub fn steps(&self, chain: &Chain, connectivity: Connectivity) -> impl Iterator<Item = Step> {
        let first = chain.stretches().next().and_then(|stretch| {
            let Flanks { right, left } = stretch.flanks(0);
            let leaf_at = |[x, y]: [u32; 2]| self.leaf_at(x, y);
            let black = leaf_at(right);
            let white = leaf_at(left);
            let is_boundary = is_black(black) && !is_black(white);
            is_boundary.then_some(Pair { black: black?, white, side: stretch.side() })
        });
        walk(first, connectivity)
    }
}

/// A black leaf, and the white one on this side of it. The border is `None`.
#[derive(Clone, Copy, PartialEq)]
struct Pair<'a> {
    black: Node<'a>,
    white: Option<Node<'a>>,
    side: Side,
}

/// The steps from a pair on, until the boundary comes back to it.
fn walk(first: Option<Pair<'_>>, connectivity: Connectivity) -> impl Iterator<Item = Step> {
    let pairs = std::iter::successors(first, move |pair| {
        pair.next(connectivity).filter(|&next| Some(next) != first)
    });
    pairs.filter_map(|pair| {
        Some(Step::new(pair.black.block()?, pair.white.and_then(Node::block), pair.side))
    })
}

fn is_black(leaf: Option<Node<'_>>) -> bool {
    matches!(leaf.map(Node::content), Some(Content::Black(_)))
}

/// The leaf across one side of a leaf, at the end towards another side. The border is `None`
/// whatever colour the tree gives it. The search is CORNER_ADJ_NEIGHBOR, of Samet (1982).
fn across(leaf: Node<'_>, side: Side, end: Side) -> Option<Node<'_>> {
    let corner: Quadrant = side.corner(end)?;
    leaf.side_neighbor(side, corner).filter(|other| !other.is_border())
}

impl Pair<'_> {
    /// NEXT_LINK. Its three cases come down to the two leaves that lie ahead, at the point where
    /// the first of this pair ends. Along the north side of a black leaf:
    ///
    /// ```text
    ///   white │ left
    ///   ──────•
    ///   black │ right
    /// ```
    fn next(self, connectivity: Connectivity) -> Option<Self> {
        let Self { black, white, side } = self;
        let ahead = side.clockwise();

        // Unless the two end together, the larger goes on past the point, and is itself ahead.
        let unaligned = white.filter(|&white| !black.is_aligned(white, ahead));
        let black_goes_on = unaligned.is_some_and(|white| black.level() > white.level());
        let white_goes_on = unaligned.is_some() && !black_goes_on;
        let right = if black_goes_on { Some(black) } else { across(black, ahead, side) };
        let left = if white_goes_on {
            white
        } else {
            white.and_then(|white| across(white, ahead, side.opposite()))
        };

        // The boundary turns left, goes straight on, or turns right. If only the left leaf is
        // black, it touches this one by a corner, and the connectivity decides.
        Some(if is_black(left) && (is_black(right) || connectivity == Connectivity::Eight) {
            Self { black: left?, white, side: side.counter_clockwise() }
        } else if is_black(right) {
            Self { black: right?, white: left, side }
        } else {
            Self { black, white: right, side: ahead }
        })
    }
}
