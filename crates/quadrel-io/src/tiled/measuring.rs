//! Components that are measured in tiles, and never held whole.

use std::collections::BTreeMap;

use quadrel::internal::{Deferred, Frontier, Measured, MeasuredTile, Site};
use quadrel::{Class, Connectivity, LabelMap, Value};

use super::{Stack, Step, Tile, Tiled};
use crate::{Georef, GroundArea, Measures, Result};

/// How to measure the tiles of one raster.
pub(crate) struct Measuring {
    connectivity: Connectivity,
    ground: Option<GroundArea>,
    wants_ids: bool,
}

/// The components that a tile or a join has closed.
pub(crate) struct Found {
    pub closed: Vec<Measured>,
    /// For a tile, the id at each pixel, if those are wanted.
    pub ids: Option<(Site, Deferred)>,
}

impl Measuring {
    pub(crate) fn new(connectivity: Connectivity, georef: &Georef, wants_ids: bool) -> Self {
        Self { connectivity, ground: GroundArea::new(georef), wants_ids }
    }

    fn has_ground_area(&self) -> bool {
        self.ground.is_some()
    }

    pub(crate) fn tile(&self, map: &LabelMap, site: Site) -> (Frontier<Measured>, Found) {
        let origin = [site.rect().x, site.rect().y];
        let curved = self.ground.as_ref().filter(|ground| ground.per_pixel().is_none());
        let measure = curved.map(|ground| ground.measure_for(map, origin));
        let MeasuredTile { frontier, closed, ids } =
            MeasuredTile::new(map, site, self.connectivity, measure, self.wants_ids);
        (frontier, Found { closed, ids: ids.map(|ids| (site, ids)) })
    }

    /// The area in square metres of so many pixels, over which this `integral` was taken.
    pub(crate) fn ground_area(&self, pixels: u64, integral: f64) -> Option<f64> {
        Some(self.ground.as_ref()?.per_pixel().map_or(integral, |area| area * pixels as f64))
    }
}

/// The measurements of each value so far, each with its integral.
#[derive(Default)]
pub(crate) struct Totals(BTreeMap<Value, (Class, f64)>);

impl Totals {
    pub(crate) fn of(components: &[Measured]) -> Self {
        let mut totals = Self::default();
        for own in components {
            totals.add(Class::of_component(&own.component()), own.integral());
        }
        totals
    }

    #[inline]
    fn add(&mut self, class: Class, integral: f64) {
        let total = self.0.entry(class.value()).and_modify(|total| total.0.merge(&class));
        total.or_insert((class, 0.0)).1 += integral;
    }

    pub(crate) fn into_measures(self, measuring: &Measuring) -> Measures {
        let area =
            |&(class, integral): &(Class, f64)| measuring.ground_area(class.area(), integral);
        let ground =
            measuring.has_ground_area().then(|| self.0.values().filter_map(area).collect());
        Measures { rows: self.0.into_values().map(|(class, _)| class).collect(), ground }
    }
}

impl Tiled<'_> {
    /// Shows `digest` each component once, many at a time and for a tile on any thread. `take` gets
    /// what it makes of them, in order.
    pub(crate) fn measure_components<T: Send>(
        &self,
        measuring: &Measuring,
        digest: impl Fn(Found) -> Result<T> + Sync,
        mut take: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        let work = |tile: Tile| {
            let (frontier, found) = measuring.tile(&tile.maps[0], tile.site);
            Ok((frontier, digest(found)?))
        };
        let mut stack = Stack::<Frontier<Measured>>::default();
        self.sweep(&[], work, |step| {
            let (frontier, digested) = match step {
                Step::Done(done) => done,
                Step::Join => {
                    let (mut first, second) = stack.pop_pair()?;
                    let closed = first.join(second)?;
                    (first, digest(Found { closed, ids: None })?)
                }
            };
            stack.push(frontier);
            take(digested)
        })
    }

    /// Measures each value.
    pub fn measure(&self, connectivity: Connectivity) -> Result<Measures> {
        let measuring = Measuring::new(connectivity, &self.file.describe().georef, false);
        let mut totals = Totals::default();
        self.measure_components(
            &measuring,
            |found| Ok(Totals::of(&found.closed)),
            |part| {
                part.0.into_values().for_each(|(class, integral)| totals.add(class, integral));
                self.afford_table(totals.0.len(), 400)
            },
        )?;
        Ok(totals.into_measures(&measuring))
    }
}
