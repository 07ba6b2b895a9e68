//! Lengths and areas with units, and how many pixels they are.

use std::fmt;
use std::str::FromStr;

use quadrel::Frame;

use super::{Georef, GroundArea};
use crate::{Error, Result};

/// Each unit of length by its names, in metres.
#[rustfmt::skip]
const LENGTHS: [(&[&str], f64); 8] = [
    (&["m", "metre", "meter"], 1.0), (&["km"], 1e3), (&["cm"], 1e-2), (&["mm"], 1e-3),
    (&["µm", "μm", "um", "micron"], 1e-6), (&["nm"], 1e-9), (&["ft", "feet"], 0.3048), (&["mi", "mile"], 1609.344),
];

/// Those of area that are not the square of one, in square metres.
const AREAS: [(&[&str], f64); 2] = [(&["ha", "hectare"], 1e4), (&["ac", "acre"], 4_046.856_422_4)];

/// By how much a measure on the ground may be off with no warning.
const TOLERANCE: f64 = 0.02;

/// The metres in a unit of length.
pub(crate) fn metres_in(unit: &str) -> Option<f64> {
    size_in(&LENGTHS, unit)
}

fn size_in(units: &[(&[&str], f64)], unit: &str) -> Option<f64> {
    let unit = unit.to_lowercase();
    let is_it = |name: &&str| unit.strip_suffix('s').unwrap_or(&unit) == *name;
    units.iter().find(|(names, _)| names.iter().any(is_it)).map(|&(_, size)| size)
}

/// A number that is not negative, with a unit or in pixels.
#[derive(Clone, Debug, PartialEq)]
struct Quantity {
    number: f64,
    /// As it was written, and its size in metres or square metres.
    unit: Option<(String, f64)>,
}

/// A length in pixels, or in a unit: `3`, `2.5px`, `90m`, `1.5km`, `40µm`.
#[derive(Clone, Debug, PartialEq)]
pub struct Length(Quantity);

/// A whole number of pixels, or an area in a unit: `20`, `1.8ha`, `500m2`, `2km2`, `5acres`, `80µm2`.
#[derive(Clone, Debug, PartialEq)]
pub struct Area {
    quantity: Quantity,
    /// A float cannot hold every count.
    pixels: Option<u64>,
}

impl Quantity {
    fn parse(text: &str, size_of: impl Fn(&str) -> Option<f64>) -> Option<Self> {
        let text = text.trim();
        // The longest start that is a number leaves the e of 1e3 out of the unit.
        let mut ends = (1..=text.len().min(400)).rev().filter(|&end| text.is_char_boundary(end));
        let (number, unit) =
            ends.find_map(|end| Some((text[..end].parse::<f64>().ok()?, text[end..].trim())))?;
        let unit = match unit {
            "" | "px" => None,
            name => Some((name.to_owned(), size_of(name)?)),
        };
        (number >= 0.0).then_some(Self { number, unit })
    }

    /// Its size in metres or square metres, unless it is in pixels.
    fn metric(&self) -> Option<f64> {
        self.unit.as_ref().map(|(_, size)| self.number * size)
    }

    /// How many pixels it is, if each has the size `usual`. It warns if that is far from the range
    /// of their true sizes.
    fn in_pixels(&self, usual: f64, [least, most]: [f64; 2], warn: &mut dyn FnMut(String)) -> f64 {
        let exact = self.metric().unwrap_or(0.0) / usual;
        // 1.8 ha of 30 m pixels is 20, but for rounding.
        let pixels =
            if (exact - exact.round()).abs() <= 1e-6 * exact { exact.round() } else { exact };
        let [low, high] = [least, most].map(|size| 100.0 * (size / usual - 1.0));
        if exact > 0.0 && low.abs().max(high.abs()) > 100.0 * TOLERANCE {
            warn(format!(
                "{self} is taken as {pixels:.2} pixels, which differ in size or shape on the ground, so it is off by \
                 {low:+.1}% to {high:+.1}%; gdalwarp can reproject the raster to square ones"
            ));
        }
        pixels
    }

    fn no_scale(&self) -> Error {
        Error::options(format!(
            "{self} cannot be turned into pixels, whose size is not known; give a number of pixels, or for a map its `crs`"
        ))
    }
}

impl FromStr for Length {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let wrong = || {
            Error::options(
                "a length is a number that is not negative, of pixels or with a unit such as m, km or µm",
            )
        };
        Quantity::parse(text, metres_in).map(Self).ok_or_else(wrong)
    }
}

impl FromStr for Area {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let square = |unit: &str| {
            Some(metres_in(unit.strip_suffix(['2', '²'])?.trim_end_matches('^'))?.powi(2))
        };
        let quantity = Quantity::parse(text, |unit| size_in(&AREAS, unit).or_else(|| square(unit)));
        let pixels = text.trim().trim_end_matches("px").trim_end().parse().ok();
        let quantity = quantity.filter(|quantity| quantity.unit.is_some() || pixels.is_some());
        quantity.map(|quantity| Self { quantity, pixels }).ok_or_else(|| {
            Error::options("an area is a whole number of pixels, or has a unit such as m2, ha, km2, acres or µm2, and is not negative")
        })
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.number, self.unit.as_ref().map_or("pixels", |(name, _)| name))
    }
}

/// The size of a raster's pixels, in metres.
pub(crate) struct Scale {
    /// The area by which one is counted.
    area: f64,
    /// The least and the greatest length that a step of one pixel has, anywhere and in any direction.
    steps: [f64; 2],
    /// The same for the area of one.
    areas: [f64; 2],
}

impl Scale {
    /// `None` if the raster is neither on a map nor calibrated.
    pub(crate) fn of(georef: &Georef, frame: Frame) -> Option<Self> {
        let Some(ground) = GroundArea::new(georef) else {
            let [width, height] = georef.calibration?;
            let area = width * height;
            return Some(Self {
                area,
                steps: [width.min(height), width.max(height)],
                areas: [area; 2],
            });
        };
        let centre = quadrel::Rect::new(frame.width() / 2, frame.height() / 2, 1, 1);
        let area = Some(ground.of(centre)).filter(|area| area.is_normal())?;
        let (steps, areas) =
            georef.ranges_on_ground(frame).unwrap_or(([area.sqrt(); 2], [area; 2]));
        Some(Self { area, steps, areas })
    }
}

impl Length {
    /// Its number, if it has no unit.
    pub fn as_pixels(&self) -> Option<f64> {
        self.0.unit.is_none().then_some(self.0.number)
    }

    pub(crate) fn in_pixels(
        &self,
        georef: &Georef,
        frame: Frame,
        warn: &mut dyn FnMut(String),
    ) -> Result<f64> {
        if let Some(pixels) = self.as_pixels() {
            return Ok(pixels);
        }
        let scale = Scale::of(georef, frame).ok_or_else(|| self.0.no_scale())?;
        Ok(self.0.in_pixels(scale.area.sqrt(), scale.steps, warn))
    }
}

impl Area {
    /// Its number, if it has no unit.
    pub fn as_pixels(&self) -> Option<u64> {
        self.pixels
    }

    /// For one that has a unit.
    pub(crate) fn in_pixels(
        &self,
        georef: &Georef,
        frame: Frame,
        warn: &mut dyn FnMut(String),
    ) -> Result<f64> {
        let scale = Scale::of(georef, frame).ok_or_else(|| self.quantity.no_scale())?;
        Ok(self.quantity.in_pixels(scale.area, scale.areas, warn))
    }
}
