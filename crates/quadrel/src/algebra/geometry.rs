//! Cropping, moving, flipping and turning.
//!
//! Each asks, for a block of the result, whether the square that it comes from is uniform, and
//! divides it if not. So cost follows the result's boundaries, at any offset.

use std::ops::Range;

use crate::linear::{Entry, Tree};
use crate::{Block, Error, Frame, LabelMap, Rect, Region, brick};

/// One of the seven ways to turn or mirror a raster.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Orientation {
    /// Left and right change places.
    FlipHorizontal,
    /// Top and bottom change places.
    FlipVertical,
    /// A quarter turn clockwise.
    Clockwise,
    /// A half turn.
    HalfTurn,
    /// A quarter turn counter-clockwise.
    CounterClockwise,
    /// x and y change places.
    Transpose,
    /// A mirror along the other diagonal.
    AntiTranspose,
}

/// From a pixel of the result to its source: swap the axes, and then map each by itself.
///
/// ```text
/// source    turned clockwise
/// a b c     d a       Pixel (x, y) of the result comes from (y, 1 − x):
/// d e f     e b       the axes are swapped, and the source's y is mirrored.
///           f c
/// ```
#[derive(Clone, Copy)]
struct Mapping {
    swaps_axes: bool,
    source_x: AxisMapping,
    source_y: AxisMapping,
}

/// From a coordinate of the result to one of the source.
#[derive(Clone, Copy)]
struct AxisMapping {
    is_mirrored: bool,
    /// Where, in the source, the result's edge at 0 lies.
    origin: i64,
}

impl AxisMapping {
    /// Pixel p comes from `origin` + p.
    fn shifted(origin: i64) -> Self {
        Self { is_mirrored: false, origin }
    }

    /// Pixel p comes from `length` − 1 − p.
    fn mirrored(length: u32) -> Self {
        Self { is_mirrored: true, origin: length.into() }
    }

    /// The least source coordinate of the `length` pixels from `start` on.
    #[inline(always)]
    fn source_start(self, start: u32, length: i64) -> i64 {
        let start = i64::from(start);
        self.origin + if self.is_mirrored { -start - length } else { start }
    }
}

impl Mapping {
    /// The mapping under which pixel (0, 0) of the result comes from (x, y).
    fn shifted(x: i64, y: i64) -> Self {
        Self {
            swaps_axes: false,
            source_x: AxisMapping::shifted(x),
            source_y: AxisMapping::shifted(y),
        }
    }

    fn oriented(orientation: Orientation, source: Frame) -> Self {
        let same = AxisMapping::shifted(0);
        let mirror_x = AxisMapping::mirrored(source.width());
        let mirror_y = AxisMapping::mirrored(source.height());
        let straight = |source_x, source_y| Self { swaps_axes: false, source_x, source_y };
        let swapped = |source_x, source_y| Self { swaps_axes: true, source_x, source_y };
        match orientation {
            Orientation::FlipHorizontal => straight(mirror_x, same),
            Orientation::FlipVertical => straight(same, mirror_y),
            Orientation::HalfTurn => straight(mirror_x, mirror_y),
            Orientation::Transpose => swapped(same, same),
            Orientation::Clockwise => swapped(same, mirror_y),
            Orientation::CounterClockwise => swapped(mirror_x, same),
            Orientation::AntiTranspose => swapped(mirror_x, mirror_y),
        }
    }

    /// The square from which a block of the result comes.
    #[inline(always)]
    fn source_of(&self, block: Block) -> Square {
        let side = i64::from(block.side());
        let [x, y] = if self.swaps_axes { [block.y(), block.x()] } else { [block.x(), block.y()] };
        Square {
            x: self.source_x.source_start(x, side),
            y: self.source_y.source_start(y, side),
            level: block.level(),
        }
    }

    /// Turns 8×8 pixels of the source to lie as in the result. That undoes the mapping, so the
    /// mirrors come before the swap.
    fn orient(&self, mut mask: u64) -> u64 {
        // A byte is a row, so reversing the bytes mirrors y. Reversing all bits mirrors both axes.
        if self.source_x.is_mirrored {
            mask = mask.reverse_bits().swap_bytes();
        }
        if self.source_y.is_mirrored {
            mask = mask.swap_bytes();
        }
        if self.swaps_axes { brick::transpose(mask) } else { mask }
    }
}

/// A square of side 2^level with its NW pixel anywhere on the plane.
#[derive(Clone, Copy)]
struct Square {
    x: i64,
    y: i64,
    level: u8,
}

impl Square {
    /// The one, two or four aligned squares of its size that it overlaps.
    ///
    /// ```text
    /// ┌────┬────┐
    /// │  ##│##  │
    /// ├────┼────┤
    /// │  ##│##  │
    /// └────┴────┘
    /// ```
    #[inline(always)]
    fn aligned_cover(self) -> impl Iterator<Item = Self> {
        let level = self.level;
        let starts = move |first: i64| {
            let last = first + (1 << level) - 1;
            (first >> level..=last >> level).map(move |index| index << level)
        };
        starts(self.y).flat_map(move |y| starts(self.x).map(move |x| Self { x, y, level }))
    }

    /// The block that an aligned square is, or `None` beyond the largest block.
    #[inline(always)]
    fn block(self) -> Option<Block> {
        Block::new(self.x.try_into().ok()?, self.y.try_into().ok()?, self.level)
    }
}

impl LabelMap {
    /// The part within a rectangle, whose NW pixel becomes (0, 0).
    ///
    /// Fails with [`Error::OutsideFrame`] if the rectangle reaches beyond the frame, with
    /// [`Error::FrameSize`] if it is empty, and with [`Error::TooIntricate`] if the result is too
    /// large for one tree.
    pub fn crop(&self, rect: Rect) -> Result<Self, Error> {
        self.frame().check(rect)?;
        let frame = Frame::new(rect.width, rect.height)?;
        self.transform(frame, Mapping::shifted(rect.x.into(), rect.y.into()))
    }

