//! Formats that are a header and then rows: netpbm, NumPy's `.npy` and Esri's ASCII grid.

use std::io::Write;

use quadrel::Rect;

use super::samples::Samples;
use crate::{Colors, DataType, Error, Number, Progress, Raster, Result, Transform};

/// The warning of a format that cannot declare nodata.
fn undeclared(samples: &Samples<'_>, raster: &Raster) -> Vec<String> {
    let nodata = samples.nodata.filter(|nodata| raster.has_absent() && !nodata.to_f64().is_nan());
    let note = |nodata| {
        format!(
            "this format cannot declare nodata; absent pixels are {nodata}, so read it with --nodata {nodata}"
        )
    };
    Vec::from_iter(nodata.map(note))
}

/// The extension asks for a bitmap, a grey map or a pixel map, or with `pnm` for what fits.
pub(super) fn write_netpbm(
    raster: &Raster,
    extension: &str,
    mut out: impl Write,
    progress: Option<Progress<'_>>,
) -> Result<Vec<String>> {
    let (frame, is_rgb) = (raster.labels.frame(), raster.colors == Some(Colors::Rgb));
    let is_bitmap = extension == "pbm" || extension == "pnm" && raster.is_region;
    if is_bitmap && !raster.is_binary() {
        return Err(Error::unsupported(
            "a .pbm file holds only 1 and 0, with no nodata; write .pgm",
        ));
    }
    if !is_bitmap && extension != "pnm" && is_rgb != (extension == "ppm") {
        return Err(Error::unsupported(
            "a .ppm file holds colours, and a .pgm file other values; write .pnm for either",
        ));
    }
    let nodata = raster
        .nodata
        .and_then(Number::whole)
        .filter(|&nodata| nodata < 1 << 16 && raster.has_absent());
    let is_wide = raster.dtype == DataType::UInt16
        || raster.labels.values().last().copied().max(nodata) > Some(255);
    let (kind, dtype, greatest) = match (is_bitmap, is_rgb, is_wide) {
        (true, ..) => (4, DataType::UInt8, ""),
        (_, true, _) => (6, DataType::UInt32, "255\n"),
        (.., true) => (5, DataType::UInt16, "65535\n"),
        _ => (5, DataType::UInt8, "255\n"),
    };
    let samples = Samples::with_color(raster, dtype, kind == 6)?.without_mask()?;
    write!(out, "P{kind}\n{} {}\n{greatest}", frame.width(), frame.height())?;
    samples.for_each_band(progress, |rect| {
        let mut bytes = samples.paint(rect)?;
        if is_bitmap {
            let pack = |pixels: &[u8]| {
                pixels.iter().fold(0, |byte, pixel| byte << 1 | pixel) << (8 - pixels.len())
            };
            bytes =
                bytes.chunks(rect.width as usize).flat_map(|row| row.chunks(8).map(pack)).collect();
        } else if dtype == DataType::UInt16 {
            bytes.chunks_exact_mut(2).for_each(<[u8]>::reverse);
        }
        Ok(out.write_all(&bytes)?)
    })?;
    Ok(undeclared(&samples, raster))
}

pub(super) fn write_npy(
    raster: &Raster,
    mut out: impl Write,
    progress: Option<Progress<'_>>,
) -> Result<Vec<String>> {
    let (frame, dtype) = (raster.labels.frame(), raster.dtype);
    let mut samples = Samples::with_color(raster, dtype, false)?.without_mask()?;
    samples.nodata = if dtype.is_float() { Some(Number::Float(f64::NAN)) } else { samples.nodata };
    let code = match dtype.to_string().chars().next() {
        Some(kind) if !(raster.is_region && dtype.bits() == 8 && raster.is_binary()) => {
            format!("<{kind}{}", dtype.bits() / 8)
        }
        _ => "|b1".to_owned(),
    };
    // With its 10 bytes of preamble and its line feed, the header is 128 bytes, so samples align.
    let header = format!(
        "{{'descr': '{code}', 'fortran_order': False, 'shape': ({}, {}), }}",
        frame.height(),
        frame.width()
    );
    out.write_all(&[b"\x93NUMPY\x01\0\x76\0", format!("{header:117}\n").as_bytes()].concat())?;
    samples.for_each_band(progress, |rect| Ok(out.write_all(&samples.paint(rect)?)?))?;
    Ok(undeclared(&samples, raster))
}

pub(super) fn write_ascii_grid(
    raster: &Raster,
    mut out: impl Write,
    progress: Option<Progress<'_>>,
) -> Result<Vec<String>> {
    let (labels, frame) = (&raster.labels, raster.labels.frame());
    let upright = [1.0, 0.0, 0.0, 0.0, -1.0, frame.height().into()];
    let (dx, dy, west, north) = match raster.georef.transform.map_or(upright, Transform::terms) {
        [a, 0.0, c, 0.0, e, f] if a > 0.0 && e < 0.0 => (a, -e, c, f),
        _ => {
            return Err(Error::unsupported(
                "an ASCII grid must have north up and no rotation; write .tif",
            ));
        }
    };
    let south = north - f64::from(frame.height()) * dy;
    let size = if dx == dy { format!("cellsize {dx}") } else { format!("dx {dx}\ndy {dy}") };
    writeln!(
        out,
        "ncols {}\nnrows {}\nxllcorner {west}\nyllcorner {south}\n{size}",
        frame.width(),
        frame.height()
    )?;

    let unused = || (9999..).map(|n| -n).find(|n| labels.values().binary_search(n).is_err());
    let nodata = raster.free_nodata().filter(|nodata| nodata.to_f64().is_finite());
    let nodata = nodata.or_else(|| unused().filter(|_| raster.has_absent()).map(Number::Integer));
    nodata.iter().try_for_each(|nodata| writeln!(out, "NODATA_value {nodata}"))?;
    let absent = nodata.filter(|_| !raster.is_region).unwrap_or(Number::Integer(0));
    let numbers = [absent].into_iter().chain(labels.values().iter().copied().map(Number::Integer));
    let words: Vec<String> = numbers.map(|number| format!("{number} ")).collect();
    let write_band = |rect: Rect| {
        let (mut places, mut text) = (vec![0u32; rect.area() as usize], String::new());
        labels.paint(rect, &mut places, |value| {
            labels.values().partition_point(|&v| v <= value) as u32
        })?;
        for row in places.chunks(rect.width as usize) {
            text.extend(row.iter().map(|&place| words[place as usize].as_str()));
            text.replace_range(text.len() - 1.., "\n");
        }
        Ok(out.write_all(text.as_bytes())?)
    };
    Samples::with_color(raster, raster.dtype, false)?.for_each_band(progress, write_band)?;
    Ok(Vec::new())
}
