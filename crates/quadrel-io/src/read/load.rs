//! From a file and the user's options to a raster.

use quadrel::Frame;

use super::rule::{Color, Rule};
use super::sink::Sink;
use super::source::{Header, Source};
use super::{Nodata, ReadOptions};
use crate::{Colors, DataType, Error, Georef, Number, Raster, Result};

pub(super) fn load(source: &dyn Source, options: &ReadOptions<'_>) -> Result<Raster> {
    let header = source.header();
    let window = options.window.unwrap_or(header.frame.rect());
    if !header.frame.rect().contains(window) || Frame::new(window.width, window.height).is_err() {
        let message = format!("the window of {window} does not fit in its {} pixels", header.frame);
        return Err(Error::options(message));
    }

    let mut notes = header.notes.clone();
    let bands = choose_bands(header, options.band, &mut notes)?;
    let color = match bands.len() {
        1 => Color::No,
        _ if is_grey(source, options)? => Color::Grey,
        _ => Color::Rgb,
    };
    let (dtype, bits) =
        if color == Color::Rgb { (DataType::UInt32, 24) } else { (header.dtype, header.bits) };

    let from_file = options.nodata == Nodata::FromFile;
    let nodata = match options.nodata {
        Nodata::FromFile => declared_nodata(header, &bands, color),
        Nodata::None => None,
        Nodata::Value(value) => Some(value),
    };
    let nodata = nodata.map(|value| value.rounded_to(dtype));
    if let Some(value) = nodata
        && !from_file
        && dtype.encode(value, bits).is_none()
    {
        notes.push(format!("no {dtype} pixel can be {value}, so --nodata leaves none out"));
    }
    if let (Color::Rgb, Nodata::Value(Number::Integer(value @ 1..=255))) = (color, options.nodata) {
        let grey = value * 0x01_0101;
        notes.push(format!(
            "values are colours, so --nodata {value} is a blue; the grey is {grey:#08X}"
        ));
    }
    let transparent = if from_file { header.transparent.as_slice() } else { &[] };
    let opacity = header.opacity.filter(|band| from_file && !bands.contains(band));

    let rule = Rule {
        color,
        dtype,
        bits,
        absent: transparent
            .iter()
            .copied()
            .chain(nodata)
            .chain(extreme_meant_by(nodata, dtype))
            .collect(),
        select: options.select.as_ref().map(|select| select.rounded_to(dtype)),
        merge: options.merge,
    };
    let sink = Sink::new(window, bands, opacity, rule, options)?;
    source.scan(&sink)?;

    let origin = [window.x.into(), window.y.into()];
    let georef = Georef {
        transform: header.georef.transform.map(|transform| transform.with_origin(origin)),
        crs: options.crs.clone().or_else(|| header.georef.crs.clone()),
        untranslated: header.georef.untranslated.clone().filter(|_| options.crs.is_none()),
    };
    if let (None, Some(reason)) = (&georef.crs, &header.lost_crs) {
        notes.push(format!(
            "{reason}, so only a GeoTIFF can keep it; for other outputs give it with --crs"
        ));
    }
    let colors = match color {
        _ if options.merge => None,
        Color::Rgb => Some(Colors::Rgb),
        _ => header.colors.clone(),
    };
    let masked = opacity.is_some() || !transparent.is_empty() || header.has_gaps;
    let is_region =
        header.is_region && !options.merge && options.select.is_none() && nodata.is_none();
    Ok(Raster { labels: sink.finish()?, dtype, nodata, masked, colors, georef, notes, is_region })
}

/// The one band, or the three, that make a pixel's value. They are counted from 0.
fn choose_bands(
    header: &Header,
    asked: Option<usize>,
    notes: &mut Vec<String>,
) -> Result<Vec<usize>> {
    let count = header.bands;
    match asked {
        Some(band) if (1..=count).contains(&band) => Ok(vec![band - 1]),
        Some(band) => Err(Error::options(format!("there is no band {band}; the last is {count}"))),
        None if header.is_color => Ok(vec![0, 1, 2]),
        None => {
            if (1..count).any(|band| header.opacity != Some(band)) {
                notes.push(format!("read band 1 of {count}; --band picks another"));
            }
            Ok(vec![0])
        }
    }
}

/// Whether every pixel of a colour image is grey. It reads up to the first that is not.
fn is_grey(source: &dyn Source, options: &ReadOptions<'_>) -> Result<bool> {
    let whole = source.header().frame.rect();
    let sink = Sink::new(whole, vec![0, 1, 2], None, Rule::grey_check(), options)?;
    match source.scan(&sink) {
        Err(_) if sink.refused_a_sample() => Ok(false),
        result => result.map(|()| true),
    }
}

fn declared_nodata(header: &Header, bands: &[usize], color: Color) -> Option<Number> {
    let of_band = |band: usize| header.nodata.get(band).or(header.nodata.first()).copied();
    let byte = |band: usize| u8::try_from(of_band(band)?.whole()?).ok();
    let rgb = || Some([byte(0)?, byte(1)?, byte(2)?]);
    match color {
        Color::No => of_band(bands[0]),
        Color::Grey => rgb().filter(|&[r, g, b]| r == g && g == b).and(of_band(0)),
        _ => rgb().map(|[r, g, b]| Number::Integer(u32::from_be_bytes([0, r, g, b]).into())),
    }
}

/// Many files fill with the largest float32, and declare it with too few digits to name it.
fn extreme_meant_by(nodata: Option<Number>, dtype: DataType) -> Option<Number> {
    let (declared, largest) = (nodata?.to_f64(), f64::from(f32::MAX));
    let is_close = dtype == DataType::Float32 && (declared.abs() / largest - 1.0).abs() < 1e-5;
    is_close.then_some(Number::Float(largest.copysign(declared)))
}
