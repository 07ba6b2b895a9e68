//! GeoJSON.

mod non_finite;
pub(crate) mod read;
mod write;

pub(crate) use write::write;
