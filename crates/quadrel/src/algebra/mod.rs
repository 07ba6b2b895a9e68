//! Operations that make a region from regions.

mod merge;
mod resolution;

pub use resolution::{Coarsening, Refinement};
