//! Jobs that make a region from others.

use std::borrow::Cow;

use quadrel::{Rect, Region};

use super::Context;
use super::derived::{Window, region_like, write_derived};
use super::load::{SMALL_BYTES, check_grids};
use crate::{Georef, Output, RasterSource, Reading, Result, Staged, Work};

/// Work in tiles keeps all its sources open, so with more than these it is the last resort.
const FEW_SOURCES: usize = 32;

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

/// How large a region that was written is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AreaChange {
    /// The area of the source's region. It is known at least if the context wants a summary.
    pub before: Option<u64>,
    /// That of the new one.
    pub after: u64,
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
            region = Cow::Owned(self.apply(&region, &other)?);
        }
        Ok(NewRegion::new(region.into_owned(), first, area_before))
    }

    /// Runs it and [writes](NewRegion::write) the result. A large one goes to a GeoTIFF a tile at a
    /// time, for which the others are taken again.
    pub fn write<S: RasterSource>(
        self,
        first: &dyn RasterSource,
        others: impl ExactSizeIterator<Item = Result<S>> + Clone,
        output: Output,
        staged: &mut Staged,
        context: &Context<'_>,
    ) -> Result<AreaChange> {
        let most = if others.len() < FEW_SOURCES { SMALL_BYTES } else { u64::MAX };
        let whole = |context: &Context<'_>| self.run(first, others.clone(), context);
        if let Some(new) = context.attempt_for(&output, first, most, whole)? {
            return new.write(output, staged, context);
        }
        let others: Vec<S> = others.collect::<Result<_>>()?;
        let mut sources = vec![first];
        for other in &others {
            check_grids(first, other)?;
            sources.push(other);
        }
        let work = |window: Rect, reading: Reading<'_>| {
            let before = first.region_window(window, reading)?;
            let mut region = before.clone();
            for other in &others {
                region = self.apply(&region, &other.region_window(window, reading)?)?;
            }
            Ok(Window { pixels: region.into(), before })
        };
        write_derived(region_like(first), &sources, work, output, staged, context)
    }

    fn apply(self, region: &Region, other: &Region) -> Result<Region> {
        Ok(match self {
            Self::Union => region.union(other),
            Self::Intersect => region.intersection(other),
            Self::Xor => region.symmetric_difference(other),
            Self::Subtract => region.difference(other),
        }?)
    }
}

/// Finds the pixels that are not in a region.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Invert {}

impl Invert {
    /// Makes the region of those pixels.
    pub fn run(&self, source: &dyn RasterSource, context: &Context<'_>) -> Result<NewRegion> {
        let region = context.region(source)?;
        hint_at_inverted_nodata(source, context);
        context.afford(source, Work::Complement, region.as_labels())?;
        Ok(NewRegion::new(region.complement()?, source, area_for_summary(&region, context)))
    }

    /// Runs it and [writes](NewRegion::write) the result. A large one goes to a GeoTIFF a tile at a
    /// time.
    pub fn write(
        &self,
        source: &dyn RasterSource,
        output: Output,
        staged: &mut Staged,
        context: &Context<'_>,
    ) -> Result<AreaChange> {
        let whole = |context: &Context<'_>| self.run(source, context);
        if let Some(new) = context.attempt_for(&output, source, SMALL_BYTES, whole)? {
            return new.write(output, staged, context);
        }
        hint_at_inverted_nodata(source, context);
        let work = |window: Rect, reading: Reading<'_>| {
            let region = source.region_window(window, reading)?;
            Ok(Window { pixels: region.complement()?.into(), before: region })
        };
        write_derived(region_like(source), &[source], work, output, staged, context)
    }
}

fn hint_at_inverted_nodata(source: &dyn RasterSource, context: &Context<'_>) {
    if source.describe().nodata.is_some() || source.describe().masked {
        context.hint(
            "nodata pixels are now 1; to leave them out, convert the input with `select=0` `merge`",
        );
    }
}
