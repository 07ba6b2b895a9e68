//! Directions on the pixel grid. North is up, towards smaller y.
//!
//! The names in capitals are those of Samet (1982), and of Dyer, Rosenfeld and Samet (1980).

/// A quarter of a block, or the corner in it. Its number is its digit in a [`Code`](crate::Code).
///
/// ```text
/// NW 00 │ NE 01      In binary, the low bit says east
/// ──────┼──────      and the high bit says south.
/// SW 10 │ SE 11
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Quadrant {
    /// Digit 0.
    NorthWest = 0,
    /// Digit 1.
    NorthEast = 1,
    /// Digit 2.
    SouthWest = 2,
    /// Digit 3.
    SouthEast = 3,
}

impl Quadrant {
    /// The four quadrants in Z order.
    pub const ALL: [Self; 4] = [Self::NorthWest, Self::NorthEast, Self::SouthWest, Self::SouthEast];

    /// The bit of a digit that is set in the two eastern quadrants.
    pub(crate) const EAST_BIT: usize = 1;
    /// The bit of a digit that is set in the two southern quadrants.
    pub(crate) const SOUTH_BIT: usize = 2;

    /// Whether it lies along this side of its block: Samet's ADJ.
    #[inline]
    pub fn touches(self, side: Side) -> bool {
        side.quadrants().contains(&self)
    }

    /// The quadrant that its neighbour of equal size across `side` is: Samet's REFLECT.
    #[inline]
    pub const fn reflect(self, side: Side) -> Self {
        let axis_bit = match side {
            Side::East | Side::West => Self::EAST_BIT,
            Side::North | Side::South => Self::SOUTH_BIT,
        };
        Self::ALL[self as usize ^ axis_bit]
    }

    /// The quadrant with which it shares no side: Samet's OPQUAD.
    #[inline]
    pub const fn opposite(self) -> Self {
        Self::ALL[self as usize ^ (Self::EAST_BIT | Self::SOUTH_BIT)]
    }

    /// The one side of their block that both quadrants lie along: Samet's COMMONSIDE.
    pub fn common_side(self, other: Self) -> Option<Side> {
        Side::ALL
            .into_iter()
            .find(|&side| self != other && self.touches(side) && other.touches(side))
    }
}

/// A side of a block, or a heading towards it.
///
/// ```
/// # use quadrel::{Quadrant, Side};
/// assert_eq!(Side::North.clockwise(), Side::East);
/// assert_eq!(Side::North.corner(Side::East), Some(Quadrant::NorthEast));
/// assert_eq!(Quadrant::SouthWest.reflect(Side::North), Quadrant::NorthWest);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    /// The top.
    North,
    /// The right.
    East,
    /// The bottom.
    South,
    /// The left.
    West,
}

impl Side {
    /// The four sides, clockwise from north.
    pub const ALL: [Self; 4] = [Self::North, Self::East, Self::South, Self::West];

    /// The next side clockwise: Dyer's CSIDE.
    #[inline]
    pub const fn clockwise(self) -> Self {
        Self::ALL[(self as usize + 1) % 4]
    }

    /// The next side counter-clockwise: Dyer's CCSIDE.
    #[inline]
    pub const fn counter_clockwise(self) -> Self {
        Self::ALL[(self as usize + 3) % 4]
    }

    /// The side across the block: Dyer's OPSIDE.
    #[inline]
    pub const fn opposite(self) -> Self {
        Self::ALL[(self as usize + 2) % 4]
    }

    /// The corner at which two sides meet, if they do: Dyer's QUAD.
    pub fn corner(self, other: Self) -> Option<Quadrant> {
        self.quadrants().into_iter().find(|corner| self != other && corner.touches(other))
    }

    /// The digit of a [`Chain`](crate::Chain) that runs along this side of a black block: Dyer's
    /// LINK.
    pub const fn link(self) -> u8 {
        // A chain heads east along a north side. From there, sides count clockwise and digits
        // counter-clockwise.
        (4 - self as u8) % 4
    }

    /// The two quadrants along it, in Z order.
    #[inline]
    pub const fn quadrants(self) -> [Quadrant; 2] {
        match self {
            Self::North => [Quadrant::NorthWest, Quadrant::NorthEast],
            Self::East => [Quadrant::NorthEast, Quadrant::SouthEast],
            Self::South => [Quadrant::SouthWest, Quadrant::SouthEast],
            Self::West => [Quadrant::NorthWest, Quadrant::SouthWest],
        }
    }
}

/// One of the eight directions in which a block has neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    /// Up.
    North,
    /// Up and right.
    NorthEast,
    /// Right.
    East,
    /// Down and right.
    SouthEast,
    /// Down.
    South,
    /// Down and left.
    SouthWest,
    /// Left.
    West,
    /// Up and left.
    NorthWest,
}

impl Direction {
    /// The eight directions, clockwise from north.
    pub const ALL: [Self; 8] = [
        Self::North,
        Self::NorthEast,
        Self::East,
        Self::SouthEast,
        Self::South,
        Self::SouthWest,
        Self::West,
        Self::NorthWest,
    ];

    /// Its letters, from `N` to `NW`.
    pub const fn abbreviation(self) -> &'static str {
        ["N", "NE", "E", "SE", "S", "SW", "W", "NW"][self as usize]
    }

    /// The direction with these letters or this name, such as `NE` or `north-east`, in any case.
    pub fn from_name(text: &str) -> Option<Self> {
        let letters = text.replace(['-', '_'], "");
        Self::ALL.into_iter().find(|way| {
            let names = [way.abbreviation(), &format!("{way:?}")];
            names.iter().any(|name| name.eq_ignore_ascii_case(&letters))
        })
    }

    /// The change in `[x, y]` of one step this way.
    pub const fn offset(self) -> [i32; 2] {
        match self {
            Self::North => [0, -1],
            Self::NorthEast => [1, -1],
            Self::East => [1, 0],
            Self::SouthEast => [1, 1],
            Self::South => [0, 1],
            Self::SouthWest => [-1, 1],
            Self::West => [-1, 0],
            Self::NorthWest => [-1, -1],
        }
    }

    /// The side that lies this way, or `None` for a diagonal.
    #[inline]
    pub fn side(self) -> Option<Side> {
        // Sides and diagonals alternate, and both lists run clockwise from north.
        (self as usize).is_multiple_of(2).then(|| Side::ALL[self as usize / 2])
    }

    /// The corner that lies this way, or `None` unless it is a diagonal.
    #[inline]
    pub fn corner(self) -> Option<Quadrant> {
        Quadrant::ALL.into_iter().find(|&corner| Self::from(corner) == self)
    }
}

impl From<Side> for Direction {
    #[inline]
    fn from(side: Side) -> Self {
        Self::ALL[2 * side as usize]
    }
}

impl From<Quadrant> for Direction {
    #[inline]
    fn from(corner: Quadrant) -> Self {
        [Self::NorthWest, Self::NorthEast, Self::SouthWest, Self::SouthEast][corner as usize]
    }
}

/// Which pixels count as touching.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Connectivity {
    /// Those that share a side.
    #[default]
    Four,
    /// Those that share a side or a corner.
    Eight,
}
