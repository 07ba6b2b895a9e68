//! Raster readers.
//!
//! A format is a [`Source`]: it decodes rows into [`band`] buffers. The [`sink`] crops them and
//! hands them to the tree's builder, and the [`rule`] says which value each sample stands for.
//! What values mean is so decided once, for all formats.

pub(crate) mod band;
mod load;
mod options;
mod png;
mod qdr;
mod region;
mod rule;
mod sidecar;
mod sink;
mod source;
mod tiff;

use std::path::Path;

pub use options::{Nodata, ReadOptions};

use crate::{Raster, Result};

/// Reads a whole TIFF, GeoTIFF, PNG, `.qdr` or `.lqt` file. For other ways, see [`ReadOptions`].
pub fn read(path: impl AsRef<Path>) -> Result<Raster> {
    ReadOptions::default().read(path)
}

/// Whether a file starts as a raster that [`read`] knows.
pub fn is_raster(path: impl AsRef<Path>) -> bool {
    source::Format::of(path.as_ref()).is_ok()
}
