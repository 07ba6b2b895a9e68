//! GeoTIFF's transform and CRS.

use geotiff_core::geokeys::{self, GeoKeyDirectory};
use tiff::tags::Tag;

use super::tags::Tags;
use crate::georef::{GeoKeys, metres_per_unit};
use crate::read::source::Header;
use crate::{Crs, Result, Transform};

const PIXEL_IS_POINT: u16 = 2;
const GEOGRAPHIC_MODEL: u16 = 2;
const USER_DEFINED: u16 = 32_767;

/// Fills in the header's georeferencing.
pub(super) fn read(tags: &mut Tags<'_>, header: &mut Header) -> Result<()> {
    let keys = tags.integers::<u16>(Tag::GeoKeyDirectoryTag)?;
    // The texts are only citations, and some files hold them in legacy code pages.
    let texts = tags.text(Tag::GeoAsciiParamsTag).ok().flatten().unwrap_or_default();
    let keys = GeoKeyDirectory::parse(&keys, &tags.floats(Tag::GeoDoubleParamsTag)?, &texts);
    let keys = keys.unwrap_or_default();

    match transform(tags)? {
        Ok(transform) if keys.get_short(geokeys::GT_RASTER_TYPE) == Some(PIXEL_IS_POINT) => {
            header.georef.transform = transform.map(|transform| transform.with_origin([-0.5; 2]));
        }
        Ok(transform) => header.georef.transform = transform,
        Err(reason) => header.notes.push(format!("{reason}, so coordinates are in pixels")),
    }
    match crs(&keys) {
        Ok(crs) => {
            let unknown = crs.iter().filter(|crs| crs.wkt().is_none());
            header.notes.extend(
                unknown.map(|crs| format!("{crs} is not a known CRS; --crs can replace it")),
            );
            header.georef.crs = crs;
        }
        Err(reason) => {
            header.lost_crs = Some(reason.to_owned());
            header.georef.untranslated = Some(GeoKeys(keys));
        }
    }
    Ok(())
}

/// The inner error says why the file's placement cannot be used.
fn transform(tags: &mut Tags<'_>) -> Result<std::result::Result<Option<Transform>, &'static str>> {
    let scale = tags.floats(Tag::ModelPixelScaleTag)?;
    let ties = tags.floats(Tag::ModelTiepointTag)?;
    let matrix = tags.floats(Tag::ModelTransformationTag)?;
    let terms = match (&scale[..], &ties[..], &matrix[..]) {
        (&[a, e, ..], &[column, row, _, x, y, ..], _) if a != 0.0 && e != 0.0 => {
            // Like GDAL, this takes a negative y scale for a writer's slip, and north as up.
            [a, 0.0, x - column * a, 0.0, -e.abs(), y + row * e.abs()]
        }
        (_, _, &[a, b, _, c, d, e, _, f, ..]) => [a, b, c, d, e, f],
        (_, [], _) => return Ok(Ok(None)),
        _ => return Ok(Err("it is placed by control points and not by a transform")),
    };
    Ok(Transform::new(terms).map(Some).ok_or("its transform gives a pixel no area"))
}

fn crs(keys: &GeoKeyDirectory) -> std::result::Result<Option<Crs>, &'static str> {
    let model = keys.get_short(geokeys::GT_MODEL_TYPE);
    let [projected, geographic] = [geokeys::PROJECTED_CRS_TYPE, geokeys::GEODETIC_CRS_TYPE]
        .map(|key| keys.get_short(key).filter(|&code| code != 0));
    let has_projection =
        keys.get(geokeys::PROJECTION).or(keys.get(geokeys::PROJ_COORD_TRANS)).is_some();
    let code = match model {
        Some(GEOGRAPHIC_MODEL) => geographic,
        None if projected.is_none() && !has_projection => geographic,
        _ => projected,
    };
    let says_something = projected.or(geographic).is_some()
        || has_projection
        || keys.get(geokeys::GEODETIC_DATUM).or(keys.get(geokeys::PROJ_CITATION)).is_some();
    match code {
        Some(code) if code < USER_DEFINED => {
            check_unit(keys, Crs::from_epsg(code.into())).map(Some)
        }
        _ if says_something => {
            let wkt = keys
                .get_ascii(geokeys::PROJ_CITATION)
                .and_then(|text| text.strip_prefix(Crs::CITATION_PREFIX));
            wkt.and_then(|text| text.parse().ok())
                .map(Some)
                .ok_or("its CRS is not given by an EPSG code")
        }
        _ => Ok(None),
    }
}

/// A file may name a projected system and then count in another unit than that system's.
fn check_unit(keys: &GeoKeyDirectory, crs: Crs) -> std::result::Result<Crs, &'static str> {
    match metres_per_unit(keys).zip(crs.metres_per_unit()) {
        Some((own, usual)) if (own / usual - 1.0).abs() > 1e-9 => {
            Err("its CRS changes the unit of an EPSG code")
        }
        _ => Ok(crs),
    }
}
