//! Samples that lie uncompressed in a file, row after row or column after column.

use quadrel::Rect;
use rayon::prelude::*;

use super::Decoder;
use super::band::{Band, Packing, word_size};
use super::header::Header;
use super::sink::Sink;
use crate::base::bytes::SharedBytes;
use crate::base::word::with_word;
use crate::{Error, Result};

/// How the samples lie in the file.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    /// The byte at which they start.
    pub start: u64,
    pub big_endian: bool,
    /// Whether the file's lines are the raster's columns. Such a file has one band of whole bytes.
    pub is_transposed: bool,
}

pub(crate) struct Raw {
    bytes: SharedBytes,
    header: Header,
    layout: Layout,
    packing: Packing,
}

impl Raw {
    /// Fails if the file is too short for the samples that the header claims.
    pub(crate) fn new(bytes: SharedBytes, mut header: Header, layout: Layout) -> Result<Self> {
        let packing = Packing {
            bits: header.bits,
            samples_per_pixel: header.bands,
            big_endian: layout.big_endian,
        };
        let frame = header.frame;
        let sample_bytes = packing.row_bytes(frame.width()).saturating_mul(frame.height().into());
        let end = layout.start.saturating_add(sample_bytes);
        let Some(surplus) = bytes.length().checked_sub(end) else {
            return Err(Error::too_short_for(frame.width(), frame.height()));
        };
        // A little more is padding, and much more is likely another image.
        if surplus > 8 && surplus >= end / 2 {
            header.notes.push("read the first image; more data follows it".to_owned());
        }
        header.is_in_rows = false;
        header.chunk = Some([8, 8]);
        Ok(Self { bytes, header, layout, packing })
    }

    /// The samples of a rectangle, which starts on a byte, for each of `bands`.
    fn read(&self, rect: Rect, bands: &[usize]) -> Result<Vec<Band>> {
        let frame = self.header.frame;
        let packing = self.packing;
        let rows = if self.layout.is_transposed {
            let stored = Rect::new(rect.y, rect.x, rect.height, rect.width);
            let columns = self.read_lines(stored, frame.height())?;
            with_word!(word_size(packing.bits), W => {
                transpose::<{ size_of::<W>() }>(&columns, rect.height as usize)
            })
        } else {
            self.read_lines(rect, frame.width())?
        };
        let unpack = |&sample: &usize| {
            let mut band = Band::new(packing.bits, rect.width as usize, rect.height as usize);
            for (y, row) in rows.chunks(packing.row_bytes(rect.width) as usize).enumerate() {
                packing.unpack(row, sample, band.rows_mut(y..y + 1));
            }
            band
        };
        Ok(bands.iter().map(unpack).collect())
    }

    /// The bytes of a rectangle as it is stored, in a file whose lines have `line_pixels` pixels.
    fn read_lines(&self, stored: Rect, line_pixels: u32) -> Result<Vec<u8>> {
        let line_bytes = self.packing.row_bytes(line_pixels);
        let part_bytes = self.packing.row_bytes(stored.width) as usize;
        let mut bytes = vec![0; part_bytes * stored.height as usize];
        // Whole lines follow each other in the file, so one read takes them all.
        let read_bytes = if stored.width == line_pixels { bytes.len() } else { part_bytes };
        let mut offset =
            self.layout.start + u64::from(stored.y) * line_bytes + self.packing.row_bytes(stored.x);
        for out in bytes.chunks_mut(read_bytes) {
            self.bytes.read_at(offset, out)?;
            offset += line_bytes;
        }
        Ok(bytes)
    }
}

/// Turns columns of `height` samples into rows. A sample has `SIZE` bytes.
fn transpose<const SIZE: usize>(columns: &[u8], height: usize) -> Vec<u8> {
    let samples = columns.as_chunks::<SIZE>().0;
    let width = samples.len() / height;
    let mut rows = vec![[0; SIZE]; samples.len()];
    for y in 0..height {
        for x in 0..width {
            rows[y * width + x] = samples[x * height + y];
        }
    }
    rows.into_flattened()
}

impl Decoder for Raw {
    fn header(&self) -> &Header {
        &self.header
    }

    fn header_mut(&mut self) -> &mut Header {
        &mut self.header
    }

    fn scan(&self, sink: &Sink<'_>) -> Result<()> {
        // Tiles are long the way that the file runs.
        let [tile_width, tile_height] =
            if self.layout.is_transposed { [64, 1 << 13] } else { [1 << 14, 64] };
        // Eight pixels of any size make whole bytes, so the window is widened to start on a byte.
        let window = sink.window();
        let wanted = Rect { x: window.x / 8 * 8, width: window.width + window.x % 8, ..window };
        let columns = u64::from(wanted.width.div_ceil(tile_width));
        let rows = u64::from(wanted.height.div_ceil(tile_height));
        (0..columns * rows).into_par_iter().try_for_each(|index| {
            let x = (index % columns) as u32 * tile_width;
            let y = (index / columns) as u32 * tile_height;
            let width = tile_width.min(wanted.width - x);
            let height = tile_height.min(wanted.height - y);
            let tile = Rect::new(wanted.x + x, wanted.y + y, width, height);
            let bands = self.read(tile, sink.bands())?;
            sink.feed(|feeder| feeder.add(tile, &bands))
        })
    }
}
