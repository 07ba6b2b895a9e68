//! Tables by value, with their areas on the ground.

use quadrel::{Class, Connectivity, LabelMap, Value};

use crate::{GroundArea, Result};

/// The measurements of each value of a raster.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Measures {
    /// As from [`LabelMap::measure`].
    pub rows: Vec<Class>,
    /// The area of each row in square metres, if that is known.
    pub ground: Option<Vec<f64>>,
}

impl Measures {
    /// Those of a whole map, which lies where `ground` says.
    pub fn new(labels: &LabelMap, connectivity: Connectivity, ground: Option<&GroundArea>) -> Self {
        Self {
            rows: labels.measure(connectivity),
            ground: ground.map(|ground| ground.of_values(labels)),
        }
    }
}

/// The area of each pair of values in two rasters.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Crosstab {
    /// As from [`LabelMap::crosstab`].
    pub rows: Vec<([Value; 2], u64)>,
    /// The area of each row in square metres, if that is known.
    pub ground: Option<Vec<f64>>,
    /// The number of present pixels in each raster.
    pub present: [u64; 2],
}

impl Crosstab {
    /// That of two whole maps, which lie where `ground` says.
    pub fn new(a: &LabelMap, b: &LabelMap, ground: Option<&GroundArea>) -> Result<Self> {
        Self::of_tile([a, b], [0, 0], ground)
    }

    /// The same for maps whose NW pixel lies at `origin`.
    pub(crate) fn of_tile(
        [a, b]: [&LabelMap; 2],
        origin: [u32; 2],
        ground: Option<&GroundArea>,
    ) -> Result<Self> {
        let rows = a.crosstab(b)?;
        let row_of = |a, b| Some(rows.partition_point(|row| row.0 < [a, b]) as Value);
        let areas = |ground: &GroundArea| match ground.per_pixel() {
            Some(area) => Ok(rows.iter().map(|row| area * row.1 as f64).collect()),
            None => a
                .zip_with(b, row_of)
                .map(|by_row| by_row.integrate(ground.measure_for(&by_row, origin))),
        };
        let ground = ground.map(areas).transpose()?;
        Ok(Self { rows, ground, present: [a.area(), b.area()] })
    }
}
