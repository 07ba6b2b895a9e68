use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::tally::{Tally, measurements};
use crate::linear::{Entry, Tree};
use crate::neighbors::{Join, Net, Partition, Pieces};
use crate::{Connectivity, LabelMap, Rect, Region, Value, brick};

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
        Survey::new(self, connectivity).components()
    }

    /// A generous estimate of the bytes that [`components`](Self::components),
    /// [`measure`](Self::measure) and [`polygons`](Self::polygons) need beside the map itself.
    #[doc(hidden)]
    pub fn working_bytes(&self) -> u64 {
        // Each piece may be a component, and each entry may bring a gray node and vertex bricks.
        160 * self.tree().piece_bound() as u64 + 80 * self.tree().len() as u64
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

/// A map's components, which are measured on demand. A caller that turns them into rows or
/// columns need not hold them twice.
pub struct Survey<'a> {
    map: &'a LabelMap,
    tree: &'a Tree,
    pieces: Pieces,
    /// By piece.
    contacts: Vec<Contacts>,
    partition: Partition,
}

impl<'a> Survey<'a> {
    /// Finds the components. Their indices are those in [`LabelMap::components`].
    pub fn new(map: &'a LabelMap, connectivity: Connectivity) -> Self {
        let tree = map.tree();
        let (net, pieces) = rayon::join(|| Net::new(tree), || Pieces::new(tree));
        let contacts: Vec<Contacts> = (0..pieces.len()).map(|_| Contacts::default()).collect();
        let observe = |join: Join| contacts[join.pieces[0]].add(join);
        let partition = Partition::new(tree, &net, &pieces, connectivity, observe);
        Self { map, tree, pieces, contacts, partition }
    }

    /// The map whose components these are.
    pub fn map(&self) -> &'a LabelMap {
        self.map
    }

    /// The number of components.
    pub fn count(&self) -> usize {
        self.partition.len()
    }

    /// Measures all of them, on all threads.
    pub fn components(&self) -> Vec<Component> {
        let indices = (0..self.count()).into_par_iter().with_min_len(1024).with_max_len(4096);
        indices.map(|index| self.component(index)).collect()
    }

    /// Measures one of them.
    pub fn component(&self, index: usize) -> Component {
        let tally = self.partition.sum(
            index,
            #[inline(always)]
            |pieces| {
                let mut sum = self.tally(pieces[0] as usize);
                for &piece in &pieces[1..] {
                    sum.add(&self.tally(piece as usize));
                }
                sum
            },
            |mut first, second| {
                first.add(&second);
                first
            },
        );
        let label = self.tree.label(self.partition.seed(index).entry as usize);
        Component { value: self.map.values()[label as usize], tally }
    }

    /// The number of a component's pixels, which costs less than all of its measurements.
    pub fn area(&self, index: usize) -> u64 {
        let area = |&piece: &u32| self.piece(piece as usize).area();
        self.partition.sum(index, |pieces| pieces.iter().map(area).sum(), |a: u64, b| a + b)
    }

    /// The sum of `measure` over rectangles that a component's pixels fill exactly.
    pub fn integrate(&self, index: usize, measure: impl Fn(Rect) -> f64 + Sync) -> f64 {
        let rects = |&piece: &u32| self.piece(piece as usize).rects();
        let sum = |pieces: &[u32]| pieces.iter().flat_map(rects).map(&measure).sum();
        self.partition.sum(index, sum, |a: f64, b| a + b)
    }

    #[inline(always)]
    fn piece(&self, piece: usize) -> Entry {
        let block = self.tree.blocks()[self.pieces.entry(piece)];
        Entry { block, mask: self.pieces.mask(piece), label: 0 }
    }

    #[inline(always)]
    fn tally(&self, piece: usize) -> Tally {
        let (origin, mask) = (self.pieces.origin(piece), self.pieces.mask(piece));
        // With its side as a constant, a brick needs none of the wide products.
        let mut tally = match mask {
            brick::FULL => Tally::of_piece(origin, self.piece(piece).block.side(), brick::FULL),
            _ => Tally::of_piece(origin, 8, mask),
        };
        // A contact is charged to one of its pieces, so only the total is sure to be positive.
        let (length, euler) = self.contacts[piece].length_and_euler();
        tally.perimeter = tally.perimeter.wrapping_sub(2 * length);
        tally.euler += euler;
        tally
    }
}

impl std::fmt::Debug for Survey<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Survey").field("count", &self.count()).finish_non_exhaustive()
    }
}
