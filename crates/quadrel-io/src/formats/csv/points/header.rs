//! Finds a CSV file's delimiter, its header and its columns of coordinates.

use super::cells::Cells;
use crate::Error;
use crate::Result;

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
/// How many lines of titles and notes may stand above the header.
const MAX_PREAMBLE: usize = 50;
const MAX_COLUMNS: usize = 100_000;

/// The names that a pair of coordinates goes by.
struct Aliases {
    x: &'static [&'static str],
    y: &'static [&'static str],
}

/// The preferred comes first.
const KNOWN_PAIRS: [Aliases; 5] = [
    Aliases { x: &["x"], y: &["y"] },
    Aliases { x: &["lon", "long", "lng", "longitude"], y: &["lat", "latitude"] },
    Aliases { x: &["easting"], y: &["northing"] },
    Aliases { x: &["point_x"], y: &["point_y"] },
    Aliases {
        x: &["decimallongitude", "decimal_longitude", "decimal longitude", "dwc:decimallongitude"],
        y: &["decimallatitude", "decimal_latitude", "decimal latitude", "dwc:decimallatitude"],
    },
];

/// Two columns that hold a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pair {
    /// The columns of x and y.
    pub columns: [usize; 2],
    pub is_lon_lat: bool,
}

impl Pair {
    fn new(names: &[String], columns: [usize; 2]) -> Self {
        let [x, y] = columns.map(|column| names[column].to_lowercase());
        let is_lon_lat = (x.contains("lon") || x.contains("lng")) && y.contains("lat");
        Self { columns, is_lon_lat }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Header {
    pub names: Vec<String>,
    /// At least one, with the preferred first.
    pub pairs: Vec<Pair>,
    pub delimiter: char,
    /// How many delimiters its line has, with those that end it.
    pub delimiters: usize,
    /// The byte at which the rows start.
    pub end: usize,
}

impl Header {
    /// The header is the first line that, with some delimiter, names both coordinates: those that
    /// are `wanted`, or else a known pair. A comment counts only if no other line does.
    pub(super) fn find(text: &str, wanted: Option<&[String; 2]>) -> Result<Self> {
        let mut start = 0;
        let mut in_comment = None;
        for line in text.split_inclusive('\n').take(MAX_PREAMBLE) {
            for delimiter in DELIMITERS {
                let Some(header) = Self::at(text, start, delimiter, wanted)? else { continue };
                if !line.starts_with('#') {
                    return Ok(header);
                }
                in_comment = Some(header);
                break;
            }
            start += line.len();
        }
        in_comment.ok_or_else(|| match wanted {
            _ if text.trim().is_empty() => Error::invalid("the file is empty"),
            Some([x, y]) => Error::invalid(format!("no header names the columns {x:?} and {y:?}")),
            None => Error::invalid(
                "no header names the coordinates; it needs the columns x and y, or lon and lat, unless `xy` or `target_xy` names others",
            ),
        })
    }

    fn at(
        text: &str,
        start: usize,
        delimiter: char,
        wanted: Option<&[String; 2]>,
    ) -> Result<Option<Self>> {
        let mut cells = Cells::new(&text[start..], delimiter);
        let mut names: Vec<String> = (&mut cells).take(MAX_COLUMNS + 1).map(Into::into).collect();
        if names.len() > MAX_COLUMNS {
            return Err(Error::invalid(format!(
                "it has more than the limit of {MAX_COLUMNS} columns"
            )));
        }
        let delimiters = names.len() - 1;
        while names.pop_if(|name| name.is_empty()).is_some() {}
        let pairs = match wanted {
            Some(wanted) => Vec::from_iter(wanted_pair(&names, wanted)?),
            None => known_pairs(&names)?,
        };
        let end = text.len() - cells.rest.len();
        Ok((!pairs.is_empty()).then_some(Self { names, pairs, delimiter, delimiters, end }))
    }
}

/// A name in lower case, without the unit that may follow it, as in "x (m)".
fn bare(name: &str) -> String {
    name.split(['(', '[']).next().unwrap_or(name).trim_matches(['#', ' ', '"']).to_lowercase()
}

fn columns_where(names: &[String], is_meant: impl Fn(&str) -> bool) -> Vec<usize> {
    (0..names.len()).filter(|&column| is_meant(&names[column])).collect()
}

fn wanted_pair(names: &[String], wanted: &[String; 2]) -> Result<Option<Pair>> {
    let [xs, ys] = wanted.each_ref().map(|wanted| {
        let exact = columns_where(names, |name| name == wanted);
        if !exact.is_empty() {
            return exact;
        }
        let wanted = wanted.to_lowercase();
        columns_where(names, |name| name.to_lowercase() == wanted || bare(name) == wanted)
    });
    only_pair(names, &xs, &ys)
}

fn known_pairs(names: &[String]) -> Result<Vec<Pair>> {
    let bare_names = Vec::from_iter(names.iter().map(|name| bare(name)));
    let mut pairs = Vec::new();
    for aliases in KNOWN_PAIRS {
        let xs = columns_where(&bare_names, |name| aliases.x.contains(&name));
        let ys = columns_where(&bare_names, |name| aliases.y.contains(&name));
        match only_pair(names, &xs, &ys) {
            // A unit in brackets has no say in what a known name means.
            Ok(pair) => pairs.extend(pair.map(|pair| Pair::new(&bare_names, pair.columns))),
            Err(error) if pairs.is_empty() => return Err(error),
            // A pair that is only an alternative need not be usable.
            Err(_) => {}
        }
    }
    Ok(pairs)
}

/// The pair that the candidates for x and for y make. It fails if they make several.
fn only_pair(names: &[String], xs: &[usize], ys: &[usize]) -> Result<Option<Pair>> {
    match [xs, ys] {
        [&[x], &[y]] => Ok(Some(Pair::new(names, [x, y]))),
        [&[first, second, ..], [_, ..]] | [[_, ..], &[first, second, ..]] => {
            Err(Error::invalid(format!(
                "the columns {:?} and {:?} name one coordinate; rename one",
                names[first], names[second]
            )))
        }
        _ => Ok(None),
    }
}
