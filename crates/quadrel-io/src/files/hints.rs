//! What to tell a user whose selection picks no pixel.

use std::path::PathBuf;

use quadrel::Value;

use super::ReadOptions;
use crate::base::words::with_commas;
use crate::{Number, Reading, Result};

/// The most values that are named one by one. The land cover of the United States has 20 classes,
/// and that of Europe 44.
const MOST_LISTED: usize = 50;

/// Says which values the file has. That takes a second reading.
pub(super) fn on_empty_selection(paths: &[PathBuf], options: &ReadOptions<'_>) -> String {
    let everything = ReadOptions { select: None, merge: false, ..options.clone() };
    let reading = Reading {
        memory_limit: options.memory_limit,
        progress: options.progress,
        tile_bytes: None,
    };
    let values = || -> Result<Option<String>> {
        let file = everything.open_mosaic(paths)?;
        if let Some(raster) = file.read_unless_floats(reading)? {
            return Ok(listed(raster.labels.values()));
        }
        let shortest = |end| Number::shortest(end, file.describe().dtype);
        let range = file.summarize_floats(reading)?.range.map(|range| range.map(shortest));
        Ok(range.map(|[least, most]| format!("floats from {least} to {most}")))
    };
    let ending = match values() {
        Ok(Some(values)) => format!("; its values are {values}"),
        Ok(None) => "; every pixel is absent".to_owned(),
        Err(_) => String::new(),
    };
    format!("`select` picks no pixel{ending}")
}

fn listed(values: &[Value]) -> Option<String> {
    let (first, last) = values.first().zip(values.last())?;
    if values.len() > MOST_LISTED {
        return Some(format!("{} numbers from {first} to {last}", with_commas(values.len())));
    }
    Some(Vec::from_iter(values.iter().map(Value::to_string)).join(", "))
}
