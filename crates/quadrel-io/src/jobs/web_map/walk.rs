//! Goes through the pyramid in postorder, on all threads. Only the grids of the tiles on the current
//! path, and of their brothers, are held.

use std::sync::Arc;

use quadrel::LabelMap;
use quadrel::internal::{Made, in_turn};

use super::exact::{self, Exact};
use super::grid;
use super::outlines::{Drawing, Encoded};
use super::pixels::{Pixels, under};
use crate::base::progress::report;
use crate::formats::web_tiles::Tiles;
use crate::geo::web::WebTile;
use crate::jobs::Context;
use crate::jobs::load::{frame_of, in_source};
use crate::{Error, RasterSource, Reading, Result};

/// A tile this many zooms below the first grids is read at once. It has about 4,096 pixels a side.
const READING_DEPTH: u8 = 3;

/// With less memory than this, it is half of that, and then a quarter.
const ROOMY_BYTES: u64 = 512 << 20;

pub(super) struct Walk<'a> {
    source: &'a dyn RasterSource,
    drawing: Drawing<'a>,
    context: &'a Context<'a>,
    /// The zoom from which tiles are exact.
    exact_zoom: u8,
    /// That of the grids which are sampled from the raster. Their cells are about its pixels.
    grid_zoom: u8,
    /// That at which the source is read.
    reading_zoom: u8,
    limit: u64,
}

enum Job {
    /// With the pixels under its parent, if those have been read.
    Visit(WebTile, Option<Arc<Pixels>>),
    Draw(WebTile, Arc<Pixels>),
    DrawGrid(WebTile, LabelMap),
    /// All that lies below a tile is done.
    Leave(WebTile),
}

enum Step {
    Rendered {
        tile: WebTile,
        encoded: Option<Encoded>,
        is_too_busy: bool,
        quarter: Option<LabelMap>,
    },
    Left(WebTile),
}

#[derive(Default)]
pub(super) struct Outcome {
    pub tiles: Tiles,
    pub features: u64,
    /// How many tiles of the top zoom could not be exact for their size.
    pub too_busy: usize,
}

impl<'a> Walk<'a> {
    /// At `fitting_zoom` a tile has about 256 pixels along a side.
    pub(super) fn new(
        source: &'a dyn RasterSource,
        drawing: Drawing<'a>,
        fitting_zoom: u8,
        context: &'a Context<'a>,
    ) -> Self {
        let limit = context.memory_limit.with_floor().bytes();
        let depth =
            READING_DEPTH - u8::from(limit < ROOMY_BYTES) - u8::from(limit < ROOMY_BYTES / 4);
        let grid_zoom = fitting_zoom.saturating_sub(1);
        let exact_zoom = fitting_zoom.min(*drawing.schema.zooms.end());
        Self {
            source,
            drawing,
            context,
            exact_zoom,
            grid_zoom,
            reading_zoom: grid_zoom.saturating_sub(depth),
            limit,
        }
    }

    pub(super) fn run(&self) -> Result<Outcome> {
        let zooms = &self.drawing.schema.zooms;
        let mut outcome = Outcome::default();
        let mut quarters: Vec<(WebTile, LabelMap)> = Vec::new();
        let mut done = 0;
        let total = self.count_readings(WebTile::WORLD);
        let make = |job| self.make(job).unwrap_or_else(|error| Made::Result(Err(error)));
        let take = |step: Result<Step>| {
            let tile = match step? {
                Step::Left(tile) => tile,
                Step::Rendered { tile, encoded, is_too_busy, quarter } => {
                    outcome.too_busy += usize::from(is_too_busy);
                    quarters.extend(quarter.map(|quarter| (tile, quarter)));
                    if let Some(Encoded { bytes, features }) = encoded {
                        outcome.features += features;
                        outcome.tiles.add(tile, bytes)?;
                    }
                    if outcome.tiles.len() as u64 * Tiles::BYTES_EACH > self.limit / 2 {
                        return Err(Error::memory_limit(
                            "the list of its tiles",
                            self.limit,
                            "give a lower `zoom`",
                        ));
                    }
                    return Ok(Vec::new());
                }
            };
            if tile.zoom == self.reading_zoom {
                done += 1;
                report(self.context.progress, done, total)?;
            }
            let children = quarters.partition_point(|(other, _)| other.zoom <= tile.zoom);
            if children == quarters.len() {
                return Ok(Vec::new());
            }
            let grid = grid::assemble(quarters.drain(children..))?;
            if tile.zoom > *zooms.start() {
                quarters.push((tile, grid::shrink(&grid)?));
            }
            Ok(Vec::from_iter(zooms.contains(&tile.zoom).then_some(Job::DrawGrid(tile, grid))))
        };
        let weight = |job: &Job| u64::from(!matches!(job, Job::Leave(_)));
        let room = (4 * rayon::current_num_threads() as u64).min(self.limit >> 24).max(1);
        in_turn([Job::Visit(WebTile::WORLD, None)], room, weight, make, take)?;
        Ok(outcome)
    }

