use clap::Args;
use quadrel::Rect;
use quadrel_io::{Cell, Error};

use crate::console::count;
use crate::context::Context;
use crate::destination::TableDestination;
use crate::options::{Input, Touching};

/// List each connected component with its measurements, as CSV or JSON
///
/// Components are numbered from 1 in row-major order of their first pixels. All measurements are
/// in pixels, and boxes are half-open.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel components samples/world.tif -o islands.csv
  quadrel components samples/island.tif --select 1 -8 --json")]
pub(crate) struct Components {
    #[command(flatten)]
    table: TableDestination,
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
        let table = self.table.create()?;
        let labels = context.read_for_components(&self.input)?.labels;
        let found =
            context.console.stage("finding", |_| labels.components(self.touching.connectivity()));
        let mut rows = (1u64..).zip(&found).map(|(id, c)| {
            let head = [
                id.into(),
                c.value().into(),
                c.area().into(),
                c.perimeter().into(),
                c.holes().into(),
            ];
            with_position(head, c.centroid(), c.bounds())
        });
        table.write(&COLUMNS, |table| rows.try_for_each(|row| table.row(row)))?;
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
