use std::io::{self, IsTerminal};

use clap::{Args, ValueEnum};
use quadrel::Grouping;
use quadrel_io::internal::Work;
use quadrel_io::{Error, Layer, Output, Raster, Tiled, VectorFormat};

use crate::console::count;
use crate::context::{Context, Loaded};
use crate::destination::{Destination, in_stdout};
use crate::options::{Input, Touching, bad_usage, parse_distance};

/// Trace exact, valid polygons, to .gpkg, .geojson, .fgb, .parquet or .svg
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
    /// Leave out vertices, moving no boundary by more than T pixels and opening no gap
    #[arg(long, value_name = "T", allow_hyphen_values = true, value_parser = parse_distance)]
    simplify: Option<f64>,

    /// The layer's name [default: the file's]
    #[arg(long, value_name = "NAME")]
    layer: Option<String>,

    /// The name of the attribute that holds the value
    #[arg(long, value_name = "NAME", default_value = "value")]
    field: String,

    /// Reproject to longitude and latitude, as web maps need
    #[arg(long)]
    to_wgs84: bool,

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
        let format =
            self.destination.format(VectorFormat::from_path).unwrap_or(VectorFormat::GeoJson);
        if self.to_wgs84 && format == VectorFormat::Svg {
            bad_usage("SVG is in pixels, so --to-wgs84 does not fit it");
        }
        let output = self.destination.create()?;
        let simplifies = self.simplify.is_some_and(|tolerance| tolerance > 0.0);
        let needs_whole = [
            (matches!(self.by, By::Value), "--by value"),
            (self.sieve.is_some(), "--sieve"),
            (simplifies, "--simplify"),
        ];
        let needs_whole =
            needs_whole.into_iter().find_map(|(is_given, option)| is_given.then_some(option));
        let work = match (simplifies, needs_whole) {
            (true, _) => Work::Simplification,
            (false, None) if context.memory_limit.is_given() => Work::Polygons,
            _ => Work::Components,
        };
        match context.load(&self.input, Some(work), needs_whole)? {
            Loaded::Whole(raster) => self.run_whole(context, raster, format, output),
            Loaded::Tiles(file) => {
                let layer = Layer::in_tiles(
                    Tiled::new(&file, context.memory_limit),
                    self.touching.connectivity(),
                );
                let (features, ending) = self.write(context, layer, file.describe(), output)?;
                context.hint_at_ids();
                context.console.summary(format_args!("wrote {features}{ending}"));
                Ok(())
            }
        }
    }

    fn run_whole(
        &self,
        context: &Context,
        mut raster: Raster,
        format: VectorFormat,
        output: Option<Output>,
    ) -> Result<(), Error> {
        let in_output =
            |error: Error| output.iter().fold(error, |error, output| error.in_file(output.path()));
        format.check_values(raster.labels.values()).map_err(in_output)?;
        if let Some(min_area) = self.sieve {
            let sieve =
                || raster.labels.sieve(min_area, self.touching.connectivity(), Default::default());
            raster.labels = context.console.stage("sieving", |_| sieve());
        }
        let grouping = match self.by {
            By::Component => Grouping::Component(self.touching.connectivity()),
            By::Value => Grouping::Value,
        };
        let polygons = context.console.stage("tracing", |_| {
            raster.labels.polygons(grouping).simplified(self.simplify.unwrap_or(0.0))
        });
        let layer = Layer::new(&polygons, &raster.georef).memory_limit(context.memory_limit);
        let (features, ending) = self.write(context, layer, &raster, output)?;
        let values = count(polygons.values().len(), "value");
        context.console.summary(format_args!("wrote {features} of {values}{ending}"));
        Ok(())
    }

    /// Returns two parts of the summary: how many features there are, and where the layer went, and in which coordinates.
    fn write<'a>(
        &'a self,
        context: &Context,
        layer: Layer<'a>,
        raster: &'a Raster,
        output: Option<Output>,
    ) -> Result<(String, String), Error> {
        let (console, mut layer) =
            (&context.console, layer.field(&self.field)?.colors(raster.colors.as_ref()));
        if let Some(name) = &self.layer {
            layer = layer.name(name)?;
        }
        if self.to_wgs84 {
            layer = layer.in_wgs84().map_err(|error| error.in_file(&self.input.path))?;
        }
        let place = match (raster.georef.transform, layer.crs()) {
            _ if self.destination.has_extension("svg") => "pixel coordinates".to_owned(),
            (_, Some(crs)) => crs.label(),
            (Some(_), None) => "map coordinates with no CRS".to_owned(),
            (None, None) => {
                raster.georef.crs.iter().for_each(|_| {
                    console.warn("the raster has no transform, so its CRS is not written")
                });
                "pixel coordinates".to_owned()
            }
        };
        let noun = if layer.is_multi() { "multipolygon" } else { "polygon" };
        // A bar would be drawn through the text.
        let has_bar = output.is_some() || !io::stdout().is_terminal();
        let write = |layer: Layer<'_>| match output {
            Some(output) => layer.write(output),
            None => layer.write_geojson(io::stdout()).map_err(in_stdout),
        };
        let written = if has_bar {
            console.stage("writing", |bar| write(layer.progress(bar)))
        } else {
            write(layer)
        }?;
        written.notes.iter().for_each(|note| console.warn(note));
        Ok((
            count(written.features as usize, noun),
            format!("{}, in {place}", self.destination.phrase()),
        ))
    }
}
