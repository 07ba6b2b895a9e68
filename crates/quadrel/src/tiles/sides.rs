//! The sides of a rectangle, and where fragments reach them.

use std::ops::{Index, IndexMut, Range};

use serde::{Deserialize, Serialize};

use crate::{Rect, Side};

#[derive(Clone, Copy)]
pub(super) enum Axis {
    X = 0,
    Y = 1,
}

impl Axis {
    pub(super) const ALL: [Self; 2] = [Self::X, Self::Y];

    /// The one along which a side runs.
    pub(super) fn along(side: Side) -> Self {
        match side {
            Side::North | Side::South => Self::X,
            Side::West | Side::East => Self::Y,
        }
    }

    pub(super) fn other(self) -> Self {
        match self {
            Self::X => Self::Y,
            Self::Y => Self::X,
        }
    }

    /// The side at which a rectangle starts along it.
    pub(super) fn near_side(self) -> Side {
        match self {
            Self::X => Side::West,
            Self::Y => Side::North,
        }
    }

    /// The side at which a rectangle ends along it.
    pub(super) fn far_side(self) -> Side {
        self.near_side().opposite()
    }

    /// The columns or the rows of a rectangle that lies in a frame.
    pub(super) fn span(self, rect: Rect) -> Range<u32> {
        match self {
            Self::X => rect.x..rect.x + rect.width,
            Self::Y => rect.y..rect.y + rect.height,
        }
    }
}

/// Pixels of one fragment along a side, as rows or columns of the frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Run {
    pub start: u32,
    pub end: u32,
    /// An index into the rim's fragments.
    pub fragment: u32,
}

impl Run {
    /// Sorts the runs of a side, and joins those that continue each other.
    pub(super) fn tidy(runs: &mut Vec<Self>) {
        runs.sort();
        runs.dedup_by(|next, kept| {
            let continues = next.start == kept.end && next.fragment == kept.fragment;
            if continues {
                kept.end = next.end;
            }
            continues
        });
    }
}

/// The runs along each side of a rectangle, in order. A side that is no cut has none.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Sides {
    pub west: Vec<Run>,
    pub east: Vec<Run>,
    pub north: Vec<Run>,
    pub south: Vec<Run>,
}

impl Sides {
    /// The order in which the fragments on the sides are numbered.
    pub(super) const ORDER: [Side; 4] = [Side::West, Side::East, Side::North, Side::South];
}

impl Index<Side> for Sides {
    type Output = Vec<Run>;

    fn index(&self, side: Side) -> &Vec<Run> {
        match side {
            Side::West => &self.west,
            Side::East => &self.east,
            Side::North => &self.north,
            Side::South => &self.south,
        }
    }
}

impl IndexMut<Side> for Sides {
    fn index_mut(&mut self, side: Side) -> &mut Vec<Run> {
        match side {
            Side::West => &mut self.west,
            Side::East => &mut self.east,
            Side::North => &mut self.north,
            Side::South => &mut self.south,
        }
    }
}
