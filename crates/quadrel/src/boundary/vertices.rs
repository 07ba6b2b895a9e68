//! The points at which boundaries turn or meet, stored 8×8 to a brick.

use rustc_hash::FxHashMap;

use crate::groups::Groups;
use crate::linear::Tree;
use crate::neighbors::{Crossing, Labelling, Net, Pieces, Seed, Surround};
use crate::{Quadrant, brick};

/// Headings, clockwise on the screen, so that a right turn adds 1.
pub(super) const EAST: usize = 0;
pub(super) const SOUTH: usize = 1;
pub(super) const WEST: usize = 2;
pub(super) const NORTH: usize = 3;

/// The vertices among the 64 points of one crossing.
#[derive(Clone, Copy)]
pub(super) struct VertexBrick {
    pub vertices: u64,
    /// By heading, the vertices that a boundary leaves that way: their *arms*.
    ///
    /// No real vertex has just one arm, which frees two codes for *bridges*, the pinches between
    /// two pixels of one component. East alone is a bridge from NW to SE, and south alone is one
    /// from NE to SW.
    pub arms: [u64; 4],
    /// By heading, the next vertex brick in this row or column, however far away.
    pub next: [u32; 4],
    pub x: u32,
    pub y: u32,
}

/// A point of a vertex brick.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Vertex {
    pub brick: u32,
    pub point: u32,
}

impl Vertex {
    /// Whether it is in a set that has a word for each vertex brick.
    #[inline(always)]
    pub(super) fn is_in(self, set: &[u64]) -> bool {
        set[self.brick as usize] >> self.point & 1 == 1
    }
}

impl VertexBrick {
    /// The vertices at which just one boundary turns.
    pub(super) fn corners(&self) -> u64 {
        self.vertices & (self.arms[EAST] ^ self.arms[WEST]) & (self.arms[SOUTH] ^ self.arms[NORTH])
    }

    /// The vertices that a boundary leaves with `heading`. A bridge has all four.
    pub(super) fn leaving(&self, heading: usize) -> u64 {
        let [east, south, west, north] = self.arms;
        self.vertices & (self.arms[heading] | ((east ^ south) & !(west | north)))
    }
}

/// All the vertices of a tree, and where each component's rings may start.
pub(super) struct Vertices {
    pub bricks: Vec<VertexBrick>,
    /// By component, the NW corner of its first pixel. Its shell leaves there heading east.
    pub shell_starts: Vec<Vertex>,
    /// By component, the vertices at which a ring turns from west to south. Every interior ring
    /// has one, at the NW corner of the first pixel that it encloses.
    pub hole_starts: Groups<Vertex>,
}

/// What one batch of crossings gives. Its vertex bricks are numbered from 0.
#[derive(Default)]
struct Batch {
    bricks: Vec<VertexBrick>,
    /// For each vertex brick, the cell to the SE of its crossing.
    cells: Vec<u32>,
    hole_starts: Vec<(u32, Vertex)>,
}

impl Vertices {
    /// Without `bridges`, rings turn right at every pinch, and so may touch themselves.
    pub(super) fn new(
        tree: &Tree,
        net: &Net,
        pieces: &Pieces,
        labelling: &Labelling,
        bridges: bool,
    ) -> Self {
        let component = |surround: &Surround, point: u32, quadrant: Quadrant| {
            labelling.component_of_piece[pieces.at(surround.pixel(point, quadrant))]
        };
        let find = |crossings: &[Crossing]| {
            let mut batch = Batch::default();
            batch.bricks.reserve(crossings.len());
            crossings.iter().for_each(|crossing| batch.add(tree, crossing, bridges, component));
            batch
        };
        let mut bricks = LinkedBricks::default();
        // Most cells bring one vertex brick, and room that is never used costs nothing.
        bricks.all.reserve(tree.len() + tree.len() / 4);
        let (mut brick_of_entry, mut hole_starts) = (vec![0; tree.len()], Vec::new());
        net.stream(find, |mut batch| {
            let first = bricks.all.len() as u32;
            batch.hole_starts.iter_mut().for_each(|(_, start)| start.brick += first);
            hole_starts.push(batch.hole_starts);
            // A large cell's own NW corner comes before the other crossings on its sides.
            for (offset, &cell) in batch.cells.iter().enumerate() {
                if cell != Crossing::WHITE && brick_of_entry[cell as usize] == 0 {
                    brick_of_entry[tree.cell(cell as usize)].fill(first + offset as u32 + 1);
                }
            }
            batch.bricks.into_iter().for_each(|brick| bricks.push(brick));
        });

        let shell_start = |seed: &Seed| {
            let (entry, point) = seed.pixel();
            Vertex { brick: brick_of_entry[entry] - 1, point }
        };
        let (shell_starts, hole_starts) = rayon::join(
            || labelling.seeds.iter().map(shell_start).collect(),
            || Groups::new(labelling.seeds.len(), hole_starts.iter().flatten().copied()),
        );
        Self { bricks: bricks.all, shell_starts, hole_starts }
    }
}

impl Batch {
    #[inline(always)]
    fn add(
        &mut self,
        tree: &Tree,
        crossing: &Crossing,
        with_bridges: bool,
        component: impl Fn(&Surround, u32, Quadrant) -> u32,
    ) {
        let brick = self.bricks.len() as u32;
        let mut arms = [0; 4];
        let mut bridges = [0; 2];
        crossing.for_each_label(tree, |surround| {
            let [nw, ne, sw, se] = surround.points();
            arms[EAST] |= ne ^ se;
            arms[SOUTH] |= sw ^ se;
            arms[WEST] |= nw ^ sw;
            arms[NORTH] |= nw ^ ne;

            let [falling, rising] = surround.pinches().map(|(points, [a, b])| {
                let joined = |&p: &u32| {
                    with_bridges && component(surround, p, a) == component(surround, p, b)
                };
                brick::bits(points).filter(joined).fold(0, |mask, point| mask | 1 << point)
            });
            bridges = [bridges[0] | falling, bridges[1] | rising];
            for point in brick::bits(nw & ne & sw & !se | rising) {
                let owner = component(surround, point, Quadrant::NorthEast);
                self.hole_starts.push((owner, Vertex { brick, point }));
            }
        });

        let vertices = (arms[EAST] | arms[WEST]) & (arms[SOUTH] | arms[NORTH]);
        if vertices != 0 {
            let mut arms = arms.map(|points| points & !bridges[0] & !bridges[1]);
            arms[EAST] |= bridges[0];
            arms[SOUTH] |= bridges[1];
            let (x, y) = (crossing.x, crossing.y);
            self.bricks.push(VertexBrick { vertices, arms, next: [u32::MAX; 4], x, y });
            self.cells.push(crossing.cells[Quadrant::SouthEast as usize]);
        }
    }
}

/// Links each vertex brick to the last one met in its row and in its column. The net's order
/// makes those its neighbours to the west and north.
#[derive(Default)]
struct LinkedBricks {
    all: Vec<VertexBrick>,
    last_in_row: FxHashMap<u32, u32>,
    last_in_column: FxHashMap<u32, u32>,
}

impl LinkedBricks {
    fn push(&mut self, mut brick: VertexBrick) {
        let index = self.all.len() as u32;
        if let Some(west) = self.last_in_row.insert(brick.y, index) {
            brick.next[WEST] = west;
            self.all[west as usize].next[EAST] = index;
        }
        if let Some(north) = self.last_in_column.insert(brick.x, index) {
            brick.next[NORTH] = north;
            self.all[north as usize].next[SOUTH] = index;
        }
        self.all.push(brick);
    }
}
