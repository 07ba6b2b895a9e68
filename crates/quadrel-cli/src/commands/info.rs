use std::path::Path;

use clap::Args;
use indicatif::{DecimalBytes, HumanCount};
use quadrel_io::jobs::{self, Cell, Column, ColumnKind, FloatSummary, TableSink};
use quadrel_io::{Error, Number, Raster};
use serde_json::{Value, json};

use crate::context::Context;
use crate::destination::{Destination, write_text};
use crate::options::Input;
use crate::table::Table;

/// Describe a raster and the tree that holds it
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel info samples/world.tif
  quadrel info samples/island.tif --json")]
pub(crate) struct Info {
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    input: Input,
}

impl Info {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let json = self.destination.format(is_json, context) == Some(true) || self.json;
        let output = self.destination.create(context)?;
        let jobs::Info { raster, floats, .. } =
            jobs::info(&context.open(&self.input)?, &context.job)?;
        if let Some(table) = Table::of_many(context) {
            return table.write(|rows| as_row(&as_json(&raster, floats), rows));
        }
        let text = if json {
            format!("{:#}\n", as_json(&raster, floats))
        } else {
            as_text(&raster, floats)
        };
        write_text(output, |out| Ok(out.write_all(text.as_bytes())?))
    }
}

fn is_json(path: &Path) -> Result<bool, String> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("json") => Ok(true),
        Some("txt") => Ok(false),
        _ => Err(format!("{}: the name must end in .txt or .json", path.display())),
    }
}

/// With `floats`, the raster has no pixels.
fn as_json(raster: &Raster, floats: Option<FloatSummary>) -> Value {
    let Raster { labels, georef, .. } = raster;
    // JSON has no NaN or infinity, so those are strings.
    let number = |number: Number| {
        let text = number.to_string();
        text.parse::<serde_json::Number>().map_or(json!(text), Into::into)
    };
    let mut info = json!({
        "width": labels.frame().width(),
        "height": labels.frame().height(),
        "dtype": raster.dtype.to_string(),
        "nodata": raster.nodata.map(number),
        "crs": georef.crs.as_ref().map(ToString::to_string),
        "transform": georef.transform.map(|transform| transform.terms()),
        "values": labels.values().len(),
        "leaves": labels.leaf_count(),
        "memory_bytes": labels.memory_bytes(),
    });
    if floats.is_some() {
        for key in ["values", "leaves", "memory_bytes"] {
            info[key] = json!(null);
        }
        let range = floats.and_then(|floats| floats.range);
        info["min"] = json!(range.map(|[least, _]| number(least)));
        info["max"] = json!(range.map(|[_, most]| number(most)));
    }
    if !raster.names.is_empty() {
        let names = raster.names.iter().map(|(value, name)| (value.to_string(), name));
        info["names"] = Value::from_iter(names);
    }
    info
}

/// A table of one row, in which lists are texts.
fn as_row(info: &Value, table: &mut impl TableSink) -> Result<(), Error> {
    let fields = || info.as_object().into_iter().flatten();
    let columns = fields().map(|(name, _)| Column::new(name.clone(), ColumnKind::Any));
    table.start(&Vec::from_iter(columns))?;
    table.row(fields().map(|(_, value)| match value {
        Value::Null => Cell::Empty,
        Value::String(text) => Cell::Text(text.into()),
        Value::Number(number) => number.as_i128().map_or(number.as_f64().into(), Cell::Integer),
        other => Cell::Text(other.to_string().into()),
    }))
}

/// A line for each value that occurs and has a name.
fn legend(raster: &Raster) -> String {
    const MOST_LINES: usize = 40;
    let values = raster.labels.values().iter();
    let lines = values.filter_map(|&value| {
        let name = raster.names.get(value)?.replace(char::is_control, " ");
        Some(format!("{value:>10} {name}\n"))
    });
    let mut lines = Vec::from_iter(lines.take(MOST_LINES + 1));
    if let Some(last) = lines.get_mut(MOST_LINES) {
        *last = format!("{:>10} and more, which --json lists\n", "...");
    }
    if lines.is_empty() { String::new() } else { format!("classes\n{}", lines.concat()) }
}

fn as_text(raster: &Raster, floats: Option<FloatSummary>) -> String {
    let Raster { labels, georef, .. } = raster;
    let list = |items: &mut dyn Iterator<Item = String>| items.collect::<Vec<_>>().join(", ");
    let nodata = list(
        &mut raster
            .nodata
            .map(|value| value.to_string())
            .into_iter()
            .chain(raster.masked.then(|| "masked or transparent pixels".to_owned())),
    );
    let crs = georef.crs.as_ref().map(|crs| match (crs.epsg(), crs.name()) {
        (Some(_), Some(name)) => format!("{crs} ({name})"),
        _ => crs.to_string(),
    });
    let transform = georef.transform.map(|t| list(&mut t.terms().iter().map(f64::to_string)));
    let values = match labels.values() {
        [] => floats
            .and_then(|floats| floats.range)
            .map(|[least, most]| format!("floats from {least} to {most}"))
            .unwrap_or_default(),
        [first, .., last] if labels.values().len() > 16 => {
            format!("{}, from {first} to {last}", HumanCount(labels.values().len() as u64))
        }
        all => format!("{} ({})", all.len(), list(&mut all.iter().map(ToString::to_string))),
    };
    let present = floats.map_or(labels.area(), |floats| floats.present);
    let share = 100.0 * present as f64 / labels.frame().area() as f64;
    let lines = [
        ("size", format!("{} pixels", labels.frame())),
        ("type", raster.dtype.to_string()),
        ("nodata", nodata),
        ("crs", crs.unwrap_or_default()),
        ("transform", transform.unwrap_or_default()),
        ("values", values),
        ("present", format!("{} pixels ({share:.1}%)", HumanCount(present))),
        ("leaves", HumanCount(labels.leaf_count()).to_string()),
        ("memory", DecimalBytes(labels.memory_bytes()).to_string()),
    ];
    let line = |(name, text): (&str, String)| {
        format!("{name:10} {}\n", if text.is_empty() { "none" } else { &text })
    };
    // Floats make no tree.
    let count = if floats.is_some() { lines.len() - 2 } else { lines.len() };
    lines.into_iter().take(count).map(line).chain([legend(raster)]).collect()
}
