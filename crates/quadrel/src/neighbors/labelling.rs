//! Connected components: pieces, joined across the sides and corners of their cells.

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::union_find::UnionFind;
use super::{Crossing, Net, Pieces, Surround};
use crate::groups::Groups;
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

/// The first pixel of a component in row-major order, and the entry that holds it.
#[derive(Clone, Copy)]
pub(crate) struct Seed {
    pub x: u32,
    pub y: u32,
    pub entry: u32,
}

impl Seed {
    /// Its entry and its bit there.
    pub(crate) fn pixel(self) -> (usize, u32) {
        (self.entry as usize, brick::bit(self.x, self.y))
    }

    #[inline(always)]
    fn order(self) -> u64 {
        u64::from(self.y) << 32 | u64::from(self.x)
    }
}

/// The components of a tree, numbered from 0 in row-major order of their first pixels.
pub(crate) struct Labelling {
    pub component_of_piece: Vec<u32>,
    pub seeds: Vec<Seed>,
}

impl Labelling {
    /// Finds the components, and shows `observe` every join on the way, from many threads.
    pub(crate) fn new(
        tree: &Tree,
        net: &Net,
        pieces: &Pieces,
        connectivity: Connectivity,
        observe: impl Fn(Join) + Sync,
    ) -> Self {
        let sets = UnionFind::new(pieces.len());
        let finder = JoinFinder { tree, pieces, connectivity, sets: &sets, observe };
        // The levels above the baseline also bring the bit-counting instructions.
        let level = Level::new();
        net.map(|crossings| dispatch!(level, _ => finder.visit(crossings)));
        let (mut component_of_piece, count) = sets.into_sets();

        let mut seeds = vec![Seed { x: u32::MAX, y: u32::MAX, entry: 0 }; count];
        for (entry, piece) in pieces.with_entries() {
            let (block, [x, y]) =
                (tree.blocks()[entry], brick::position(pieces.mask(piece).trailing_zeros()));
            let seed = Seed { x: block.x() + x, y: block.y() + y, entry: entry as u32 };
            let first = &mut seeds[component_of_piece[piece] as usize];
            *first = std::hint::select_unpredictable(seed.order() < first.order(), seed, *first);
        }

        // Sets come in Z order, so counting them into bands of rows leaves little to sort.
        let shift = (tree.frame().height() / count.max(1) as u32).max(1).ilog2();
        let bands = seeds.iter().map(|seed| seed.y >> shift).zip(0..);
        let mut sets: Vec<u32> =
            Groups::new((tree.frame().height() >> shift) as usize + 1, bands).into_items();
        let seed = |set: &u32| seeds[*set as usize];
        sets.par_chunk_by_mut(|a, b| seed(a).y >> shift == seed(b).y >> shift)
            .for_each(|band| band.sort_by_key(|set| seed(set).order()));
        let mut numbers = vec![0; count];
        (0..).zip(&sets).for_each(|(number, &set)| numbers[set as usize] = number);
        component_of_piece.iter_mut().for_each(|set| *set = numbers[*set as usize]);
        Self { component_of_piece, seeds: sets.iter().map(seed).collect() }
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
        for crossing in crossings {
            crossing.for_each_label(
                self.tree,
                #[inline(always)]
                |surround| self.visit_label(surround),
            );
        }
    }

    #[inline(always)]
    fn visit_label(&self, surround: &Surround) {
        self.across_side(surround, Quadrant::SouthWest, 7, brick::WEST_COLUMN, 8);
        self.across_side(surround, Quadrant::NorthEast, 56, brick::NORTH_ROW, 1);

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

    /// Joins the SE cell to the cell in `quadrant`, whose mask `shift` brings onto their common
    /// `edge`. Pixels along that edge are `step` bits apart.
    #[inline(always)]
    fn across_side(
        &self,
        surround: &Surround,
        quadrant: Quadrant,
        shift: u32,
        edge: u64,
        step: u32,
    ) {
        let [own, other] = [Quadrant::SouthEast, quadrant].map(|q| q as usize);
        let contact = surround.masks[own] & surround.masks[other] >> shift & edge;
        let [own, other] = [own, other].map(|q| surround.entries[q] as usize);
        if contact == 0 || own == other {
            return;
        }
        // Between two large blocks, each bit stands for several pixels.
        let blocks = self.tree.blocks();
        let scale = blocks[own].side().min(blocks[other].side()) / 8;
        let mut rest = contact;
        while rest != 0 {
            let bit = rest.trailing_zeros();
            let pieces = [self.pieces.at((own, bit)), self.pieces.at((other, bit + shift))];
            let shared = rest & self.pieces.mask(pieces[0]) & self.pieces.mask(pieces[1]) >> shift;
            let stretches = (shared & !(shared << step)).count_ones();
            self.join(Join {
                pieces,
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
