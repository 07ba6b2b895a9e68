//! TIFF, BigTIFF and GeoTIFF.

mod read;
pub(crate) mod write;

pub(crate) use read::{Tiff, read_grid};

/// The XML in which GDAL keeps what TIFF has no tag for.
const GDAL_METADATA: tiff::tags::Tag = tiff::tags::Tag::Unknown(42_112);
