use std::path::PathBuf;

use clap::{Args, value_parser};
use quadrel_io::{Error, jobs};

use crate::console::count;
use crate::context::Context;
use crate::destination::TableDestination;
use crate::options::{FirstInput, Reading, bad_usage, parse_distance};
use crate::queries::{Coordinates, parse_column_names};

/// Find the nearest pixels of a region, or the nearest points, for each row of a CSV
///
/// Each row is written once for each match, with rank, nearest_x, nearest_y and distance added.
/// For a CSV of targets, nearest_row follows: the target's row, counted from 1 under the header.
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
    coordinates: Coordinates,
    /// The columns that hold the points in a CSV of targets
    #[arg(long, value_name = "X,Y", value_parser = parse_column_names)]
    target_xy: Option<[String; 2]>,
    #[command(flatten)]
    target: FirstInput,
    /// A CSV file with the columns x and y, or lon and lat
    #[arg(index = 2, help_heading = None::<&str>)]
    queries: PathBuf,
}

impl Nearest {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let is_table = self.is_target_a_table();
        self.check_options(is_table);
        let mut job = jobs::Nearest::default();
        job.search.k = self.k.into();
        job.search.max_distance = self.max_distance;
        job.coordinates = self.coordinates.for_job();
        job.target_xy = self.target_xy.clone();
        let answered = self.table.create()?.write(|rows| {
            if is_table {
                job.run_on_points(&self.target.path, &self.queries, rows, &context.job)
            } else {
                job.run(&context.open(&self.target.input())?, &self.queries, rows, &context.job)
            }
        })?;
        let without = match answered.points - answered.found {
            0 => String::new(),
            unmatched => format!(", {unmatched} with no match"),
        };
        let rows = count(answered.points, "row");
        let place = self.table.destination.phrase();
        context.console.summary(format_args!("wrote the matches of {rows}{place}{without}"));
        Ok(())
    }

    fn is_target_a_table(&self) -> bool {
        let extension = self.target.path.extension().unwrap_or_default();
        let is_text = ["csv", "tsv", "txt"].iter().any(|text| extension.eq_ignore_ascii_case(text));
        is_text && !quadrel_io::is_raster(&self.target.path)
    }

    fn check_options(&self, is_table: bool) {
        if is_table && self.target.reading != Reading::default() {
            bad_usage("the input options are for a raster, and the target is a table of points");
        }
        if is_table && self.coordinates.points_crs.is_some() {
            bad_usage("--points-crs is for a raster, and the target is a table of points");
        }
        if !is_table && self.target_xy.is_some() {
            bad_usage("--target-xy is for a table of points, and the target is a raster");
        }
    }
}
