//! Finds all the vertices of a tree, and those at which rings start.
//!
//! Batches of crossings are turned into vertex bricks in parallel. Meanwhile the finished batches
//! are taken in order, and their bricks are linked along rows and columns.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::heading::ByHeading;
use super::heading::Heading::{East, North, South, West};
use super::vertex_brick::{Vertex, VertexBrick};
use crate::groups::Groups;
use crate::linear::Tree;
use crate::neighbors::{Crossing, Labelling, Pieces, Pinches, Seed, Segments, Surround};
use crate::{Quadrant, brick};

/// What a ring does at a pinch between two pixels of its own component.
///
/// A ring keeps its component on its right. [`super::vertex_brick`] draws pinches and bridges.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum AtPinch {
    /// It turns left, and crosses to the other pixel. The pinch is marked as a bridge.
    Cross,
    /// It turns right, and stays with its pixel, as at any other pinch.
    Stay,
}

/// All the vertices of a tree, and where each component's rings may start.
pub(super) struct Vertices {
    pub bricks: Vec<VertexBrick>,
    /// By component, the NW corner of its first pixel. Its shell leaves there heading east.
    pub shell_starts: Vec<Vertex>,
    /// By component, the vertices at which a ring turns from west to south. Every interior ring
    /// has one, at the NW corner of the first pixel that it encloses. It may have more, and so may
    /// the shell.
    ///
    /// ```text
    ///   #   #        . │ #
    ///     •─←        ──•─←      the component is #
    ///   # ↓ .        # ↓ .
    ///
    ///  a corner    a rising bridge
    /// ```
    pub hole_starts: Groups<Vertex>,
}

/// The same before the hole starts are grouped. It needs no labelling any more, so that the memory
/// of that can be freed first.
pub(super) struct Found {
    bricks: Vec<VertexBrick>,
    shell_starts: Vec<Vertex>,
    /// By batch.
    hole_starts: Vec<Vec<HoleStart>>,
}

impl Found {
    /// With [`AtPinch::Cross`], the segments must be 4-connected unless the tree has one label.
    /// Then no point is a bridge along both diagonals, for which there is no code.
    pub(super) fn new(segments: &Segments<'_>, at_pinch: AtPinch) -> Self {
        let Segments { net, pieces, labelling, .. } = segments;
        let tree = segments.tree();
        let finder = Finder { tree, pieces, labelling, at_pinch };
        let mut linker = Linker::new(tree);
        net.stream(|crossings| finder.batch(crossings), |batch| linker.append(batch));

        // A component's first pixel has none of its own to the north or west, so its NW corner is
        // a vertex. That point has the pixel's bit, in the vertex brick at its cell's NW corner.
        let shell_start = |seed: &Seed| {
            let pixel = seed.pixel();
            Vertex { brick: linker.brick_of_entry[pixel.entry] - 1, point: pixel.bit }
        };
        let shell_starts = labelling.seeds.par_iter().with_min_len(8192).map(shell_start).collect();
        Self { bricks: linker.bricks, shell_starts, hole_starts: linker.hole_starts }
    }

    pub(super) fn into_vertices(self) -> Vertices {
        let starts = self.hole_starts.iter().flatten().map(|start| (start.component, start.vertex));
        let hole_starts = Groups::new(self.shell_starts.len(), starts);
        Vertices { bricks: self.bricks, shell_starts: self.shell_starts, hole_starts }
    }
}

/// One of [`Vertices::hole_starts`], before they are grouped.
struct HoleStart {
    component: u32,
    vertex: Vertex,
}

/// What one batch of crossings gives. Its vertex bricks are numbered from 0, and not yet linked.
#[derive(Default)]
struct Batch {
    bricks: Vec<VertexBrick>,
    /// For each vertex brick, the cell to the SE of its crossing.
    cells: Vec<u32>,
    hole_starts: Vec<HoleStart>,
}

/// The parallel step, from crossings to vertex bricks.
struct Finder<'a> {
    tree: &'a Tree,
    pieces: &'a Pieces,
    labelling: &'a Labelling,
    at_pinch: AtPinch,
}

