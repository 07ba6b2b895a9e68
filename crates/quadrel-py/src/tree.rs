//! A region or a label map, with what its file or its array said of it.

use std::borrow::Cow;
use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use quadrel::{LabelMap, Region, Value};
use quadrel_io::Work;
use quadrel_io::{ClassNames, Colors, DataType, Georef, MemoryLimit, Number, Raster, Transform};

use crate::error::{Result, invalid};

enum Pixels {
    Region(Region),
    Labels(LabelMap),
}

/// Cheap to clone, so that work can own one.
#[pyclass(frozen, from_py_object, module = "quadrel._native")]
#[derive(Clone)]
pub(crate) struct Tree {
    pixels: Arc<Pixels>,
    pub dtype: DataType,
    pub nodata: Option<Number>,
    pub colors: Option<Arc<Colors>>,
    pub names: ClassNames,
    pub georef: Arc<Georef>,
}

/// A Python `int` or `float`.
#[derive(FromPyObject)]
pub(crate) enum Scalar {
    Integer(Value),
    Float(f64),
}

impl From<Scalar> for Number {
    fn from(scalar: Scalar) -> Self {
        match scalar {
            Scalar::Integer(integer) => Self::Integer(integer),
            Scalar::Float(float) => Self::Float(float),
        }
    }
}

impl From<Region> for Tree {
    fn from(region: Region) -> Self {
        let (pixels, georef) = (Pixels::Region(region).into(), Arc::default());
        let names = ClassNames::default();
        Self { pixels, dtype: DataType::UInt8, nodata: None, colors: None, names, georef }
    }
}

impl From<Raster> for Tree {
    fn from(Raster { labels, dtype, nodata, colors, names, georef, .. }: Raster) -> Self {
        let (pixels, colors) = (Pixels::Labels(labels).into(), colors.map(Arc::new));
        Self { pixels, dtype, nodata, colors, names, georef: georef.into() }
    }
}

impl Tree {
    pub(crate) fn labels(&self) -> &LabelMap {
        match &*self.pixels {
            Pixels::Region(region) => region.as_labels(),
            Pixels::Labels(labels) => labels,
        }
    }

    /// The pixels that are present and not 0.
    pub(crate) fn region(&self) -> Cow<'_, Region> {
        match &*self.pixels {
            Pixels::Region(region) => Cow::Borrowed(region),
            Pixels::Labels(labels) => Cow::Owned(labels.select(|value| value != 0)),
        }
    }

    /// A region in the same place.
    pub(crate) fn with_region(&self, region: Region) -> Self {
        Self { georef: self.georef.clone(), ..region.into() }
    }

    /// Other pixels of the same kind, type and place.
    pub(crate) fn with_labels(&self, labels: LabelMap) -> Self {
        match self.is_region() {
            true => self.with_region(labels.select(|_| true)),
            false => Self { pixels: Pixels::Labels(labels).into(), ..self.clone() },
        }
    }

    /// New values in the same place. The type and nodata stay as long as they can hold them.
    pub(crate) fn with_values(&self, labels: LabelMap) -> Result<Self> {
        let all_fit = |dtype: DataType| labels.values().iter().all(|&value| dtype.holds(value));
        if !all_fit(DataType::Int64) && !all_fit(DataType::UInt64) {
            return Err(invalid("the values do not all fit in one 64-bit integer type"));
        }
        Ok(self.description()?.with_labels(labels).into())
    }

    /// All but its pixels.
    pub(crate) fn description(&self) -> Result<Raster> {
        let empty = quadrel::Builder::new(self.labels().frame()).finish()?;
        Ok(self.with_labels(empty).to_raster())
    }

    pub(crate) fn to_raster(&self) -> Raster {
        let georef = Georef::clone(&self.georef);
        match &*self.pixels {
            Pixels::Region(region) => Raster::from_region(region.clone(), georef),
            Pixels::Labels(labels) => {
                let mut raster = Raster::from_labels(labels.clone(), georef);
                (raster.dtype, raster.nodata) = (self.dtype, self.nodata);
                raster.colors = self.colors.as_deref().cloned();
                raster.names = self.names.clone();
                raster
            }
        }
    }

    /// Raises `MemoryError` rather than start work that would not fit.
    pub(crate) fn afford(&self, work: Work) -> Result<()> {
        Ok(MemoryLimit::default().check(work, self.labels())?)
    }

    /// The same for work that walks two trees, and may build one as large as both.
    pub(crate) fn afford_with(&self, other: &Self) -> Result<()> {
        let larger = if self.nbytes() >= other.nbytes() { self } else { other };
        larger.afford(Work::Pair)
    }

    /// This tree, if the other lies on its grid. One with no transform lies on any of its size.
    pub(crate) fn beside(&self, other: &Self) -> Result<Self> {
        let is_one_size = self.labels().frame() == other.labels().frame();
        let placed = |a: &Self, b: &Self| {
            if a.georef.transform.is_none() && is_one_size { b } else { a }.georef.clone()
        };
        let (own, others) = (placed(self, other), placed(other, self));
        Georef::check_grids([
            ("the first", self.labels().frame(), &*own),
            ("the second", other.labels().frame(), &*others),
        ])?;
        Ok(if own.transform.is_some() {
            Self { georef: own, ..self.clone() }
        } else {
            self.clone()
        })
    }
}

