//! A region that is already a tree, as a raster of 1 and 0 with no nodata.

use quadrel::Region;

use super::sink::Sink;
use super::source::{Header, Source};
use crate::{DataType, Result};

pub(super) struct RegionSource {
    header: Header,
    region: Region,
}

impl RegionSource {
    pub(super) fn new(region: Region) -> Self {
        Self { header: Header::new(region.frame(), DataType::UInt8, 1, 1), region }
    }
}

impl Source for RegionSource {
    fn header(&self) -> &Header {
        &self.header
    }

    fn scan(&self, sink: &Sink<'_>) -> Result<()> {
        sink.feed(|feeder| {
            // White leaves line the frame's edges, and can far outnumber the black ones.
            if sink.is_absent(0) {
                return self.region.leaves().try_for_each(|block| feeder.fill(block.rect(), &[1]));
            }
            let mut leaves = self.region.as_labels().all_leaves();
            leaves
                .try_for_each(|(block, value)| feeder.fill(block.rect(), &[value.is_some().into()]))
        })
    }
}
