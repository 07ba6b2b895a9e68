//! Polygons on their way to a format, or from one.
//!
//! A [`Layer`] hands features to a format's encoder in `batches`, with their `placement`.

mod batches;
mod columns;
mod format;
mod gathered;
mod layer;
pub(crate) mod outline;
mod placement;
pub(crate) mod wkb;

pub use columns::Columns;
pub use format::VectorFormat;
pub use layer::Layer;
