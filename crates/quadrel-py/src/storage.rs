//! Files, pickles and pictures.

use std::path::PathBuf;

use pyo3::prelude::*;
use quadrel::Rect;
use quadrel_io::jobs::{self, Destination, Template};
use quadrel_io::{
    Existing, MemoryLimit, Nodata, Output, PictureFormat, Raster, RasterFormat, ReadOptions,
    WriteOptions,
};

use crate::error::{Result, invalid};
use crate::job::run_job;
use crate::names;
use crate::tree::Tree;
use crate::work::run;

crate::functions!(read, rasterize, write, dump, load, render);

/// The input options, written as on the command line.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Reading {
    select: Option<String>,
    merge: bool,
    nodata: Option<String>,
    band: Option<usize>,
    window: Option<[u32; 4]>,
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

/// The raster, or without `with_pixels` an empty one like it, and the reader's notes.
#[pyfunction]
fn read(
    py: Python<'_>,
    path: PathBuf,
    reading: Reading,
    with_pixels: bool,
) -> Result<(Tree, Vec<String>)> {
    run(py, move |progress| {
        let mut options = ReadOptions::default();
        options.select = reading.select.as_deref().map(str::parse).transpose()?;
        options.merge = reading.merge;
        options.nodata = reading.nodata.as_deref().map_or(Ok(Nodata::FromFile), str::parse)?;
        options.band = reading.band;
        options.window = reading.window.map(|[x, y, width, height]| Rect::new(x, y, width, height));
        options.crs = reading.crs.as_deref().map(str::parse).transpose()?;
        options.memory_limit = memory_limit(reading.memory_limit.as_deref())?;
        options.progress = Some(progress);
        let file = options.open(&path)?;
        let mut raster = if with_pixels { file.read()? } else { file.describe().clone() };
        let notes = std::mem::take(&mut raster.notes);
        Ok((to_tree(raster, reading.merge), notes))
    })
}

/// The shapes of a file on the grid of `like`, and the notes on them.
#[pyfunction]
fn rasterize(
    py: Python<'_>,
    path: PathBuf,
    like: Tree,
    field: Option<String>,
) -> Result<(Tree, Vec<String>)> {
    let mut job = jobs::Rasterize::default();
    job.field = field;
    run_job(py, move |context| {
        let template = Template::new(like.description()?, like.labels());
        let mut raster = job.run(&path, &template, context)?;
        let notes = std::mem::take(&mut raster.notes);
        Ok((raster.into(), notes))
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
