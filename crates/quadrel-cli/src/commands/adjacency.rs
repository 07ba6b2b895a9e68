use clap::{Args, ValueEnum};
use quadrel_io::Error;

use crate::console::count;
use crate::context::Context;
use crate::destination::TableDestination;
use crate::options::{Input, Touching};

/// List the pairs of values, or of components, that touch, and the length of their border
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
        let table = self.table.create()?;
        let (labels, connectivity) =
            (context.read_for_components(&self.input)?.labels, self.touching.connectivity());
        let pairs = context.console.stage("finding", |_| match self.by {
            By::Value => labels.adjacency(connectivity),
            By::Component => labels.component_map(connectivity).adjacency(connectivity),
        });
        table.write(&["a", "b", "length"], |table| {
            pairs
                .iter()
                .try_for_each(|&([a, b], length)| table.row([a.into(), b.into(), length.into()]))
        })?;
        context.console.summary(format_args!(
            "wrote {}{}",
            count(pairs.len(), "pair"),
            self.table.destination.phrase()
        ));
        Ok(())
    }
}
