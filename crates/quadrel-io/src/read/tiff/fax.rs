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
        self.position += 1;
        Some(byte << ((self.position - 1) % 8) >= 0x80)
    }

    /// The length of the next run, after this many changes of colour in its row.
    fn run(&mut self, changes: usize) -> Option<u32> {
        let mut length = 0u32;
        loop {
            let part =
                if changes.is_multiple_of(2) { white::decode(self) } else { black::decode(self) }?;
            length = length.checked_add(part.into())?;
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
    /// The columns at which the colour changes, starting from white.
    above: Vec<u32>,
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
        if is_runs { self.runs(&mut bits) } else { self.differences(&mut bits) }?;
        self.position =
            bits.position.next_multiple_of(if self.scheme == Scheme::Huffman { 8 } else { 1 });

        out.clear();
        out.resize(self.width.div_ceil(8) as usize, 0);
        for run in self.changes.chunks(2) {
            let (start, end) =
                (run[0] as usize, run.get(1).copied().unwrap_or(self.width) as usize);
            if start < end {
                let kept = out[start / 8];
                out[start / 8..end.div_ceil(8)].fill(0xff);
                out[start / 8] = kept | 0xff >> (start % 8);
                out[(end - 1) / 8] &= 0xff << (end.wrapping_neg() % 8);
            }
        }
        (bits.position <= 8 * chunk.len()).then_some(())
    }

    /// Ends a run at a column, which must not go back or pass the row's end.
    fn change(&mut self, column: u32) -> Option<u32> {
        let is_sound =
            column <= self.width && self.changes.last().is_none_or(|&last| last <= column);
        is_sound.then(|| self.changes.push(column)).map(|()| column)
    }

    fn runs(&mut self, bits: &mut Bits<'_>) -> Option<()> {
        let mut column = 0;
        while column < self.width {
            column = self.change(column.checked_add(bits.run(self.changes.len())?)?)?;
        }
        Some(())
    }

    fn differences(&mut self, bits: &mut Bits<'_>) -> Option<()> {
        // The standard's a0, which starts before the row, and the index of its b1.
        let (mut column, mut next) = (None, 0);
        while column < Some(self.width) {
            // b1 is the first change above, beyond a0, to the colour that a0 has not.
            while next > 0 && self.above.get(next - 1).is_none_or(|&at| Some(at) > column) {
                next -= 1;
            }
            next += (next + self.changes.len()) % 2;
            while self.above.get(next).is_some_and(|&at| Some(at) <= column) {
                next += 2;
            }
            let [b1, b2] =
                [next, next + 1].map(|k| self.above.get(k).copied().unwrap_or(self.width));
            column = Some(match mode::decode(bits)? {
                Mode::Pass => b2,
                Mode::Vertical(offset) => self.change(b1.checked_add_signed(offset.into())?)?,
                Mode::Horizontal => (0..2).try_fold(column.unwrap_or(0), |from, _| {
                    self.change(from.checked_add(bits.run(self.changes.len())?)?)
                })?,
                Mode::Extension | Mode::EOF => return None,
            });
        }
        Some(())
    }
}
