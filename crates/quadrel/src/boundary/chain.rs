//! One chain code, and the forms in which it is read and written.

use std::cmp::Ordering;
use std::fmt::{self, Write};

use crate::{Direction, Error, Frame, Side};

/// Which boundary of a component a [`Chain`] follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ChainKind {
    /// The one round it, clockwise.
    Outer,
    /// One round a hole, counter-clockwise.
    Hole,
}

/// A closed path along pixel edges, with the region on its right: a chain code.
///
/// It prints as one digit for each unit edge: 0 east, 1 north, 2 west, 3 south. It is held as
/// runs, so a long straight side costs no more than a short one.
///
/// ```
/// # use quadrel::{Chain, ChainKind};
/// let chain = Chain::parse([4, 7], "003221")?;
/// assert_eq!(chain.kind(), ChainKind::Outer);
/// assert_eq!(chain.runs().collect::<Vec<_>>(), [(0, 2), (3, 1), (2, 2), (1, 1)]);
/// assert!(Chain::parse([4, 7], "0032").is_err());
/// # Ok::<(), quadrel::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Chain {
    /// The start, each turn, and the start again.
    pub(super) corners: Vec<[u32; 2]>,
}

/// By digit, as in Dyer, Rosenfeld and Samet (1980). Freeman's digits are twice these, with the
/// diagonals in between.
///
/// ```text
///     1          3 2 1
///   2 • 0        4 • 0
///     3          5 6 7
/// ```
const HEADINGS: [Side; 4] = [Side::East, Side::North, Side::West, Side::South];

/// A straight stretch of a chain.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub from: [u32; 2],
    pub heading: Side,
    pub length: u32,
}

/// The two pixels beside a unit edge, as seen along its heading.
pub(super) struct Flanks {
    pub right: [u32; 2],
    pub left: [u32; 2],
}

impl Stretch {
    /// The stretch between two points of one row or column.
    pub(super) fn between(from: [u32; 2], to: [u32; 2]) -> Self {
        let [x, y] = from;
        let [to_x, to_y] = to;
        let heading = match to_x.cmp(&x) {
            Ordering::Greater => Side::East,
            Ordering::Less => Side::West,
            Ordering::Equal if to_y > y => Side::South,
            Ordering::Equal => Side::North,
        };
        Self { from, heading, length: to_x.abs_diff(x) + to_y.abs_diff(y) }
    }

    /// The side of the black pixels that it runs along.
    pub(super) fn side(self) -> Side {
        self.heading.counter_clockwise()
    }

    /// The pixels beside one of its unit edges, which count from 0. A pixel before row or column 0
    /// wraps round to lie beyond any frame.
    pub(super) fn flanks(self, edge: u32) -> Flanks {
        let [x, y] = self.from;
        let west = x.wrapping_sub(1);
        let north = y.wrapping_sub(1);
        match self.heading {
            Side::East => Flanks { right: [x + edge, y], left: [x + edge, north] },
            Side::South => Flanks { right: [west, y + edge], left: [x, y + edge] },
            Side::West => Flanks { right: [x - edge - 1, north], left: [x - edge - 1, y] },
            Side::North => Flanks { right: [x, y - edge - 1], left: [west, y - edge - 1] },
        }
    }
}

/// The point at a distance from another, or `None` if no frame could hold it.
#[inline(always)]
fn moved([x, y]: [u32; 2], heading: Side, distance: u32) -> Option<[u32; 2]> {
    let along = |coordinate: u32, step: i32| {
        let end = i64::from(coordinate) + i64::from(step) * i64::from(distance);
        u32::try_from(end).ok().filter(|&end| end <= Frame::MAX_SIDE)
    };
    let [dx, dy] = Direction::from(heading).offset();
    Some([along(x, dx)?, along(y, dy)?])
}

impl Chain {
    /// The chain that leaves the pixel corner `start` by these runs of (digit, length).
    ///
    /// # Errors
    ///
    /// [`Error::ChainDigit`] if it has no edge, has a digit above 3, or strays below 0 or above
    /// [`Frame::MAX_SIDE`]. [`Error::OpenChain`] if it does not come back to `start`.
    pub fn from_runs(
        start: [u32; 2],
        runs: impl IntoIterator<Item = (u8, u32)>,
    ) -> Result<Self, Error> {
        let mut corners = vec![start];
        let mut end = start;
        let mut last_digit = None;
        for (index, (digit, length)) in runs.into_iter().enumerate() {
            if length == 0 {
                continue;
            }
            let heading = *HEADINGS.get(usize::from(digit)).ok_or(Error::ChainDigit { index })?;
            end = moved(end, heading, length).ok_or(Error::ChainDigit { index })?;
            // A run that goes straight on moves the last corner, and makes no new one.
            if last_digit == Some(digit) {
                corners.pop();
            }
            corners.push(end);
            last_digit = Some(digit);
        }
        if last_digit.is_none() {
            return Err(Error::ChainDigit { index: 0 });
        }
        if end != start {
            return Err(Error::OpenChain { start, end });
        }
        Ok(Self { corners })
    }

