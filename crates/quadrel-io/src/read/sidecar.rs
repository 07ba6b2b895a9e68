//! Files beside a raster that change what GDAL makes of it.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::Georef;

/// A note for each such file, since none of them is read.
pub(super) fn notes(path: &Path, georef: &Georef) -> Vec<String> {
    let appended = |suffix: &str| {
        let mut name = path.as_os_str().to_owned();
        name.push(suffix);
        PathBuf::from(name)
    };
    let mut ignored = vec![appended(".msk")];
    ignored.extend(Some(appended(".aux.xml")).filter(|file| has_more_than_statistics(file)));
    if georef.transform.is_none() {
        ignored.extend(["tfw", "tifw", "pgw", "pngw", "wld"].map(|kind| path.with_extension(kind)));
    }
    if georef.crs.is_none() {
        ignored.push(path.with_extension("prj"));
    }
    let note = |file: &PathBuf| {
        let name = file.file_name().unwrap_or_default().display();
        format!("{name} is not read; gdal_translate can copy what it says into a GeoTIFF")
    };
    ignored.iter().filter(|file| file.is_file()).map(note).collect()
}

fn has_more_than_statistics(path: &Path) -> bool {
    let mut head = Vec::new();
    let is_read = path.is_file()
        && File::open(path).and_then(|file| file.take(1 << 20).read_to_end(&mut head)).is_ok();
    let text = String::from_utf8_lossy(&head);
    is_read && ["<NoDataValue", "<SRS", "<GeoTransform"].iter().any(|tag| text.contains(tag))
}
