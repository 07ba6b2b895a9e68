use clap::Args;
use quadrel_io::internal::Work;
use quadrel_io::{Error, GroundArea, Measures, Raster, Tiled};

use super::components::with_position;
use crate::console::count;
use crate::context::{Context, Loaded};
use crate::destination::{TableDestination, with_area};
use crate::options::{Input, Touching};

/// List each value with its area, perimeter and number of components, as CSV or JSON
///
/// Measurements are in pixels, and boxes are half-open. The Euler number is the number of
/// components less the number of their holes. Where the CRS is known, area_m2 is added.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel measure samples/island.tif
  quadrel measure samples/world.tif --window 20400,3480,1560,1320 -8")]
pub(crate) struct Measure {
    #[command(flatten)]
    table: TableDestination,
    #[command(flatten)]
    touching: Touching,
    #[command(flatten)]
    input: Input,
}

#[rustfmt::skip]
const COLUMNS: [&str; 11] = [
    "value", "area", "perimeter", "components", "euler",
    "centroid_x", "centroid_y", "min_x", "min_y", "max_x", "max_y",
];

impl Measure {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let table = self.table.create()?;
        let (loaded, connectivity) = (
            context.load(&self.input, Some(Work::Components), None)?,
            self.touching.connectivity(),
        );
        let Measures { rows: classes, ground: areas, .. } =
            context.console.stage("finding", |bar| match &loaded {
                Loaded::Tiles(file) => {
                    Tiled::new(file, context.memory_limit).progress(bar).measure(connectivity)
                }
                Loaded::Whole(Raster { labels, georef, .. }) => {
                    Ok(Measures::new(labels, connectivity, GroundArea::new(georef).as_ref()))
                }
            })?;
        let row = |index: usize| {
            let c = &classes[index];
            let head = [
                c.value().into(),
                c.area().into(),
                c.perimeter().into(),
                c.components().into(),
                c.euler().into(),
            ];
            with_position(head, c.centroid(), c.bounds())
                .into_iter()
                .chain(areas.as_ref().map(|areas| areas[index].into()))
        };
        table.write(&with_area(&COLUMNS, &areas), |table| table.rows(classes.len(), row))?;
        let place = self.table.destination.phrase();
        context.console.summary(format_args!(
            "wrote the measurements of {}{place}",
            count(classes.len(), "value")
        ));
        Ok(())
    }
}
