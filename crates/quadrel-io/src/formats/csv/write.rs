//! Tables, as CSV or JSON.

use std::borrow::Cow;
use std::io::{BufWriter, Write};
use std::path::Path;

use quadrel::internal::in_order;
use serde_json::json;

use crate::base::table::{Cell, Column, TableSink};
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
        match crate::base::output::extension(path).as_str() {
            "csv" => Ok(Self::Csv),
            "json" => Ok(Self::Json),
            _ => Err(Error::options("a table's name must end in .csv or .json").in_file(path)),
        }
    }
}

/// Streams the rows of a table.
///
/// ```
/// # use quadrel_io::jobs::{Cell, Column, ColumnKind, TableFormat, TableSink, TableWriter};
/// let mut text = Vec::new();
/// let mut table = TableWriter::new(&mut text, TableFormat::Csv);
/// let name = Column::new("name", ColumnKind::Any);
/// table.start(&[Column::integer("value"), Column::float("share"), name])?;
/// table.row([7u32.into(), 0.25.into(), Cell::Text("oak, ash".into())])?;
/// table.finish()?;
/// assert_eq!(text, b"value,share,name\n7,0.25,\"oak, ash\"\n");
/// # Ok::<(), quadrel_io::Error>(())
/// ```
#[derive(Debug)]
pub struct TableWriter<W: Write> {
    out: BufWriter<W>,
    layout: Layout,
    is_empty: bool,
}

impl<W: Write> TableWriter<W> {
    /// Writes nothing until a job starts the table.
    pub fn new(out: W, format: TableFormat) -> Self {
        let layout = Layout { format, prefixes: Vec::new() };
        Self { out: BufWriter::with_capacity(1 << 16, out), layout, is_empty: true }
    }

    /// Ends the table and flushes it.
    pub fn finish(mut self) -> Result<()> {
        let is_json = self.layout.format == TableFormat::Json;
        self.out.write_all(if is_json { b"\n]\n" } else { b"\n" })?;
        Ok(self.out.flush()?)
    }
}

impl<W: Write + Send> TableSink for TableWriter<W> {
    fn start(&mut self, columns: &[Column]) -> Result<()> {
        let columns: Vec<&str> = columns.iter().map(|column| &*column.name).collect();
        let format = self.layout.format;
        let out = &mut self.out;
        match format {
            TableFormat::Csv => write!(
                out,
                "{}",
                columns.iter().map(|name| csv_text(name)).collect::<Vec<_>>().join(",")
            )?,
            TableFormat::Json => write!(out, "[")?,
        }
        let prefixes = columns.iter().enumerate().map(|(column, name)| match (format, column) {
            (TableFormat::Csv, 0) => "\n".to_owned(),
            (TableFormat::Csv, _) => ",".to_owned(),
            (TableFormat::Json, 0) => format!("\n{{{}:", json!(name)),
            (TableFormat::Json, _) => format!(",{}:", json!(name)),
        });
        self.layout.prefixes = prefixes.collect();
        Ok(())
    }

    fn row<'a>(&mut self, cells: impl IntoIterator<Item = Cell<'a>>) -> Result<()> {
        self.layout.write(&mut self.out, std::mem::take(&mut self.is_empty), cells)
    }

    /// The rows are made and formatted on all threads.
    fn rows<'a, R: IntoIterator<Item = Cell<'a>>>(
        &mut self,
        count: usize,
        row: impl Fn(usize) -> R + Sync,
    ) -> Result<()> {
        const BATCH: usize = 1024;
        let (layout, was_empty) = (&self.layout, self.is_empty);
        self.is_empty &= count == 0;
        let format = |batch: usize| {
            let mut text = Vec::with_capacity(100 * BATCH);
            (batch * BATCH..count.min((batch + 1) * BATCH))
                .try_for_each(|index| layout.write(&mut text, was_empty && index == 0, row(index)))
                .map(|()| text)
        };
        in_order(count.div_ceil(BATCH), format, |text| Ok(self.out.write_all(&text?)?))
    }
}

/// How the rows of one table are written.
#[derive(Debug)]
struct Layout {
    format: TableFormat,
    /// What stands before each cell of a row.
    prefixes: Vec<String>,
}

impl Layout {
    fn write<'a>(
        &self,
        out: &mut impl Write,
        is_first: bool,
        cells: impl IntoIterator<Item = Cell<'a>>,
    ) -> Result<()> {
        let json = self.format == TableFormat::Json;
        if json && !is_first {
            out.write_all(b",")?;
        }
        for (prefix, cell) in
            self.prefixes.iter().zip(cells.into_iter().chain(std::iter::repeat(Cell::Empty)))
        {
            out.write_all(prefix.as_bytes())?;
            match cell {
                _ if json => cell.write_json(out)?,
                Cell::Text(text) => out.write_all(csv_text(&text).as_bytes())?,
                Cell::Plain(text) => write!(out, "{text}")?,
                Cell::Float(float) if !float.is_finite() => {}
                Cell::Empty => {}
                Cell::Integer(_) | Cell::Float(_) => cell.write_json(out)?,
            }
        }
        if json {
            out.write_all(b"}")?;
        }
        Ok(())
    }
}

fn csv_text(text: &str) -> Cow<'_, str> {
    let is_number = || text.replacen(',', ".", 1).parse::<f64>().is_ok_and(f64::is_finite);
    let is_formula =
        text.starts_with(['=', '+', '-', '@', '\t', '\r']) && text.len() > 1 && !is_number();
    let text = if is_formula { Cow::Owned(format!("'{text}")) } else { Cow::Borrowed(text) };
    // A spreadsheet in some locales would start a new cell, and so a formula, at a semicolon.
    if text.contains([',', ';', '"', '\n', '\r', '\t']) {
        format!("\"{}\"", text.replace('"', "\"\"")).into()
    } else {
        text
    }
}
