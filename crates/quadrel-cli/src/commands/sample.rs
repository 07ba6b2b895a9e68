use std::path::PathBuf;

use clap::Args;
use quadrel_io::{Error, jobs};

use crate::console::count;
use crate::context::Context;
use crate::options::FirstInput;
use crate::queries::Coordinates;
use crate::table::TableDestination;

/// Add the raster's value to each row of a CSV of points
///
/// The value is empty where the pixel is absent or the point is outside the raster. Points are in
/// map units on a georeferenced raster, and else in pixels. Longitudes and latitudes are reprojected.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel sample samples/world.tif samples/places.csv
  quadrel sample samples/world.tif samples/places.csv -o on_land.csv")]
pub(crate) struct Sample {
    #[command(flatten)]
    table: TableDestination,
    #[command(flatten)]
    coordinates: Coordinates,
    #[command(flatten)]
    input: FirstInput,
    /// A CSV file with the columns x and y, or lon and lat, or a layer of points
    #[arg(index = 2, help_heading = None::<&str>)]
    points: PathBuf,
}

impl Sample {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let mut job = jobs::Sample::default();
        job.coordinates = self.coordinates.for_job();
        let table = self.table.create(context)?;
        let input = context.open(&self.input.input())?;
        let points = context.partner(&self.points, quadrel_io::list_vectors)?;
        let answered = table.write(|rows| job.run(&input, &points, rows, &context.job))?;
        let rows = count(answered.points, "row");
        let place = self.table.destination.phrase(context);
        context
            .console
            .summary(format_args!("wrote {rows}{place}, {} with a value", answered.found));
        Ok(())
    }
}
