//! Pictures whose formats give no way to a part, and which are small by nature: JPEG, GIF and BMP.

use std::sync::{Arc, OnceLock};

use super::Decoder;
use super::header::Header;
use super::raw::{Layout, Raw};
use super::sink::Sink;
use crate::base::bytes::{MemoryBytes, SharedBytes};
use crate::{Error, MemoryLimit, Result};

/// Gives the 8-bit samples in a file's bytes, pixel after pixel and row after row.
type Decode = Box<dyn Fn(&[u8]) -> Result<Vec<u8>> + Send + Sync>;

/// A picture that is decoded when a pixel of it is first wanted, and then kept.
pub(crate) struct Whole {
    header: Header,
    bytes: SharedBytes,
    decode: Decode,
    limit: MemoryLimit,
    decoded: OnceLock<Result<Raw>>,
}

impl Whole {
    /// Fails if the picture is more than `ratio` times the file, which the format cannot do.
    pub(crate) fn new(
        header: Header,
        bytes: SharedBytes,
        ratio: u64,
        limit: MemoryLimit,
        decode: Decode,
    ) -> Result<Self> {
        if header.frame.area() / ratio > bytes.length() {
            return Err(Error::too_short_for(header.frame.width(), header.frame.height()));
        }
        Ok(Self { header, bytes, decode, limit, decoded: OnceLock::new() })
    }

    fn decode(&self) -> Result<Raw> {
        // A progressive JPEG also holds two bytes for each sample while it is decoded.
        let needed = self.header.frame.area().saturating_mul(3 * self.header.bands as u64);
        let limit = self.limit.for_file(self.bytes.length());
        if needed.saturating_add(self.bytes.length()) > limit {
            return Err(Error::memory_limit(
                "its pixels",
                limit,
                "convert it to a GeoTIFF with gdal_translate",
            ));
        }
        let samples = (self.decode)(&self.bytes.whole()?)?;
        Raw::new(Arc::new(MemoryBytes(samples.into())), self.header.clone(), Layout::rows(0, false))
    }
}

impl Decoder for Whole {
    fn header(&self) -> &Header {
        &self.header
    }

    fn header_mut(&mut self) -> &mut Header {
        &mut self.header
    }

    fn scan(&self, sink: &Sink<'_>) -> Result<()> {
        self.decoded.get_or_init(|| self.decode()).as_ref().map_err(Error::clone)?.scan(sink)
    }
}
