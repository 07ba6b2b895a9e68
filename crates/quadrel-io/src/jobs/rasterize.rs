use std::path::Path;

use super::{Context, Template};
use crate::{PolygonFile, Raster, Result};

/// Paints the polygons of a GeoJSON file, or the chains of a CSV file. A pixel belongs to the last
/// polygon that holds its centre.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Rasterize {
    /// The attribute that holds the values. The default is `value`, or else 1 for all.
    pub field: Option<String>,
}

impl Rasterize {
    /// Paints the file at `path` on the grid of `like`.
    pub fn run(&self, path: &Path, like: &Template<'_>, context: &Context<'_>) -> Result<Raster> {
        let paint =
            || like.paint(PolygonFile::read(path, self.field.as_deref(), context.memory_limit)?);
        let raster = context.stage("painting", paint).map_err(|error| error.in_file(path))?;
        context.pass_on(Some(path), &raster.notes);
        Ok(raster)
    }
}