    /// The chain that leaves the pixel corner `start` by these digits.
    ///
    /// # Errors
    ///
    /// Those of [`from_runs`](Self::from_runs). Any character but 0 to 3 is a wrong digit.
    pub fn parse(start: [u32; 2], digits: &str) -> Result<Self, Error> {
        Self::from_runs(start, digits.bytes().map(|byte| (byte.wrapping_sub(b'0'), 1)))
    }

    /// The pixel corner, `[x, y]`, at which it starts and ends.
    pub fn start(&self) -> [u32; 2] {
        self.corners[0]
    }

    /// Its start, each of its turns, and its start again.
    pub fn corners(&self) -> &[[u32; 2]] {
        &self.corners
    }

    /// Whether it runs clockwise or counter-clockwise. Takes time in proportion to its runs.
    pub fn kind(&self) -> ChainKind {
        // The sum of x × dy is the area that it encloses, and is positive if it runs clockwise.
        let mut area = 0;
        for edge in self.corners.windows(2) {
            let [x, y] = edge[0].map(i128::from);
            let [_, next_y] = edge[1].map(i128::from);
            area += x * (next_y - y);
        }
        if area < 0 { ChainKind::Hole } else { ChainKind::Outer }
    }

    /// The number of its unit edges.
    pub fn length(&self) -> u64 {
        self.stretches().map(|stretch| u64::from(stretch.length)).sum()
    }

    pub(super) fn stretches(&self) -> impl Iterator<Item = Stretch> + Clone {
        self.corners.windows(2).map(|edge| Stretch::between(edge[0], edge[1]))
    }

    /// Its run-length form: each digit with the number of times that it repeats.
    pub fn runs(&self) -> impl Iterator<Item = (u8, u32)> {
        self.stretches().map(|stretch| (stretch.side().link(), stretch.length))
    }

    /// Its digits, one for each unit edge.
    pub fn digits(&self) -> impl Iterator<Item = u8> {
        self.runs().flat_map(|(digit, length)| std::iter::repeat_n(digit, length as usize))
    }

    /// Freeman's 8-direction form, which joins the centres of the pixels on its right: the first
    /// such pixel, and a digit for each move, from 0 for east counter-clockwise to 7 for south-east.
    /// A lone pixel has no digits. Only a chain that bounds no region can have its first pixel
    /// before row or column 0, which is given as `u32::MAX`.
    ///
    /// ```
    /// # use quadrel::Chain;
    /// let triangle = Chain::parse([0, 0], "03032211")?;
    /// let (pixel, digits) = triangle.freeman();
    /// assert_eq!((pixel, digits.collect::<Vec<_>>()), ([0, 0], vec![7, 4, 2]));
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn freeman(&self) -> ([u32; 2], impl Iterator<Item = u8>) {
        let first = Stretch::between(self.corners[0], self.corners[1]);
        let turns = self.stretches().zip(self.stretches().skip(1).chain([first]));
        let digits = turns.flat_map(|(stretch, next)| {
            let digit = 2 * stretch.side().link();
            // A stretch of n edges passes n pixels, in n − 1 moves. One more may lead to the next
            // stretch: a right turn stays on its pixel, and a left turn cuts the corner.
            let turn = match next.heading {
                heading if heading == stretch.heading.clockwise() => None,
                heading if heading == stretch.heading => Some(digit),
                heading if heading == stretch.heading.opposite() => Some((digit + 2) % 8),
                _ => Some(digit + 1),
            };
            std::iter::repeat_n(digit, stretch.length as usize - 1).chain(turn)
        });
        (first.flanks(0).right, digits)
    }
}

impl fmt::Display for Chain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (digit, length) in self.runs() {
            for _ in 0..length {
                f.write_char(char::from(b'0' + digit))?;
            }
        }
        Ok(())
    }
}
