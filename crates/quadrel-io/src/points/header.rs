//! Finds a CSV file's delimiter, its header and its columns of coordinates.

use super::cells::Cells;
use crate::Error;
use crate::Result;

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
/// How many lines of titles and notes may stand above the header.
const MAX_PREAMBLE: usize = 50;
const MAX_COLUMNS: usize = 100_000;
/// The names of x and y, the preferred first, and whether they mean longitude and latitude.
const AXES: [([&[&str]; 2], bool); 4] = [
    ([&["x"], &["y"]], false),
    ([&["lon", "long", "lng", "longitude"], &["lat", "latitude"]], true),
    ([&["easting"], &["northing"]], false),
    ([&["point_x"], &["point_y"]], false),
];

#[derive(Clone, Debug)]
pub(super) struct Header {
    pub names: Vec<String>,
    /// The columns of x and y.
    pub axes: [usize; 2],
    pub is_lon_lat: bool,
    pub delimiter: char,
    /// The byte at which the rows start.
    pub end: usize,
}

impl Header {
    /// The header is the first line that, with some delimiter, names both coordinates. A comment
    /// counts only if no other line does.
    pub(super) fn find(text: &str) -> Result<Self> {
        let (mut start, mut found) = (0, None);
        for line in text.split_inclusive('\n').take(MAX_PREAMBLE) {
            let headers = DELIMITERS.into_iter().map(|delimiter| Self::at(text, start, delimiter));
            match headers.filter_map(Result::transpose).next().transpose()? {
                Some(header) if !line.starts_with('#') => return Ok(header),
                comment => found = comment.or(found),
            }
            start += line.len();
        }
        found.ok_or_else(|| {
            Error::invalid(if text.trim().is_empty() {
                "the file is empty"
            } else {
                "no header names the coordinates; it needs the columns x and y, or lon and lat"
            })
        })
    }

    fn at(text: &str, start: usize, delimiter: char) -> Result<Option<Self>> {
        let mut cells = Cells::new(&text[start..], delimiter);
        let mut names: Vec<String> = (&mut cells).take(MAX_COLUMNS + 1).map(Into::into).collect();
        if names.len() > MAX_COLUMNS {
            return Err(Error::invalid(format!(
                "it has more than the limit of {MAX_COLUMNS} columns"
            )));
        }
        while names.pop_if(|name| name.is_empty()).is_some() {}
        let (axes, end) = (find_axes(&names)?, text.len() - cells.rest.len());
        Ok(axes.map(|(axes, is_lon_lat)| Self { names, axes, is_lon_lat, delimiter, end }))
    }
}

fn find_axes(header: &[String]) -> Result<Option<([usize; 2], bool)>> {
    // A unit may follow the name, as in "x (m)".
    let bare = |name: &String| {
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
                return Err(Error::invalid(format!(
                    "the columns {a:?} and {b:?} name one coordinate; rename one"
                )));
            }
            _ => {}
        }
    }
    Ok(None)
}
