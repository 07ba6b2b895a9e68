use super::Sample;
use crate::{Error, Rect};

/// A rectangle of samples in row-major order, at its place in a frame.
#[derive(Clone, Copy, Debug)]
pub struct Tile<'a, T> {
    pub(super) rect: Rect,
    pub(super) samples: &'a [T],
    pub(super) stride: usize,
    pub(super) mask: Option<&'a [u8]>,
}

impl<'a, T: Sample> Tile<'a, T> {
    /// The pixels of `rect`. The first is `samples[0]`, and rows start `stride` samples apart.
    ///
    /// Fails with [`Error::SampleCount`] if `stride` is less than the width, or if `samples` ends
    /// before the last pixel.
    pub fn new(rect: Rect, samples: &'a [T], stride: usize) -> Result<Self, Error> {
        let tile = Self { rect, samples, stride, mask: None };
        require(rect.width.into(), stride)?;
        require(tile.extent(), samples.len())?;
        Ok(tile)
    }

    /// Leaves out the pixels at which `mask`, laid out like the samples, is 0.
    ///
    /// Fails with [`Error::SampleCount`] if `mask` ends before the last pixel.
    pub fn masked(self, mask: &'a [u8]) -> Result<Self, Error> {
        require(self.extent(), mask.len())?;
        Ok(Self { mask: Some(mask), ..self })
    }

    /// The number of samples from the first pixel to the last.
    fn extent(&self) -> u64 {
        let Some(full_rows) = self.rect.height.checked_sub(1) else { return 0 };
        (self.stride as u64).saturating_mul(full_rows.into()).saturating_add(self.rect.width.into())
    }
}

fn require(expected: u64, found: usize) -> Result<(), Error> {
    let found = found as u64;
    if found < expected { Err(Error::SampleCount { expected, found }) } else { Ok(()) }
}
