use quadrel::internal::{Fragment, Measured, RunSurvey, Survey};
use quadrel::{Component, Connectivity, Frame, LabelMap, Sample};

use super::convert::{is_geotiff, write_in_tiles};
use super::load::{Loaded, frame_of};
use super::stored::{Packed, Store};
use super::{Cell, Column, Context, Left, Part, TableSink, columns};
use crate::tiled::{Found, Measuring};
use crate::{
    DataType, GroundArea, MemoryLimit, Output, Raster, RasterSource, Result, Staged, Tiled, Work,
};

/// Lists each connected component with its measurements.
///
/// Components are numbered from 1 in row-major order of their first pixels. In tiles they have the
/// [ids](quadrel::Finished::ids) of such work, and come in no set order.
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
        let loaded = context.load(source, Work::Components)?;
        context.warn_of_map_areas(source);
        match loaded {
            Loaded::Whole(labels) => self.write_whole(&labels, source, table),
            Loaded::Tiles(tiled) => self.write_tiles(tiled, None, table, context),
        }
    }

    /// The same, and it writes the raster in which each pixel has the id of its component. That
    /// appears when `staged` is committed. Only a GeoTIFF can be written in tiles.
    pub fn run_with_map(
        &self,
        source: &dyn RasterSource,
        output: Output,
        staged: &mut Staged,
        table: &mut impl TableSink,
        context: &Context<'_>,
    ) -> Result<Counts> {
        let loaded = if is_geotiff(&output) {
            context.load(source, Work::Components)?
        } else {
            let option = "`labels` in any format but .tif";
            Loaded::Whole(context.load_whole(source, Some(Work::Components), option)?)
        };
        context.warn_of_map_areas(source);
        match loaded {
            Loaded::Whole(labels) => {
                super::write(&self.number(&labels, source), output, staged, context)?;
                self.write_whole(&labels, source, table)
            }
            Loaded::Tiles(tiled) => {
                let mut store = Store::default();
                let counts = self.write_tiles(tiled, Some(&mut store), table, context)?;
                let map = store.into_source(Self::describe_map(source.describe()));
                write_in_tiles(&map, output, staged, context).map(|_| counts)
            }
        }
    }

    /// The raster of the ids that work in tiles gives, with no pixels. Its type holds any of them.
    pub fn describe_map(grid: &Raster) -> Raster {
        let bits = u64::BITS - frame_of(grid).area().leading_zeros();
        let empty = Raster::from_labels(grid.labels.remap(|_| None), grid.georef.clone());
        Raster { dtype: DataType::unsigned(bits), ..empty }
    }

    /// Only the raster of ids.
    pub fn map(&self, source: &dyn RasterSource, context: &Context<'_>) -> Result<Raster> {
        let labels = context.load_whole(source, Some(Work::Components), "`labels`")?;
        Ok(self.number(&labels, source))
    }

    /// Lists the components that one part of the raster that `grid` describes has closed. With
    /// `wants_map`, what is left has the tiles of the raster of ids.
    pub fn run_on_part(
        &self,
        part: Part<'_>,
        grid: &Raster,
        wants_map: bool,
        table: &mut impl TableSink,
        context: &Context<'_>,
    ) -> Result<Left> {
        let measuring = Measuring::new(self.connectivity, &grid.georef, wants_map);
        let (closed, left) = part.measure(grid, &measuring, context)?;
        table.start(&Self::columns(measuring.has_ground_area()))?;
        write_measured(&closed, &measuring, table).map(|()| left)
    }

    fn number(&self, labels: &LabelMap, source: &dyn RasterSource) -> Raster {
        let georef = source.describe().georef.clone();
        Raster::from_labels(labels.component_map(self.connectivity), georef)
    }

    fn columns(has_ground: bool) -> Vec<Column> {
        let own = ["id", "value", "area", "perimeter", "holes"].map(Column::integer);
        own.into_iter().chain(columns::position()).chain(columns::ground_area(has_ground)).collect()
    }

    fn write_whole(
        &self,
        labels: &LabelMap,
        source: &dyn RasterSource,
        table: &mut impl TableSink,
    ) -> Result<Counts> {
        let ground = GroundArea::new(&source.describe().georef);
        table.start(&Self::columns(ground.is_some()))?;
        let counts = |found| Counts { found, values: Some(labels.values().len()) };
        // Runs give no area that depends on where the pixels lie.
        let per_pixel = ground.as_ref().and_then(GroundArea::per_pixel);
        if ground.is_some() == per_pixel.is_some()
            && let Some(survey) = RunSurvey::if_busy(labels, self.connectivity)
        {
            table.rows(
                survey.count(),
                #[inline(always)]
                |index| {
                    let component = survey.component(index);
                    let ground_area = per_pixel.map(|area| area * component.area() as f64);
                    row(index as u64 + 1, &component, ground_area)
                },
            )?;
            return Ok(counts(survey.count()));
        }
        let survey = Survey::new(labels, self.connectivity);
        let areas = ground.map(|ground| ground.of_survey(&survey));
        table.rows(
            survey.count(),
            #[inline(always)]
            |index| {
                let ground_area = areas.as_ref().map(|areas| areas[index]);
                row(index as u64 + 1, &survey.component(index), ground_area)
            },
        )?;
        Ok(counts(survey.count()))
    }

    /// With a `store`, the ids of the pixels go there.
    fn write_tiles(
        &self,
        tiled: Tiled<'_>,
        mut store: Option<&mut Store>,
        table: &mut impl TableSink,
        context: &Context<'_>,
    ) -> Result<Counts> {
        let georef = &tiled.file.describe().georef;
        let measuring = Measuring::new(self.connectivity, georef, store.is_some());
        table.start(&Self::columns(measuring.has_ground_area()))?;
        let pack = |Found { closed, ids }: Found| {
            Ok((closed, ids.map(|(site, ids)| Packed::new(site, ids)).transpose()?))
        };
        let mut found = 0;
        let take = |(closed, ids): (Vec<Measured>, Option<Packed>)| {
            if let Some(store) = &mut store {
                ids.map_or(Ok(()), |tile| store.add(&tile))?;
                store.answer(closed.iter().flat_map(Measured::answers).collect())?;
            }
            found += closed.len();
            write_measured(&closed, &measuring, table)
        };
        context.stage("finding", || tiled.measure_components(&measuring, pack, take))?;
        context.warn_of_ids();
        Ok(Counts { found, values: None })
    }
}

