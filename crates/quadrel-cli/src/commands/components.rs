use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use quadrel::internal::Survey;
use quadrel::{Finished, LabelMap, Rect};
use quadrel_io::internal::{Cell, TableWriter, Work};
use quadrel_io::{Error, GroundArea, Raster, RasterFormat, Tiled};

use crate::console::count;
use crate::context::{Context, Loaded};
use crate::destination::{RasterFile, TableDestination, with_area};
use crate::options::{Input, Touching, bad_usage};

/// List each connected component with its measurements, as CSV or JSON
///
/// Components are numbered from 1 in row-major order of their first pixels, unless
/// --memory-limit makes it work in tiles. Measurements are in pixels, and boxes are half-open.
/// Where the CRS is known, area_m2 is added.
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
        let needs_whole = file.as_ref().map(|_| "--labels");
        let loaded = context.load(&self.input, Some(Work::Components), needs_whole)?;
        let (connectivity, ground) =
            (self.touching.connectivity(), GroundArea::new(&loaded.describe().georef));
        let mut total = 0;
        let mut write = |table: &mut TableWriter<&mut (dyn Write + Send)>,
                         labels: &LabelMap,
                         ids: Option<&[u64]>| {
            let survey = Survey::new(labels, connectivity);
            let areas = ground.as_ref().map(|ground| ground.of_survey(&survey));
            total += survey.count();
            table.rows(survey.count(), |index| {
                let c = survey.component(index);
                let id = ids.map_or(index as u64 + 1, |ids| ids[index]);
                let head = [
                    id.into(),
                    c.value().into(),
                    c.area().into(),
                    c.perimeter().into(),
                    c.holes().into(),
                ];
                let cells = with_position(head, c.centroid(), c.bounds());
                cells.into_iter().chain(areas.as_ref().map(|areas| areas[index].into()))
            })
        };
        if let (Some(file), Loaded::Whole(raster)) = (file, &loaded) {
            let numbered = Raster::from_labels(
                raster.labels.component_map(connectivity),
                raster.georef.clone(),
            );
            file.write(&numbered, &context.console)?;
        }
        table.write(&with_area(&COLUMNS, &ground), |table| match &loaded {
            Loaded::Whole(raster) => write(table, &raster.labels, None),
            Loaded::Tiles(file) => {
                let tiled = Tiled::new(file, context.memory_limit);
                let mut visit =
                    |finished: &Finished| write(table, &finished.labels(), Some(finished.ids()));
                context.console.stage("finding", |bar| {
                    tiled.progress(bar).components(connectivity, &mut visit)
                })?;
                context.hint_at_ids();
                Ok(())
            }
        })?;
        let values = match &loaded {
            Loaded::Whole(raster) => {
                format!(" of {}", count(raster.labels.values().len(), "value"))
            }
            Loaded::Tiles(_) => String::new(),
        };
        let (components, place) = (count(total, "component"), self.table.destination.phrase());
        context.console.summary(format_args!("wrote {components}{values}{place}"));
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
