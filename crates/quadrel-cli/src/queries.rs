//! The options of the commands that answer a CSV of points.

use clap::Args;
use quadrel_io::{Crs, jobs};

/// Which columns of a CSV file hold its points, and what they are in.
#[derive(Args)]
pub(crate) struct Coordinates {
    /// Take positions and distances in pixels, even on a georeferenced raster
    #[arg(long)]
    pub pixel: bool,
    /// The columns that hold the points [default: x,y or lon,lat, whichever fits]
    #[arg(long, value_name = "X,Y", value_parser = parse_column_names)]
    pub xy: Option<[String; 2]>,
    /// The CRS of the points [default: the raster's, or WGS 84 for lon,lat on a projected raster]
    #[arg(long, value_name = "CRS", conflicts_with = "pixel")]
    pub points_crs: Option<Crs>,
}

pub(crate) fn parse_column_names(text: &str) -> Result<[String; 2], &'static str> {
    match Vec::from_iter(text.split(',').map(str::trim))[..] {
        [x, y] if !x.is_empty() && !y.is_empty() && x != y => Ok([x.to_owned(), y.to_owned()]),
        _ => Err("expected the names of two columns, with x or longitude first, such as lon,lat"),
    }
}

impl Coordinates {
    pub(crate) fn for_job(&self) -> jobs::Coordinates {
        let mut coordinates = jobs::Coordinates::default();
        coordinates.pixel = self.pixel;
        coordinates.xy = self.xy.clone();
        coordinates.crs = self.points_crs.clone();
        coordinates
    }
}
