use std::path::PathBuf;

use clap::Args;
use quadrel_io::Error;

use crate::console::count;
use crate::context::Context;
use crate::destination::TableDestination;
use crate::options::Input;
use crate::queries::{Units, columns, hint_if_all_outside};

/// Add the raster's value to each row of a CSV of points
///
/// The value is empty where the pixel is absent or the point is outside the raster. Points are in
/// map units on a georeferenced raster, and else in pixels.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel sample samples/world.tif samples/places.csv
  quadrel sample samples/world.tif samples/places.csv -o on_land.csv")]
pub(crate) struct Sample {
    #[command(flatten)]
    table: TableDestination,
    #[command(flatten)]
    units: Units,
    #[command(flatten)]
    input: Input,
    /// A CSV file with the columns x and y, or lon and lat
    #[arg(index = 2, help_heading = None::<&str>)]
    points: PathBuf,
}

impl Sample {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let table = self.table.create()?;
        let points = context.read_points(&self.points)?;
        let raster = context.read(&self.input)?;
        let transform =
            self.units.transform(&raster.georef, &points, &self.points, &context.console)?;
        let (labels, frame) = (&raster.labels, raster.labels.frame());
        hint_if_all_outside(&points, transform, frame, &context.console);

        let mut with_value = 0;
        table.write(&columns(&points, &["value"]), |table| {
            points.positions().iter().enumerate().try_for_each(|(row, position)| {
                let pixel = position.and_then(|point| transform.pixel_at(point, frame));
                let value = pixel.and_then(|[x, y]| labels.get(x, y)).inspect(|_| with_value += 1);
                table.row(points.cells(row).chain([value.into()]))
            })
        })?;
        let rows = points.positions().len();
        let (rows, place) = (count(rows, "row"), self.table.destination.phrase());
        context.console.summary(format_args!("wrote {rows}{place}, {with_value} with a value"));
        Ok(())
    }
}
