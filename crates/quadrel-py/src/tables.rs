//! Measurements, with the columns that the commands of the same names have.

use pyo3::prelude::*;
use quadrel::internal::Survey;
use quadrel_io::internal::Work;
use quadrel_io::{Crosstab, GroundArea, Measures};

use crate::error::Result;
use crate::names;
use crate::table::{Table, table};
use crate::tree::Tree;
use crate::work::run;

crate::functions!(components, measure, moments, adjacency, crosstab, compare);

/// A table that ends with the columns of a centroid and a box.
macro_rules! placed {
    ($count:expr, |$index:ident| $at:expr, |$row:ident| { $($head:tt)+ }) => {
        table!($count, |$index| $at, |$row| {
            $($head)+
            centroid_x: float $row.centroid()[0],
            centroid_y: float $row.centroid()[1],
            min_x: count $row.bounds().x,
            min_y: count $row.bounds().y,
            max_x: count $row.bounds().end_x(),
            max_y: count $row.bounds().end_y(),
        })
    };
}

#[pyfunction]
fn components(py: Python<'_>, tree: Tree, connectivity: i64) -> Result<Table> {
    let connectivity = names::connectivity(connectivity)?;
    run(py, move |_| {
        tree.afford(Work::Components)?;
        let survey = Survey::new(tree.labels(), connectivity);
        let table = placed!(survey.count(), |index| survey.component(index), |row| {
            id: count index as u64 + 1,
            value: value row.value(),
            area: count row.area(),
            perimeter: count row.perimeter(),
            holes: count row.holes(),
        });
        let areas = GroundArea::new(&tree.georef).map(|ground| ground.of_survey(&survey));
        Ok(table.with_ground(areas))
    })
}

#[pyfunction]
fn measure(py: Python<'_>, tree: Tree, connectivity: i64) -> Result<Table> {
    let connectivity = names::connectivity(connectivity)?;
    run(py, move |_| {
        tree.afford(Work::Components)?;
        let found =
            Measures::new(tree.labels(), connectivity, GroundArea::new(&tree.georef).as_ref());
        let table = placed!(found.rows.len(), |index| &found.rows[index], |row| {
            value: value row.value(),
            area: count row.area(),
            perimeter: count row.perimeter(),
            components: count row.components(),
            euler: value row.euler().into(),
        });
        Ok(table.with_ground(found.ground))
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
        let found =
            Crosstab::new(tree.labels(), other.labels(), GroundArea::new(&tree.georef).as_ref())?;
        let table =
            table!(found.rows, |&([a, b], area)| { a: value a, b: value b, area: count area, });
        Ok(table.with_ground(found.ground))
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
