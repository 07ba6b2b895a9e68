//! Chooses among a table's pairs of coordinates.

use quadrel::Frame;

use super::PointTable;
use super::header::Pair;
use crate::geo::{Locator, PointSpace};
use crate::{Crs, Error, Georef, Result};

/// About how many rows are looked at.
const SAMPLE_ROWS: usize = 1000;
/// A pair fits if its share of points on the raster is at least this much of the best pair's.
const GOOD_ENOUGH: f64 = 0.9;

/// A pair, tried on some rows.
struct Trial {
    pair: Pair,
    locator: Locator,
    points: Vec<Option<[f64; 2]>>,
    /// Of the rows that have a point.
    share_inside: f64,
}

impl Pair {
    fn space(self, crs: Option<&Crs>) -> PointSpace<'_> {
        match crs {
            Some(crs) => PointSpace::Crs(crs),
            None if self.is_lon_lat => PointSpace::LonLat,
            None => PointSpace::Map,
        }
    }
}

impl PointTable {
    /// Takes the positions from the pair of columns that fits a raster, and gives the way from
    /// them to its pixels. They are in `crs` if that is given.
    pub(crate) fn fit_to_grid(
        &mut self,
        georef: &Georef,
        frame: Frame,
        crs: Option<&Crs>,
    ) -> Result<Locator> {
        if self.has_several_pairs()
            && georef.transform.is_some()
            && let Some(pair) = self.best_pair(georef, frame, crs)
        {
            self.use_pair(pair)?;
        }
        let locator = Locator::on_grid(georef, frame, self.pair.space(crs))?;
        let mut points = self.positions.iter().flatten().peekable();
        if crs.is_none()
            && locator.reprojects()
            && points.peek().is_some()
            && points.all(|[x, y]| x.abs() > 360.0 || y.abs() > 90.0)
        {
            let [x, y] = self.coordinate_names();
            return Err(Error::options(format!(
                "{x} and {y} do not hold longitudes and latitudes; name their CRS with `points_crs`, or other columns with `xy`"
            )));
        }
        Ok(locator)
    }

    /// The first pair that puts about as many points on the raster as any.
    fn best_pair(&self, georef: &Georef, frame: Frame, crs: Option<&Crs>) -> Option<Pair> {
        let step = self.starts.len().div_ceil(SAMPLE_ROWS).max(1);
        let starts = Vec::from_iter(self.starts.iter().copied().step_by(step));
        let mut trials = Vec::new();
        for &pair in &self.header.pairs {
            let Ok(locator) = Locator::on_grid(georef, frame, pair.space(crs)) else { continue };
            let decimals = self.decimals(&starts, pair);
            let point = |&start: &usize| match self
                .coordinates(start, pair)
                .map(|cell| decimals.parse(&cell))
            {
                [Ok(x), Ok(y)] => Some([x, y]),
                _ => None,
            };
            let points = Vec::from_iter(starts.iter().map(point));
            let count = points.iter().flatten().count();
            let inside =
                points.iter().flatten().filter_map(|&at| locator.pixel_at(at, frame)).count();
            if count > 0 {
                let share_inside = inside as f64 / count as f64;
                trials.push(Trial { pair, locator, points, share_inside });
            }
        }
        // Metres within a plot lie on a world map too, but not where the longitudes say.
        let lon_lat = trials.iter().find(|trial| trial.pair.is_lon_lat).filter(|_| crs.is_none());
        let is_doubtful =
            |trial: &&Trial| lon_lat.is_some_and(|lon_lat| trial.contradicts(lon_lat));
        let best = trials.iter().map(|trial| trial.share_inside).fold(0.0, f64::max);
        let fitting = trials.iter().filter(|trial| trial.share_inside >= GOOD_ENOUGH * best);
        fitting.min_by_key(is_doubtful).map(|trial| trial.pair)
    }

    /// Takes the positions from a pair of the kind that another table uses, if it has one: both
    /// are then longitudes and latitudes, or neither is.
    pub(crate) fn use_kind_of(&mut self, other: &Self) -> Result<()> {
        match self.header.pairs.iter().find(|pair| pair.is_lon_lat == other.is_lon_lat()) {
            Some(&pair) => self.use_pair(pair),
            None => Ok(()),
        }
    }
}

impl Trial {
    /// Whether most of its points lie more than a degree from those of longitude and latitude.
    fn contradicts(&self, lon_lat: &Self) -> bool {
        let mut compared = 0;
        let mut apart = 0;
        for (&point, &other) in self.points.iter().zip(&lon_lat.points) {
            let on_map = point.and_then(|point| self.locator.on_map(point));
            if let Some((on_map, other)) = on_map.zip(other)
                && let Some(degrees) = lon_lat.locator.degrees_between(other, on_map)
            {
                compared += 1;
                apart += usize::from(degrees > 1.0);
            }
        }
        2 * apart > compared
    }
}
