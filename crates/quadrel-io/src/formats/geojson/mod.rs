//! GeoJSON.

mod feature;
mod non_finite;
mod object;
pub(crate) mod read;
mod split;
mod write;

pub(crate) use write::write;
