//! Tables of numbers, as CSV or JSON.

use std::io::{BufWriter, Write};
use std::path::Path;

use crate::{Error, Result};

/// How a table is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableFormat {
    /// A header, then a line for each row.
    Csv,
    /// An array with an object for each row.
    Json,
}

impl TableFormat {
    /// The format that a path's extension names.
    pub fn from_path(path: &Path) -> Result<Self> {
        match crate::output::extension(path).as_str() {
            "csv" => Ok(Self::Csv),
            "json" => Ok(Self::Json),
            _ => Err(Error::options("a table's name must end in .csv or .json").in_file(path)),
        }
    }
}

/// One field of a row.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cell {
    /// Written exactly.
    Integer(i128),
    /// Written with the fewest digits that read back the same. It must be finite.
    Float(f64),
}

macro_rules! integer_cells {
    ($($type:ty),+) => {$(
        impl From<$type> for Cell {
            fn from(integer: $type) -> Self {
                Self::Integer(integer.into())
            }
        }
    )+};
}

integer_cells!(u32, u64, i64, i128);

impl From<f64> for Cell {
    fn from(float: f64) -> Self {
        Self::Float(float)
    }
}

/// Streams the rows of a table with `N` columns.
///
/// ```
/// # use quadrel_io::{TableFormat, TableWriter};
/// let mut text = Vec::new();
/// let mut table = TableWriter::new(&mut text, TableFormat::Csv, ["value", "share"])?;
/// table.row([7u32.into(), 0.25.into()])?;
/// table.finish()?;
/// assert_eq!(text, b"value,share\n7,0.25\n");
/// # Ok::<(), quadrel_io::Error>(())
/// ```
pub struct TableWriter<W: Write, const N: usize> {
    out: BufWriter<W>,
    format: TableFormat,
    /// What stands before each cell of a row.
    prefixes: [String; N],
    is_empty: bool,
}

impl<W: Write, const N: usize> TableWriter<W, N> {
    /// Starts a table. The names must be plain words, which need no quoting.
    pub fn new(out: W, format: TableFormat, columns: [&'static str; N]) -> Result<Self> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        match format {
            TableFormat::Csv => write!(out, "{}", columns.join(","))?,
            TableFormat::Json => write!(out, "[")?,
        }
        let prefixes = std::array::from_fn(|column| match (format, column) {
            (TableFormat::Csv, 0) => "\n".to_owned(),
            (TableFormat::Csv, _) => ",".to_owned(),
            (TableFormat::Json, 0) => format!("\n{{\"{}\":", columns[0]),
            (TableFormat::Json, _) => format!(",\"{}\":", columns[column]),
        });
        Ok(Self { out, format, prefixes, is_empty: true })
    }

    /// Appends a row.
    pub fn row(&mut self, cells: [Cell; N]) -> Result<()> {
        let json = self.format == TableFormat::Json;
        if !std::mem::take(&mut self.is_empty) && json {
            self.out.write_all(b",")?;
        }
        for (prefix, cell) in self.prefixes.iter().zip(cells) {
            self.out.write_all(prefix.as_bytes())?;
            match cell {
                Cell::Integer(n) => self.out.write_all(itoa::Buffer::new().format(n).as_bytes())?,
                Cell::Float(x) => self.out.write_all(zmij::Buffer::new().format(x).as_bytes())?,
            }
        }
        if json {
            self.out.write_all(b"}")?;
        }
        Ok(())
    }

    /// Ends the table and flushes it.
    pub fn finish(mut self) -> Result<()> {
        self.out.write_all(if self.format == TableFormat::Json { b"\n]\n" } else { b"\n" })?;
        Ok(self.out.flush()?)
    }
}
