use quadrel::Connectivity;

use super::columns::Names;
use super::load::SMALL_BYTES;
use super::{Cell, Column, ColumnMerge, Context, Part, Remainder, TableSink, columns};
use crate::tiled::{Measuring, Totals};
use crate::{ClassNames, GroundArea, Measures, Raster, RasterSource, Result, Work};

/// Lists each value with its area, its perimeter and the number of its components.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Measure {
    /// Which pixels touch.
    pub connectivity: Connectivity,
}

impl Measure {
    /// Its columns. They merge as they say if no component is cut between the parts.
    pub fn columns(has_ground_area: bool) -> Vec<Column> {
        let sums = ["area", "perimeter", "components", "euler"];
        let mut all = vec![Column::integer("value").merged_by(ColumnMerge::Key)];
        all.extend(sums.map(|name| Column::integer(name).merged_by(ColumnMerge::Sum)));
        all.extend(columns::position());
        all.extend(columns::ground_area(has_ground_area));
        all
    }

    /// Writes a row for each value, and returns how many there are.
    pub fn run(
        &self,
        source: &dyn RasterSource,
        table: &mut impl TableSink,
        context: &Context<'_>,
    ) -> Result<usize> {
        // A tree that has been read is used if the work fits at all, since tiles would read it again.
        let read = |small: &Context<'_>| {
            let labels = small.read_for(source, None)?;
            context.afford(source, Work::Components, &labels).map(|()| labels)
        };
        let labels = context.attempt(source, SMALL_BYTES, read)?;
        if labels.is_none() {
            context.introduce(source)?;
        }
        context.warn_of_map_areas(source);
        let measures = context.stage("finding", || match labels {
            None => context.tiled(source).measure(self.connectivity),
            Some(labels) => {
                let ground = GroundArea::new(&source.describe().georef);
                Ok(Measures::new(&labels, self.connectivity, ground.as_ref()))
            }
        })?;
        Self::write(&measures, &source.describe().names, table)
    }

    /// Measures the components that one part of the raster that `grid` describes has closed.
    pub fn run_on_part(
        &self,
        part: Part<'_>,
        grid: &Raster,
        table: &mut impl TableSink,
        context: &Context<'_>,
    ) -> Result<Remainder> {
        let measuring = Measuring::new(self.connectivity, &grid.georef, false);
        let (closed, left) = part.measure(grid, &measuring, context)?;
        Self::write(&Totals::of(&closed).into_measures(&measuring), &grid.names, table)?;
        Ok(left)
    }

    fn write(measures: &Measures, names: &ClassNames, table: &mut impl TableSink) -> Result<usize> {
        let names =
            Names::start(table, Self::columns(measures.ground.is_some()), [("name", names)])?;
        table.rows(measures.rows.len(), |index| {
            let class = &measures.rows[index];
            let own = [
                Cell::from(class.value()),
                class.area().into(),
                class.perimeter().into(),
                class.components().into(),
                class.euler().into(),
            ];
            let ground_area = measures.ground.as_ref().map(|areas| areas[index]);
            names.row(
                columns::placed_row(own, class.centroid(), class.bounds(), ground_area),
                [class.value()],
            )
        })?;
        Ok(measures.rows.len())
    }
}
