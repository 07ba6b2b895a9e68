//! Joins the pieces that touch across the sides and corners of their cells.
//!
//! Each join also says how it changes the perimeter and the Euler number. For 4-connected pixels
//! that number is pixels − pairs that share a side + full 2 × 2 squares. To the sum of the pieces'
//! own numbers, therefore:
//!
//! - a stretch of n edges between two cells adds n pairs and n − 1 squares, which is −1;
//! - a full square round a crossing, which lies in no such stretch, adds 1;
//! - with 8-connectivity, a pinch is one more pair, and adds −1.

use fearless_simd::{Level, dispatch};

use super::{Crossing, Net, Pieces, Pixel, Surround, UnionFind};
use crate::linear::Tree;
use crate::{Connectivity, Quadrant, brick};

/// A place at which pieces of one label touch.
#[derive(Clone, Copy)]
pub(crate) struct Join {
    pub pieces: [usize; 2],
    /// The unit edges that they share there.
    pub length: u32,
    /// What the contact adds to the sum of the pieces' own Euler numbers.
    pub euler: i32,
}

/// The sets of connected pieces. It shows `observe` every join on the way, from many threads.
pub(super) fn join_pieces(
    tree: &Tree,
    net: &Net,
    pieces: &Pieces,
    connectivity: Connectivity,
    observe: impl Fn(Join) + Sync,
) -> UnionFind {
    let sets = UnionFind::new(pieces.len());
    let finder = JoinFinder { tree, pieces, connectivity, sets: &sets, observe };
    // The levels above the baseline also bring the bit-counting instructions.
    let level = Level::new();
    net.map(|crossings| dispatch!(level, _ => finder.join_batch(crossings)));
    sets
}

/// What a right shift needs to bring a brick's east column onto its west column.
const EAST_TO_WEST: u32 = 7;
/// The same, for its south row onto its north row.
const SOUTH_TO_NORTH: u32 = 56;

/// The pixels along which an entry touches one of its label to the west or north.
///
/// ```text
///  the other entry │ the entry
///          …  6  7 │  0  1 …        bit b of the entry touches
///          … 14 15 │  8  9 …        bit b + shift of the other
/// ```
#[derive(Clone, Copy, Default)]
struct Seam {
    entry: u32,
    other_entry: u32,
    /// The pixels of `entry` that touch.
    contact: u64,
    /// [`EAST_TO_WEST`] or [`SOUTH_TO_NORTH`].
    shift: u32,
}

/// Seams wait here, because a branch on whether each is empty would be mispredicted.
struct Seams {
    items: [Seam; 256],
    len: usize,
}

impl Seams {
    /// Keeps the seam between the SE cell and that in the SW or NE `quadrant`, if there is one.
    #[inline(always)]
    fn push(&mut self, Surround { entries, masks }: &Surround, quadrant: Quadrant) {
        let is_west = quadrant == Quadrant::SouthWest;
        let shift = if is_west { EAST_TO_WEST } else { SOUTH_TO_NORTH };
        let edge = if is_west { brick::WEST_COLUMN } else { brick::NORTH_ROW };

        let entry = entries[Quadrant::SouthEast as usize];
        let other_entry = entries[quadrant as usize];
        let contact =
            masks[Quadrant::SouthEast as usize] & masks[quadrant as usize] >> shift & edge;
        self.items[self.len] = Seam { entry, other_entry, contact, shift };
        // A large cell that lies in both quadrants has no seam with itself.
        self.len += usize::from((contact != 0) & (entry != other_entry));
    }

    /// Whether it should be emptied before the two seams of another label come.
    #[inline(always)]
    fn is_nearly_full(&self) -> bool {
        self.len >= self.items.len() - 2
    }
}

struct JoinFinder<'a, F> {
    tree: &'a Tree,
    pieces: &'a Pieces,
    connectivity: Connectivity,
    sets: &'a UnionFind,
    observe: F,
}

impl<F: Fn(Join)> JoinFinder<'_, F> {
    #[inline(always)]
    fn join_batch(&self, crossings: &[Crossing]) {
        let mut seams = Seams { items: [Seam::default(); 256], len: 0 };
        for crossing in crossings {
            crossing.for_each_label(
                self.tree,
                #[inline(always)]
                |surround| {
                    seams.push(surround, Quadrant::SouthWest);
                    seams.push(surround, Quadrant::NorthEast);
                    self.join_at_points(surround);
                    if seams.is_nearly_full() {
                        self.drain_seams(&mut seams);
                    }
                },
            );
        }
        self.drain_seams(&mut seams);
    }

    /// Handles what touches at a point, and not along an edge.
    #[inline(always)]
    fn join_at_points(&self, surround: &Surround) {
        // The crossing itself is point 0. Seams that close round it enclose no hole.
        let [nw, ne, sw, se] = surround.points();
        if nw & ne & sw & se & 1 == 1 {
            let piece = self.pieces.at(surround.pixel(0, Quadrant::SouthEast));
            (self.observe)(Join { pieces: [piece; 2], length: 0, euler: 1 });
        }
        if self.connectivity == Connectivity::Eight {
            for pinches in surround.pinches() {
                for point in brick::bits(pinches.points) {
                    let piece_in = |quadrant| self.pieces.at(surround.pixel(point, quadrant));
                    self.join(Join {
                        pieces: pinches.quadrants.map(piece_in),
                        length: 0,
                        euler: -1,
                    });
                }
            }
        }
    }

    /// Joins the pieces along the waiting seams, and forgets those.
    #[inline(always)]
    fn drain_seams(&self, seams: &mut Seams) {
        let len = std::mem::take(&mut seams.len);
        for &seam in &seams.items[..len] {
            self.join_along(seam);
        }
    }

    /// Makes one join for each pair of pieces that touch along a seam.
    #[inline(always)]
    fn join_along(&self, Seam { entry, other_entry, contact, shift }: Seam) {
        let entry = entry as usize;
        let other_entry = other_entry as usize;
        // Between two large blocks, each bit stands for several pixels.
        let blocks = self.tree.blocks();
        let scale = blocks[entry].side().min(blocks[other_entry].side()) / 8;
        // The pixels of a column are 8 bits apart.
        let step = if shift == EAST_TO_WEST { 8 } else { 1 };

        let mut rest = contact;
        while rest != 0 {
            let bit = rest.trailing_zeros();
            let piece = self.pieces.at(Pixel { entry, bit });
            let other_piece = self.pieces.at(Pixel { entry: other_entry, bit: bit + shift });
            let shared = rest & self.pieces.mask(piece) & self.pieces.mask(other_piece) >> shift;
            // A stretch starts at each shared pixel that does not follow another.
            let stretches = (shared & !(shared << step)).count_ones();
            self.join(Join {
                pieces: [piece, other_piece],
                length: shared.count_ones() * scale,
                euler: -(stretches as i32),
            });
            rest ^= shared;
        }
    }

    #[inline(always)]
    fn join(&self, join: Join) {
        self.sets.join(join.pieces[0] as u32, join.pieces[1] as u32);
        (self.observe)(join);
    }
}
