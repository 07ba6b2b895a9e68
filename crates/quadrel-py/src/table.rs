//! Tables as dictionaries of NumPy columns.

use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use quadrel::Value;

pub(crate) enum Column {
    Signed(Vec<i64>),
    Unsigned(Vec<u64>),
    Float(Vec<f64>),
    /// ASCII strings, each padded with zeros to this many bytes.
    Text(Vec<u8>, usize),
}

impl Column {
    /// `int64`, unless a value needs `uint64`.
    pub(crate) fn of_values(values: impl Iterator<Item = Value>) -> Self {
        let mut is_signed = true;
        let words = values.inspect(|&value| is_signed &= value <= i64::MAX.into());
        let words: Vec<i64> = words.map(|value| value as i64).collect();
        match is_signed {
            true => Self::Signed(words),
            false => Self::Unsigned(words.into_iter().map(|word| word as u64).collect()),
        }
    }

    /// Counts and positions are signed too, so that their differences do not wrap.
    pub(crate) fn of_counts(counts: impl Iterator<Item = u64>) -> Self {
        Self::Signed(counts.map(|count| count as i64).collect())
    }

    pub(crate) fn of_texts(texts: impl Iterator<Item = impl AsRef<str>>, width: usize) -> Self {
        let mut bytes = Vec::new();
        for (count, text) in (1..).zip(texts) {
            bytes.extend(text.as_ref().as_bytes());
            bytes.resize(count * width, 0);
        }
        Self::Text(bytes, width)
    }
}

impl From<Vec<Value>> for Column {
    fn from(values: Vec<Value>) -> Self {
        Self::of_values(values.into_iter())
    }
}

impl From<Vec<i64>> for Column {
    fn from(counts: Vec<i64>) -> Self {
        Self::Signed(counts)
    }
}

impl From<Vec<f64>> for Column {
    fn from(floats: Vec<f64>) -> Self {
        Self::Float(floats)
    }
}

impl<'py> IntoPyObject<'py> for Column {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        Ok(match self {
            Self::Signed(items) => items.into_pyarray(py).into_any(),
            Self::Unsigned(items) => items.into_pyarray(py).into_any(),
            Self::Float(items) => items.into_pyarray(py).into_any(),
            Self::Text(bytes, width) => {
                let texts = bytes.into_pyarray(py).call_method1("view", (format!("S{width}"),))?;
                texts.call_method1("astype", (format!("U{width}"),))?
            }
        })
    }
}

#[derive(Default)]
pub(crate) struct Table(pub Vec<(&'static str, Column)>);

impl Table {
    /// Adds `area_m2`, where it is known.
    pub(crate) fn with_ground(mut self, areas: Option<Vec<f64>>) -> Self {
        self.0.extend(areas.map(|areas| ("area_m2", areas.into())));
        self
    }
}

impl<'py> IntoPyObject<'py> for Table {
    type Target = PyDict;
    type Output = Bound<'py, PyDict>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let columns = PyDict::new(py);
        self.0.into_iter().try_for_each(|(name, column)| columns.set_item(name, column))?;
        Ok(columns)
    }
}

/// The table of a slice of rows, made in one pass. Each column is a name, a kind, and its cell in
/// a row.
macro_rules! table {
    ($rows:expr, |$row:pat_param| { $($name:ident: $kind:ident $cell:expr,)+ }) => {{
        struct Columns { $($name: Vec<table!(@type $kind)>,)+ }
        let mut columns = Columns { $($name: Vec::with_capacity($rows.len()),)+ };
        for $row in $rows.iter() {
            $(columns.$name.push(table!(@cell $kind $cell));)+
        }
        Table(vec![$((stringify!($name), Column::from(columns.$name))),+])
    }};
    (@type value) => { quadrel::Value };
    (@type count) => { i64 };
    (@type float) => { f64 };
    (@cell count $cell:expr) => { u64::from($cell) as i64 };
    (@cell $kind:ident $cell:expr) => { $cell };
}
pub(crate) use table;
