use crate::{Block, Frame, Rect};

/// Why a tree, a chain or an index could not be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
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
    #[error("the tree would pass the limit of 2^30 parts")]
    TooIntricate,
    /// Two regions that must share a frame do not.
    #[error("the frames differ: {first} and {second} pixels")]
    FrameMismatch {
        /// That of the one whose method was called.
        first: Frame,
        /// That of the other.
        second: Frame,
    },
    /// A radius is above [`Shape::MAX_RADIUS`](crate::Shape::MAX_RADIUS).
    #[error("a radius of {radius} pixels is above the limit of 2^29")]
    Radius {
        /// The radius asked for.
        radius: u32,
    },
    /// A greatest distance is negative or NaN.
    #[error("a greatest distance must be 0 or more, not {distance}")]
    Distance {
        /// The distance asked for.
        distance: f64,
    },
    /// A block to be split is a pixel, or is not a leaf of the tree.
    #[error("{} is not a leaf larger than a pixel", .block.rect())]
    CannotSplit {
        /// The block.
        block: Block,
    },
    /// Text is not a sequence of [`Code`](crate::Code)s of one length.
    #[error(transparent)]
    Code(#[from] crate::ParseCodeError),
    /// A chain is empty, has a digit above 3, or strays beyond the largest block.
    #[error(
        "a chain needs digits from 0 to 3 that keep it between 0 and 2^31, but fails at index {index}"
    )]
    ChainDigit {
        /// The place of the first digit or run at fault, from 0.
        index: usize,
    },
    /// A chain does not end where it starts.
    #[error("the chain is open: it starts at {start:?} and ends at {end:?}")]
    OpenChain {
        /// Its first point.
        start: [u32; 2],
        /// Its last point.
        end: [u32; 2],
    },
    /// Tiles, or what is left of them, do not fit together.
    #[error("the tiles do not fit together")]
    TileMismatch,
    /// A coordinate or a spacing is outside the range in which distances can be computed.
    #[error(
        "{point:?} is not a usable coordinate or spacing: it must be finite and of ordinary size"
    )]
    Coordinate {
        /// The point, or the spacing along x and y.
        point: [f64; 2],
    },
}
