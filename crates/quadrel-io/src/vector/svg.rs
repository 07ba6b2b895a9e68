//! Polygons as SVG paths, in pixel coordinates.

use std::fmt::Write as _;
use std::io::Write;

use quadrel::Feature;

use super::Layer;
use crate::Result;
use crate::picture::colors;
use crate::picture::svg::{describe_ring, escape, hex};

pub(super) fn write(layer: &Layer<'_>, mut out: impl Write + Send) -> Result<()> {
    let (width, height) = (layer.frame().width(), layer.frame().height());
    let title = layer.name.map(|name| format!("<title>{}</title>\n", escape(name)));
    let head = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" shape-rendering="crispEdges">"#
    );
    write!(out, "{head}\n{}", title.unwrap_or_default())?;
    let field = escape(layer.field);
    layer.stream(
        None,
        // A string takes whatever is written to it.
        |feature, text| _ = encode(layer, &field, feature, text),
        |text: String| Ok(out.write_all(text.as_bytes())?),
    )?;
    Ok(out.write_all(b"</svg>\n")?)
}

fn encode(
    layer: &Layer<'_>,
    field: &str,
    feature: &Feature,
    text: &mut String,
) -> std::fmt::Result {
    let (id, value, area, perimeter) =
        (feature.id(), feature.value(), feature.area(), feature.perimeter());
    let color = hex(colors::of_value(layer.colors, value));
    write!(
        text,
        r#"<path data-id="{id}" data-value="{value}" data-area="{area}" data-perimeter="{perimeter}" fill="{color}" d=""#
    )?;
    let mut rings = feature.polygons().flat_map(|polygon| polygon.rings());
    rings.try_for_each(|ring| describe_ring(ring, |point| point, text))?;
    writeln!(text, r#""><title>{field} {value}</title></path>"#)
}
