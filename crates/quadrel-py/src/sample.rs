//! The values at points.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use quadrel_io::jobs::{self, Context};
use rayon::prelude::*;

use crate::arrays::items_of;
use crate::error::Result;
use crate::job::with_notes;
use crate::tree::Tree;
use crate::work::run_slab;

crate::functions!(sample);

/// What the Python half receives, as a tuple.
#[derive(IntoPyObject)]
struct Samples<'py>(
    /// The low 64 bits of the value at each point.
    Bound<'py, PyArray1<i64>>,
    /// Whether it has none.
    Bound<'py, PyArray1<bool>>,
    /// Warnings.
    Vec<String>,
);

#[pyfunction]
fn sample<'py>(
    tree: &Tree,
    xs: PyReadonlyArray1<'py, f64>,
    ys: PyReadonlyArray1<'py, f64>,
    in_pixels: bool,
    crs: Option<&str>,
) -> Result<Samples<'py>> {
    let py = xs.py();
    let mut job = jobs::Sample::default();
    job.coordinates.pixel = in_pixels;
    job.coordinates.crs = crs.map(str::parse).transpose()?;
    let (sampler, notes) = with_notes(&Context::default(), |context| {
        Ok(job.sampler(tree.labels(), &tree.georef, context)?)
    })?;
    let xs = items_of(&xs)?;
    let ys = items_of(&ys)?;
    let mut values = vec![0; xs.len()];
    let mut absent = vec![false; xs.len()];
    let points = xs.par_iter().zip(ys);
    let out = values.par_iter_mut().zip(&mut absent);
    run_slab(py, || {
        points.zip(out).with_min_len(4096).for_each(|((&x, &y), (word, is_absent))| {
            let value = sampler.value_at([x, y]);
            *word = value.unwrap_or(0) as i64;
            *is_absent = value.is_none();
        });
        Ok(())
    })?;
    Ok(Samples(values.into_pyarray(py), absent.into_pyarray(py), notes))
}
