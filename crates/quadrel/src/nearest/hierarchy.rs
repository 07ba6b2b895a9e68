//! The occupied blocks over a sorted array of items, and the widening search on them.

use std::ops::Range;

use super::best::Best;
use crate::{Block, Direction};

/// The smallest box round some targets.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub min: [f64; 2],
    pub max: [f64; 2],
}

impl Bounds {
    pub(super) fn union(self, other: Self) -> Self {
        Self {
            min: [0, 1].map(|axis| self.min[axis].min(other.min[axis])),
            max: [0, 1].map(|axis| self.max[axis].max(other.max[axis])),
        }
    }
}

/// A position, and the length of a unit along each axis.
#[derive(Clone, Copy)]
pub(super) struct Query {
    pub position: [f64; 2],
    pub spacing: [f64; 2],
}

impl Query {
    /// The square of the distance to a coordinate along one axis.
    #[inline(always)]
    pub(super) fn along(&self, axis: usize, coordinate: f64) -> f64 {
        let distance = (coordinate - self.position[axis]) * self.spacing[axis];
        distance * distance
    }

    /// The squared distance to a box. It is computed as a target's is, so rounding never makes it
    /// greater than that of a target inside.
    #[inline(always)]
    pub(super) fn to_box(self, bounds: &Bounds) -> f64 {
        let along = |axis: usize| {
            let (position, min, max) = (self.position[axis], bounds.min[axis], bounds.max[axis]);
            let raised = if position < min { min } else { position };
            self.along(axis, if raised > max { max } else { raised })
        };
        along(0) + along(1)
    }
}

/// An array of things that hold targets, sorted by their blocks.
pub(super) trait Items {
    /// The most items that a leaf holds.
    const BUCKET: usize;

    fn len(&self) -> usize;

    /// Blocks are equal or disjoint.
    fn block(&self, index: usize) -> Block;

    fn bounds(&self, index: usize) -> Bounds;

    /// The number of targets in some items, which is at least the number of items.
    fn targets(&self, indices: Range<usize>) -> u64;

    /// The column or row of blocks of level 0 in which a coordinate lies, or the nearest one. It
    /// must never fall as the coordinate rises.
    fn cell(&self, axis: usize, coordinate: f64) -> u32;

    /// Offers each target of these items that may be within the bound.
    fn offer(&self, indices: Range<usize>, query: &Query, best: &mut Best);
}

#[derive(Clone)]
struct Node {
    bounds: Bounds,
    /// The smallest that holds all its items.
    block: Block,
    /// Its sons, or its items if it is a leaf.
    range: Range<u32>,
    /// How many targets it holds, up to the most that fits.
    targets: u32,
    is_leaf: bool,
}

/// A quadtree with no empty nodes and no chains of only sons, so empty space costs nothing.
#[derive(Clone)]
pub(super) struct Hierarchy<I> {
    pub items: I,
    /// Brothers lie together, and the root comes last.
    nodes: Vec<Node>,
}

impl<I: Items> Hierarchy<I> {
    pub(super) fn new(items: I) -> Self {
        let mut hierarchy = Self { items, nodes: Vec::new() };
        if hierarchy.items.len() > 0 {
            let root = hierarchy.build(0..hierarchy.items.len());
            hierarchy.nodes.push(root);
        }
        hierarchy
    }

    fn build(&mut self, indices: Range<usize>) -> Node {
        let (first, last) = (self.items.block(indices.start), self.items.block(indices.end - 1));
        let differing = first.span().start ^ (last.span().end - 1);
        let block = Block::from_morton(
            first.span().start,
            (64 - differing.leading_zeros()).div_ceil(2) as u8,
        );
        if indices.len() <= I::BUCKET {
            let boxes = indices.clone().map(|index| self.items.bounds(index));
            let bounds = boxes.fold(self.items.bounds(indices.start), Bounds::union);
            let targets = self.items.targets(indices.clone()).try_into().unwrap_or(u32::MAX);
            let range = indices.start as u32..indices.end as u32;
            return Node { bounds, block, range, targets, is_leaf: true };
        }
        // Items that share one cell cannot be parted by their codes, so they are halved.
        let ends = match block.children() {
            Some(children) => children.map(|child| self.end_of(child, indices.clone())),
            None => [indices.start + indices.len() / 2, indices.end, indices.end, indices.end],
        };
        let parts = [indices.start..ends[0], ends[0]..ends[1], ends[1]..ends[2], ends[2]..ends[3]];
        let sons = parts.map(|part| (!part.is_empty()).then(|| self.build(part)));
        let start = self.nodes.len();
        self.nodes.extend(sons.into_iter().flatten());
        let sons = &self.nodes[start..];
        Node {
            bounds: sons.iter().map(|son| son.bounds).fold(sons[0].bounds, Bounds::union),
            block,
            range: start as u32..self.nodes.len() as u32,
            targets: sons.iter().map(|son| son.targets).fold(0, u32::saturating_add),
            is_leaf: false,
        }
    }

    /// The first of some items that lies after a block.
    fn end_of(&self, block: Block, mut indices: Range<usize>) -> usize {
        while !indices.is_empty() {
            let middle = indices.start + indices.len() / 2;
            if self.items.block(middle).span().start < block.span().end {
                indices.start = middle + 1;
            } else {
                indices.end = middle;
            }
        }
        indices.start
    }

