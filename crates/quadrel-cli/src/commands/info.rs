use std::path::Path;

use clap::Args;
use indicatif::{DecimalBytes, HumanCount};
use quadrel_io::jobs::{self, Description, FloatSummary};
use quadrel_io::{Error, Number, Raster};
use serde_json::json;

use crate::context::Context;
use crate::destination::{Destination, write_text};
use crate::options::Input;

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
        let json = self.destination.format(is_json) == Some(true) || self.json;
        let output = self.destination.create()?;
        let Description { raster, floats, .. } =
            jobs::describe(&context.open(&self.input)?, &context.job)?;
        let text = if json { as_json(&raster, floats) } else { as_text(&raster, floats) };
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

fn range_of(floats: Option<FloatSummary>, raster: &Raster) -> Option<[Number; 2]> {
    Some(floats?.range?.map(|end| Number::shortest(end, raster.dtype)))
}

/// With `floats`, the raster has no pixels.
fn as_json(raster: &Raster, floats: Option<FloatSummary>) -> String {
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
        let range = range_of(floats, raster);
        info["min"] = json!(range.map(|[least, _]| number(least)));
        info["max"] = json!(range.map(|[_, most]| number(most)));
    }
    format!("{info:#}\n")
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
        [] => range_of(floats, raster)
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
    lines.into_iter().take(count).map(line).collect()
}
