//! PNG, written a band of rows at a time.

use std::io::{BufWriter, Write};

use png::{BitDepth, ColorType};
use quadrel::Rect;

use crate::encode::samples::Samples;
use crate::{Colors, DataType, Error, Number, Progress, Raster, Result};

pub(crate) fn write(
    raster: &Raster,
    out: impl Write,
    progress: Option<Progress<'_>>,
) -> Result<()> {
    let frame = raster.labels.frame();
    let values = raster.labels.values();
    // A palette matters more than a type, and PNG has none for 16 bits.
    let keeps_type = raster.dtype == DataType::UInt16 && raster.colors.is_none();
    let is_wide = keeps_type || values.last().is_some_and(|&last| last > 255);
    let is_rgb = raster.colors == Some(Colors::Rgb);
    let dtype = if is_rgb {
        DataType::UInt32
    } else if is_wide {
        DataType::UInt16
    } else {
        DataType::UInt8
    };
    let mut samples = Samples::new(raster, dtype)?;

    let mut encoder = png::Encoder::new(BufWriter::new(out), frame.width(), frame.height());
    encoder.set_depth(if dtype == DataType::UInt16 { BitDepth::Sixteen } else { BitDepth::Eight });
    encoder.set_filter(png::Filter::Up);
    let palette = match &raster.colors {
        Some(Colors::Palette(palette)) if !is_wide => Some(palette),
        _ => None,
    };
    // A palette image has no alpha band, so an unused index stands for absent pixels.
    if samples.needs_mask
        && palette.is_some()
        && let Some(unused) = (0..256).find(|index| !values.contains(index))
    {
        samples.nodata = Some(Number::Integer(unused));
        samples.needs_mask = false;
    }
    let nodata = samples.nodata.map(|nodata| samples.word(nodata) as usize);
    match palette {
        Some(palette) if !samples.needs_mask => {
            let greatest = values.last().map_or(0, |&last| last as usize);
            set_palette(&mut encoder, palette, greatest, nodata);
        }
        _ => {
            encoder.set_color(match (is_rgb, samples.needs_mask) {
                (true, true) => ColorType::Rgba,
                (true, false) => ColorType::Rgb,
                (false, true) => ColorType::GrayscaleAlpha,
                (false, false) => ColorType::Grayscale,
            });
            if let Some(nodata) = nodata {
                encoder.set_trns((nodata as u16).to_be_bytes().to_vec());
            }
        }
    }

    let mut writer = encoder.write_header().map_err(Error::of_png)?;
    let mut stream = writer.stream_writer_with_size(1 << 16).map_err(Error::of_png)?;
    samples.for_each_band(progress, |rect| Ok(stream.write_all(&band(&samples, rect)?)?))?;
    stream.finish().map_err(Error::of_png)?;
    writer.finish().map_err(Error::of_png)
}

/// Pads the palette with black, so that it reaches the greatest value and the nodata index.
fn set_palette(
    encoder: &mut png::Encoder<'_, impl Write>,
    palette: &[[u8; 4]],
    greatest: usize,
    nodata: Option<usize>,
) {
    let needed = greatest.max(nodata.unwrap_or(0)) + 1;
    let mut colors = Vec::new();
    let mut alphas = Vec::new();
    for index in 0..needed.max(palette.len()).min(256) {
        let [red, green, blue, alpha] = palette.get(index).copied().unwrap_or([0, 0, 0, 255]);
        colors.extend([red, green, blue]);
        // Only absent pixels may be fully transparent, or others would be read back as absent.
        alphas.push(if Some(index) == nodata { 0 } else { alpha.max(1) });
    }
    encoder.set_color(ColorType::Indexed);
    encoder.set_palette(colors);
    if alphas.iter().any(|&alpha| alpha < 255) {
        encoder.set_trns(alphas);
    }
}

/// The bytes of some rows: big-endian, with any alpha after each pixel.
fn band(samples: &Samples<'_>, rect: Rect) -> Result<Vec<u8>> {
    let mut bytes = samples.paint(rect)?;
    let size = samples.pixel_bytes();
    if size == 2 {
        for sample in bytes.chunks_exact_mut(2) {
            sample.reverse();
        }
    }
    if !samples.needs_mask {
        return Ok(bytes);
    }
    // Alpha is as wide as a sample, which has two bytes only in 16-bit grey.
    let alpha_bytes = if size == 2 { 2 } else { 1 };
    let pixels = bytes.chunks_exact(size).zip(samples.paint_mask(rect)?);
    Ok(pixels
        .flat_map(|(pixel, alpha)| {
            pixel.iter().copied().chain(std::iter::repeat_n(alpha, alpha_bytes))
        })
        .collect())
}
