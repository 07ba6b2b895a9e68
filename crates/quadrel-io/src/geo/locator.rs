//! Where the points of a query lie among a raster's pixels, or among other points.

use quadrel::{Frame, Match, NearestIndex};

use super::bounds::{Bounds, distance};
use super::chart::Chart;
use super::system::DEGREE;
use super::turn::Turn;
use super::{Crs, Georef, Reprojection, Transform};
use crate::{Error, Result};

/// What the coordinates of some points are in.
#[derive(Clone, Copy, Debug)]
pub(crate) enum PointSpace<'a> {
    /// Pixels, even on a georeferenced raster.
    Pixels,
    /// The coordinates of the raster or of the targets.
    Map,
    /// Longitude and latitude, on a datum that is not named.
    LonLat,
    /// This system.
    Crs(&'a Crs),
}

/// Takes points to a raster's pixels or to target points. It reprojects them if need be, and finds
/// a longitude whichever way the two sides count.
pub(crate) struct Locator {
    transform: Transform,
    /// Of the raster or the targets, on their map.
    extent: Bounds,
    /// Set if x on that map is a longitude.
    turn: Option<Turn>,
    conversion: Option<Box<Conversion>>,
    notes: Vec<String>,
}

struct Conversion {
    source: Chart,
    target: Chart,
}

impl Locator {
    /// For the pixels of a raster. It fails if the points cannot be reprojected to its CRS.
    pub(crate) fn on_grid(georef: &Georef, frame: Frame, space: PointSpace<'_>) -> Result<Self> {
        let transform = georef.transform.filter(|_| !matches!(space, PointSpace::Pixels));
        let Some(transform) = transform else {
            let mut locator = Self::flat(Transform::IDENTITY, Bounds::of_rect(frame.rect()));
            match space {
                PointSpace::Pixels | PointSpace::Map => {}
                PointSpace::LonLat => locator
                    .note("the raster is not georeferenced, so lon and lat are taken as pixels"),
                PointSpace::Crs(_) => {
                    return Err(Error::options(
                        "the points have a CRS, but the raster is not georeferenced",
                    ));
                }
            }
            return Ok(locator);
        };
        Self::flat(transform, transform.extent(frame)).with_systems(space, georef.crs.as_ref())
    }

    /// For target points, which are in `crs` if that is known.
    pub(crate) fn among_points(
        targets: &[[f64; 2]],
        crs: Option<&Crs>,
        space: PointSpace<'_>,
    ) -> Result<Self> {
        Self::flat(Transform::IDENTITY, Bounds::of(targets)).with_systems(space, crs)
    }

    fn flat(transform: Transform, extent: Bounds) -> Self {
        Self { transform, extent, turn: None, conversion: None, notes: Vec::new() }
    }

    fn note(&mut self, text: impl Into<String>) {
        self.notes.push(text.into());
    }

    fn with_systems(mut self, space: PointSpace<'_>, target: Option<&Crs>) -> Result<Self> {
        let mut turn = target.and_then(Turn::of);
        match (space, target) {
            (PointSpace::Pixels | PointSpace::Map, _) => {}
            (PointSpace::Crs(source), Some(target)) => self.convert(source, target)?,
            (PointSpace::Crs(_), None) => {
                return Err(Error::options(
                    "the points have a CRS, but the raster or the targets have none; give them one",
                ));
            }
            (PointSpace::LonLat, Some(target)) if counts_degrees_from_greenwich(target) => {
                if !target.is_modern() {
                    let name = target.short_name();
                    self.note(format!("lon and lat are taken to be in {name}, not in WGS 84"));
                }
            }
            (PointSpace::LonLat, Some(target)) if target.wkt().is_some() => {
                self.convert(&Crs::from_epsg(4326), target)?;
            }
            (PointSpace::LonLat, _) => {
                self.note(
                    "the raster's CRS is unknown, so lon and lat are taken as its map coordinates",
                );
                let has_latitudes = self.extent.min[1] >= -100.0 && self.extent.max[1] <= 100.0;
                turn = has_latitudes.then_some(Turn::DEGREES);
            }
        }
        self.turn = turn.filter(|turn| turn.spans_longitudes(self.extent));
        Ok(self)
    }

    fn convert(&mut self, source: &Crs, target: &Crs) -> Result<()> {
        if !source.is_like(target) {
            self.notes.extend(Reprojection::new(source, target)?.notes);
            let conversion =
                Conversion { source: Chart::new(source)?, target: Chart::new(target)? };
            self.conversion = Some(Box::new(conversion));
        }
        Ok(())
    }

    /// From pixels to the map on which distances are measured.
    pub(crate) fn transform(&self) -> Transform {
        self.transform
    }

