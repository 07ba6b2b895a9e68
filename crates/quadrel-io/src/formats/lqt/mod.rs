//! `.lqt`: a region in Gargantini's notation.

mod read;
mod text;

pub(crate) use read::RegionDecoder;
pub use text::write_lqt;
pub(crate) use text::{has_header, parse};
