//! What a TIFF file says of its first image, and which other directories belong to it.

use std::collections::HashSet;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use quadrel::Frame;
use tiff::tags::{IfdPointer, Tag};
use tiff::{TiffError, TiffFormatError};

use super::geo;
use super::image::Image;
use super::tags::{Container, Tags, damage};
use crate::read::source::Header;
use crate::{Colors, DataType, Error, Number, Result};

/// Directories past this many are not looked at, as in GDAL.
const MAX_DIRECTORIES: usize = 65_536;

const IMAGE_DEPTH: Tag = Tag::Unknown(32_997);

/// Bits of the NewSubfileType tag.
const OVERVIEW: u32 = 1;
const MASK: u32 = 4;

/// The header, the image and its mask.
pub(super) fn read(path: &Path) -> Result<(Header, Image, Option<Image>)> {
    let mut container =
        Container::new(BufReader::new(File::open(path)?)).map_err(|error| match error {
            TiffError::FormatError(TiffFormatError::InconsistentSizesEncountered) => {
                Error::malformed("the size that it claims does not match its tiles or strips")
            }
            error => damage(error),
        })?;
    let first = container.ifd_pointer().ok_or_else(Error::truncated)?;
    let directory = container.read_directory(first).map_err(damage)?;
    let mut tags = Tags::new(&mut container, &directory)?;
    let image = Image::new(&mut tags)?;
    let mut header = describe(&mut tags, &image)?;
    let slices = slices(&mut tags)?;

    let (mask, pages) = other_directories(&mut container, first, directory.next(), &image)?;
    if mask.is_some() {
        header.opacity = Some(header.bands);
    }
    let pages = pages.max(slices);
    if pages > 1 {
        header.notes.push(format!("read page 1 of {pages}"));
    }
    Ok((header, image, mask))
}

fn describe(tags: &mut Tags<'_>, image: &Image) -> Result<Header> {
    let (bits, bands) = (image.packing.bits, image.bands);
    let dtype = match (tags.integer::<u16>(Tag::SampleFormat, 1)?, bits) {
        (1 | 4, _) => DataType::unsigned(bits),
        (2, _) => DataType::signed(bits),
        (3, 16) => DataType::Float16,
        (3, 32) => DataType::Float32,
        (3, 64) => DataType::Float64,
        (3, _) => return Err(Error::unsupported(format!("{bits}-bit floats cannot be read"))),
        _ => return Err(Error::unsupported("complex samples cannot be read")),
    };
    let photometric = tags.integer::<u16>(Tag::PhotometricInterpretation, 1)?;
    if photometric == 6 {
        return Err(Error::unsupported("YCbCr colour cannot be read; convert it to RGB first"));
    }
    let extras = tags.integers::<u16>(Tag::ExtraSamples)?;
    let alpha = extras.iter().position(|kind| matches!(kind, 1 | 2));
    let nodata = tags.text(Tag::GdalNodata)?.filter(|text| !text.trim().is_empty());
    // Programs in some locales write a decimal comma.
    let number = nodata.as_ref().and_then(|text| text.replace(',', ".").parse::<Number>().ok());
    let unreadable = nodata.filter(|_| number.is_none());
    let ignored =
        unreadable.map(|text| format!("its nodata value {text:?} is not a number, and is ignored"));
    let mut header = Header {
        is_color: photometric == 2 && bands >= 3 && bits == 8 && dtype == DataType::UInt8,
        opacity: alpha.and_then(|extra| (bands + extra).checked_sub(extras.len())),
        nodata: Vec::from_iter(number.map(|number| number.rounded_to(dtype))),
        colors: (photometric == 3).then(|| palette(tags)).transpose()?.map(Colors::Palette),
        notes: Vec::from_iter(ignored),
        is_in_rows: !image.tiled,
        ..Header::new(Frame::new(image.width, image.height)?, dtype, bits, bands)
    };
    if is_scaled(tags) {
        header
            .notes
            .push("its scale and offset are not applied or kept; values are as stored".into());
    }
    geo::read(tags, &mut header)?;
    Ok(header)
}

/// Whether GDAL's metadata says that the samples stand for other numbers.
fn is_scaled(tags: &mut Tags<'_>) -> bool {
    const GDAL_METADATA: u16 = 42112;
    let text =
        tags.text(Tag::from_u16_exhaustive(GDAL_METADATA)).ok().flatten().unwrap_or_default();
    [("role=\"scale\">", 1.0), ("role=\"offset\">", 0.0)].into_iter().any(|(mark, neutral)| {
        let numbers = text.split(mark).skip(1);
        numbers.filter_map(|rest| rest.split('<').next()?.parse().ok()).any(|n: f64| n != neutral)
    })
}

/// The tag holds all the reds, then the greens and then the blues.
fn palette(tags: &mut Tags<'_>) -> Result<Vec<[u8; 4]>> {
    let levels = tags.integers::<u16>(Tag::ColorMap)?;
    // Levels should have 16 bits, but some writers give 8.
    let shift = if levels.iter().all(|&level| level < 256) { 0 } else { 8 };
    let (count, level) = (levels.len() / 3, |index: usize| (levels[index] >> shift) as u8);
    Ok((0..count).map(|k| [level(k), level(count + k), level(2 * count + k), 255]).collect())
}

/// The number of images in a stack that has only one directory: a volume, or one of ImageJ's.
fn slices(tags: &mut Tags<'_>) -> Result<usize> {
    let description = tags.text(Tag::ImageDescription).ok().flatten().unwrap_or_default();
    let mut lines = description.strip_prefix("ImageJ=").unwrap_or_default().lines();
    let images = lines.find_map(|line| line.strip_prefix("images=")?.parse().ok());
    tags.integer(IMAGE_DEPTH, images.unwrap_or(1))
}

/// The first image's mask, and the number of pages. Overviews are skipped.
fn other_directories(
    container: &mut Container,
    first: IfdPointer,
    mut next: Option<IfdPointer>,
    image: &Image,
) -> Result<(Option<Image>, usize)> {
    let (mut mask, mut pages) = (None, 1);
    let mut seen = HashSet::from([first.0]);
    while let Some(pointer) = next.filter(|p| seen.len() < MAX_DIRECTORIES && seen.insert(p.0)) {
        let directory = container.read_directory(pointer).map_err(damage)?;
        let mut tags = Tags::new(container, &directory)?;
        match tags.integer::<u32>(Tag::NewSubfileType, 0)? & (OVERVIEW | MASK) {
            0 => pages += 1,
            MASK if pages == 1 && mask.is_none() => mask = Some(Image::new(&mut tags)?),
            _ => {}
        }
        next = directory.next();
    }
    if let Some(mask) = &mask
        && !mask.has_chunks_of(image)
    {
        return Err(Error::unsupported(
            "its mask is not cut into the same tiles as its image; rewrite it with gdal_translate",
        ));
    }
    Ok((mask, pages))
}
