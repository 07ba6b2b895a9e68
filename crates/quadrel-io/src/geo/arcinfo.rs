//! The `.prj` files of ArcInfo, which have keywords in place of WKT.

use super::Crs;
use super::methods::Role::{Easting, Latitude, Longitude, Northing, Parallel1, Parallel2, Scale};
use super::projection::{Parameters, Projection};
use super::system::System;

/// `None` unless its projection, its datum and its unit are all among the few common ones.
pub(crate) fn crs(text: &str) -> Option<Crs> {
    let text = text.to_uppercase();
    let (keywords, numbers) = text.split_once("PARAMETERS").unwrap_or((&text, ""));
    let word = |keyword: &str| {
        let mut lines = keywords.lines().map(str::split_whitespace);
        lines.find_map(|mut words| words.next().filter(|&first| first == keyword).and(words.next()))
    };
    let code = match word("DATUM")? {
        "WGS84" => 4326,
        "NAD83" => 4269,
        "NAD27" => 4267,
        "GDA94" => 4283,
        _ => return None,
    };
    let is_shifted = |axis| word(axis).is_some_and(|shift| shift.parse() != Ok(0.0));
    let unit = match (word("PROJECTION")?, word("UNITS")) {
        _ if is_shifted("XSHIFT") || is_shifted("YSHIFT") => return None,
        ("GEOGRAPHIC", Some("DD") | None) => return Some(Crs::from_epsg(code)),
        (_, Some("METERS") | None) => 1.0,
        (_, Some("FEET")) => 1200.0 / 3937.0,
        _ => return None,
    };
    let cone = [Parallel1, Parallel2, Longitude, Latitude, Easting, Northing];
    let (name, roles) = match word("PROJECTION")? {
        "UTM" => ("", &[][..]),
        "ALBERS" => ("aea", &cone[..]),
        "LAMBERT" => ("lcc", &cone[..]),
        "TRANSVERSE" => ("tmerc", &[Scale, Longitude, Latitude, Easting, Northing][..]),
        _ => return None,
    };
    let mut lines = numbers.lines().map(|line| line.split("/*").next().unwrap_or(line).trim());
    let mut parameters = Parameters::default();
    for &role in roles {
        // An angle is degrees, minutes and seconds. A length is in metres whatever the unit.
        let line = lines.find(|line| !line.is_empty())?;
        let mut parts = line.split_whitespace().map(|part| part.parse::<f64>().ok());
        let size = parts.try_rfold(0.0, |finer, part| Some(part?.abs() + finer / 60.0))?;
        let scale = if matches!(role, Easting | Northing) { unit } else { 1.0 };
        parameters[role as usize] = Some(if line.starts_with('-') { -size } else { size } / scale);
    }
    let projection = match name {
        "" => Projection::utm(
            word("ZONE")?
                .parse()
                .ok()
                .filter(|zone: &i32| (1..=60).contains(&zone.unsigned_abs()))?,
            unit,
        ),
        _ => Projection::new(|method| method.proj == name && method.has(roles[0]), parameters),
    };
    let datum = Crs::from_epsg(code).system()?.datum;
    System::new("unnamed", datum, unit, Some(projection)).to_wkt()?.parse().ok()
}
