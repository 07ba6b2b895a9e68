use std::path::PathBuf;

use clap::Args;
use quadrel_io::{Error, jobs};

use crate::context::Context;
use crate::destination::RasterDestination;
use crate::options::{FirstInput, Input};

pub(super) fn examples(name: &str) -> String {
    format!(
        "Examples:
  quadrel dilate samples/island.tif --radius 5 -o {name}5.tif
  quadrel {name} {name}5.tif samples/island.tif -o {name}.tif"
    )
}

#[derive(Args)]
pub(crate) struct Combine {
    #[command(flatten)]
    destination: RasterDestination,
    #[command(flatten)]
    first: FirstInput,
    /// More rasters on the same grid, read with the same options
    #[arg(index = 2, required = true, help_heading = None::<&str>)]
    others: Vec<PathBuf>,
}

impl Combine {
    pub(crate) fn run(&self, context: &Context, job: jobs::Combine) -> Result<(), Error> {
        let file = self.destination.create(context)?;
        let first = context.open(&self.first.input())?;
        let others = self.others.iter().map(|path| context.open_other(path, &self.first.reading));
        file.write_region(context, |output, staged| {
            job.write(&first, others, output, staged, &context.job)
        })
    }
}

/// Write the pixels that are not in a region
#[derive(Args)]
#[command(after_help = super::about_regions("\
Examples:
  quadrel invert samples/world.tif -o sea.tif
  quadrel invert samples/island.tif --select 4 -o open.png"))]
pub(crate) struct Invert {
    #[command(flatten)]
    destination: RasterDestination,
    #[command(flatten)]
    input: Input,
}

impl Invert {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let file = self.destination.create(context)?;
        let input = context.open(&self.input)?;
        file.write_region(context, |output, staged| {
            jobs::Invert::default().write(&input, output, staged, &context.job)
        })
    }
}
