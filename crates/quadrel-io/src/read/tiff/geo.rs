//! GeoTIFF's transform and CRS.

use geotiff_core::geokeys::{self, GeoKeyDirectory};
use tiff::tags::Tag;

use super::tags::Tags;
use crate::georef::GeoKeys;
use crate::read::source::{CONTROL_POINTS, Header};
use crate::{Crs, Result, Transform};

const PIXEL_IS_POINT: u16 = 2;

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
        Err(reason) => {
            // The CRS is not that of the pixels, so it is not read.
            header.notes.push(format!("{reason}, so coordinates are in pixels"));
            return Ok(());
        }
    }
    let keys = GeoKeys(keys);
    if keys.has_crs() {
        let crs = keys.crs();
        let unknown = crs.iter().filter(|crs| crs.wkt().is_none());
        header
            .notes
            .extend(unknown.map(|crs| format!("{crs} is not a known CRS; --crs can replace it")));
        header.georef.keys =
            crs.as_ref().and_then(Crs::epsg).is_none().then(|| (keys, crs.clone()));
        header.georef.crs = crs;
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
        _ => return Ok(Err(CONTROL_POINTS)),
    };
    Ok(Transform::new(terms).map(Some).ok_or("its transform gives a pixel no area"))
}
