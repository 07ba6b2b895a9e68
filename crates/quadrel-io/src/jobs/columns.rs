//! Columns that several tables have.

use quadrel::Rect;

use super::{Cell, Column, Merge};

/// A centroid and a half-open box.
pub(super) fn position() -> [Column; 6] {
    [
        Column::float("centroid_x").merged_by(Merge::MeanByArea),
        Column::float("centroid_y").merged_by(Merge::MeanByArea),
        Column::integer("min_x").merged_by(Merge::Least),
        Column::integer("min_y").merged_by(Merge::Least),
        Column::integer("max_x").merged_by(Merge::Greatest),
        Column::integer("max_y").merged_by(Merge::Greatest),
    ]
}

/// The area in square metres, if it is known. It comes last, so a row may have its cell either way.
pub(super) fn ground_area(is_known: bool) -> Option<Column> {
    is_known.then(|| Column::float("area_m2").merged_by(Merge::Sum))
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
