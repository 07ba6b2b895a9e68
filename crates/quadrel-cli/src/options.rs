//! The options that several commands share.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, value_parser};
use quadrel::{Connectivity, Rect};
use quadrel_io::{Crs, Nodata, Selection};

#[derive(Args)]
#[command(next_help_heading = "General options", next_display_order = 900)]
pub(crate) struct Global {
    /// Use this many threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Stay within this, such as 500MB or 2GiB: work in tiles if the command can, and else refuse [default: 80% of what is free]
    #[arg(long, global = true, value_name = "SIZE", value_parser = parse_size)]
    pub memory_limit: Option<u64>,
    /// Print no progress, hints or summary
    #[arg(short, long, global = true)]
    pub quiet: bool,
}

/// A raster, and how to read it.
#[derive(Args)]
pub(crate) struct Input {
    /// A TIFF, GeoTIFF, PNG, netpbm, ASCII grid, .npy, .qdr or .lqt file. Several on one grid, a folder or a quoted glob are one raster
    #[arg(index = 1, value_name = "INPUT", required = true)]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

/// The same for a command that takes another path after it.
#[derive(Args)]
pub(crate) struct FirstInput {
    /// A TIFF, GeoTIFF, PNG, netpbm, ASCII grid, .npy, .qdr or .lqt file. A folder or a quoted glob of them on one grid is one raster
    #[arg(index = 1, value_name = "INPUT")]
    pub path: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
}

impl FirstInput {
    pub(crate) fn input(&self) -> Input {
        self.with_path(&self.path)
    }

    /// Another raster, to be read in the same way.
    pub(crate) fn with_path(&self, path: &Path) -> Input {
        Input { paths: vec![path.to_owned()], reading: self.reading.clone() }
    }
}

#[derive(Args, Clone, Default, PartialEq)]
#[command(next_help_heading = "Input options")]
pub(crate) struct Reading {
    /// Keep only these values: 3 or 1,4,7 or 10..20 (inclusive) or '>0.5' or '!=0'
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    pub select: Option<Selection>,
    /// Give the value 1 to the selected pixels, or else to those that are not 0, and drop the rest
    #[arg(long)]
    pub merge: bool,
    /// Replace the file's nodata with this value, or with none
    #[arg(long, value_name = "V|none", allow_hyphen_values = true)]
    pub nodata: Option<Nodata>,
    /// Read this band, counted from 1
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    pub band: Option<u16>,
    /// Read only this part, given in pixels
    #[arg(long, value_name = "X,Y,W,H", allow_hyphen_values = true, value_parser = parse_window)]
    pub window: Option<Rect>,
    /// Replace the file's CRS with an EPSG code, such as EPSG:5070, or with WKT
    #[arg(long)]
    pub crs: Option<Crs>,
}

#[derive(Args)]
pub(crate) struct Touching {
    /// Join pixels across sides only (4), or across corners too (8)
    #[arg(long, value_name = "4|8", default_value = "4", hide_possible_values = true,
        value_parser = PossibleValuesParser::new(["4", "8"]).map(parse_connectivity))]
    connectivity: Connectivity,
    /// Short for --connectivity 8
    #[arg(short = '8', conflicts_with = "connectivity")]
    eight: bool,
}

impl Touching {
    pub(crate) fn connectivity(&self) -> Connectivity {
        if self.eight { Connectivity::Eight } else { self.connectivity }
    }
}

/// Ends the process as the parser does, for options that it cannot check by itself.
pub(crate) fn bad_usage(message: impl Display) -> ! {
    crate::ending::remove_unfinished_files();
    clap::Error::raw(clap::error::ErrorKind::InvalidValue, format!("{message}\n")).exit()
}

pub(crate) fn parse_pixel(text: &str) -> Result<[u32; 2], &'static str> {
    whole_numbers(text).ok_or("expected a pixel's column and row, such as 120,45")
}

pub(crate) fn whole_numbers<const N: usize>(text: &str) -> Option<[u32; N]> {
    let numbers: Option<Vec<u32>> =
        text.split(',').map(|number| number.trim().parse().ok()).collect();
    numbers?.try_into().ok()
}

fn parse_connectivity(text: String) -> Connectivity {
    if text == "8" { Connectivity::Eight } else { Connectivity::Four }
}

fn parse_window(text: &str) -> Result<Rect, &'static str> {
    let window = whole_numbers(text).map(|[x, y, width, height]| Rect::new(x, y, width, height));
    window
        .filter(|window| window.area() > 0)
        .ok_or("expected four whole numbers of pixels, such as 0,0,512,256, with W and H above 0")
}

fn parse_size(text: &str) -> Result<u64, &'static str> {
    parse_size::parse_size(text).map_err(|_| "expected a size such as 500MB or 2GiB")
}

pub(crate) fn parse_distance(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&distance| distance >= 0.0)
        .ok_or("expected a number that is not negative")
}

pub(crate) fn parse_area(text: &str) -> Result<u64, &'static str> {
    text.parse().map_err(|_| "an area is a whole number of pixels, and is not negative")
}
