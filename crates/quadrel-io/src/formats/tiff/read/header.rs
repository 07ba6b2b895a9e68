//! What a TIFF file says of its first image, and which other directories belong to it.

use std::collections::HashSet;

use quadrel::Frame;
use tiff::tags::Tag;

use super::directory::Container;
use super::image::Image;
use super::tags::Tags;
use super::{geo, values};
use crate::base::bytes::ByteSource;
use crate::decode::header::Header;
use crate::{Error, ErrorKind, Result};

/// Directories past this many are not looked at, as in GDAL.
const MAX_DIRECTORIES: usize = 65_536;

const IMAGE_DEPTH: Tag = Tag::Unknown(32_997);

/// Bits of the NewSubfileType tag.
const OVERVIEW: u32 = 1;
const MASK: u32 = 4;

pub(super) struct Contents {
    pub header: Header,
    pub image: Image,
    /// GDAL's internal mask, whose chunks are as wide as the image's.
    pub mask: Option<Image>,
}

pub(super) fn read(bytes: &dyn ByteSource) -> Result<Contents> {
    let container = Container::open(bytes)?;
    let first = container.first_offset()?;
    let directory = container.directory(first)?;
    let mut tags = Tags::new(container, directory.entries);
    let image = Image::new(&mut tags)?;
    let mut header = values::describe(&mut tags, &image)?;
    geo::read(&mut tags, &mut header)?;
    let slices = slices(&mut tags)?;
    header.notes.extend(tags.notes());
    header.notes.extend(image.chunks.note());

    let others = OtherDirectories::read(container, first, directory.next)?;
    if let Some(mask) = &others.mask {
        if !mask.has_columns_of(&image) {
            return Err(Error::unsupported(
                "its mask is not cut into the same tiles as its image; rewrite it with gdal_translate",
            ));
        }
        header.opacity = Some(header.bands);
        header.notes.extend(mask.chunks.note().map(|note| format!("in its mask, {note}")));
    }
    let pages = others.pages.max(slices);
    if pages > 1 {
        header.notes.push(format!("read page 1 of {pages}"));
    }
    if others.is_broken {
        let note = "it points to a further page, overview or mask that is missing or damaged";
        header.notes.push(note.to_owned());
    }
    Ok(Contents { header, image, mask: others.mask })
}

/// The size and the place of the first image, however its pixels are stored.
pub(super) fn read_grid(bytes: &dyn ByteSource) -> Result<Header> {
    let container = Container::open(bytes)?;
    let directory = container.directory(container.first_offset()?)?;
    let mut tags = Tags::new(container, directory.entries);
    let width = tags.layout_integer(Tag::ImageWidth, 0)?;
    let height = tags.layout_integer(Tag::ImageLength, 0)?;
    let mut header = Header::of_grid(Frame::new(width, height)?);
    geo::read(&mut tags, &mut header)?;
    header.notes.extend(tags.notes());
    Ok(header)
}

/// The number of images in a stack that has only one directory: a volume, or one of ImageJ's.
fn slices(tags: &mut Tags<'_>) -> Result<usize> {
    let description = tags.text(Tag::ImageDescription).ok().flatten().unwrap_or_default();
    let mut lines = description.strip_prefix("ImageJ=").unwrap_or_default().lines();
    let images = lines.find_map(|line| line.strip_prefix("images=")?.parse().ok());
    tags.integer(IMAGE_DEPTH, images.unwrap_or(1))
}

/// What the directories after the first one hold. Overviews are skipped.
struct OtherDirectories {
    /// The first image's mask.
    mask: Option<Image>,
    /// The number of pages, with the first.
    pages: usize,
    /// Whether the chain ends at a pointer that leads to no directory.
    is_broken: bool,
}

impl OtherDirectories {
    fn read(container: Container<'_>, first: u64, mut next: Option<u64>) -> Result<Self> {
        let mut found = Self { mask: None, pages: 1, is_broken: false };
        let mut seen = HashSet::from([first]);
        // Sound directories do not overlap, so the file's length bounds the work.
        let mut total_size = 0;
        while let Some(offset) = next
            && seen.len() < MAX_DIRECTORIES
            && seen.insert(offset)
        {
            let directory = match container.directory(offset) {
                Ok(directory) if total_size <= container.bytes.length() => directory,
                Err(error) if error.kind() != ErrorKind::Malformed => return Err(error),
                _ => return Ok(Self { is_broken: true, ..found }),
            };
            total_size += directory.size;
            let mut tags = Tags::new(container, directory.entries);
            if !tags.has(Tag::ImageWidth) {
                return Ok(Self { is_broken: true, ..found });
            }
            match tags.integer::<u32>(Tag::NewSubfileType, 0)? & (OVERVIEW | MASK) {
                0 => found.pages += 1,
                MASK if found.pages == 1 && found.mask.is_none() => {
                    found.mask = Some(Image::new(&mut tags)?);
                }
                _ => {}
            }
            next = directory.next;
        }
        Ok(found)
    }
}
