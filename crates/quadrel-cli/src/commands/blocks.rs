use clap::Args;
use quadrel_io::Error;
use quadrel_io::jobs::{self, LeafColors};

use crate::console::count;
use crate::context::Context;
use crate::destination::write_text;
use crate::options::{Input, bad_usage};
use crate::table::TableDestination;

/// List the leaves of the quadtree in Z order, as CSV, JSON or .lqt
///
/// The region is the selected pixels, or else those that are present and not 0. Its black leaves
/// have the value 1 and its white ones 0. Codes are Gargantini's: a digit for each quadrant taken
/// (0 NW, 1 NE, 2 SW, 3 SE) and an X for each level that the leaf spans.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel blocks samples/figure1.lqt --all
  quadrel blocks samples/island.tif --values -o leaves.csv
  quadrel blocks samples/island.tif --select 4 -o forest.lqt")]
pub(crate) struct Blocks {
    #[command(flatten)]
    table: TableDestination,
    /// List the white leaves instead of the black ones
    #[arg(long, conflicts_with = "all")]
    white: bool,
    /// List the black leaves and the white ones
    #[arg(long)]
    all: bool,
    /// List the leaves of the label map instead of the region. Absent pixels are white
    #[arg(long)]
    values: bool,
    #[command(flatten)]
    input: Input,
}

impl Blocks {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let written = if self.table.destination.has_extension("lqt", context) {
            self.write_lqt(context)?
        } else {
            self.write_table(context)?
        };
        let place = self.table.destination.phrase(context);
        context.console.summary(format_args!("wrote {}{place}", count(written, "leaf")));
        Ok(())
    }

    fn write_lqt(&self, context: &Context) -> Result<usize, Error> {
        if self.white || self.all || self.values || self.table.json {
            bad_usage("an .lqt file holds only a region's black leaves; write .csv or .json");
        }
        let output = self.table.destination.create(context)?;
        let region = jobs::read_region(&context.open(&self.input)?, &context.job)?;
        write_text(output, |out| quadrel_io::write_lqt(&region, out))?;
        Ok(region.as_labels().leaf_count() as usize)
    }

    fn write_table(&self, context: &Context) -> Result<usize, Error> {
        let mut job = jobs::Blocks::default();
        job.values = self.values;
        if self.all {
            job.colors = LeafColors::All;
        } else if self.white {
            job.colors = LeafColors::White;
        }
        let table = self.table.create(context)?;
        let input = context.open(&self.input)?;
        table.write(|rows| job.run(&input, rows, &context.job))
    }
}
