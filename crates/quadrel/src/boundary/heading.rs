//! The four ways in which a boundary can run.

use std::ops::{Index, IndexMut};

/// A direction of travel. They go clockwise on the screen, so that a right turn adds 1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Heading {
    East = 0,
    South = 1,
    West = 2,
    North = 3,
}

impl Heading {
    pub(super) const ALL: [Self; 4] = [Self::East, Self::South, Self::West, Self::North];

    pub(super) const fn right(self) -> Self {
        Self::ALL[(self as usize + 1) % 4]
    }

    pub(super) const fn left(self) -> Self {
        Self::ALL[(self as usize + 3) % 4]
    }

    /// Whether it is east or west.
    #[inline(always)]
    pub(super) const fn is_horizontal(self) -> bool {
        matches!(self, Self::East | Self::West)
    }

    /// Whether it is east or south, the ways in which the bits of a brick count up.
    #[inline(always)]
    pub(super) const fn is_ascending(self) -> bool {
        matches!(self, Self::East | Self::South)
    }
}

/// One item for each heading, in the order of [`Heading::ALL`].
#[derive(Clone, Copy, Default)]
pub(super) struct ByHeading<T>(pub [T; 4]);

impl<T> Index<Heading> for ByHeading<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, heading: Heading) -> &T {
        &self.0[heading as usize]
    }
}

impl<T> IndexMut<Heading> for ByHeading<T> {
    #[inline(always)]
    fn index_mut(&mut self, heading: Heading) -> &mut T {
        &mut self.0[heading as usize]
    }
}
