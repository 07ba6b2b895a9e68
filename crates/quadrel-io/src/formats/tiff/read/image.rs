//! How one directory's pixels are cut into chunks and stored.

use std::ops::Range;

use quadrel::Frame;
use tiff::tags::Tag;

use super::chunks::Chunks;
use super::codec::Compression;
use super::predictor::Predictor;
use super::tags::Tags;
use crate::decode::band::Packing;
use crate::{Error, Result};

/// The photometric interpretation in which pixels may share samples.
const YCBCR: u16 = 6;

pub(super) struct Image {
    pub width: u32,
    pub height: u32,
    pub bands: usize,
    /// Of one chunk, which holds all bands or, in a planar file, one.
    pub packing: Packing,
    pub compression: Compression,
    pub jpeg_tables: Vec<u8>,
    /// Whether its JPEG streams hold lightness and two differences, from which colours are made.
    pub is_ycbcr: bool,
    pub predictor: Predictor,
    /// Whether the bits of each stored byte run from the least significant.
    pub reversed_bits: bool,
    pub chunk_width: u32,
    pub chunk_height: u32,
    /// Tiles are padded to their full size at the image's edges. The last strip is not.
    pub tiled: bool,
    pub chunks: Chunks,
}

impl Image {
    pub(super) fn new(tags: &mut Tags<'_>) -> Result<Self> {
        let width = tags.layout_integer(Tag::ImageWidth, 0)?;
        let height = tags.layout_integer(Tag::ImageLength, 0)?;
        Frame::new(width, height)?;
        let bits = tags.layout_integer(Tag::BitsPerSample, 1)?;
        if !(1..=64).contains(&bits) {
            return Err(Error::unsupported(format!("{bits}-bit samples cannot be read")));
        }
        let bands = usize::from(tags.layout_integer::<u16>(Tag::SamplesPerPixel, 1)?);
        if bands == 0 {
            return Err(Error::malformed("its SamplesPerPixel is 0"));
        }
        let samples_per_pixel = match tags.layout_integer::<u16>(Tag::PlanarConfiguration, 1)? {
            1 => bands,
            2 => 1,
            other => return Err(Error::malformed(format!("its PlanarConfiguration is {other}"))),
        };
        let compression = Compression::of(tags)?;
        let is_ycbcr = tags.integer::<u16>(Tag::PhotometricInterpretation, 1)? == YCBCR;
        if is_ycbcr && (compression != Compression::Jpeg || samples_per_pixel != 3) {
            return Err(Error::unsupported("YCbCr colour cannot be read; convert it to RGB first"));
        }

        let tiled = tags.has(Tag::TileWidth);
        let chunk_width = tags.layout_integer(Tag::TileWidth, width)?;
        let chunk_height = if tiled {
            tags.layout_integer(Tag::TileLength, 0)?
        } else {
            tags.layout_integer(Tag::RowsPerStrip, height)?.min(height)
        };
        if chunk_width == 0 || chunk_height == 0 {
            return Err(Error::malformed("its tiles or strips have no size"));
        }
        Frame::new(chunk_width, chunk_height)?;

        let mut image = Self {
            width,
            height,
            bands,
            packing: Packing { bits, samples_per_pixel, big_endian: tags.is_big_endian() },
            compression,
            jpeg_tables: tags.integers(Tag::JPEGTables)?,
            is_ycbcr,
            predictor: Predictor::from_tag(tags.integer(Tag::Predictor, 1)?, compression, bits)?,
            reversed_bits: tags.integer::<u16>(Tag::FillOrder, 1)? == 2,
            chunk_width,
            chunk_height,
            tiled,
            chunks: Chunks::default(),
        };
        image.check_codec()?;
        image.chunks = Chunks::read(tags, &image)?;
        Ok(image)
    }

    /// Checks that its compression can hold such chunks.
    fn check_codec(&self) -> Result<()> {
        let pixel_bits = self.packing.bits as usize * self.packing.samples_per_pixel;
        let chunk_bytes =
            self.packing.row_bytes(self.chunk_width).saturating_mul(self.chunk_height.into());
        match self.compression {
            Compression::Fax(_) if pixel_bits != 1 => {
                Err(Error::malformed("it has fax compression, but more than a bit to a pixel"))
            }
            Compression::Jpeg if self.packing.bits != 8 => Err(crate::decode::lossy("12-bit JPEG")),
            Compression::Lerc(_) | Compression::Jpeg if chunk_bytes > super::lerc::MAX_CHUNK => {
                Err(Error::unsupported(
                    "a LERC or JPEG tile or strip passes the limit of 256 MiB; save it in tiles",
                ))
            }
            _ => Ok(()),
        }
    }

    /// Moves on by whole images, in a stack whose one directory describes only the first.
    pub(super) fn skip_images(&mut self, count: usize, file_length: u64) -> Result<()> {
        if self.compression != Compression::None || self.tiled || self.planes() > 1 {
            return Err(Error::unsupported(
                "only the first page of this kind of stack can be read",
            ));
        }
        let image_bytes = self.packing.row_bytes(self.width).saturating_mul(self.height.into());
        self.chunks.shift(image_bytes.saturating_mul(count as u64), file_length)
    }

    pub(super) fn across(&self) -> u32 {
        self.width.div_ceil(self.chunk_width)
    }

    pub(super) fn down(&self) -> u32 {
        self.height.div_ceil(self.chunk_height)
    }

    pub(super) fn planes(&self) -> usize {
        self.bands / self.packing.samples_per_pixel
    }

    /// The rows of the image in a row of chunks.
    pub(super) fn rows_in(&self, row: u32) -> u32 {
        self.chunk_height.min(self.height - row * self.chunk_height)
    }

    /// The rows that the chunks in a row of chunks store.
    pub(super) fn stored_rows(&self, row: u32) -> u32 {
        if self.tiled { self.chunk_height } else { self.rows_in(row) }
    }

    pub(super) fn chunk(&self, plane: usize, column: u32, row: u32) -> Range<u64> {
        let row = plane * self.down() as usize + row as usize;
        self.chunks.get(row * self.across() as usize + column as usize)
    }

    /// Whether it has the other's size, in chunks as wide as the other's. Their heights may differ.
    pub(super) fn has_columns_of(&self, other: &Self) -> bool {
        self.width == other.width
            && self.height == other.height
            && self.chunk_width == other.chunk_width
    }
}
