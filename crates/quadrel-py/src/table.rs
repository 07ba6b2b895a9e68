//! Tables as dictionaries of NumPy columns.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::Write;

use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use quadrel::Value;
use quadrel_io::Error;
use quadrel_io::jobs::{self, Cell, ColumnKind, TableSink};
use rayon::prelude::*;

/// How many rows are gathered before they go to their columns.
const STAGED_ROWS: usize = 120;

pub(crate) enum Column {
    /// Counts and positions are signed too, so that their differences do not wrap.
    Signed(Vec<i64>),
    Unsigned(Vec<u64>),
    Float(Vec<f64>),
    /// Numbers, and whether each is missing.
    Masked(Box<Column>, Vec<bool>),
    /// ASCII strings, each padded with zeros to this many bytes.
    Text(Vec<u8>, usize),
    /// Strings of any length, which become objects.
    Strings(Vec<String>),
}

impl Column {
    /// `int64`, unless a value needs `uint64`.
    pub(crate) fn of_values(values: impl Iterator<Item = Value>) -> Self {
        let mut is_unsigned = false;
        let values = values.inspect(|&value| is_unsigned |= value > i64::MAX.into());
        let words = values.map(|value| value as i64).collect();
        Self::of_words(words, is_unsigned)
    }

    pub(crate) fn of_words(words: Vec<i64>, is_unsigned: bool) -> Self {
        match is_unsigned {
            true => Self::Unsigned(words.into_iter().map(|word| word as u64).collect()),
            false => Self::Signed(words),
        }
    }

    fn of_bits(words: Vec<i64>) -> Self {
        Self::Float(words.into_iter().map(|word| f64::from_bits(word as u64)).collect())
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
            Self::Masked(numbers, mask) => py
                .import("numpy.ma")?
                .call_method1("MaskedArray", (*numbers, mask.into_pyarray(py)))?,
            Self::Text(bytes, width) => {
                let texts = bytes.into_pyarray(py).call_method1("view", (format!("S{width}"),))?;
                texts.call_method1("astype", (format!("U{width}"),))?
            }
            Self::Strings(texts) => {
                // A few names stand in many rows.
                let mut made = HashMap::new();
                let objects = texts.iter().map(|text| {
                    made.entry(text)
                        .or_insert_with(|| PyString::new(py, text))
                        .clone()
                        .into_any()
                        .unbind()
                });
                Vec::from_iter(objects).into_pyarray(py).into_any()
            }
        })
    }
}

