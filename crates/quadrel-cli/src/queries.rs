//! What the commands that answer a CSV of points share: its units and its columns.

use std::collections::HashSet;
use std::path::Path;

use clap::Args;
use quadrel::Frame;
use quadrel_io::internal::PointTable;
use quadrel_io::{Error, Georef, Transform};

use crate::console::Console;

#[derive(Args)]
pub(crate) struct Units {
    /// Take positions and distances in pixels, even on a georeferenced raster
    #[arg(long)]
    pixel: bool,
}

impl Units {
    /// The transform from pixels to the units of the points in the file at `path`.
    pub(crate) fn transform(
        &self,
        georef: &Georef,
        points: &PointTable,
        path: &Path,
        console: &Console,
    ) -> Result<Transform, Error> {
        let transform = georef.transform.filter(|_| !self.pixel);
        match (&transform, &georef.crs) {
            _ if !points.is_lon_lat() || self.pixel => {}
            (None, _) => {
                console.warn("the raster is not georeferenced, so lon and lat are taken as pixels")
            }
            (_, Some(crs)) if crs.wkt().is_some() && !crs.is_geographic() => {
                let name = crs.name().unwrap_or("a projection");
                return Err(Error::options(format!(
                    "its points are longitudes and latitudes, but the raster is in {name}; reproject them, and name the columns x and y"
                )).in_file(path));
            }
            (_, None) => console.warn(
                "the raster's CRS is unknown, so lon and lat are taken as its map coordinates",
            ),
            _ => {}
        }
        Ok(transform.unwrap_or(Transform::IDENTITY))
    }
}

pub(crate) fn hint_if_all_outside(
    points: &PointTable,
    transform: Transform,
    frame: Frame,
    console: &Console,
) {
    let mut points = points.positions().iter().flatten().peekable();
    if points.peek().is_some() && points.all(|&point| transform.pixel_at(point, frame).is_none()) {
        console.hint("no point is inside the raster; check the points' units, and see --pixel");
    }
}

/// The points' columns and then those `added`. An input column whose name is taken gets a number.
pub(crate) fn columns(points: &PointTable, added: &[&str]) -> Vec<String> {
    let mut taken: HashSet<String> = added.iter().map(ToString::to_string).collect();
    let own = points.names().iter().map(|name| {
        let numbered = (1..).map(|number| format!("{name}_{number}"));
        let mut candidates = [name.clone()]
            .into_iter()
            .chain(numbered.filter(|other| !points.names().contains(other)));
        candidates.find(|candidate| taken.insert(candidate.clone())).unwrap_or_default()
    });
    own.chain(added.iter().map(ToString::to_string)).collect()
}
