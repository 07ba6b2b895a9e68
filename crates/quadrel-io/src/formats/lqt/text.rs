//! `.lqt`: a region in Gargantini's notation, with the size of its frame.
//!
//! ```text
//! lqt 8 8
//! 003 021 023 03X 122 21X 3XX
//! ```

use std::fmt::Display;
use std::io::{BufWriter, Write};

use quadrel::{Block, Code, Frame, Region};

use crate::{Error, Result};

const KEYWORD: &str = "lqt";
const LINE_WIDTH: usize = 100;

/// Writes a region as `.lqt` text: its size, and the codes of its black leaves.
///
/// ```
/// let mut text = Vec::new();
/// quadrel_io::write_lqt(&"03X 3XX".parse()?, &mut text)?;
/// assert_eq!(text, b"lqt 8 8\n03X 3XX\n");
/// # Ok::<(), quadrel_io::Error>(())
/// ```
pub fn write_lqt(region: &Region, out: impl Write) -> Result<()> {
    let frame = region.frame();
    let mut out = BufWriter::with_capacity(1 << 16, out);
    write!(out, "{KEYWORD} {} {}", frame.width(), frame.height())?;
    for (index, code) in region.leaves().filter_map(|block| frame.code(block)).enumerate() {
        let in_a_line = LINE_WIDTH / (usize::from(code.root_level()) + 1);
        write!(out, "{}{code}", if index % in_a_line == 0 { "\n" } else { " " })?;
    }
    writeln!(out)?;
    Ok(out.flush()?)
}

#[derive(Clone, Copy)]
struct Word<'a> {
    text: &'a str,
    /// Counted from 1.
    line: usize,
}

impl Word<'_> {
    fn fault(self, message: impl Display) -> Error {
        Error::invalid(format!("line {}: {message}", self.line))
    }

    fn code(self) -> Result<Code> {
        self.text.parse::<Code>().map_err(|error| self.fault(error))
    }

    /// The block that it names. Fails unless that has a code of `digits` and lies in the frame.
    fn block(self, frame: Frame, digits: u8) -> Result<Block> {
        let code = self.code()?;
        let text = self.text;
        if code.root_level() != digits {
            return Err(self.fault(format!(
                "{text} should have {digits} digits, for a frame of {frame} pixels"
            )));
        }
        if !frame.rect().contains_rect(code.block().rect()) {
            return Err(self.fault(format!("{text} reaches beyond the frame of {frame} pixels")));
        }
        Ok(code.block())
    }
}

/// Each word outside comments.
fn words(text: &str) -> impl Iterator<Item = Word<'_>> {
    (1..).zip(text.lines()).flat_map(|(line, content)| {
        let before_comment = content.split('#').next().unwrap_or_default();
        let words = before_comment.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
        words.filter(|text| !text.is_empty()).map(move |text| Word { text, line })
    })
}

/// Whether a text starts with the keyword.
pub(crate) fn has_header(text: &str) -> bool {
    words(text).next().is_some_and(|word| word.text.eq_ignore_ascii_case(KEYWORD))
}

/// With no header the text is the paper's plain notation, whose frame is its root.
pub(crate) fn parse(text: &str) -> Result<Region> {
    let mut words = words(text).peekable();
    let &first = words.peek().ok_or_else(|| Error::invalid("it has no size and no code"))?;
    let frame = if has_header(text) {
        // The two sides follow the keyword on its line.
        words.next();
        let mut side = || words.next_if(|word| word.line == first.line)?.text.parse().ok();
        let (Some(width), Some(height)) = (side(), side()) else {
            return Err(first.fault(format!("expected {KEYWORD} WIDTH HEIGHT")));
        };
        Frame::new(width, height)?
    } else {
        let side = 1 << first.code()?.root_level();
        Frame::new(side, side)?
    };

    let digits = frame.code(frame.root()).map_or(0, Code::root_level);
    let blocks: Vec<Block> = words.map(|word| word.block(frame, digits)).collect::<Result<_>>()?;
    Ok(Region::from_blocks(frame, blocks)?)
}