    #[inline(always)]
    fn sons(&self, node: &Node) -> &[Node] {
        if node.is_leaf {
            &[]
        } else {
            &self.nodes[node.range.start as usize..node.range.end as usize]
        }
    }

    /// Searches the query's block, and then those of its eight neighbours that may hold something
    /// nearer. If something nearer may lie beyond them, it first widens the block until it cannot.
    pub(super) fn search(&self, query: &Query, best: &mut Best) {
        let Some(root) = self.nodes.last() else { return };
        let cell = |offset: [f64; 2]| {
            [0, 1].map(|axis| self.items.cell(axis, query.position[axis] + offset[axis]))
        };
        let [x, y] = cell([0.0; 2]);
        let pixel = Block::at(x, y, 0);

        // The query's block is the smallest that holds it and enough targets to set a bound.
        let (mut path, mut depth) = ([root; 33], 0);
        let enough = if best.bound().is_finite() { 1 } else { best.k() };
        while let Some(son) = self.sons(path[depth]).iter().find(|son| son.block.contains(pixel))
            && son.targets as usize >= enough
            && son.block != path[depth].block
        {
            depth += 1;
            path[depth] = son;
        }
        let home = path[depth];
        self.descend(home, query, best);
        if depth == 0 {
            return;
        }

        // The margin covers rounding, so that these cells hold every target within the bound.
        let reach =
            query.spacing.map(|spacing| best.bound().sqrt() / spacing * (1.0 + 1e-9) + 1e-150);
        let (low, high) = (cell(reach.map(|reach| -reach)), cell(reach));
        let suffices = |level: &u8| {
            let near = |from: u32, to: u32| (to >> level) - (from >> level) <= 1;
            near(low[0], x) && near(x, high[0]) && near(low[1], y) && near(y, high[1])
        };
        let level =
            (home.block.level()..Block::MAX_LEVEL).find(suffices).unwrap_or(Block::MAX_LEVEL);
        let block = Block::at(x, y, level);
        let mut widening = Widening { path: &path[..=depth], seen: [home; 9], seen_count: 1 };
        if block != home.block {
            best.restart();
            widening.seen_count = 0;
            self.search_block(block, &mut widening, query, best);
        }
        let in_reach = |delta: i32, axis: usize, own: u32| match delta {
            0 => true,
            1 => high[axis] >> level > own >> level,
            _ => low[axis] >> level < own >> level,
        };
        for direction in Direction::ALL {
            let [dx, dy] = direction.offset();
            if in_reach(dx, 0, x) & in_reach(dy, 1, y)
                && let Some(neighbor) = block.neighbor(direction)
            {
                self.search_block(neighbor, &mut widening, query, best);
            }
        }
    }

    /// Searches the node that holds a block's targets. That may be a larger leaf.
    fn search_block<'a>(
        &'a self,
        block: Block,
        widening: &mut Widening<'a, '_>,
        query: &Query,
        best: &mut Best,
    ) {
        let Widening { path, seen, seen_count } = widening;
        let overlaps = |node: &&Node| node.block.contains(block) || block.contains(node.block);
        let ancestor = path.iter().rev().find(|node| node.block.contains(block));
        let mut next = ancestor.or(path.first()).copied().filter(overlaps);
        while let Some(node) = next.filter(|node| query.to_box(&node.bounds) <= best.bound()) {
            if !node.is_leaf && !block.contains(node.block) {
                next = self.sons(node).iter().find(overlaps);
                continue;
            }
            if !seen[..*seen_count].iter().any(|&other| std::ptr::eq(other, node)) {
                seen[*seen_count] = node;
                *seen_count += 1;
                self.descend(node, query, best);
            }
            return;
        }
    }

    /// Branch and bound: the nearest son first, and none that is beyond the bound.
    fn descend(&self, node: &Node, query: &Query, best: &mut Best) {
        if node.is_leaf {
            return self.items.offer(
                node.range.start as usize..node.range.end as usize,
                query,
                best,
            );
        }
        let sons = self.sons(node);
        let mut distances = [f64::NAN; 4];
        distances
            .iter_mut()
            .zip(sons)
            .for_each(|(distance, son)| *distance = query.to_box(&son.bounds));
        for_each_nearest_first(distances, best, |index, best| {
            self.descend(&sons[index], query, best)
        });
    }
}

/// The state of one search round a query's block.
struct Widening<'a, 'b> {
    /// From the root down to the query's block.
    path: &'b [&'a Node],
    /// The nodes searched so far. A large leaf may lie in several of the nine blocks.
    seen: [&'a Node; 9],
    seen_count: usize,
}

/// Visits the indices of four squared distances from the least, until one is beyond the bound.
/// NaN stands for none.
#[inline(always)]
pub(super) fn for_each_nearest_first(
    distances: [f64; 4],
    best: &mut Best,
    mut visit: impl FnMut(usize, &mut Best),
) {
    // The index replaces the last two bits, so that four integers can be sorted with no branch.
    let mut keys: [u64; 4] =
        std::array::from_fn(|index| distances[index].to_bits() & !3 | index as u64);
    for (a, b) in [(0, 1), (2, 3), (0, 2), (1, 3), (1, 2)] {
        (keys[a], keys[b]) = (keys[a].min(keys[b]), keys[a].max(keys[b]));
    }
    for key in keys {
        if key & !3 > best.bound().to_bits() {
            return;
        }
        visit(key as usize % 4, best);
    }
}
