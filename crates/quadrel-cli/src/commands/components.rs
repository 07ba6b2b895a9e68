use std::cell::LazyCell;
use std::path::PathBuf;

use clap::Args;
use quadrel::{Component, Rect};
use quadrel_io::{Cell, Error, GroundArea, Raster, RasterFormat};

use crate::console::count;
use crate::context::Context;
use crate::destination::{RasterFile, TableDestination, with_area};
use crate::options::{Input, Touching, bad_usage};

/// List each connected component with its measurements, as CSV or JSON
///
/// Components are numbered from 1 in row-major order of their first pixels. Measurements are in
/// pixels, and boxes are half-open. Where the CRS is known, area_m2 is added.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel components samples/world.tif -o islands.csv
  quadrel components samples/island.tif --select 1 -8 --json")]
pub(crate) struct Components {
    #[command(flatten)]
    table: TableDestination,
    /// Also write a raster in which each pixel has the id of its component
    #[arg(long, value_name = "RASTER")]
    labels: Option<PathBuf>,
    #[command(flatten)]
    touching: Touching,
    #[command(flatten)]
    input: Input,
}

#[rustfmt::skip]
const COLUMNS: [&str; 11] = [
    "id", "value", "area", "perimeter", "holes",
    "centroid_x", "centroid_y", "min_x", "min_y", "max_x", "max_y",
];

impl Components {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        // Bad usage ends the process at once, so both names are checked before a file is started.
        if let Some(Err(error)) = self.labels.as_deref().map(RasterFormat::from_path) {
            bad_usage(error);
        }
        let table = self.table.create()?;
        let overwrite = self.table.destination.overwrite;
        let file = self
            .labels
            .as_deref()
            .map(|path| RasterFile::create(path, overwrite, context))
            .transpose()?;
        let Raster { labels, georef, .. } = context.read_for_components(&self.input)?;
        let connectivity = self.touching.connectivity();
        let found = context.console.stage("finding", |_| labels.components(connectivity));
        let numbered = LazyCell::new(|| labels.component_map(connectivity));
        let areas = GroundArea::new(&georef)
            .map(|ground| ground.of_rows(found.iter().map(Component::area), || &*numbered));
        if let Some(file) = file {
            file.write(&Raster::from_labels(numbered.clone(), georef), &context.console)?;
        }
        let mut rows = found.iter().enumerate().map(|(index, c)| {
            let head = [
                (index as u64 + 1).into(),
                c.value().into(),
                c.area().into(),
                c.perimeter().into(),
                c.holes().into(),
            ];
            with_position(head, c.centroid(), c.bounds())
                .into_iter()
                .chain(areas.as_ref().map(|areas| areas[index].into()))
        });
        table
            .write(&with_area(&COLUMNS, &areas), |table| rows.try_for_each(|row| table.row(row)))?;
        let (components, values) =
            (count(found.len(), "component"), count(labels.values().len(), "value"));
        let place = self.table.destination.phrase();
        context.console.summary(format_args!("wrote {components} of {values}{place}"));
        Ok(())
    }
}

/// Ends a row with the cells of a centroid and a box.
pub(super) fn with_position(
    [a, b, c, d, e]: [Cell<'_>; 5],
    [x, y]: [f64; 2],
    bounds: Rect,
) -> [Cell<'_>; 11] {
    let (max_x, max_y) = (bounds.end_x().into(), bounds.end_y().into());
    [a, b, c, d, e, x.into(), y.into(), bounds.x.into(), bounds.y.into(), max_x, max_y]
}
