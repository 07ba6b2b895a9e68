//! The size of a pixel, as microscopes and scanners write it.

use tiff::tags::Tag;

use super::tags::Tags;
use crate::Result;
use crate::geo::metres_in;

const CENTIMETRE: u16 = 3;

/// Programs that know no size write 72 or 96 dots to an inch, also in centimetres. This is less.
const LARGEST_METRES: f64 = 200e-6;

/// The width and the height in metres, from OME's XML, Aperio's or ImageJ's description, or a
/// resolution in centimetres.
pub(super) fn read(tags: &mut Tags<'_>) -> Result<Option<[f64; 2]>> {
    let description = tags.text(Tag::ImageDescription).ok().flatten().unwrap_or_default();
    // The text has a character for each byte, and these are the ways in which a µ comes out.
    let description = description.replace("\\u00B5", "µ").replace("Âµ", "µ").replace("Î¼", "µ");
    let after =
        |key: &str, ends: &[char]| description.split_once(key)?.1.split(ends).next().map(str::trim);
    let ome = |axis: &str| {
        let size: f64 = after(&format!(" PhysicalSize{axis}=\""), &['"'])?.parse().ok()?;
        Some(
            size * metres_in(
                after(&format!(" PhysicalSize{axis}Unit=\""), &['"']).unwrap_or("µm"),
            )?,
        )
    };
    let aperio =
        after("|MPP = ", &['|', '\n']).and_then(|size| Some([size.parse::<f64>().ok()? * 1e-6; 2]));
    let mut sides = ome("X").zip(ome("Y")).map(Into::into).or(aperio);

    let named = after("\nunit=", &['\n'])
        .filter(|_| description.starts_with("ImageJ="))
        .and_then(metres_in);
    let is_metric =
        tags.layout_integer(Tag::ResolutionUnit, 0).is_ok_and(|unit: u16| unit == CENTIMETRE);
    if sides.is_none() && (named.is_some() || is_metric) {
        let [across, down] = [tags.floats(Tag::XResolution)?, tags.floats(Tag::YResolution)?];
        let side = |dots: &[f64]| Some(named.unwrap_or(0.01) / dots.first()?);
        let is_meant = |side: &f64| named.is_some() || *side <= LARGEST_METRES;
        sides = side(&across).filter(is_meant).zip(side(&down)).map(Into::into);
    }
    Ok(sides.filter(|sides: &[f64; 2]| sides.iter().all(|side| side.is_normal() && *side > 0.0)))
}
