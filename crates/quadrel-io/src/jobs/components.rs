use quadrel::internal::Survey;
use quadrel::{Connectivity, Finished, LabelMap};

use super::load::Loaded;
use super::{Cell, Column, Context, TableSink, columns};
use crate::{Georef, GroundArea, Raster, RasterSource, Result, Work};

/// Lists each connected component with its measurements.
///
/// Components are numbered from 1 in row-major order of their first pixels. In tiles they have the
/// [ids](Finished::ids) of such work, and come in no set order.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Components {
    /// Which pixels touch.
    pub connectivity: Connectivity,
}

/// How much a job has found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// The number of components or features.
    pub found: usize,
    /// The number of values among them. Work in tiles does not count those.
    pub values: Option<usize>,
}

impl Components {
    /// Writes a row for each component.
    pub fn run(
        &self,
        source: &dyn RasterSource,
        table: &mut impl TableSink,
        context: &Context<'_>,
    ) -> Result<Counts> {
        let loaded = context.load(source, Some(Work::Components))?;
        context.warn_of_map_areas(source);
        let ground = GroundArea::new(&source.describe().georef);
        table.start(&Self::columns(ground.is_some()))?;
        let tiled = match loaded {
            Loaded::Whole(labels) => return self.write(&labels, None, ground.as_ref(), table),
            Loaded::Tiles(tiled) => tiled,
        };
        let mut found = 0;
        context.stage("finding", || {
            tiled.components(self.connectivity, |part| {
                found +=
                    self.write(&part.labels(), Some(part.ids()), ground.as_ref(), table)?.found;
                Ok(())
            })
        })?;
        context.warn_of_ids();
        Ok(Counts { found, values: None })
    }

    /// The same, but first it gives `take_map` the raster in which each pixel has the id of its
    /// component. That needs the whole tree.
    pub fn run_with_map(
        &self,
        source: &dyn RasterSource,
        take_map: impl FnOnce(Raster) -> Result<()>,
        table: &mut impl TableSink,
        context: &Context<'_>,
    ) -> Result<Counts> {
        let labels = context.load_whole(source, Some(Work::Components), "`labels`")?;
        context.warn_of_map_areas(source);
        take_map(self.number(&labels, source))?;
        let ground = GroundArea::new(&source.describe().georef);
        table.start(&Self::columns(ground.is_some()))?;
        self.write(&labels, None, ground.as_ref(), table)
    }

    /// Only the raster of ids.
    pub fn map(&self, source: &dyn RasterSource, context: &Context<'_>) -> Result<Raster> {
        let labels = context.load_whole(source, Some(Work::Components), "`labels`")?;
        Ok(self.number(&labels, source))
    }

    /// The table of one [part](super::split_tile) of a raster that lies where `georef` says.
    /// The part has its own connectivity.
    pub fn run_on_part(
        part: &Finished,
        georef: &Georef,
        table: &mut impl TableSink,
    ) -> Result<Counts> {
        let ground = GroundArea::new(georef);
        table.start(&Self::columns(ground.is_some()))?;
        let job = Self { connectivity: part.connectivity() };
        job.write(&part.labels(), Some(part.ids()), ground.as_ref(), table)
    }

    fn number(&self, labels: &LabelMap, source: &dyn RasterSource) -> Raster {
        let georef = source.describe().georef.clone();
        Raster::from_labels(labels.component_map(self.connectivity), georef)
    }

    fn columns(has_ground: bool) -> Vec<Column> {
        let own = ["id", "value", "area", "perimeter", "holes"].map(Column::integer);
        own.into_iter().chain(columns::position()).chain(columns::ground_area(has_ground)).collect()
    }

    fn write(
        &self,
        labels: &LabelMap,
        ids: Option<&[u64]>,
        ground: Option<&GroundArea>,
        table: &mut impl TableSink,
    ) -> Result<Counts> {
        let survey = Survey::new(labels, self.connectivity);
        let areas = ground.map(|ground| ground.of_survey(&survey));
        table.rows(survey.count(), |index| {
            let component = survey.component(index);
            let own = [
                Cell::from(ids.map_or(index as u64 + 1, |ids| ids[index])),
                component.value().into(),
                component.area().into(),
                component.perimeter().into(),
                component.holes().into(),
            ];
            let ground_area = areas.as_ref().map(|areas| areas[index]);
            columns::placed_row(own, component.centroid(), component.bounds(), ground_area)
        })?;
        Ok(Counts { found: survey.count(), values: Some(labels.values().len()) })
    }
}