    /// Moves every pixel by `[dx, dy]` within the same frame. Those that leave it are lost.
    ///
    /// Fails only with [`Error::TooIntricate`].
    pub fn translate(&self, by: [i64; 2]) -> Result<Self, Error> {
        // A longer move empties any frame just the same, and could overflow.
        let [dx, dy] = by.map(|delta| delta.clamp(-1 << 32, 1 << 32));
        self.transform(self.frame(), Mapping::shifted(-dx, -dy))
    }

    /// Flips or turns the raster and its frame.
    ///
    /// Fails only with [`Error::TooIntricate`].
    ///
    /// ```
    /// # use quadrel::{Frame, LabelMap, Orientation};
    /// let row = LabelMap::from_samples(Frame::new(3, 1)?, &[1, 2, 3], None)?;
    /// let column = LabelMap::from_samples(Frame::new(1, 3)?, &[3, 2, 1], None)?;
    /// assert_eq!(row.orient(Orientation::CounterClockwise)?, column);
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn orient(&self, orientation: Orientation) -> Result<Self, Error> {
        let source = self.frame();
        let mapping = Mapping::oriented(orientation, source);
        let frame =
            if mapping.swaps_axes { Frame::new(source.height(), source.width())? } else { source };
        self.transform(frame, mapping)
    }

    /// The map in `frame` whose pixels come from this one.
    fn transform(&self, frame: Frame, mapping: Mapping) -> Result<Self, Error> {
        let mut entries = Vec::new();
        Transform { source: self.tree(), frame, mapping }.fill(Tree::root_of(frame), &mut entries);
        let values: Vec<_> = self.values().iter().copied().map(Some).collect();
        Self::from_entries(frame, entries, &values)
    }
}

impl Region {
    /// See [`LabelMap::crop`].
    pub fn crop(&self, rect: Rect) -> Result<Self, Error> {
        Ok(Self::new(self.as_labels().crop(rect)?.into_tree()))
    }

    /// See [`LabelMap::translate`].
    pub fn translate(&self, by: [i64; 2]) -> Result<Self, Error> {
        Ok(Self::new(self.as_labels().translate(by)?.into_tree()))
    }

    /// See [`LabelMap::orient`].
    pub fn orient(&self, orientation: Orientation) -> Result<Self, Error> {
        Ok(Self::new(self.as_labels().orient(orientation)?.into_tree()))
    }
}

/// What a square of the source holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Color {
    White,
    Label(u32),
    /// Not known to be uniform.
    Mixed,
}

/// The descent through the blocks of a result.
struct Transform<'a> {
    source: &'a Tree,
    /// The result's frame.
    frame: Frame,
    mapping: Mapping,
}

impl Transform<'_> {
    /// Appends the entries of the result that lie in a block, in Z order.
    fn fill(&self, block: Block, out: &mut Vec<Entry>) {
        let Some(inside) = block.rect().intersection(self.frame.rect()) else { return };
        let square = self.mapping.source_of(block);
        if block.level() == brick::LEVEL {
            return self.fill_brick(block, inside, square, out);
        }
        match self.color(square) {
            Color::White => {}
            Color::Label(label) if inside == block.rect() => {
                out.push(Entry { block, mask: brick::FULL, label })
            }
            // It is mixed, or the frame's edge runs through it.
            _ => {
                for child in block.children().into_iter().flatten() {
                    self.fill(child, out);
                }
            }
        }
    }

    /// Appends an entry for each entry of the source bricks under `square`. Some may be empty or
    /// share a label, which [`LabelMap::from_entries`] puts right.
    #[inline(always)]
    fn fill_brick(&self, block: Block, inside: Rect, square: Square, out: &mut Vec<Entry>) {
        // A frame starts at (0, 0), so it can cut off only a brick's east and south.
        let in_frame = brick::rectangle(0..inside.width, 0..inside.height);
        for aligned in square.aligned_cover() {
            out.extend(self.indices_in(aligned.block()).map(|index| {
                let entry = self.source.entry(index);
                // A large entry's mask is full, and so is right for any brick within it.
                let in_square =
                    brick::shift(entry.mask, aligned.x - square.x, aligned.y - square.y);
                Entry { block, mask: self.mapping.orient(in_square) & in_frame, label: entry.label }
            }));
        }
    }

    /// The one colour of all the blocks under a square that is larger than a brick. They reach
    /// beyond it, so a uniform square may be called mixed. It is then divided, to the same result.
    #[inline(always)]
    fn color(&self, square: Square) -> Color {
        let mut colors = square.aligned_cover().map(|aligned| self.block_color(aligned.block()));
        let first = colors.next().unwrap_or(Color::Mixed);
        if first != Color::Mixed && colors.all(|color| color == first) {
            first
        } else {
            Color::Mixed
        }
    }

    /// The tree is canonical, so a block larger than a brick has one label only if one entry holds
    /// all of it.
    #[inline(always)]
    fn block_color(&self, block: Option<Block>) -> Color {
        let Some(first) = self.indices_in(block).next() else { return Color::White };
        let entry = self.source.entry(first);
        if block.is_some_and(|block| entry.block.contains(block)) {
            Color::Label(entry.label)
        } else {
            Color::Mixed
        }
    }

    /// The source's entries that overlap a block. There are none beyond the largest block.
    #[inline(always)]
    fn indices_in(&self, block: Option<Block>) -> Range<usize> {
        block.map_or(0..0, |block| self.source.overlapping(block))
    }
}
