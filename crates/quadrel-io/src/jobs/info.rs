use super::Context;
use crate::{Number, Raster, RasterFile, Result};

/// What a file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Info {
    /// Its raster. With `floats`, that has no pixels.
    pub raster: Raster,
    /// What is known of its pixels, if they are floats that make no tree.
    pub floats: Option<FloatSummary>,
}

/// What is known of a float raster's pixels.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FloatSummary {
    /// How many are present.
    pub present: u64,
    /// The least and the greatest value, unless none is present.
    pub range: Option<[Number; 2]>,
}

/// Reads a file, or only looks at it if it holds floats that are not whole.
pub fn info(file: &RasterFile<'_>, context: &Context<'_>) -> Result<Info> {
    let (raster, floats) =
        read_or_look(file, || file.summarize_floats(context.reading()), context)?;
    let shortest = |end| Number::shortest(end, raster.dtype);
    let floats = floats.map(|tally| FloatSummary {
        present: tally.present,
        range: tally.range.map(|range| range.map(shortest)),
    });
    Ok(Info { raster, floats })
}

/// The file's raster, or else its description and what `look` finds in its floats.
pub(super) fn read_or_look<T>(
    file: &RasterFile<'_>,
    look: impl FnOnce() -> Result<T>,
    context: &Context<'_>,
) -> Result<(Raster, Option<T>)> {
    if let Some(raster) = context.stage("reading", || file.read_unless_floats(context.reading()))? {
        context.remark_on(file, Some(&raster.labels));
        return Ok((raster, None));
    }
    let found = context.stage("reading", look)?;
    context.remark_on(file, None);
    Ok((file.describe().clone(), Some(found)))
}
