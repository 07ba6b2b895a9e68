use std::path::PathBuf;

use clap::Args;
use quadrel::Region;
use quadrel_io::Error;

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
        let file = self.destination.create()?;
        let (mut region, georef) = context.read_region(&self.first)?;
        let before = region.area();
        for input in self.others.iter().map(|path| self.first.with_path(path)) {
            let (other, place) = context.read_region(&input)?;
            context.check_grids([
                (&self.first, region.frame(), &georef),
                (&input, other.frame(), &place),
            ])?;
            context.afford(
                &input,
                "the result",
                region.as_labels(),
                3 * other.as_labels().memory_bytes() as u64,
            )?;
            region = combine(&region, &other)?;
        }
        file.write_region(region, georef, before, &context.console)
    }
}

/// Write the pixels that are not in a region
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel invert samples/world.tif -o sea.tif
  quadrel invert samples/island.tif --select 4 -o open.png")]
pub(crate) struct Invert {
    #[command(flatten)]
    destination: RasterDestination,
    #[command(flatten)]
    input: Input,
}

impl Invert {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let file = self.destination.create()?;
        let raster = context.read_merged(&self.input, true)?;
        if raster.nodata.is_some() || raster.masked {
            context.console.hint("nodata pixels are now 1; to leave them out, convert the input with --select 0 --merge");
        }
        context.afford(
            &self.input,
            "the result",
            &raster.labels,
            complement_bytes(&raster.labels),
        )?;
        let region = raster.labels.select(|_| true);
        file.write_region(region.complement()?, raster.georef, region.area(), &context.console)
    }
}

/// About what a region's complement takes while it is made. The frame's edges are part of it.
pub(super) fn complement_bytes(labels: &quadrel::LabelMap) -> u64 {
    let (width, height) = (labels.frame().width(), labels.frame().height());
    let lining = |length: u32, across: u32| u64::from(length) >> across.trailing_zeros().max(3);
    4 * labels.memory_bytes() as u64 + 128 * (lining(width, height) + lining(height, width))
}
