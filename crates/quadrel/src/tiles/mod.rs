//! Components of a raster that is too large for one tree, found a tile at a time.
//!
//! A tile's components that touch no cut are `finished` at once. Each of the others is carried as a
//! `fragment`: its pixels, and those round it, which decide where its outline has vertices. A
//! `frontier` holds the fragments of a rectangle, with the runs that they have along its sides.
//! Joining two looks only at those runs. A fragment that no longer touches a cut becomes a tree
//! again, so that the same algorithms measure and trace it.

mod finished;
mod fragment;
mod frontier;
mod record;
mod sides;
mod split;
mod words;

pub use finished::Finished;
pub use fragment::Fragment;
pub use frontier::Frontier;
