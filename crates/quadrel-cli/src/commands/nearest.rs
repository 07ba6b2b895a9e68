use std::path::PathBuf;

use clap::{Args, value_parser};
use quadrel::{Match, NearestIndex};
use quadrel_io::internal::{Cell, PointTable};
use quadrel_io::{Error, Transform};
use rayon::prelude::*;

use crate::console::count;
use crate::context::Context;
use crate::destination::TableDestination;
use crate::options::{Input, Reading, bad_usage, parse_distance};
use crate::queries::{Units, columns, hint_if_all_outside};

/// About how many matches are found, on all threads, before they are written.
const MATCHES_AT_ONCE: usize = 1 << 14;
/// About what the search takes for a match and for a target point, and as a multiple of a tree.
const MATCH_BYTES: u64 = 100;
const POINT_BYTES: u64 = 80;
const TREE_COPIES: u64 = 10;

/// Find the nearest pixels of a region, or the nearest points, for each row of a CSV
///
/// Each row is written once for each match, with rank, nearest_x, nearest_y and distance added.
/// Distances are straight lines to pixel centres, in map units on a georeferenced raster.
#[derive(Args)]
#[command(
    mut_arg("path", |path| path.value_name("TARGET").help("A raster, whose region is searched, or a CSV file of points")),
    after_help = "\
Examples:
  quadrel nearest samples/world.tif samples/places.csv
  quadrel nearest samples/places.csv samples/places.csv -k 2"
)]
pub(crate) struct Nearest {
    #[command(flatten)]
    table: TableDestination,
    /// Find this many for each row
    #[arg(short, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..=1_000_000))]
    k: u32,
    /// Find none that is farther than this
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = parse_distance)]
    max_distance: Option<f64>,
    #[command(flatten)]
    units: Units,
    #[command(flatten)]
    target: Input,
    /// A CSV file with the columns x and y, or lon and lat
    #[arg(index = 2, help_heading = None::<&str>)]
    queries: PathBuf,
}

impl Nearest {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let path = &self.target.path;
        let is_text = path
            .extension()
            .is_some_and(|own| ["csv", "tsv", "txt"].iter().any(|e| own.eq_ignore_ascii_case(e)));
        let is_points = is_text && !quadrel_io::is_raster(path);
        if is_points && self.target.reading != Reading::default() {
            bad_usage("the input options are for a raster, and the target is a table of points");
        }
        let table = self.table.create()?;
        let queries = context.read_points(&self.queries)?;
        let (index, transform) = if is_points {
            self.index_points(context, &queries)?
        } else {
            self.index_pixels(context, &queries)?
        };

        let (k, radius) = (self.k as usize, self.max_distance.unwrap_or(f64::INFINITY));
        let search = |position: &Option<[f64; 2]>| {
            position.map_or(Vec::new(), |position| {
                index.k_nearest_within(transform.to_pixels(position), k, radius)
            })
        };
        let cells = |(rank, found): (u64, Match)| {
            let [x, y] = transform.apply(found.position);
            [Cell::from(rank), x.into(), y.into(), found.distance.into()]
        };
        let (mut row, mut unmatched) = (0, 0);
        table.write(
            &columns(&queries, &["rank", "nearest_x", "nearest_y", "distance"]),
            |table| {
                for positions in queries.positions().chunks(MATCHES_AT_ONCE.div_ceil(k)) {
                    for matches in positions.par_iter().map(search).collect::<Vec<_>>() {
                        if matches.is_empty() {
                            table.row(queries.cells(row))?;
                            unmatched += 1;
                        }
                        (1..).zip(matches).try_for_each(|found| {
                            table.row(queries.cells(row).chain(cells(found)))
                        })?;
                        row += 1;
                    }
                }
                Ok(())
            },
        )?;
        let without =
            if unmatched > 0 { format!(", {unmatched} with no match") } else { String::new() };
        let place = self.table.destination.phrase();
        context
            .console
            .summary(format_args!("wrote the matches of {}{place}{without}", count(row, "row")));
        Ok(())
    }

    fn match_bytes(&self) -> u64 {
        MATCH_BYTES * u64::from(self.k).max(MATCHES_AT_ONCE as u64)
    }

    fn index_points(
        &self,
        context: &Context,
        queries: &PointTable,
    ) -> Result<(NearestIndex, Transform), Error> {
        let targets = context.read_points(&self.target.path)?;
        if targets.is_lon_lat() != queries.is_lon_lat() {
            context.console.warn("only one of the files has longitudes and latitudes; both are taken to be in one system");
        } else if targets.is_lon_lat() {
            hint_degrees(context);
        }
        let tables = targets.memory_bytes() + queries.memory_bytes();
        let needed = tables + POINT_BYTES * targets.positions().len() as u64 + self.match_bytes();
        context.memory_limit.require("the search", needed, "split the files, or lower -k")?;
        let points: Vec<[f64; 2]> = targets.positions().iter().flatten().copied().collect();
        Ok((NearestIndex::from_points(&points)?, Transform::IDENTITY))
    }

    fn index_pixels(
        &self,
        context: &Context,
        queries: &PointTable,
    ) -> Result<(NearestIndex, Transform), Error> {
        let (region, georef) = context.read_region(&self.target)?;
        let needed = TREE_COPIES * region.as_labels().memory_bytes() + queries.memory_bytes();
        context.memory_limit.require(
            "the search",
            needed + self.match_bytes(),
            "read less with --window, or lower -k",
        )?;
        let transform = self.units.transform(&georef, queries, &self.queries, &context.console)?;
        if transform != Transform::IDENTITY && georef.crs.is_some_and(|crs| crs.is_geographic()) {
            hint_degrees(context);
        }
        hint_if_all_outside(queries, transform, region.frame(), &context.console);
        let sheared = || {
            Error::options(
                "its pixels are sheared, so distances can only be in pixels; give --pixel",
            )
        };
        let index = transform
            .spacing()
            .ok_or_else(sheared)
            .and_then(|spacing| Ok(NearestIndex::from_region(&region).with_spacing(spacing)?));
        Ok((index.map_err(|error| error.in_file(&self.target.path))?, transform))
    }
}

fn hint_degrees(context: &Context) {
    context.console.hint("distances are in degrees on the flat map, not on the globe");
}
