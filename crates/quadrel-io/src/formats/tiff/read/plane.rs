//! Decodes the rows of one plane's chunks into bands.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::codec::Compression;
use super::image::Image;
use super::predictor;
use super::predictor::Predictor;
use super::stream::Stream;
use crate::Result;
use crate::base::bytes::ByteSource;
use crate::base::word::{Word, with_word};
use crate::decode::band::{Band, Packing};
use crate::decode::sink::Sink;

/// A uniform chunk compresses at least this well, so others are not looked up.
const UNIFORM_RATIO: u64 = 16;
/// Bounds the memory of the chunks remembered.
const MAX_REMEMBERED: usize = 256;

/// A band that is wanted from a [`Plane`].
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    /// Its place among the sink's bands.
    pub slot: usize,
    /// Its place among the samples that the plane has for a pixel.
    pub sample: usize,
}

/// The chunks that hold some of the wanted bands: all bands, or one of a planar file, or a mask.
pub(super) struct Plane<'a> {
    pub image: &'a Image,
    pub sink: &'a Sink<'a>,
    pub index: usize,
    pub wanted: Vec<Wanted>,
    /// What a sparse chunk holds in each band wanted.
    pub sparse_words: Vec<u64>,
    /// The stored bytes of chunks found to be uniform, with their word for each wanted band.
    /// Seas and deserts repeat a few such chunks thousands of times.
    pub uniform: Mutex<FxHashMap<Vec<u8>, Vec<u64>>>,
}

enum State {
    /// The chunk is known to be uniform, and `words` holds its samples.
    Constant,
    /// The rows so far are uniform, and the chunk has these stored bytes.
    Watching(Vec<u8>),
    Mixed,
}

/// One thread's reader of a [`Plane`].
pub(super) struct PlaneReader<'a> {
    plane: &'a Plane<'a>,
    stream: Stream<'a>,
    state: State,
    /// The sample of each wanted band, while the chunk is or may be uniform.
    words: Vec<u64>,
    /// The column of chunks that is being read.
    column: u32,
    /// The row of the image after the last one in the open chunk.
    chunk_end: u32,
    /// The rows that the open chunk stores and that have not been decoded.
    rows_left: u32,
    /// Scratch space for rows that must be unpacked, and for a row of restored floats.
    packed: Vec<u8>,
    floats: Vec<u8>,
}

impl<'a> PlaneReader<'a> {
    pub(super) fn new(bytes: &'a dyn ByteSource, plane: &'a Plane<'a>) -> Result<Self> {
        Ok(Self {
            plane,
            stream: Stream::new(bytes, plane.image)?,
            state: State::Mixed,
            words: Vec::new(),
            column: 0,
            chunk_end: 0,
            rows_left: 0,
            packed: Vec::new(),
            floats: Vec::new(),
        })
    }

    /// Moves to the start of the chunk that holds row `y` of the image.
    pub(super) fn open(&mut self, column: u32, y: u32) -> Result<()> {
        let Plane { image, uniform, .. } = self.plane;
        let row = y / image.chunk_height;
        self.column = column;
        self.chunk_end = (row * image.chunk_height).saturating_add(image.chunk_height);
        let bytes = image.chunk(self.plane.index, column, row);
        self.rows_left = image.stored_rows(row);
        self.words.clear();
        if bytes.is_empty() {
            self.words.extend(&self.plane.sparse_words);
            self.state = State::Constant;
            return Ok(());
        }
        let decoded =
            image.packing.row_bytes(image.chunk_width).saturating_mul(self.rows_left.into());
        let is_small = bytes.end - bytes.start <= decoded / UNIFORM_RATIO;
        self.stream.open(bytes)?;
        // Only full chunks are remembered, since bytes that fill a short last strip fill no other.
        let is_whole = self.rows_left == image.chunk_height;
        let stored = self.stream.stored().filter(|_| is_small && is_whole);
        self.state = stored.map_or(State::Mixed, |stored| {
            match uniform.lock().unwrap_or_else(PoisonError::into_inner).get(stored) {
                Some(words) => {
                    self.words.extend(words);
                    State::Constant
                }
                None => State::Watching(stored.to_vec()),
            }
        });
        Ok(())
    }

    /// If the open chunk reaches down to row `end` and is known to be uniform, puts its samples in
    /// their places in `words`.
    pub(super) fn constant(&self, end: u32, words: &mut [u64]) -> bool {
        if !matches!(self.state, State::Constant) || self.chunk_end < end {
            return false;
        }
        for (&Wanted { slot, .. }, &word) in self.plane.wanted.iter().zip(&self.words) {
            words[slot] = word;
        }
        true
    }

    /// Moves to row `y` of the image, in a chunk that was just opened. `bands` is scratch space of
    /// `capacity` rows.
    pub(super) fn skip_to(&mut self, y: u32, bands: &mut [Band], capacity: u32) -> Result<()> {
        self.skip(y % self.plane.image.chunk_height, bands, capacity)
    }

