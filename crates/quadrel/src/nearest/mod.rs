//! Exact nearest-neighbour queries, after Chang and Chen.
//!
//! `hierarchy` groups sorted items into blocks, and `search` goes from a query's block outwards.
//! `pixels` and `points` are the two kinds of item, and `best` keeps the candidates.

mod best;
mod hierarchy;
mod index;
mod pixels;
mod points;
mod search;

pub(crate) use index::is_usable;
pub use index::{Match, NearestIndex};
