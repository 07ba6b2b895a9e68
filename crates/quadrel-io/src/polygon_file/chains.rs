//! The table that the `chain` command writes.

use std::collections::HashMap;
use std::path::Path;

use quadrel::Chain;

use super::{Outline, whole};
use crate::internal::{Cell, PointTable};
use crate::{Error, MemoryLimit, Result};

/// The chains of one component make one shape, so that its holes stay open.
pub(super) fn read(
    path: &Path,
    field: Option<&str>,
    memory_limit: MemoryLimit,
) -> Result<Vec<Outline>> {
    let table = PointTable::read(path, memory_limit)?;
    let column = |name: &str| table.names().iter().position(|own| own.eq_ignore_ascii_case(name));
    let missing = |name: &str| {
        Error::options(format!("it has no column {name:?}; it has {:?}", table.names()))
    };
    let digits = column("chain").ok_or_else(|| missing("chain"))?;
    let values = field
        .map_or(Ok(column("value")), |name| column(name).map(Some).ok_or_else(|| missing(name)))?;
    let (mut shapes, mut places) = (Vec::new(), HashMap::new());
    for (row, position) in table.positions().iter().enumerate() {
        let cell = |column: usize| match table.cells(row).nth(column) {
            Some(Cell::Text(text)) => text.trim_start_matches('\'').to_owned(),
            Some(Cell::Integer(integer)) => integer.to_string(),
            _ => String::new(),
        };
        let fault = |cause: &str| Error::invalid(format!("row {}: {cause}", row + 1));
        let is_corner = |at: &[f64; 2]| {
            at.iter().all(|at| at.fract() == 0.0 && (0.0..=2f64.powi(31)).contains(at))
        };
        let start =
            position.filter(is_corner).ok_or_else(|| fault("x and y are not a pixel's corner"))?;
        let chain = parse(start.map(|at| at as u32), &cell(digits)).map_err(|error| {
            fault(&format!("{error}; Freeman's form cannot be read, and a spreadsheet may have taken the digits for a number"))
        })?;
        let value = values.map_or(Some(1), |column| whole(&cell(column)));
        let value =
            value.ok_or_else(|| fault("its value is not a whole number of up to 64 bits"))?;
        let place = *places.entry((column("component").map(cell), value)).or_insert_with(|| {
            shapes.push(Outline { rings: Vec::new(), value });
            shapes.len() - 1
        });
        shapes[place]
            .rings
            .push(chain.corners().iter().map(|corner| corner.map(f64::from)).collect());
    }
    Ok(shapes)
}

/// Digits, or runs such as `0^2 3^5`.
fn parse(start: [u32; 2], text: &str) -> std::result::Result<Chain, quadrel::Error> {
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
