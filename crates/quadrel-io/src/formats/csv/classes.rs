//! A table of classes that the user has typed.

use super::points::cells::Cells;
use crate::raster::classes::{Legend, Role, Roles, whole_number};
use crate::{Error, Result};

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];

/// With headings that are not known, or none, the values come first and then the names.
pub(crate) fn parse(text: &str) -> Result<Legend> {
    let legends = DELIMITERS.into_iter().map(|delimiter| with_delimiter(text, delimiter));
    let size = |legend: &Legend| legend.names.iter().count() + legend.colors.len();
    // Of equal ones, the last is taken.
    legends.rev().max_by_key(size).filter(|legend| size(legend) > 0).ok_or_else(|| {
        Error::invalid("it names no class; give it the columns value and name, and perhaps color")
    })
}

fn with_delimiter(mut text: &str, delimiter: char) -> Legend {
    let mut rows: Vec<Vec<String>> = Vec::new();
    while !text.is_empty() {
        let mut cells = Cells::new(text, delimiter);
        rows.push(cells.by_ref().map(String::from).collect());
        text = cells.rest;
    }
    // The headings stand just above the first row that has a number, and below any title.
    let has_number = |row: &Vec<String>| row.iter().any(|cell| whole_number(cell).is_some());
    let first = rows.iter().position(|row| row.len() > 1 && has_number(row)).unwrap_or(rows.len());
    let Some(sample) = rows.get(first) else { return Legend::default() };
    let is_text =
        |column: usize| sample.get(column).is_none_or(|cell| whole_number(cell).is_none());
    let mut roles = Roles::default();
    if let Some(headings) =
        rows[..first].iter().rfind(|row| row.iter().any(|cell| !cell.is_empty()))
    {
        // A column called `class` may hold either.
        let hide = |(column, heading): (usize, &String)| {
            let is_name = heading.eq_ignore_ascii_case("class") && is_text(column);
            if is_name { "classname".to_owned() } else { heading.clone() }
        };
        roles.guess(&Vec::from_iter(headings.iter().enumerate().map(hide)), is_text);
    }
    for (column, cell) in sample.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
        let role = if cell.starts_with('#') {
            Role::Color
        } else if is_text(column) {
            Role::Name
        } else {
            Role::Value
        };
        roles.assign(role, column);
    }
    Legend::of_rows(&roles, rows.into_iter().skip(first), |_| None)
}
