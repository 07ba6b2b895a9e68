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
        let (mut rest, mut last) = (Reader(bytes), 0 as Value);
        let form = rest.byte()?;
        let values = rest.list(|input| {
            last = last.checked_add(input.signed()?).ok_or_else(damaged)?;
            Ok(last)
        })?;
        let is_sound = values.len() <= u16::MAX.into() && values.is_sorted_by(|a, b| a < b);
        if is_sound { Ok(Self { values, form, rest }) } else { Err(damaged()) }
    }

    /// Gives pieces that cover the part of `block` in the frame, each pixel once.
    pub(crate) fn for_each(
        self,
        frame: Frame,
        block: Block,
        mut visit: impl FnMut(Piece<'_>) -> Result<()>,
    ) -> Result<()> {
        let (mut rest, count) = (self.rest, self.values.len());
        if self.form == AS_TREE {
            let lengths: [usize; 3] = [rest.unsigned()?, rest.unsigned()?, rest.unsigned()?];
            let [nodes, counts, labels] = lengths.map(|length| rest.raw(length).map(Reader));
            let streams = [nodes?, counts?, labels?, rest];
            let mut walk = Walk { frame, count, streams, visit };
            let color = walk.streams[0].byte()?;
            walk.node(block.rect(), color)?;
            return walk.streams.iter().try_for_each(Reader::end);
        }
        let is_sound = self.form == AS_PIXELS && block.side() <= MAX_PIXELS_SIDE;
        let rect = block.rect().intersection(frame.rect()).filter(|_| is_sound);
        let rect = rect.ok_or_else(damaged)?;
        let mut labels =
            Vec::from_iter(rest.raw(rect.area() as usize)?.iter().map(|&low| u16::from(low)));
        if count >= 256 {
            let highs = rest.raw(labels.len())?;
            labels.iter_mut().zip(highs).for_each(|(label, &high)| *label |= u16::from(high) << 8);
        }
        if usize::from(labels.iter().copied().fold(0, u16::max)) > count {
            return Err(damaged());
        }
        rest.end()?;
        visit(Piece::Pixels(rect, &labels))
    }
}

struct Walk<'a, F> {
    frame: Frame,
    /// The number of values.
    count: usize,
    /// The nodes, the bricks' counts, the labels and the bits.
    streams: [Reader<'a>; 4],
    visit: F,
}

impl<F: FnMut(Piece<'_>) -> Result<()>> Walk<'_, F> {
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

    fn sons(&mut self, Rect { x, y, width, .. }: Rect) -> Result<()> {
        let (colors, side) = (self.streams[0].byte()?, width / 2);
        for k in 0..4 {
            self.node(
                Rect::new(x + k % 2 * side, y + k / 2 * side, side, side),
                colors >> (2 * k) & 3,
            )?;
        }
        Ok(())
    }

    #[inline]
    fn label_after(&mut self, last: usize) -> Result<usize> {
        let label = self.streams[2].unsigned::<usize>()?.saturating_add(last + 1);
        if label <= self.count { Ok(label) } else { Err(damaged()) }
    }

    #[inline(always)]
    fn brick(&mut self, square: Rect) -> Result<()> {
        let inside = square.intersection(self.frame.rect()).ok_or_else(damaged)?;
        let row = u64::from(u8::MAX >> (8 - inside.width));
        let mut free = (row * 0x0101_0101_0101_0101) >> (64 - 8 * inside.height);
        let (head, mut label) = (self.streams[1].byte()?, 0);
        for left in (0..=head >> 1).rev() {
            label = self.label_after(label)?;
            let bits = if left == 0 && head & 1 == 1 {
                free
            } else {
                let changes = u64::from_le_bytes(self.streams[3].array()?);
                [8, 16, 32].into_iter().fold(changes, |bits, shift| bits ^ bits << shift)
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
