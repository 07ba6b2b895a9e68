//! A chain as Dyer, Rosenfeld and Samet walk it: from one pair of leaves to the next.

use super::Chain;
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
        let leaf = |[x, y]: [u32; 2]| self.tree().leaf_at(x, y);
        let (mut stretches, mut done) = (chain.stretches().peekable(), 0);
        std::iter::from_fn(move || {
            if stretches.next_if(|stretch| done >= stretch.length).is_some() {
                done = 0;
            }
            let stretch = stretches.peek()?;
            let [(black, Some(_)), (white, None)] = stretch.pixels(done).map(|pixel| {
                leaf(pixel).map_or((None, None), |(block, label)| (Some(block), label))
            }) else {
                return None;
            };
            let step = Step::new(black?, white, stretch.side());
            let length = step.length.min(stretch.length - done);
            done += length;
            Some(Step { length, ..step })
        })
    }
}

impl PointerTree {
    /// The steps round the component of the first black leaf in Z order: the paper's CHAINCODE.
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

    /// The steps of the boundary on which a chain starts, found by the paper's NEXT_LINK from
    /// the tree's links alone. Only the chain's first edge is used, and there are no steps unless
    /// that has a black pixel on its right and none on its left.
    ///
    /// Pixels of any value count as black. Each step takes constant time on average, and then
    /// one step a level to name its blocks.
    pub fn steps(&self, chain: &Chain, connectivity: Connectivity) -> impl Iterator<Item = Step> {
        let first = chain.stretches().next().and_then(|stretch| {
            let [black, white] = stretch.pixels(0).map(|[x, y]| self.leaf_at(x, y));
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
/// whatever colour the tree gives it.
fn across(leaf: Node<'_>, side: Side, end: Side) -> Option<Node<'_>> {
    let corner: Quadrant = side.corner(end)?;
    leaf.side_neighbor(side, corner).filter(|other| !other.is_border())
}

impl Pair<'_> {
    /// The paper's NEXT_LINK. Its three cases come down to the two leaves that lie ahead.
    fn next(self, connectivity: Connectivity) -> Option<Self> {
        let Self { black, white, side } = self;
        let ahead = side.clockwise();
        let past_black = || across(black, ahead, side);
        let past_white = || across(white?, ahead, side.opposite());
        let (right, left) = match white.filter(|&white| !black.is_aligned(white, ahead)) {
            None => (past_black(), past_white()),
            Some(white) if black.level() > white.level() => (Some(black), past_white()),
            Some(_) => (past_black(), white),
        };
        Some(if is_black(left) && (is_black(right) || connectivity == Connectivity::Eight) {
            Self { black: left?, white, side: side.counter_clockwise() }
        } else if is_black(right) {
            Self { black: right?, white: left, side }
        } else {
            Self { black, white: right, side: ahead }
        })
    }
}
