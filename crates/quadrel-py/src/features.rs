//! Features as GeoJSON-like dictionaries.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyList, PyString, PyTuple};
use quadrel::{Feature, Polygon, Polygons};
use quadrel_io::Layer;
use quadrel_io::jobs::Cell;

use crate::error::Result;
use crate::work::guarded;

/// What `convert` makes of each feature in a range. Tracing costs little beside making objects,
/// so the interpreter is not released for it.
pub(crate) fn list<'py, T: IntoPyObject<'py>>(
    py: Python<'py>,
    polygons: &Polygons,
    indices: std::ops::Range<usize>,
    convert: impl Fn(&Feature) -> PyResult<T>,
) -> Result<Bound<'py, PyList>> {
    guarded(|| {
        let mut list = Ok(PyList::empty(py));
        polygons.for_each_in(indices, |feature| {
            let append =
                |list: &Bound<'py, PyList>| py.check_signals().and(list.append(convert(feature)?));
            if let Ok(Err(error)) = list.as_ref().map(append) {
                list = Err(error.into());
            }
        });
        list
    })
}

fn rings<'py>(
    py: Python<'py>,
    layer: &Layer<'_>,
    polygon: Polygon<'_>,
) -> PyResult<Bound<'py, PyList>> {
    let rings = polygon.rings().map(|ring| {
        // Each point shares a coordinate with the one before, and so can share that object.
        let mut last = [(); 2].map(|()| (f64::NAN, None));
        let mut points = Vec::with_capacity(ring.len());
        layer.for_each_point(ring, |point| {
            let floats = [0, 1].map(|axis| match &mut last[axis] {
                (number, Some(float)) if *number == point[axis] => Bound::clone(float),
                (number, float) => {
                    *number = point[axis];
                    float.insert(PyFloat::new(py, *number)).clone()
                }
            });
            points.extend(PyTuple::new(py, floats));
        });
        PyList::new(py, points)
    });
    PyList::new(py, rings.collect::<PyResult<Vec<_>>>()?)
}

pub(crate) fn geometry<'py>(
    py: Python<'py>,
    layer: &Layer<'_>,
    feature: &Feature,
    is_multi: bool,
) -> PyResult<Bound<'py, PyDict>> {
    let mut parts = feature.polygons().map(|polygon| rings(py, layer, polygon));
    let (kind, coordinates) = match (!is_multi).then(|| parts.next()).flatten() {
        Some(rings) => (intern!(py, "Polygon"), rings?),
        None => {
            (intern!(py, "MultiPolygon"), PyList::new(py, parts.collect::<PyResult<Vec<_>>>()?)?)
        }
    };
    let geometry = PyDict::new(py);
    geometry.set_item(intern!(py, "type"), kind)?;
    geometry.set_item(intern!(py, "coordinates"), coordinates)?;
    Ok(geometry)
}

/// `keys` are the headings of the layer.
pub(crate) fn feature<'py>(
    py: Python<'py>,
    layer: &Layer<'_>,
    keys: &[Py<PyString>],
    feature: &Feature,
) -> PyResult<Bound<'py, PyDict>> {
    let (whole, properties) = (PyDict::new(py), PyDict::new(py));
    for (key, cell) in keys.iter().zip(layer.cells(feature)) {
        match cell {
            Cell::Integer(integer) if let Ok(narrow) = i64::try_from(integer) => {
                properties.set_item(key, narrow)
            }
            Cell::Integer(integer) => properties.set_item(key, integer),
            Cell::Float(float) => properties.set_item(key, float),
            other => properties.set_item(key, other.to_string()),
        }?;
    }
    whole.set_item(intern!(py, "type"), intern!(py, "Feature"))?;
    whole.set_item(intern!(py, "properties"), properties)?;
    whole.set_item(intern!(py, "geometry"), geometry(py, layer, feature, layer.is_multi())?)?;
    Ok(whole)
}
