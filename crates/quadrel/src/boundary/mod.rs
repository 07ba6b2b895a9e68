//! Boundary following.
//!
//! As in Dyer, Rosenfeld and Samet, a boundary is followed from block to block with the region
//! on the right, and a straight run is one step whatever its length. `vertices` marks where
//! boundaries turn or meet, `walk` follows one ring through those marks, and `polygons` gathers
//! rings into features. Chain codes are another view of the same rings. `simplify` thins
//! the marks along `arcs`, and `fill` goes the other way, from corners to a tree.

mod arcs;
mod chain;
mod chains;
mod feature;
mod fill;
mod polygons;
mod rasterize;
mod runs;
mod simplify;
mod steps;
mod survivors;
mod vertices;
mod walk;

pub use chain::{Chain, ChainKind};
pub use feature::{Feature, Polygon};
pub use polygons::{Grouping, Polygons};
pub use rasterize::Rasterizer;
pub use steps::Step;
