//! A raster in which every pixel is the same, as what lies under the sources of a VRT.

use super::Decoder;
use super::header::Header;
use super::sink::Sink;
use crate::{Number, Result};

pub(crate) struct Constant {
    pub header: Header,
    /// One that the type cannot hold counts as 0.
    pub number: Number,
}

impl Decoder for Constant {
    fn header(&self) -> &Header {
        &self.header
    }

    fn header_mut(&mut self) -> &mut Header {
        &mut self.header
    }

    fn scan(&self, sink: &Sink<'_>) -> Result<()> {
        let word = self.header.dtype.encode(self.number, self.header.bits).unwrap_or(0);
        sink.feed(|feeder| feeder.fill(sink.window(), &vec![word; sink.bands().len()]))
    }
}
