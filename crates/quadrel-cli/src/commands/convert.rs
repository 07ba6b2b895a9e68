use clap::Args;
use quadrel_io::{Error, jobs};

use crate::context::Context;
use crate::destination::RasterDestination;
use crate::options::Input;

/// Write the same pixels, type, nodata, palette and georeferencing in another format
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel convert samples/island.tif -o island.png
  quadrel convert samples/world.tif --window 20400,3480,1560,1320 -o uk.tif")]
pub(crate) struct Convert {
    #[command(flatten)]
    destination: RasterDestination,
    #[command(flatten)]
    input: Input,
}

impl Convert {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let file = self.destination.create(context)?;
        let input = context.open(&self.input)?;
        let (name, ()) =
            file.write_by(|output, staged| jobs::convert(&input, output, staged, &context.job))?;
        let frame = input.describe().labels.frame();
        context.console.summary(format_args!("wrote {frame} pixels to {name}"));
        Ok(())
    }
}
