use super::best::{Best, Candidate};
use super::hierarchy::{Hierarchy, Query};
use super::pixels::Pixels;
use super::points::Points;
use crate::{Error, Region};

/// Coordinates and spacings stay below this, so that a squared distance cannot overflow.
const LARGEST: f64 = 1e70;

/// A target that a [`NearestIndex`] found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Match {
    /// A point's index, or a pixel's place in row-major order: y × width + x.
    pub id: u64,
    /// The point, or the pixel's centre.
    pub position: [f64; 2],
    /// The Euclidean distance from the query.
    pub distance: f64,
}

/// Finds the pixels of a region, or the points of a set, that are nearest to a position.
///
/// A query searches its own block and then its eight neighbours, as Chang and Chen do, and widens
/// them until nothing nearer can lie outside. Answers are exact, and ties go to the lowest
/// [`id`](Match::id). Empty space is not stored, so crossing it costs nothing. What does cost
/// is targets almost as near as the nearest, and a slanted or curved coast has more of those the
/// farther away it is.
///
/// Squared distances are compared as `f64`, which tells neighbouring pixels apart up to about 40
/// million pixels away. A position that is not finite, or is beyond 1e70, finds nothing.
///
/// ```
/// # use quadrel::{Frame, NearestIndex, Region};
/// let land = Region::from_pixels(Frame::new(100, 100)?, [[3, 4], [90, 90]])?;
/// let coast = NearestIndex::from_region(&land).nearest([0.5, 0.5]).unwrap();
/// assert_eq!((coast.position, coast.distance), ([3.5, 4.5], 5.0));
///
/// let wells = NearestIndex::from_points(&[[1.0, 0.0], [-2.5, 0.0], [1.0, 0.0]])?;
/// let ids: Vec<u64> = wells.within([0.0, 0.0], 2.0).iter().map(|well| well.id).collect();
/// assert_eq!(ids, [0, 2]);
/// # Ok::<(), quadrel::Error>(())
/// ```
#[derive(Clone)]
pub struct NearestIndex {
    targets: Targets,
    spacing: [f64; 2],
}

#[derive(Clone)]
enum Targets {
    Pixels(Hierarchy<Pixels>),
    Points(Hierarchy<Points>),
}

impl NearestIndex {
    /// Indexes the centres of a region's pixels. Time and memory follow the size of its tree.
    pub fn from_region(region: &Region) -> Self {
        Self { targets: Targets::Pixels(Hierarchy::new(Pixels::new(region))), spacing: [1.0; 2] }
    }

    /// Indexes `[x, y]` points, in O(n log n). Any number of them may be equal.
    ///
    /// Fails with [`Error::Coordinate`] if a coordinate is not finite or is beyond 1e70, and with
    /// [`Error::TooIntricate`] for 2^30 points or more.
    pub fn from_points(points: &[[f64; 2]]) -> Result<Self, Error> {
        if points.len() >= 1 << 30 {
            return Err(Error::TooIntricate);
        }
        if let Some(point) = points.iter().find(|point| !is_usable(point)) {
            return Err(Error::Coordinate { point: *point });
        }
        Ok(Self {
            targets: Targets::Points(Hierarchy::new(Points::new(points))),
            spacing: [1.0; 2],
        })
    }

    /// Measures distances as if a unit of x, and one of y, had these lengths. Positions keep their
    /// own units. It serves for pixels that are not square.
    ///
    /// Fails with [`Error::Coordinate`] unless both lengths are from 1e-70 to 1e70.
    pub fn with_spacing(self, spacing: [f64; 2]) -> Result<Self, Error> {
        if spacing.iter().all(|length| (1.0 / LARGEST..=LARGEST).contains(length)) {
            Ok(Self { spacing, ..self })
        } else {
            Err(Error::Coordinate { point: spacing })
        }
    }

    /// The nearest target, or `None` if there is none.
    pub fn nearest(&self, position: [f64; 2]) -> Option<Match> {
        self.search(position, 1, f64::INFINITY).next()
    }

    /// The `k` nearest targets, nearest first. There are fewer only if the index has fewer.
    pub fn k_nearest(&self, position: [f64; 2], k: usize) -> Vec<Match> {
        self.k_nearest_within(position, k, f64::INFINITY)
    }

    /// All the targets at most `radius` away, nearest first.
    pub fn within(&self, position: [f64; 2], radius: f64) -> Vec<Match> {
        self.k_nearest_within(position, usize::MAX, radius)
    }

    /// The `k` nearest of the targets at most `radius` away, nearest first.
    pub fn k_nearest_within(&self, position: [f64; 2], k: usize, radius: f64) -> Vec<Match> {
        self.search(position, k, radius).collect()
    }

    #[inline]
    fn search(
        &self,
        position: [f64; 2],
        wanted: usize,
        radius: f64,
    ) -> impl Iterator<Item = Match> {
        // Squaring rounds, so the bound is a little wide, and the distances decide.
        let mut best = Best::new(wanted, radius * radius * (1.0 + 1e-12));
        let query = Query { position, spacing: self.spacing };
        if wanted > 0 && radius >= 0.0 && is_usable(&position) {
            match &self.targets {
                Targets::Pixels(hierarchy) => hierarchy.search(&query, &mut best),
                Targets::Points(hierarchy) => hierarchy.search(&query, &mut best),
            }
        }
        let found = best.into_sorted().into_iter().map(|candidate| self.describe(candidate));
        found.take_while(move |found| found.distance <= radius)
    }

    fn describe(&self, candidate: Candidate) -> Match {
        let position = match &self.targets {
            Targets::Pixels(hierarchy) => hierarchy.items.position(candidate.id),
            Targets::Points(hierarchy) => hierarchy.items.position(candidate.item),
        };
        Match { id: candidate.id, position, distance: candidate.distance() }
    }
}

/// Whether both coordinates are numbers small enough to compute with.
pub(crate) fn is_usable(position: &[f64; 2]) -> bool {
    position.iter().all(|coordinate| coordinate.abs() <= LARGEST)
}

impl std::fmt::Debug for NearestIndex {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("NearestIndex").field("spacing", &self.spacing).finish_non_exhaustive()
    }
}
