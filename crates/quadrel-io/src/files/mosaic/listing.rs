//! Which files a folder or a glob stands for.

use std::io;
use std::path::{Path, PathBuf};

use crate::base::output::extension;
use crate::files::location::Location;
use crate::files::{RasterFormat, is_raster};
use crate::{Error, ErrorKind, Result};

/// Sidecars that are rasters themselves: overviews and masks.
const SIDECARS: [&str; 4] = ["ovr", "msk", "aux", "rrd"];

/// The raster files that some paths name, in order. There is at least one.
pub(crate) fn list(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        let Some(members) = Location::new(path).members().map_err(|error| error.in_file(path))?
        else {
            // A shell gives the sidecars too, for `tiles/*`. A name that stands alone is meant.
            if paths.len() == 1 || !is_beside_one_of(path, paths) {
                files.push(path.clone());
            }
            continue;
        };
        let before = files.len();
        let members = members.iter().map(|member| member.path().to_owned());
        files.extend(members.filter(|member| is_member(member)));
        if files.len() == before {
            return Err(nothing_in(path).in_file(path));
        }
    }
    if files.is_empty() { Err(Error::options("no raster was given")) } else { Ok(files) }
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
fn is_member(path: &Path) -> bool {
    let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    let is_sidecar = SIDECARS.contains(&extension(path).as_str());
    !is_hidden && !is_sidecar && (RasterFormat::from_path(path).is_ok() || is_raster(path))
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
