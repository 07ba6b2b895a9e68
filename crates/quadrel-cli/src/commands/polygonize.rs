use std::io::{self, IsTerminal};

use clap::{Args, ValueEnum};
use quadrel::Grouping;
use quadrel_io::{Error, Layer, VectorFormat};

use crate::console::count;
use crate::context::Context;
use crate::destination::{Destination, in_stdout};
use crate::options::{Input, Touching};

/// Trace exact, valid polygons, to GeoPackage (.gpkg) or GeoJSON (.geojson)
///
/// Each feature has the attributes id, value, area and perimeter. The last two count pixels and
/// pixel edges.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel polygonize samples/world.tif -o world.gpkg
  quadrel polygonize samples/island.tif --by value -o classes.geojson
  quadrel polygonize samples/island.tif --select 3..4 --merge -8 -o green.gpkg")]
pub(crate) struct Polygonize {
    #[command(flatten)]
    destination: Destination,
    /// What makes one feature
    #[arg(long, value_enum, default_value_t = By::Component)]
    by: By,
    /// First merge the components of fewer than N pixels into their neighbours, as sieve does
    #[arg(long, value_name = "N")]
    sieve: Option<u64>,
    #[command(flatten)]
    touching: Touching,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, ValueEnum)]
enum By {
    /// A connected set of pixels with one value
    Component,
    /// All the pixels with one value
    Value,
}

impl Polygonize {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        self.destination.format(VectorFormat::from_path);
        let output = self.destination.create()?;
        let mut raster = context.read_for_components(&self.input)?;
        if let Some(min_area) = self.sieve {
            let sieve = || {
                raster.labels.sieve(
                    min_area,
                    self.touching.connectivity(),
                    Default::default(),
                    |_| false,
                )
            };
            raster.labels = context.console.stage("sieving", |_| sieve());
        }
        let grouping = match self.by {
            By::Component => Grouping::Component(self.touching.connectivity()),
            By::Value => Grouping::Value,
        };
        let console = &context.console;
        let polygons = console.stage("tracing", |_| raster.labels.polygons(grouping));
        let layer = Layer::new(&polygons, &raster.georef)
            .memory_limit(context.memory_limit, &raster.labels);
        match output {
            Some(output) => console.stage("writing", |bar| layer.progress(bar).write(output))?,
            // A bar would be drawn through the text.
            None if io::stdout().is_terminal() => {
                layer.write_geojson(io::stdout()).map_err(in_stdout)?
            }
            None => console.stage("writing", |bar| {
                layer.progress(bar).write_geojson(io::stdout()).map_err(in_stdout)
            })?,
        }

        let place = match (&raster.georef.transform, &raster.georef.crs) {
            (Some(_), Some(crs)) => crs.label(),
            (Some(_), None) => "map coordinates with no CRS".to_owned(),
            (None, None) => "pixel coordinates".to_owned(),
            (None, Some(_)) => {
                console.warn("the raster has no transform, so its CRS is not written");
                "pixel coordinates".to_owned()
            }
        };
        let noun = if grouping == Grouping::Component(Default::default()) {
            "polygon"
        } else {
            "multipolygon"
        };
        let (features, values) =
            (count(polygons.len(), noun), count(polygons.values().len(), "value"));
        console.summary(format_args!(
            "wrote {features} of {values}{}, in {place}",
            self.destination.phrase()
        ));
        Ok(())
    }
}
