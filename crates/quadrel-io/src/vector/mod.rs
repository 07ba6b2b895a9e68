//! Polygon writers.
//!
//! A [`Layer`] hands features to a format's encoder in `batches`, with their `placement`.

mod batches;
mod columns;
#[cfg(feature = "flatgeobuf")]
mod flatgeobuf;
mod format;
mod geojson;
#[cfg(feature = "geoparquet")]
mod geoparquet;
#[cfg(feature = "geopackage")]
mod gpkg;
mod layer;
mod placement;
mod svg;
mod wkb;

pub use columns::Columns;
pub use format::VectorFormat;
pub use layer::Layer;
