//! Samples that lie uncompressed in a file, row after row or column after column.

use std::fs::{self, File};
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use quadrel::Rect;
use rayon::prelude::*;

use super::band::{Band, Packing, word_size};
use super::sink::Sink;
use super::source::{Header, Source};
use crate::{Error, Result};

pub(super) struct Raw {
    path: PathBuf,
    header: Header,
    packing: Packing,
    /// The byte at which the samples start.
    start: u64,
    /// Whether the file's lines are the raster's columns. Such a file has one band of whole bytes.
    is_transposed: bool,
}

impl Raw {
    pub(super) fn new(
        path: &Path,
        mut header: Header,
        big_endian: bool,
        start: u64,
        is_transposed: bool,
    ) -> Result<Self> {
        let packing = Packing { bits: header.bits, samples_per_pixel: header.bands, big_endian };
        let (width, height) = (header.frame.width(), header.frame.height());
        let end = packing.row_bytes(width).saturating_mul(height.into()).saturating_add(start);
        match fs::metadata(path)?.len().checked_sub(end) {
            None => return Err(Error::too_short_for(width, height)),
            Some(more) if more > 8 && more >= end / 2 => {
                header.notes.push("read the first image; more data follows it".to_owned());
            }
            Some(_) => {}
        }
        header.is_in_rows = false;
        Ok(Self { path: path.to_owned(), header, packing, start, is_transposed })
    }

    /// The samples of a rectangle, which starts on a byte, as rows.
    fn read(&self, file: &mut File, rect: Rect, bands: &[usize]) -> Result<Vec<Band>> {
        let (frame, packing) = (self.header.frame, self.packing);
        let (stored, line) = match self.is_transposed {
            true => (Rect::new(rect.y, rect.x, rect.height, rect.width), frame.height()),
            false => (rect, frame.width()),
        };
        let length = packing.row_bytes(stored.width) as usize;
        let mut bytes = vec![0; length * stored.height as usize];
        let stretch = if stored.width == line { bytes.len() } else { length };
        for (y, out) in (u64::from(stored.y)..).zip(bytes.chunks_mut(stretch)) {
            file.seek(SeekFrom::Start(
                self.start + y * packing.row_bytes(line) + packing.row_bytes(stored.x),
            ))?;
            file.read_exact(out)?;
        }
        if self.is_transposed {
            let size = word_size(packing.bits);
            let rows = (0..length)
                .step_by(size)
                .flat_map(|at| bytes.chunks(length).map(move |column| &column[at..at + size]));
            bytes = rows.flatten().copied().collect();
        }
        let unpack = |&sample: &usize| {
            let mut band = Band::new(packing.bits, rect.width as usize, rect.height as usize);
            for (y, row) in bytes.chunks(packing.row_bytes(rect.width) as usize).enumerate() {
                packing.unpack(row, sample, band.rows_mut(y..y + 1));
            }
            band
        };
        Ok(bands.iter().map(unpack).collect())
    }
}

impl Source for Raw {
    fn header(&self) -> &Header {
        &self.header
    }

    fn scan(&self, sink: &Sink<'_>) -> Result<()> {
        // Tiles are long the way that the file runs.
        let [across, down] = if self.is_transposed { [64, 1 << 13] } else { [1 << 14, 64] };
        let window = sink.window();
        let wanted = Rect { x: window.x / 8 * 8, width: window.width + window.x % 8, ..window };
        let columns = u64::from(wanted.width.div_ceil(across));
        (0..columns * u64::from(wanted.height.div_ceil(down))).into_par_iter().try_for_each(
            |index| {
                let (x, y) = ((index % columns) as u32 * across, (index / columns) as u32 * down);
                let rect = Rect::new(
                    wanted.x + x,
                    wanted.y + y,
                    across.min(wanted.width - x),
                    down.min(wanted.height - y),
                );
                let bands = self.read(&mut File::open(&self.path)?, rect, sink.bands())?;
                sink.feed(|feeder| feeder.add(rect, &bands))
            },
        )
    }
}
