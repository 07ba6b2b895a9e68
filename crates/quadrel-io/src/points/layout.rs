//! Finds a CSV file's delimiter and header, and cuts it into rows.

use csv::{ReaderBuilder, StringRecord};

use crate::{Error, ErrorKind, Result};

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// How many lines of titles and notes may stand above the header.
const MAX_PREAMBLE: usize = 50;
/// The names of x and y, the preferred first, and whether they mean longitude and latitude.
const AXES: [([&[&str]; 2], bool); 3] = [
    ([&["x"], &["y"]], false),
    ([&["lon", "long", "lng", "longitude"], &["lat", "latitude"]], true),
    ([&["easting"], &["northing"]], false),
];

pub(super) struct Layout {
    pub names: Vec<String>,
    pub axes: [usize; 2],
    pub is_lon_lat: bool,
    pub delimiter: u8,
    /// The byte and the line, from 1, at which the header starts.
    start: (usize, u64),
}

fn malformed(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Malformed, message)
}

/// Each record with its cells trimmed, and the line, from 0, on which it starts.
fn records(text: &str, delimiter: u8) -> impl Iterator<Item = (u64, StringRecord)> {
    let mut builder = ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(delimiter);
    // Valid text in memory, read flexibly, gives no errors.
    builder.from_reader(text.as_bytes()).into_records().map_while(|record| record.ok()).map(
        |mut record| {
            let (byte, line) =
                record.position().map_or((0, 1), |at| (at.byte() as usize, at.line()));
            let blank_lines =
                text.as_bytes()[byte..].iter().take_while(|&&byte| byte == b'\n').count();
            record.trim();
            (line - 1 + blank_lines as u64, record)
        },
    )
}

impl Layout {
    /// The header is the first line that, with some delimiter, names both coordinates.
    pub(super) fn find(text: &str) -> Result<Self> {
        let mut start = 0;
        for (number, line) in (1..).zip(text.split_inclusive('\n')).take(MAX_PREAMBLE) {
            for delimiter in DELIMITERS {
                let Some((0, header)) = records(&text[start..], delimiter).next() else { continue };
                if let Some((axes, is_lon_lat)) = find_axes(&header)? {
                    let used =
                        header.iter().collect::<Vec<_>>().iter().rposition(|name| !name.is_empty());
                    let names = header
                        .iter()
                        .take(used.map_or(0, |last| last + 1))
                        .map(str::to_owned)
                        .collect();
                    return Ok(Self { names, axes, is_lon_lat, delimiter, start: (start, number) });
                }
            }
            start += line.len();
        }
        Err(malformed(if text.trim().is_empty() {
            "the file is empty"
        } else {
            "no header names the coordinates; it needs the columns x and y, or lon and lat"
        }))
    }

    /// The rows below the header that are not blank, each with its line and a cell for each name.
    pub(super) fn rows(&self, text: &str) -> Result<Vec<(u64, StringRecord)>> {
        let (columns, text) = (self.names.len(), &text[self.start.0..]);
        let rows =
            records(text, self.delimiter).skip(1).filter(|(_, row)| !row.as_slice().is_empty());
        let rows = rows.map(|(line, mut row)| {
            let line = self.start.1 + line;
            if row.iter().skip(columns).any(|cell| !cell.is_empty()) {
                return Err(malformed(format!(
                    "line {line} has {} cells, but the header names {columns}; quote any cell that holds the delimiter",
                    row.len()
                )));
            }
            row.truncate(columns);
            (row.len()..columns).for_each(|_| row.push_field(""));
            Ok((line, row))
        });
        let rows = rows.collect::<Result<Vec<_>>>()?;
        // A quote that is never closed takes all the lines after it into one cell.
        match rows.last() {
            Some((line, row))
                if row.as_slice().contains('\n') && text.matches('"').count() % 2 == 1 =>
            {
                Err(malformed(format!("line {line} opens a quote that is never closed")))
            }
            _ => Ok(rows),
        }
    }
}

fn find_axes(header: &StringRecord) -> Result<Option<([usize; 2], bool)>> {
    // A unit may follow the name, as in "x (m)".
    let bare = |name: &str| {
        name.split(['(', '[']).next().unwrap_or(name).trim_matches(['#', ' ', '"']).to_lowercase()
    };
    let names: Vec<String> = header.iter().map(bare).collect();
    for (aliases, is_lon_lat) in AXES {
        let found = aliases.map(|aliases| {
            Vec::from_iter((0..names.len()).filter(|&k| aliases.contains(&&*names[k])))
        });
        match [&found[0][..], &found[1][..]] {
            [&[x], &[y]] => return Ok(Some(([x, y], is_lon_lat))),
            [&[a, b, ..], [_, ..]] | [[_, ..], &[a, b, ..]] => {
                let (a, b) = (&header[a], &header[b]);
                return Err(malformed(format!(
                    "the columns {a:?} and {b:?} name one coordinate; rename one"
                )));
            }
            _ => {}
        }
    }
    Ok(None)
}
