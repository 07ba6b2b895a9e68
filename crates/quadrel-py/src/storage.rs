//! Files, pickles and pictures.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use quadrel::Rect;
use quadrel_io::jobs::{self, Destination};
use quadrel_io::{
    Existing, MemoryLimit, Nodata, Output, PictureFormat, Raster, RasterFile, RasterFormat,
    RasterSource, ReadOptions, Selection, WriteOptions,
};

use crate::error::{Result, invalid};
use crate::job::run_job;
use crate::names;
use crate::tree::Tree;
use crate::work::run;

crate::functions!(read, write, dump, load, render);

/// The input options, written as on the command line.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Reading {
    select: Option<String>,
    merge: bool,
    nodata: Option<String>,
    band: Option<usize>,
    page: Option<usize>,
    window: Option<[u32; 4]>,
    bbox: Option<[f64; 4]>,
    clip: Option<PathBuf>,
    breaks: Option<String>,
    reclass: Option<String>,
    classes: Option<PathBuf>,
    allow_network: bool,
    crs: Option<String>,
    memory_limit: Option<String>,
}

pub(crate) fn memory_limit(text: Option<&str>) -> Result<MemoryLimit> {
    let bytes = text.map(parse_size::parse_size).transpose();
    let bytes = bytes.map_err(|_| invalid("memory_limit is a size, such as '500MB', or bytes"))?;
    Ok(bytes.map(MemoryLimit::new).unwrap_or_default())
}

pub(crate) fn create(path: &PathBuf, overwrite: bool) -> Result<Output> {
    Ok(Output::create(path, if overwrite { Existing::Replace } else { Existing::Keep })?)
}

fn to_tree(raster: Raster, is_merged: bool) -> Tree {
    let is_region = raster.is_region() || is_merged;
    let tree = Tree::from(raster);
    if is_region { tree.with_region(tree.region().into_owned()) } else { tree }
}

/// A raster file, or a mosaic of them, that has been described.
#[pyclass(frozen, module = "quadrel._native")]
#[derive(Clone)]
pub(crate) struct File {
    file: Arc<RasterFile<'static>>,
    is_merged: bool,
    memory_limit: MemoryLimit,
}

impl Reading {
    fn options<'a>(&self) -> Result<ReadOptions<'a>> {
        let mut options = ReadOptions::default();
        options.select = self.select.as_deref().map(Selection::with_names).transpose()?;
        options.merge = self.merge;
        options.nodata = self.nodata.as_deref().map_or(Ok(Nodata::FromFile), str::parse)?;
        options.band = self.band;
        options.window = self.window.map(|[x, y, width, height]| Rect::new(x, y, width, height));
        options.page = self.page;
        options.bbox = self.bbox;
        options.clip = self.clip.clone();
        options.breaks = self.breaks.as_deref().map(str::parse).transpose()?;
        options.reclass = self.reclass.as_deref().map(str::parse).transpose()?;
        options.classes = self.classes.clone();
        options.allow_network = self.allow_network;
        options.crs = self.crs.as_deref().map(str::parse).transpose()?;
        options.memory_limit = memory_limit(self.memory_limit.as_deref())?;
        Ok(options)
    }
}

#[pymethods]
impl File {
    #[new]
    fn new(py: Python<'_>, paths: Vec<PathBuf>, reading: Reading) -> Result<Self> {
        run(py, move |_| {
            let options = reading.options()?;
            let file = options.open_mosaic(paths)?.into();
            Ok(Self { file, is_merged: reading.merge, memory_limit: options.memory_limit })
        })
    }

    #[getter]
    fn is_mosaic(&self) -> bool {
        self.file.storage().files > 1
    }

    /// An empty raster like it, and the reader's notes.
    fn describe(&self) -> (Tree, Vec<String>) {
        with_its_notes(self.file.describe().clone(), self.is_merged)
    }

    /// The pixels of a window. They have no place of their own.
    fn read(&self, py: Python<'_>, window: [u32; 4]) -> Result<Tree> {
        let [x, y, width, height] = window;
        let own = self.clone();
        run(py, move |_| {
            let labels = own.file.read_part(Rect::new(x, y, width, height), own.memory_limit)?;
            Ok(own.describe().0.with_labels(labels))
        })
    }
}

fn with_its_notes(mut raster: Raster, is_merged: bool) -> (Tree, Vec<String>) {
    let notes = std::mem::take(&mut raster.notes);
    (to_tree(raster, is_merged), notes)
}

/// The raster, and the reader's notes.
#[pyfunction]
fn read(py: Python<'_>, paths: Vec<PathBuf>, reading: Reading) -> Result<(Tree, Vec<String>)> {
    run(py, move |progress| {
        let mut options = reading.options()?;
        options.progress = Some(progress);
        Ok(with_its_notes(options.open_mosaic(paths)?.read()?, reading.merge))
    })
}

/// Returns what the format could not keep.
#[pyfunction]
fn write(py: Python<'_>, tree: Tree, path: PathBuf, overwrite: bool) -> Result<Vec<String>> {
    RasterFormat::from_path(&path)?;
    run(py, move |progress| {
        Ok(tree
            .to_raster()
            .write(create(&path, overwrite)?, &WriteOptions::with_progress(progress))?
            .notes)
    })
}

#[pyfunction]
fn dump(py: Python<'_>, tree: Tree) -> Result<Vec<u8>> {
    run(py, move |progress| {
        let mut bytes = Vec::new();
        tree.to_raster().write_qdr(&mut bytes, &WriteOptions::with_progress(progress))?;
        Ok(bytes)
    })
}

#[pyfunction]
fn load(py: Python<'_>, bytes: Vec<u8>, is_region: bool) -> Result<Tree> {
    run(py, move |progress| {
        let mut options = ReadOptions::default();
        (options.merge, options.progress) = (is_region, Some(progress));
        // The tree was in memory before, however small its bytes are.
        options.memory_limit = MemoryLimit::new(MemoryLimit::default().bytes());
        Ok(to_tree(options.read_qdr(&bytes)?, is_region))
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Drawing {
    size: Option<u32>,
    grid: bool,
    boundaries: bool,
    at: Option<[i64; 2]>,
}

/// Draws to a file, or with no path returns a PNG.
#[pyfunction]
fn render(
    py: Python<'_>,
    tree: Tree,
    drawing: Drawing,
    path: Option<PathBuf>,
    overwrite: bool,
) -> Result<Vec<u8>> {
    let mut job = jobs::Render::default();
    job.picture.size = drawing.size;
    job.picture.grid = drawing.grid;
    job.picture.boundaries = drawing.boundaries;
    job.picture.leaf_at =
        drawing.at.map(|at| names::pixel(at, tree.labels().frame())).transpose()?;
    run_job(py, move |context| {
        let mut png = Vec::new();
        if let Some(path) = path {
            job.run_on_raster(
                &tree.to_raster(),
                Destination::File(create(&path, overwrite)?),
                context,
            )?;
        } else {
            job.picture.draw(&tree.to_raster(), PictureFormat::Png, &mut png)?;
        }
        Ok(png)
    })
}
