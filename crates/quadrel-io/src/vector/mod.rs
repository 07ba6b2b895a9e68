//! Polygon writers.

mod columns;
mod geojson;
#[cfg(feature = "geopackage")]
mod gpkg;
mod layer;
mod wkb;

pub use columns::Columns;
pub use layer::{Layer, VectorFormat};
