//! Raster writers. Each paints and compresses a tile or a band of rows at a time.

mod png;
mod samples;
mod tiff;

use std::path::Path;

use quadrel::{DistanceField, Frame};

use crate::{Colors, Error, Georef, Output, Progress, Raster, Result};

/// A file format for rasters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RasterFormat {
    /// Tiled and compressed GeoTIFF, which becomes BigTIFF when it must.
    GeoTiff,
    /// PNG, which has no georeferencing and holds values from 0 to 65,535, or colours.
    Png,
    /// `.lqt` text, which holds only a region.
    Lqt,
    /// `.qdr`, the native format, which keeps everything.
    Qdr,
}

impl RasterFormat {
    /// The format that a path's extension names.
    pub fn from_path(path: &Path) -> Result<Self> {
        match crate::output::extension(path).as_str() {
            "tif" | "tiff" => Ok(Self::GeoTiff),
            "png" => Ok(Self::Png),
            "qdr" => Ok(Self::Qdr),
            "lqt" => Ok(Self::Lqt),
            _ => Err(Error::options("a raster's name must end in .tif, .qdr, .png or .lqt")
                .in_file(path)),
        }
    }

    /// Fails if the format cannot hold a raster of this size, so that the work need not start.
    pub fn check_size(self, frame: Frame) -> Result<()> {
        if matches!(self, Self::Lqt | Self::Qdr) || tiff::tile_count(frame) <= tiff::MAX_TILES {
            return Ok(());
        }
        Err(Error::unsupported(format!(
            "{frame} pixels are too many to write out; write .qdr, or read a --window"
        )))
    }
}

impl Raster {
    /// Writes and commits a file, in the format that its extension names. Absent pixels stay
    /// absent. Returns what the format could not keep, a line each.
    pub fn write(&self, mut output: Output, progress: Option<Progress<'_>>) -> Result<Vec<String>> {
        let format = RasterFormat::from_path(output.path())?;
        let written = format.check_size(self.labels.frame()).and_then(|()| match format {
            RasterFormat::GeoTiff => tiff::write_labels(self, &mut output, progress),
            RasterFormat::Png => png::write(self, &mut output, progress),
            RasterFormat::Qdr => {
                self.write_qdr(&mut output, progress)?;
                Ok(output.sync()?)
            }
            RasterFormat::Lqt => self.write_lqt(&mut output),
        });
        written.map_err(|error| error.in_file(output.path()))?;
        output.commit()?;
        if format == RasterFormat::Qdr {
            return Ok(Vec::new());
        }
        let loses_place = format != RasterFormat::GeoTiff && self.georef != Georef::default();
        let is_grey = |&value: &i128| value == (value & 0xff) * 0x01_0101;
        let turns_grey =
            self.colors == Some(Colors::Rgb) && self.labels.values().iter().all(is_grey);
        let notes = [
            loses_place.then_some("this format has no georeferencing; write .tif to keep it"),
            turns_grey.then_some(
                "only greys are left, so its values will be read as 0 to 255, not as 0xRRGGBB",
            ),
        ];
        Ok(notes.into_iter().flatten().map(str::to_owned).collect())
    }

    fn write_lqt(&self, output: &mut Output) -> Result<()> {
        if self.has_absent() || self.labels.values().iter().any(|value| !matches!(value, 0 | 1)) {
            return Err(Error::unsupported(
                "an .lqt file holds only 1 and 0, with no nodata; write .tif, or use the blocks command",
            ));
        }
        crate::write_lqt(&self.labels.select(|value| value == 1), output)
    }
}

/// Writes and commits a float32 GeoTIFF of distances. If `infinity_is_nodata`, the file says so.
pub fn write_distances(
    field: &DistanceField,
    georef: &Georef,
    infinity_is_nodata: bool,
    mut output: Output,
    progress: Option<Progress<'_>>,
) -> Result<()> {
    let written = match RasterFormat::from_path(output.path())? {
        format @ RasterFormat::GeoTiff => format.check_size(field.frame()).and_then(|()| {
            tiff::write_distances(field, georef, infinity_is_nodata, &mut output, progress)
        }),
        _ => Err(Error::unsupported("distances are floats, which only .tif can hold")),
    };
    written.map_err(|error| error.in_file(output.path()))?;
    output.commit()
}
