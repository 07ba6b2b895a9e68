use clap::{Args, ValueEnum};
use quadrel_io::Error;
use quadrel_io::jobs::{self, ChainForm};

use crate::console::count;
use crate::context::Context;
use crate::options::{Input, Touching};
use crate::table::TableDestination;

/// List the chain code of each component and hole, as CSV or JSON
///
/// The region is the selected pixels, or else those that are present and not 0. It lies on the
/// right, so outer chains run clockwise and holes counter-clockwise. A chain starts at the pixel
/// corner x,y.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel chain samples/figure1.lqt
  quadrel chain samples/island.tif --select 5 -8 --form runs")]
pub(crate) struct Chain {
    #[command(flatten)]
    table: TableDestination,
    /// How to write a chain
    #[arg(long, value_enum, default_value_t = Form::Digits)]
    form: Form,
    #[command(flatten)]
    touching: Touching,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Form {
    /// A digit for each pixel edge: 0 east, 1 north, 2 west, 3 south
    Digits,
    /// Those digits with their repeats, as in 0^2 3^5
    Runs,
    /// Freeman's 8 directions, 0 east to 7 south-east, between the centres of pixels from pixel x,y
    Freeman,
}

impl Chain {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let mut job = jobs::Chains::default();
        job.form = match self.form {
            Form::Digits => ChainForm::Digits,
            Form::Runs => ChainForm::Runs,
            Form::Freeman => ChainForm::Freeman,
        };
        job.connectivity = self.touching.connectivity();
        let table = self.table.create(context)?;
        let input = context.open(&self.input)?;
        let found = table.write(|rows| job.run(&input, rows, &context.job))?;
        context.console.summary(format_args!(
            "wrote the chains of {} and {}{}",
            count(found.components, "component"),
            count(found.holes, "hole"),
            self.table.destination.phrase(context)
        ));
        Ok(())
    }
}
