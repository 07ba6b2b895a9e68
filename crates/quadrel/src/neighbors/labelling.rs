//! Connected components: sets of pieces, in row-major order of their first pixels.

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::joins::{Join, join_pieces};
use super::{Net, Pieces, Pixel, Sets};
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
    /// The component's number in the order of first pieces, which is Z order.
    set: u32,
}

impl Seed {
    pub(crate) fn pixel(self) -> Pixel {
        Pixel { entry: self.entry as usize, bit: brick::bit(self.x, self.y) }
    }

    /// The seed of the set that has these pieces.
    #[inline(always)]
    fn of_set(set: usize, members: &[u32], pieces: &Pieces) -> Self {
        let least_key = |share: &[u32]| {
            let keys = share.iter().map(|&piece| first_pixel_key(pieces, piece as usize));
            keys.fold(u128::MAX, u128::min)
        };
        let key = reduce(members, &least_key, u128::min);
        Self { y: (key >> 64) as u32, x: (key >> 32) as u32, entry: key as u32, set: set as u32 }
    }
}

/// A piece's first pixel, packed so that the least of several is the first in row-major order.
///
/// ```text
///  95      64 63      32 31       0
/// ┌──────────┬──────────┬──────────┐
/// │    y     │    x     │  entry   │
/// └──────────┴──────────┴──────────┘
/// ```
#[inline(always)]
fn first_pixel_key(pieces: &Pieces, piece: usize) -> u128 {
    let [block_x, block_y] = pieces.origin(piece);
    let [column, row] = brick::position(pieces.mask(piece).trailing_zeros());
    u128::from(block_y + row) << 64
        | u128::from(block_x + column) << 32
        | pieces.entry(piece) as u128
}

/// The pieces of each component.
pub(crate) struct Partition {
    /// By set.
    members: Groups<u32>,
    set_of_piece: Vec<u32>,
    /// By component. Each names its set.
    seeds: Vec<Seed>,
    /// The instructions that this processor has.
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
        let Sets { set_of: set_of_piece, count } =
            join_pieces(tree, net, pieces, connectivity, observe).into_sets();
        let members = Groups::new(count, set_of_piece.iter().copied().zip(0..));
        let sets = (0..count).into_par_iter().with_min_len(SHARE).with_max_len(2 * SHARE);
        let mut seeds: Vec<Seed> =
            sets.map(|set| Seed::of_set(set, members.get(set), pieces)).collect();

        // Each byte of a key costs the sort a pass, so the key is short where the frame allows.
        let place = |seed: &Seed| tree.frame().place(seed.x, seed.y);
        match u32::try_from(tree.frame().area()) {
            Ok(_) => radsort::sort_by_key(&mut seeds, |seed| place(seed) as u32),
            Err(_) => radsort::sort_by_key(&mut seeds, place),
        }
        Self { members, set_of_piece, seeds, level: Level::new() }
    }

    /// The number of components.
    pub(crate) fn len(&self) -> usize {
        self.seeds.len()
    }

    pub(crate) fn seed(&self, component: usize) -> Seed {
        self.seeds[component]
    }

    /// Sets are numbered in Z order, and components in the order of their seeds.
    fn component_of_set(&self) -> Vec<u32> {
        let mut component_of_set = vec![0; self.seeds.len()];
        for (component, seed) in (0..).zip(&self.seeds) {
            component_of_set[seed.set as usize] = component;
        }
        component_of_set
    }

    /// The component of each piece, in order.
    pub(crate) fn components_of_pieces(&self) -> impl Iterator<Item = u32> {
        let component_of_set = self.component_of_set();
        self.set_of_piece.iter().map(move |&set| component_of_set[set as usize])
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
        let sum = |share: &[u32]| dispatch!(self.level, _ => sum(share));
        reduce(self.members.get(self.seeds[component].set as usize), &sum, add)
    }
}

/// Halves the pieces until each share is small, takes the `sum` of each, and `add`s those. The
/// halving depends only on their number, so floats come out the same on any number of threads.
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
    /// By component.
    pub seeds: Vec<Seed>,
}

impl Labelling {
    pub(crate) fn new(tree: &Tree, net: &Net, pieces: &Pieces, connectivity: Connectivity) -> Self {
        let mut partition = Partition::new(tree, net, pieces, connectivity, |_| {});
        let component_of_set = partition.component_of_set();
        for number in &mut partition.set_of_piece {
            *number = component_of_set[*number as usize];
        }
        Self { component_of_piece: partition.set_of_piece, seeds: partition.seeds }
    }
}
