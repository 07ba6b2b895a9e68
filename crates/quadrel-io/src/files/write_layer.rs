//! Hands a layer to the writer of its format.

use std::io::Write;

use crate::{Layer, Output, Result, VectorFormat, Written, formats};

impl Layer<'_> {
    /// Writes and commits a file, in the format that its extension names.
    pub fn write(&self, mut output: Output) -> Result<Written> {
        let (format, path) = (VectorFormat::from_path(output.path())?, output.path().to_owned());
        #[cfg_attr(not(feature = "geoparquet"), expect(unused_mut))]
        let mut notes = self.notes().to_vec();
        let written = match format {
            VectorFormat::GeoJson => formats::geojson::write(self, &mut output),
            #[cfg(feature = "geopackage")]
            VectorFormat::GeoPackage => formats::geopackage::write(self, &mut output),
            #[cfg(feature = "flatgeobuf")]
            VectorFormat::FlatGeobuf => formats::flatgeobuf::write(self, &mut output),
            #[cfg(feature = "geoparquet")]
            VectorFormat::GeoParquet => {
                formats::geoparquet::write(self, &mut output).map(|note| notes.extend(note))
            }
            VectorFormat::Svg => formats::svg::layer::write(self, &mut output),
            #[cfg(not(all(
                feature = "flatgeobuf",
                feature = "geopackage",
                feature = "geoparquet"
            )))]
            other => Err(crate::Error::unsupported(format!(
                "this build cannot write {other:?}; turn on the Cargo feature of that name"
            ))),
        };
        written.map_err(|error| error.in_file(&path))?;
        output.commit().map(|()| self.written(notes))
    }

    /// Writes GeoJSON to any stream, in large pieces.
    pub fn write_geojson(&self, out: impl Write + Send) -> Result<Written> {
        formats::geojson::write(self, out).map(|()| self.written(self.notes().to_vec()))
    }

    fn written(&self, notes: Vec<String>) -> Written {
        Written { notes, features: self.feature_count() }
    }
}
