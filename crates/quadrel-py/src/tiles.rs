//! The split and the join that `quadrel.dask` runs. A frontier travels as bytes.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use quadrel::internal::Frontier;
use quadrel::{Builder, Finished, Rect};
use quadrel_io::internal::Work;
use quadrel_io::{Layer, MemoryLimit};

use crate::error::Result;
use crate::names;
use crate::polygons::Naming;
use crate::storage::create;
use crate::table::Column;
use crate::tree::Tree;
use crate::work::run;

crate::functions!(split, join, mosaic);

/// Some whole components, and an empty tree with the whole raster's size, type and place.
#[pyclass(frozen, module = "quadrel._native")]
pub(crate) struct Part(Arc<Finished>, Tree);

#[pymethods]
impl Part {
    fn __len__(&self) -> usize {
        self.0.ids().len()
    }

    fn ids(&self) -> Column {
        Column::of_counts(self.0.ids().iter().copied())
    }

    fn tree(&self, py: Python<'_>) -> Result<Tree> {
        let (finished, grid) = (self.0.clone(), self.1.clone());
        run(py, move |_| Ok(grid.with_labels(finished.labels())))
    }

    /// Replaces any file that an earlier try has left.
    fn write(&self, py: Python<'_>, path: PathBuf, naming: Naming) -> Result<Vec<String>> {
        let (finished, grid) = (self.0.clone(), self.1.clone());
        run(py, move |progress| {
            let polygons = finished.polygons();
            let layer = naming.apply(Layer::new(&polygons, &grid.georef).dtype(grid.dtype))?;
            Ok(layer.progress(progress).write(create(&path, true)?)?.notes)
        })
    }
}

/// The tiles, each with its NW pixel, in the frame of `grid`.
#[pyfunction]
fn mosaic(py: Python<'_>, grid: Tree, tiles: Vec<(Tree, [u32; 2])>) -> Result<Tree> {
    run(py, move |_| Ok(grid.with_labels(pasted(&grid, &tiles)?)))
}

fn pasted(grid: &Tree, tiles: &[(Tree, [u32; 2])]) -> Result<quadrel::LabelMap> {
    let builder = Builder::new(grid.labels().frame()).memory_limit(MemoryLimit::default().bytes());
    tiles.iter().try_for_each(|(tile, origin)| builder.paste(tile.labels(), *origin))?;
    Ok(builder.finish()?)
}

#[pyfunction]
fn split(
    py: Python<'_>,
    grid: Tree,
    tile: Tree,
    origin: [u32; 2],
    connectivity: i64,
) -> Result<(Vec<u8>, Part)> {
    let connectivity = names::connectivity(connectivity)?;
    run(py, move |_| {
        tile.afford(Work::Polygons)?;
        let rect = Rect { x: origin[0], y: origin[1], ..tile.labels().frame().rect() };
        let (frontier, finished) =
            Frontier::of_tile(pasted(&grid, &[(tile, origin)])?, rect, connectivity)?;
        Ok((frontier.to_bytes()?, Part(finished.into(), grid)))
    })
}

#[pyfunction]
fn join(
    py: Python<'_>,
    grid: Tree,
    first: &[u8],
    second: &[u8],
    connectivity: i64,
) -> Result<(Vec<u8>, Part)> {
    let connectivity = names::connectivity(connectivity)?;
    let (mut first, second) =
        py.detach(|| Result::Ok((Frontier::from_bytes(first)?, Frontier::from_bytes(second)?)))?;
    run(py, move |_| {
        let finished = Finished::new(grid.labels().frame(), connectivity, first.join(second)?)?;
        Ok((first.to_bytes()?, Part(finished.into(), grid)))
    })
}
