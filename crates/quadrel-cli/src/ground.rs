//! The `area_m2` column that tables have where the CRS is known.

use std::borrow::Borrow;

use quadrel::LabelMap;
use quadrel_io::{Cell, Error, Georef, GroundArea};

pub(crate) enum SquareMetres {
    Unknown,
    PerPixel(f64),
    ByRow(Vec<f64>),
}

impl SquareMetres {
    /// `rows` gives the map whose values, in order, are the table's rows. It is called only where
    /// pixels differ in area.
    pub(crate) fn new<M: Borrow<LabelMap>>(
        georef: &Georef,
        rows: impl FnOnce() -> Result<M, Error>,
    ) -> Result<Self, Error> {
        let Some(ground) = GroundArea::new(georef) else { return Ok(Self::Unknown) };
        Ok(match ground.per_pixel() {
            Some(area) => Self::PerPixel(area),
            None => Self::ByRow(rows()?.borrow().integrate(|rect| ground.of(rect))),
        })
    }

    pub(crate) fn columns(&self, others: &[&'static str]) -> Vec<&'static str> {
        others
            .iter()
            .copied()
            .chain((!matches!(self, Self::Unknown)).then_some("area_m2"))
            .collect()
    }

    pub(crate) fn cell(&self, row: usize, pixels: u64) -> Option<Cell<'static>> {
        match self {
            Self::Unknown => None,
            Self::PerPixel(area) => Some((area * pixels as f64).into()),
            Self::ByRow(areas) => Some(areas[row].into()),
        }
    }
}
