//! Regions from and to lists of pixels, blocks and codes.

use std::cmp::Reverse;
use std::fmt;
use std::str::FromStr;

use rayon::prelude::*;

use super::{BlockCondenser, Region};
use crate::{Block, Code, Error, Frame, ParseCodeError, Rect};

impl Region {
    /// The region of these `[x, y]` pixels, which may come in any order and more than once.
    ///
    /// Fails with [`Error::OutsideFrame`] if a pixel lies beyond the frame.
    pub fn from_pixels(
        frame: Frame,
        pixels: impl IntoIterator<Item = [u32; 2]>,
    ) -> Result<Self, Error> {
        let block = |[x, y]: [u32; 2]| {
            frame.check(Rect::new(x, y, 1, 1))?;
            Ok(Block::at(x, y, 0))
        };
        let blocks: Vec<Block> = pixels.into_iter().map(block).collect::<Result<_, Error>>()?;
        Self::from_blocks(frame, blocks)
    }

    /// The union of blocks, which may come in any order and may overlap. They are sorted and then
    /// condensed, as in Gargantini (1982), in O(n log n).
    ///
    /// Fails with [`Error::OutsideFrame`] if a block reaches beyond the frame.
    ///
    /// ```
    /// # use quadrel::{Block, Frame, Region};
    /// let blocks = [(2, 0, 0), (0, 0, 1), (1, 1, 0)].map(|(x, y, l)| Block::new(x, y, l).unwrap());
    /// assert_eq!(Region::from_blocks(Frame::new(4, 4)?, blocks)?.to_string(), "0X 10");
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn from_blocks(
        frame: Frame,
        blocks: impl IntoIterator<Item = Block>,
    ) -> Result<Self, Error> {
        let mut blocks: Vec<Block> = blocks.into_iter().collect();
        // A block then comes before all those within it, which end no later and so are skipped.
        blocks.par_sort_unstable_by_key(|block| (block.span().start, Reverse(block.area())));
        let mut condenser = BlockCondenser::new(frame);
        let mut covered = 0;
        for block in blocks {
            if block.span().end > covered {
                frame.check(block.rect())?;
                condenser.push(block, 0);
                covered = block.span().end;
            }
        }
        Ok(Self::new(condenser.finish()?))
    }
}

impl fmt::Display for Region {
    /// Gargantini's notation: the codes of the black leaves, with spaces between them.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for code in self.leaves().filter_map(|block| self.frame().code(block)) {
            write!(f, "{separator}{code}")?;
            separator = " ";
        }
        Ok(())
    }
}

impl FromStr for Region {
    type Err = Error;

    /// Parses Gargantini's notation. The codes may come in any order and may overlap. Their
    /// length, n, gives a square frame of side 2^n, so there must be at least one.
    ///
    /// Fails with [`Error::Code`] if there is none, if a word is not a code, or if lengths differ.
    ///
    /// ```
    /// # use quadrel::Region;
    /// let region: Region = "310 311 312 313 003".parse()?;
    /// assert_eq!((region.frame().width(), region.to_string().as_str()), (8, "003 31X"));
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    fn from_str(text: &str) -> Result<Self, Error> {
        let first = text.split_whitespace().next();
        let first: Code = first.ok_or_else(|| ParseCodeError::new("", "at least one"))?.parse()?;
        let block = |word: &str| match word.parse::<Code>()? {
            code if code.root_level() == first.root_level() => Ok(code.block()),
            _ => Err(ParseCodeError::new(word, "as many digits as the first code has")),
        };
        let blocks: Vec<Block> = text.split_whitespace().map(block).collect::<Result<_, _>>()?;
        let side = 1 << first.root_level();
        Self::from_blocks(Frame::new(side, side)?, blocks)
    }
}
