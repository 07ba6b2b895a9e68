use clap::{Args, ValueEnum};
use quadrel::SieveRule;
use quadrel_io::internal::Work;
use quadrel_io::{Error, Number, Selection};

use crate::console::count;
use crate::context::Context;
use crate::destination::RasterDestination;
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
        let file = self.destination.create(context)?;
        let mut raster = context.read_for_components(&self.input)?;
        let rule = match self.rule {
            Rule::Thorough => SieveRule::Thorough,
            Rule::Gdal => SieveRule::Gdal,
        };
        let keep =
            |value| self.keep.as_ref().is_some_and(|keep| keep.contains(Number::Integer(value)));
        let sieved = context.console.stage("sieving", |_| {
            raster.labels.sieve_keeping(self.min_area, self.touching.connectivity(), rule, keep)
        });
        let changed: u64 = raster
            .labels
            .crosstab(&sieved)?
            .into_iter()
            .filter(|([a, b], _)| a != b)
            .map(|row| row.1)
            .sum();
        raster.labels = sieved;
        let name = file.write(&raster, &context.console)?;
        context.console.summary(format_args!(
            "changed {}, and wrote {name}",
            count(changed as usize, "pixel")
        ));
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
        let file = self.destination.create(context)?;
        let (region, georef) = context.read_region(&self.input)?;
        context.afford(&self.input, Work::Holes, region.as_labels())?;
        let filled =
            region.fill_holes(self.max_area.unwrap_or(u64::MAX), self.touching.connectivity())?;
        file.write_region(filled, georef, region.area(), &context.console)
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
        let file = self.destination.create(context)?;
        let (region, georef) = context.read_region(&self.input)?;
        context.afford(&self.input, Work::Components, region.as_labels())?;
        let kept = region.despeckle(self.min_area, self.touching.connectivity());
        file.write_region(kept, georef, region.area(), &context.console)
    }
}

fn parse_area(text: &str) -> Result<u64, &'static str> {
    text.parse().map_err(|_| "an area is a whole number of pixels, and is not negative")
}
