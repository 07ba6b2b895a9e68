//! Hands a layer to the writer of its format.

use std::io::Write;

use super::shapefile;
use crate::{Error, Layer, Output, Result, Staged, VectorFormat, Written, formats};

impl Layer<'_> {
    /// Writes and commits a file, in the format that its extension names.
    pub fn write(&self, output: Output) -> Result<Written> {
        self.write_as(VectorFormat::from_path(output.path())?, output)
    }

    pub(crate) fn write_as(&self, format: VectorFormat, mut output: Output) -> Result<Written> {
        let path = output.path().to_owned();
        let mut staged = Staged::default();
        let mut notes = self.notes().to_vec();
        let written = match format {
            #[cfg(feature = "geopackage")]
            VectorFormat::GeoPackage => formats::geopackage::write(self, &mut output),
            #[cfg(feature = "flatgeobuf")]
            VectorFormat::FlatGeobuf => formats::flatgeobuf::write(self, &mut output),
            #[cfg(feature = "geoparquet")]
            VectorFormat::GeoParquet => {
                formats::geoparquet::write(self, &mut output).map(|note| notes.extend(note))
            }
            VectorFormat::Shapefile => {
                shapefile::write(self, &mut output, &mut staged).map(|more| notes.extend(more))
            }
            _ => self.print_as(format, &mut output).map(drop),
        };
        written.map_err(|error| error.in_file(&path))?;
        staged.add(output)?;
        staged.commit().map(|()| self.written(notes))
    }

    /// Writes GeoJSON to any stream, in large pieces.
    pub fn write_geojson(&self, out: impl Write + Send) -> Result<Written> {
        self.print_as(VectorFormat::GeoJson, &mut { out })
    }

    /// Writes a format that is text.
    pub(crate) fn print_as(
        &self,
        format: VectorFormat,
        out: &mut (dyn Write + Send),
    ) -> Result<Written> {
        let written = match format {
            VectorFormat::GeoJson => formats::geojson::write(self, out),
            VectorFormat::Svg => formats::svg::layer::write(self, out),
            VectorFormat::Coco => formats::coco::write(self, out),
            VectorFormat::Yolo => formats::yolo::write(self, out),
            other => Err(Error::unsupported(format!(
                "{other:?} needs a file, and the Cargo feature of that name"
            ))),
        };
        written.map(|()| self.written(self.notes().to_vec()))
    }

    fn written(&self, notes: Vec<String>) -> Written {
        Written { notes, features: self.feature_count() }
    }
}
