//! Boundary following.
//!
//! As in Dyer, Rosenfeld and Samet, a boundary is followed from block to block with the region
//! on the right, and a straight run is one step whatever its length. `vertices` marks where
//! boundaries turn or meet, `walk` follows one ring through those marks, and `polygons` gathers
//! rings into features.

mod feature;
mod polygons;
mod vertices;
mod walk;

pub use feature::{Feature, Polygon};
pub use polygons::{Grouping, Polygons};
