//! The first pixel of each component, by which components are numbered.

use std::hint::select_unpredictable;

use super::{Pieces, Pixel, Sets};
use crate::groups::Groups;
use crate::linear::Tree;
use crate::{Frame, brick};

/// About how many seeds can be sorted within a core's cache.
const BAND_SEEDS: usize = 1 << 14;

/// The first pixel of a component in row-major order, and the entry that holds it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Seed {
    pub x: u32,
    pub y: u32,
    pub entry: u32,
    /// The component's number in the order of first pieces, which is Z order.
    pub(super) set: u32,
}

impl Seed {
    pub(crate) fn pixel(self) -> Pixel {
        Pixel { entry: self.entry as usize, bit: brick::bit(self.x, self.y) }
    }
}

/// The seeds of all sets, in row-major order.
pub(super) fn find(tree: &Tree, pieces: &Pieces, sets: &Sets) -> Vec<Seed> {
    // By set, the least y and x so far as one number, and the entry that has that pixel.
    let mut orders = vec![u64::MAX; sets.count];
    let mut entries = vec![0; sets.count];
    for (piece, &set) in sets.set_of.iter().enumerate() {
        let [x, y] = pieces.origin(tree, piece);
        let [column, row] = brick::position(pieces.mask(piece).trailing_zeros());
        let order = u64::from(y + row) << 32 | u64::from(x + column);
        let set = set as usize;
        entries[set] =
            select_unpredictable(order < orders[set], pieces.entry(piece) as u32, entries[set]);
        orders[set] = orders[set].min(order);
    }
    let seed = |set: usize| Seed {
        x: orders[set] as u32,
        y: (orders[set] >> 32) as u32,
        entry: entries[set],
        set: set as u32,
    };
    sorted((0..sets.count).map(seed), tree.frame())
}

/// Many seeds are first dealt into bands of rows, which are then sorted on all threads.
fn sorted(seeds: impl ExactSizeIterator<Item = Seed> + Clone, frame: Frame) -> Vec<Seed> {
    // Each byte of a key costs the sort a pass, so the key is short where the frame allows.
    let place = |seed: &Seed| frame.place(seed.x, seed.y);
    let sort = |seeds: &mut [Seed]| match u32::try_from(frame.area()) {
        Ok(_) => radsort::sort_by_key(seeds, |seed| place(seed) as u32),
        Err(_) => radsort::sort_by_key(seeds, place),
    };
    if seeds.len() < 4 * BAND_SEEDS {
        let mut seeds = Vec::from_iter(seeds);
        sort(&mut seeds);
        return seeds;
    }
    let band_height = (frame.height() / (seeds.len() / BAND_SEEDS) as u32).max(1);
    let shift = band_height.ilog2();
    let count = (frame.height() >> shift) as usize + 1;
    let mut bands = Groups::new(count, seeds.map(|seed| (seed.y >> shift, seed)));
    bands.for_each_in_parallel(sort);
    bands.into_items()
}
