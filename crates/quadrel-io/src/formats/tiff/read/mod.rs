//! TIFF, BigTIFF and GeoTIFF.
//!
//! The `tiff` crate gives only the names of tags. It refuses palettes and many files that libtiff
//! forgives, misreads sparse tiles, inverts min-is-white and cannot stream one huge strip. Tiles
//! and strips are both called chunks here.

mod calibration;
mod chunks;
mod codec;
mod directory;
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
mod values;

use self::header::Contents;
use self::image::Image;
use crate::Result;
use crate::base::bytes::{ByteSource, SharedBytes};
use crate::decode::Decoder;
use crate::decode::header::Header;
use crate::decode::sink::Sink;

pub(crate) struct Tiff {
    bytes: SharedBytes,
    header: Header,
    image: Image,
    /// GDAL's internal mask, whose chunks are as wide as the image's.
    mask: Option<Image>,
}

impl Tiff {
    pub(crate) fn open(bytes: SharedBytes, page: Option<usize>) -> Result<Self> {
        let Contents { header, image, mask } = header::read(&*bytes, page)?;
        Ok(Self { bytes, header, image, mask })
    }
}

/// The size and the place of a TIFF, however its pixels are stored.
pub(crate) fn read_grid(bytes: &dyn ByteSource) -> Result<Header> {
    header::read_grid(bytes)
}

impl Decoder for Tiff {
    fn header(&self) -> &Header {
        &self.header
    }

    fn header_mut(&mut self) -> &mut Header {
        &mut self.header
    }

    fn scan(&self, sink: &Sink<'_>) -> Result<()> {
        scan::scan(self, sink)
    }
}
