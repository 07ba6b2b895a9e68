use std::path::PathBuf;

use clap::Args;
use indicatif::HumanCount;
use quadrel::{LabelMap, Value};
use quadrel_io::{Cell, Error, GroundArea, Raster};

use crate::context::Context;
use crate::destination::{TableDestination, with_area};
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
        let areas = GroundArea::new(&a.georef)
            .map(|ground| ground.of_crosstab(&a.labels, &b))
            .transpose()?;
        table.write(&with_area(&["a", "b", "area"], &areas), |table| {
            rows.iter().enumerate().try_for_each(|(row, &([a, b], area))| {
                table.row(
                    [a.into(), b.into(), area.into()]
                        .into_iter()
                        .chain(areas.as_ref().map(|areas| areas[row].into())),
                )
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
        let scores = a.labels.compare(&b)?;
        table.write(&["value", "area_a", "area_b", "intersection", "iou", "dice"], |table| {
            scores.iter().try_for_each(|score| {
                let counts = [score.areas[0], score.areas[1], score.intersection].map(Cell::from);
                let shares = [score.iou(), score.dice()].map(Cell::from);
                table.row([score.value.into()].into_iter().chain(counts).chain(shares))
            })
        })?;
        self.pair.sum_up(context, &a.labels, &b, &rows);
        Ok(())
    }
}
