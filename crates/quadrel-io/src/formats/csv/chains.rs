//! The table that the `chain` command writes.

use std::collections::HashMap;

use quadrel::Chain;

use super::points::PointTable;
use crate::base::table::Cell;
use crate::base::text::Text;
use crate::features::outline::{Outline, whole};
use crate::{Error, MemoryLimit, Result};

/// The chains of one component make one shape, so that its holes stay open.
pub(crate) fn parse(
    text: Text,
    field: Option<&str>,
    memory_limit: MemoryLimit,
) -> Result<Vec<Outline>> {
    let table = PointTable::parse(text, Some(&["x", "y"].map(str::to_owned)), memory_limit)?;
    let chain_column = require_column(&table, "chain")?;
    let component_column = find_column(&table, "component");
    let value_column = match field {
        Some(name) => Some(require_column(&table, name)?),
        None => find_column(&table, "value"),
    };

    let mut shapes = Vec::new();
    // For each component and value, the index of its shape.
    let mut indices = HashMap::new();
    for (row, position) in table.positions().iter().enumerate() {
        let cell = |column: usize| cell_text(&table, row, column);
        let fault = |cause: &str| Error::invalid(format!("row {}: {cause}", row + 1));

        let start = position.and_then(as_corner);
        let start = start.ok_or_else(|| fault("x and y are not a pixel's corner"))?;
        let chain = parse_chain(start, &cell(chain_column)).map_err(|error| {
            fault(&format!(
                "{error}; Freeman's form cannot be read, and a spreadsheet may have taken the \
                 digits for a number"
            ))
        })?;
        let value = match value_column {
            Some(column) => whole(&cell(column))
                .ok_or_else(|| fault("its value is not a whole number of up to 64 bits"))?,
            None => 1,
        };

        let component = component_column.map(cell);
        let index = *indices.entry((component, value)).or_insert(shapes.len());
        if index == shapes.len() {
            shapes.push(Outline { rings: Vec::new(), value });
        }
        let ring = chain.corners().iter().map(|corner| corner.map(f64::from)).collect();
        shapes[index].rings.push(ring);
    }
    Ok(shapes)
}

fn find_column(table: &PointTable, wanted: &str) -> Option<usize> {
    table.names().iter().position(|name| name.eq_ignore_ascii_case(wanted))
}

fn require_column(table: &PointTable, name: &str) -> Result<usize> {
    find_column(table, name).ok_or_else(|| {
        Error::options(format!("it has no column {name:?}; it has {:?}", table.names()))
    })
}

fn cell_text(table: &PointTable, row: usize, column: usize) -> String {
    match table.cells(row).nth(column) {
        // An apostrophe keeps a spreadsheet from taking digits for a number.
        Some(Cell::Text(text)) => text.trim_start_matches('\'').to_owned(),
        Some(Cell::Integer(integer)) => integer.to_string(),
        _ => String::new(),
    }
}

/// The corner of a pixel that lies at a position, if one does.
fn as_corner(position: [f64; 2]) -> Option<[u32; 2]> {
    let is_on_grid = |at: &f64| at.fract() == 0.0 && (0.0..=2f64.powi(31)).contains(at);
    position.iter().all(is_on_grid).then(|| position.map(|at| at as u32))
}

/// Digits, or runs such as `0^2 3^5`.
fn parse_chain(start: [u32; 2], text: &str) -> std::result::Result<Chain, quadrel::Error> {
    if !text.contains('^') {
        return Chain::parse(start, text);
    }
    let run = |run: &str| {
        let (digit, length) = run.split_once('^')?;
        digit.parse().ok().zip(length.parse().ok())
    };
    // No chain has the digit 9, so a bad run is refused with its index.
    Chain::from_runs(start, text.split_whitespace().map(|text| run(text).unwrap_or((9, 1))))
}