    /// Whether points are reprojected.
    pub(crate) fn reprojects(&self) -> bool {
        self.conversion.is_some()
    }

    /// The name of the map's unit, if its coordinates are longitudes and latitudes.
    pub(crate) fn angular_unit(&self) -> Option<&'static str> {
        self.turn
            .map(|turn| if turn == Turn::DEGREES { "degrees" } else { "the CRS's unit of angle" })
    }

    /// About how many degrees a point lies from a position on the map, if that can be told.
    pub(crate) fn degrees_between(&self, point: [f64; 2], position: [f64; 2]) -> Option<f64> {
        let [x, y] = self.on_map(point)?;
        match (self.turn, &self.conversion) {
            (Some(turn), _) => {
                let point = [x + turn.shift_toward(x, position[0]), y];
                Some(distance(point, position) / turn.0 * 360.0)
            }
            (None, Some(conversion)) => {
                Some(distance([x, y], position) / conversion.target.degree())
            }
            (None, None) => None,
        }
    }

    /// What the user should know of how points are placed, a line each.
    pub(crate) fn notes(&self) -> &[String] {
        &self.notes
    }

    /// A point in the coordinates of the map, or `None` if it cannot be reprojected.
    #[inline]
    pub(crate) fn on_map(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        let Some(conversion) = &self.conversion else { return Some(point) };
        let Conversion { source, target } = &**conversion;
        if source.is_geographic && !source.turn?.is_longitude(point[0]) {
            return None;
        }
        let point = target.point_for(source.place_of(point)?)?;
        Some(target.repeat_near(point, self.extent.centre()[0]))
    }

    /// The pixel in which a point lies, if that is in the frame.
    #[inline]
    pub(crate) fn pixel_at(&self, point: [f64; 2], frame: Frame) -> Option<[u32; 2]> {
        let point = self.on_map(point)?;
        self.transform.pixel_at(point, frame).or_else(|| {
            let shifts = self.shifts(point)?;
            shifts
                .into_iter()
                .find_map(|shift| self.transform.pixel_at_shifted(point, shift, frame))
        })
    }

    /// The whole turns that bring a longitude nearest to the middle of the map, and then one turn
    /// less and one more. Every pixel or target is nearest to one of the three.
    fn shifts(&self, [x, _]: [f64; 2]) -> Option<[f64; 3]> {
        let turn = self.turn.filter(|turn| self.reprojects() || turn.is_longitude(x))?;
        let nearest = turn.shift_toward(x, self.extent.centre()[0]);
        Some([nearest, nearest - turn.0, nearest + turn.0])
    }

    /// The `k` nearest targets at most `radius` away, nearest first. Longitudes are compared the
    /// short way round.
    pub(crate) fn nearest(
        &self,
        index: &NearestIndex,
        point: [f64; 2],
        k: usize,
        mut radius: f64,
    ) -> Vec<Match> {
        let Some(point) = self.on_map(point) else { return Vec::new() };
        let Some(shifts) = self.shifts(point) else {
            return index.k_nearest_within(self.transform.to_pixels(point), k, radius);
        };
        let mut matches: Vec<Match> = Vec::new();
        for shift in shifts {
            let x = point[0] + shift;
            let gap = (self.extent.min[0] - x).max(x - self.extent.max[0]);
            if gap > radius {
                continue;
            }
            let position = self.transform.to_pixels_shifted(point, shift);
            let found = index.k_nearest_within(position, k, radius);
            matches = if matches.is_empty() { found } else { merged(matches, found, k) };
            if matches.len() == k
                && let Some(farthest) = matches.last()
            {
                radius = farthest.distance;
            }
        }
        matches
    }
}

/// The `k` nearest of two lists. A target that is in both counts once, at the lesser distance.
fn merged(mut matches: Vec<Match>, more: Vec<Match>, k: usize) -> Vec<Match> {
    if more.is_empty() {
        return matches;
    }
    matches.extend(more);
    matches.sort_unstable_by(|a, b| a.id.cmp(&b.id).then(a.distance.total_cmp(&b.distance)));
    matches.dedup_by_key(|found| found.id);
    matches.sort_unstable_by(|a, b| a.distance.total_cmp(&b.distance).then(a.id.cmp(&b.id)));
    matches.truncate(k);
    matches
}

/// Whether a system's coordinates are what people mean by longitude and latitude.
fn counts_degrees_from_greenwich(crs: &Crs) -> bool {
    crs.system().is_some_and(|system| {
        system.projection.is_none() && system.unit == DEGREE && system.datum.prime_meridian == 0.0
    })
}

impl std::fmt::Debug for Locator {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Locator").field("transform", &self.transform).finish_non_exhaustive()
    }
}
