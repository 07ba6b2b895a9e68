//! LERC, which is decoded a whole chunk at a time.

use std::borrow::Cow;
use std::io::Read;

use lerc_core::PixelData;
use lerc_reader::Decoded;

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
        Self {
            wrapping,
            width: image.chunk_width,
            height: image.chunk_height,
            samples: image.packing.samples_per_pixel,
            sample_bytes: image.packing.bits as usize / 8,
        }
    }

    /// The chunk's bytes as they would be with no compression.
    pub(super) fn decode(&self, stored: &[u8]) -> Result<Vec<u8>> {
        self.try_decode(stored).ok_or_else(|| Error::malformed("its LERC data does not decode"))
    }

    fn try_decode(&self, stored: &[u8]) -> Option<Vec<u8>> {
        let blobs = self.decompress(stored)?;
        let depth = self.depth(&blobs)?;
        let first = lerc_reader::decode_first(&blobs).ok()?;
        if depth == self.samples {
            self.bytes_of(&first, depth)
        } else if depth + 1 == self.samples && self.sample_bytes == 1 {
            self.with_alpha(&first, depth)
        } else if depth == 1 {
            self.interleave(first, &blobs)
        } else {
            None
        }
    }

    /// Undoes the compression that followed LERC.
    fn decompress<'a>(&self, stored: &'a [u8]) -> Option<Cow<'a, [u8]>> {
        let plain = self.width as usize * self.height as usize * self.samples * self.sample_bytes;
        // Each band may have a blob, with a header and a mask.
        let most = plain + plain / 2 + 4096 + 256 * self.samples;
        match self.wrapping {
            Wrapping::None => Some(Cow::Borrowed(stored)),
            Wrapping::Deflate => {
                let mut blobs = vec![0; most];
                let (written, code) =
                    zlib_rs::decompress_slice(&mut blobs, stored, Default::default());
                let length = written.len();
                blobs.truncate(length);
                (code == zlib_rs::ReturnCode::Ok).then_some(Cow::Owned(blobs))
            }
            Wrapping::Zstd => {
                let mut blobs = Vec::new();
                zstd::Decoder::new(stored).ok()?.take(most as u64).read_to_end(&mut blobs).ok()?;
                Some(Cow::Owned(blobs))
            }
        }
    }

    /// The samples of one blob. Among floats, LERC's mask stands for NaN.
    fn bytes_of(&self, blob: &Decoded, depth: usize) -> Option<Vec<u8>> {
        let samples: &[u8] = match &blob.pixels {
            PixelData::U8(samples) => samples,
            PixelData::I8(samples) => bytemuck::cast_slice(samples),
            PixelData::U16(samples) => bytemuck::cast_slice(samples),
            PixelData::I16(samples) => bytemuck::cast_slice(samples),
            PixelData::U32(samples) => bytemuck::cast_slice(samples),
            PixelData::I32(samples) => bytemuck::cast_slice(samples),
            PixelData::F32(samples) => bytemuck::cast_slice(samples),
            PixelData::F64(samples) => bytemuck::cast_slice(samples),
        };
        let pixel_bytes = depth * self.sample_bytes;
        let pixels = blob.info.width as usize * blob.info.height as usize;
        if pixel_bytes == 0 || samples.len() != pixel_bytes * pixels {
            return None;
        }
        let mut bytes = samples.to_vec();
        let nan: &[u8] = match blob.pixels {
            PixelData::F32(_) => &f32::NAN.to_ne_bytes(),
            PixelData::F64(_) => &f64::NAN.to_ne_bytes(),
            _ => return Some(bytes),
        };
        for (pixel, &valid) in bytes.chunks_mut(pixel_bytes).zip(blob.mask.iter().flatten()) {
            if valid == 0 {
                for sample in pixel.chunks_exact_mut(nan.len()) {
                    sample.copy_from_slice(nan);
                }
            }
        }
        Some(bytes)
    }

    /// Among bytes, LERC's mask stands for a last band of alpha.
    fn with_alpha(&self, blob: &Decoded, depth: usize) -> Option<Vec<u8>> {
        let colors = self.bytes_of(blob, depth)?;
        let mut bytes = Vec::with_capacity(colors.len() / depth * self.samples);
        for (index, color) in colors.chunks(depth).enumerate() {
            let is_valid = blob.mask.as_ref().is_none_or(|mask| mask.get(index) != Some(&0));
            bytes.extend_from_slice(color);
            bytes.push(if is_valid { 255 } else { 0 });
        }
        Some(bytes)
    }

    /// A blob has one mask, so bands with NaN in different places are stored as a blob each.
    fn interleave(&self, first: Decoded, mut blobs: &[u8]) -> Option<Vec<u8>> {
        let pixels = first.info.width as usize * first.info.height as usize;
        let pixel_bytes = self.samples * self.sample_bytes;
        let mut bytes = vec![0; pixels * pixel_bytes];
        let mut blob = first;
        for band in 0..self.samples {
            if band > 0 {
                blobs = blobs.get(blob.info.blob_size..)?;
                self.depth(blobs).filter(|&depth| depth == 1)?;
                // A blob leaves out a mask that equals the one before.
                let next = match &blob.mask {
                    Some(mask) => lerc_reader::decode_first_with_mask(blobs, mask),
                    None => lerc_reader::decode_first(blobs),
                };
                blob = next.ok()?;
            }
            let samples = self.bytes_of(&blob, 1)?;
            if samples.len() != pixels * self.sample_bytes {
                return None;
            }
            for (pixel, sample) in
                bytes.chunks_mut(pixel_bytes).zip(samples.chunks(self.sample_bytes))
            {
                pixel[band * self.sample_bytes..][..self.sample_bytes].copy_from_slice(sample);
            }
        }
        Some(bytes)
    }

    /// The samples to a pixel, if the blob fits in a chunk. The decoder would trust any size.
    fn depth(&self, blob: &[u8]) -> Option<usize> {
        let fields = blob.strip_prefix(b"Lerc2 ")?.as_chunks().0;
        let field = |index: usize| fields.get(index).map(|&bytes| u32::from_le_bytes(bytes));
        // The version comes first. A checksum follows from version 3, and a depth from version 4.
        let version = field(0)?;
        let first = if version >= 3 { 2 } else { 1 };
        let depth = if version >= 4 { field(first + 2)? as usize } else { 1 };
        let fits = field(first)? <= self.height && field(first + 1)? == self.width;
        (fits && (1..=self.samples).contains(&depth)).then_some(depth)
    }
}
