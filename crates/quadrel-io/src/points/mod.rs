//! Tables of points, read from CSV as people save it.

mod decimal;
mod layout;

use std::path::Path;

use csv::StringRecord;

use self::decimal::Decimals;
use self::layout::Layout;
use crate::{Cell, Error, ErrorKind, Number, Result, text};

/// The rows of a CSV file, each with a position and with its other cells kept as text.
///
/// The coordinates are the columns named `x` and `y`, or else `lon` and `lat` or `longitude` and
/// `latitude`, in any order and letter case. The encoding, the delimiter, decimal commas, blank
/// rows and a title above the header are all recognised.
#[derive(Clone, Debug)]
pub struct PointTable {
    names: Vec<String>,
    /// The columns of x and y.
    axes: [usize; 2],
    is_lon_lat: bool,
    rows: Vec<StringRecord>,
    positions: Vec<Option<[f64; 2]>>,
    notes: Vec<String>,
}

impl PointTable {
    /// Reads a file. It fails rather than use more than `memory_limit` bytes.
    pub fn read(path: impl AsRef<Path>, memory_limit: Option<u64>) -> Result<Self> {
        let table = text::read(path.as_ref(), memory_limit).and_then(|text| {
            let mut table = Self::parse(&text.content)?;
            table.notes.extend(text.doubt.map(str::to_owned));
            Ok(table)
        });
        table.map_err(|error| error.in_file(path.as_ref()))
    }

    fn parse(text: &str) -> Result<Self> {
        let layout = Layout::find(text)?;
        let rows = layout.rows(text)?;
        let Layout { names, axes, is_lon_lat, delimiter, .. } = layout;
        let coordinates = rows.iter().flat_map(|(_, row)| axes.map(|axis| &row[axis]));
        let decimals = Decimals::of(coordinates, delimiter);
        let position = |(line, row): &(u64, StringRecord)| {
            if axes.iter().all(|&axis| row[axis].is_empty()) {
                return Ok(None);
            }
            let [x, y] = axes.map(|axis| {
                decimals.parse(&row[axis]).map_err(|cause| {
                    let (name, cell) =
                        (&names[axis], row[axis].chars().take(40).collect::<String>());
                    Error::new(
                        ErrorKind::Malformed,
                        format!("line {line}: {name} is {cell:?}, which {cause}"),
                    )
                })
            });
            Ok(Some([x?, y?]))
        };
        let positions = rows.iter().map(position).collect::<Result<Vec<_>>>()?;
        let mut unplaced = rows.iter().zip(&positions).filter(|(_, position)| position.is_none());
        let notes = Vec::from_iter(unplaced.next().map(|((line, _), _)| match unplaced.count() {
            0 => format!("line {line} has no coordinates"),
            more => format!("line {line} and {more} more have no coordinates"),
        }));
        let rows = rows.into_iter().map(|(_, row)| row).collect();
        Ok(Self { names, axes, is_lon_lat, rows, positions, notes })
    }

    /// The names of the columns.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Whether the coordinates are named as longitude and latitude.
    pub fn is_lon_lat(&self) -> bool {
        self.is_lon_lat
    }

    /// Each row's `[x, y]`, or `None` where both cells are empty.
    pub fn positions(&self) -> &[Option<[f64; 2]>] {
        &self.positions
    }

    /// The cells of a row, to be written out again. There are none past the last row.
    pub fn cells(&self, row: usize) -> impl Iterator<Item = Cell<'_>> {
        let position = self.positions.get(row).copied().flatten();
        self.rows.get(row).into_iter().flatten().enumerate().map(move |(column, text)| {
            match position.zip(self.axes.iter().position(|&axis| axis == column)) {
                Some((position, axis)) => Number::Float(position[axis])
                    .whole()
                    .map_or(Cell::Float(position[axis]), Cell::Integer),
                None if text.is_empty() => Cell::Empty,
                None => Cell::Text(text),
            }
        })
    }

    /// What the user should know about how it was read, a line each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
