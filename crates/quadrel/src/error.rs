use crate::{Frame, Rect};

/// Why a tree could not be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A side of a frame is 0, or longer than [`Frame::MAX_SIDE`].
    #[error("a size of {width} x {height} pixels is outside the limit of 1 to 2^31 a side")]
    FrameSize {
        /// The width asked for.
        width: u64,
        /// The height asked for.
        height: u64,
    },
    /// A rectangle reaches beyond the frame.
    #[error("{rect} reaches beyond the frame of {frame} pixels")]
    OutsideFrame {
        /// The rectangle.
        rect: Rect,
        /// The frame that should hold it.
        frame: Frame,
    },
    /// A slice of samples does not fit the shape given for it.
    #[error("{found} samples were given where {expected} are needed")]
    SampleCount {
        /// How many the shape needs.
        expected: u64,
        /// How many there are.
        found: u64,
    },
    /// A [`Builder`](crate::Builder) was given a pixel twice.
    #[error("pixel ({x}, {y}) was given twice")]
    Overlap {
        /// The pixel's column.
        x: u32,
        /// The pixel's row.
        y: u32,
    },
    /// Building needs more than [`Builder::memory_limit`](crate::Builder::memory_limit) allows.
    #[error("the tree needs more than the memory limit of {limit} bytes")]
    MemoryLimit {
        /// The limit, in bytes.
        limit: u64,
    },
    /// The boundaries are too intricate for one tree.
    #[error("the raster has more than the limit of 2^30 patches in its 8 x 8 blocks")]
    TooIntricate,
}
