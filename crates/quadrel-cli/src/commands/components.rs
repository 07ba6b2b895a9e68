use std::path::{Path, PathBuf};

use clap::Args;
use quadrel_io::{Error, jobs};

use crate::console::counted;
use crate::context::Context;
use crate::destination::RasterFile;
use crate::options::{Input, Touching};
use crate::table::TableDestination;

/// List each connected component with its measurements, as CSV or JSON
///
/// Components are numbered from 1 in row-major order of their first pixels, unless
/// the raster is so large that it works in tiles. Measurements are in pixels, and boxes are half-open.
/// Where the CRS is known, area_m2 is added.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel components samples/world.tif -o islands.csv
  quadrel components samples/island.tif --select 1 -8 --json")]
pub(crate) struct Components {
    #[command(flatten)]
    table: TableDestination,
    /// Also write a raster in which each pixel has the id of its component
    #[arg(long, value_name = "RASTER")]
    labels: Option<PathBuf>,
    /// Only these columns: the usual ones, area_ha, perimeter_m, and in map units map_x, map_y, west, south, east and north
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    columns: Option<Vec<String>>,
    #[command(flatten)]
    touching: Touching,
    #[command(flatten)]
    input: Input,
}

impl Components {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let mut job = jobs::Components::default();
        job.connectivity = self.touching.connectivity();
        job.columns = self.columns.clone();
        let table = self.table.create(context)?;
        let create = |path: &Path| {
            let path = context.task.as_ref().map_or(path.to_owned(), |task| task.fill(path));
            RasterFile::create(&path, self.table.destination.overwrite, context)
        };
        let map_file = self.labels.as_deref().map(create).transpose()?;
        let input = context.open(&self.input)?;
        let counts = table.write_beside(|rows, staged| match map_file {
            None => job.run(&input, rows, &context.job),
            Some(file) => job.run_with_labels(&input, file.output, staged, rows, &context.job),
        })?;
        let place = self.table.destination.phrase(context);
        context.console.summary(format_args!("wrote {}{place}", counted(counts, "component")));
        Ok(())
    }
}
