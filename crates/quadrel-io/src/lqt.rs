//! `.lqt`: a region in Gargantini's notation, with the size of its frame.
//!
//! ```text
//! lqt 8 8
//! 003 021 023 03X 122 21X 3XX
//! ```

use std::io::{BufWriter, Write};

use quadrel::{Block, Code, Frame, Region};

use crate::{Error, ErrorKind, Result};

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
    let (frame, mut out) = (region.frame(), BufWriter::with_capacity(1 << 16, out));
    write!(out, "{KEYWORD} {} {}", frame.width(), frame.height())?;
    for (index, code) in region.leaves().filter_map(|block| frame.code(block)).enumerate() {
        let in_a_line = LINE_WIDTH / (usize::from(code.root_level()) + 1);
        write!(out, "{}{code}", if index % in_a_line == 0 { "\n" } else { " " })?;
    }
    writeln!(out)?;
    Ok(out.flush()?)
}

/// Each word outside comments, with the number of its line.
fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines()).flat_map(|(number, line)| {
        let line = line.split('#').next().unwrap_or_default();
        let words = line.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
        words.filter(|word| !word.is_empty()).map(move |word| (number, word))
    })
}

/// Whether a text starts with the keyword.
pub(crate) fn has_header(text: &str) -> bool {
    words(text).next().is_some_and(|(_, word)| word.eq_ignore_ascii_case(KEYWORD))
}

/// With no header the text is the paper's plain notation, whose frame is its root.
pub(crate) fn parse(text: &str) -> Result<Region> {
    let fault = |line: usize, message: String| {
        Error::new(ErrorKind::Malformed, format!("line {line}: {message}"))
    };
    let code = |(line, word): (usize, &str)| {
        word.parse::<Code>().map_err(|error| fault(line, error.to_string()))
    };
    let mut words = words(text).peekable();
    let &(line, first) =
        words.peek().ok_or(Error::new(ErrorKind::Malformed, "it has no size and no code"))?;
    let frame = if has_header(text) {
        let [_, width, height] =
            [(); 3].map(|()| words.next_if(|word| word.0 == line)?.1.parse().ok());
        let (width, height) = width
            .zip(height)
            .ok_or_else(|| fault(line, format!("expected {KEYWORD} WIDTH HEIGHT")))?;
        Frame::new(width, height)?
    } else {
        let side = 1 << code((line, first))?.root_level();
        Frame::new(side, side)?
    };

    let digits = frame.code(frame.root()).map_or(0, Code::root_level);
    let block = |(line, word)| match code((line, word))? {
        code if code.root_level() != digits => Err(fault(
            line,
            format!("{word} should have {digits} digits, for a frame of {frame} pixels"),
        )),
        code if !frame.rect().contains_rect(code.block().rect()) => {
            Err(fault(line, format!("{word} reaches beyond the frame of {frame} pixels")))
        }
        code => Ok(code.block()),
    };
    Ok(Region::from_blocks(frame, words.map(block).collect::<Result<Vec<Block>>>()?)?)
}
