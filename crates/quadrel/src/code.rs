use std::fmt::{self, Write};
use std::str::FromStr;

use crate::{Block, Direction};

/// A block within a root of known size, written as in Gargantini's linear quadtree.
///
/// There is a digit for each level below the root, naming the [`Quadrant`](crate::Quadrant)
/// taken, and an `X` for each level that the block spans. The one pixel of a root of level 0
/// has the empty code.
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
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let morton = self.block.span().start;
        (0..self.root_level).rev().try_for_each(|level| {
            let digit = char::from(b'0' + (morton >> (2 * level) & 3) as u8);
            f.write_char(if level < self.block.level() { 'X' } else { digit })
        })
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Code({self})")
    }
}

impl FromStr for Code {
    type Err = ParseCodeError;

    fn from_str(text: &str) -> Result<Self, ParseCodeError> {
        let path = text.trim_end_matches(['X', 'x']);
        if text.len() > Block::MAX_LEVEL.into() || !path.bytes().all(|b| matches!(b, b'0'..=b'3')) {
            return Err(ParseCodeError(text.chars().take(40).collect()));
        }
        let level = (text.len() - path.len()) as u8;
        let morton = path.bytes().fold(0, |morton, digit| morton << 2 | u64::from(digit - b'0'));
        let block = Block::from_morton(morton << (2 * level), level);
        Ok(Self { root_level: text.len() as u8, block })
    }
}

/// Text that is not a [`Code`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a code: expected the digits 0 to 3, then any number of X, 31 at most in all")]
pub struct ParseCodeError(String);
