use quadrel::{DistanceField, Metric};

use super::Context;
use crate::{Output, RasterSource, Result, Work, write_distances};

/// Finds each pixel's distance to a region, in pixels and between centres.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Distance {
    /// How to measure.
    pub metric: Metric,
    /// Pixels that are farther than this are infinitely far.
    pub max_distance: Option<f64>,
}

impl Distance {
    /// Writes the distances as a GeoTIFF of floats.
    pub fn run(
        &self,
        source: &dyn RasterSource,
        output: Output,
        context: &Context<'_>,
    ) -> Result<()> {
        let field = self.field(source, context)?;
        let path = output.path().to_owned();
        let georef = &source.describe().georef;
        let written = context
            .stage("writing", || write_distances(&field, georef, output, &context.writing()))?;
        context.pass_on(Some(&path), &written.notes);
        Ok(())
    }

    /// The distances, to be painted a rectangle at a time.
    pub fn field(&self, source: &dyn RasterSource, context: &Context<'_>) -> Result<DistanceField> {
        let region = context.region(source)?;
        context.hint_at_pixel_shape(source);
        context.afford(source, Work::Distances, region.as_labels())?;
        if region.is_empty() {
            context.warn("the region is empty, so every distance is infinite");
        }
        Ok(region.distances(self.metric, self.max_distance.unwrap_or(f64::INFINITY))?)
    }
}
