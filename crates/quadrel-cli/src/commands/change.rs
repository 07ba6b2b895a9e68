use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::Args;
use indicatif::HumanCount;
use quadrel::{LabelMap, Value};
use quadrel_io::{Cell, Error, Raster};

use crate::context::Context;
use crate::destination::TableDestination;
use crate::ground::SquareMetres;
use crate::options::Input;

/// Count the pixels of each pair of values in two rasters
///
/// Only pixels present in both are counted. The summary says how many pixels differ, and how many
/// of those changed to or from nodata.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel crosstab samples/island.tif samples/island.tif
  quadrel crosstab samples/island.tif samples/island.tif -o change.csv")]
pub(crate) struct Crosstab {
    #[command(flatten)]
    pair: Pair,
}

/// Score how well two rasters agree on each value, by IoU and Dice
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel compare samples/island.tif samples/island.tif
  quadrel compare samples/island.tif samples/island.tif --select 3..4 --merge")]
pub(crate) struct Compare {
    #[command(flatten)]
    pair: Pair,
}

#[derive(Args)]
struct Pair {
    #[command(flatten)]
    table: TableDestination,
    #[command(flatten)]
    first: Input,
    /// A second raster on the same grid, read with the same options
    #[arg(index = 2, help_heading = None::<&str>)]
    other: PathBuf,
}

type Rows = Vec<([Value; 2], u64)>;

impl Pair {
    fn read(&self, context: &Context) -> Result<(Raster, LabelMap, Rows), Error> {
        let second = self.first.with_path(&self.other);
        let (a, b) = (context.read_values(&self.first)?, context.read(&second)?);
        context.check_grids([
            (&self.first, a.labels.frame(), &a.georef),
            (&second, b.labels.frame(), &b.georef),
        ])?;
        let rows = a.labels.crosstab(&b.labels)?;
        Ok((a, b.labels, rows))
    }

    fn sum_up(&self, context: &Context, a: &LabelMap, b: &LabelMap, rows: &Rows) {
        let both: u64 = rows.iter().map(|row| row.1).sum();
        let changed: u64 = rows.iter().filter(|([a, b], _)| a != b).map(|row| row.1).sum();
        let (lost, gained) = (a.area() - both, b.area() - both);
        let [all, changed, lost, gained] =
            [changed + lost + gained, changed, lost, gained].map(HumanCount);
        context.console.summary(format_args!(
            "{all} pixels differ: {changed} in value, {lost} to nodata and {gained} from nodata; wrote the table{}",
            self.table.destination.phrase()
        ));
    }
}

impl Crosstab {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let table = self.pair.table.create()?;
        let (a, b, rows) = self.pair.read(context)?;
        let row_of = |a, b| Some(rows.partition_point(|row| row.0 < [a, b]) as Value);
        let areas = SquareMetres::new(&a.georef, || Ok(a.labels.zip_with(&b, row_of)?))?;
        table.write(&areas.columns(&["a", "b", "area"]), |table| {
            rows.iter().enumerate().try_for_each(|(row, &([a, b], area))| {
                table
                    .row([a.into(), b.into(), area.into()].into_iter().chain(areas.cell(row, area)))
            })
        })?;
        self.pair.sum_up(context, &a.labels, &b, &rows);
        Ok(())
    }
}

impl Compare {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let table = self.pair.table.create()?;
        let (a, b, rows) = self.pair.read(context)?;
        let mut areas: BTreeMap<Value, [u64; 3]> = BTreeMap::new();
        for (column, map) in [&a.labels, &b].into_iter().enumerate() {
            map.values()
                .iter()
                .zip(map.areas())
                .for_each(|(&value, area)| areas.entry(value).or_default()[column] = area);
        }
        rows.iter()
            .filter(|([a, b], _)| a == b)
            .for_each(|&([value, _], area)| areas.entry(value).or_default()[2] = area);
        table.write(&["value", "area_a", "area_b", "intersection", "iou", "dice"], |table| {
            areas.into_iter().try_for_each(|(value, [a, b, both])| {
                let (iou, dice) =
                    (both as f64 / (a + b - both) as f64, 2.0 * both as f64 / (a + b) as f64);
                table.row([
                    Cell::from(value),
                    a.into(),
                    b.into(),
                    both.into(),
                    iou.into(),
                    dice.into(),
                ])
            })
        })?;
        self.pair.sum_up(context, &a.labels, &b, &rows);
        Ok(())
    }
}
