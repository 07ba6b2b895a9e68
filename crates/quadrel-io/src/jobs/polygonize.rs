//! The main job: raster in, polygons out.

use std::borrow::Cow;

use quadrel::{Connectivity, Finished, Grouping, LabelMap, Polygons};

use super::load::{Loaded, in_source};
use super::{By, Context, Counts, Destination, Sieve};
use crate::{Columns, Crs, Error, Layer, Output, Raster, RasterSource, Result, VectorFormat, Work};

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
        let work = Some(self.work(context)?);
        let loaded = match self.needs_whole() {
            Some(option) => Loaded::Whole(context.load_whole(source, work, option)?),
            None => context.load(source, work)?,
        };
        match loaded {
            Loaded::Whole(labels) => {
                if let Destination::File(output) = &destination {
                    let format = VectorFormat::from_path(output.path())?;
                    let checked = format.check_values(labels.values());
                    checked.map_err(|error| error.in_file(output.path()))?;
                }
                let polygons = self.polygons_of(labels, context);
                self.write(&polygons, source, destination, context)
            }
            Loaded::Tiles(tiled) => {
                let layer = Layer::in_tiles(tiled, self.connectivity).min_area(self.min_area);
                let written = self.write_layer(layer, source, destination, context)?;
                context.warn_of_ids();
                Ok(written)
            }
        }
    }

    /// The first half of [`run`](Self::run): outlines that can be taken out more than once.
    pub fn trace(&self, source: &dyn RasterSource, context: &Context<'_>) -> Result<Polygons> {
        let labels = context.values(source)?;
        context.afford(source, self.work(context)?, &labels)?;
        Ok(self.polygons_of(labels, context))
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

    /// Writes the components of one [part](super::split_tile) of the raster that `grid` describes.
    /// All parts get the same columns, whatever values they hold.
    pub fn run_on_part(
        &self,
        part: &Finished,
        grid: &Raster,
        output: Output,
        context: &Context<'_>,
    ) -> Result<Polygonized> {
        if let Some(option) = self.needs_whole() {
            return Err(Error::options(format!("{option} needs the whole tree")));
        }
        let polygons = part.polygons_at_least(self.min_area);
        let layer = Layer::new(&polygons, &grid.georef).dtype(grid.dtype);
        self.write_layer(layer, grid, Destination::File(output), context)
    }

    /// The first option that rules out work in tiles.
    fn needs_whole(&self) -> Option<&'static str> {
        if self.by == By::Value {
            Some("`by=value`")
        } else if self.sieve.is_some() {
            Some("`sieve`")
        } else {
            (self.simplify > 0.0).then_some("`simplify`")
        }
    }

    /// Where tiles are a way out, the estimate errs high, so as to choose them in time.
    fn work(&self, context: &Context<'_>) -> Result<Work> {
        if self.simplify.is_nan() || self.simplify < 0.0 {
            Err(Error::options("`simplify` must be a number that is not negative"))
        } else if self.simplify > 0.0 {
            Ok(Work::Simplification)
        } else if self.needs_whole().is_none() && context.memory_limit.is_given() {
            Ok(Work::Polygons)
        } else {
            Ok(Work::Components)
        }
    }

    fn polygons_of(&self, mut labels: Cow<'_, LabelMap>, context: &Context<'_>) -> Polygons {
        if let Some(least) = self.sieve {
            let sieve =
                Sieve { min_area: least, connectivity: self.connectivity, ..Sieve::default() };
            let remedy = format!("`min_area={least}` leaves out features that small");
            let remedy = (self.min_area < least).then_some(remedy.as_str());
            labels = Cow::Owned(sieve.apply(&labels, |_| false, remedy, context));
        }
        let grouping = match self.by {
            By::Component => Grouping::Component(self.connectivity),
            By::Value => Grouping::Value,
        };
        context.stage("tracing", || {
            labels.polygons_at_least(grouping, self.min_area).simplified(self.simplify)
        })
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
