//! GDAL's raster attribute table, as its XML has it in an `.aux.xml`, a VRT or a TIFF's metadata.

use std::fmt::Write;

use roxmltree::Node;

use crate::base::xml;
use crate::raster::classes::{Legend, Role, Roles};
use crate::raster::colors;
use crate::{Number, Raster};

pub(crate) const ELEMENT: &str = "GDALRasterAttributeTable";

/// GDAL's numbers for what a column is used for, and for the type of text.
const USAGES: [(&str, Role); 5] = [
    ("5", Role::Value),
    ("2", Role::Name),
    ("6", Role::Level(0)),
    ("7", Role::Level(1)),
    ("8", Role::Level(2)),
];
const LEAST_OF_A_RANGE: &str = "3";
const TEXT: &str = "2";

pub(crate) fn read(table: Node<'_, '_>) -> Legend {
    let fields = Vec::from_iter(xml::children(table, "FieldDefn"));
    let said = |column: usize, name| xml::child_text(fields[column], name).unwrap_or_default();
    let mut roles = Roles::default();
    for column in 0..fields.len() {
        // Its rows are ranges of a quantity, and not classes.
        if said(column, "Usage") == LEAST_OF_A_RANGE {
            return Legend::default();
        }
        if let Some(&(_, role)) = USAGES.iter().find(|(usage, _)| said(column, "Usage") == *usage) {
            roles.assign(role, column);
        }
    }
    let headings = Vec::from_iter((0..fields.len()).map(|column| said(column, "Name")));
    roles.guess(&headings, |column| said(column, "Type") == TEXT);
    if !roles.is_legend() {
        return Legend::default();
    }
    let number = |name, default: f64| {
        table.attribute(name).and_then(|it| it.parse().ok()).unwrap_or(default)
    };
    let value_of = |row: usize| {
        Number::Float(number("Row0Min", 0.0) + row as f64 * number("BinSize", 1.0)).whole()
    };
    let cells = |row| {
        xml::children(row, "F").map(|cell| cell.text().unwrap_or_default().to_owned()).collect()
    };
    Legend::of_rows(&roles, xml::children(table, "Row").map(cells), value_of)
}

/// A row for each class that has a name, with its colour if the raster has colours.
pub(crate) fn write(raster: &Raster) -> String {
    let columns = ["Value", "Name", "Red", "Green", "Blue"];
    let count = if raster.colors.is_some() { columns.len() } else { 2 };
    // GDAL's integers have 32 bits.
    let is_wide = raster.names.iter().any(|(value, _)| i32::try_from(value).is_err());
    let mut text = format!("<{ELEMENT} tableType=\"thematic\">\n");
    for (index, (name, (usage, role))) in columns.into_iter().zip(USAGES).take(count).enumerate() {
        let kind = match role {
            Role::Name => TEXT,
            Role::Value if is_wide => "1",
            _ => "0",
        };
        // A string takes whatever is written to it.
        _ = writeln!(
            text,
            "<FieldDefn index=\"{index}\"><Name>{name}</Name><Type>{kind}</Type><Usage>{usage}</Usage></FieldDefn>"
        );
    }
    for (index, (value, name)) in raster.names.iter().enumerate() {
        let levels = colors::of_value(raster.colors.as_ref(), value).map(|level| level.to_string());
        let cells = [value.to_string(), xml::escape(name)].into_iter().chain(levels).take(count);
        let cells = String::from_iter(cells.map(|cell| format!("<F>{cell}</F>")));
        _ = writeln!(text, "<Row index=\"{index}\">{cells}</Row>");
    }
    text + &format!("</{ELEMENT}>")
}
