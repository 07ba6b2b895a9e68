//! Where a raster lies on the Earth.

mod area;
mod crs;
mod transform;

use std::fmt::Display;

use geotiff_core::geokeys::{self, GeoKeyDirectory};
use quadrel::Frame;

use crate::{Error, Result};

pub use area::GroundArea;
pub use crs::Crs;
pub use transform::Transform;

/// A raster's place on the map. The default is none: plain pixel coordinates.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Georef {
    /// From pixel corners to map coordinates.
    pub transform: Option<Transform>,
    /// The system of those map coordinates.
    pub crs: Option<Crs>,
    /// A GeoTIFF's own description of a CRS that has no [`Crs`], kept to be written again.
    pub(crate) untranslated: Option<GeoKeys>,
}

#[derive(Clone, Debug)]
pub(crate) struct GeoKeys(pub GeoKeyDirectory);

/// The length of the unit that a GeoTIFF names for its projected coordinates.
pub(crate) fn metres_per_unit(keys: &GeoKeyDirectory) -> Option<f64> {
    const LINEAR_UNIT_SIZE: u16 = 3077;
    match keys.get_short(geokeys::PROJ_LINEAR_UNITS) {
        Some(9001) => Some(1.0),
        Some(9002) => Some(0.3048),
        Some(9003) => Some(1200.0 / 3937.0),
        Some(9036) => Some(1000.0),
        _ => keys.get_double(LINEAR_UNIT_SIZE)?.first().copied(),
    }
}

impl PartialEq for GeoKeys {
    /// Citations are only names, and are left aside.
    fn eq(&self, other: &Self) -> bool {
        let within = |a: &GeoKeyDirectory, b: &GeoKeyDirectory| {
            a.keys.iter().all(|key| {
                (a.get_short(key.id), a.get_double(key.id))
                    == (b.get_short(key.id), b.get_double(key.id))
            })
        };
        within(&self.0, &other.0) && within(&other.0, &self.0)
    }
}

impl Georef {
    /// Fails unless two rasters, each with a name for the message, have one size and lie on one
    /// grid: their corners are within a hundredth of a pixel, and their CRSs do not differ where
    /// both have one.
    pub fn check_grids(rasters: [(impl Display, Frame, &Self); 2]) -> Result<()> {
        let [(_, frame, georef), (_, other_frame, other)] = rasters;
        if frame == other_frame && georef.has_grid_of(other, frame) {
            return Ok(());
        }
        let [first, second] = rasters.map(|(name, frame, georef)| {
            let transform = georef
                .transform
                .map_or("no transform".to_owned(), |t| format!("transform {:?}", t.terms()));
            let unnamed = if georef.untranslated.is_some() { "a CRS of its own" } else { "no CRS" };
            let crs = georef.crs.as_ref().map_or(unnamed.to_owned(), Crs::label);
            format!("{name} has {frame} pixels, {transform} and {crs}")
        });
        let mend = match (georef.transform, other.transform) {
            _ if frame != other_frame => "resample one with gdalwarp",
            (Some(_), None) | (None, Some(_)) => "georeference both, or convert both to .png",
            (own, others) if own == others => "if the two CRSs are really one, name it with --crs",
            _ => "resample one with gdalwarp",
        };
        Err(Error::options(format!("the grids differ: {first}, but {second}; {mend}")))
    }

    /// Whether it has a CRS that only a GeoTIFF's own keys describe.
    pub(crate) fn has_lost_crs(&self) -> bool {
        self.crs.is_none() && self.untranslated.is_some()
    }

    fn has_grid_of(&self, other: &Self, frame: Frame) -> bool {
        let [own, others] =
            [self, other].map(|georef| georef.transform.unwrap_or(Transform::IDENTITY));
        let (width, height) = (f64::from(frame.width()), f64::from(frame.height()));
        let is_close = |corner: &[f64; 2]| {
            let moved = others.to_pixels(own.apply(*corner));
            (moved[0] - corner[0]).hypot(moved[1] - corner[1]) < 0.01
        };
        let has_system = |georef: &Self| georef.crs.is_some() || georef.untranslated.is_some();
        let code = |georef: &Self| georef.crs.as_ref().and_then(Crs::identifier);
        let one_system = (&self.crs, &self.untranslated) == (&other.crs, &other.untranslated)
            || code(self).is_some() && code(self) == code(other);
        [[0.0, 0.0], [width, 0.0], [0.0, height], [width, height]].iter().all(is_close)
            && (one_system || !has_system(self) || !has_system(other))
    }
}
