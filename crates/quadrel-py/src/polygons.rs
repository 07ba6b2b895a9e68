//! The prepared outlines of a raster, and each way to take them out.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyList};
use quadrel::Polygons;
use quadrel_io::jobs::{By, Context, Destination, Polygonize};
use quadrel_io::{Columns, Layer, VectorFormat};

use crate::error::Result;
use crate::job::{run_job, run_with_notes};
use crate::names::{self, choose};
use crate::storage::create;
use crate::table::{Column, Table};
use crate::tree::Tree;
use crate::work::run_by_size;
use crate::{arrow, features};

/// A tree of no more bytes than this is not worth waking threads for.
const SMALL_TREE_BYTES: u64 = 1 << 15;

#[pyclass(frozen, module = "quadrel._native")]
#[derive(Clone)]
pub(crate) struct Outlines {
    polygons: Arc<Polygons>,
    tree: Tree,
}

impl Outlines {
    fn layer(&self) -> Layer<'_> {
        Layer::new(&self.polygons, &self.tree.georef)
    }

    fn batches(&self, py: Python<'_>) -> Result<Vec<Columns>> {
        let own = self.clone();
        run_job(py, move |context| {
            Ok(Polygonize::default().collect(&own.polygons, &own.tree.source()?, context)?)
        })
    }
}

#[pymethods]
impl Outlines {
    #[new]
    fn new(
        py: Python<'_>,
        tree: Tree,
        by: &str,
        connectivity: i64,
        tolerance: f64,
        min_area: u64,
        max_vertices: Option<u64>,
    ) -> Result<Self> {
        let mut job = Polygonize::default();
        job.connectivity = names::connectivity(connectivity)?;
        job.by = choose("by", by, &[("component", By::Component), ("value", By::Value)])?;
        job.simplify = tolerance;
        job.min_area = min_area;
        job.max_vertices = max_vertices;
        let is_small = tree.labels().memory_bytes() <= SMALL_TREE_BYTES && max_vertices.is_none();
        let trace = move || {
            let polygons = job.trace(&tree.source()?, &Context::default())?.into();
            Ok(Self { polygons, tree })
        };
        run_by_size(py, is_small, trace)
    }

    fn __len__(&self) -> usize {
        self.polygons.len()
    }

    /// Some features as GeoJSON-like dictionaries.
    fn features<'py>(
        &self,
        py: Python<'py>,
        start: usize,
        stop: usize,
    ) -> Result<Bound<'py, PyList>> {
        let layer = self.layer();
        features::list(py, &self.polygons, start..stop, |feature| {
            features::feature(py, &layer, feature)
        })
    }

    /// Some features as pairs of a geometry and a value. One of a single part is a Polygon.
    fn shapes<'py>(
        &self,
        py: Python<'py>,
        start: usize,
        stop: usize,
    ) -> Result<Bound<'py, PyList>> {
        let layer = self.layer();
        features::list(py, &self.polygons, start..stop, |feature| {
            let is_multi = feature.polygons().len() > 1;
            Ok((features::geometry(py, &layer, feature, is_multi)?, feature.value()))
        })
    }

    #[getter]
    fn crs(&self) -> Option<String> {
        self.layer().crs().map(ToString::to_string)
    }

    fn arrow_stream<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyCapsule>> {
        let stream = arrow::stream(self.batches(py)?, self.polygons.values(), self.layer().crs());
        Ok(PyCapsule::new_with_value(py, stream, c"arrow_array_stream")?)
    }

    /// The attributes, and the well-known binary of each feature.
    fn columns<'py>(&self, py: Python<'py>) -> Result<(Table, Bound<'py, PyList>)> {
        let (batches, geometries) = (self.batches(py)?, PyList::empty(py));
        let counts =
            |of: fn(&Columns) -> &Vec<u64>| Column::of_counts(batches.iter().flat_map(of).copied());
        let table = Table(vec![
            ("id".into(), counts(|batch| &batch.ids)),
            (
                "value".into(),
                Column::of_values(batches.iter().flat_map(|batch| &batch.values).copied()),
            ),
            ("area".into(), counts(|batch| &batch.areas)),
            ("perimeter".into(), counts(|batch| &batch.perimeters)),
        ]);
        for batch in batches {
            batch.geometries().try_for_each(|wkb| geometries.append(wkb))?;
            py.check_signals()?;
        }
        Ok((table, geometries))
    }

    /// Returns what the user should know of the file.
    fn write(
        &self,
        py: Python<'_>,
        path: PathBuf,
        overwrite: bool,
        naming: Naming,
    ) -> Result<Vec<String>> {
        VectorFormat::from_path(&path)?;
        let own = self.clone();
        let (_, notes) = run_with_notes(py, move |context| {
            let file = Destination::File(create(&path, overwrite)?);
            Ok(naming.job().write(&own.polygons, &own.tree.source()?, file, context)?)
        })?;
        Ok(notes)
    }
}

/// How a layer is written.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Naming {
    layer: Option<String>,
    field: String,
    to_wgs84: bool,
}

impl Naming {
    pub(crate) fn job(self) -> Polygonize {
        let mut job = Polygonize::default();
        job.layer = self.layer;
        job.field = self.field;
        job.to_wgs84 = self.to_wgs84;
        job
    }
}
