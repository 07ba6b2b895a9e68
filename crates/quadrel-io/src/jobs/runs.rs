//! Masks as COCO's run lengths, down each column in turn.

use quadrel::{Frame, Region};

use super::Context;
use crate::formats::coco;
use crate::{Error, RasterSource, Result};

/// The lengths of a mask's white and black runs down its columns, as COCO has them. The first is white.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RunLengths {
    /// As numbers.
    Plain(Vec<u64>),
    /// As COCO's compressed text.
    Packed(String),
}

impl RunLengths {
    /// Those of a source's region, as numbers.
    pub fn of(source: &dyn RasterSource, context: &Context<'_>) -> Result<Self> {
        // What a length takes as it is gathered, and then as its caller's object.
        const LENGTH_BYTES: u64 = 48;
        let mut lengths = Vec::new();
        for length in context.region(source)?.column_runs() {
            lengths.push(length);
            if lengths.len().is_power_of_two() {
                let bytes = LENGTH_BYTES * lengths.len() as u64;
                context.memory_limit.require("the counts", bytes, "write .qdr")?;
            }
        }
        Ok(Self::Plain(lengths))
    }

    /// The same lengths as compressed text.
    pub fn packed(self) -> Self {
        match self {
            Self::Plain(lengths) => Self::Packed(coco::pack(&lengths)),
            packed => packed,
        }
    }

    /// The mask of this size.
    pub fn into_region(self, frame: Frame, context: &Context<'_>) -> Result<Region> {
        let lengths = match self {
            Self::Plain(lengths) => lengths,
            Self::Packed(text) => coco::unpack(&text)
                .ok_or_else(|| Error::options("the counts are not COCO's compressed text"))?,
        };
        context.memory_limit.require("the mask", tree_bytes(&lengths, frame), "split it")?;
        match Region::from_column_runs(frame, lengths) {
            Err(quadrel::Error::SampleCount { expected, found }) => Err(Error::options(format!(
                "the counts add up to {found}, but the mask has {expected} pixels"
            ))),
            region => Ok(region?),
        }
    }
}

/// A run may need an entry for each 8 pixels down a column, and along the frame's foot.
fn tree_bytes(lengths: &[u64], frame: Frame) -> u64 {
    let height = u64::from(frame.height());
    let along = |length: u64| (length / height) >> height.trailing_zeros().max(3);
    let down =
        |length: u64| if length.is_multiple_of(height << 10) { 1 } else { length.min(height) / 8 };
    let most = lengths
        .iter()
        .map(|&length| 128 * (along(length).min(1 << 31) + down(length)))
        .fold(0, u64::saturating_add);
    most.min(frame.area().saturating_mul(16))
}
