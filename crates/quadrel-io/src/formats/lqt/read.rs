//! A region that is already a tree, as a raster of 1 and 0 with no nodata.

use std::iter::Peekable;

use quadrel::{Block, Region};

use crate::decode::Decoder;
use crate::decode::header::Header;
use crate::decode::sink::{Feeder, Sink};
use crate::{DataType, Result};

pub(crate) struct RegionDecoder {
    header: Header,
    region: Region,
}

impl RegionDecoder {
    pub(crate) fn new(region: Region) -> Self {
        let header = Header::new(region.frame(), DataType::UInt8, 1, 1);
        Self { header: Header { is_region: true, ..header }, region }
    }
}

impl Decoder for RegionDecoder {
    fn header(&self) -> &Header {
        &self.header
    }

    fn header_mut(&mut self) -> &mut Header {
        &mut self.header
    }

    fn scan(&self, sink: &Sink<'_>) -> Result<()> {
        sink.feed(|feeder| {
            feed(self.region.frame().root(), &mut self.region.leaves().peekable(), feeder)
        })
    }
}

/// Feeds a block, given the black leaves from its first on. White blocks go in whole and are
/// cropped there, since the white leaves along a frame's edge can far outnumber the black ones.
fn feed(
    block: Block,
    black: &mut Peekable<impl Iterator<Item = Block>>,
    feeder: &mut Feeder<'_, '_>,
) -> Result<()> {
    let is_gray = black.peek().is_some_and(|&leaf| leaf != block && block.contains(leaf));
    if is_gray {
        for child in block.children().into_iter().flatten() {
            feed(child, black, feeder)?;
        }
        return Ok(());
    }
    let is_black = black.next_if_eq(&block).is_some();
    feeder.fill(block.rect(), &[is_black.into()])
}
