//! TIFF, BigTIFF and GeoTIFF.

mod read;
pub(crate) mod write;

pub(crate) use read::{Tiff, read_grid};
