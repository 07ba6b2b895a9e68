use clap::{Args, ValueEnum};
use quadrel::Metric;
use quadrel_io::{Error, Length, RasterFormat, jobs};

use crate::context::Context;
use crate::destination::RasterDestination;
use crate::options::{Input, bad_usage};

/// Write each pixel's distance to a region, as a float32 GeoTIFF
///
/// Distances are in pixels, between centres, and 0 within the region. They are infinite, which the
/// file declares as nodata, beyond --max-distance and everywhere if the region is empty.
#[derive(Args)]
#[command(mut_arg("output", |output| output.help("Write to this .tif file")), after_help = super::about_regions("\
Examples:
  quadrel distance samples/island.tif --select 1 -o to_water.tif
  quadrel distance samples/island.tif --max-distance 20 -o offshore.tif"))]
pub(crate) struct Distance {
    #[command(flatten)]
    destination: RasterDestination,
    /// How to measure
    #[arg(long, value_enum, default_value_t = Kind::Euclidean)]
    metric: Kind,
    /// Leave out the pixels that are farther than this: pixels, or a length such as 500m
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    max_distance: Option<Length>,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    Euclidean,
    Chessboard,
    Manhattan,
}

impl Distance {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let file = self.destination.create(context)?;
        if file.format != RasterFormat::GeoTiff {
            bad_usage("distances are floats, so the name must end in .tif");
        }
        let mut job = jobs::Distance::default();
        job.metric = match self.metric {
            Kind::Euclidean => Metric::Euclidean,
            Kind::Chessboard => Metric::Chessboard,
            Kind::Manhattan => Metric::Manhattan,
        };
        let input = context.open(&self.input)?;
        let most = self.max_distance.as_ref().map(|most| context.job.pixels_along(most, &input));
        job.max_distance = most.transpose()?;
        let name = file.name();
        job.run(&input, file.output, &context.job)?;
        let frame = input.describe().labels.frame();
        context.console.summary(format_args!("wrote the distances of {frame} pixels to {name}"));
        Ok(())
    }
}
