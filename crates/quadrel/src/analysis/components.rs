use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use fearless_simd::{Level, dispatch};

use rayon::prelude::*;

use super::tally::{Tally, measurements};
use crate::linear::Tree;
use crate::neighbors::{Join, Labelling, Net, Pieces, Seed};
use crate::{Connectivity, LabelMap, Region, Value};

/// Fewer components than this are not worth a thread.
const SHARE: usize = 4096;

/// The measurements of a maximal connected set of pixels with one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Component {
    value: Value,
    pub(super) tally: Tally,
}

measurements!(Component);

impl Component {
    /// The number of holes: connected sets of other pixels that it encloses, taken in the other
    /// connectivity.
    pub fn holes(&self) -> u64 {
        (1 - self.tally.euler) as u64
    }
}

impl LabelMap {
    /// Finds and measures the connected components, in row-major order of their first pixels.
    ///
    /// Time and memory follow the size of the tree. Commands number the components from 1, in
    /// this order.
    ///
    /// ```
    /// # use quadrel::{Connectivity, Frame, LabelMap};
    /// let map = LabelMap::from_samples(Frame::new(2, 2)?, &[1, 2, 2, 1], None)?;
    /// assert_eq!(map.components(Connectivity::Four).len(), 4);
    /// let diagonals = map.components(Connectivity::Eight);
    /// assert_eq!((diagonals[1].value(), diagonals[1].centroid()), (2, [1.0, 1.0]));
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn components(&self, connectivity: Connectivity) -> Vec<Component> {
        let tree = self.tree();
        let (net, pieces) = rayon::join(|| Net::new(tree), || Pieces::new(tree));
        let contacts: Vec<Contacts> = (0..pieces.len()).map(|_| Contacts::default()).collect();
        let observe = |join: Join| contacts[join.pieces[0]].add(join);
        let labelling = Labelling::new(tree, &net, &pieces, connectivity, observe);
        drop(net);

        let value = |entry: u32| self.values()[tree.label(entry as usize) as usize];
        let empty = |seed: &Seed| Component { value: value(seed.entry), tally: Tally::EMPTY };
        let mut components: Vec<Component> =
            labelling.seeds.par_iter().with_min_len(SHARE).map(empty).collect();
        // Each thread looks at every piece, and adds up those of its own components.
        let (share, level) =
            (components.len().div_ceil(rayon::current_num_threads()).max(SHARE), Level::new());
        components.par_chunks_mut(share).enumerate().for_each(|(index, own)| {
            let owners = labelling.component_of_piece.as_slice();
            dispatch!(level, _ => add_pieces(tree, &pieces, &contacts, owners, index * share, own));
        });
        components
    }

    /// A generous estimate of the bytes that [`components`](Self::components),
    /// [`measure`](Self::measure) and [`polygons`](Self::polygons) need beside the map itself.
    pub fn working_bytes(&self) -> u64 {
        // Each piece may be a component, and each entry may bring a gray node and vertex bricks.
        140 * self.tree().piece_bound() as u64 + 80 * self.tree().len() as u64
    }
}

impl Region {
    /// Finds and measures the connected components. See [`LabelMap::components`].
    pub fn components(&self, connectivity: Connectivity) -> Vec<Component> {
        self.as_labels().components(connectivity)
    }
}

/// The sum of the joins charged to one piece, in one word so that a join is one atomic step. The
/// length, at most 2^32, lies above the Euler number, which is signed and at most 2^29 in size.
#[derive(Default)]
struct Contacts(AtomicU64);

impl Contacts {
    #[inline(always)]
    fn add(&self, join: Join) {
        self.0.fetch_add(
            (u64::from(join.length) << 31).wrapping_add_signed(join.euler.into()),
            Relaxed,
        );
    }

    #[inline(always)]
    fn length_and_euler(&self) -> (u64, i64) {
        let word = self.0.load(Relaxed);
        let euler = (word << 33) as i64 >> 33;
        (word.wrapping_sub_signed(euler) >> 31, euler)
    }
}

/// Adds up the `components`, whose numbers start at `first`.
#[inline(always)]
fn add_pieces(
    tree: &Tree,
    pieces: &Pieces,
    contacts: &[Contacts],
    owners: &[u32],
    first: usize,
    components: &mut [Component],
) {
    for (entry, piece) in pieces.with_entries() {
        let Some(component) = components.get_mut((owners[piece] as usize).wrapping_sub(first))
        else {
            continue;
        };
        let block = tree.blocks()[entry];
        let (origin, mask) = ([block.x(), block.y()], pieces.mask(piece));
        // With its side as a constant, a brick needs none of the wide products.
        let mut tally = match block.side() {
            8 => Tally::of_piece(origin, 8, mask),
            side => Tally::of_piece(origin, side, mask),
        };
        // A contact is charged to one of its pieces, so only the total is sure to be positive.
        let (length, euler) = contacts[piece].length_and_euler();
        tally.perimeter = tally.perimeter.wrapping_sub(2 * length);
        tally.euler += euler;
        component.tally.add(&tally);
    }
}
