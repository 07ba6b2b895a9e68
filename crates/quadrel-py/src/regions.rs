//! Operations on the region of a raster.

use std::path::PathBuf;
use std::sync::Arc;

use numpy::PyArray2;
use pyo3::prelude::*;
use quadrel::{Border, Coarsening, DistanceField, Metric, Refinement, Region, Shape};
use quadrel_io::Georef;
use quadrel_io::internal::Work;

use crate::arrays::paint_rows;
use crate::error::Result;
use crate::names::{self, choose};
use crate::storage::create;
use crate::tree::Tree;
use crate::work::{guarded, run};

crate::functions!(combine, complement, overlap, buffer, fill_holes, despeckle, coarsen, refine);

type Outcome = std::result::Result<Region, quadrel::Error>;
type Combine = fn(&Region, &Region) -> Outcome;
type Buffer = fn(&Region, Shape, Border) -> Outcome;

/// Checks that `work` can be afforded, and makes a region from the tree's own.
fn derive(
    py: Python<'_>,
    tree: Tree,
    work: Work,
    operation: impl FnOnce(&Region) -> Outcome + Send + 'static,
) -> Result<Tree> {
    run(py, move |_| {
        tree.afford(work)?;
        Ok(tree.with_region(operation(&tree.region())?))
    })
}

#[pyfunction]
fn combine(py: Python<'_>, tree: Tree, operator: &str, other: Tree) -> Result<Tree> {
    let operations: [(_, Combine); 4] = [
        ("|", Region::union),
        ("&", Region::intersection),
        ("^", Region::symmetric_difference),
        ("-", Region::difference),
    ];
    let (operation, tree) = (choose("operator", operator, &operations)?, tree.beside(&other)?);
    run(py, move |_| Ok(tree.with_region(operation(&tree.region(), &other.region())?)))
}

#[pyfunction]
fn complement(py: Python<'_>, tree: Tree) -> Result<Tree> {
    derive(py, tree, Work::Complement, Region::complement)
}

/// The areas of the first region and of what it shares with the second.
#[pyfunction]
fn overlap(py: Python<'_>, tree: Tree, other: Tree) -> Result<(u64, u64)> {
    tree.beside(&other)?;
    run(py, move |_| {
        let region = tree.region();
        Ok((region.area(), region.intersection_area(&other.region())))
    })
}

#[pyfunction]
fn buffer(
    py: Python<'_>,
    tree: Tree,
    name: &str,
    radius: u32,
    shape: &str,
    border: &str,
) -> Result<Tree> {
    let operations: [(_, Buffer); 4] = [
        ("dilate", Region::dilate),
        ("erode", Region::erode),
        ("open", Region::open),
        ("close", Region::close),
    ];
    let shapes = [
        ("disk", Shape::Disk(radius)),
        ("square", Shape::Square(radius)),
        ("diamond", Shape::Diamond(radius)),
    ];
    let (operation, shape) = (choose("name", name, &operations)?, choose("shape", shape, &shapes)?);
    let border = names::border(border)?;
    let is_unbounded = name == "close" || name == "open" && border == Border::Black;
    let work = if is_unbounded { Work::UnboundedBuffer(radius) } else { Work::Buffer(radius) };
    derive(py, tree, work, move |region| operation(region, shape, border))
}

#[pyfunction]
fn fill_holes(py: Python<'_>, tree: Tree, max_area: u64, connectivity: i64) -> Result<Tree> {
    let connectivity = names::connectivity(connectivity)?;
    derive(py, tree, Work::Holes, move |region| region.fill_holes(max_area, connectivity))
}

#[pyfunction]
fn despeckle(py: Python<'_>, tree: Tree, min_area: u64, connectivity: i64) -> Result<Tree> {
    let connectivity = names::connectivity(connectivity)?;
    derive(py, tree, Work::Components, move |region| Ok(region.despeckle(min_area, connectivity)))
}

#[pyfunction]
fn coarsen(py: Python<'_>, tree: Tree, rule: &str) -> Result<Tree> {
    let rules =
        [("any", Coarsening::Any), ("all", Coarsening::All), ("majority", Coarsening::Majority)];
    let rule = choose("rule", rule, &rules)?;
    run(py, move |_| Ok(tree.with_region(tree.region().coarsen(rule))))
}

/// It stays on the caller's thread, since it asks `is_black` about every block.
#[pyfunction]
fn refine(tree: &Tree, is_black: &Bound<'_, PyAny>, leaves: &str) -> Result<Tree> {
    let leaves = choose(
        "leaves",
        leaves,
        &[("black", Refinement::BlackLeaves), ("all", Refinement::AllLeaves)],
    )?;
    let mut failure = None;
    let ask = |block: quadrel::Block, was_black| {
        if failure.is_some() {
            return Some(false);
        }
        let answer = is_black.call1((block.x(), block.y(), block.side(), was_black));
        let answer =
            answer.and_then(|answer| (!answer.is_none()).then(|| answer.is_truthy()).transpose());
        answer.unwrap_or_else(|error| {
            failure = Some(error);
            Some(false)
        })
    };
    let refined = guarded(|| Ok(tree.region().refine(leaves, ask)?))?;
    failure.map_or(Ok(tree.with_region(refined)), |error| Err(error.into()))
}

/// The distances to a region.
#[pyclass(frozen, module = "quadrel._native")]
pub(crate) struct Distances {
    field: Arc<DistanceField>,
    georef: Arc<Georef>,
}

#[pymethods]
impl Distances {
    #[new]
    fn new(py: Python<'_>, tree: Tree, metric: &str, max_distance: f64) -> Result<Self> {
        let metrics = [
            ("euclidean", Metric::Euclidean),
            ("chessboard", Metric::Chessboard),
            ("manhattan", Metric::Manhattan),
        ];
        let metric = choose("metric", metric, &metrics)?;
        run(py, move |_| {
            tree.afford(Work::Distances)?;
            let region = tree.region();
            let field = region.distances(metric, max_distance)?.into();
            Ok(Self { field, georef: tree.georef.clone() })
        })
    }

    fn paint(&self, out: &Bound<'_, PyArray2<f32>>, top: u32) -> Result<()> {
        paint_rows(out, top, |rect, band| self.field.paint(rect, band))
    }

    fn write(&self, py: Python<'_>, path: PathBuf, overwrite: bool) -> Result<()> {
        let (field, georef) = (self.field.clone(), self.georef.clone());
        run(py, move |progress| {
            let output = create(&path, overwrite)?;
            quadrel_io::write_distances(
                &field,
                &georef,
                output,
                &quadrel_io::WriteOptions::with_progress(progress),
            )?;
            Ok(())
        })
    }
}
