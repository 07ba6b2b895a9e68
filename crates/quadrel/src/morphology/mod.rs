//! Buffers and distances.
//!
//! Both see a region as a list of rectangles (`plane_rect`), and descend through the blocks of the
//! result, keeping for each only the rectangles that can still matter there. `growth` does that for
//! buffers, and `sites` for distances.

mod buffer;
mod distance;
mod growth;
mod medial;
mod metric;
mod plane_rect;
mod shape;
mod sites;
mod stamp;

pub use buffer::Buffer;
pub use distance::DistanceField;
pub use medial::MedialSquare;
pub use metric::Metric;
pub use shape::Shape;
