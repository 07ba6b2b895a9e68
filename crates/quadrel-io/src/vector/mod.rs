//! Polygon writers.

mod geojson;
#[cfg(feature = "geopackage")]
mod gpkg;
mod layer;
#[cfg(feature = "geopackage")]
mod wkb;

pub use layer::{Layer, VectorFormat};
