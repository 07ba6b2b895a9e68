use std::path::PathBuf;

use clap::Args;
use quadrel::Region;
use quadrel_io::Error;
use quadrel_io::internal::Work;

use crate::context::Context;
use crate::destination::RasterDestination;
use crate::options::Input;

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
    first: Input,
    /// More rasters on the same grid, read with the same options
    #[arg(index = 2, required = true, help_heading = None::<&str>)]
    others: Vec<PathBuf>,
}

impl Combine {
    pub(crate) fn run(
        &self,
        context: &Context,
        combine: fn(&Region, &Region) -> Result<Region, quadrel::Error>,
    ) -> Result<(), Error> {
        let file = self.destination.create(context)?;
        let (mut region, georef) = context.read_region(&self.first)?;
        let before = region.area();
        for input in self.others.iter().map(|path| self.first.with_path(path)) {
            let (other, place) = context.read_region(&input)?;
            context.check_grids([
                (&self.first, region.frame(), &georef),
                (&input, other.frame(), &place),
            ])?;
            let needed = 3 * (region.as_labels().memory_bytes() + other.as_labels().memory_bytes());
            context.memory_limit.require("the result", needed, "read less with --window")?;
            region = combine(&region, &other)?;
        }
        file.write_region(region, georef, before, &context.console)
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
        let raster = context.read_merged(&self.input, true)?;
        if raster.nodata.is_some() || raster.masked {
            context.console.hint("nodata pixels are now 1; to leave them out, convert the input with --select 0 --merge");
        }
        context.afford(&self.input, Work::Complement, &raster.labels)?;
        let region = raster.labels.select(|_| true);
        file.write_region(region.complement()?, raster.georef, region.area(), &context.console)
    }
}
