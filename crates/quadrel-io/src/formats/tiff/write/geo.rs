//! GeoTIFF's tags for a transform and a CRS.

use geotiff_core::geokeys::{self, GeoKeyDirectory, GeoKeyValue};
use tiff::tags::Tag;

use super::directory::{Directory, Field};
use crate::{Crs, Error, Georef, Result};

/// Stands in for the bars that GDAL puts inside citations, which `geotiff-core` will not write.
const BAR: &str = "\u{1f}";
const PIXEL_IS_AREA: u16 = 1;
const PROJECTED_MODEL: u16 = 1;
const GEOGRAPHIC_MODEL: u16 = 2;
const USER_DEFINED: u16 = 32_767;
/// GDAL reads a citation into 2,400 bytes, and sees no CRS in one that is cut short.
const MAX_CITATION: usize = 2398;

pub(super) fn describe(georef: &Georef, directory: &mut Directory) -> Result<()> {
    match georef.transform.map(|transform| transform.terms()) {
        Some([a, 0.0, c, 0.0, e, f]) if a > 0.0 && e < 0.0 => {
            directory.set(Tag::ModelPixelScaleTag, Field::Doubles(vec![a, -e, 0.0]));
            directory.set(Tag::ModelTiepointTag, Field::Doubles(vec![0.0, 0.0, 0.0, c, f, 0.0]));
        }
        Some([a, b, c, d, e, f]) => {
            let matrix = [[a, b, 0.0, c], [d, e, 0.0, f], [0.0; 4], [0.0, 0.0, 0.0, 1.0]];
            directory.set(Tag::ModelTransformationTag, Field::Doubles(matrix.concat()));
        }
        None => {}
    }
    if let Some([width, height]) = georef.calibration {
        // ImageJ's way, which any size fits. A resolution is so many pixels to a micrometre.
        directory.set(Tag::ImageDescription, Field::Text("ImageJ=1.11a\nunit=um\n".to_owned()));
        directory.set_short(Tag::ResolutionUnit, 1);
        directory.set(Tag::XResolution, Field::Fraction(1e-6 / width));
        directory.set(Tag::YResolution, Field::Fraction(1e-6 / height));
    }
    let kept = georef.own_keys().map(|keys| &keys.0).filter(|keys| !has_long_citation(keys));
    let mut keys = match (kept, &georef.crs) {
        (Some(keys), _) => keys.clone(),
        (None, Some(crs)) => keys_of(crs)?,
        (None, None) => return Ok(()),
    };
    keys.set(geokeys::GT_RASTER_TYPE, GeoKeyValue::Short(PIXEL_IS_AREA));
    for key in &mut keys.keys {
        if let GeoKeyValue::Ascii(text) = &mut key.value {
            *text = text.replace('|', BAR).replace(|c: char| !c.is_ascii(), "_");
        }
    }
    let (shorts, doubles, text) = keys
        .serialize()
        .map_err(|error| Error::unsupported(format!("its CRS cannot be written: {error}")))?;
    directory.set(Tag::GeoKeyDirectoryTag, Field::Shorts(shorts));
    if !doubles.is_empty() {
        directory.set(Tag::GeoDoubleParamsTag, Field::Doubles(doubles));
    }
    if !text.is_empty() {
        directory.set(Tag::GeoAsciiParamsTag, Field::Text(text.replace(BAR, "|")));
    }
    Ok(())
}

fn has_long_citation(keys: &GeoKeyDirectory) -> bool {
    let citation = keys.get_ascii(geokeys::PROJ_CITATION).unwrap_or_default();
    citation.starts_with(Crs::CITATION_PREFIX) && citation.len() > MAX_CITATION
}

fn keys_of(crs: &Crs) -> Result<GeoKeyDirectory> {
    let mut keys = GeoKeyDirectory::new();
    let room = MAX_CITATION - Crs::CITATION_PREFIX.len();
    // A text stays a text, unless it is too long and has a code that says the same.
    let is_long = crs.wkt().is_some_and(|text| text.len() > room);
    let code = if is_long { crs.identifier() } else { crs.epsg() };
    // These keys are for horizontal systems. With a compound one's code GDAL loses the unit.
    let code = code.map(|code| crs.horizontal_code().unwrap_or(code));
    let code = code.and_then(|code| u16::try_from(code).ok()).filter(|&code| code < USER_DEFINED);
    let model = match code {
        Some(code) if crs.is_geographic() => {
            keys.set(geokeys::GEODETIC_CRS_TYPE, GeoKeyValue::Short(code));
            GEOGRAPHIC_MODEL
        }
        Some(code) => {
            keys.set(geokeys::PROJECTED_CRS_TYPE, GeoKeyValue::Short(code));
            PROJECTED_MODEL
        }
        // GeoTIFF has no key for WKT. GDAL and ArcGIS both look for it in this citation.
        None => {
            let text = crs.wkt_within(room).ok_or_else(|| {
                Error::unsupported(format!(
                    "{} has no code that a GeoTIFF can hold, and no WKT within the {room} \
                     characters that GDAL reads there; write .qdr, or give another with `crs`",
                    crs.short_name(),
                ))
            })?;
            let citation = format!("{}{text}", Crs::CITATION_PREFIX);
            keys.set(geokeys::PROJ_CITATION, GeoKeyValue::Ascii(citation));
            USER_DEFINED
        }
    };
    keys.set(geokeys::GT_MODEL_TYPE, GeoKeyValue::Short(model));
    Ok(keys)
}