pub(crate) fn transform(terms: [f64; 6]) -> Result<Transform> {
    Transform::new(terms)
        .ok_or_else(|| invalid("the transform must be finite, and give a pixel an area"))
}

#[pymethods]
impl Tree {
    #[getter]
    pub(crate) fn is_region(&self) -> bool {
        matches!(*self.pixels, Pixels::Region(_))
    }

    #[getter]
    fn shape(&self) -> (u32, u32) {
        (self.labels().frame().height(), self.labels().frame().width())
    }

    #[getter]
    fn dtype(&self) -> String {
        if self.is_region() { "bool".to_owned() } else { self.dtype.to_string() }
    }

    #[getter]
    fn nodata(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        match self.nodata {
            None => Ok(py.None()),
            Some(Number::Integer(integer)) => integer.into_py_any(py),
            Some(Number::Float(float)) => float.into_py_any(py),
        }
    }

    #[getter]
    fn transform(&self) -> Option<[f64; 6]> {
        self.georef.transform.map(Transform::terms)
    }

    #[getter]
    fn crs(&self) -> Option<String> {
        self.georef.crs.as_ref().map(ToString::to_string)
    }

    #[getter]
    fn crs_label(&self) -> Option<String> {
        self.georef.crs.as_ref().map(|crs| crs.short_name())
    }

    /// What to say beside a table that has `area_m2`, if anything.
    fn area_warning(&self) -> Option<String> {
        self.georef.area_warning(self.labels().frame())
    }

    #[getter]
    fn values(&self) -> crate::table::Column {
        crate::table::Column::of_values(self.labels().values().iter().copied())
    }

    #[getter]
    fn names(&self) -> Vec<(Value, &str)> {
        self.names.iter().collect()
    }

    /// The same pixels with these names of classes.
    fn named(&self, names: Vec<(Value, String)>) -> Self {
        Self { names: names.into_iter().collect(), ..self.clone() }
    }

    #[getter]
    fn area(&self) -> u64 {
        self.labels().area()
    }

    #[getter]
    fn leaf_count(&self) -> u64 {
        self.labels().leaf_count()
    }

    #[getter]
    fn nbytes(&self) -> u64 {
        self.labels().memory_bytes()
    }

    fn get(&self, x: u32, y: u32) -> Option<Value> {
        self.labels().get(x, y)
    }

    fn equals(&self, other: &Self) -> bool {
        self.is_region() == other.is_region() && self.labels() == other.labels()
    }

    /// The same pixels with this transform, this CRS, or both.
    fn placed(&self, terms: Option<[f64; 6]>, crs: Option<&str>) -> Result<Self> {
        let mut georef = Georef::clone(&self.georef);
        georef.transform = terms.map(transform).transpose()?.or(self.georef.transform);
        georef.crs = crs.map(str::parse).transpose()?.or(georef.crs);
        Ok(Self { georef: georef.into(), ..self.clone() })
    }
}
