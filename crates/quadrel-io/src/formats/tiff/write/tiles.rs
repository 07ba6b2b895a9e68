//! The compressed tiles of an image, and where they lie in the file.

use std::io::{BufWriter, Write};
use std::sync::{Mutex, PoisonError};

use quadrel::internal::in_order;
use quadrel::{Frame, LabelMap, Rect, Value};
use rustc_hash::FxHashMap;
use tiff::tags::Tag;

use super::directory::{self, Directory, Field};
use super::{TILE, tile_count};
use crate::base::progress::report;
use crate::{Output, Progress, Result};

/// Most tiles are uniform and cost next to nothing, so each thread's job has several.
const TILES_IN_A_JOB: usize = 4;

/// What all the pixels of a uniform tile are: a value, or absent.
pub(super) type Content = Option<Value>;

/// That of the tile at `rect`, if it is uniform.
pub(super) fn uniform_content(labels: &LabelMap, rect: Rect) -> Option<Content> {
    let (leaf, content) = labels.leaf_at(rect.x, rect.y)?;
    (leaf.side() >= TILE).then_some(content)
}

/// The tiles that cover a window which starts at a tile's corner, in row-major order.
pub(super) fn tiles_of(window: Rect) -> impl Iterator<Item = Rect> {
    let starts = |start: u32, length: u32| (start..start + length).step_by(TILE as usize);
    starts(window.y, window.height)
        .flat_map(move |y| starts(window.x, window.width).map(move |x| Rect::new(x, y, TILE, TILE)))
}

/// Compresses the tiles of one image, from any thread.
pub(super) struct Encoder {
    level: i32,
    uniform: Mutex<FxHashMap<Content, Vec<u8>>>,
}

impl Encoder {
    pub(super) fn new(level: i32) -> Self {
        Self { level, uniform: Mutex::default() }
    }

    /// Tiles with the same `content` are painted and compressed once.
    pub(super) fn encode(
        &self,
        content: Option<Content>,
        paint: impl FnOnce() -> Result<Vec<u8>>,
    ) -> Result<Vec<u8>> {
        let uniform = || self.uniform.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(bytes) = content.and_then(|content| uniform().get(&content).cloned()) {
            return Ok(bytes);
        }
        let bytes = deflate(&paint()?, self.level)?;
        if let Some(content) = content {
            uniform().insert(content, bytes.clone());
        }
        Ok(bytes)
    }
}

/// Where the tiles of one image lie. One that has not been written has no length.
pub(super) struct Places {
    frame: Frame,
    offsets: Vec<u64>,
    lengths: Vec<u64>,
}

impl Places {
    pub(super) fn new(frame: Frame) -> Self {
        let count = tile_count(frame) as usize;
        Self { frame, offsets: vec![0; count], lengths: vec![0; count] }
    }

    fn index(&self, tile: Rect) -> usize {
        (tile.y / TILE * self.frame.width().div_ceil(TILE) + tile.x / TILE) as usize
    }

    pub(super) fn has(&self, tile: Rect) -> bool {
        self.lengths[self.index(tile)] > 0
    }

    /// Starts the image's directory.
    pub(super) fn into_directory(self) -> Directory {
        let mut image = Directory::default();
        image.set(Tag::ImageWidth, Field::Longs(vec![self.frame.width().into()]));
        image.set(Tag::ImageLength, Field::Longs(vec![self.frame.height().into()]));
        image.set_short(Tag::Compression, 8);
        image.set_short(Tag::PlanarConfiguration, 1);
        image.set_short(Tag::TileWidth, TILE as u16);
        image.set_short(Tag::TileLength, TILE as u16);
        image.set(Tag::TileOffsets, Field::Longs(self.offsets));
        image.set(Tag::TileByteCounts, Field::Longs(self.lengths));
        image
    }
}

/// A file that takes tiles in any order, and then its directories.
pub(super) struct Tiles<'a> {
    out: BufWriter<&'a mut Output>,
    position: u64,
    frame: Frame,
}

impl<'a> Tiles<'a> {
    pub(super) fn start(output: &'a mut Output, frame: Frame) -> Result<Self> {
        let mut out = BufWriter::with_capacity(1 << 18, output);
        out.write_all(&[0; directory::HEADER_BYTES])?;
        Ok(Self { out, position: directory::HEADER_BYTES as u64, frame })
    }

    /// Appends one tile of an image.
    pub(super) fn put(&mut self, image: &mut Places, tile: Rect, bytes: &[u8]) -> Result<()> {
        let index = image.index(tile);
        image.offsets[index] = self.position;
        image.lengths[index] = bytes.len() as u64;
        self.position += bytes.len() as u64;
        Ok(self.out.write_all(bytes)?)
    }

    /// Encodes all the tiles of an image on all threads, and starts its directory.
    pub(super) fn write_all(
        &mut self,
        encode: impl Fn(Rect) -> Result<Vec<u8>> + Sync,
        progress: Option<Progress<'_>>,
    ) -> Result<Directory> {
        let count = tile_count(self.frame) as usize;
        let across = self.frame.width().div_ceil(TILE);
        let encode_tile = |index: usize| {
            let [column, row] = [index as u32 % across, index as u32 / across];
            let tile = Rect::new(column * TILE, row * TILE, TILE, TILE);
            Ok((tile, encode(tile)?))
        };
        let encode_job = |job: usize| -> Result<Vec<_>> {
            (job * TILES_IN_A_JOB..count).take(TILES_IN_A_JOB).map(encode_tile).collect()
        };
        let mut image = Places::new(self.frame);
        let mut done = 0;
        in_order(count.div_ceil(TILES_IN_A_JOB), encode_job, |encoded| {
            for (tile, bytes) in encoded? {
                self.put(&mut image, tile, &bytes)?;
                done += 1;
            }
            report(progress, done, count as u64)
        })?;
        Ok(image.into_directory())
    }

    pub(super) fn finish(&mut self, directories: &[Directory]) -> Result<()> {
        Ok(directory::finish(directories, &mut self.out)?)
    }
}

fn deflate(bytes: &[u8], level: i32) -> Result<Vec<u8>> {
    let mut room = vec![0; zlib_rs::compress_bound(bytes.len())];
    match zlib_rs::compress_slice(&mut room, bytes, zlib_rs::DeflateConfig::new(level)) {
        (compressed, zlib_rs::ReturnCode::Ok) => Ok(compressed.to_vec()),
        (_, code) => Err(std::io::Error::other(format!("compression failed: {code:?}")).into()),
    }
}
