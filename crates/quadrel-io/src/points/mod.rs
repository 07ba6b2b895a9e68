//! Tables of points, read from CSV as people save it.

mod cells;
mod decimal;
mod header;

use std::path::Path;

use self::cells::Cells;
use self::decimal::Decimals;
use self::header::Header;
use crate::internal::Cell;
use crate::{Error, MemoryLimit, Number, Result, text};

/// How programs write that a number is missing, in lower case.
const MISSING: [&str; 8] = ["", "-", "na", "n/a", "#n/a", "nan", "null", "none"];
const ROW_BYTES: usize = size_of::<usize>() + size_of::<Option<[f64; 2]>>();

/// The rows of a CSV file, each with a position and with its other cells kept as text.
///
/// The coordinates are the columns named `x` and `y`, or else `lon` and `lat` or `longitude` and
/// `latitude`, in any order and letter case. The encoding, the delimiter, decimal commas, blank
/// rows and a title above the header are all recognised.
#[derive(Clone, Debug)]
pub struct PointTable {
    text: String,
    header: Header,
    /// Where each row starts in `text`.
    starts: Vec<usize>,
    positions: Vec<Option<[f64; 2]>>,
    notes: Vec<String>,
}

impl PointTable {
    /// Reads a file. It fails rather than use more memory than the limit.
    pub fn read(path: impl AsRef<Path>, memory_limit: MemoryLimit) -> Result<Self> {
        let table = text::read(path.as_ref(), memory_limit, 3).and_then(|text| {
            let lines = text.content.lines().count();
            let needed = (text.content.len() + ROW_BYTES * lines) as u64;
            memory_limit.require("its rows", needed, "split the file")?;
            let mut table = Self {
                header: Header::find(&text.content)?,
                text: text.content,
                starts: Vec::with_capacity(lines),
                positions: Vec::with_capacity(lines),
                notes: Vec::from_iter(text.doubt.map(str::to_owned)),
            };
            table.find_rows()?;
            table.find_positions()?;
            Ok(table)
        });
        table.map_err(|error| error.in_file(path.as_ref()))
    }

    fn row_at(&self, start: usize) -> Cells<'_> {
        Cells::new(&self.text[start..], self.header.delimiter)
    }

    fn line_at(&self, start: usize) -> usize {
        1 + self.text[..start].matches('\n').count()
    }

    fn find_rows(&mut self) -> Result<()> {
        let (mut start, columns) = (self.header.end, self.header.names.len());
        while start < self.text.len() {
            let mut row = self.row_at(start);
            let used = (1..).zip(&mut row).filter(|(_, cell)| !cell.is_empty()).last();
            let (used, end) =
                (used.map_or(0, |(count, _)| count), self.text.len() - row.rest.len());
            if used > columns {
                let line = self.line_at(start);
                return Err(Error::invalid(format!(
                    "line {line} has {used} cells, but the header names {columns}; quote any cell that holds the delimiter"
                )));
            }
            self.starts.extend((used > 0).then_some(start));
            start = end;
        }
        Ok(())
    }

    fn find_positions(&mut self) -> Result<()> {
        let (mut positions, axes) = (std::mem::take(&mut self.positions), self.header.axes);
        let coordinates =
            |start: usize| axes.map(|axis| self.row_at(start).nth(axis).unwrap_or_default());
        let decimals = Decimals::of(
            self.starts.iter().flat_map(|&start| coordinates(start)),
            self.header.delimiter,
        );
        for &start in &self.starts {
            let cells = coordinates(start);
            let [x, y] = [0, 1].map(|axis| match decimals.parse(&cells[axis]) {
                Ok(number) => Ok(Some(number)),
                Err(_) if MISSING.contains(&&*cells[axis].to_lowercase()) => Ok(None),
                Err(cause) => {
                    let (name, cell) = (
                        &self.header.names[axes[axis]],
                        String::from_iter(cells[axis].chars().take(40)),
                    );
                    Err(Error::invalid(format!(
                        "line {}: {name} is {cell:?}, which {cause}",
                        self.line_at(start)
                    )))
                }
            });
            positions.push(x?.zip(y?).map(Into::into));
        }
        let mut unplaced =
            self.starts.iter().zip(&positions).filter(|(_, position)| position.is_none());
        if let Some(line) = unplaced.next().map(|(&start, _)| self.line_at(start)) {
            self.notes.push(match unplaced.count() {
                0 => format!("line {line} lacks a coordinate"),
                more => format!("line {line} and {more} more lack a coordinate"),
            });
        }
        self.positions = positions;
        Ok(())
    }

    /// The names of the columns.
    pub fn names(&self) -> &[String] {
        &self.header.names
    }

    /// Whether the coordinates are named as longitude and latitude.
    pub fn is_lon_lat(&self) -> bool {
        self.header.is_lon_lat
    }

    /// Each row's `[x, y]`, or `None` where either is missing.
    pub fn positions(&self) -> &[Option<[f64; 2]>] {
        &self.positions
    }

    /// A row's cell in each column, to be written out again. Past the last row they are empty.
    pub fn cells(&self, row: usize) -> impl Iterator<Item = Cell<'_>> {
        let position = self.positions.get(row).copied().flatten();
        let mut texts = self.starts.get(row).into_iter().flat_map(|&start| self.row_at(start));
        (0..self.header.names.len()).map(move |column| {
            let text = texts.next().unwrap_or_default();
            match position.zip(self.header.axes.iter().position(|&axis| axis == column)) {
                Some((at, axis)) => {
                    Number::Float(at[axis]).whole().map_or(Cell::Float(at[axis]), Cell::Integer)
                }
                None if text.is_empty() => Cell::Empty,
                None => Cell::Text(text),
            }
        })
    }

    /// What the user should know about how it was read, a line each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The bytes that it holds on the heap.
    pub fn memory_bytes(&self) -> u64 {
        (self.text.len() + ROW_BYTES * self.starts.len()) as u64
    }
}
