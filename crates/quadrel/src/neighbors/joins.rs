//! Joins the pieces that touch across the sides and corners of their cells.

use fearless_simd::{Level, dispatch};

use super::{Crossing, Net, Pieces, Surround, UnionFind};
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
    net.map(|crossings| dispatch!(level, _ => finder.visit(crossings)));
    sets
}

/// The pixels along which an entry touches one of its label to the west or north.
#[derive(Clone, Copy, Default)]
struct Seam {
    entries: [u32; 2],
    contact: u64,
    /// What brings the other entry's mask onto the common edge.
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
        let (shift, edge) = match quadrant {
            Quadrant::SouthWest => (7, brick::WEST_COLUMN),
            _ => (56, brick::NORTH_ROW),
        };
        let [own, other] = [Quadrant::SouthEast, quadrant].map(|q| q as usize);
        let contact = masks[own] & masks[other] >> shift & edge;
        self.items[self.len] = Seam { entries: [entries[own], entries[other]], contact, shift };
        self.len += usize::from((contact != 0) & (entries[own] != entries[other]));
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
    fn visit(&self, crossings: &[Crossing]) {
        let mut seams = Seams { items: [Seam::default(); 256], len: 0 };
        for crossing in crossings {
            crossing.for_each_label(
                self.tree,
                #[inline(always)]
                |surround| {
                    seams.push(surround, Quadrant::SouthWest);
                    seams.push(surround, Quadrant::NorthEast);
                    self.at_points(surround);
                    if seams.len >= seams.items.len() - 2 {
                        self.along(&mut seams);
                    }
                },
            );
        }
        self.along(&mut seams);
    }

    #[inline(always)]
    fn at_points(&self, surround: &Surround) {
        // Contacts that close round the crossing enclose no hole, so one is given back.
        if surround.points().into_iter().fold(1, |all, points| all & points) == 1 {
            let piece = self.pieces.at(surround.pixel(0, Quadrant::SouthEast));
            (self.observe)(Join { pieces: [piece; 2], length: 0, euler: 1 });
        }
        if self.connectivity == Connectivity::Eight {
            for (points, quadrants) in surround.pinches() {
                for point in brick::bits(points) {
                    let pieces = quadrants.map(|q| self.pieces.at(surround.pixel(point, q)));
                    self.join(Join { pieces, length: 0, euler: -1 });
                }
            }
        }
    }

    /// Joins the pieces along the seams, and forgets those.
    #[inline(always)]
    fn along(&self, seams: &mut Seams) {
        for &Seam { entries, contact, shift } in &seams.items[..std::mem::take(&mut seams.len)] {
            let [own, other] = entries.map(|entry| entry as usize);
            // Between two large blocks, each bit stands for several pixels.
            let scale = self.tree.blocks()[own].side().min(self.tree.blocks()[other].side()) / 8;
            // The pixels of a column are 8 bits apart.
            let step = if shift == 7 { 8 } else { 1 };
            let mut rest = contact;
            while rest != 0 {
                let bit = rest.trailing_zeros();
                let pieces = [self.pieces.at((own, bit)), self.pieces.at((other, bit + shift))];
                let shared =
                    rest & self.pieces.mask(pieces[0]) & self.pieces.mask(pieces[1]) >> shift;
                let stretches = (shared & !(shared << step)).count_ones();
                self.join(Join {
                    pieces,
                    length: shared.count_ones() * scale,
                    euler: -(stretches as i32),
                });
                rest ^= shared;
            }
        }
    }

    #[inline(always)]
    fn join(&self, join: Join) {
        self.sets.join(join.pieces[0] as u32, join.pieces[1] as u32);
        (self.observe)(join);
    }
}