    /// Decodes the next rows of the image into the start of its bands, through as many chunks as
    /// they take.
    pub(super) fn read_rows(&mut self, rows: Range<u32>, bands: &mut [Band]) -> Result<()> {
        let mut y = rows.start;
        while y < rows.end {
            if y == self.chunk_end {
                self.open(self.column, y)?;
            }
            let end = self.chunk_end.min(rows.end);
            self.read(bands, (y - rows.start) as usize..(end - rows.start) as usize)?;
            y = end;
        }
        Ok(())
    }

    /// Passes over some rows of the open chunk.
    fn skip(&mut self, mut rows: u32, bands: &mut [Band], capacity: u32) -> Result<()> {
        let image = self.plane.image;
        if matches!(self.state, State::Constant) {
            return Ok(());
        }
        if image.compression == Compression::None {
            self.rows_left -= rows;
            return self.stream.skip(image.packing.row_bytes(image.chunk_width) * u64::from(rows));
        }
        while rows > 0 {
            self.read(bands, 0..rows.min(capacity) as usize)?;
            rows -= rows.min(capacity);
        }
        Ok(())
    }

    /// Passes over the rest of the chunk, so that its checksum is verified.
    pub(super) fn finish(&mut self, bands: &mut [Band], capacity: u32) -> Result<()> {
        if self.stream.has_checksum() { self.skip(self.rows_left, bands, capacity) } else { Ok(()) }
    }

    /// Decodes the chunk's next rows into these rows of its bands.
    fn read(&mut self, bands: &mut [Band], rows: Range<usize>) -> Result<()> {
        let Plane { wanted, uniform, .. } = self.plane;
        let band = &bands[wanted[0].slot];
        self.plane.sink.spend(rows.len() * band.width() * band.word_size() * wanted.len())?;
        if matches!(self.state, State::Constant) {
            for (&Wanted { slot, .. }, &word) in wanted.iter().zip(&self.words) {
                with_word!(bands[slot].word_size(), W => {
                    bytemuck::cast_slice_mut(bands[slot].rows_mut(rows.clone())).fill(W::narrow(word));
                });
            }
            return Ok(());
        }
        self.decode(bands, rows.clone())?;
        if matches!(self.state, State::Watching(_)) && !self.stays_uniform(bands, rows.clone()) {
            self.state = State::Mixed;
        }
        self.rows_left -= rows.len() as u32;
        if self.rows_left == 0 {
            self.stream.verify()?;
            if let State::Watching(stored) = std::mem::replace(&mut self.state, State::Mixed) {
                let mut uniform = uniform.lock().unwrap_or_else(PoisonError::into_inner);
                if uniform.len() < MAX_REMEMBERED {
                    uniform.insert(stored, self.words.clone());
                }
            }
        }
        Ok(())
    }

    /// Whether these rows hold only the chunk's first sample of each band, which `words` keeps.
    fn stays_uniform(&mut self, bands: &mut [Band], rows: Range<usize>) -> bool {
        self.plane.wanted.iter().enumerate().all(|(index, &Wanted { slot, .. })| {
            with_word!(bands[slot].word_size(), W => {
                let words: &[W] = bytemuck::cast_slice(bands[slot].rows_mut(rows.clone()));
                if self.words.len() == index {
                    self.words.push(words[0].widen());
                }
                // Words are all equal if each equals the next, which is one comparison of memory.
                self.words[index] == words[0].widen() && words[1..] == words[..words.len() - 1]
            })
        })
    }

    fn decode(&mut self, bands: &mut [Band], rows: Range<usize>) -> Result<()> {
        let Plane { image, wanted, .. } = self.plane;
        let Image { packing, predictor, .. } = **image;
        if packing.is_plain() && predictor != Predictor::FloatingPoint {
            self.stream.read_exact(bands[wanted[0].slot].rows_mut(rows.clone()))?;
        } else {
            let row_bytes = packing.row_bytes(image.chunk_width) as usize;
            self.packed.resize(rows.len() * row_bytes, 0);
            self.stream.read_exact(&mut self.packed)?;
            for (y, row) in rows.clone().zip(self.packed.chunks_exact_mut(row_bytes)) {
                let (packing, row) = if predictor == Predictor::FloatingPoint {
                    let size = packing.bits as usize / 8;
                    predictor::restore_floats(
                        row,
                        packing.samples_per_pixel,
                        size,
                        &mut self.floats,
                    );
                    (Packing { big_endian: true, ..packing }, &self.floats[..])
                } else {
                    (packing, &*row)
                };
                for &Wanted { slot, sample } in wanted {
                    packing.unpack(row, sample, bands[slot].rows_mut(y..y + 1));
                }
            }
        }
        if predictor == Predictor::Horizontal {
            for &Wanted { slot, .. } in wanted {
                let band = &mut bands[slot];
                for y in rows.clone() {
                    with_word!(band.word_size(), W => {
                        predictor::accumulate::<W>(bytemuck::cast_slice_mut(band.rows_mut(y..y + 1)));
                    });
                }
            }
        }
        Ok(())
    }
}
