//! The main job: raster in, polygons out.

use std::borrow::Cow;
use std::sync::OnceLock;

use quadrel::internal::{Frontier, Outline, Portable, Tracing};
use quadrel::{Connectivity, Feature, Grouping, LabelMap, Polygons};

use super::load::{Loaded, in_source};
use super::parts::site_of;
use super::{By, Context, Counts, Destination, Left, Part, Sieve};
use crate::{
    Columns, Crs, Error, Layer, Output, Raster, RasterSource, Result, Tiled, VectorFormat, Work,
};

/// What a vertex takes as well-known binary, with room for its batch to grow.
const VERTEX_BYTES: u64 = 24;

/// Traces exact, valid polygons.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Polygonize {
    /// What makes one feature. The default is a component.
    pub by: By,
    /// Which pixels touch.
    pub connectivity: Connectivity,
    /// First merge the components of fewer pixels than this into their neighbours.
    pub sieve: Option<u64>,
    /// Leave out the features of fewer pixels than this. The others keep their ids.
    pub min_area: u64,
    /// Leave out vertices, moving no boundary by more than this many pixels.
    pub simplify: f64,
    /// Cut a feature that has more coordinates than this, at least 5, along the edges of blocks.
    /// The parts share its id, and their areas and perimeters add up to its own.
    pub max_vertices: Option<u64>,
    /// The layer's name. The default is the file's.
    pub layer: Option<String>,
    /// The name of the attribute that holds the value. The default is "value".
    pub field: String,
    /// Reproject to longitude and latitude.
    pub to_wgs84: bool,
}

/// What [`Polygonize`] has written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Polygonized {
    /// How many features there are, and of how many values.
    pub counts: Counts,
    /// Whether they are MultiPolygons.
    pub is_multi: bool,
    /// The system of their coordinates. Pixel coordinates have none.
    pub crs: Option<Crs>,
}

impl Default for Polygonize {
    fn default() -> Self {
        Self {
            by: By::Component,
            connectivity: Connectivity::default(),
            sieve: None,
            min_area: 0,
            simplify: 0.0,
            max_vertices: None,
            layer: None,
            field: "value".to_owned(),
            to_wgs84: false,
        }
    }
}

impl Polygonize {
    /// Traces and writes the features, in tiles if that is possible and the limit calls for it.
    pub fn run(
        &self,
        source: &dyn RasterSource,
        destination: Destination<'_>,
        context: &Context<'_>,
    ) -> Result<Polygonized> {
        let work = self.work(context)?;
        let loaded = match self.by {
            By::Value => Loaded::Whole(context.load_whole(source, Some(work), "`by=value`")?),
            By::Component => context.load(source, work)?,
        };
        match loaded {
            Loaded::Whole(labels) => {
                if let Destination::File(output) = &destination {
                    let format = VectorFormat::from_path(output.path())?;
                    let checked = format.check_values(labels.values());
                    checked.map_err(|error| error.in_file(output.path()))?;
                }
                let polygons = self.polygons_of(labels, context)?;
                self.write(&polygons, source, destination, context)
            }
            Loaded::Tiles(tiled) => self.run_in_tiles(tiled, destination, context),
        }
    }

    fn run_in_tiles(
        &self,
        tiled: Tiled<'_>,
        destination: Destination<'_>,
        context: &Context<'_>,
    ) -> Result<Polygonized> {
        let source = tiled.file;
        // The options of the layer are checked before a sieve takes its time.
        let none = source.describe().labels.polygons(Grouping::Value);
        self.prepare(Layer::new(&none, &source.describe().georef), source, context)?;
        let sieve = |(sieve, remedy): (Sieve, Option<String>)| {
            sieve.in_tiles(tiled, |_| false, remedy.as_deref(), context)
        };
        let sieved = self.sieve().map(sieve).transpose()?;
        let tiled = sieved.as_ref().map_or(tiled, |(sieved, _)| context.tiled(sieved));
        let tracing = self.tracing();
        let tiled = tiled.taking_per_pixel(tracing.pixel_bytes());
        let layer = Layer::traced_in_tiles(tiled, self.connectivity, tracing);
        let written = self.write_layer(layer, source, destination, context)?;
        context.warn_of_ids();
        Ok(written)
    }

