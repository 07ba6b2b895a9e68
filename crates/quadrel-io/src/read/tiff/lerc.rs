//! LERC, which is decoded a whole chunk at a time.

use std::io::Read;

use lerc_core::PixelData;

use super::image::Image;
use crate::{Error, Result};

/// The most bytes in a chunk. Writers use tiles or strips of a few hundred kilobytes.
pub(super) const MAX_CHUNK: u64 = 1 << 28;

/// What was done to the chunks after LERC.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wrapping {
    None,
    Deflate,
    Zstd,
}

pub(super) struct Lerc {
    wrapping: Wrapping,
    width: u32,
    height: u32,
    samples: usize,
    sample_bytes: usize,
}

impl Lerc {
    pub(super) fn new(wrapping: Wrapping, image: &Image) -> Self {
        let (samples, sample_bytes) =
            (image.packing.samples_per_pixel, image.packing.bits as usize / 8);
        Self {
            wrapping,
            width: image.chunk_width,
            height: image.chunk_height,
            samples,
            sample_bytes,
        }
    }

    /// The chunk's bytes as they would be with no compression.
    pub(super) fn decode(&self, stored: &[u8]) -> Result<Vec<u8>> {
        self.try_decode(stored).ok_or_else(|| Error::malformed("its LERC data does not decode"))
    }

    fn try_decode(&self, stored: &[u8]) -> Option<Vec<u8>> {
        let plain = self.width as usize * self.height as usize * self.samples * self.sample_bytes;
        let (most, mut unwrapped) = (plain + plain / 2 + 4096, Vec::new());
        let blob = match self.wrapping {
            Wrapping::None => stored,
            Wrapping::Deflate => {
                unwrapped = vec![0; most];
                let (blob, code) =
                    zlib_rs::decompress_slice(&mut unwrapped, stored, Default::default());
                Some(&*blob).filter(|_| code == zlib_rs::ReturnCode::Ok)?
            }
            Wrapping::Zstd => {
                zstd::Decoder::new(stored)
                    .ok()?
                    .take(most as u64)
                    .read_to_end(&mut unwrapped)
                    .ok()?;
                &unwrapped
            }
        };
        let depth = self.depth(blob)?;
        let decoded = lerc_reader::decode_first(blob).ok()?;
        let (mut bytes, absent): (Vec<u8>, &[u8]) = match &decoded.pixels {
            PixelData::U8(samples) => (samples.clone(), &[]),
            PixelData::I8(samples) => (bytemuck::cast_slice(samples).to_vec(), &[]),
            PixelData::U16(samples) => (bytemuck::cast_slice(samples).to_vec(), &[]),
            PixelData::I16(samples) => (bytemuck::cast_slice(samples).to_vec(), &[]),
            PixelData::U32(samples) => (bytemuck::cast_slice(samples).to_vec(), &[]),
            PixelData::I32(samples) => (bytemuck::cast_slice(samples).to_vec(), &[]),
            PixelData::F32(samples) => {
                (bytemuck::cast_slice(samples).to_vec(), &const { f32::NAN.to_ne_bytes() })
            }
            PixelData::F64(samples) => {
                (bytemuck::cast_slice(samples).to_vec(), &const { f64::NAN.to_ne_bytes() })
            }
        };
        let (pixel, count) =
            (depth * self.sample_bytes, decoded.info.width as usize * decoded.info.height as usize);
        (pixel > 0 && bytes.len() == pixel * count).then_some(())?;
        // LERC's own mask stands for NaN among floats, and for a last band of alpha among bytes.
        let is_valid =
            |index: usize| decoded.mask.as_ref().is_none_or(|mask| mask.get(index) != Some(&0));
        if depth < self.samples {
            let pixels = bytes.chunks(pixel).enumerate();
            return Some(
                pixels
                    .flat_map(|(k, own)| own.iter().copied().chain([255 * u8::from(is_valid(k))]))
                    .collect(),
            );
        }
        for (_, own) in bytes.chunks_mut(pixel).enumerate().filter(|&(index, _)| !is_valid(index)) {
            own.iter_mut().zip(absent.iter().cycle()).for_each(|(byte, &nan)| *byte = nan);
        }
        Some(bytes)
    }

    /// The samples to a pixel, if the blob has the chunk's size. The decoder would trust any.
    fn depth(&self, blob: &[u8]) -> Option<usize> {
        let fields = blob.strip_prefix(b"Lerc2 ")?.as_chunks().0;
        let field = |index: usize| fields.get(index).map(|&bytes| u32::from_le_bytes(bytes));
        // The version comes first. A checksum follows from version 3, and a depth from version 4.
        let (version, first) = (field(0)?, if field(0)? >= 3 { 2 } else { 1 });
        let depth = if version >= 4 { field(first + 2)? as usize } else { 1 };
        let has_alpha = depth + 1 == self.samples && self.sample_bytes == 1;
        let fits = field(first)? <= self.height && field(first + 1)? == self.width;
        (fits && (depth == self.samples || has_alpha)).then_some(depth)
    }
}
