//! Hunter's ropes and nets, as Samet (1982) describes them: stored links across the sides of nodes.

use super::arena::{Arena, Id};
use crate::{Quadrant, Side};

/// Which links a [`PointerTree`](crate::PointerTree) stores beside those to fathers and sons.
///
/// They change the cost of finding a neighbour across a side, and never the answer. Ropes and
/// nets take 16 bytes a node, and each edit repairs them round the nodes that it changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Links {
    /// None. A search climbs to the common ancestor and comes down again.
    #[default]
    Plain,
    /// Between adjacent nodes of equal size of which at least one is a leaf. A search climbs until
    /// it finds one.
    Ropes,
    /// From each node to its neighbour of equal or larger size. A search is one step.
    Net,
}

#[derive(Clone, Default)]
pub(super) struct SideLinks {
    pub kind: Links,
    /// By node and side, with [`Id::NONE`] where there is no link. It is empty for plain links.
    targets: Vec<[Id; 4]>,
}

impl SideLinks {
    pub(super) fn new(arena: &Arena, kind: Links) -> Self {
        let mut links = Self { kind, targets: Vec::new() };
        links.repair(arena, Id::ROOT);
        links
    }

    pub(super) fn memory_bytes(&self) -> usize {
        size_of::<[Id; 4]>() * self.targets.capacity()
    }

    /// The link that is stored for this side of a node.
    #[inline(always)]
    pub(super) fn get(&self, id: Id, side: Side) -> Option<Id> {
        let target = self.targets.get(id.index())?[side as usize];
        (target != Id::NONE).then_some(target)
    }

    /// The neighbour of equal or larger size, by the quickest way that the links allow.
    #[inline]
    pub(super) fn at_least_neighbor(&self, arena: &Arena, mut id: Id, side: Side) -> Option<Id> {
        match self.kind {
            Links::Net => self.get(id, side),
            // A leaf with no rope lies in the adjacency tree of a larger one, whose root has one.
            Links::Ropes if !arena.is_gray(id) => loop {
                match self.get(id, side) {
                    Some(neighbor) => return Some(neighbor),
                    None => id = arena.father(id)?,
                }
            },
            _ => arena.at_least_neighbor(id, side.into()),
        }
    }

    /// Sets every link within, from and to a node that has just been split or made a leaf.
    pub(super) fn repair(&mut self, arena: &Arena, id: Id) {
        if self.kind == Links::Plain {
            return;
        }
        self.targets.resize(arena.capacity(), [Id::NONE; 4]);
        self.link_inside(arena, id);
        for side in Side::ALL {
            let neighbor = arena.at_least_neighbor(id, side.into());
            self.link_side(arena, id, side, neighbor);
            // A larger neighbour has no link to this node. An equal one and its descendants may.
            if let Some(equal) = neighbor
                && arena.level(equal) == arena.level(id)
            {
                self.link_side(arena, equal, side.opposite(), Some(id));
            }
        }
    }

    /// Sets the links that lie within a node: those across the sides that brothers share.
    fn link_inside(&mut self, arena: &Arena, id: Id) {
        let Some(sons) = arena.sons(id) else { return };
        for (quadrant, son) in Quadrant::ALL.into_iter().zip(sons) {
            self.link_inside(arena, son);
            for side in Side::ALL.into_iter().filter(|&side| !quadrant.touches(side)) {
                self.link_side(arena, son, side, Some(sons[quadrant.reflect(side) as usize]));
            }
        }
    }

    /// Links a node, and its descendants along `side`, to their neighbours in `across`, which is
    /// the node's own neighbour of equal or larger size.
    fn link_side(&mut self, arena: &Arena, id: Id, side: Side, across: Option<Id>) {
        let is_rope = |other: Id| {
            arena.level(other) == arena.level(id) && !(arena.is_gray(id) && arena.is_gray(other))
        };
        let target = across.filter(|&other| self.kind == Links::Net || is_rope(other));
        self.targets[id.index()][side as usize] = target.unwrap_or(Id::NONE);
        for quadrant in side.quadrants() {
            if let Some(son) = arena.son(id, quadrant) {
                // The son faces the mirrored son of its father's neighbour, or all of it if a leaf.
                let facing =
                    across.map(|other| arena.son(other, quadrant.reflect(side)).unwrap_or(other));
                self.link_side(arena, son, side, facing);
            }
        }
    }
}
