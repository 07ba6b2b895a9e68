//! Tiled, Deflate-compressed GeoTIFF.

mod directory;
mod geo;

use std::io::{BufWriter, Seek, Write};
use std::sync::{Mutex, PoisonError};

use quadrel::internal::{few_for_each_thread, in_order};
use quadrel::{DistanceField, Frame, Rect, Value};
use rustc_hash::FxHashMap;
use tiff::tags::Tag;

use self::directory::{Directory, Field};
use crate::base::progress::report;
use crate::encode::samples::Samples;
use crate::{Colors, DataType, Georef, Output, Progress, Raster, Result};

const TILE: u32 = 512;
/// The most that the reader takes.
pub(crate) const MAX_TILES: u64 = 8_000_000;

pub(crate) fn tile_count(frame: Frame) -> u64 {
    u64::from(frame.width().div_ceil(TILE)) * u64::from(frame.height().div_ceil(TILE))
}

pub(crate) fn write_labels(
    raster: &Raster,
    output: &mut Output,
    progress: Option<Progress<'_>>,
) -> Result<()> {
    let samples = Samples::new(raster, raster.dtype)?;
    let labels = &raster.labels;
    let mut tiles = Tiles::start(output, labels.frame(), progress)?;
    let uniform = |rect: Rect| {
        labels
            .leaf_at(rect.x, rect.y)
            .filter(|(leaf, _)| leaf.side() >= TILE)
            .map(|(_, value)| value)
    };
    let mut image = tiles.write(6, uniform, |rect| samples.paint(rect))?;
    describe_samples(
        &mut image,
        if samples.is_rgb { DataType::UInt8 } else { samples.dtype },
        if samples.is_rgb { 3 } else { 1 },
    );
    if let (Some(Colors::Palette(palette)), DataType::UInt8 | DataType::UInt16) =
        (&raster.colors, samples.dtype)
    {
        // TIFF lists all reds, then greens, then blues, in 16 bits: 257 takes 0xAB to 0xABAB.
        let levels = |part: usize| {
            (0..1 << samples.dtype.bits())
                .map(move |k| palette.get(k).map_or(0, |color| 257 * u16::from(color[part])))
        };
        image.set_short(Tag::PhotometricInterpretation, 3);
        image.set(Tag::ColorMap, Field::Shorts((0..3).flat_map(levels).collect()));
    }
    if let Some(nodata) = samples.nodata {
        image.set(Tag::GdalNodata, Field::Text(nodata.to_string()));
    }
    geo::describe(&raster.georef, &mut image)?;

    let mut directories = vec![image];
    if samples.needs_mask {
        let pack = |pixels: &[u8]| pixels.iter().fold(0, |byte, pixel| byte << 1 | pixel & 1);
        let mut mask = tiles.write(6, uniform, |rect| {
            Ok(samples.paint_mask(rect)?.chunks(8).map(pack).collect())
        })?;
        mask.set(Tag::NewSubfileType, Field::Longs(vec![4]));
        mask.set_short(Tag::BitsPerSample, 1);
        mask.set_short(Tag::PhotometricInterpretation, 4);
        directories.push(mask);
    }
    Ok(directory::finish(&directories, &mut tiles.out)?)
}

pub(crate) fn write_distances(
    field: &DistanceField,
    georef: &Georef,
    output: &mut Output,
    progress: Option<Progress<'_>>,
) -> Result<()> {
    let mut tiles = Tiles::start(output, field.frame(), progress)?;
    let paint = |rect: Rect| {
        let mut distances = vec![0.0; rect.area() as usize];
        field.paint(rect, &mut distances)?;
        Ok(predict_floats(&distances))
    };
    // Distances hardly repeat, so searching harder for matches gains little.
    let mut image = tiles.write(2, |_| None, paint)?;
    describe_samples(&mut image, DataType::Float32, 1);
    image.set_short(Tag::Predictor, 3);
    if !field.is_finite() {
        image.set(Tag::GdalNodata, Field::Text("inf".to_owned()));
    }
    geo::describe(georef, &mut image)?;
    Ok(directory::finish(&[image], &mut tiles.out)?)
}

/// TIFF's floating-point predictor: each row's bytes by significance, less the byte before.
fn predict_floats(samples: &[f32]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(4 * samples.len());
    let mut sorted = Vec::new();
    for row in samples.chunks(TILE as usize) {
        sorted.clear();
        // The first byte has none before it, and so is stored less 0.
        sorted.push(0u8);
        for shift in [24, 16, 8, 0] {
            sorted.extend(row.iter().map(|sample| (sample.to_bits() >> shift) as u8));
        }
        bytes.extend(
            sorted[1..].iter().zip(&sorted).map(|(byte, before)| byte.wrapping_sub(*before)),
        );
    }
    bytes
}

