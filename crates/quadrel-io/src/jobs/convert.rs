//! Rasters in and out, as they are.

use quadrel::Region;

use super::Context;
use crate::{Output, Raster, RasterSource, Result, Staged};

/// Reads all of a source.
pub fn read(source: &dyn RasterSource, context: &Context<'_>) -> Result<Raster> {
    let labels = context.labels(source)?.into_owned();
    Ok(source.describe().holding(labels))
}

/// Reads the region of a source.
pub fn read_region(source: &dyn RasterSource, context: &Context<'_>) -> Result<Region> {
    Ok(context.region(source)?.into_owned())
}

/// Writes a raster, and warns of what its format cannot keep. The file appears when `staged` is
/// committed.
pub fn write(
    raster: &Raster,
    output: Output,
    staged: &mut Staged,
    context: &Context<'_>,
) -> Result<()> {
    let path = output.path().to_owned();
    let written = context.stage("writing", || raster.stage(output, &context.writing(), staged))?;
    context.pass_on(Some(&path), &written.notes);
    Ok(())
}
