//! How one directory's pixels are cut into chunks and stored.

use std::ops::Range;

use quadrel::Frame;
use tiff::tags::Tag;

use super::codec::Compression;
use super::predictor::Predictor;
use super::tags::Tags;
use crate::read::band::Packing;
use crate::{Error, Result};

pub(super) struct Image {
    pub width: u32,
    pub height: u32,
    pub bands: usize,
    /// Of one chunk, which holds all bands or, in a planar file, one.
    pub packing: Packing,
    pub compression: Compression,
    pub predictor: Predictor,
    /// Whether the bits of each stored byte run from the least significant.
    pub reversed_bits: bool,
    pub chunk_width: u32,
    pub chunk_height: u32,
    /// Tiles are padded to their full size at the image's edges. The last strip is not.
    pub tiled: bool,
    /// The bytes of each chunk in the file, by plane, row and column. A sparse chunk has none.
    chunks: Vec<Range<u64>>,
}

impl Image {
    pub(super) fn new(tags: &mut Tags<'_>) -> Result<Self> {
        let (width, height) =
            (tags.integer(Tag::ImageWidth, 0)?, tags.integer(Tag::ImageLength, 0)?);
        Frame::new(width, height)?;
        let bits = tags.integer(Tag::BitsPerSample, 1)?;
        if !(1..=64).contains(&bits) {
            return Err(Error::unsupported(format!("{bits}-bit samples cannot be read")));
        }
        let bands = usize::from(tags.integer::<u16>(Tag::SamplesPerPixel, 1)?.max(1));
        let planar = tags.integer::<u16>(Tag::PlanarConfiguration, 1)? == 2;
        let samples_per_pixel = if planar { 1 } else { bands };
        let compression = Compression::of(tags)?;

        let tiled = tags.has(Tag::TileOffsets);
        let (chunk_width, chunk_height, offsets, counts) = if tiled {
            let size = (tags.integer(Tag::TileWidth, 0)?, tags.integer(Tag::TileLength, 0)?);
            (size.0, size.1, Tag::TileOffsets, Tag::TileByteCounts)
        } else {
            let rows = tags.integer(Tag::RowsPerStrip, height)?.min(height);
            (width, rows, Tag::StripOffsets, Tag::StripByteCounts)
        };
        Frame::new(chunk_width, chunk_height)?;
        let chunks = tags.integers::<u64>(offsets)?.into_iter().zip(tags.integers::<u64>(counts)?);

        let image = Self {
            width,
            height,
            bands,
            packing: Packing { bits, samples_per_pixel, big_endian: tags.big_endian },
            compression,
            predictor: Predictor::from_tag(tags.integer(Tag::Predictor, 1)?, compression, bits)?,
            reversed_bits: tags.integer::<u16>(Tag::FillOrder, 1)? == 2,
            chunk_width,
            chunk_height,
            tiled,
            chunks: chunks.map(|(offset, count)| offset..offset.saturating_add(count)).collect(),
        };
        image.check(tags.file_length)?;
        Ok(image)
    }

    /// Checks that the file can hold what it claims, before any buffer is sized by that.
    fn check(&self, file_length: u64) -> Result<()> {
        let chunk_bytes =
            self.packing.row_bytes(self.chunk_width).saturating_mul(self.chunk_height.into());
        match self.compression {
            Compression::Fax(_)
                if self.packing.bits as usize * self.packing.samples_per_pixel != 1 =>
            {
                return Err(Error::malformed(
                    "it has fax compression, but more than a bit to a pixel",
                ));
            }
            Compression::Lerc(_) if chunk_bytes > super::lerc::MAX_CHUNK => {
                return Err(Error::unsupported(
                    "a LERC tile or strip passes the limit of 256 MiB; save it in tiles",
                ));
            }
            _ => {}
        }
        let (across, down) = (u64::from(self.across()), u64::from(self.down()));
        let planes = (self.bands / self.packing.samples_per_pixel) as u64;
        if (self.chunks.len() as u64) < (across * down).saturating_mul(planes) {
            return Err(Error::too_short_for(self.width, self.height));
        }
        for (index, bytes) in (0..).zip(&self.chunks).filter(|(_, bytes)| !bytes.is_empty()) {
            if bytes.start >= file_length {
                return Err(Error::truncated());
            }
            if bytes.start < 8 {
                return Err(Error::malformed("a tile or strip starts inside the header"));
            }
            let rows = self.rows_in((index / across % down) as u32);
            let decoded = self.packing.row_bytes(self.chunk_width).saturating_mul(rows.into());
            let stored = bytes.end.min(file_length) - bytes.start;
            if decoded / self.compression.greatest_ratio() > stored {
                let cut_short = bytes.end > file_length;
                return Err(if cut_short {
                    Error::truncated()
                } else {
                    Error::too_short_for(self.width, self.height)
                });
            }
        }
        Ok(())
    }

    fn across(&self) -> u32 {
        self.width.div_ceil(self.chunk_width)
    }

    fn down(&self) -> u32 {
        self.height.div_ceil(self.chunk_height)
    }

    /// The rows of the image in a row of chunks.
    fn rows_in(&self, row: u32) -> u32 {
        self.chunk_height.min(self.height - row * self.chunk_height)
    }

    /// The rows that the chunks in a row of chunks store.
    pub(super) fn stored_rows(&self, row: u32) -> u32 {
        if self.tiled { self.chunk_height } else { self.rows_in(row) }
    }

    pub(super) fn chunk(&self, plane: usize, column: u32, row: u32) -> Range<u64> {
        let row = plane * self.down() as usize + row as usize;
        self.chunks[row * self.across() as usize + column as usize].clone()
    }

    pub(super) fn has_chunks_of(&self, other: &Self) -> bool {
        let grid =
            |image: &Self| (image.width, image.height, image.chunk_width, image.chunk_height);
        grid(self) == grid(other)
    }
}
