//! Decodes the rows of one plane's chunks into bands.

use std::ops::Range;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::codec::Compression;
use super::image::Image;
use super::predictor::{self, Predictor};
use super::stream::Stream;
use crate::Result;
use crate::read::band::{Band, Packing};
use crate::read::sink::Sink;
use crate::word::{Word, with_word};

/// A uniform chunk compresses at least this well, so others are not looked up.
const UNIFORM_RATIO: u64 = 16;
/// Bounds the memory of the chunks remembered.
const MAX_REMEMBERED: usize = 256;

/// The chunks that hold some of the wanted bands: all bands, or one of a planar file, or a mask.
pub(super) struct Plane<'a> {
    pub image: &'a Image,
    pub sink: &'a Sink<'a>,
    pub index: usize,
    /// For each band wanted, its place among the sink's bands and among a pixel's samples.
    pub samples: Vec<(usize, usize)>,
    /// What a sparse chunk holds.
    pub sparse_word: u64,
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
    stream: Stream,
    state: State,
    words: Vec<u64>,
    rows_left: u32,
    packed: Vec<u8>,
    floats: Vec<u8>,
}

impl<'a> PlaneReader<'a> {
    pub(super) fn new(path: &Path, plane: &'a Plane<'a>) -> Result<Self> {
        let (stream, state) = (Stream::new(path, plane.image)?, State::Mixed);
        let (words, packed, floats) = Default::default();
        Ok(Self { plane, stream, state, words, rows_left: 0, packed, floats })
    }

    /// Moves to the start of a chunk.
    pub(super) fn open(&mut self, column: u32, row: u32) -> Result<()> {
        let Plane { image, samples, uniform, .. } = self.plane;
        let bytes = image.chunk(self.plane.index, column, row);
        self.rows_left = image.stored_rows(row);
        self.words.clear();
        if bytes.is_empty() {
            self.words.resize(samples.len(), self.plane.sparse_word);
            self.state = State::Constant;
            return Ok(());
        }
        let decoded =
            image.packing.row_bytes(image.chunk_width).saturating_mul(self.rows_left.into());
        let is_small = bytes.end - bytes.start <= decoded / UNIFORM_RATIO;
        self.stream.open(bytes)?;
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

    /// If the open chunk is known to be uniform, puts its samples in their places in `words`.
    pub(super) fn constant(&self, words: &mut [u64]) -> bool {
        let is_constant = matches!(self.state, State::Constant);
        if is_constant {
            self.plane.samples.iter().zip(&self.words).for_each(|(&(slot, _), &w)| words[slot] = w);
        }
        is_constant
    }

    /// Passes over some rows. `bands` is scratch space of `capacity` rows.
    pub(super) fn skip(&mut self, mut rows: u32, bands: &mut [Band], capacity: u32) -> Result<()> {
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
    pub(super) fn read(&mut self, bands: &mut [Band], rows: Range<usize>) -> Result<()> {
        let Plane { samples, uniform, .. } = self.plane;
        let band = &bands[samples[0].0];
        self.plane.sink.spend(rows.len() * band.width() * band.word_size() * samples.len())?;
        if matches!(self.state, State::Constant) {
            for (&(slot, _), &word) in samples.iter().zip(&self.words) {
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

    fn stays_uniform(&mut self, bands: &mut [Band], rows: Range<usize>) -> bool {
        self.plane.samples.iter().enumerate().all(|(index, &(slot, _))| {
            with_word!(bands[slot].word_size(), W => {
                let words: &[W] = bytemuck::cast_slice(bands[slot].rows_mut(rows.clone()));
                if self.words.len() == index {
                    self.words.push(words[0].widen());
                }
                self.words[index] == words[0].widen() && words[1..] == words[..words.len() - 1]
            })
        })
    }

    fn decode(&mut self, bands: &mut [Band], rows: Range<usize>) -> Result<()> {
        let Plane { image, samples, .. } = self.plane;
        let Image { packing, predictor, .. } = **image;
        if packing.is_plain() && predictor != Predictor::FloatingPoint {
            self.stream.read_exact(bands[samples[0].0].rows_mut(rows.clone()))?;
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
                for &(slot, sample) in samples {
                    packing.unpack(row, sample, bands[slot].rows_mut(y..y + 1));
                }
            }
        }
        if predictor == Predictor::Horizontal {
            for (&(slot, _), y) in samples.iter().flat_map(|s| rows.clone().map(move |y| (s, y))) {
                with_word!(bands[slot].word_size(), W => {
                    predictor::accumulate::<W>(bytemuck::cast_slice_mut(bands[slot].rows_mut(y..y + 1)));
                });
            }
        }
        Ok(())
    }
}
