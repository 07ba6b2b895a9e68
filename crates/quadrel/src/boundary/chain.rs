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

/// By digit.
const HEADINGS: [Side; 4] = [Side::East, Side::North, Side::West, Side::South];

/// A straight stretch of a chain.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub from: [u32; 2],
    pub heading: Side,
    pub length: u32,
}

impl Stretch {
    pub(super) fn between(from: [u32; 2], to: [u32; 2]) -> Self {
        let heading = match (to[0].cmp(&from[0]), to[1] > from[1]) {
            (std::cmp::Ordering::Greater, _) => Side::East,
            (std::cmp::Ordering::Less, _) => Side::West,
            (_, true) => Side::South,
            _ => Side::North,
        };
        Self { from, heading, length: to[0].abs_diff(from[0]) + to[1].abs_diff(from[1]) }
    }

    /// The side of the black pixels that it runs along.
    pub(super) fn side(self) -> Side {
        self.heading.counter_clockwise()
    }

    /// The pixels to the right and to the left of one of its unit edges. A pixel before row or
    /// column 0 wraps round to lie beyond any frame.
    pub(super) fn pixels(self, edge: u32) -> [[u32; 2]; 2] {
        let [x, y] = self.from;
        match self.heading {
            Side::East => [[x + edge, y], [x + edge, y.wrapping_sub(1)]],
            Side::South => [[x.wrapping_sub(1), y + edge], [x, y + edge]],
            Side::West => [[x - edge - 1, y.wrapping_sub(1)], [x - edge - 1, y]],
            Side::North => [[x, y - edge - 1], [x.wrapping_sub(1), y - edge - 1]],
        }
    }
}

impl Chain {
    /// The chain that leaves the pixel corner `start` by these runs of (digit, length). It must
    /// come back there.
    pub fn from_runs(
        start: [u32; 2],
        runs: impl IntoIterator<Item = (u8, u32)>,
    ) -> Result<Self, Error> {
        let (mut corners, mut end, mut last_digit) = (vec![start], start, None);
        for (index, (digit, length)) in runs.into_iter().enumerate().filter(|(_, run)| run.1 > 0) {
            let heading = *HEADINGS.get(usize::from(digit)).ok_or(Error::ChainDigit { index })?;
            let [dx, dy] = Direction::from(heading).offset();
            for (coordinate, delta) in end.iter_mut().zip([dx, dy]) {
                let moved =
                    u32::try_from(i64::from(*coordinate) + i64::from(delta) * i64::from(length));
                *coordinate = moved
                    .ok()
                    .filter(|&c| c <= Frame::MAX_SIDE)
                    .ok_or(Error::ChainDigit { index })?;
            }
            if last_digit.replace(digit) == Some(digit) {
                corners.pop();
            }
            corners.push(end);
        }
        match corners.len() {
            1 => Err(Error::ChainDigit { index: 0 }),
            _ if end != start => Err(Error::OpenChain { start, end }),
            _ => Ok(Self { corners }),
        }
    }

    /// The chain that leaves the pixel corner `start` by these digits. It must come back there.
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
        let edges =
            self.corners.windows(2).map(|edge| (edge[0].map(i128::from), edge[1].map(i128::from)));
        let area: i128 = edges.map(|([x, y], [_, next_y])| x * (next_y - y)).sum();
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
            // A right turn stays on its pixel, and a left turn cuts the corner.
            let turn = match next.heading {
                heading if heading == stretch.heading.clockwise() => None,
                heading if heading == stretch.heading => Some(digit),
                heading if heading == stretch.heading.opposite() => Some((digit + 2) % 8),
                _ => Some(digit + 1),
            };
            std::iter::repeat_n(digit, stretch.length as usize - 1).chain(turn)
        });
        (first.pixels(0)[0], digits)
    }
}

impl fmt::Display for Chain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.digits().try_for_each(|digit| f.write_char(char::from(b'0' + digit)))
    }
}
