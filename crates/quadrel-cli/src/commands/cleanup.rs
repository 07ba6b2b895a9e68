use clap::{Args, ValueEnum};
use quadrel::SieveRule;
use quadrel_io::{Error, Number, Selection, jobs};

use crate::console::count;
use crate::context::Context;
use crate::destination::RasterDestination;
use crate::options::{Input, Touching, parse_area};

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
    /// Merge the components of fewer pixels than this
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = parse_area)]
    min_area: u64,
    /// How a small component picks its neighbour
    #[arg(long, value_enum, default_value_t = Rule::Thorough)]
    rule: Rule,
    /// Never change these values, written as for --select
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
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
        job.min_area = self.min_area;
        job.rule = match self.rule {
            Rule::Thorough => SieveRule::Thorough,
            Rule::Gdal => SieveRule::Gdal,
        };
        job.connectivity = self.touching.connectivity();
        let keep =
            |value| self.keep.as_ref().is_some_and(|keep| keep.contains(Number::Integer(value)));
        let file = self.destination.create(context)?;
        let input = context.open(&self.input)?;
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
  quadrel fill-holes samples/island.tif --select 4 --max-area 30 -o wood.tif"))]
pub(crate) struct FillHoles {
    #[command(flatten)]
    destination: RasterDestination,
    /// Fill only the holes of at most this many pixels
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = parse_area)]
    max_area: Option<u64>,
    #[command(flatten)]
    touching: Touching,
    #[command(flatten)]
    input: Input,
}

impl FillHoles {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let mut job = jobs::FillHoles::default();
        job.max_area = self.max_area;
        job.connectivity = self.touching.connectivity();
        let file = self.destination.create(context)?;
        let region = job.run(&context.open(&self.input)?, &context.job)?;
        file.write_region(context, |output, staged| region.write(output, staged, &context.job))
    }
}

/// Remove the small components of a region
#[derive(Args)]
#[command(after_help = super::about_regions("\
Examples:
  quadrel despeckle samples/world.tif --min-area 1000 -o mainland.tif
  quadrel despeckle samples/island.tif --select 2 --min-area 9 -8 -o beach.tif"))]
pub(crate) struct Despeckle {
    #[command(flatten)]
    destination: RasterDestination,
    /// Remove the components of fewer pixels than this
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = parse_area)]
    min_area: u64,
    #[command(flatten)]
    touching: Touching,
    #[command(flatten)]
    input: Input,
}

impl Despeckle {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let mut job = jobs::Despeckle::default();
        job.min_area = self.min_area;
        job.connectivity = self.touching.connectivity();
        let file = self.destination.create(context)?;
        let region = job.run(&context.open(&self.input)?, &context.job)?;
        file.write_region(context, |output, staged| region.write(output, staged, &context.job))
    }
}
