//! Measurements, with the columns that the commands of the same names have.

use std::borrow::Borrow;

use pyo3::prelude::*;
use quadrel::LabelMap;
use quadrel_io::{GroundArea, Work};

use crate::error::Result;
use crate::names;
use crate::table::{Column, Table, table};
use crate::tree::Tree;
use crate::work::run;

crate::functions!(components, measure, moments, adjacency, crosstab, compare);

/// The columns of a centroid and a box.
macro_rules! positions {
    ($rows:expr) => {
        table!($rows, |row| {
            centroid_x: float row.centroid()[0],
            centroid_y: float row.centroid()[1],
            min_x: count row.bounds().x,
            min_y: count row.bounds().y,
            max_x: count row.bounds().end_x(),
            max_y: count row.bounds().end_y(),
        })
    };
}

/// Joins two tables, and adds `area_m2` where it is known. See [`GroundArea::of_rows`].
fn finish<M: Borrow<LabelMap>>(
    tables: (Table, Table),
    tree: &Tree,
    pixels: impl Iterator<Item = u64>,
    rows: impl FnOnce() -> M,
) -> Table {
    let areas = GroundArea::new(&tree.georef).map(|ground| ground.of_rows(pixels, rows));
    let areas = areas.map(|areas| ("area_m2", Column::Float(areas)));
    Table(tables.0.0.into_iter().chain(tables.1.0).chain(areas).collect())
}

#[pyfunction]
fn components(py: Python<'_>, tree: Tree, connectivity: i64) -> Result<Table> {
    let connectivity = names::connectivity(connectivity)?;
    run(py, move |_| {
        tree.afford(Work::Components)?;
        let rows = tree.labels().components(connectivity);
        let head = || {
            let mut head = table!(rows, |row| {
                value: value row.value(),
                area: count row.area(),
                perimeter: count row.perimeter(),
                holes: count row.holes(),
            });
            head.0.insert(0, ("id", Column::of_counts(1..rows.len() as u64 + 1)));
            head
        };
        let (tables, areas) =
            (rayon::join(head, || positions!(rows)), rows.iter().map(|row| row.area()));
        Ok(finish(tables, &tree, areas, || tree.labels().component_map(connectivity)))
    })
}

#[pyfunction]
fn measure(py: Python<'_>, tree: Tree, connectivity: i64) -> Result<Table> {
    let connectivity = names::connectivity(connectivity)?;
    run(py, move |_| {
        tree.afford(Work::Components)?;
        let rows = tree.labels().measure(connectivity);
        let head = table!(rows, |row| {
            value: value row.value(),
            area: count row.area(),
            perimeter: count row.perimeter(),
            components: count row.components(),
            euler: value row.euler().into(),
        });
        Ok(finish((head, positions!(rows)), &tree, rows.iter().map(|row| row.area()), || {
            tree.labels()
        }))
    })
}

#[pyfunction]
fn moments(py: Python<'_>, tree: Tree) -> Result<Table> {
    run(py, move |_| {
        let rows = Vec::from_iter(tree.labels().values().iter().zip(tree.labels().moments()));
        Ok(table!(rows, |&(&value, moments)| {
            value: value value,
            xx: float moments.xx,
            xy: float moments.xy,
            yy: float moments.yy,
            orientation: float moments.orientation(),
            major_axis: float moments.axis_lengths()[0],
            minor_axis: float moments.axis_lengths()[1],
        }))
    })
}

#[pyfunction]
fn adjacency(py: Python<'_>, tree: Tree, connectivity: i64) -> Result<Table> {
    let connectivity = names::connectivity(connectivity)?;
    run(py, move |_| {
        tree.afford(Work::Components)?;
        let rows = tree.labels().adjacency(connectivity);
        Ok(table!(rows, |&([a, b], length)| { a: value a, b: value b, length: count length, }))
    })
}

#[pyfunction]
fn crosstab(py: Python<'_>, tree: Tree, other: Tree) -> Result<Table> {
    let tree = tree.beside(&other)?;
    run(py, move |_| {
        let rows = tree.labels().crosstab(other.labels())?;
        let mut table =
            table!(rows, |&([a, b], area)| { a: value a, b: value b, area: count area, });
        if let Some(ground) = GroundArea::new(&tree.georef) {
            table.0.push((
                "area_m2",
                Column::Float(ground.of_crosstab(tree.labels(), other.labels())?),
            ));
        }
        Ok(table)
    })
}

#[pyfunction]
fn compare(py: Python<'_>, tree: Tree, other: Tree) -> Result<Table> {
    tree.beside(&other)?;
    run(py, move |_| {
        let rows = tree.labels().compare(other.labels())?;
        Ok(table!(rows, |row| {
            value: value row.value,
            area_a: count row.areas[0],
            area_b: count row.areas[1],
            intersection: count row.intersection,
            iou: float row.iou(),
            dice: float row.dice(),
        }))
    })
}
