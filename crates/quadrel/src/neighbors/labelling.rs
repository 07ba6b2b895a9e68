//! Connected components: sets of pieces, in row-major order of their first pixels.

use fearless_simd::{Level, dispatch};

use super::joins::{Join, join_pieces};
use super::{Net, Pieces, Seed, seeds};
use crate::Connectivity;
use crate::groups::Groups;
use crate::linear::Tree;

/// About how many pieces are worth a thread.
const SHARE: usize = 2048;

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
        let sets = join_pieces(tree, net, pieces, connectivity, observe).into_sets();
        let (members, seeds) = rayon::join(
            || Groups::new(sets.count, sets.set_of.iter().copied().zip(0..)),
            || seeds::find(tree, pieces, &sets),
        );
        Self { members, set_of_piece: sets.set_of, seeds, level: Level::new() }
    }

    /// The number of components.
    pub(crate) fn len(&self) -> usize {
        self.seeds.len()
    }

    pub(crate) fn seed(&self, component: usize) -> Seed {
        self.seeds[component]
    }

    /// The component of each piece, in order.
    pub(crate) fn components_of_pieces(&self) -> impl Iterator<Item = u32> {
        let component_of_set = component_of_set(&self.seeds);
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

/// Sets are numbered in Z order, and components in the order of their seeds.
fn component_of_set(seeds: &[Seed]) -> Vec<u32> {
    let mut component_of_set = vec![0; seeds.len()];
    for (component, seed) in (0..).zip(seeds) {
        component_of_set[seed.set as usize] = component;
    }
    component_of_set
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
        let mut sets = join_pieces(tree, net, pieces, connectivity, |_| {}).into_sets();
        let seeds = seeds::find(tree, pieces, &sets);
        let component_of_set = component_of_set(&seeds);
        for number in &mut sets.set_of {
            *number = component_of_set[*number as usize];
        }
        Self { component_of_piece: sets.set_of, seeds }
    }
}