pub(crate) struct Table(pub Vec<(Cow<'static, str>, Column)>);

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

impl Table {
    /// The table that a job writes.
    pub(crate) fn of<R>(
        job: impl FnOnce(&mut Rows) -> Result<R, Error>,
    ) -> crate::error::Result<Self> {
        Self::gather(Rows::default(), job)
    }

    /// The same, where a column of integers that has empty cells is masked there, and one of floats
    /// has NaN.
    pub(crate) fn with_gaps<R>(
        job: impl FnOnce(&mut Rows) -> Result<R, Error>,
    ) -> crate::error::Result<Self> {
        Self::gather(Rows { keeps_gaps: true, ..Rows::default() }, job)
    }

    fn gather<R>(
        mut rows: Rows,
        job: impl FnOnce(&mut Rows) -> Result<R, Error>,
    ) -> crate::error::Result<Self> {
        job(&mut rows)?;
        Ok(Self(rows.columns.into_iter().map(Growing::finish).collect()))
    }
}

/// Gathers a job's rows as columns. An empty cell becomes 0, or an empty word.
#[derive(Default)]
pub(crate) struct Rows {
    columns: Vec<Growing>,
    /// Whether to note which numbers are empty.
    keeps_gaps: bool,
}

struct Growing {
    heading: jobs::Column,
    /// The low 64 bits of each integer, or the bits of each float.
    numbers: Vec<i64>,
    /// Whether some integer is above `i64::MAX`.
    is_unsigned: bool,
    /// Words, each padded with zeros to the column's width.
    letters: Vec<u8>,
    texts: Vec<String>,
    /// The rows whose numbers are empty.
    gaps: Vec<usize>,
}

impl Growing {
    fn finish(mut self) -> (Cow<'static, str>, Column) {
        let column = match self.heading.kind {
            ColumnKind::Float => {
                for row in self.gaps {
                    self.numbers[row] = f64::NAN.to_bits() as i64;
                }
                Column::of_bits(self.numbers)
            }
            ColumnKind::Word(width) => Column::Text(self.letters, width),
            ColumnKind::Any => Column::Strings(self.texts),
            _ if self.gaps.is_empty() => Column::of_words(self.numbers, self.is_unsigned),
            _ => {
                let mut mask = vec![false; self.numbers.len()];
                for row in self.gaps {
                    mask[row] = true;
                }
                Column::Masked(Column::of_words(self.numbers, self.is_unsigned).into(), mask)
            }
        };
        (self.heading.name, column)
    }
}

/// A cell as a column keeps it, and whether it is above `i64::MAX`.
#[inline(always)]
fn number(cell: &Cell<'_>) -> (i64, bool) {
    match *cell {
        Cell::Integer(integer) => (integer as i64, integer > i64::MAX.into()),
        Cell::Float(float) => (float.to_bits() as i64, false),
        _ => (0, false),
    }
}

impl TableSink for Rows {
    fn start(&mut self, columns: &[jobs::Column]) -> Result<(), Error> {
        let empty = |heading: &jobs::Column| Growing {
            heading: heading.clone(),
            numbers: Vec::new(),
            is_unsigned: false,
            letters: Vec::new(),
            texts: Vec::new(),
            gaps: Vec::new(),
        };
        self.columns = columns.iter().map(empty).collect();
        Ok(())
    }

    fn row<'a>(&mut self, cells: impl IntoIterator<Item = Cell<'a>>) -> Result<(), Error> {
        let cells = cells.into_iter().chain(std::iter::repeat(Cell::Empty));
        for (column, cell) in self.columns.iter_mut().zip(cells) {
            if let ColumnKind::Word(width) = column.heading.kind {
                let end = column.letters.len() + width;
                write!(column.letters, "{cell}")?;
                column.letters.resize(end, 0);
            } else if column.heading.kind == ColumnKind::Any {
                column.texts.push(cell.to_string());
            } else {
                if self.keeps_gaps && matches!(cell, Cell::Empty) {
                    column.gaps.push(column.numbers.len());
                }
                let (bits, is_unsigned) = number(&cell);
                column.numbers.push(bits);
                column.is_unsigned |= is_unsigned;
            }
        }
        Ok(())
    }

    /// A table of numbers that comes all at once is filled on all threads.
    fn rows<'a, R: IntoIterator<Item = Cell<'a>>>(
        &mut self,
        count: usize,
        row: impl Fn(usize) -> R + Sync,
    ) -> Result<(), Error> {
        let can_fill = |column: &Growing| {
            column.numbers.is_empty()
                && matches!(column.heading.kind, ColumnKind::Integer | ColumnKind::Float)
        };
        if self.keeps_gaps || !self.columns.iter().all(can_fill) {
            return (0..count).try_for_each(|index| self.row(row(index)));
        }
        self.fill(count, &|first, chunks| {
            // Columns start at the same place in their pages, and so would evict each other from
            // the cache if a row went straight to them.
            let mut staged = vec![[0; STAGED_ROWS]; chunks.len()];
            let mut unsigned_columns = 0;
            for start in (0..chunks[0].len()).step_by(STAGED_ROWS) {
                let rows = STAGED_ROWS.min(chunks[0].len() - start);
                for offset in 0..rows {
                    for (place, cell) in row(first + start + offset).into_iter().enumerate() {
                        let (bits, is_unsigned) = number(&cell);
                        if let Some(column) = staged.get_mut(place) {
                            column[offset] = bits;
                            unsigned_columns |= u64::from(is_unsigned) << place;
                        }
                    }
                }
                for (chunk, column) in chunks.iter_mut().zip(&mut staged) {
                    chunk[start..start + rows].copy_from_slice(&column[..rows]);
                    column.fill(0);
                }
            }
            unsigned_columns
        });
        Ok(())
    }
}

/// Fills a chunk of each column, from the row at an index on. It returns a bit for each column in
/// which it met a value above `i64::MAX`.
type Fill<'a> = &'a (dyn Fn(usize, &mut [&mut [i64]]) -> u64 + Sync);

impl Rows {
    fn fill(&mut self, count: usize, fill: Fill<'_>) {
        const BATCH: usize = 2048;
        let mut batches: Vec<Vec<&mut [i64]>> = Vec::new();
        batches.resize_with(count.div_ceil(BATCH), Vec::new);
        for column in &mut self.columns {
            column.numbers = vec![0; count];
            for (batch, chunk) in batches.iter_mut().zip(column.numbers.chunks_mut(BATCH)) {
                batch.push(chunk);
            }
        }
        let unsigned_columns = batches
            .par_iter_mut()
            .enumerate()
            .with_max_len(1)
            .map(|(index, chunks)| fill(index * BATCH, chunks))
            .reduce(|| 0, |a, b| a | b);
        for (place, column) in self.columns.iter_mut().enumerate() {
            column.is_unsigned = unsigned_columns >> place & 1 == 1;
        }
    }
}
