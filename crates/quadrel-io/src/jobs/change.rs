//! Two rasters on one grid, side by side.

use super::columns::Names;
use super::load::{SMALL_BYTES, check_grids};
use super::{Cell, Column, ColumnMerge, Context, TableSink, columns};
use crate::raster::totals;
use crate::{ClassNames, GroundArea, RasterSource, Result, Work};

/// Counts the pixels of each pair of values. Only pixels that are present in both rasters count.
///
/// This is the job, which writes rows. The table in memory is [`crate::Crosstab`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Crosstab {}

/// Scores how well two rasters agree on each value, by IoU and Dice.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Compare {}

/// How many pixels differ between two rasters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    /// Those that are present in both, with different values.
    pub in_value: u64,
    /// Those that are present only in the first.
    pub lost: u64,
    /// Those that are present only in the second.
    pub gained: u64,
}

impl Changes {
    /// From the area on which the two agree, that which both cover, and that which each covers.
    fn new(equal: u64, in_both: u64, [first, second]: [u64; 2]) -> Self {
        Self { in_value: in_both - equal, lost: first - in_both, gained: second - in_both }
    }
}

impl Crosstab {
    /// Writes a row for each pair.
    pub fn run(
        &self,
        [first, second]: [&dyn RasterSource; 2],
        table: &mut impl TableSink,
        context: &Context<'_>,
    ) -> Result<Changes> {
        let found = count_pairs(first, second, context)?;
        let mut columns = vec![
            Column::integer("a").merged_by(ColumnMerge::Key),
            Column::integer("b").merged_by(ColumnMerge::Key),
            Column::integer("area").merged_by(ColumnMerge::Sum),
        ];
        columns.extend(columns::ground_area(found.ground.is_some()));
        let [of_a, of_b] = names_of_both(first, second, context);
        let names = Names::start(table, columns, [("name_a", of_a), ("name_b", of_b)])?;
        table.rows(found.rows.len(), |index| {
            let ([a, b], area) = found.rows[index];
            let ground_area = found.ground.as_ref().map(|areas| areas[index]);
            names.row([Cell::from(a), b.into(), area.into(), ground_area.into()], [a, b])
        })?;
        let in_both = found.rows.iter().map(|(_, area)| area).sum();
        let equal = found.rows.iter().filter(|([a, b], _)| a == b).map(|(_, area)| area).sum();
        Ok(Changes::new(equal, in_both, found.present))
    }
}

/// A raster whose classes have no names is taken to have those of the other.
pub(super) fn names_of_both<'a>(
    first: &'a dyn RasterSource,
    second: &'a dyn RasterSource,
    context: &Context<'_>,
) -> [&'a ClassNames; 2] {
    let [a, b] = [first, second].map(|source| &source.describe().names);
    if let Some(warning) = a.conflict_with(b) {
        context.warn(warning);
    }
    [if a.is_empty() { b } else { a }, if b.is_empty() { a } else { b }]
}

fn count_pairs(
    first: &dyn RasterSource,
    second: &dyn RasterSource,
    context: &Context<'_>,
) -> Result<totals::Crosstab> {
    let read = |context: &Context<'_>| {
        let a = context.read_for(first, Some(Work::Pair))?;
        Ok((a, context.read_for(second, Some(Work::Pair))?))
    };
    let on_disk = if first.is_in_memory() { second } else { first };
    let whole = context.attempt(on_disk, SMALL_BYTES, read)?;
    if whole.is_none() {
        context.introduce(first)?;
        context.introduce(second)?;
    }
    check_grids(first, second)?;
    context.warn_of_map_areas(first);
    match whole {
        Some((a, b)) => {
            totals::Crosstab::new(&a, &b, GroundArea::new(&first.describe().georef).as_ref())
        }
        None => context.stage("counting", || context.tiled(first).crosstab_with(second)),
    }
}

impl Compare {
    /// Writes a row for each value. It counts the changes only if the context wants a summary.
    pub fn run(
        &self,
        [first, second]: [&dyn RasterSource; 2],
        table: &mut impl TableSink,
        context: &Context<'_>,
    ) -> Result<Option<Changes>> {
        let work = context.memory_limit.is_given().then_some(Work::Pair);
        let a = context.load_whole(first, work, "compare")?;
        let b = context.load_whole(second, work, "compare")?;
        check_grids(first, second)?;
        let scores = a.compare(&b)?;
        let mut columns = vec![Column::integer("value")];
        columns.extend(["area_a", "area_b", "intersection"].map(Column::integer));
        columns.extend(["iou", "dice"].map(Column::float));
        let names =
            Names::start(table, columns, [("name", names_of_both(first, second, context)[0])])?;
        table.rows(scores.len(), |index| {
            let score = &scores[index];
            let own = [
                Cell::from(score.value),
                score.areas[0].into(),
                score.areas[1].into(),
                score.intersection.into(),
                score.iou().into(),
                score.dice().into(),
            ];
            names.row(own, [score.value])
        })?;
        if !context.wants_summary {
            return Ok(None);
        }
        let equal = scores.iter().map(|score| score.intersection).sum();
        let in_both = a.crosstab(&b)?.iter().map(|(_, area)| area).sum();
        Ok(Some(Changes::new(equal, in_both, [a.area(), b.area()])))
    }
}
