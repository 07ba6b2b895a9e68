//! TIFF, BigTIFF and GeoTIFF.
//!
//! The `tiff` crate parses the tags. Tiles and strips, both called chunks here, are decoded by
//! this module, because that crate refuses palettes, misreads sparse tiles, inverts min-is-white
//! and cannot stream one huge strip.

mod codec;
mod fax;
mod geo;
mod header;
mod image;
mod lerc;
mod plane;
mod predictor;
mod scan;
mod stream;
mod tags;

use std::path::{Path, PathBuf};

use self::image::Image;
use super::sink::Sink;
use super::source::{Header, Source};
use crate::Result;

pub(super) struct Tiff {
    path: PathBuf,
    header: Header,
    image: Image,
    /// GDAL's internal mask, cut into the same chunks as the image.
    mask: Option<Image>,
}

impl Tiff {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let (header, image, mask) = header::read(path)?;
        Ok(Self { path: path.to_owned(), header, image, mask })
    }
}

impl Source for Tiff {
    fn header(&self) -> &Header {
        &self.header
    }

    fn scan(&self, sink: &Sink<'_>) -> Result<()> {
        scan::scan(self, sink)
    }
}
