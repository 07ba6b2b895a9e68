//! Operations that keep the values of a raster.

use std::collections::HashMap;

use pyo3::prelude::*;
use quadrel::{Orientation, Rect, SieveRule, Value};
use quadrel_io::{ClassNames, Number, Selection, Work, jobs};

use crate::error::Result;
use crate::job::run_job;
use crate::names::{self, choose};
use crate::tree::Tree;
use crate::work::run;

crate::functions!(crop, translate, orient, select, sieve, remap, overlay, component_map);

/// An expression as for `--select`, or values in ascending order.
#[derive(FromPyObject)]
pub(crate) enum Values {
    Expression(String),
    Sorted(Vec<Value>),
}

impl Values {
    pub(crate) fn matcher(self, tree: &Tree) -> Result<Box<dyn Fn(Value) -> bool + Send>> {
        Ok(match self {
            Self::Expression(text) => {
                let selection = Selection::with_names(&text)?.resolve(&tree.names)?;
                Box::new(move |value| selection.contains(Number::Integer(value)))
            }
            Self::Sorted(values) => Box::new(move |value| values.binary_search(&value).is_ok()),
        })
    }
}

#[pyfunction]
fn crop(py: Python<'_>, tree: Tree, window: [u32; 4]) -> Result<Tree> {
    let [x, y, width, height] = window;
    run(py, move |_| {
        // A small window is small, whatever it is cut from.
        if u64::from(width) * u64::from(height) > 1 << 30 {
            tree.afford(Work::Shift)?;
        }
        Ok(tree.with_labels(tree.labels().crop(Rect::new(x, y, width, height))?))
    })
}

#[pyfunction]
fn translate(py: Python<'_>, tree: Tree, by: [i64; 2]) -> Result<Tree> {
    run(py, move |_| {
        tree.afford(Work::Shift)?;
        Ok(tree.with_labels(tree.labels().translate(by)?))
    })
}

#[pyfunction]
fn orient(py: Python<'_>, tree: Tree, how: &str) -> Result<Tree> {
    let orientations = [
        ("flip_horizontal", Orientation::FlipHorizontal),
        ("flip_vertical", Orientation::FlipVertical),
        ("clockwise", Orientation::Clockwise),
        ("half_turn", Orientation::HalfTurn),
        ("counter_clockwise", Orientation::CounterClockwise),
        ("transpose", Orientation::Transpose),
        ("anti_transpose", Orientation::AntiTranspose),
    ];
    let orientation = choose("how", how, &orientations)?;
    run(py, move |_| {
        tree.afford(Work::Shift)?;
        Ok(tree.with_labels(tree.labels().orient(orientation)?))
    })
}

#[pyfunction]
fn select(py: Python<'_>, tree: Tree, values: Values) -> Result<Tree> {
    let is_kept = values.matcher(&tree)?;
    run(py, move |_| Ok(tree.with_region(tree.labels().select(is_kept))))
}

pub(crate) fn sieve_job(
    tree: &Tree,
    min_area: u64,
    connectivity: i64,
    rule: &str,
) -> Result<jobs::Sieve> {
    let mut job = jobs::Sieve::default();
    job.min_area = min_area;
    job.rule =
        choose("rule", rule, &[("thorough", SieveRule::Thorough), ("gdal", SieveRule::Gdal)])?;
    job.connectivity = names::connectivity(connectivity)?;
    job.with_background = tree.is_region();
    Ok(job)
}

#[pyfunction]
fn sieve(
    py: Python<'_>,
    tree: Tree,
    min_area: u64,
    connectivity: i64,
    rule: &str,
    keep: Values,
) -> Result<Tree> {
    let job = sieve_job(&tree, min_area, connectivity, rule)?;
    let keep = keep.matcher(&tree)?;
    run_job(py, move |context| {
        Ok(tree.with_labels(job.run(&tree.source()?, keep, context)?.raster.labels))
    })
}

#[pyfunction]
fn remap(py: Python<'_>, tree: Tree, table: HashMap<Value, Option<Value>>) -> Result<Tree> {
    run(py, move |_| {
        let labels = tree.labels().remap(|value| table.get(&value).copied().unwrap_or(Some(value)));
        let mut tree = tree.with_values(labels)?;
        tree.colors = None;
        tree.names = ClassNames::default();
        Ok(tree)
    })
}

#[pyfunction]
fn overlay(py: Python<'_>, tree: Tree, top: Tree) -> Result<Tree> {
    let tree = tree.beside(&top)?;
    run(py, move |_| {
        tree.afford_with(&top)?;
        tree.with_values(tree.labels().overlay(top.labels())?)
    })
}

#[pyfunction]
fn component_map(py: Python<'_>, tree: Tree, connectivity: i64) -> Result<Tree> {
    let mut job = jobs::Components::default();
    job.connectivity = names::connectivity(connectivity)?;
    run_job(py, move |context| Ok(job.labels(&tree.source()?, context)?.into()))
}
