//! The split and the join that `quadrel.dask` runs. A frontier travels as bytes.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use quadrel::{Builder, Finished};
use quadrel_io::jobs::{self, Cut};

use crate::error::Result;
use crate::job::{run_job, run_with_notes};
use crate::names;
use crate::polygons::Naming;
use crate::storage::create;
use crate::table::Table;
use crate::tree::Tree;

crate::functions!(split, join, mosaic);

/// Some whole components.
#[pyclass(frozen, module = "quadrel._native")]
#[derive(Clone)]
pub(crate) struct Part {
    finished: Arc<Finished>,
    /// An empty tree with the whole raster's size, type and place.
    grid: Tree,
}

impl Part {
    /// With the frontier that is left.
    fn of(cut: Cut, grid: Tree) -> (Vec<u8>, Self) {
        (cut.frontier, Self { finished: cut.finished.into(), grid })
    }
}

#[pymethods]
impl Part {
    fn __len__(&self) -> usize {
        self.finished.ids().len()
    }

    fn components(&self, py: Python<'_>) -> Result<Table> {
        let Self { finished, grid } = self.clone();
        run_job(py, move |_| {
            Table::of(|rows| jobs::Components::run_on_part(&finished, &grid.georef, rows))
        })
    }

    fn measure(&self, py: Python<'_>) -> Result<Table> {
        let mut job = jobs::Measure::default();
        job.connectivity = self.finished.connectivity();
        let Self { finished, grid } = self.clone();
        run_job(py, move |context| {
            let source = grid.with_labels(finished.labels()).source()?;
            Table::of(|rows| job.run(&source, rows, context))
        })
    }

    /// Replaces any file that an earlier try has left, and returns its features and its notes.
    fn write(&self, py: Python<'_>, path: PathBuf, naming: Naming) -> Result<(usize, Vec<String>)> {
        let job = naming.job();
        let Self { finished, grid } = self.clone();
        run_with_notes(py, move |context| {
            let output = create(&path, true)?;
            Ok(job.run_on_part(&finished, &grid.description()?, output, context)?.counts.found)
        })
    }
}

/// The tiles, each with its NW pixel, in the frame of `grid`.
#[pyfunction]
fn mosaic(py: Python<'_>, grid: Tree, tiles: Vec<(Tree, [u32; 2])>) -> Result<Tree> {
    run_job(py, move |context| {
        let builder =
            Builder::new(grid.labels().frame()).memory_limit(context.memory_limit.bytes());
        for (tile, origin) in tiles {
            builder.paste(tile.labels(), origin)?;
        }
        Ok(grid.with_labels(builder.finish()?))
    })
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
    run_job(py, move |context| {
        let frame = grid.labels().frame();
        let cut = jobs::split_tile(frame, tile.labels(), origin, connectivity, context)?;
        Ok(Part::of(cut, grid))
    })
}

#[pyfunction]
fn join(
    py: Python<'_>,
    grid: Tree,
    first: PyBackedBytes,
    second: PyBackedBytes,
    connectivity: i64,
) -> Result<(Vec<u8>, Part)> {
    let connectivity = names::connectivity(connectivity)?;
    run_job(py, move |_| {
        let cut = jobs::join_tiles(grid.labels().frame(), [&first, &second], connectivity)?;
        Ok(Part::of(cut, grid))
    })
}