impl Finder<'_> {
    fn batch(&self, crossings: &[Crossing]) -> Batch {
        let mut batch = Batch::default();
        batch.bricks.reserve(crossings.len());
        for crossing in crossings {
            self.add_crossing(crossing, &mut batch);
        }
        batch
    }

    /// Adds a crossing's vertex brick, if it has any vertex, and the hole starts in it.
    #[inline(always)]
    fn add_crossing(&self, crossing: &Crossing, batch: &mut Batch) {
        // A hole start is a vertex, so if there is one, the brick will be kept and get this index.
        let brick = batch.bricks.len() as u32;
        let mut arms = ByHeading::<u64>::default();
        let mut falling_bridges = 0;
        let mut rising_bridges = 0;
        crossing.for_each_label(self.tree, |surround| {
            // An edge is a boundary if, for some label, just one of the pixels beside it has it.
            let [nw, ne, sw, se] = surround.points();
            arms[East] |= ne ^ se;
            arms[South] |= sw ^ se;
            arms[West] |= nw ^ sw;
            arms[North] |= nw ^ ne;

            let [falling, rising] =
                surround.pinches().map(|pinches| self.bridges_among(pinches, surround));
            falling_bridges |= falling;
            rising_bridges |= rising;

            // A ring that comes in heading west has the pixel to the NE on its right.
            for point in brick::bits(nw & ne & sw & !se | rising) {
                let component = self.component(surround, point, Quadrant::NorthEast);
                batch.hole_starts.push(HoleStart { component, vertex: Vertex { brick, point } });
            }
        });

        let vertices = (arms[East] | arms[West]) & (arms[South] | arms[North]);
        if vertices == 0 {
            return;
        }
        // A bridge's four arms give way to its code, which is one arm alone.
        let mut arms = ByHeading(arms.0.map(|points| points & !falling_bridges & !rising_bridges));
        arms[East] |= falling_bridges;
        arms[South] |= rising_bridges;

        let next = ByHeading([VertexBrick::NO_BRICK; 4]);
        batch.bricks.push(VertexBrick { vertices, arms, next, x: crossing.x, y: crossing.y });
        batch.cells.push(crossing.cells[Quadrant::SouthEast as usize]);
    }

    /// The pinches that a ring is to cross: those whose two pixels are of one component.
    #[inline(always)]
    fn bridges_among(&self, pinches: Pinches, surround: &Surround) -> u64 {
        if self.at_pinch == AtPinch::Stay {
            return 0;
        }
        let [first, second] = pinches.quadrants;
        let mut bridges = 0;
        for point in brick::bits(pinches.points) {
            if self.component(surround, point, first) == self.component(surround, point, second) {
                bridges |= 1 << point;
            }
        }
        bridges
    }

    /// The component of the pixel on one side of a point.
    #[inline(always)]
    fn component(&self, surround: &Surround, point: u32, quadrant: Quadrant) -> u32 {
        self.labelling.component_of_piece[self.pieces.at(surround.pixel(point, quadrant))]
    }
}

/// The step that goes in order, from batches to one list of linked vertex bricks.
struct Linker<'a> {
    tree: &'a Tree,
    bricks: Vec<VertexBrick>,
    /// By y, the latest brick in that row.
    last_in_row: FxHashMap<u32, u32>,
    /// By x, the latest brick in that column.
    last_in_column: FxHashMap<u32, u32>,
    /// By entry, 1 more than the index of the first vertex brick that has its cell to the SE, or 0
    /// if there is none.
    brick_of_entry: Vec<u32>,
    /// By batch.
    hole_starts: Vec<Vec<HoleStart>>,
}

impl<'a> Linker<'a> {
    fn new(tree: &'a Tree) -> Self {
        Self {
            tree,
            // Most cells bring one vertex brick, and room that is never used costs nothing.
            bricks: Vec::with_capacity(tree.len() + tree.len() / 4),
            last_in_row: FxHashMap::default(),
            last_in_column: FxHashMap::default(),
            brick_of_entry: vec![0; tree.len()],
            hole_starts: Vec::new(),
        }
    }

    /// Takes the next batch, whose bricks are now numbered among all the others.
    fn append(&mut self, mut batch: Batch) {
        let first_index = self.bricks.len() as u32;
        for start in &mut batch.hole_starts {
            start.vertex.brick += first_index;
        }
        self.hole_starts.push(batch.hole_starts);

        // A large cell lies to the SE of all the crossings on its north and west sides. Its own NW
        // corner comes before the others, so the first is the one to remember. If that corner has
        // no vertex, a later brick is remembered, but then no shell starts in the cell to read it.
        for (index, &cell) in (first_index..).zip(&batch.cells) {
            if cell != Crossing::WHITE && self.brick_of_entry[cell as usize] == 0 {
                self.brick_of_entry[self.tree.cell(cell as usize)].fill(index + 1);
            }
        }
        for brick in batch.bricks {
            self.link(brick);
        }
    }

    /// Adds a brick, linked both ways to the last ones met in its row and in its column. The net's
    /// order makes those its neighbours to the west and north.
    fn link(&mut self, mut brick: VertexBrick) {
        let index = self.bricks.len() as u32;
        if let Some(west) = self.last_in_row.insert(brick.y, index) {
            brick.next[West] = west;
            self.bricks[west as usize].next[East] = index;
        }
        if let Some(north) = self.last_in_column.insert(brick.x, index) {
            brick.next[North] = north;
            self.bricks[north as usize].next[South] = index;
        }
        self.bricks.push(brick);
    }
}
