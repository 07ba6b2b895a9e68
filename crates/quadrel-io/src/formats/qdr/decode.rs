//! From a chunk to the parts of one block.

use quadrel::{Block, Frame, Rect, Value};

use super::BRICK;
use super::wire::{Reader, damaged};
use crate::Result;

/// A chunk's two forms.
pub(super) const AS_TREE: u8 = 0;
pub(super) const AS_PIXELS: u8 = 1;

/// A node's colours.
pub(super) const WHITE: u8 = 0;
pub(super) const BLACK: u8 = 1;
pub(super) const GRAY: u8 = 2;

pub(super) const MAX_PIXELS_SIDE: u32 = 1024;

/// The most that a chunk holds once it is decompressed.
pub(crate) const MAX_BYTES: usize = 4 << 20;

/// Some pixels of the frame. A label is 0 for absent, and else a place in the table, from 1.
pub(crate) enum Piece<'a> {
    /// A square with one label. If it is a brick, only the pixels whose bits are set.
    Square(Rect, u64, usize),
    /// A label for each pixel.
    Pixels(Rect, &'a [u16]),
}

pub(crate) struct Chunk<'a> {
    /// The table of values.
    pub values: Vec<Value>,
    form: u8,
    rest: Reader<'a>,
}

impl<'a> Chunk<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Result<Self> {
        let mut rest = Reader(bytes);
        let form = rest.byte()?;
        // Each value is stored less the one before it.
        let mut last: Value = 0;
        let values = rest.list(|input| {
            last = last.checked_add(input.signed()?).ok_or_else(damaged)?;
            Ok(last)
        })?;
        if values.len() > u16::MAX.into() || !values.is_sorted_by(|a, b| a < b) {
            return Err(damaged());
        }
        Ok(Self { values, form, rest })
    }

    /// Gives pieces that cover the part of `block` in the frame, each pixel once.
    pub(crate) fn for_each(
        self,
        frame: Frame,
        block: Block,
        mut visit: impl FnMut(Piece<'_>) -> Result<()>,
    ) -> Result<()> {
        match self.form {
            AS_TREE => Walk::new(frame, self, visit)?.run(block),
            AS_PIXELS if block.side() <= MAX_PIXELS_SIDE => {
                let rect = block.rect().intersection(frame.rect()).ok_or_else(damaged)?;
                visit(Piece::Pixels(rect, &self.pixel_labels(rect.area() as usize)?))
            }
            _ => Err(damaged()),
        }
    }

    /// The low bytes of all labels come first, and then the high bytes if any label needs one.
    fn pixel_labels(mut self, pixels: usize) -> Result<Vec<u16>> {
        let mut labels = Vec::from_iter(self.rest.raw(pixels)?.iter().map(|&low| u16::from(low)));
        if self.values.len() >= 256 {
            for (label, &high) in labels.iter_mut().zip(self.rest.raw(pixels)?) {
                *label |= u16::from(high) << 8;
            }
        }
        let greatest = labels.iter().copied().fold(0, u16::max);
        if usize::from(greatest) > self.values.len() {
            return Err(damaged());
        }
        self.rest.end()?;
        Ok(labels)
    }
}

/// Goes through a chunk's tree in preorder, taking from each of its four streams as it needs.
struct Walk<'a, F> {
    frame: Frame,
    value_count: usize,
    /// The root's colour, and then for each gray node above the bricks a byte of its sons' colours:
    ///
    /// ```text
    /// bit   7 6  5 4  3 2  1 0
    ///       SE   SW   NE   NW
    /// ```
    nodes: Reader<'a>,
    /// A byte for each gray brick:
    ///
    /// ```text
    /// bit   7 … 1                    0
    ///       its labels, less one     whether they fill it
    /// ```
    counts: Reader<'a>,
    /// The labels of black nodes and of bricks.
    labels: Reader<'a>,
    /// The pixels that each label has in a brick, with a byte for each row.
    bits: Reader<'a>,
    visit: F,
}

impl<'a, F: FnMut(Piece<'_>) -> Result<()>> Walk<'a, F> {
    /// The lengths of three streams come first. The last stream has the rest.
    fn new(frame: Frame, chunk: Chunk<'a>, visit: F) -> Result<Self> {
        let mut rest = chunk.rest;
        let nodes_length = rest.unsigned()?;
        let counts_length = rest.unsigned()?;
        let labels_length = rest.unsigned()?;
        Ok(Self {
            frame,
            value_count: chunk.values.len(),
            nodes: Reader(rest.raw(nodes_length)?),
            counts: Reader(rest.raw(counts_length)?),
            labels: Reader(rest.raw(labels_length)?),
            bits: rest,
            visit,
        })
    }

    /// Fails unless the tree uses up every stream.
    fn run(mut self, root: Block) -> Result<()> {
        let color = self.nodes.byte()?;
        self.node(root.rect(), color)?;
        for stream in [self.nodes, self.counts, self.labels, self.bits] {
            stream.end()?;
        }
        Ok(())
    }

    #[inline(always)]
    fn node(&mut self, square: Rect, color: u8) -> Result<()> {
        match color {
            WHITE => (self.visit)(Piece::Square(square, u64::MAX, 0)),
            BLACK if self.frame.rect().contains_rect(square) => {
                let label = self.label_after(0)?;
                (self.visit)(Piece::Square(square, u64::MAX, label))
            }
            GRAY if square.width == 1 << BRICK => self.brick(square),
            GRAY => self.sons(square),
            _ => Err(damaged()),
        }
    }

    fn sons(&mut self, square: Rect) -> Result<()> {
        let colors = self.nodes.byte()?;
        let side = square.width / 2;
        for quadrant in 0..4 {
            let x = square.x + quadrant % 2 * side;
            let y = square.y + quadrant / 2 * side;
            let color = (colors >> (2 * quadrant)) & 0b11;
            self.node(Rect::new(x, y, side, side), color)?;
        }
        Ok(())
    }

    /// A brick's labels rise, so each is stored as the number of labels that it skips.
    #[inline]
    fn label_after(&mut self, last: usize) -> Result<usize> {
        let label = self.labels.unsigned::<usize>()?.saturating_add(last + 1);
        if label <= self.value_count { Ok(label) } else { Err(damaged()) }
    }

    #[inline(always)]
    fn brick(&mut self, square: Rect) -> Result<()> {
        // The pixels in the frame that have no label yet. The product copies a row to every byte.
        let inside = square.intersection(self.frame.rect()).ok_or_else(damaged)?;
        let row = u64::from(u8::MAX >> (8 - inside.width));
        let mut free = (row * 0x0101_0101_0101_0101) >> (64 - 8 * inside.height);

        let head = self.counts.byte()?;
        let is_full = head & 1 == 1;
        let mut label = 0;
        for labels_left in (0..=head >> 1).rev() {
            label = self.label_after(label)?;
            let bits = if labels_left == 0 && is_full {
                free
            } else {
                restore_rows(u64::from_le_bytes(self.bits.array()?))
            };
            if bits & !free != 0 {
                return Err(damaged());
            }
            free ^= bits;
            (self.visit)(Piece::Square(square, bits, label))?;
        }
        (self.visit)(Piece::Square(square, free, 0))
    }
}

/// Each row is stored as its XOR with the row above, so it is the XOR of all stored rows down to
/// itself. Each step doubles the number of rows that have been taken in.
#[inline(always)]
fn restore_rows(mut rows: u64) -> u64 {
    rows ^= rows << 8;
    rows ^= rows << 16;
    rows ^ (rows << 32)
}