    /// How many tiles are read, of those in this one.
    fn count_readings(&self, tile: WebTile) -> u64 {
        match tile.zoom == self.reading_zoom {
            true => 1,
            false => self.children(tile).map(|child| self.count_readings(child)).sum(),
        }
    }

    fn children(&self, tile: WebTile) -> impl Iterator<Item = WebTile> {
        tile.children().into_iter().filter(|&child| self.drawing.schema.map.may_reach(child))
    }

    fn make(&self, job: Job) -> Result<Made<Job, Result<Step>>> {
        let step = match job {
            Job::Visit(tile, above) => return self.visit(tile, above).map(Made::Jobs),
            Job::Leave(tile) => Step::Left(tile),
            Job::Draw(tile, pixels) => self.draw(tile, &pixels)?,
            Job::DrawGrid(tile, grid) => {
                let encoded = Some(grid::draw(self.drawing, &grid)?);
                Step::Rendered { tile, encoded, is_too_busy: false, quarter: None }
            }
        };
        Ok(Made::Result(Ok(step)))
    }

    /// All the work in a tile.
    fn visit(&self, tile: WebTile, above: Option<Arc<Pixels>>) -> Result<Vec<Job>> {
        let mut pixels = above;
        if tile.zoom == self.reading_zoom || tile.zoom >= self.grid_zoom {
            pixels = self.pixels_under(tile, pixels.as_deref())?.map(Arc::new);
            if pixels.is_none() {
                return Ok(vec![Job::Leave(tile)]);
            }
        }
        let mut jobs = Vec::new();
        if tile.zoom < self.grid_zoom.max(*self.drawing.schema.zooms.end()) {
            jobs.extend(self.children(tile).map(|child| Job::Visit(child, pixels.clone())));
        }
        jobs.push(Job::Leave(tile));
        jobs.extend(
            pixels.filter(|_| tile.zoom >= self.grid_zoom).map(|pixels| Job::Draw(tile, pixels)),
        );
        Ok(jobs)
    }

    /// `None` if none is present.
    fn pixels_under(&self, tile: WebTile, above: Option<&Pixels>) -> Result<Option<Pixels>> {
        let within = above.map_or(frame_of(self.source).rect(), |pixels| pixels.rect);
        let Some(rect) = under(self.drawing.schema.map, tile, within) else { return Ok(None) };
        let pixels = match above {
            Some(above) => above.crop(rect)?,
            None => {
                let reading = Reading {
                    memory_limit: self.context.memory_limit.with_floor(),
                    progress: None,
                    tile_bytes: None,
                };
                Pixels {
                    map: self
                        .source
                        .window(rect, reading)
                        .map_err(|error| in_source(error, self.source))?,
                    rect,
                }
            }
        };
        Ok((!pixels.map.values().is_empty()).then_some(pixels))
    }

    fn draw(&self, tile: WebTile, pixels: &Pixels) -> Result<Step> {
        let zooms = &self.drawing.schema.zooms;
        let exact = match zooms.contains(&tile.zoom) {
            true if tile.zoom >= self.exact_zoom => exact::draw(self.drawing, tile, pixels)?,
            true => Exact::Unfit,
            false => Exact::Empty,
        };
        let is_too_busy = matches!(exact, Exact::TooLarge) && tile.zoom == *zooms.end();
        let needs_grid = matches!(exact, Exact::TooLarge | Exact::Unfit);
        let has_parent = tile.zoom == self.grid_zoom && tile.zoom > *zooms.start();
        let grid =
            (needs_grid || has_parent).then(|| grid::sample(self.drawing.schema.map, tile, pixels));
        let grid = grid.transpose()?.filter(|grid| !grid.values().is_empty());
        let encoded = match (exact, &grid) {
            (Exact::Tile(encoded), _) => Some(encoded),
            (_, Some(grid)) if needs_grid => Some(grid::draw(self.drawing, grid)?),
            _ => None,
        };
        let quarter = grid.filter(|_| has_parent).map(|grid| grid::shrink(&grid)).transpose()?;
        Ok(Step::Rendered { tile, encoded, is_too_busy, quarter })
    }
}
