use std::path::{Path, PathBuf};

use super::{Context, Template};
use crate::{PolygonFile, Raster, Result};

/// Paints the polygons of a vector file or of a COCO image, or the chains of a CSV file. A pixel belongs to the last
/// polygon that holds its centre.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Rasterize {
    /// The attribute that holds the values. The default is `value`, or else 1 for all.
    pub field: Option<String>,
    /// A table of classes, which gives each text its number, and the raster its names and colours.
    /// With none, texts take the numbers of the template's classes, or else count from 1.
    pub classes: Option<PathBuf>,
}

impl Rasterize {
    /// Paints the file at `path` on the grid of `like`.
    pub fn run(&self, path: &Path, like: &Template<'_>, context: &Context<'_>) -> Result<Raster> {
        let read = || {
            PolygonFile::read_for(
                path,
                self.field.as_deref(),
                like.name.as_deref(),
                context.memory_limit,
            )
        };
        let raster = context
            .stage("painting", || self.painted(read()?, like, context))
            .map_err(|error| error.in_file(path))?;
        context.pass_on(Some(path), &raster.notes);
        Ok(raster)
    }

    /// Paints polygons that have their values already.
    pub fn paint(
        &self,
        polygons: PolygonFile,
        like: &Template<'_>,
        context: &Context<'_>,
    ) -> Result<Raster> {
        let raster = context.stage("painting", || self.painted(polygons, like, context))?;
        context.pass_on(None, &raster.notes);
        Ok(raster)
    }

    fn painted(
        &self,
        polygons: PolygonFile,
        like: &Template<'_>,
        context: &Context<'_>,
    ) -> Result<Raster> {
        match &self.classes {
            Some(table) => like.paint_classes(polygons, table, context.memory_limit),
            None => like.paint(polygons),
        }
    }
}
