//! The prepared outlines of a raster, and each way to take them out.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyList};
use quadrel::{Grouping, Polygons};
use quadrel_io::internal::Work;
use quadrel_io::{Columns, Layer, MemoryLimit, VectorFormat};

use crate::error::Result;
use crate::names::{self, choose};
use crate::storage::create;
use crate::table::{Column, Table};
use crate::tree::Tree;
use crate::work::run;
use crate::{arrow, features};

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
        run(py, move |progress| {
            let vertices: u64 = own.polygons.vertex_estimates().sum();
            MemoryLimit::default().require(
                "the polygons",
                24 * vertices,
                "write them to a file",
            )?;
            let mut batches = Vec::new();
            own.layer().progress(progress).columns(|batch| batches.push(batch))?;
            Ok(batches)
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
    ) -> Result<Self> {
        let component = Grouping::Component(names::connectivity(connectivity)?);
        let grouping = choose("by", by, &[("component", component), ("value", Grouping::Value)])?;
        run(py, move |_| {
            tree.afford(if tolerance > 0.0 { Work::Simplification } else { Work::Components })?;
            Ok(Self {
                polygons: tree.labels().polygons(grouping).simplified(tolerance).into(),
                tree,
            })
        })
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
            ("id", counts(|batch| &batch.ids)),
            ("value", Column::of_values(batches.iter().flat_map(|batch| &batch.values).copied())),
            ("area", counts(|batch| &batch.areas)),
            ("perimeter", counts(|batch| &batch.perimeters)),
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
        run(py, move |progress| {
            let layer = own.layer().memory_limit(MemoryLimit::default());
            let layer = naming.apply(layer.colors(own.tree.colors.as_deref()))?;
            Ok(layer.progress(progress).write(create(&path, overwrite)?)?.notes)
        })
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
    pub(crate) fn apply<'a>(&'a self, layer: Layer<'a>) -> Result<Layer<'a>> {
        let layer = self
            .layer
            .iter()
            .try_fold(layer.field(&self.field)?, |layer, name| layer.name(name))?;
        Ok(if self.to_wgs84 { layer.in_wgs84()? } else { layer })
    }
}
