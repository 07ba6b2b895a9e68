use clap::Args;
use quadrel_io::{Error, jobs};

use crate::console::count;
use crate::context::Context;
use crate::options::{Input, Touching};
use crate::table::TableDestination;

/// List each value with its area, perimeter and number of components, as CSV or JSON
///
/// Measurements are in pixels, and boxes are half-open. The Euler number is the number of
/// components less the number of their holes. Where the CRS is known, area_m2 is added.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel measure samples/island.tif
  quadrel measure samples/world.tif --window 20400,3480,1560,1320 -8")]
pub(crate) struct Measure {
    #[command(flatten)]
    table: TableDestination,
    #[command(flatten)]
    touching: Touching,
    #[command(flatten)]
    input: Input,
}

impl Measure {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let mut job = jobs::Measure::default();
        job.connectivity = self.touching.connectivity();
        let table = self.table.create(context)?;
        let input = context.open(&self.input)?;
        let values = count(table.write(|rows| job.run(&input, rows, &context.job))?, "value");
        let place = self.table.destination.phrase(context);
        context.console.summary(format_args!("wrote the measurements of {values}{place}"));
        Ok(())
    }
}
