//! Tiled, Deflate-compressed GeoTIFF.

mod directory;
mod geo;
mod tiles;
mod windows;

use quadrel::{DistanceField, Frame, Rect};
use tiff::tags::Tag;

use self::directory::{Directory, Field};
use self::tiles::{Encoder, Tiles, uniform_content};
pub(crate) use self::windows::write_in_tiles;
use super::GDAL_METADATA;
use crate::decode::attribute_table;
use crate::encode::samples::Samples;
use crate::{Colors, DataType, Georef, Output, Progress, Raster, Result};

const TILE: u32 = 512;
/// The most that the reader takes.
pub(crate) const MAX_TILES: u64 = 8_000_000;

/// How hard Deflate searches in labels.
const LEVEL: i32 = 6;

pub(crate) fn tile_count(frame: Frame) -> u64 {
    u64::from(frame.width().div_ceil(TILE)) * u64::from(frame.height().div_ceil(TILE))
}

pub(crate) fn write_labels(
    raster: &Raster,
    output: &mut Output,
    progress: Option<Progress<'_>>,
) -> Result<()> {
    let samples = Samples::new(raster, raster.dtype)?;
    let mut tiles = Tiles::start(output, raster.labels.frame())?;
    let mut write = |paint: &(dyn Fn(Rect) -> Result<Vec<u8>> + Sync)| {
        let encoder = Encoder::new(LEVEL);
        let content = |rect| uniform_content(&raster.labels, rect);
        tiles.write_all(|rect| encoder.encode(content(rect), || paint(rect)), progress)
    };
    let mut directories =
        vec![describe_labels(write(&|rect| samples.paint(rect))?, raster, &samples)?];
    if samples.needs_mask {
        directories.push(describe_mask(write(&|rect| Ok(pack_mask(&samples.paint_mask(rect)?)))?));
    }
    tiles.finish(&directories)
}

fn describe_labels(
    mut image: Directory,
    raster: &Raster,
    samples: &Samples<'_>,
) -> Result<Directory> {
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
    if !raster.names.is_empty() {
        let table = attribute_table::write(raster);
        let item = format!(
            r#"<Item name="DEFAULT_RASTER_ATTRIBUTE_TABLE" sample="0" role="rat">{table}</Item>"#
        );
        image.set(GDAL_METADATA, Field::Text(format!("<GDALMetadata>{item}</GDALMetadata>")));
    }
    geo::describe(&raster.georef, &mut image)?;
    Ok(image)
}

/// From a byte for each pixel to a bit.
fn pack_mask(mask: &[u8]) -> Vec<u8> {
    let pack = |pixels: &[u8]| pixels.iter().fold(0, |byte, pixel| byte << 1 | pixel & 1);
    mask.chunks(8).map(pack).collect()
}

fn describe_mask(mut mask: Directory) -> Directory {
    mask.set(Tag::NewSubfileType, Field::Longs(vec![4]));
    mask.set_short(Tag::BitsPerSample, 1);
    mask.set_short(Tag::PhotometricInterpretation, 4);
    mask
}

pub(crate) fn write_distances(
    field: &DistanceField,
    georef: &Georef,
    output: &mut Output,
    progress: Option<Progress<'_>>,
) -> Result<()> {
    let mut tiles = Tiles::start(output, field.frame())?;
    let paint = |rect: Rect| {
        let mut distances = vec![0.0; rect.area() as usize];
        field.paint(rect, &mut distances)?;
        Ok(predict_floats(&distances))
    };
    // Distances hardly repeat, so searching harder for matches gains little.
    let encoder = Encoder::new(2);
    let mut image = tiles.write_all(|rect| encoder.encode(None, || paint(rect)), progress)?;
    describe_samples(&mut image, DataType::Float32, 1);
    image.set_short(Tag::Predictor, 3);
    if !field.is_finite() {
        image.set(Tag::GdalNodata, Field::Text("inf".to_owned()));
    }
    geo::describe(georef, &mut image)?;
    tiles.finish(&[image])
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
