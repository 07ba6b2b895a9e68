//! Columns that several tables have.

use quadrel::{Rect, Value};

use super::{Cell, Column, ColumnKind, ColumnMerge, TableSink};
use crate::{ClassNames, Result};

/// A centroid and a half-open box.
pub(super) fn position() -> [Column; 6] {
    [
        Column::float("centroid_x").merged_by(ColumnMerge::MeanByArea),
        Column::float("centroid_y").merged_by(ColumnMerge::MeanByArea),
        Column::integer("min_x").merged_by(ColumnMerge::Least),
        Column::integer("min_y").merged_by(ColumnMerge::Least),
        Column::integer("max_x").merged_by(ColumnMerge::Greatest),
        Column::integer("max_y").merged_by(ColumnMerge::Greatest),
    ]
}

/// The area in square metres, if it is known. It comes last, so a row may have its cell either way.
pub(super) fn ground_area(is_known: bool) -> Option<Column> {
    is_known.then(|| Column::float("area_m2").merged_by(ColumnMerge::Sum))
}

/// A row of five cells, and then those of [`position`] and [`ground_area`].
#[inline(always)]
pub(super) fn placed_row(
    [a, b, c, d, e]: [Cell<'_>; 5],
    [x, y]: [f64; 2],
    bounds: Rect,
    ground_area: Option<f64>,
) -> [Cell<'_>; 12] {
    [
        a,
        b,
        c,
        d,
        e,
        x.into(),
        y.into(),
        bounds.x.into(),
        bounds.y.into(),
        bounds.end_x().into(),
        bounds.end_y().into(),
        ground_area.into(),
    ]
}

/// The last columns of a table whose rows have `N` values: the name of each, where its classes have any.
pub(super) struct Names<'a, const N: usize> {
    columns: [(&'static str, &'a ClassNames); N],
    /// How many columns come before.
    before: usize,
}

impl<'a, const N: usize> Names<'a, N> {
    /// Starts a table that has the `own` columns, and then those with these headings.
    pub(super) fn start(
        table: &mut impl TableSink,
        mut own: Vec<Column>,
        columns: [(&'static str, &'a ClassNames); N],
    ) -> Result<Self> {
        let before = own.len();
        let named = columns.iter().filter(|(_, names)| !names.is_empty());
        own.extend(named.map(|&(heading, _)| Column::new(heading, ColumnKind::Any)));
        table.start(&own).map(|()| Self { columns, before })
    }

    /// A row of the `own` cells, which are at least as many as their columns.
    pub(super) fn row<'b>(
        &self,
        own: impl IntoIterator<Item = Cell<'b>>,
        values: [Value; N],
    ) -> impl Iterator<Item = Cell<'b>>
    where
        'a: 'b,
    {
        let named =
            self.columns.into_iter().zip(values).filter(|((_, names), _)| !names.is_empty());
        let names = named
            .map(|((_, names), value)| Cell::Text(names.get(value).unwrap_or_default().into()));
        own.into_iter().take(self.before).chain(names)
    }
}
