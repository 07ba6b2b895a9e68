use std::fmt::{self, Write};
use std::str::FromStr;

use crate::{Block, Direction};

/// A block within a root of known size, written as in the linear quadtree of Gargantini (1982).
///
/// There is a digit for each level below the root, naming the [`Quadrant`](crate::Quadrant)
/// taken, and an `X` for each level that the block spans. The one pixel of a root of level 0
/// has the empty code.
///
/// ```text
/// ┌────┬────┬─────────┐
/// │ 00 │ 01 │         │
/// ├────┼────┤   1X    │
/// │ 02 │ 03 │         │
/// ├────┴────┼────┬────┤
/// │         │ 30 │ 31 │
/// │   2X    ├────┼────┤
/// │         │ 32 │ 33 │
/// └─────────┴────┴────┘
/// ```
///
/// ```
/// # use quadrel::{Block, Code};
/// let code: Code = "03X".parse()?;
/// assert_eq!(code.root_level(), 3);
/// assert_eq!(Some(code.block()), Block::new(2, 2, 1));
/// assert_eq!(code.to_string(), "03X");
/// # Ok::<(), quadrel::ParseCodeError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code {
    root_level: u8,
    block: Block,
}

impl Code {
    /// The code of `block` in the root of this level, or `None` if that root does not hold it.
    pub fn new(block: Block, root_level: u8) -> Option<Self> {
        Block::new(0, 0, root_level)?.contains(block).then_some(Self { root_level, block })
    }

    /// The block that it names.
    pub const fn block(self) -> Block {
        self.block
    }

    /// The level of the root, which is also the number of digits.
    pub const fn root_level(self) -> u8 {
        self.root_level
    }

    /// The block of equal size in `direction`, or `None` at the root's edge. Takes constant time.
    ///
    /// It is S-ADJ-TO in Gargantini (1982), and the equal-sized neighbour of Chang and Chen.
    ///
    /// ```
    /// # use quadrel::{Code, Direction};
    /// let code: Code = "2101".parse()?;
    /// assert_eq!(code.neighbor(Direction::South), Some("2103".parse()?));
    /// assert_eq!("22X".parse::<Code>()?.neighbor(Direction::South), None);
    /// # Ok::<(), quadrel::ParseCodeError>(())
    /// ```
    pub fn neighbor(self, direction: Direction) -> Option<Self> {
        Self::new(self.block.neighbor(direction)?, self.root_level)
    }

    /// Whether its neighbour in `direction` is an *inner* one, which has the same parent. Chang
    /// and Chen call the others *outer*.
    pub fn has_inner_neighbor(self, direction: Direction) -> bool {
        self.neighbor(direction).is_some_and(|other| other.block.parent() == self.block.parent())
    }

    /// The larger blocks that hold its neighbour in `direction` but not itself, smallest first.
    /// Only an outer neighbour has any. They are the larger neighbours of Chang and Chen.
    ///
    /// ```
    /// # use quadrel::{Code, Direction};
    /// let larger = "120".parse::<Code>()?.larger_neighbors(Direction::West);
    /// assert_eq!(larger.map(|code| code.to_string()).collect::<Vec<_>>(), ["03X", "0XX"]);
    /// # Ok::<(), quadrel::ParseCodeError>(())
    /// ```
    pub fn larger_neighbors(self, direction: Direction) -> impl Iterator<Item = Self> {
        let first = self.neighbor(direction).and_then(|equal| equal.block.parent());
        std::iter::successors(first, |block| block.parent())
            .take_while(move |block| !block.contains(self.block))
            .map(move |block| Self { block, ..self })
    }

    /// The blocks `depth` levels smaller that touch it in `direction`, in Z order: 2^depth along a
    /// side, or one at a corner. There are none below a pixel, or at the root's edge.
    /// They are the smaller neighbours of Chang and Chen.
    ///
    /// ```
    /// # use quadrel::{Code, Direction};
    /// let smaller = "120X".parse::<Code>()?.smaller_neighbors(Direction::West, 1);
    /// assert_eq!(smaller.map(|code| code.to_string()).collect::<Vec<_>>(), ["0311", "0313"]);
    /// # Ok::<(), quadrel::ParseCodeError>(())
    /// ```
    pub fn smaller_neighbors(self, direction: Direction, depth: u8) -> impl Iterator<Item = Self> {
        let level = self.neighbor(direction).and(self.block.level().checked_sub(depth));
        let first = level.zip(self.block.first_pixel_beyond(direction));
        first.into_iter().flat_map(move |(level, [x, y])| {
            let [dx, dy] = direction.offset();
            let count: u32 = if direction.side().is_some() { 1 << depth } else { 1 };
            (0..count).map(move |index| {
                // The blocks line up along the axis in which `direction` does not move.
                let along = index << level;
                let x = if dx == 0 { x + along } else { x };
                let y = if dy == 0 { y + along } else { y };
                Self { block: Block::at(x, y, level), ..self }
            })
        })
    }

    /// The maximal blocks that lie after this one and before `next` in Z order: WHITEBLOCKS in
    /// Gargantini (1982). Takes constant time for each.
    ///
    /// ```
    /// # use quadrel::Code;
    /// let gap = "0100".parse::<Code>()?.blocks_before("0120".parse()?);
    /// assert_eq!(gap.map(|c| c.to_string()).collect::<Vec<_>>(), ["0101", "0102", "0103", "011X"]);
    /// # Ok::<(), quadrel::ParseCodeError>(())
    /// ```
    pub fn blocks_before(self, next: Self) -> impl Iterator<Item = Self> {
        let gap = Block::cover(self.block.span().end..next.block.span().start);
        gap.map(move |block| Self { block, ..next })
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let morton = self.block.span().start;
        for level in (0..self.root_level).rev() {
            let digit = char::from(b'0' + (morton >> (2 * level) & 3) as u8);
            f.write_char(if level < self.block.level() { 'X' } else { digit })?;
        }
        Ok(())
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Code({self})")
    }
}

impl FromStr for Code {
    type Err = ParseCodeError;

    /// Fails unless the text is digits from 0 to 3 and then any `X`, 31 characters at most.
    fn from_str(text: &str) -> Result<Self, ParseCodeError> {
        let path = text.trim_end_matches(['X', 'x']);
        if text.len() > Block::MAX_LEVEL.into() || !path.bytes().all(|b| matches!(b, b'0'..=b'3')) {
            return Err(ParseCodeError::new(text, "digits from 0 to 3 and then any X, 31 at most"));
        }
        let level = (text.len() - path.len()) as u8;
        let morton = path.bytes().fold(0, |morton, digit| morton << 2 | u64::from(digit - b'0'));
        let block = Block::from_morton(morton << (2 * level), level);
        Ok(Self { root_level: text.len() as u8, block })
    }
}

/// Text that is not a [`Code`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{text:?} is not a code: expected {expected}")]
pub struct ParseCodeError {
    text: String,
    expected: &'static str,
}

impl ParseCodeError {
    pub(crate) fn new(text: &str, expected: &'static str) -> Self {
        Self { text: text.chars().take(40).collect(), expected }
    }
}
