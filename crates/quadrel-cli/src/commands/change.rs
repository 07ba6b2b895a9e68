use std::path::PathBuf;

use clap::Args;
use indicatif::HumanCount;
use quadrel::LabelMap;
use quadrel_io::internal::{Cell, Work};
use quadrel_io::{Error, GroundArea, Tiled};

use crate::context::{Context, Loaded};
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

impl Pair {
    /// The rasters, if both fit in memory, and their table.
    fn read(
        &self,
        context: &Context,
        needs_whole: Option<&str>,
    ) -> Result<(Option<[LabelMap; 2]>, quadrel_io::Crosstab), Error> {
        let second = self.first.with_path(&self.other);
        let work = context.memory_limit.is_given().then_some(Work::Pair);
        let a = context.load(&self.first, work, needs_whole)?;
        let b = match &a {
            Loaded::Whole(_) => context.load(&second, work, needs_whole)?,
            Loaded::Tiles(_) => Loaded::Tiles(context.open(&second, second.reading.merge, None)?),
        };
        let grids = [(&self.first, a.describe()), (&second, b.describe())];
        context.check_grids(
            grids.map(|(input, raster)| (input, raster.labels.frame(), &raster.georef)),
        )?;
        if let (Loaded::Whole(a), Loaded::Whole(b)) = (a, b) {
            let table = quadrel_io::Crosstab::new(
                &a.labels,
                &b.labels,
                GroundArea::new(&a.georef).as_ref(),
            )?;
            return Ok((Some([a.labels, b.labels]), table));
        }
        let [a, b] =
            [&self.first, &second].map(|input| context.open(input, input.reading.merge, None));
        let (a, b) = (a?, b?);
        let table = context.console.stage("counting", |bar| {
            Tiled::new(&a, context.memory_limit).progress(bar).crosstab(&b)
        })?;
        Ok((None, table))
    }

    fn sum_up(&self, context: &Context, table: &quadrel_io::Crosstab) {
        let both: u64 = table.rows.iter().map(|row| row.1).sum();
        let changed: u64 = table.rows.iter().filter(|([a, b], _)| a != b).map(|row| row.1).sum();
        let [lost, gained] = table.present.map(|area| area - both);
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
        let (_, found) = self.pair.read(context, None)?;
        table.write(&with_area(&["a", "b", "area"], &found.ground), |table| {
            found.rows.iter().enumerate().try_for_each(|(row, &([a, b], area))| {
                let metres = found.ground.as_ref().map(|areas| areas[row].into());
                table.row([a.into(), b.into(), area.into()].into_iter().chain(metres))
            })
        })?;
        self.pair.sum_up(context, &found);
        Ok(())
    }
}

impl Compare {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let table = self.pair.table.create()?;
        let (maps, found) = self.pair.read(context, Some("compare"))?;
        let scores = maps.map_or(Ok(Vec::new()), |[a, b]| a.compare(&b))?;
        table.write(&["value", "area_a", "area_b", "intersection", "iou", "dice"], |table| {
            scores.iter().try_for_each(|score| {
                let counts = [score.areas[0], score.areas[1], score.intersection].map(Cell::from);
                let shares = [score.iou(), score.dice()].map(Cell::from);
                table.row([score.value.into()].into_iter().chain(counts).chain(shares))
            })
        })?;
        self.pair.sum_up(context, &found);
        Ok(())
    }
}
