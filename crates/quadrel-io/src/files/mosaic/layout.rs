//! Where the files of a mosaic lie, and what raster they make together.

use std::path::Path;

use quadrel::{Builder, Frame, Rect};

use crate::raster::patchwork::{Patchwork, parts_of};
use crate::{Colors, DataType, Error, Georef, Raster, ReadOptions, Result, Transform};

/// A file, and its raster with no pixels.
pub(super) type Described<'a> = (&'a Path, Raster);

pub(super) struct Layout {
    /// In the frame that just holds all the files.
    pub patchwork: Patchwork,
    /// The part of that frame which is read.
    pub window: Rect,
    pub empty: Raster,
}

impl Layout {
    pub(super) fn new(files: &[Described<'_>], options: &ReadOptions<'_>) -> Result<Self> {
        let offsets: Vec<[i64; 2]> =
            files.iter().map(|file| offset(&files[0], file)).collect::<Result<_>>()?;
        let sizes = files.iter().map(|(_, raster)| raster.labels.frame());
        let sizes = Vec::from_iter(sizes.map(|frame| [frame.width(), frame.height()]));
        let start = [0, 1].map(|axis| offsets.iter().map(|own| own[axis]).min().unwrap_or(0));
        let [width, height] = [0, 1].map(|axis| {
            let ends =
                offsets.iter().zip(&sizes).map(|(own, size)| own[axis] + i64::from(size[axis]));
            (ends.max().unwrap_or(0) - start[axis]) as u64
        });
        let whole = u32::try_from(width).ok().zip(u32::try_from(height).ok());
        let (width, height) = whole.ok_or(quadrel::Error::FrameSize { width, height })?;
        let (window, frame) = options.window_in(Frame::new(width, height)?)?;
        let rect = |(own, size): (&[i64; 2], &[u32; 2])| {
            Rect::new((own[0] - start[0]) as u32, (own[1] - start[1]) as u32, size[0], size[1])
        };
        let rects = Vec::from_iter(offsets.iter().zip(&sizes).map(rect));

        let mut empty = describe(files)?.holding(Builder::new(frame).finish()?);
        let origin = [window.x.into(), window.y.into()];
        empty.georef.transform = transform(files, &rects).map(|own| own.with_origin(origin));
        let patchwork = Patchwork::new(rects);
        let parts = parts_of(window, |rect| patchwork.divide(rect));
        let has_gaps = parts.into_iter().any(|part| patchwork.within(part).is_empty());
        empty.masked |= has_gaps && empty.nodata.is_none();
        Ok(Self { patchwork, window, empty })
    }
}

/// Where a file's NW pixel lies among those of the first.
fn offset((first_path, first): &Described<'_>, (path, raster): &Described<'_>) -> Result<[i64; 2]> {
    let Some(own) = raster.georef.transform else {
        let message = "it has no transform, and so no place in a mosaic; to leave it out, give \
                       the others as a glob such as 'tiles/*.tif'";
        return Err(Error::options(message).in_file(path));
    };
    let grid = first.georef.transform.unwrap_or(Transform::IDENTITY);
    let offset = grid.to_pixels(own.apply([0.0, 0.0])).map(f64::round);
    let mut expected = first.georef.clone();
    expected.transform = Some(grid.with_origin(offset));
    if expected.has_grid_of(&raster.georef, raster.labels.frame()) {
        // Any that is further away makes too large a frame.
        return Ok(offset.map(|along| along.clamp(-1e15, 1e15) as i64));
    }
    let grid_of = |raster: &Raster| Georef::grid_in_words(&raster.georef, raster.labels.frame());
    let message = format!(
        "it is not on the mosaic's grid: it has {}, but {} has {}; resample it with gdalwarp, or \
         leave it out",
        grid_of(raster),
        first_path.display(),
        grid_of(first),
    );
    Err(Error::options(message).in_file(path))
}

/// That of the whole. Where it can, each coordinate of the origin is a file's own, with no rounding.
fn transform(files: &[Described<'_>], rects: &[Rect]) -> Option<Transform> {
    let from = |index: usize| {
        let back = [rects[index].x, rects[index].y].map(|along| -f64::from(along));
        Some(files[index].1.georef.transform?.with_origin(back).terms())
    };
    let mut terms = from(0)?;
    terms[2] = from(rects.iter().position(|rect| rect.x == 0)?)?[2];
    terms[5] = from(rects.iter().position(|rect| rect.y == 0)?)?[5];
    Transform::new(terms)
}

/// The first file's description, as far as the others agree with it.
fn describe(files: &[Described<'_>]) -> Result<Raster> {
    let (first_path, first) = &files[0];
    let mut whole = first.clone();
    let is_rgb = |raster: &Raster| raster.colors == Some(Colors::Rgb);
    for (path, raster) in &files[1..] {
        if is_rgb(raster) != is_rgb(first) {
            let [color, plain] =
                if is_rgb(raster) { [path, first_path] } else { [first_path, path] };
            return Err(Error::options(format!(
                "the values of {} are colours, but those of {} are not; read one `band` of each",
                color.display(),
                plain.display(),
            )));
        }
        whole.dtype = common_type(whole.dtype, raster.dtype);
        whole.masked |= raster.masked;
        whole.is_region &= raster.is_region;
        // NaN is not equal to itself, but reads the same.
        let [own, others] = [raster, first].map(|own| own.nodata.map(|value| value.to_string()));
        if own != others {
            whole.nodata = None;
            whole.masked = true;
        }
        if whole.georef.crs.is_none() && raster.georef.crs.is_some() {
            whole.georef = raster.georef.clone();
        }
        let is_new = |note: &&String| !whole.notes.contains(note);
        whole.notes.extend(Vec::from_iter(raster.notes.iter().filter(is_new).cloned()));
    }
    Ok(whole)
}

/// The smallest type that holds what two others do, or else the widest float.
fn common_type(a: DataType, b: DataType) -> DataType {
    let is_signed = |own: DataType| own.holds(-1);
    let wider = if a.bits() >= b.bits() { a } else { b };
    if a.is_float() != b.is_float() {
        DataType::Float64
    } else if is_signed(a) == is_signed(b) {
        wider
    } else {
        let bits = |own: DataType| own.bits() + u32::from(!is_signed(own));
        DataType::signed(bits(a).max(bits(b)).min(64))
    }
}
