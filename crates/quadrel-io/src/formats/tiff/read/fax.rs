//! CCITT's fax codes: modified Huffman, and Groups 3 and 4.
//!
//! The `fax` crate supplies the code tables. Its own decoders lack Group 3's two-dimensional rows
//! and modified Huffman, and pass over damage in silence.

use std::convert::Infallible;

use fax::BitReader;
use fax::maps::{Mode, black, mode, white};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scheme {
    /// Each row is run lengths, and starts on a byte.
    Huffman,
    /// Each row follows an end-of-line code. If `is_mixed`, a bit then says how it is coded.
    Group3 { is_mixed: bool },
    /// Each row is coded by how it differs from the one above.
    Group4,
}

/// The bits of a chunk, followed by any number of zeros.
struct Bits<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl BitReader for Bits<'_> {
    type Error = Infallible;

    #[inline]
    fn peek(&self, count: u8) -> Option<u16> {
        // Three bytes hold any 16 bits. The shift brings the next bit to the top of the word.
        let byte = |k: usize| self.bytes.get(self.position / 8 + k).copied().unwrap_or(0);
        let window = u32::from_be_bytes([byte(0), byte(1), byte(2), 0]) << (self.position % 8);
        Some((u64::from(window) >> (32 - count.min(16))) as u16)
    }

    #[inline]
    fn consume(&mut self, count: u8) -> Result<(), Infallible> {
        self.position += usize::from(count);
        Ok(())
    }

    fn bits_to_byte_boundary(&self) -> u8 {
        (self.position.wrapping_neg() % 8) as u8
    }
}

impl Bits<'_> {
    fn bit(&mut self) -> Option<bool> {
        let byte = self.bytes.get(self.position / 8)?;
        let is_set = byte & (0x80 >> (self.position % 8)) != 0;
        self.position += 1;
        Some(is_set)
    }

    /// The length of the next run, after this many changes of colour in its row.
    fn run(&mut self, changes: usize) -> Option<u32> {
        let mut length = 0u32;
        loop {
            let part =
                if changes.is_multiple_of(2) { white::decode(self) } else { black::decode(self) }?;
            length = length.checked_add(part.into())?;
            // Codes for multiples of 64 add up, and one for less than 64 ends the run.
            if part < 64 {
                return Some(length);
            }
        }
    }
}

pub(super) struct Fax {
    scheme: Scheme,
    width: u32,
    /// In bits, within the chunk.
    position: usize,
    /// The `changes` of the row above.
    above: Vec<u32>,
    /// The columns at which the row's colour changes, starting from white.
    changes: Vec<u32>,
}

impl Fax {
    pub(super) fn new(scheme: Scheme, width: u32) -> Self {
        Self { scheme, width, position: 0, above: Vec::new(), changes: Vec::new() }
    }

    pub(super) fn reset(&mut self) {
        self.position = 0;
        self.changes.clear();
    }

    /// Decodes a chunk's next row into packed bits, with 1 for black. `None` if it is damaged.
    pub(super) fn row(&mut self, chunk: &[u8], out: &mut Vec<u8>) -> Option<()> {
        let mut bits = Bits { bytes: chunk, position: self.position };
        std::mem::swap(&mut self.above, &mut self.changes);
        self.changes.clear();
        let is_runs = match self.scheme {
            Scheme::Huffman => true,
            Scheme::Group4 => false,
            Scheme::Group3 { is_mixed } => {
                // An end of line is eleven zeros or more and a one. No other code starts so.
                while bits.peek(11) == Some(0) {
                    while !bits.bit()? {}
                    if is_mixed {
                        break;
                    }
                }
                !is_mixed || bits.bit()?
            }
        };
        if is_runs {
            self.runs(&mut bits)?;
        } else {
            self.differences(&mut bits)?;
        }
        self.position = match self.scheme {
            Scheme::Huffman => bits.position.next_multiple_of(8),
            _ => bits.position,
        };
        self.paint(out);
        // The zeros after the chunk may have passed for codes.
        (bits.position <= 8 * chunk.len()).then_some(())
    }

    /// Packs the row, with its first pixel in the top bit of the first byte.
    fn paint(&self, out: &mut Vec<u8>) {
        out.clear();
        out.resize(self.width.div_ceil(8) as usize, 0);
        // A row starts white, so each pair of changes bounds a black run.
        for run in self.changes.chunks(2) {
            let start = run[0] as usize;
            let end = run.get(1).copied().unwrap_or(self.width) as usize;
            if start < end {
                // Whole bytes are filled, and then the first and the last are cut back to the run.
                let earlier_runs = out[start / 8];
                out[start / 8..end.div_ceil(8)].fill(0xff);
                out[start / 8] = earlier_runs | (0xff >> (start % 8));
                out[(end - 1) / 8] &= 0xff << (end.next_multiple_of(8) - end);
            }
        }
    }

    /// Ends a run at a column, which must not go back or pass the row's end.
    fn change(&mut self, column: u32) -> Option<u32> {
        if column > self.width || self.changes.last().is_some_and(|&last| last > column) {
            return None;
        }
        self.changes.push(column);
        Some(column)
    }

    /// Reads the length of the run that starts at a column, and gives the column at which it ends.
    fn run_from(&mut self, start: u32, bits: &mut Bits<'_>) -> Option<u32> {
        let length = bits.run(self.changes.len())?;
        self.change(start.checked_add(length)?)
    }

    /// Decodes a row that is coded as the lengths of its runs.
    fn runs(&mut self, bits: &mut Bits<'_>) -> Option<()> {
        let mut column = 0;
        while column < self.width {
            column = self.run_from(column, bits)?;
        }
        Some(())
    }

    /// Decodes a row that is coded against the one above. The names are the standard's:
    ///
    /// ```text
    ///                     b1      b2
    /// above     . . . . . # # # # . . .
    /// this row  # . . . . . # # # # . .
    ///             a0        a1
    /// ```
    ///
    /// The row is known up to a0. b1 is the first change above, beyond a0, to the colour that a0 has
    /// not, and b2 is the change after it. A code places the next change, a1.
    fn differences(&mut self, bits: &mut Bits<'_>) -> Option<()> {
        // `None` stands before the first column, and compares as less than any.
        let mut a0 = None;
        let mut b1_index = 0;
        while a0 < Some(self.width) {
            b1_index = self.find_b1(a0, b1_index);
            let b1 = self.above.get(b1_index).copied().unwrap_or(self.width);
            let b2 = self.above.get(b1_index + 1).copied().unwrap_or(self.width);
            a0 = Some(match mode::decode(bits)? {
                // The run above ends before this row changes.
                Mode::Pass => b2,
                // a1 is close to b1.
                Mode::Vertical(offset) => self.change(b1.checked_add_signed(offset.into())?)?,
                // The lengths of two runs follow.
                Mode::Horizontal => {
                    let a1 = self.run_from(a0.unwrap_or(0), bits)?;
                    self.run_from(a1, bits)?
                }
                Mode::Extension | Mode::EOF => return None,
            });
        }
        Some(())
    }

    /// The index of b1 in `above`. The search starts at the last one, which is near.
    #[inline]
    fn find_b1(&self, a0: Option<u32>, mut index: usize) -> usize {
        while index > 0 && self.above.get(index - 1).is_none_or(|&column| Some(column) > a0) {
            index -= 1;
        }
        // Changes alternate in colour, so b1's index has the parity of this row's next change.
        index += (index + self.changes.len()) % 2;
        while self.above.get(index).is_some_and(|&column| Some(column) <= a0) {
            index += 2;
        }
        index
    }
}
