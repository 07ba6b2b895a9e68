//! Paints a scene's leaves and overlays on pixels.

use std::io::Write;
use std::ops::Range;

use quadrel::Rect;

use crate::picture::scene::{Overlay, Scene};
use crate::raster::colors;
use crate::raster::colors::BACKGROUND;
use crate::{Error, Result};

pub(crate) fn draw(scene: &Scene<'_>, out: impl Write) -> Result<()> {
    let [width, height] = scene.size;
    let mut canvas = vec![BACKGROUND.map(f32::from); width as usize * height as usize];
    paint_values(scene, &mut canvas);
    for overlay in &scene.overlays {
        paint_overlay(scene, overlay, &mut canvas);
    }

    let bytes: Vec<u8> = canvas.into_iter().flatten().map(|level| (level + 0.5) as u8).collect();
    let mut encoder = png::Encoder::new(out, width, height);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header().map_err(Error::of_png)?;
    writer.write_image_data(&bytes).map_err(Error::of_png)?;
    writer.finish().map_err(Error::of_png)
}

/// A rectangle's extent along each axis, in the picture's pixels.
fn extent(scene: &Scene<'_>, rect: Rect) -> [Range<f64>; 2] {
    let [x, y] = scene.scale;
    [f64::from(rect.x) * x..rect.end_x() as f64 * x, f64::from(rect.y) * y..rect.end_y() as f64 * y]
}

/// Leaves do not overlap, so each replaces the background in proportion to the area it covers.
fn paint_values(scene: &Scene<'_>, canvas: &mut [[f32; 3]]) {
    let labels = &scene.raster.labels;
    let change = |&value| {
        let color = colors::of_value(scene.raster.colors.as_ref(), value);
        [0, 1, 2].map(|part| f32::from(color[part]) - f32::from(BACKGROUND[part]))
    };
    let changes: Vec<[f32; 3]> = labels.values().iter().map(change).collect();
    // The pixels that a span touches along one axis, each with the share of it that is covered.
    let shares = |span: Range<f64>, limit: u32| {
        let pixels = span.start as u32..(span.end as u32 + 1).min(limit);
        pixels.map(move |k| {
            (k as usize, (span.end.min(f64::from(k + 1)) - span.start.max(k.into())) as f32)
        })
    };
    for (block, value) in labels.leaves() {
        let change = changes[labels.values().partition_point(|&other| other < value)];
        let [across, down] = extent(scene, block.rect());
        for (y, height) in shares(down, scene.size[1]) {
            for (x, width) in shares(across.clone(), scene.size[0]) {
                let pixel = &mut canvas[y * scene.size[0] as usize + x];
                for (level, change) in pixel.iter_mut().zip(change) {
                    *level += change * width * height;
                }
            }
        }
    }
}

/// Shapes are snapped to whole pixels, so that lines are sharp, and blended once where they meet.
fn paint_overlay(scene: &Scene<'_>, overlay: &Overlay, canvas: &mut [[f32; 3]]) {
    let mut covered = vec![false; canvas.len()];
    let thickness = overlay.line_width.unwrap_or(0);
    for &shape in &overlay.shapes {
        let spans = extent(scene, shape);
        let [across, down] = [0, 1].map(|axis| {
            let last = scene.size[axis].saturating_sub(thickness);
            let snap = |at: f64| (at.round() as u32).saturating_sub(thickness / 2).min(last);
            snap(spans[axis].start) as usize
                ..(snap(spans[axis].end) + thickness).min(scene.size[axis]) as usize
        });
        for y in down {
            covered[y * scene.size[0] as usize..][across.clone()].fill(true);
        }
    }
    for (pixel, _) in canvas.iter_mut().zip(covered).filter(|&(_, covered)| covered) {
        for (level, target) in pixel.iter_mut().zip(overlay.color) {
            *level += (f32::from(target) - *level) * overlay.opacity;
        }
    }
}
