//! The walk that finds every neighbour link of a tree, shared by all bulk algorithms.
//!
//! It visits each point at which cells meet, with the four cells round it. Every shared side
//! starts at such a point, so the points give all side and corner neighbours, whatever their
//! sizes, in time linear in the tree and with no search.
//!
//! The inside of a gray square is nine smaller shapes, and that of a side is two sides and a point.
//! The walk takes them in row-major order, and goes into each that a gray node divides further.
//!
//! ```text
//!    square    │    square          │  vertical side
//!    ──────────•──────────          •  point
//!    square    │    square         ─── horizontal side
//! ```

use rayon::prelude::*;

use super::Crossing;
use crate::linear::Tree;
use crate::pipeline::for_each_in_order;
use crate::{Block, Quadrant};

/// Roughly how many cells one thread takes at a time.
const BATCH: usize = 1024;

/// A node of the quadtree whose leaves are the cells.
///
/// ```text
///          high bits             bit 0
///         ┌─────────────────────┬───┐
/// cell    │ its first entry     │ 1 │
/// gray    │ its slot, from 1    │ 0 │      in `Net::sons`
/// white   │ 0                   │ 0 │
///         └─────────────────────┴───┘
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
struct Node(usize);

impl Node {
    const WHITE: Self = Self(0);

    #[inline(always)]
    fn cell(first_entry: usize) -> Self {
        Self(first_entry << 1 | 1)
    }

    #[inline(always)]
    fn gray(slot: usize) -> Self {
        Self(slot << 1)
    }

    #[inline(always)]
    fn is_cell(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline(always)]
    fn is_gray(self) -> bool {
        !self.is_cell() && self != Self::WHITE
    }

    /// Where the sons of a gray or white node are.
    #[inline(always)]
    fn slot(self) -> usize {
        self.0 >> 1
    }

    /// The first entry of a cell. White wraps round to [`Crossing::WHITE`], with no branch.
    #[inline(always)]
    fn first_entry(self) -> u32 {
        (self.0.wrapping_sub(1) >> 1) as u32
    }
}

/// A square, a side between two squares of equal size, or a point between four.
#[derive(Clone, Copy)]
enum Shape {
    Square(Node),
    /// The nodes to the west and to the east.
    Vertical(Node, Node),
    /// The nodes to the north and to the south.
    Horizontal(Node, Node),
    Point([Node; 4]),
}

/// A shape that starts at (x, y) and is `side` long.
#[derive(Clone, Copy)]
struct Place {
    shape: Shape,
    x: u32,
    y: u32,
    side: u32,
}

/// The gray nodes above a tree's cells, which the linear form leaves out.
pub(crate) struct Net {
    /// The sons of each gray node. Slot 0 stands for white, whose sons are white.
    sons: Vec<[Node; 4]>,
    /// The walk, cut into batches of similar cost.
    batches: Vec<Vec<Place>>,
}

impl Net {
    pub(crate) fn new(tree: &Tree) -> Self {
        let mut net = Self { sons: vec![[Node::WHITE; 4]], batches: vec![Vec::new()] };
        net.sons.reserve(tree.len() / 2);
        let root = net.node(tree, tree.root(), &mut 0);

        // The root's own sides and corners have the border, which is white, beyond them.
        let side = tree.root().side();
        let white = Node::WHITE;
        let mut load = 0;
        for (shape, x, y) in [
            (Shape::Point([white, white, white, root]), 0, 0),
            (Shape::Horizontal(white, root), 0, 0),
            (Shape::Point([white, white, root, white]), side, 0),
            (Shape::Vertical(white, root), 0, 0),
            (Shape::Square(root), 0, 0),
            (Shape::Vertical(root, white), side, 0),
            (Shape::Point([white, root, white, white]), 0, side),
            (Shape::Horizontal(root, white), 0, side),
            (Shape::Point([root, white, white, white]), side, side),
        ] {
            net.plan(Place { shape, x, y, side }, &mut load);
        }
        net
    }

    /// The node of `block`, whose entries start at `next`, which it moves past them. Gray nodes
    /// are numbered in postorder.
    #[inline(always)]
    fn node(&mut self, tree: &Tree, block: Block, next: &mut usize) -> Node {
        match tree.blocks().get(*next) {
            Some(&first) if first == block => {
                let cell = tree.cell(*next);
                *next = cell.end;
                Node::cell(cell.start)
            }
            Some(&first) if block.contains(first) => self.gray_node(tree, block, next),
            _ => Node::WHITE,
        }
    }

    fn gray_node(&mut self, tree: &Tree, block: Block, next: &mut usize) -> Node {
        let children = block.children().expect("it holds a smaller block");
        let sons = children.map(|child| self.node(tree, child, next));
        self.sons.push(sons);
        Node::gray(self.sons.len() - 1)
    }

    /// The number of gray nodes in a subtree, or 1 for a leaf. In postorder they fill the slots
    /// from the one that is reached by always taking the first gray son, up to the root's.
    fn weight(&self, node: Node) -> usize {
        let mut first = node;
        while first.is_gray()
            && let Some(son) = self.sons(first).into_iter().find(|son| son.is_gray())
        {
            first = son;
        }
        node.slot() - first.slot() + 1
    }