    /// The first half of [`run`](Self::run): outlines that can be taken out more than once.
    pub fn trace(&self, source: &dyn RasterSource, context: &Context<'_>) -> Result<Polygons> {
        let labels = context.values(source)?;
        context.afford(source, self.work(context)?, &labels)?;
        self.polygons_of(labels, context)
    }

    /// The second half: writes what was traced from `source`. Only the options of the layer count:
    /// its name, the field, and the reprojection.
    pub fn write(
        &self,
        polygons: &Polygons,
        source: &dyn RasterSource,
        destination: Destination<'_>,
        context: &Context<'_>,
    ) -> Result<Polygonized> {
        let layer = Layer::new(polygons, &source.describe().georef);
        let layer = layer.memory_limit(context.memory_limit);
        let mut written = self.write_layer(layer, source, destination, context)?;
        written.counts.values = Some(polygons.values().len());
        Ok(written)
    }

    /// Gives what was traced from `source` as batches of columns in memory.
    pub fn collect(
        &self,
        polygons: &Polygons,
        source: &dyn RasterSource,
        context: &Context<'_>,
    ) -> Result<Vec<Columns>> {
        let bytes = VERTEX_BYTES * polygons.vertex_estimates().sum::<u64>();
        context.memory_limit.require("the polygons", bytes, "write them to a file")?;
        let layer = Layer::new(polygons, &source.describe().georef);
        let mut batches = Vec::new();
        self.prepare(layer, source, context)?.columns(|batch| batches.push(batch))?;
        Ok(batches)
    }

    /// Writes the features that one part of the raster that `grid` describes has closed. All parts
    /// get the same columns, whatever values they hold. A [`Sieve`] must have its own steps before.
    pub fn run_on_part(
        &self,
        part: Part<'_>,
        grid: &Raster,
        output: Output,
        context: &Context<'_>,
    ) -> Result<(Polygonized, Left)> {
        self.work(context)?;
        if self.by == By::Value || self.sieve.is_some() {
            return Err(Error::options("a part can have neither `by=value` nor `sieve`"));
        }
        let frontier = OnceLock::new();
        let features = |visit: &mut dyn FnMut(&Feature)| {
            let left = self.trace_part(part, grid, visit, context)?;
            frontier.get_or_init(|| left.to_bytes());
            Ok(())
        };
        let layer = Layer::of_part(grid, self.tracing().grouping, &features);
        let written = self.write_layer(layer, grid, Destination::File(output), context)?;
        Ok((
            written,
            Left { frontier: frontier.into_inner().unwrap_or_default(), ..Left::default() },
        ))
    }

    fn trace_part(
        &self,
        part: Part<'_>,
        grid: &Raster,
        visit: &mut dyn FnMut(&Feature),
        context: &Context<'_>,
    ) -> Result<Frontier<Outline>> {
        let tracing = self.tracing();
        match part {
            Part::Tile(map, origin) => {
                let site = site_of(map, origin, grid, context)?;
                self.afford_parts(map, context)?;
                Ok(Frontier::<Outline>::of_tile(map, site, self.connectivity, &tracing, visit))
            }
            Part::Join([first, second]) => {
                let mut frontier = Frontier::<Outline>::from_bytes(first)?;
                let closed = frontier.join(Frontier::from_bytes(second)?)?;
                for closed in closed.into_iter().flat_map(|outline| outline.close(&tracing)) {
                    // What travels as bytes has not been spilled.
                    closed.finish(&tracing, |_| Err(quadrel::Error::TileMismatch), &mut *visit)?;
                }
                Ok(frontier)
            }
        }
    }

