use std::fmt;

use crate::{Block, Code, Error};

/// The size of a raster. It sits at the NW corner of the smallest root block that holds it.
///
/// ```
/// # use quadrel::Frame;
/// let frame = Frame::new(43_200, 21_600)?;
/// assert_eq!(frame.root().side(), 65_536);
/// assert!(Frame::new(0, 5).is_err());
/// # Ok::<(), quadrel::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    width: u32,
    height: u32,
}

impl Frame {
    /// The longest side that a frame may have: 2^31 pixels.
    pub const MAX_SIDE: u32 = 1 << Block::MAX_LEVEL;

    /// A frame whose sides are each from 1 to [`MAX_SIDE`](Self::MAX_SIDE).
    ///
    /// Fails with [`Error::FrameSize`] for any other size.
    pub fn new(width: u32, height: u32) -> Result<Self, Error> {
        let sides = 1..=Self::MAX_SIDE;
        if sides.contains(&width) && sides.contains(&height) {
            Ok(Self { width, height })
        } else {
            Err(Error::FrameSize { width: width.into(), height: height.into() })
        }
    }

    /// The number of columns.
    pub const fn width(self) -> u32 {
        self.width
    }

    /// The number of rows.
    pub const fn height(self) -> u32 {
        self.height
    }

    /// The number of pixels.
    pub const fn area(self) -> u64 {
        self.rect().area()
    }

    /// Whether it holds pixel (x, y).
    #[inline]
    pub const fn contains(self, x: u32, y: u32) -> bool {
        x < self.width && y < self.height
    }

    /// All of the frame, as a rectangle.
    pub const fn rect(self) -> Rect {
        Rect::new(0, 0, self.width, self.height)
    }

    /// The smallest block that holds the frame.
    pub fn root(self) -> Block {
        Block::at(0, 0, self.width.max(self.height).next_power_of_two().ilog2() as u8)
    }

    /// The code of a block in this frame's root, or `None` if the root does not hold it.
    ///
    /// A frame of one pixel gets one digit, since an empty code cannot be written down.
    pub fn code(self, block: Block) -> Option<Code> {
        Code::new(block, self.root().level().max(1))
    }

    /// A pixel's place in row-major order, from 0.
    #[inline]
    pub(crate) fn place(self, x: u32, y: u32) -> u64 {
        u64::from(y) * u64::from(self.width) + u64::from(x)
    }

    /// The frame that both are, or [`Error::FrameMismatch`].
    pub(crate) fn same_as(self, other: Self) -> Result<Self, Error> {
        if self == other {
            Ok(self)
        } else {
            Err(Error::FrameMismatch { first: self, second: other })
        }
    }

    /// The smallest frame that holds both.
    pub(crate) fn covering(self, other: Self) -> Self {
        Self { width: self.width.max(other.width), height: self.height.max(other.height) }
    }

    /// Fails with [`Error::OutsideFrame`] unless the frame holds the rectangle.
    #[inline]
    pub(crate) fn check(self, rect: Rect) -> Result<(), Error> {
        if self.rect().contains_rect(rect) {
            Ok(())
        } else {
            Err(Error::OutsideFrame { rect, frame: self })
        }
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} x {}", self.width, self.height)
    }
}

/// A rectangle of pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rect {
    /// The first column.
    pub x: u32,
    /// The first row.
    pub y: u32,
    /// The number of columns.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
}

impl Rect {
    /// The rectangle whose NW pixel is (x, y).
    pub const fn new(x: u32, y: u32, width: u32, height: u32) -> Self {
        Self { x, y, width, height }
    }

    /// One past the last column.
    pub const fn end_x(self) -> u64 {
        self.x as u64 + self.width as u64
    }

    /// One past the last row.
    pub const fn end_y(self) -> u64 {
        self.y as u64 + self.height as u64
    }

    /// The number of pixels.
    pub const fn area(self) -> u64 {
        self.width as u64 * self.height as u64
    }

    /// Whether `other` lies wholly within this rectangle.
    #[inline]
    pub const fn contains_rect(self, other: Self) -> bool {
        self.x <= other.x
            && self.y <= other.y
            && other.end_x() <= self.end_x()
            && other.end_y() <= self.end_y()
    }

    /// The pixels in both rectangles, or `None` if they share none.
    #[inline]
    pub fn intersection(self, other: Self) -> Option<Self> {
        let x = self.x.max(other.x);
        let y = self.y.max(other.y);
        let width = self.end_x().min(other.end_x()).saturating_sub(x.into());
        let height = self.end_y().min(other.end_y()).saturating_sub(y.into());
        (width > 0 && height > 0).then(|| Self::new(x, y, width as u32, height as u32))
    }

    /// For the west, east, north and south sides, about how many blocks of at least level `floor`
    /// it takes to line each. A side on a multiple of 2^k can be lined with blocks no larger than
    /// that.
    pub(crate) fn linings(self, floor: u8) -> [usize; 4] {
        let lining = |length: u32, position: u64| {
            (length >> position.trailing_zeros().clamp(floor.into(), 31)) as usize
        };
        [
            lining(self.height, self.x.into()),
            lining(self.height, self.end_x()),
            lining(self.width, self.y.into()),
            lining(self.width, self.end_y()),
        ]
    }
}

impl fmt::Display for Rect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} x {} at ({}, {})", self.width, self.height, self.x, self.y)
    }
}