/// Writes for each sample of a row-major array the id of its component, and returns how many there
/// are. `out` must hold zeros, which stay for the `background`. Samples are compared by their bits.
///
/// It makes no tree, and on a busy raster is quicker than [`Components::map`]. It fails unless both
/// arrays have an item for each pixel, and if its runs might not fit in the memory that is free.
///
/// ```
/// # use quadrel::{Connectivity, Frame};
/// let mut ids = [0; 4];
/// quadrel_io::jobs::label_array(Frame::new(4, 1)?, &[7, 7, 0, 7], Some(0), Connectivity::Four, &mut ids)?;
/// assert_eq!(ids, [1, 1, 0, 2]);
/// # Ok::<(), quadrel_io::Error>(())
/// ```
pub fn label_array<T: Sample>(
    frame: Frame,
    samples: &[T],
    background: Option<T>,
    connectivity: Connectivity,
    out: &mut [u32],
) -> Result<usize> {
    // At worst each pixel is a run.
    MemoryLimit::default().require("its runs", 5 * frame.area(), "label a part of it")?;
    Ok(quadrel::internal::label_array(frame, samples, background, connectivity, out)?)
}

fn write_measured(
    closed: &[Measured],
    measuring: &Measuring,
    table: &mut impl TableSink,
) -> Result<()> {
    table.rows(closed.len(), |index| {
        let own = &closed[index];
        let component = own.component();
        row(own.id(), &component, measuring.ground_area(component.area(), own.integral()))
    })
}

#[inline(always)]
fn row(id: u64, component: &Component, ground_area: Option<f64>) -> [Cell<'static>; 12] {
    let own = [
        Cell::from(id),
        component.value().into(),
        component.area().into(),
        component.perimeter().into(),
        component.holes().into(),
    ];
    columns::placed_row(own, component.centroid(), component.bounds(), ground_area)
}
