//! A region that is already a tree, as a raster of 1 and 0 with no nodata.

use std::iter::Peekable;

use quadrel::{Block, Region};

use super::sink::{Feeder, Sink};
use super::source::{Header, Source};
use crate::{DataType, Result};

pub(super) struct RegionSource {
    header: Header,
    region: Region,
}

impl RegionSource {
    pub(super) fn new(region: Region) -> Self {
        let header = Header::new(region.frame(), DataType::UInt8, 1, 1);
        Self { header: Header { is_region: true, ..header }, region }
    }
}

impl Source for RegionSource {
    fn header(&self) -> &Header {
        &self.header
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
    match black.peek() {
        Some(&leaf) if leaf != block && block.contains(leaf) => {
            block.children().into_iter().flatten().try_for_each(|child| feed(child, black, feeder))
        }
        _ => feeder.fill(block.rect(), &[black.next_if_eq(&block).is_some().into()]),
    }
}