fn describe_samples(image: &mut Directory, dtype: DataType, bands: usize) {
    let is_signed = dtype == DataType::signed(dtype.bits());
    let format = if dtype.is_float() {
        3
    } else if is_signed {
        2
    } else {
        1
    };
    image.set(Tag::BitsPerSample, Field::Shorts(vec![dtype.bits() as u16; bands]));
    image.set(Tag::SampleFormat, Field::Shorts(vec![format; bands]));
    image.set_short(Tag::SamplesPerPixel, bands as u16);
    image.set_short(Tag::PhotometricInterpretation, if bands == 3 { 2 } else { 1 });
}

struct Tiles<'a> {
    out: BufWriter<&'a mut Output>,
    frame: Frame,
    progress: Option<Progress<'a>>,
}

impl<'a> Tiles<'a> {
    fn start(output: &'a mut Output, frame: Frame, progress: Option<Progress<'a>>) -> Result<Self> {
        let mut out = BufWriter::with_capacity(1 << 18, output);
        out.write_all(&[0; directory::HEADER_BYTES])?;
        Ok(Self { out, frame, progress })
    }

    /// Paints and compresses an image's tiles on all threads, and starts its directory. Tiles for
    /// which `uniform` gives the same content are compressed once.
    fn write(
        &mut self,
        level: i32,
        uniform: impl Fn(Rect) -> Option<Option<Value>> + Sync,
        paint: impl Fn(Rect) -> Result<Vec<u8>> + Sync,
    ) -> Result<Directory> {
        let across = self.frame.width().div_ceil(TILE);
        let count = tile_count(self.frame) as u32;
        let known = Mutex::new(FxHashMap::<Option<Value>, Vec<u8>>::default());
        let known = || known.lock().unwrap_or_else(PoisonError::into_inner);
        let encode = |index: u32| -> Result<Vec<u8>> {
            let rect = Rect::new(index % across * TILE, index / across * TILE, TILE, TILE);
            let content = uniform(rect);
            if let Some(bytes) = content.and_then(|content| known().get(&content).cloned()) {
                return Ok(bytes);
            }
            let bytes = deflate(&paint(rect)?, level)?;
            if let Some(content) = content {
                known().insert(content, bytes.clone());
            }
            Ok(bytes)
        };
        let mut offsets = Vec::new();
        let mut lengths = Vec::new();
        let mut position = self.out.stream_position()?;
        // Most tiles are uniform and cost next to nothing, so each job has several.
        const JOB: u32 = 4;
        let tiles = |job: usize| {
            (job as u32 * JOB..count.min((job as u32 + 1) * JOB)).map(encode).collect()
        };
        in_order(
            count.div_ceil(JOB) as usize,
            few_for_each_thread,
            tiles,
            |tiles: Result<Vec<_>>| {
                for bytes in tiles? {
                    self.out.write_all(&bytes)?;
                    offsets.push(position);
                    lengths.push(bytes.len() as u64);
                    position += bytes.len() as u64;
                }
                report(self.progress, offsets.len() as u64, count.into())
            },
        )?;

        let mut image = Directory::default();
        image.set(Tag::ImageWidth, Field::Longs(vec![self.frame.width().into()]));
        image.set(Tag::ImageLength, Field::Longs(vec![self.frame.height().into()]));
        image.set_short(Tag::Compression, 8);
        image.set_short(Tag::PlanarConfiguration, 1);
        image.set_short(Tag::TileWidth, TILE as u16);
        image.set_short(Tag::TileLength, TILE as u16);
        image.set(Tag::TileOffsets, Field::Longs(offsets));
        image.set(Tag::TileByteCounts, Field::Longs(lengths));
        Ok(image)
    }
}

fn deflate(bytes: &[u8], level: i32) -> Result<Vec<u8>> {
    let mut room = vec![0; zlib_rs::compress_bound(bytes.len())];
    match zlib_rs::compress_slice(&mut room, bytes, zlib_rs::DeflateConfig::new(level)) {
        (compressed, zlib_rs::ReturnCode::Ok) => Ok(compressed.to_vec()),
        (_, code) => Err(std::io::Error::other(format!("compression failed: {code:?}")).into()),
    }
}
