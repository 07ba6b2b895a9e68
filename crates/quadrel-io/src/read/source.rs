//! What a raster format must provide, and the choice among formats.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use quadrel::Frame;

use super::sink::Sink;
use super::{png, tiff};
use crate::{DataType, Error, ErrorKind, Georef, Number, Result};

/// The most that Deflate can expand its input, which bounds the size that a file may claim.
pub(super) const DEFLATE_RATIO: u64 = 1032;

/// What a file says of itself.
pub(super) struct Header {
    pub frame: Frame,
    pub dtype: DataType,
    /// The bits in one sample, which may be fewer than `dtype` has.
    pub bits: u32,
    pub bands: usize,
    /// Whether the first three bands are 8-bit red, green and blue.
    pub is_color: bool,
    /// The band that is 0 at absent pixels. A mask counts as one band after the last.
    pub opacity: Option<usize>,
    /// The nodata value of each band, or one for all, or none.
    pub nodata: Vec<Number>,
    /// The palette indices that are fully transparent, if there are several.
    pub transparent: Vec<Number>,
    pub georef: Georef,
    /// Why there is no CRS, if the file has one that cannot be translated.
    pub lost_crs: Option<String>,
    pub notes: Vec<String>,
}

pub(super) trait Source {
    fn header(&self) -> &Header;

    /// Gives `sink` the bands that it asks for, over at least its window.
    fn scan(&self, sink: &Sink<'_>) -> Result<()>;
}

pub(super) fn open(path: &Path) -> Result<Box<dyn Source>> {
    let metadata = fs::metadata(path)?;
    if metadata.is_dir() {
        return Err(Error::options("it is a folder, not a raster file"));
    }
    if !metadata.is_file() {
        return Err(Error::options("a pipe or a device cannot be read; save it as a file first"));
    }
    let mut magic = Vec::new();
    File::open(path)?.take(4).read_to_end(&mut magic)?;
    match magic.as_slice() {
        b"II*\0" | b"MM\0*" | b"II+\0" | b"MM\0+" => Ok(Box::new(tiff::Tiff::open(path)?)),
        b"\x89PNG" => Ok(Box::new(png::Png::open(path)?)),
        b"" => Err(Error::new(ErrorKind::Malformed, "the file is empty")),
        _ => Err(Error::new(ErrorKind::Malformed, "it is not a TIFF or PNG raster")),
    }
}
