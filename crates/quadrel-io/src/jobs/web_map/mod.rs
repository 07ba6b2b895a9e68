//! Polygons as a pyramid of vector tiles, in one pass and with no gap.
//!
//! No polygon is ever clipped, rounded and repaired. Each tile is traced from pixels, in one of two ways
//! that are valid by their making:
//!
//! | Where a pixel | A tile is |
//! |---|---|
//! | Is several of the tile's units wide | `exact`: the raster's own polygons, with their corners projected |
//! | Is smaller, or the projection is awkward | Traced from a `grid` that lies square in the tile |
//!
//! The `walk` takes the grids of one zoom from the raster's `pixels`, and each lower one from the four
//! below it, by majority. `outlines` turns either kind into a tile.

mod exact;
mod grid;
mod outlines;
mod pixels;
mod walk;

use std::ops::RangeInclusive;

use self::outlines::Drawing;
use self::walk::Walk;
use super::load::{SMALL_BYTES, frame_of, in_source};
use super::{By, ComponentCounts, Context, Polygonize, Polygonized, Sieve};
use crate::base::words::with_commas;
use crate::features::check_name;
use crate::formats::web_tiles::{Schema, Tiles};
use crate::geo::web::WebMap;
use crate::{Crs, Error, Output, RasterSource, Result, Staged, VectorFormat, Work};

const MAX_ZOOM: u8 = 24;

/// Below this zoom Mercator bends too much within a tile for it to be exact.
const LEAST_TOP_ZOOM: u8 = 3;

/// A tile of the zoom that fits a raster has about this many of its pixels along a side.
const TILE_PIXELS: f64 = 256.0;

/// A file that has no tiles of its own is read whole, if its tree takes no more than this.
const WHOLE_BYTES: u64 = 1_000_000_000;

/// The vector tiles that [`Polygonize`] has written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct VectorTiles {
    /// How many there are, at all zooms.
    pub tiles: usize,
    /// The first and the last zoom.
    pub zoom: RangeInclusive<u8>,
}

impl Polygonize {
    pub(super) fn write_web_map(
        &self,
        source: &dyn RasterSource,
        format: VectorFormat,
        mut output: Output,
        context: &Context<'_>,
    ) -> Result<Polygonized> {
        self.check_for_web_map()?;
        let raster = source.describe();
        let map = WebMap::new(&raster.georef, frame_of(source))
            .map_err(|error| in_source(error, source))?;
        let fitting_zoom = (-(map.pixel_side * TILE_PIXELS).log2().round() as u8).min(MAX_ZOOM);
        let zooms = self.zoom.clone().unwrap_or(0..=fitting_zoom.max(LEAST_TOP_ZOOM));
        let most_tiles = map.share() * 4f64.powi((*zooms.end()).into()) * 4.0 / 3.0;
        let bytes = (most_tiles * Tiles::BYTES_EACH as f64) as u64;
        // Most of the box of a mosaic may be empty, so only what the user has asked for is refused at once.
        if *zooms.end() > fitting_zoom {
            context.memory_limit.require("the list of its tiles", bytes, "give a lower `zoom`")?;
        }
        let stem = output.path().file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let layer = self.layer.as_deref().unwrap_or(&stem);
        let schema = Schema {
            layer,
            field: &self.field,
            names: &raster.names,
            zooms: zooms.clone(),
            map: &map,
        };

        let prepared = self.prepare_pixels(source, context)?;
        let drawing = Drawing { schema: &schema, is_smooth: self.smooth };
        let walk = Walk::new(prepared.as_deref().unwrap_or(source), drawing, fitting_zoom, context);
        let made = context.stage("tiling", || walk.run())?;
        if made.tiles.len() == 0 {
            return Err(in_source(
                Error::options(
                    "there are no tiles to write: its pixels are all absent, or too small for these zooms",
                ),
                source,
            ));
        }
        let pyramid = VectorTiles { tiles: made.tiles.len(), zoom: zooms };
        let written = context.stage("writing", || made.tiles.write(format, &schema, &mut output));
        written.map_err(|error| error.in_file(output.path()))?;
        let mut staged = Staged::default();
        staged.add(output)?;
        staged.commit()?;

        context.pass_on(source.path(), &map.notes);
        if made.too_busy > 0 {
            context.warn(format_args!(
                "tiles of the top zoom that were generalised to stay under 500 kB: {}; a higher `zoom` keeps their detail",
                with_commas(made.too_busy)
            ));
        }
        let counts = ComponentCounts { found: made.features as usize, values: None };
        Ok(Polygonized {
            counts,
            is_multi: false,
            crs: Some(Crs::from_epsg(3857)),
            vector_tiles: Some(pyramid),
        })
    }

    fn check_for_web_map(&self) -> Result<()> {
        let unfit = [
            ("`by=value`", self.by != By::Component),
            ("`min_area`", self.min_area > 0),
            ("`simplify`", self.simplify > 0.0),
            ("`max_vertices`", self.max_vertices.is_some()),
            ("`columns`", self.columns.is_some()),
            ("`to_wgs84`", self.to_wgs84),
        ];
        if let Some((option, _)) = unfit.into_iter().find(|&(_, is_given)| is_given) {
            return Err(Error::options(format!(
                "{option} does not fit vector tiles, which are cut and generalised for each zoom; `sieve` and `smooth` do"
            )));
        }
        if self.zoom.as_ref().is_some_and(|zooms| zooms.is_empty() || *zooms.end() > MAX_ZOOM) {
            return Err(Error::options(format!("`zoom` must rise, from 0 to at most {MAX_ZOOM}")));
        }
        self.layer.as_deref().map_or(Ok(()), |name| check_name("`layer`", name))?;
        check_name("`field`", &self.field)
    }

    /// What to read in place of a source: its tree, or its sieved pixels.
    fn prepare_pixels(
        &self,
        source: &dyn RasterSource,
        context: &Context<'_>,
    ) -> Result<Option<Box<dyn RasterSource>>> {
        let sieve = self.sieve.map(|min_area| Sieve {
            min_area,
            connectivity: self.connectivity,
            ..Sieve::default()
        });
        if source.is_in_memory() && sieve.is_none() {
            return Ok(None);
        }
        let most = if source.storage().is_in_rows { WHOLE_BYTES } else { SMALL_BYTES };
        let read = |context: &Context<'_>| {
            let labels = context.read_for(source, sieve.as_ref().map(|_| Work::Components))?;
            Ok(match &sieve {
                Some(sieve) => sieve.apply(&labels, |_| false, None, context),
                None => labels.into_owned(),
            })
        };
        if let Some(labels) = context.attempt(source, most, read)? {
            return Ok(Some(Box::new(source.describe().holding(labels))));
        }
        context.introduce(source)?;
        let Some(sieve) = sieve else { return Ok(None) };
        Ok(Some(Box::new(sieve.in_tiles(context.tiled(source), |_| false, None, context)?.0)))
    }
}
