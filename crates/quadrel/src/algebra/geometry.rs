//! Cropping, moving, flipping and turning.
//!
//! Each asks, for a block of the result, whether the square that it comes from is uniform, and
//! divides it if not. So cost follows the result's boundaries, at any offset.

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

/// From a pixel of the result to its source: swap the axes, then mirror each, then add an offset.
struct Mapping<'a> {
    source: &'a Tree,
    frame: Frame,
    swap: bool,
    mirror: [bool; 2],
    offset: [i64; 2],
}

impl LabelMap {
    /// The part within a rectangle, whose NW pixel becomes (0, 0).
    pub fn crop(&self, rect: Rect) -> Result<Self, Error> {
        self.frame().check(rect)?;
        self.pull(
            Frame::new(rect.width, rect.height)?,
            false,
            [false; 2],
            [rect.x, rect.y].map(i64::from),
        )
    }

    /// Moves every pixel by `[dx, dy]` within the same frame. Those that leave it are lost.
    pub fn translate(&self, by: [i64; 2]) -> Result<Self, Error> {
        self.pull(self.frame(), false, [false; 2], by.map(|delta| -delta.clamp(-1 << 32, 1 << 32)))
    }

    /// Flips or turns the raster and its frame.
    ///
    /// ```
    /// # use quadrel::{Frame, LabelMap, Orientation};
    /// let row = LabelMap::from_samples(Frame::new(3, 1)?, &[1, 2, 3], None)?;
    /// let column = LabelMap::from_samples(Frame::new(1, 3)?, &[3, 2, 1], None)?;
    /// assert_eq!(row.orient(Orientation::CounterClockwise)?, column);
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn orient(&self, orientation: Orientation) -> Result<Self, Error> {
        let (swap, mirror) = match orientation {
            Orientation::FlipHorizontal => (false, [true, false]),
            Orientation::FlipVertical => (false, [false, true]),
            Orientation::HalfTurn => (false, [true, true]),
            Orientation::Transpose => (true, [false, false]),
            Orientation::Clockwise => (true, [false, true]),
            Orientation::CounterClockwise => (true, [true, false]),
            Orientation::AntiTranspose => (true, [true, true]),
        };
        let sides = [self.frame().width(), self.frame().height()];
        let frame = Frame::new(sides[usize::from(swap)], sides[usize::from(!swap)])?;
        self.pull(
            frame,
            swap,
            mirror,
            [0, 1].map(|axis| if mirror[axis] { sides[axis].into() } else { 0 }),
        )
    }

    fn pull(
        &self,
        frame: Frame,
        swap: bool,
        mirror: [bool; 2],
        offset: [i64; 2],
    ) -> Result<Self, Error> {
        let mut entries = Vec::new();
        Mapping { source: self.tree(), frame, swap, mirror, offset }
            .fill(Tree::root_of(frame), &mut entries);
        Self::from_entries(frame, entries, &Vec::from_iter(self.values().iter().copied().map(Some)))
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

impl Mapping<'_> {
    fn fill(&self, block: Block, out: &mut Vec<Entry>) {
        let Some(inside) = block.rect().intersection(self.frame.rect()) else { return };
        let (side, level) = (i64::from(block.side()), block.level());
        let own =
            if self.swap { [block.y(), block.x()] } else { [block.x(), block.y()] }.map(i64::from);
        let [x, y] =
            [0, 1].map(|k| self.offset[k] + if self.mirror[k] { -own[k] - side } else { own[k] });
        // The source square lies in up to four blocks of its own size.
        let starts = |at: i64| (at >> level..=(at + side - 1) >> level).map(move |k| k << level);
        let sources = starts(y).flat_map(|y| starts(x).map(move |x| (x, y))).map(|(x, y)| {
            let source = u32::try_from(x)
                .ok()
                .zip(u32::try_from(y).ok())
                .and_then(|(x, y)| Block::new(x, y, level));
            (x, y, source.map_or(0..0, |source| self.source.overlapping(source)), source)
        });

        if level == brick::LEVEL {
            let clip = brick::rectangle(0..inside.width, 0..inside.height);
            for (from_x, from_y, indices, _) in sources {
                out.extend(indices.map(|index| self.source.entry(index)).map(|entry| {
                    let mask = self.orient(brick::shift(entry.mask, from_x - x, from_y - y)) & clip;
                    Entry { block, mask, ..entry }
                }));
            }
            return;
        }
        // `None` for a mixed block, and `Some(None)` for a white one.
        let mut contents = sources.map(|(_, _, mut indices, source)| {
            match indices.next().map(|k| self.source.entry(k)) {
                None => Some(None),
                Some(entry) => entry.block.contains(source?).then_some(Some(entry.label)),
            }
        });
        match contents.next().flatten().filter(|&first| contents.all(|other| other == Some(first)))
        {
            Some(None) => {}
            Some(Some(label)) if inside == block.rect() => {
                out.push(Entry { block, mask: brick::FULL, label })
            }
            _ => block.children().into_iter().flatten().for_each(|child| self.fill(child, out)),
        }
    }

    fn orient(&self, mut mask: u64) -> u64 {
        if self.mirror[0] {
            mask = mask.reverse_bits().swap_bytes();
        }
        if self.mirror[1] {
            mask = mask.swap_bytes();
        }
        if self.swap { brick::transpose(mask) } else { mask }
    }
}
