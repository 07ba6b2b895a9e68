//! From pixels to trees.
//!
//! A [`Part`] scans its tiles one row of bricks at a time (`scan`, with the SIMD code in
//! `kernel`). Mixed bricks become entries at once. Uniform bricks become runs, which `runs` joins
//! into large blocks. A finished part numbers its values in order (`labels`) and sorts its entries
//! (`sort`). The [`Builder`] merges the parts' sorted entries and condenses them.

mod array;
mod builder;
mod kernel;
mod labels;
mod merge;
mod part;
mod runs;
mod sample;
mod scan;
mod sort;
mod tile;

pub use builder::Builder;
pub(crate) use kernel::Word;
pub use part::Part;
pub use sample::Sample;
pub use tile::Tile;
