//! Tables as dictionaries of NumPy columns.

use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use quadrel::Value;
use rayon::prelude::*;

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
        let mut is_unsigned = false;
        let values = values.inspect(|&value| is_unsigned |= value > i64::MAX.into());
        let words = values.map(|value| value as i64).collect();
        Self::of_words(words, is_unsigned)
    }

    fn of_words(words: Vec<i64>, is_unsigned: bool) -> Self {
        match is_unsigned {
            true => Self::Unsigned(words.into_iter().map(|word| word as u64).collect()),
            false => Self::Signed(words),
        }
    }

    fn of_bits(words: Vec<i64>) -> Self {
        Self::Float(words.into_iter().map(|word| f64::from_bits(word as u64)).collect())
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
        self.0.extend(areas.map(|areas| ("area_m2", Column::Float(areas))));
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

/// Fills a batch of columns from the row at an index on. It returns a bit for each column in which
/// it met a value above `i64::MAX`.
type Fill<'a> = &'a (dyn Fn(usize, &mut [&mut [i64]]) -> u64 + Sync);

impl Table {
    /// Makes a table on all threads. A heading is a name, and whether the column holds floats. A
    /// row has the bits of each float.
    pub(crate) fn of_rows<const N: usize>(
        headings: [(&'static str, bool); N],
        count: usize,
        row: impl Fn(usize) -> [Value; N] + Sync,
    ) -> Self {
        Self::in_batches(&headings, count, &|first, chunks| {
            let mut wide = 0;
            for offset in 0..chunks[0].len() {
                for (column, cell) in row(first + offset).into_iter().enumerate() {
                    chunks[column][offset] = cell as i64;
                    wide |= u64::from(cell > i64::MAX.into()) << column;
                }
            }
            wide
        })
    }

    fn in_batches(headings: &[(&'static str, bool)], count: usize, fill: Fill<'_>) -> Self {
        const BATCH: usize = 2048;
        let mut columns: Vec<_> = headings.iter().map(|_| vec![0; count]).collect();
        let mut chunks: Vec<_> = columns.iter_mut().map(|words| words.chunks_mut(BATCH)).collect();
        let next_batch = |_| chunks.iter_mut().filter_map(Iterator::next).collect();
        let mut batches: Vec<Vec<_>> = (0..count.div_ceil(BATCH)).map(next_batch).collect();
        let batches = batches.par_iter_mut().enumerate().with_max_len(1);
        let wide = batches.map(|(batch, own)| fill(batch * BATCH, own)).reduce(|| 0, |a, b| a | b);
        let columns =
            (0..).zip(headings).zip(columns).map(|((index, &(name, is_float)), words)| {
                match is_float {
                    true => (name, Column::of_bits(words)),
                    false => (name, Column::of_words(words, wide >> index & 1 == 1)),
                }
            });
        Self(columns.collect())
    }
}

/// A table from a slice of rows, or from their number and a function of their index. Each column
/// is a name, a kind, and its cell in a row.
macro_rules! table {
    (@is_float float) => { true };
    (@is_float $kind:ident) => { false };
    (@cell float $cell:expr) => { (f64::to_bits($cell) as i64).into() };
    (@cell count $cell:expr) => { (u64::from($cell) as i64).into() };
    (@cell value $cell:expr) => { $cell };
    ($rows:expr, |$row:pat_param| { $($columns:tt)+ }) => {
        table!($rows.len(), |index| &$rows[index], |$row| { $($columns)+ })
    };
    ($count:expr, |$index:ident| $at:expr, |$row:pat_param| {
        $($name:ident: $kind:ident $cell:expr,)+
    }) => {
        Table::of_rows([$((stringify!($name), table!(@is_float $kind))),+], $count, |$index| {
            let $row = $at;
            [$(table!(@cell $kind $cell)),+]
        })
    };
}
pub(crate) use table;
