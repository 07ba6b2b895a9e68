//! Writes a scene as SVG paths, in the raster's own pixel coordinates.

use std::fmt::Write as _;
use std::io::{BufWriter, Write};

use quadrel::Rect;

use crate::Result;
use crate::base::xml::escape;
use crate::picture::scene::{Overlay, Scene};
use crate::raster::colors;
use crate::raster::colors::{BACKGROUND, Rgb};

/// XML parsers refuse very long attributes, so a path ends once its data is longer than this.
const PATH_BYTES: usize = 1 << 16;

pub(crate) fn draw(scene: &Scene<'_>, title: Option<&str>, out: impl Write) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let frame = scene.raster.labels.frame();
    let [width, height] = scene.size;
    let columns = frame.width();
    let rows = frame.height();
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {columns} {rows}" preserveAspectRatio="none" shape-rendering="crispEdges">"#
    )?;
    if let Some(title) = title {
        writeln!(out, "<title>{}</title>", escape(title))?;
    }
    writeln!(out, r#"<rect width="{columns}" height="{rows}" fill="{}"/>"#, hex(BACKGROUND))?;

    let shapes = scene.shapes()?;
    for feature in shapes.polygons.iter() {
        let color = hex(colors::of_value(scene.raster.colors.as_ref(), feature.value()));
        writeln!(out, r#"<g fill="{color}"><title>{}</title>"#, feature.value())?;
        write_paths(&mut out, feature.polygons(), |polygon, data| {
            polygon
                .rings()
                .try_for_each(|ring| describe_ring(ring, |at| shapes.in_raster(at), data))
        })?;
    }
    for overlay in &scene.overlays {
        write_overlay(&mut out, scene, overlay)?;
    }
    writeln!(out, "</svg>")?;
    Ok(out.flush()?)
}

/// Appends a closed ring to a path's data, with each point where `place` puts it.
pub(crate) fn describe_ring(
    ring: &[[u32; 2]],
    place: impl Fn([u32; 2]) -> [u32; 2],
    data: &mut String,
) -> std::fmt::Result {
    let [mut x, mut y] = place(ring[0]).map(i64::from);
    write!(data, "M{x} {y}")?;
    for &point in &ring[1..ring.len() - 1] {
        let [to_x, to_y] = place(point).map(i64::from);
        match (to_x - x, to_y - y) {
            (0, dy) => write!(data, "v{dy}"),
            (dx, 0) => write!(data, "h{dx}"),
            (dx, dy) => write!(data, "l{dx} {dy}"),
        }?;
        [x, y] = [to_x, to_y];
    }
    write!(data, "z")
}

fn write_overlay(out: &mut impl Write, scene: &Scene<'_>, overlay: &Overlay) -> Result<()> {
    let Overlay { name, color, opacity, line_width, shapes } = overlay;
    let paint = match line_width.map(|width| f64::from(width) / scene.scale[0].min(scene.scale[1]))
    {
        Some(width) => format!(
            r#"fill="none" stroke="{}" stroke-width="{width:.4}" stroke-linecap="square""#,
            hex(*color)
        ),
        None => format!(r#"fill="{}""#, hex(*color)),
    };
    writeln!(out, r#"<g class="{name}" {paint} opacity="{opacity}">"#)?;
    write_paths(out, shapes.iter(), |&Rect { x, y, width, height }, data| match (width, height) {
        (0, _) => write!(data, "M{x} {y}v{height}"),
        (_, 0) => write!(data, "M{x} {y}h{width}"),
        _ => write!(data, "M{x} {y}h{width}v{height}h-{width}z"),
    })
}

/// Writes shapes as few paths, and ends their group.
fn write_paths<T>(
    out: &mut impl Write,
    shapes: impl Iterator<Item = T>,
    describe: impl Fn(T, &mut String) -> std::fmt::Result,
) -> Result<()> {
    let mut shapes = shapes.peekable();
    let mut data = String::new();
    while let Some(shape) = shapes.next() {
        describe(shape, &mut data).map_err(std::io::Error::other)?;
        if data.len() > PATH_BYTES || shapes.peek().is_none() {
            writeln!(out, r#"<path d="{}"/>"#, std::mem::take(&mut data))?;
        }
    }
    Ok(writeln!(out, "</g>")?)
}

pub(crate) fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
