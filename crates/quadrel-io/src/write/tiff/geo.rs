//! GeoTIFF's tags for a transform and a CRS.

use geotiff_core::geokeys::{self, GeoKeyDirectory, GeoKeyValue};
use tiff::tags::Tag;

use super::directory::{Directory, Field};
use crate::{Crs, Error, Georef, Result};

/// Stands in for the bars that GDAL puts inside citations, which `geotiff-core` will not write.
const BAR: &str = "\u{1f}";
const PIXEL_IS_AREA: u16 = 1;
const USER_DEFINED: u16 = 32_767;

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
    let own = georef.own_keys().map(|keys| keys.0.clone());
    let Some(mut keys) = own.or_else(|| georef.crs.as_ref().map(keys_of)) else { return Ok(()) };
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

fn keys_of(crs: &Crs) -> GeoKeyDirectory {
    let mut keys = GeoKeyDirectory::new();
    let (model, key, value) = match crs
        .epsg()
        .and_then(|code| u16::try_from(code).ok())
        .filter(|&code| code < USER_DEFINED)
    {
        Some(code) if crs.is_geographic() => {
            (2, geokeys::GEODETIC_CRS_TYPE, GeoKeyValue::Short(code))
        }
        Some(code) => (1, geokeys::PROJECTED_CRS_TYPE, GeoKeyValue::Short(code)),
        // GeoTIFF has no key for WKT. GDAL and ArcGIS both look for it in this citation.
        None => {
            let wkt = crs.wkt().unwrap_or_default();
            (
                USER_DEFINED,
                geokeys::PROJ_CITATION,
                GeoKeyValue::Ascii(format!("{}{wkt}", Crs::CITATION_PREFIX)),
            )
        }
    };
    keys.set(geokeys::GT_MODEL_TYPE, GeoKeyValue::Short(model));
    keys.set(key, value);
    keys
}
