//! Connected components: sets of pieces, in row-major order of their first pixels.

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::joins::{Join, join_pieces};
use super::{Net, Pieces};
use crate::groups::Groups;
use crate::linear::Tree;
use crate::{Connectivity, brick};

/// About how many pieces are worth a thread.
const SHARE: usize = 2048;

/// The first pixel of a component in row-major order, and the entry that holds it.
#[derive(Clone, Copy)]
pub(crate) struct Seed {
    pub x: u32,
    pub y: u32,
    pub entry: u32,
    /// The component's number in Z order.
    set: u32,
}

impl Seed {
    /// Its entry and its bit there.
    pub(crate) fn pixel(self) -> (usize, u32) {
        (self.entry as usize, brick::bit(self.x, self.y))
    }
}

/// The pieces of each component.
pub(crate) struct Partition {
    /// By set.
    members: Groups<u32>,
    set_of_piece: Vec<u32>,
    seeds: Vec<Seed>,
    level: Level,
}

impl Partition {
    /// Finds the components, and shows `observe` every join on the way, from many threads.
    pub(crate) fn new(
        tree: &Tree,
        net: &Net,
        pieces: &Pieces,
        connectivity: Connectivity,
        observe: impl Fn(Join) + Sync,
    ) -> Self {
        let (set_of_piece, count) =
            join_pieces(tree, net, pieces, connectivity, observe).into_sets();
        let members = Groups::new(count, set_of_piece.iter().copied().zip(0..));
        let first_pixel = |&piece: &u32| {
            let (piece, origin) = (piece as usize, pieces.origin(piece as usize));
            let [x, y] = brick::position(pieces.mask(piece).trailing_zeros());
            (u128::from(origin[1] + y) << 32 | u128::from(origin[0] + x)) << 32
                | pieces.entry(piece) as u128
        };
        let least = |own: &[u32]| own.iter().map(first_pixel).fold(u128::MAX, u128::min);
        let seeds =
            (0..count).into_par_iter().with_min_len(SHARE).with_max_len(2 * SHARE).map(|set| {
                let first = reduce(members.get(set), &least, u128::min);
                let [y, x, entry] = [64, 32, 0].map(|shift| (first >> shift) as u32);
                Seed { x, y, entry, set: set as u32 }
            });
        let mut seeds: Vec<Seed> = seeds.collect();
        // Each byte of a key costs a pass.
        let place = |seed: &Seed| tree.frame().place(seed.x, seed.y);
        match u32::try_from(tree.frame().area()) {
            Ok(_) => radsort::sort_by_key(&mut seeds, |seed| place(seed) as u32),
            Err(_) => radsort::sort_by_key(&mut seeds, place),
        }
        Self { members, set_of_piece, seeds, level: Level::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.seeds.len()
    }

    pub(crate) fn seed(&self, component: usize) -> Seed {
        self.seeds[component]
    }

    /// The `sum` of a component's pieces. Those of a large one are summed in shares, which do not
    /// depend on the threads, and `add` joins them.
    #[inline(always)]
    pub(crate) fn sum<S: Send>(
        &self,
        component: usize,
        sum: impl Fn(&[u32]) -> S + Sync,
        add: impl Fn(S, S) -> S + Copy + Sync,
    ) -> S {
        // The levels above the baseline bring the bit-counting instructions.
        let sum = |own: &[u32]| dispatch!(self.level, _ => sum(own));
        reduce(self.members.get(self.seeds[component].set as usize), &sum, add)
    }
}

#[inline(always)]
fn reduce<S: Send>(
    pieces: &[u32],
    sum: &(impl Fn(&[u32]) -> S + Sync),
    add: impl Fn(S, S) -> S + Copy + Sync,
) -> S {
    if pieces.len() <= SHARE { sum(pieces) } else { reduce_halves(pieces, sum, add) }
}

#[cold]
fn reduce_halves<S: Send>(
    pieces: &[u32],
    sum: &(impl Fn(&[u32]) -> S + Sync),
    add: impl Fn(S, S) -> S + Copy + Sync,
) -> S {
    let (first, second) = pieces.split_at(pieces.len() / 2);
    let (first, second) = rayon::join(|| reduce(first, sum, add), || reduce(second, sum, add));
    add(first, second)
}

/// The component of each piece. They are numbered from 0.
pub(crate) struct Labelling {
    pub component_of_piece: Vec<u32>,
    pub seeds: Vec<Seed>,
}

impl Labelling {
    pub(crate) fn new(tree: &Tree, net: &Net, pieces: &Pieces, connectivity: Connectivity) -> Self {
        let Partition { set_of_piece: mut component_of_piece, seeds, .. } =
            Partition::new(tree, net, pieces, connectivity, |_| {});
        let mut numbers = vec![0; seeds.len()];
        (0..).zip(&seeds).for_each(|(number, seed)| numbers[seed.set as usize] = number);
        component_of_piece.iter_mut().for_each(|set| *set = numbers[*set as usize]);
        Self { component_of_piece, seeds }
    }
}
