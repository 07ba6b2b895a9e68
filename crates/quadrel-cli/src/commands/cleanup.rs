use clap::{Args, ValueEnum};
use quadrel::SieveRule;
use quadrel_io::{Area, Error, Number, Raster, Selection, jobs};

use crate::console::count;
use crate::context::Context;
use crate::destination::{RasterDestination, RasterFile};
use crate::options::{Input, Touching};

/// Merge small components into their neighbours
///
/// Nodata never changes and is nobody's neighbour. The type, nodata and palette are kept.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel sieve samples/island.tif --min-area 50 -o smooth.tif
  quadrel sieve samples/island.tif --min-area 50 --keep 1 -o lakes.tif")]
pub(crate) struct Sieve {
    #[command(flatten)]
    destination: RasterDestination,
    /// Merge the components smaller than this: pixels, or an area such as 1.8ha
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    min_area: Area,
    /// How a small component picks its neighbour
    #[arg(long, value_enum, default_value_t = Rule::Thorough)]
    rule: Rule,
    /// Never change these values, written as for --select
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, value_parser = Selection::with_names)]
    keep: Option<Selection>,
    #[command(flatten)]
    touching: Touching,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, ValueEnum)]
enum Rule {
    /// The large one with the longest border, in rounds until none touches a large one
    Thorough,
    /// The largest one, in one round, exactly as gdal_sieve does
    Gdal,
}

impl Sieve {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let mut job = jobs::Sieve::default();
        job.rule = match self.rule {
            Rule::Thorough => SieveRule::Thorough,
            Rule::Gdal => SieveRule::Gdal,
        };
        job.connectivity = self.touching.connectivity();
        let file = self.destination.create(context)?;
        let input = context.open(&self.input)?;
        job.min_area = context.job.pixels_reaching(&self.min_area, &input)?;
        let kept = self.keep.as_ref().map(|keep| keep.resolve(&input.describe().names)).transpose();
        let kept = kept.map_err(|error| context.unless_misspelt(error, self.keep.as_ref()))?;
        let keep = |value| kept.as_ref().is_some_and(|kept| kept.contains(Number::Integer(value)));
        let (name, changed) =
            file.write_by(|output, staged| job.write(&input, keep, output, staged, &context.job))?;
        let changed = count(changed.unwrap_or(0) as usize, "pixel");
        context.console.summary(format_args!("changed {changed}, and wrote {name}"));
        Ok(())
    }
}

/// Fill the holes of a region
#[derive(Args)]
#[command(after_help = super::about_regions("\
Examples:
  quadrel fill-holes samples/world.tif -o solid.tif
  quadrel fill-holes samples/island.tif --select 4 --max-area 30 -o wood.tif
  quadrel fill-holes samples/cells_found.png --keep-labels -o filled.png"))]
pub(crate) struct FillHoles {
    #[command(flatten)]
    destination: RasterDestination,
    /// Fill only the holes no larger than this: pixels, or an area such as 1.8ha
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    max_area: Option<Area>,
    /// Keep each label's value, and fill a hole with the one that encloses it. 0 is background
    #[arg(long)]
    keep_labels: bool,
    #[command(flatten)]
    touching: Touching,
    #[command(flatten)]
    input: Input,
}

impl FillHoles {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let mut job = jobs::FillHoles::default();
        job.connectivity = self.touching.connectivity();
        let file = self.destination.create(context)?;
        let input = context.open(&self.input)?;
        let most = self.max_area.as_ref().map(|area| context.job.pixels_within(area, &input));
        job.max_area = most.transpose()?;
        if self.keep_labels {
            return write_labels(file, &job.run_keeping_labels(&input, &context.job)?, context);
        }
        let region = job.run(&input, &context.job)?;
        file.write_region(context, |output, staged| region.write(output, staged, &context.job))
    }
}

/// Remove the small components of a region
#[derive(Args)]
#[command(after_help = super::about_regions("\
Examples:
  quadrel despeckle samples/world.tif --min-area 1000 -o mainland.tif
  quadrel despeckle samples/island.tif --select 2 --min-area 9 -8 -o beach.tif
  quadrel despeckle samples/cells.png --min-area 300 --keep-labels -o big.png"))]
pub(crate) struct Despeckle {
    #[command(flatten)]
    destination: RasterDestination,
    /// Remove the components smaller than this: pixels, or an area such as 1.8ha
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    min_area: Area,
    /// Keep each label's value, and take each by itself. 0 is background
    #[arg(long)]
    keep_labels: bool,
    #[command(flatten)]
    touching: Touching,
    #[command(flatten)]
    input: Input,
}

impl Despeckle {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let mut job = jobs::Despeckle::default();
        job.connectivity = self.touching.connectivity();
        let file = self.destination.create(context)?;
        let input = context.open(&self.input)?;
        job.min_area = context.job.pixels_reaching(&self.min_area, &input)?;
        if self.keep_labels {
            return write_labels(file, &job.run_keeping_labels(&input, &context.job)?, context);
        }
        let region = job.run(&input, &context.job)?;
        file.write_region(context, |output, staged| region.write(output, staged, &context.job))
    }
}

fn write_labels(file: RasterFile, raster: &Raster, context: &Context) -> Result<(), Error> {
    let name = file.write(raster, context)?;
    let labels = raster.labels.values().iter().filter(|&&value| value != 0).count();
    context.console.summary(format_args!("wrote {} to {name}", count(labels, "label")));
    Ok(())
}
