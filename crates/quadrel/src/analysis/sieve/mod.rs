//! Merging small components into their neighbours.
//!
//! Both rules work on a `graph` of components, which may be that of a whole raster or of a part. In
//! a part some components are *open*: they touch a cut, and may be larger than they seem. A rule
//! decides all that does not depend on those, and says what it must know to decide the rest.

mod gdal;
mod graph;
mod thorough;

pub(crate) use self::graph::{Doubts, Edge, Graph, Merge, NEVER};
use crate::neighbors::Segments;
use crate::{Connectivity, LabelMap, Value};

/// How a [sieve](LabelMap::sieve) chooses the value that a small component takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SieveRule {
    /// In rounds, each small component that touches a large one joins the large neighbour with
    /// which it shares the longest border, or on a tie the lowest value. All decide at once, and
    /// components are found afresh between rounds, until no small one touches a large one.
    #[default]
    Thorough,
    /// GDAL's result exactly. Each small component points at its largest neighbour, or on a tie
    /// the one that a row-major scan meets first. It takes the value of the first large component
    /// along those pointers, and stays if there is none.
    Gdal,
}

impl LabelMap {
    /// Merges the components of fewer than `min_area` pixels into their neighbours. Absent
    /// pixels are nobody's neighbour.
    ///
    /// Time follows the size of the tree, however many rounds the rule takes.
    ///
    /// ```
    /// # use quadrel::{Connectivity, Frame, LabelMap, SieveRule};
    /// let row = |values: [u8; 5]| LabelMap::from_samples(Frame::new(5, 1)?, &values, None);
    /// let sieve = |rule| row([1, 2, 3, 4, 4]).map(|map| map.sieve(2, Connectivity::Four, rule));
    /// assert_eq!(sieve(SieveRule::Thorough), row([4, 4, 4, 4, 4]));
    /// assert_eq!(sieve(SieveRule::Gdal), row([1, 2, 4, 4, 4]));
    /// ```
    pub fn sieve(&self, min_area: u64, connectivity: Connectivity, rule: SieveRule) -> Self {
        self.sieve_keeping(min_area, connectivity, rule, |_| false)
    }

    /// The [`sieve`](Self::sieve), in which the values that `keep` accepts never change.
    pub fn sieve_keeping(
        &self,
        min_area: u64,
        connectivity: Connectivity,
        rule: SieveRule,
        keep: impl FnMut(Value) -> bool,
    ) -> Self {
        self.sieve_counting(min_area, connectivity, rule, keep).labels
    }

    /// The same, with a count of the small components that it had to leave.
    #[doc(hidden)]
    pub fn sieve_counting(
        &self,
        min_area: u64,
        connectivity: Connectivity,
        rule: SieveRule,
        keep: impl FnMut(Value) -> bool,
    ) -> Sieved {
        let segments = Segments::new(self, connectivity);
        let mut graph = Graph::of(&segments, min_area, keep);
        let specks = graph.solve_segments(&segments, rule).specks.len();
        let values: Vec<_> = self.values().iter().copied().map(Some).collect();
        Sieved { labels: segments.relabel(&values, |component| graph.labels[component]), specks }
    }
}

/// The result of a sieve.
#[derive(Debug)]
pub struct Sieved {
    /// The new values.
    pub labels: LabelMap,
    /// How many small components are left because they had no neighbour to join.
    pub specks: usize,
}
