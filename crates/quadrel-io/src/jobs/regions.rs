//! Jobs that make a region from others.

use std::borrow::Cow;

use quadrel::{Connectivity, Region};

use super::Context;
use super::load::check_grids;
use crate::{Georef, RasterSource, Result, Work};

/// A region that a job has made from that of a source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NewRegion {
    /// Its pixels.
    pub region: Region,
    /// Where the source lies.
    pub georef: Georef,
    /// The area of the source's region, if the context wants a summary.
    pub area_before: Option<u64>,
}

impl NewRegion {
    pub(super) fn new(region: Region, source: &dyn RasterSource, area_before: Option<u64>) -> Self {
        Self { region, georef: source.describe().georef.clone(), area_before }
    }
}

pub(super) fn area_for_summary(region: &Region, context: &Context<'_>) -> Option<u64> {
    context.wants_summary.then(|| region.area())
}

/// A set operation on regions that share a grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Combine {
    /// The pixels that are in any of them.
    Union,
    /// The pixels that are in all of them.
    Intersect,
    /// The pixels that are in an odd number of them.
    Xor,
    /// The pixels of the first that are in none of the others.
    Subtract,
}

impl Combine {
    /// Takes the others one at a time, so an iterator may open each when it is needed.
    pub fn run<S: RasterSource>(
        self,
        first: &dyn RasterSource,
        others: impl IntoIterator<Item = Result<S>>,
        context: &Context<'_>,
    ) -> Result<NewRegion> {
        let mut region = context.region(first)?;
        let area_before = area_for_summary(&region, context);
        for source in others {
            let source = source?;
            let other = context.region(&source)?;
            check_grids(first, &source)?;
            // The two trees, and a result that grows as large as both.
            let [a, b] = [&region, &other].map(|own| own.as_labels().memory_bytes());
            let bytes = (3 * (a + b)).min(5 * a.max(b));
            context.memory_limit.require("the result", bytes, "read less with `window`")?;
            let combined = match self {
                Self::Union => region.union(&other),
                Self::Intersect => region.intersection(&other),
                Self::Xor => region.symmetric_difference(&other),
                Self::Subtract => region.difference(&other),
            };
            region = Cow::Owned(combined?);
        }
        Ok(NewRegion::new(region.into_owned(), first, area_before))
    }
}

/// The pixels that are not in a source's region.
pub fn invert(source: &dyn RasterSource, context: &Context<'_>) -> Result<NewRegion> {
    let region = context.region(source)?;
    if source.describe().nodata.is_some() || source.describe().masked {
        context.hint(
            "nodata pixels are now 1; to leave them out, convert the input with `select=0` `merge`",
        );
    }
    context.afford(source, Work::Complement, region.as_labels())?;
    Ok(NewRegion::new(region.complement()?, source, area_for_summary(&region, context)))
}

/// Fills the holes of a region.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FillHoles {
    /// Fill only the holes of at most this many pixels.
    pub max_area: Option<u64>,
    /// Which pixels of the region touch.
    pub connectivity: Connectivity,
}

impl FillHoles {
    /// Makes the filled region.
    pub fn run(&self, source: &dyn RasterSource, context: &Context<'_>) -> Result<NewRegion> {
        let region = context.region(source)?;
        context.afford(source, Work::Holes, region.as_labels())?;
        let filled = region.fill_holes(self.max_area.unwrap_or(u64::MAX), self.connectivity)?;
        Ok(NewRegion::new(filled, source, area_for_summary(&region, context)))
    }
}

/// Removes the small components of a region.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Despeckle {
    /// Remove the components of fewer pixels than this.
    pub min_area: u64,
    /// Which pixels touch.
    pub connectivity: Connectivity,
}

impl Despeckle {
    /// Makes the region that is left.
    pub fn run(&self, source: &dyn RasterSource, context: &Context<'_>) -> Result<NewRegion> {
        let region = context.region(source)?;
        context.afford(source, Work::Components, region.as_labels())?;
        let kept = region.despeckle(self.min_area, self.connectivity);
        Ok(NewRegion::new(kept, source, area_for_summary(&region, context)))
    }
}
