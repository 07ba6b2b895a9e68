use std::fmt;

use rustc_hash::FxHashMap;

use super::Node;
use super::arena::{Arena, Id, Slot};
use super::links::{Links, SideLinks};
use crate::{Block, Border, Frame, Quadrant, Side, Value};

/// A mask or a label raster as Samet's quadtree of linked nodes, which can be edited in place.
///
/// White pixels are absent, and black ones have a value. Every edit leaves the tree canonical:
/// four equal sons are merged at once. For bulk work convert it to a [`LabelMap`](crate::LabelMap),
/// which is several times smaller. Both conversions take time linear in the number of leaves.
///
/// Leaves stay within the frame, so a frame with an odd side has pixel leaves along that edge.
///
/// ```
/// # use quadrel::{Content, Frame, PointerTree, Rect, Side};
/// let mut tree = PointerTree::new(Frame::new(8, 8)?)?;
/// tree.fill(Rect::new(4, 0, 4, 4), Some(1))?;
/// tree.set(3, 2, Some(1))?;
///
/// let east = tree.leaf_at(3, 2).unwrap().at_least_neighbor(Side::East).unwrap();
/// assert_eq!((east.content(), east.level()), (Content::Black(1), 2));
/// assert_eq!(tree.to_region()?.to_string(), "031 1XX");
/// # Ok::<(), quadrel::Error>(())
/// ```
#[derive(Clone)]
pub struct PointerTree {
    pub(super) frame: Frame,
    pub(super) arena: Arena,
    pub(super) links: SideLinks,
    pub(super) border: Option<Border>,
    /// Every value that has been used, and the label of each.
    pub(super) values: Vec<Value>,
    pub(super) labels: FxHashMap<Value, u32>,
}

/// A node with its block, which the arena does not store.
pub(super) struct Located {
    pub id: Id,
    pub block: Block,
}

impl PointerTree {
    /// The size of the raster.
    pub fn frame(&self) -> Frame {
        self.frame
    }

    /// The node of the frame's root block.
    pub fn root(&self) -> Node<'_> {
        Node::new(self, Id::ROOT)
    }

    /// The leaf that holds pixel (x, y), or `None` beyond the frame. Takes one step a level.
    pub fn leaf_at(&self, x: u32, y: u32) -> Option<Node<'_>> {
        self.frame.contains(x, y).then(|| Node::new(self, self.descend(Block::at(x, y, 0))))
    }

    /// The node, gray or a leaf, that stands for exactly this block.
    pub fn node(&self, block: Block) -> Option<Node<'_>> {
        if !self.frame.contains(block.x(), block.y()) {
            return None;
        }
        let id = self.descend(block);
        (self.arena.level(id) == block.level()).then(|| Node::new(self, id))
    }

    /// The deepest node that holds a block of the root.
    pub(super) fn descend(&self, block: Block) -> Id {
        let mut id = Id::ROOT;
        // The digits of its Morton code, from the highest, are the sons to take.
        for level in (block.level()..self.arena.level(Id::ROOT)).rev() {
            let quadrant = Quadrant::ALL[(block.span().start >> (2 * level)) as usize % 4];
            let Some(son) = self.arena.son(id, quadrant) else { break };
            id = son;
        }
        id
    }

    /// The nodes in preorder, which has the leaves in Z order. Those beyond the frame are left out.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.walk().map(|located| Node::new(self, located.id))
    }

    /// The black and white leaves, in Z order.
    pub fn leaves(&self) -> impl Iterator<Item = Node<'_>> {
        self.nodes().filter(|node| node.is_leaf())
    }

    /// [`nodes`](Self::nodes), with their blocks.
    pub(super) fn walk(&self) -> impl Iterator<Item = Located> {
        let mut waiting = vec![Located { id: Id::ROOT, block: self.frame.root() }];
        std::iter::from_fn(move || {
            let next = waiting.pop()?;
            if let Some(sons) = self.arena.sons(next.id)
                && let Some(children) = next.block.children()
            {
                // The last is stacked first, so that they come off in Z order.
                for (id, block) in sons.into_iter().zip(children).rev() {
                    if self.arena.slot(id) != Slot::OUTSIDE {
                        waiting.push(Located { id, block });
                    }
                }
            }
            Some(next)
        })
    }

    /// Says what a search finds beyond the frame: with `None`, the default, no neighbour, and
    /// else a [border node](Node::is_border) of this colour.
    pub fn set_border(&mut self, border: Option<Border>) {
        self.border = border;
    }

    /// Adds or drops ropes or a net, in time linear in the tree.
    pub fn set_links(&mut self, links: Links) {
        self.links = SideLinks::new(&self.arena, links);
    }

    /// The bytes that it holds on the heap.
    pub fn memory_bytes(&self) -> u64 {
        let values = size_of::<Value>() * self.values.capacity()
            + size_of::<(Value, u32)>() * self.labels.capacity();
        (self.arena.memory_bytes() + self.links.memory_bytes() + values) as u64
    }

    /// Checks the structure from scratch, and names the first fault. It is for tests.
    #[doc(hidden)]
    pub fn validate(&self) -> Result<(), &'static str> {
        let ensure = |holds: bool, fault| if holds { Ok(()) } else { Err(fault) };
        let arena = &self.arena;
        let fresh = SideLinks::new(arena, self.links.kind);
        let mut grays = 0;
        for Located { id, block } in self.walk() {
            ensure(arena.block(id) == block, "a wrong father or level")?;
            ensure(self.frame.contains(block.x(), block.y()), "a node beyond the frame")?;
            let same_link = |side| self.links.get(id, side) == fresh.get(id, side);
            ensure(Side::ALL.into_iter().all(same_link), "a stale rope or net link")?;
            let Some((sons, children)) = arena.sons(id).zip(block.children()) else {
                ensure(
                    self.frame.rect().contains_rect(block.rect()),
                    "a leaf across the frame's edge",
                )?;
                continue;
            };
            grays += 1;
            let slots = sons.map(|son| arena.slot(son));
            ensure(slots != [slots[0]; 4], "four sons that should be merged")?;
            for (slot, child) in slots.into_iter().zip(children) {
                let inside = self.frame.contains(child.x(), child.y());
                ensure(slot != Slot::OUTSIDE || !inside, "a part of the frame marked as border")?;
            }
        }
        ensure(grays == arena.gray_count(), "a family that is neither used nor free")
    }
}

impl fmt::Debug for PointerTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PointerTree({}, {} gray nodes)", self.frame, self.arena.gray_count())
    }
}
