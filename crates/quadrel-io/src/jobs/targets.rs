//! An index of pixels or points that answers many sets of queries, each as a table in memory.
//!
//! Its estimates are higher than those of `nearest`, which writes its matches as it goes.

use quadrel::{Frame, Match, NearestIndex, Region};
use rayon::prelude::*;

use super::load::in_source;
use super::points::point_space;
use super::{Cell, Column, Context, TableSink};
use crate::base::progress::report;
use crate::geo::Locator;
use crate::{Crs, Error, Georef, RasterSource, Result, Transform, Work};

/// About what a match takes while it is found and put in the table.
const MATCH_BYTES: u64 = 200;

/// What to find for each query.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Search {
    /// Find this many. The default is 1.
    pub k: u64,
    /// Find none that is farther than this.
    pub max_distance: Option<f64>,
}

impl Default for Search {
    fn default() -> Self {
        Self { k: 1, max_distance: None }
    }
}

impl Search {
    pub(super) fn check(&self) -> Result<()> {
        if self.k == 0 {
            return Err(Error::options("`k` must be at least 1"));
        }
        if self.radius().is_nan() || self.radius() < 0.0 {
            return Err(Error::options("`max_distance` must be a number that is not negative"));
        }
        Ok(())
    }

    pub(super) fn radius(&self) -> f64 {
        self.max_distance.unwrap_or(f64::INFINITY)
    }
}

/// The pixels of a region, or some points, among which to find the nearest.
#[derive(Debug)]
pub struct Targets {
    index: NearestIndex,
    place: Place,
    count: u64,
}

/// As much of the targets as queries must know to be placed among them.
#[derive(Debug)]
enum Place {
    Pixels {
        georef: Box<Georef>,
        frame: Frame,
        in_pixels: bool,
    },
    /// `ends` are the westernmost and the easternmost.
    Points {
        ends: Vec<[f64; 2]>,
        crs: Option<Crs>,
    },
}

/// A match, or with rank 0 the lack of any.
struct Row {
    query: u64,
    rank: u64,
    found: Option<Match>,
}

/// An index in which distances are in the units of `transform`.
pub(super) fn index_region(region: &Region, transform: Transform) -> Result<NearestIndex> {
    let Some(spacing) = transform.spacing() else {
        let cause = "its pixels are sheared, so distances can only be in pixels; give `pixel`";
        return Err(Error::options(cause));
    };
    Ok(NearestIndex::from_region(region).with_spacing(spacing)?)
}

impl Targets {
    /// The centres of a region's pixels, in map units unless `in_pixels`.
    pub fn of_pixels(
        source: &dyn RasterSource,
        in_pixels: bool,
        context: &Context<'_>,
    ) -> Result<Self> {
        let region = context.region(source)?;
        context.afford(source, Work::NearestIndex, region.as_labels())?;
        let georef = Box::new(source.describe().georef.clone());
        let transform = georef.transform.filter(|_| !in_pixels).unwrap_or(Transform::IDENTITY);
        let index = index_region(&region, transform).map_err(|error| in_source(error, source))?;
        let place = Place::Pixels { georef, frame: region.frame(), in_pixels };
        Ok(Self { index, place, count: region.area() })
    }

    /// Points, in this system if it is known.
    pub fn of_points(points: &[[f64; 2]], crs: Option<Crs>) -> Result<Self> {
        let index = NearestIndex::from_points(points)?;
        let west = points.iter().min_by(|a, b| a[0].total_cmp(&b[0]));
        let east = points.iter().max_by(|a, b| a[0].total_cmp(&b[0]));
        let ends = west.into_iter().chain(east).copied().collect();
        Ok(Self { index, place: Place::Points { ends, crs }, count: points.len() as u64 })
    }

    /// Writes a row for each match, and one of rank 0 for each query that has none. The queries
    /// are in `crs`, or else in the coordinates of the targets.
    pub fn search(
        &self,
        queries: &[[f64; 2]],
        crs: Option<&Crs>,
        search: &Search,
        table: &mut impl TableSink,
        context: &Context<'_>,
    ) -> Result<()> {
        search.check()?;
        let locator = self.locator(crs)?;
        context.pass_on(None, locator.notes());
        let most = self.most_matches(search, &locator);
        check_memory(most.saturating_mul(MATCH_BYTES), context)?;
        let find = |query| locator.nearest(&self.index, query, most as usize, search.radius());
        let rows = search_in_batches(queries, find, context)?;

        let mut columns = Vec::from(["query", "rank", "index"].map(Column::integer));
        columns.extend(["nearest_x", "nearest_y", "distance"].map(Column::float));
        table.start(&columns)?;
        let transform = locator.transform();
        table.rows(rows.len(), |index| {
            let Row { query, rank, found } = rows[index];
            let [x, y] = found.map_or([f64::NAN; 2], |found| transform.apply(found.position));
            [
                Cell::from(query),
                rank.into(),
                found.map_or(Cell::Integer(-1), |found| found.id.into()),
                x.into(),
                y.into(),
                found.map_or(f64::INFINITY, |found| found.distance).into(),
            ]
        })
    }

    fn locator(&self, query_crs: Option<&Crs>) -> Result<Locator> {
        match &self.place {
            Place::Pixels { georef, frame, in_pixels } => {
                Locator::on_grid(georef, *frame, point_space(*in_pixels, query_crs)?)
            }
            Place::Points { ends, crs } => {
                Locator::among_points(ends, crs.as_ref(), point_space(false, query_crs)?)
            }
        }
    }

    /// The most that one query can find.
    fn most_matches(&self, search: &Search, locator: &Locator) -> u64 {
        let most = search.k.min(self.count);
        let Place::Pixels { .. } = self.place else { return most };
        // Only so many pixels are in reach. A grid of longitudes may have some of them twice.
        let [width, height] = locator.transform().spacing().unwrap_or([1.0; 2]);
        let across = 2.0 * search.radius();
        let in_reach = (across / width + 1.0) * (across / height + 1.0);
        let sides = if locator.angular_unit().is_some() { 2.0 } else { 1.0 };
        most.min((sides * in_reach) as u64)
    }
}

fn check_memory(bytes: u64, context: &Context<'_>) -> Result<()> {
    context.memory_limit.require("the matches", bytes, "lower `k` or `max_distance`")
}

/// Answers the queries on all threads, and stops between batches if memory would run out.
fn search_in_batches(
    queries: &[[f64; 2]],
    find: impl Fn([f64; 2]) -> Vec<Match> + Sync,
    context: &Context<'_>,
) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    let mut done = 0;
    let mut step = 1;
    while done < queries.len() {
        report(context.progress, done as u64, queries.len() as u64)?;
        let batch = &queries[done..queries.len().min(done + step)];
        let rows_before = rows.len();
        for matches in batch.par_iter().map(|&query| find(query)).collect::<Vec<_>>() {
            let query = done as u64;
            if matches.is_empty() {
                rows.push(Row { query, rank: 0, found: None });
            }
            for (rank, found) in (1..).zip(matches) {
                rows.push(Row { query, rank, found: Some(found) });
            }
            done += 1;
        }
        check_memory(MATCH_BYTES * rows.len() as u64, context)?;
        // Batches grow while they find little.
        step = if rows.len() - rows_before < 1 << 15 { 2 * step } else { step.div_ceil(2) };
        // What the queries so far have found foretells the rest.
        let expected =
            (rows.len() as u64).saturating_mul(queries.len() as u64) / done.max(64) as u64;
        check_memory(MATCH_BYTES / 4 * expected, context)?;
    }
    Ok(rows)
}