    /// Checks the options. Under a limit that was given, the estimate errs high.
    fn work(&self, context: &Context<'_>) -> Result<Work> {
        let least = Tracing::LEAST_VERTICES;
        if self.simplify.is_nan() || self.simplify < 0.0 {
            Err(Error::options("`simplify` must be a number that is not negative"))
        } else if self.max_vertices.is_some_and(|most| most < least) {
            Err(Error::options(format!(
                "`max_vertices` must be at least {least}, which one pixel has"
            )))
        } else if self.simplify > 0.0 {
            Ok(Work::Simplification)
        } else if self.max_vertices.is_some() {
            Ok(Work::Subdivision)
        } else if self.by == By::Component
            && self.sieve.is_none()
            && context.memory_limit.is_given()
        {
            Ok(Work::Polygons)
        } else {
            Ok(Work::Components)
        }
    }

    fn tracing(&self) -> Tracing {
        let grouping = match self.by {
            By::Component => Grouping::Component(self.connectivity),
            By::Value => Grouping::Value,
        };
        let Self { min_area, simplify: tolerance, max_vertices, .. } = *self;
        Tracing { grouping, min_area, tolerance, max_vertices }
    }

    /// The sieve that comes first, and what to do about the small components that it leaves.
    fn sieve(&self) -> Option<(Sieve, Option<String>)> {
        let least = self.sieve?;
        let sieve = Sieve { min_area: least, connectivity: self.connectivity, ..Sieve::default() };
        let remedy = format!("`min_area={least}` leaves out features that small");
        Some((sieve, (self.min_area < least).then_some(remedy)))
    }

    /// Refuses so few vertices that a map would be cut into more parts than fit.
    fn afford_parts(&self, labels: &LabelMap, context: &Context<'_>) -> Result<()> {
        let pixel_bytes = self.tracing().pixel_bytes();
        let bytes = if pixel_bytes > 0 { labels.area().saturating_mul(pixel_bytes) } else { 0 };
        context.memory_limit.require("a part for each pixel", bytes, "give a higher `max_vertices`")
    }

    fn polygons_of(
        &self,
        mut labels: Cow<'_, LabelMap>,
        context: &Context<'_>,
    ) -> Result<Polygons> {
        self.afford_parts(&labels, context)?;
        if let Some((sieve, remedy)) = self.sieve() {
            labels = Cow::Owned(sieve.apply(&labels, |_| false, remedy.as_deref(), context));
        }
        Ok(context.stage("tracing", || self.tracing().polygons(&labels)))
    }

    /// Gives a layer its names, its colours and its coordinates.
    fn prepare<'a>(
        &'a self,
        layer: Layer<'a>,
        source: &'a dyn RasterSource,
        context: &Context<'a>,
    ) -> Result<Layer<'a>> {
        let mut layer = layer.field(&self.field)?.colors(source.describe().colors.as_ref());
        if let Some(name) = &self.layer {
            layer = layer.name(name)?;
        }
        if self.to_wgs84 {
            layer = layer.in_wgs84().map_err(|error| in_source(error, source))?;
        }
        if let Some(progress) = context.progress {
            layer = layer.progress(progress);
        }
        Ok(layer)
    }

    fn write_layer(
        &self,
        layer: Layer<'_>,
        source: &dyn RasterSource,
        destination: Destination<'_>,
        context: &Context<'_>,
    ) -> Result<Polygonized> {
        let layer = self.prepare(layer, source, context)?;
        let written = match destination {
            Destination::File(output) => context.stage("writing", || layer.write(output)),
            Destination::Text(out) => context.stage("printing", || layer.write_geojson(out)),
        }?;
        context.pass_on(None, &written.notes);
        Ok(Polygonized {
            counts: Counts { found: written.features as usize, values: None },
            is_multi: layer.is_multi(),
            crs: layer.crs().cloned(),
        })
    }
}
