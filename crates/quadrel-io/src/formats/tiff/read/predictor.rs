//! Undoes the differencing that TIFF writers apply before compression.

use super::codec::Compression;
use crate::base::word::Word;
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Predictor {
    None,
    /// Each sample is stored less the one to its west.
    Horizontal,
    /// A row's bytes are sorted by significance, and then each is stored less the one before.
    FloatingPoint,
}

impl Predictor {
    pub(super) fn from_tag(tag: u16, compression: Compression, bits: u32) -> Result<Self> {
        match (tag, bits) {
            // The tag belongs to four codecs; libtiff ignores it for others.
            _ if !matches!(
                compression,
                Compression::Deflate | Compression::Lzw | Compression::Zstd | Compression::Lzma
            ) =>
            {
                Ok(Self::None)
            }
            (1, _) => Ok(Self::None),
            (2, 8 | 16 | 32 | 64) => Ok(Self::Horizontal),
            (3, 16 | 32 | 64) => Ok(Self::FloatingPoint),
            _ => Err(Error::unsupported(format!(
                "predictor {tag} on {bits}-bit samples cannot be read"
            ))),
        }
    }
}

/// Turns one band's row of differences into samples.
pub(super) fn accumulate<W: Word>(row: &mut [W]) {
    let mut sum = 0u64;
    for stretch in row.chunks_mut(64) {
        // Label rasters are mostly runs, and a run needs no chain of additions.
        if stretch.iter().fold(true, |zero, &word| zero & (word == W::default())) {
            stretch.fill(W::narrow(sum));
            continue;
        }
        for word in stretch {
            sum = sum.wrapping_add(word.widen());
            *word = W::narrow(sum);
        }
    }
}

/// Turns a row stored with the floating-point predictor into big-endian samples of `size` bytes.
pub(super) fn restore_floats(
    row: &mut [u8],
    samples_per_pixel: usize,
    size: usize,
    out: &mut Vec<u8>,
) {
    for index in samples_per_pixel..row.len() {
        row[index] = row[index].wrapping_add(row[index - samples_per_pixel]);
    }
    out.resize(row.len(), 0);
    for (significance, bytes) in row.chunks_exact(row.len() / size).enumerate() {
        for (sample, &byte) in out.chunks_exact_mut(size).zip(bytes) {
            sample[significance] = byte;
        }
    }
}
