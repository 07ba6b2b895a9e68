//! Raster readers.
//!
//! A format is a [`Source`]: it decodes rows into [`band`] buffers. The [`sink`] crops them and
//! hands them to the tree's builder, and the [`rule`] says which value each sample stands for.
//! What values mean is so decided once, for all formats.

mod ascii_grid;
mod band;
mod load;
mod netpbm;
mod npy;
mod options;
mod png;
mod qdr;
mod raw;
mod region;
mod rule;
pub(crate) mod sidecar;
mod sink;
mod source;
mod tiff;
mod words;

use std::path::Path;

pub use load::RasterFile;
pub use options::{Nodata, ReadOptions};

use crate::{Raster, Result};

/// Reads a whole raster file of any known format. For other ways, see [`ReadOptions`].
pub fn read(path: impl AsRef<Path>) -> Result<Raster> {
    ReadOptions::default().read(path)
}

/// Whether a file starts as a raster that [`read`] knows.
pub fn is_raster(path: impl AsRef<Path>) -> bool {
    source::Format::of(path.as_ref()).is_ok()
}
