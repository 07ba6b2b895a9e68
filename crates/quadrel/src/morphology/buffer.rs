//! Dilation, erosion, opening and closing, each as one or two spreads of black or white pixels.

use super::growth::{Keep, grow};
use super::local;
use super::stamp::{self, Stamp};
use crate::{Border, Error, Frame, Region, Shape};

/// One of the four operations with a [`Shape`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Buffer {
    /// [`Region::dilate`].
    Dilate,
    /// [`Region::erode`].
    Erode,
    /// [`Region::open`].
    Open,
    /// [`Region::close`].
    Close,
}

impl Region {
    /// The pixels of the frame that are within `shape` of a black one. A black border counts.
    ///
    /// Time follows the boundaries of the region and of the result, not the area of the frame or
    /// of the shape. Where boundaries are many for the radius, it works on them as packed bits.
    ///
    /// Fails with [`Error::Radius`] if the radius is above [`Shape::MAX_RADIUS`].
    ///
    /// ```
    /// # use quadrel::{Border, Frame, Region, Shape};
    /// let dot = Region::from_pixels(Frame::new(100, 100)?, [[50, 50]])?;
    /// let disk = dot.dilate(Shape::Disk(5), Border::White)?;
    /// assert_eq!(disk.area(), 81);
    /// assert_eq!(disk.erode(Shape::Disk(5), Border::White)?, dot);
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn dilate(&self, shape: Shape, border: Border) -> Result<Self, Error> {
        Buffer::Dilate.apply(self, shape, border, u64::MAX)
    }

    /// The pixels that have no white one within `shape`. A white border counts. It costs what
    /// [`dilate`](Self::dilate) does, and fails when that does.
    pub fn erode(&self, shape: Shape, border: Border) -> Result<Self, Error> {
        Buffer::Erode.apply(self, shape, border, u64::MAX)
    }

    /// Erodes and then dilates, which removes what is narrower than the shape and never adds a
    /// pixel. With a black border the shape may reach beyond the frame.
    ///
    /// It fails as [`dilate`](Self::dilate) does, and with a black border as
    /// [`close`](Self::close) does.
    pub fn open(&self, shape: Shape, border: Border) -> Result<Self, Error> {
        Buffer::Open.apply(self, shape, border, u64::MAX)
    }

    /// Dilates and then erodes, as on an unbounded plane, which fills what is narrower than the
    /// shape and never removes a pixel.
    ///
    /// It fails as [`dilate`](Self::dilate) does, and with [`Error::FrameSize`] if the frame is too
    /// large to take a margin of the radius.
    pub fn close(&self, shape: Shape, border: Border) -> Result<Self, Error> {
        Buffer::Close.apply(self, shape, border, u64::MAX)
    }
}

impl Buffer {
    /// Applies it to a region. The size of the result cannot be foreseen, so it is counted as it
    /// grows, and the work fails with [`Error::MemoryLimit`] once it needs more than the limit.
    /// Otherwise it fails as the method of [`Region`] does.
    pub fn apply(
        self,
        region: &Region,
        shape: Shape,
        border: Border,
        memory_limit: u64,
    ) -> Result<Region, Error> {
        if shape.radius() > Shape::MAX_RADIUS {
            return Err(Error::Radius { radius: shape.radius() });
        }
        if shape.radius() == 0 {
            return Ok(region.clone());
        }
        if local::is_quicker(region, shape.radius()) {
            let colors: &[Border] = match self {
                Self::Dilate => &[Border::Black],
                Self::Erode => &[Border::White],
                Self::Open => &[Border::White, Border::Black],
                Self::Close => &[Border::Black, Border::White],
            };
            return local::spread(region, colors, shape, border, memory_limit);
        }
        let frame = region.frame();
        let grow = |stamps: &[Stamp], frame, keep| grow(stamps, shape, frame, keep, memory_limit);
        match (self, border) {
            (Self::Dilate, _) => grow(&stamp::black(region, border), frame, Keep::Reached),
            // To erode is to dilate the white pixels, and keep those that they do not reach.
            (Self::Erode, _) => grow(&stamp::white(region, border), frame, Keep::Unreached),
            (Self::Open, Border::White) => {
                let eroded = Self::Erode.apply(region, shape, border, memory_limit)?;
                Self::Dilate.apply(&eroded, shape, border, memory_limit)
            }
            // To open is to close the white pixels. Shapes centred beyond the frame count too, and
            // closing has the margin for them.
            (Self::Open, Border::Black) => {
                let outside = region.complement()?;
                Self::Close.apply(&outside, shape, Border::White, memory_limit)?.complement()
            }
            (Self::Close, _) => {
                // The dilation spills over the frame, and the erosion must see what spilled. So it
                // is made in a frame with a margin all round, and moved back.
                let margin = shape.radius();
                let padded = Frame::new(frame.width() + 2 * margin, frame.height() + 2 * margin)?;
                let black = moved(stamp::black(region, border), margin.into());
                let dilated = grow(&black, padded, Keep::Reached)?;
                drop(black);
                let white = moved(stamp::white(&dilated, Border::Black), -i64::from(margin));
                drop(dilated);
                grow(&white, frame, Keep::Unreached)
            }
        }
    }
}

/// Moves stamps by one distance along both axes.
fn moved(mut stamps: Vec<Stamp>, distance: i64) -> Vec<Stamp> {
    for stamp in &mut stamps {
        stamp.bounds = stamp.bounds.moved(distance);
    }
    stamps
}
