use quadrel::internal::{Decided, Portable, Residue, Sieving};
use quadrel::{Connectivity, LabelMap, SieveRule, Value};

use super::convert::write_in_tiles;
use super::load::SMALL_BYTES;
use super::parts::site_of;
use super::stored::{Packed, Store, Stored};
use super::{Context, Part, Remainder};
use crate::base::words::with_commas;
use crate::tiled::{Stack, Step, Tile};
use crate::{Error, Output, Raster, RasterSource, Result, Staged, Tiled, Work};

/// What else can be done about the small components that a sieve leaves.
const REMEDY: &str = "despeckle removes them from a region, and polygonize has `min_area`";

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
        let labels = if self.with_background {
            context.afford(source, Work::Holes, &before)?;
            let sieved = self.apply(&with_zeros(&before)?, keep, None, context);
            sieved.select(|value| value != 0).into()
        } else {
            self.apply(&before, keep, Some(REMEDY), context)
        };
        let changed = context.wants_summary.then(|| changed_area(&before, &labels)).transpose()?;
        Ok(Sieved { raster: source.describe().holding(labels), changed })
    }

    /// Runs it and [writes](super::write) the result. A large one goes to a GeoTIFF a tile at a
    /// time, unless it has a background. Returns what [`Sieved::changed`] is.
    pub fn write(
        &self,
        source: &dyn RasterSource,
        keep: impl Fn(Value) -> bool + Sync,
        output: Output,
        staged: &mut Staged,
        context: &Context<'_>,
    ) -> Result<Option<u64>> {
        let whole = |context: &Context<'_>| self.run(source, &keep, context);
        let sieved = if self.with_background {
            Some(whole(context)?)
        } else {
            context.attempt_for(&output, source, SMALL_BYTES, whole)?
        };
        if let Some(Sieved { raster, changed }) = sieved {
            return super::write(&raster, output, staged, context).map(|()| changed);
        }
        context.introduce(source)?;
        let (sieved, changed) =
            self.in_tiles(context.tiled(source), keep, Some(REMEDY), context)?;
        write_in_tiles(&sieved, output, staged, context).map(|_| Some(changed))
    }

    /// Sieves one part of the raster that `grid` describes. What is left has the new pixels, and
    /// any background as 0.
    pub fn run_on_part(
        &self,
        part: Part<'_>,
        grid: &Raster,
        keep: impl Fn(Value) -> bool,
        context: &Context<'_>,
    ) -> Result<Remainder> {
        let (residue, tile, decided) = match part {
            Part::Tile(map, origin) => {
                let site = site_of(map, origin, grid, context)?;
                let filled = self.with_background.then(|| with_zeros(map)).transpose()?;
                let map = filled.as_ref().unwrap_or(map);
                let (residue, tile, decided) = Residue::of_tile(map, site, self.sieving(), keep);
                (residue, Packed::new(site, tile)?.bytes, decided)
            }
            Part::Join([first, second]) => {
                let second = Residue::from_bytes(second)?;
                let (residue, decided) =
                    Residue::from_bytes(first)?.join(second, self.sieving())?;
                (residue, Vec::new(), decided)
            }
        };
        Ok(Remainder { frontier: residue.to_bytes(), tile, answers: decided.answers.to_bytes() })
    }

    fn sieving(&self) -> Sieving {
        Sieving { min_area: self.min_area, connectivity: self.connectivity, rule: self.rule }
    }

    /// As [`apply`](Self::apply), into a temporary file. It also counts the pixels that change.
    pub(super) fn in_tiles(
        &self,
        tiled: Tiled<'_>,
        keep: impl Fn(Value) -> bool + Sync,
        remedy: Option<&str>,
        context: &Context<'_>,
    ) -> Result<(Stored, u64)> {
        let work = |Tile { site, maps }: Tile| {
            let (residue, tile, decided) = Residue::of_tile(&maps[0], site, self.sieving(), &keep);
            Ok((residue, Packed::new(site, tile)?, decided))
        };
        let mut store = Store::default();
        let mut stack = Stack::<Residue>::default();
        let mut total = Decided::default();
        let take = |step: Step<(Residue, Packed, Decided)>| {
            let (residue, decided) = match step {
                Step::Done((residue, tile, decided)) => {
                    store.add(&tile).map(|()| (residue, decided))?
                }
                Step::Join => {
                    let (first, second) = stack.pop_pair()?;
                    first.join(second, self.sieving())?
                }
            };
            stack.push(residue);
            total.changed += decided.changed;
            total.specks += decided.specks;
            store.answer(decided.answers)
        };
        context.stage("sieving", || tiled.sweep(&[], work, take))?;
        self.hint_at_specks(total.specks, remedy, context);
        let description = tiled.file.describe();
        Ok((
            store.into_source(description.holding(description.labels.remap(|_| None))),
            total.changed,
        ))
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
        self.hint_at_specks(sieved.specks, remedy, context);
        sieved.labels
    }

    fn hint_at_specks(&self, specks: usize, remedy: Option<&str>, context: &Context<'_>) {
        if let Some(remedy) = remedy.filter(|_| specks > 0) {
            context.hint(format_args!(
                "the sieve left {} component{} of fewer than {} pixels, with no large neighbour to \
                 join; {remedy}",
                with_commas(specks),
                if specks == 1 { "" } else { "s" },
                self.min_area,
            ));
        }
    }
}

/// A region with its background as the value 0.
fn with_zeros(region: &LabelMap) -> Result<LabelMap> {
    if region.values().iter().any(|&value| value != 1) {
        return Err(Error::options("only a region has a background; read it with `merge`"));
    }
    Ok(region.select(|_| true).complement()?.as_labels().remap(|_| Some(0)).overlay(region)?)
}

pub(super) fn changed_area(before: &LabelMap, after: &LabelMap) -> Result<u64> {
    let pairs = before.crosstab(after)?;
    let equal: u64 = pairs.iter().filter(|([a, b], _)| a == b).map(|(_, area)| area).sum();
    let in_both: u64 = pairs.iter().map(|(_, area)| area).sum();
    Ok(before.area() + after.area() - in_both - equal)
}
