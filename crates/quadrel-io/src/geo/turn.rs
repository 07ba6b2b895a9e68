//! Longitudes that differ by a whole turn name one meridian.

use std::f64::consts::TAU;

use super::Crs;
use super::bounds::Bounds;

/// The distance along x after which a map repeats: 360 in degrees, and 400 in grads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Turn(pub f64);

impl Turn {
    pub(crate) const DEGREES: Self = Self(360.0);

    /// That of a system of longitudes and latitudes, and `None` for any other.
    pub(crate) fn of(crs: &Crs) -> Option<Self> {
        let system = crs.system().filter(|system| system.projection.is_none())?;
        let length = TAU / system.unit;
        // A definition gives its unit in radians, to a few digits.
        let is_whole = (length / length.round() - 1.0).abs() < 1e-6;
        Some(Self(if is_whole { length.round() } else { length }))
    }

    /// Whether x is a longitude by either convention, from -180 or from 0. A larger number is more
    /// likely in another unit, and must not be wrapped onto the map.
    pub(crate) fn is_longitude(self, x: f64) -> bool {
        x.abs() <= self.0
    }

    /// The same for a grid or a polygon, which may run on past the end of its convention.
    pub(crate) fn spans_longitudes(self, bounds: Bounds) -> bool {
        bounds.min[0].abs() <= 2.0 * self.0 && bounds.max[0].abs() <= 2.0 * self.0
    }

    /// The whole turns that bring x nearest to `goal`. It is 0 if x is as near as any.
    pub(crate) fn shift_toward(self, x: f64, goal: f64) -> f64 {
        let turns = (goal - x) / self.0;
        if turns.abs() <= 0.5 { 0.0 } else { turns.round() * self.0 }
    }

    /// Each shift by whole turns after which `moved` meets `fixed` along x.
    pub(crate) fn shifts_onto(self, moved: Bounds, fixed: Bounds) -> Vec<f64> {
        // Boxes of longitudes are never farther apart, so this only bounds the work on bad input.
        const MOST_TURNS: f64 = 8.0;
        let first = ((fixed.min[0] - moved.max[0]) / self.0).ceil().max(-MOST_TURNS);
        let last = ((fixed.max[0] - moved.min[0]) / self.0).floor().min(MOST_TURNS);
        (first as i32..=last as i32).map(|turns| f64::from(turns) * self.0).collect()
    }
}
