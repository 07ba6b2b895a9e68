//! What the coordinates of a file's shapes are in, and the way from those to a grid.

use quadrel::{Coverage, Frame};

use super::records::Records;
use crate::geo::Overlay;
use crate::{Crs, Error, Georef, Result, Transform};

pub(crate) enum Space {
    /// With the width and the height of their image, if the file gives those.
    Pixels(Option<[u32; 2]>),
    /// The map, by a CRS that the file names or leaves unsaid.
    Map(Option<Crs>),
}

/// The grid that shapes are laid over.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    pub frame: Frame,
    pub georef: &'a Georef,
    pub coverage: Coverage,
    pub memory_limit: u64,
}

impl Space {
    pub(crate) fn of(records: &Records<'_>) -> Self {
        match records.image_size {
            Some(size) => Self::Pixels((!size.contains(&0)).then_some(size)),
            None => Self::Map(records.crs.clone()),
        }
    }

    /// The CRS that shapes with these points are taken to be in, beside a raster.
    pub(crate) fn crs_on<'a>(
        &self,
        georef: &Georef,
        points: impl Iterator<Item = &'a [f64; 2]>,
        notes: &mut Vec<String>,
    ) -> Option<Crs> {
        match (self, georef.transform.and(georef.crs.as_ref())) {
            (Self::Pixels(_), _) => None,
            (Self::Map(None), Some(target)) => Some(guess_crs(target, points, notes)),
            (Self::Map(named), _) => named.clone(),
        }
    }

    /// The way onto a grid for shapes in the CRS `source`. With no transform, they are in pixels.
    pub(crate) fn overlay<'a>(
        &self,
        source: Option<&Crs>,
        points: impl Iterator<Item = &'a [f64; 2]>,
        Target { frame, georef, coverage, memory_limit }: Target<'_>,
    ) -> Result<Overlay> {
        if let &Self::Pixels(Some([width, height])) = self
            && [width, height] != [frame.width(), frame.height()]
        {
            return Err(Error::options(format!(
                "its image has {width} x {height} pixels, but the raster {frame}"
            )));
        }
        let (Self::Map(_), Some(transform)) = (self, georef.transform) else {
            return Ok(Overlay::direct(frame, Transform::IDENTITY, None));
        };
        match (source, &georef.crs) {
            (Some(source), Some(target)) if !source.is_like(target) => {
                check_coordinates(source, points)?;
                Overlay::reprojected(frame, transform, [source, target], coverage, memory_limit)
            }
            (source, target) => Ok(Overlay::direct(frame, transform, target.as_ref().or(source))),
        }
    }
}

/// The CRS of a file that names none. The standard knows only WGS 84, but many such files are in the
/// CRS of their raster.
fn guess_crs<'a>(
    target: &Crs,
    points: impl Iterator<Item = &'a [f64; 2]>,
    notes: &mut Vec<String>,
) -> Crs {
    let name = target.short_name();
    if target.is_geographic() {
        if !target.is_modern() {
            notes.push(format!(
                "it names no CRS, so it was taken to be in {name}; if it is in WGS 84, convert it with ogr2ogr"
            ));
        }
        return target.clone();
    }
    // World layers overshoot by rounding, or by the half pixel of the grid that they came from.
    let is_lon_lat = |[x, y]: &[f64; 2]| x.abs() <= 360.5 && y.abs() <= 90.5;
    let mut points = points.peekable();
    if target.is_local() || points.peek().is_none() || !points.all(is_lon_lat) {
        return target.clone();
    }
    notes.push(format!(
        "it names no CRS, so it was reprojected from longitude and latitude to {name}"
    ));
    Crs::from_epsg(4326)
}

/// Refuses numbers that cannot be in their CRS, which clipping would drop without a word.
fn check_coordinates<'a>(crs: &Crs, mut points: impl Iterator<Item = &'a [f64; 2]>) -> Result<()> {
    let largest = if crs.is_geographic() { [720.0, 180.0] } else { [1e70; 2] };
    match points.find(|[x, y]| x.abs() > largest[0] || y.abs() > largest[1]) {
        Some(point) => Err(Error::invalid(format!(
            "the point {point:?} has no place in {}; correct the file's CRS",
            crs.short_name()
        ))),
        None => Ok(()),
    }
}
