use std::path::PathBuf;

use clap::{Args, value_parser};
use quadrel_io::{Error, Length, jobs};

use crate::console::count;
use crate::context::Context;
use crate::options::{FirstInput, Reading, bad_usage};
use crate::queries::{Coordinates, parse_column_names};
use crate::table::TableDestination;

/// Find the nearest pixels of a region, or the nearest points, for each row of a CSV
///
/// Each row is written once for each match, with rank, nearest_x, nearest_y and distance added.
/// For a CSV of targets, nearest_row follows: the target's row, counted from 1 under the header.
/// Distances are straight lines to pixel centres, in map units on a georeferenced raster.
#[derive(Args)]
#[command(
    mut_arg("path", |path| path.value_name("TARGET").help("A raster, whose region is searched, or a file of points")),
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
    /// Find none that is farther than this: in the units of the distances, or a length such as 2km
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    max_distance: Option<Length>,
    #[command(flatten)]
    coordinates: Coordinates,
    /// The columns that hold the points in a CSV of targets
    #[arg(long, value_name = "X,Y", value_parser = parse_column_names)]
    target_xy: Option<[String; 2]>,
    #[command(flatten)]
    target: FirstInput,
    /// A CSV file with the columns x and y, or lon and lat, or a layer of points
    #[arg(index = 2, help_heading = None::<&str>)]
    queries: PathBuf,
}

impl Nearest {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let is_table = self.is_target_a_table();
        self.check_options(is_table);
        let mut job = jobs::Nearest::default();
        job.search.k = self.k.into();
        job.search.max_distance = self.max_distance.as_ref().and_then(Length::as_pixels);
        job.coordinates = self.coordinates.for_job();
        job.target_xy = self.target_xy.clone();
        let answered = self.table.create(context)?.write(|rows| {
            let queries = context.partner(&self.queries, quadrel_io::list_vectors)?;
            if is_table {
                return job.run_on_points(&self.target.path, &queries, rows, &context.job);
            }
            let input = context.open(&self.target.input())?;
            if let Some(most) = &self.max_distance {
                job.search.max_distance = Some(match self.coordinates.pixel {
                    true => context.job.pixels_along(most, &input)?,
                    false => context.job.map_units_along(most, &input)?,
                });
            }
            job.run(&input, &queries, rows, &context.job)
        })?;
        let without = match answered.points - answered.found {
            0 => String::new(),
            unmatched => format!(", {unmatched} with no match"),
        };
        let rows = count(answered.points, "row");
        let place = self.table.destination.phrase(context);
        context.console.summary(format_args!("wrote the matches of {rows}{place}{without}"));
        Ok(())
    }

    fn is_target_a_table(&self) -> bool {
        const OF_POINTS: [&str; 11] = [
            "csv",
            "tsv",
            "txt",
            "geojson",
            "json",
            "gpkg",
            "shp",
            "fgb",
            "parquet",
            "geoparquet",
            "zip",
        ];
        let path = quadrel_io::without_secrets(&self.target.path);
        let name = path.to_string_lossy().to_lowercase();
        let extension = name.trim_end_matches(".gz").rsplit('.').next().unwrap_or_default();
        let may_be = OF_POINTS.contains(&extension) || extension.starts_with("gpkg/");
        let is_list = name.starts_with('@') && !path.exists();
        may_be && !is_list && !quadrel_io::is_raster(&self.target.path)
    }

    fn check_options(&self, is_table: bool) {
        if is_table && self.target.reading != Reading::default() {
            bad_usage("the input options are for a raster, and the target is a table of points");
        }
        if is_table && self.coordinates.points_crs.is_some() {
            bad_usage("--points-crs is for a raster, and the target is a table of points");
        }
        if is_table && self.max_distance.as_ref().is_some_and(|most| most.as_pixels().is_none()) {
            bad_usage(
                "distances between points are in their own units, so --max-distance can have none",
            );
        }
        if !is_table && self.target_xy.is_some() {
            bad_usage("--target-xy is for a table of points, and the target is a raster");
        }
    }
}
