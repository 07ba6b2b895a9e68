use std::fmt;

use super::arena::{Id, Slot};
use super::{Links, PointerTree};
use crate::{Block, Border, Content, Direction, Quadrant, Side};

/// A node of a [`PointerTree`], with the procedures of Samet (1982) for finding its neighbours.
///
/// They follow links alone, in loops and with no coordinates. On average each follows 4 to 6
/// links, however deep the tree. A node borrows its tree, so an edit cannot leave it stale.
///
/// Where a neighbour would lie beyond the frame, they give what the tree's
/// [border](PointerTree::set_border) says.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a PointerTree,
    /// [`Id::NONE`] for a border node.
    id: Id,
    level: u8,
}

impl<'a> Node<'a> {
    #[inline(always)]
    pub(super) fn new(tree: &'a PointerTree, id: Id) -> Self {
        Self { tree, id, level: tree.arena.level(id) }
    }

    /// The node that a search from this one found, or the border if it left the frame.
    #[inline(always)]
    fn found(self, id: Option<Id>) -> Option<Self> {
        match id {
            Some(id) if self.tree.arena.slot(id) != Slot::OUTSIDE => Some(Self::new(self.tree, id)),
            _ => self.tree.border.map(|_| Self { id: Id::NONE, ..self }),
        }
    }

    #[inline(always)]
    fn id(self) -> Option<Id> {
        (self.id != Id::NONE).then_some(self.id)
    }

    /// Whether it stands for what lies beyond the frame. Such a leaf has the level of the node
    /// from which it was found, and has no block, father or neighbours.
    pub fn is_border(self) -> bool {
        self.id().is_none()
    }

    /// Whether it is black or white, and so has no sons.
    #[inline]
    pub fn is_leaf(self) -> bool {
        !self.tree.arena.is_gray(self.id)
    }

    /// What it holds.
    #[inline]
    pub fn content(self) -> Content {
        let slot = self.tree.arena.slot(self.id);
        match slot.label() {
            Some(label) => Content::Black(self.tree.values[label]),
            None if slot.is_gray() => Content::Gray,
            None if self.is_border() && self.tree.border == Some(Border::Black) => {
                Content::Black(1)
            }
            None => Content::White,
        }
    }

    /// The base-2 logarithm of its side.
    #[inline]
    pub fn level(self) -> u8 {
        self.level
    }

    /// Its place, found by climbing to the root. `None` for the border.
    pub fn block(self) -> Option<Block> {
        Some(self.tree.arena.block(self.id()?))
    }

    /// The node of which it is a quarter.
    #[doc(alias = "father")]
    pub fn parent(self) -> Option<Self> {
        Some(Self::new(self.tree, self.tree.arena.father(self.id()?)?))
    }

    /// One quarter of a gray node.
    #[doc(alias = "son")]
    pub fn child(self, quadrant: Quadrant) -> Option<Self> {
        let son = self.tree.arena.son(self.id, quadrant)?;
        Self::new(self.tree, son).found(Some(son))
    }

    /// Which quarter of its parent it is.
    #[doc(alias = "son_type")]
    pub fn quadrant(self) -> Option<Quadrant> {
        self.id().filter(|&id| id != Id::ROOT).map(Id::son_type)
    }

    /// The neighbour of equal or larger size. Ropes and nets cross only sides.
    #[inline(always)]
    fn search(self, id: Id, direction: Direction) -> Option<Id> {
        let PointerTree { arena, links, .. } = self.tree;
        match direction.side() {
            Some(side) => links.at_least_neighbor(arena, id, side),
            None => arena.at_least_neighbor(id, direction),
        }
    }

    /// The node of equal size across a side or a corner, or `None` if a larger leaf lies there:
    /// EQUAL_ADJ_NEIGHBOR and EQUAL_CORNER_NEIGHBOR.
    #[inline]
    pub fn equal_neighbor(self, direction: impl Into<Direction>) -> Option<Self> {
        self.at_least_neighbor(direction).filter(|other| other.level == self.level)
    }

    /// The leaf of equal or larger size across a side or a corner, or else the gray node of equal
    /// size: GTEQUAL_ADJ_NEIGHBOR and GTEQUAL_CORNER_NEIGHBOR.
    ///
    /// A larger diagonal neighbour need not end at the corner.
    #[inline]
    pub fn at_least_neighbor(self, direction: impl Into<Direction>) -> Option<Self> {
        self.found(self.search(self.id()?, direction.into()))
    }

    /// The leaf of any size across `side` that is nearest to `corner`: CORNER_ADJ_NEIGHBOR. It is
    /// `None` if the corner is not on that side.
    #[inline]
    pub fn side_neighbor(self, side: Side, corner: Quadrant) -> Option<Self> {
        if !corner.touches(side) {
            return None;
        }
        // The leaf lies in the mirrored corner of the neighbour of equal or larger size.
        let across = self.search(self.id()?, side.into());
        self.found(across.map(|id| self.tree.arena.corner_leaf(id, corner.reflect(side))))
    }

    /// The leaf of any size across `corner`: CORNER_CORNER_NEIGHBOR.
    #[inline]
    pub fn corner_neighbor(self, corner: Quadrant) -> Option<Self> {
        let across = self.search(self.id()?, corner.into());
        self.found(across.map(|id| self.tree.arena.corner_leaf(id, corner.opposite())))
    }

    /// Whether two nodes of one tree that share a side end together towards `side`: ALIGNED. A
    /// border node is aligned with any.
    pub fn is_aligned(self, other: Self, side: Side) -> bool {
        let ids = self.id().zip(other.id());
        std::ptr::eq(self.tree, other.tree)
            && ids.is_none_or(|(a, b)| self.tree.arena.aligned(a, b, side))
    }

    /// Hunter's adjacency tree, in preorder: the neighbour of equal or larger size across `side`,
    /// and all its descendants that touch this node.
    pub fn adjacency_tree(self, side: Side) -> impl Iterator<Item = Self> {
        // `next` is apart from the stack so that a lone leaf allocates nothing.
        let mut next = self.at_least_neighbor(side);
        let mut waiting = Vec::new();
        std::iter::from_fn(move || {
            let node = next.take().or_else(|| waiting.pop())?;
            let [first, second] = side.opposite().quadrants().map(|quadrant| node.child(quadrant));
            next = first;
            if let Some(second) = second {
                waiting.push(second);
            }
            Some(node)
        })
    }

    /// The leaves that touch it in a direction: all those along a side, in Z order, or the one at
    /// a corner.
    pub fn touching_leaves(self, direction: impl Into<Direction>) -> impl Iterator<Item = Self> {
        let direction = direction.into();
        let along_side =
            direction.side().into_iter().flat_map(move |side| self.adjacency_tree(side));
        let at_corner = direction.corner().and_then(|corner| self.corner_neighbor(corner));
        along_side.filter(|node| node.is_leaf()).chain(at_corner)
    }

    /// The node to which a rope leads from this side. It is `None` unless the tree has
    /// [`Links::Ropes`].
    pub fn rope(self, side: Side) -> Option<Self> {
        let links = &self.tree.links;
        if links.kind != Links::Ropes {
            return None;
        }
        self.found(links.get(self.id()?, side)).filter(|other| !other.is_border())
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.tree, other.tree) && self.id == other.id && self.level == other.level
    }
}

impl Eq for Node<'_> {}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.block().and_then(|block| self.tree.frame.code(block)) {
            Some(code) => write!(f, "Node({code}, {:?})", self.content()),
            None => write!(f, "Node(border, {:?})", self.content()),
        }
    }
}