    /// Adds a place to the batches, and divides a square that is too much for one. `load` is about
    /// how many cells the last batch has.
    fn plan(&mut self, place: Place, load: &mut usize) {
        if let Shape::Square(node) = place.shape {
            // Each gray node turns one leaf into four.
            let cells = 3 * self.weight(node);
            if cells > BATCH {
                for part in quarter(self.sons(node), place.x, place.y, place.side) {
                    self.plan(part, load);
                }
                return;
            }
            if *load + cells > BATCH {
                self.batches.push(Vec::new());
                *load = 0;
            }
            *load += cells;
        }
        let last = self.batches.len() - 1;
        self.batches[last].push(place);
    }

    /// Calls `visit` on batches of crossings, in parallel, and returns the results in order.
    pub(crate) fn map<R: Send>(&self, visit: impl Fn(&[Crossing]) -> R + Sync) -> Vec<R> {
        let batches = (0..self.batches.len()).into_par_iter().with_max_len(1);
        batches.map(|batch| visit(&self.crossings(batch))).collect()
    }

    /// The same, giving `take` each result while later batches are visited.
    ///
    /// Their order is the same on any number of threads. It takes each row of crossings from west
    /// to east, and each column from north to south.
    pub(crate) fn stream<R: Send>(
        &self,
        visit: impl Fn(&[Crossing]) -> R + Sync,
        take: impl FnMut(R) + Send,
    ) {
        for_each_in_order(self.batches.len(), |batch| visit(&self.crossings(batch)), take);
    }

    fn crossings(&self, batch: usize) -> Vec<Crossing> {
        let mut crossings = Vec::with_capacity(2 * BATCH);
        for &place in &self.batches[batch] {
            self.walk(place, &mut crossings);
        }
        crossings
    }

    /// The four quarters of a node. Those of a leaf are the leaf itself.
    #[inline(always)]
    fn sons(&self, node: Node) -> [Node; 4] {
        if node.is_cell() { [node; 4] } else { self.sons[node.slot()] }
    }

    /// Lists the crossings within a place. A leaf has none, nor has a side between two leaves.
    #[inline(always)]
    fn walk(&self, Place { shape, x, y, side }: Place, out: &mut Vec<Crossing>) {
        match shape {
            Shape::Square(node) if node.is_gray() => self.square(node, x, y, side, out),
            Shape::Vertical(a, b) if a.is_gray() | b.is_gray() => {
                self.vertical(a, b, x, y, side, out);
            }
            Shape::Horizontal(a, b) if a.is_gray() | b.is_gray() => {
                self.horizontal(a, b, x, y, side, out);
            }
            Shape::Point(nodes) => self.point(nodes, x, y, out),
            _ => {}
        }
    }

    fn square(&self, node: Node, x: u32, y: u32, side: u32, out: &mut Vec<Crossing>) {
        // Spelled out so that each call is compiled for its own shape.
        let [a, b, c, d, e, f, g, h, i] = quarter(self.sons(node), x, y, side);
        self.walk(a, out);
        self.walk(b, out);
        self.walk(c, out);
        self.walk(d, out);
        self.walk(e, out);
        self.walk(f, out);
        self.walk(g, out);
        self.walk(h, out);
        self.walk(i, out);
    }

    fn vertical(&self, west: Node, east: Node, x: u32, y: u32, side: u32, out: &mut Vec<Crossing>) {
        // The sons along the side, named as they lie round its midpoint.
        let [_, nw, _, sw] = self.sons(west);
        let [ne, _, se, _] = self.sons(east);
        let side = side / 2;
        self.walk(Place { shape: Shape::Vertical(nw, ne), x, y, side }, out);
        self.point([nw, ne, sw, se], x, y + side, out);
        self.walk(Place { shape: Shape::Vertical(sw, se), x, y: y + side, side }, out);
    }

    fn horizontal(
        &self,
        north: Node,
        south: Node,
        x: u32,
        y: u32,
        side: u32,
        out: &mut Vec<Crossing>,
    ) {
        let [_, _, nw, ne] = self.sons(north);
        let [sw, se, _, _] = self.sons(south);
        let side = side / 2;
        self.walk(Place { shape: Shape::Horizontal(nw, sw), x, y, side }, out);
        self.point([nw, ne, sw, se], x + side, y, out);
        self.walk(Place { shape: Shape::Horizontal(ne, se), x: x + side, y, side }, out);
    }

    /// Descends from each of four nodes to its leaf at the point between them.
    #[inline(always)]
    fn point(&self, mut nodes: [Node; 4], x: u32, y: u32, out: &mut Vec<Crossing>) {
        for (quadrant, node) in Quadrant::ALL.into_iter().zip(&mut nodes) {
            while node.is_gray() {
                *node = self.sons[node.slot()][quadrant.opposite() as usize];
            }
        }
        if nodes != [Node::WHITE; 4] {
            out.push(Crossing { x, y, cells: nodes.map(Node::first_entry) });
        }
    }
}

/// The inside of a square: its quarters and what lies between them, in row-major order.
#[inline(always)]
fn quarter(sons: [Node; 4], x: u32, y: u32, side: u32) -> [Place; 9] {
    let [nw, ne, sw, se] = sons;
    let side = side / 2;
    let place = |shape, east: u32, south: u32| Place { shape, x: x + east, y: y + south, side };
    [
        place(Shape::Square(nw), 0, 0),
        place(Shape::Vertical(nw, ne), side, 0),
        place(Shape::Square(ne), side, 0),
        place(Shape::Horizontal(nw, sw), 0, side),
        place(Shape::Point(sons), side, side),
        place(Shape::Horizontal(ne, se), side, side),
        place(Shape::Square(sw), 0, side),
        place(Shape::Vertical(sw, se), side, side),
        place(Shape::Square(se), side, side),
    ]
}
