//! Which files a folder or a glob stands for.

use std::io;
use std::path::{Path, PathBuf};

use crate::base::output::extension;
use crate::files::location::Location;
use crate::files::{RasterFormat, is_raster};
use crate::{Error, ErrorKind, Result, VectorFormat};

/// Sidecars that are rasters themselves: overviews and masks.
const SIDECARS: [&str; 4] = ["ovr", "msk", "aux", "rrd"];

/// The extensions of common rasters that cannot be read.
const OTHER_FORMATS: [&str; 14] = [
    "bil", "bip", "bsq", "grd", "gz", "h5", "hdf", "img", "jp2", "jpeg", "jpg", "nc", "webp", "zip",
];

/// The raster files that some paths name.
#[derive(Default)]
pub(crate) struct Listing {
    /// In order. There is at least one.
    pub files: Vec<PathBuf>,
    /// Those that were passed over, and may leave a gap.
    doubtful: Vec<PathBuf>,
}

impl Listing {
    pub(crate) fn note(&self) -> Option<String> {
        let first = self.doubtful.first()?.display();
        let count = self.doubtful.len();
        Some(format!(
            "files in formats that cannot be read were left out: {count}, such as {first}"
        ))
    }
}

pub(crate) fn list(paths: &[PathBuf]) -> Result<Listing> {
    let mut listing = Listing::default();
    for (index, path) in paths.iter().enumerate() {
        let Some(members) = Location::new(path).members().map_err(|error| error.in_file(path))?
        else {
            if index > 0 && VectorFormat::from_path(path).is_ok() && !Location::new(path).is_file()
            {
                let kind = ErrorKind::Io(io::ErrorKind::NotFound);
                let message =
                    "there is no such raster; name it as the output if it is to be written";
                return Err(Error::new(kind, message).in_file(path));
            }
            // A shell gives the sidecars too, for `tiles/*`. A name that stands alone is meant.
            if paths.len() == 1 || !is_beside_one_of(path, paths) {
                listing.files.push(path.clone());
            }
            continue;
        };
        let members = members.iter().map(|member| member.path().to_owned());
        let (rasters, others): (Vec<_>, Vec<_>) = members.partition(|member| is_member(member));
        if rasters.is_empty() {
            return Err(nothing_in(path).in_file(path));
        }
        let is_doubtful = |other: &PathBuf| {
            OTHER_FORMATS.contains(&extension(other).as_str()) && !is_beside_one_of(other, &rasters)
        };
        listing.doubtful.extend(others.into_iter().filter(is_doubtful));
        listing.files.extend(rasters);
    }
    if listing.files.is_empty() { Err(Error::options("no raster was given")) } else { Ok(listing) }
}

/// Whether a raster that is written at `path` would be among those of a folder or a glob.
pub(crate) fn would_list(paths: &[PathBuf], path: &Path) -> bool {
    RasterFormat::from_path(path).is_ok()
        && !is_hidden(path)
        && paths.iter().any(|given| Location::new(given).would_have_member(path))
}

fn nothing_in(path: &Path) -> Error {
    if path.is_dir() {
        let message = "it is a folder that holds no raster; for those in its subfolders, add \
                       /**/*.tif and quote it";
        return Error::new(ErrorKind::Io(io::ErrorKind::IsADirectory), message);
    }
    let message = "there is no such file, and no raster matches it";
    Error::new(ErrorKind::Io(io::ErrorKind::NotFound), message)
}

/// A file with a raster's extension counts whatever it holds, so that a damaged one leaves no gap.
/// Any other counts by its content, unless it is named after a raster, as `a.tif.bak` is.
fn is_member(path: &Path) -> bool {
    let has_raster_name = |path: &Path| RasterFormat::from_path(path).is_ok();
    let is_named_after_one = has_raster_name(&path.with_extension(""))
        || extension(path).ends_with('~')
        || SIDECARS.contains(&extension(path).as_str());
    !is_hidden(path) && (has_raster_name(path) || !is_named_after_one && is_raster(path))
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// Whether a file is no raster, and has the name of one of the others up to its first dot.
fn is_beside_one_of(path: &Path, others: &[PathBuf]) -> bool {
    let is_its_raster = |other: &PathBuf| {
        other.file_prefix() == path.file_prefix()
            && other.parent() == path.parent()
            && is_member(other)
    };
    !is_member(path) && Location::new(path).is_file() && others.iter().any(is_its_raster)
}
