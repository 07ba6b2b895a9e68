use clap::{Args, ValueEnum};
use quadrel_io::{Error, jobs};

use crate::console::count;
use crate::context::Context;
use crate::options::{Input, Touching};
use crate::table::TableDestination;

/// List the values or components that touch, with their border's length
///
/// The length counts pixel edges. With -8, a pair that touches only at corners has length 0.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel adjacency samples/island.tif
  quadrel adjacency samples/island.tif --by component -o graph.csv")]
pub(crate) struct Adjacency {
    #[command(flatten)]
    table: TableDestination,
    /// Whether a and b are values, or the ids that the components command gives
    #[arg(long, value_enum, default_value_t = By::Value)]
    by: By,
    #[command(flatten)]
    touching: Touching,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, ValueEnum)]
enum By {
    Value,
    Component,
}

impl Adjacency {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let mut job = jobs::Adjacency::default();
        job.by = match self.by {
            By::Value => jobs::By::Value,
            By::Component => jobs::By::Component,
        };
        job.connectivity = self.touching.connectivity();
        let table = self.table.create(context)?;
        let input = context.open(&self.input)?;
        let pairs = table.write(|rows| job.run(&input, rows, &context.job))?;
        let place = self.table.destination.phrase(context);
        context.console.summary(format_args!("wrote {}{place}", count(pairs, "pair")));
        Ok(())
    }
}
