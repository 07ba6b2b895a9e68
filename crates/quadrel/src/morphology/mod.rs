//! Buffers and distances.
//!
//! Both see a region as a list of rectangles (`patch`), and descend through the blocks of the
//! result, keeping for each only the rectangles that can still matter there.

mod buffer;
mod distance;
mod medial;
mod patch;

pub use buffer::Shape;
pub use distance::{DistanceField, Metric};
pub use medial::MedialSquare;
