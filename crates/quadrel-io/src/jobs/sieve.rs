use quadrel::{Connectivity, LabelMap, SieveRule, Value};

use super::Context;
use crate::base::words::with_commas;
use crate::{Error, Raster, RasterSource, Result, Work};

/// Merges small components into their neighbours. Absent pixels are nobody's neighbour.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sieve {
    /// Merge the components of fewer pixels than this.
    pub min_area: u64,
    /// How a small component picks its neighbour.
    pub rule: SieveRule,
    /// Which pixels touch.
    pub connectivity: Connectivity,
    /// For a region: its background takes part too, as the value 0.
    pub with_background: bool,
}

/// What a [`Sieve`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sieved {
    /// The new pixels, with the source's type, nodata, colours and place.
    pub raster: Raster,
    /// How many pixels changed. It is counted if the context wants a summary.
    pub changed: Option<u64>,
}

impl Sieve {
    /// Sieves all values but those that `keep` accepts.
    pub fn run(
        &self,
        source: &dyn RasterSource,
        keep: impl Fn(Value) -> bool,
        context: &Context<'_>,
    ) -> Result<Sieved> {
        let before = context.values(source)?;
        context.afford(source, Work::Components, &before)?;
        let remedy = "despeckle removes them from a region, and polygonize has `min_area`";
        let labels = if self.with_background {
            if before.values().iter().any(|&value| value != 1) {
                return Err(Error::options("only a region has a background; read it with `merge`"));
            }
            context.afford(source, Work::Holes, &before)?;
            let background = before.select(|_| true).complement()?.as_labels().remap(|_| Some(0));
            let sieved = self.apply(&background.overlay(&before)?, keep, None, context);
            sieved.select(|value| value != 0).into()
        } else {
            self.apply(&before, keep, Some(remedy), context)
        };
        let changed = context.wants_summary.then(|| changed_area(&before, &labels)).transpose()?;
        Ok(Sieved { raster: source.describe().holding(labels), changed })
    }

    /// Sieves the labels. With a `remedy`, it hints at the small components that are left.
    pub(super) fn apply(
        &self,
        labels: &LabelMap,
        keep: impl Fn(Value) -> bool,
        remedy: Option<&str>,
        context: &Context<'_>,
    ) -> LabelMap {
        let sieved = context.stage("sieving", || {
            labels.sieve_counting(self.min_area, self.connectivity, self.rule, keep)
        });
        if let Some(remedy) = remedy.filter(|_| sieved.specks > 0) {
            context.hint(format_args!(
                "the sieve left {} component{} of fewer than {} pixels, with no large neighbour to \
                 join; {remedy}",
                with_commas(sieved.specks),
                if sieved.specks == 1 { "" } else { "s" },
                self.min_area,
            ));
        }
        sieved.labels
    }
}

fn changed_area(before: &LabelMap, after: &LabelMap) -> Result<u64> {
    let pairs = before.crosstab(after)?;
    let equal: u64 = pairs.iter().filter(|([a, b], _)| a == b).map(|(_, area)| area).sum();
    let in_both: u64 = pairs.iter().map(|(_, area)| area).sum();
    Ok(before.area() + after.area() - in_both - equal)
}
