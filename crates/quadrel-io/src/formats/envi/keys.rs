//! ENVI's header: lines of `key = value`, where a value in braces may span lines.

use quadrel::Frame;

use super::{Fields, Parsed, strides};
use crate::decode::header::Header;
use crate::decode::nodata;
use crate::decode::raw::Layout;
use crate::raster::classes::MAX_COLORS;
use crate::{Colors, Crs, DataType, Error, Result, Transform};

/// For the names of datums: the code of longitude and latitude, and those of UTM's zone 0 in the north.
const DATUMS: [(&str, u32, u32); 3] = [
    ("wgs-84", 4326, 32_600),
    ("north america 1983", 4269, 26_900),
    ("north america 1927", 4267, 26_700),
];

pub(super) fn is_header(text: &str) -> bool {
    text.trim_start().starts_with("ENVI")
}

fn fields(mut text: &str) -> Fields {
    let mut fields = Fields(Default::default());
    while !text.is_empty() {
        let (line, after_line) = text.split_once('\n').unwrap_or((text, ""));
        let Some((key, value)) =
            line.split_once('=').filter(|_| !line.trim_start().starts_with(';'))
        else {
            text = after_line;
            continue;
        };
        let (value, rest) =
            match text[key.len() + 1..].trim_start_matches([' ', '\t']).strip_prefix('{') {
                Some(list) => list.split_once('}').unwrap_or((list, "")),
                None => (value, after_line),
            };
        fields.0.insert(key.trim().to_lowercase().replace('_', " "), value.trim().to_owned());
        text = rest;
    }
    fields
}

pub(super) fn parse(text: &str) -> Result<Parsed> {
    let fields = fields(text);
    let dtype = match fields.required("data type")? {
        1 => DataType::UInt8,
        2 => DataType::Int16,
        3 => DataType::Int32,
        4 => DataType::Float32,
        5 => DataType::Float64,
        12 => DataType::UInt16,
        13 => DataType::UInt32,
        14 => DataType::Int64,
        15 => DataType::UInt64,
        other => {
            return Err(Error::unsupported(format!("ENVI's data type {other} cannot be read")));
        }
    };
    let frame = Frame::new(fields.required("samples")?, fields.required("lines")?)?;
    let mut header = Header::new(frame, dtype, dtype.bits(), fields.bands("bands")?);
    header.nodata.fill(fields.text("data ignore value").and_then(nodata::parse));
    let list = |key| fields.text(key).into_iter().flat_map(|text| text.split(',')).map(str::trim);
    header.names = (0..).zip(list("class names")).collect();
    let levels = Vec::from_iter(list("class lookup").map(|level| level.parse().unwrap_or(0)));
    let palette = levels
        .as_chunks()
        .0
        .iter()
        .take(MAX_COLORS)
        .map(|&[red, green, blue]| [red, green, blue, 255]);
    header.colors = Some(Vec::from_iter(palette)).filter(|it| !it.is_empty()).map(Colors::Palette);

    let place = Vec::from_iter(list("map info"));
    if !place.is_empty() {
        header.georef.transform = transform(&place);
        let described = fields.text("coordinate system string").and_then(|text| text.parse().ok());
        header.georef.crs = described.map(Crs::by_code).or_else(|| crs(&place));
        if header.georef.transform.is_none() {
            header
                .notes
                .push("its map info cannot be read, so coordinates are in pixels".to_owned());
        } else if header.georef.crs.is_none() && !place[0].eq_ignore_ascii_case("arbitrary") {
            header.notes.push(
                "the CRS in its map info cannot be translated; give it with `crs`".to_owned(),
            );
        }
    }
    let band_line = u64::from(frame.width()) * u64::from(dtype.bits() / 8);
    let strides = strides(fields.text("interleave").unwrap_or("bsq"), &header, band_line)?;
    let start = fields.optional("header offset")?.unwrap_or(0);
    let layout = Layout::rows(start, fields.optional("byte order")? == Some(1u8));
    Ok((header, Layout { strides: Some(strides), ..layout }))
}

/// The projection's name is followed by a position in pixels, whose first corner is (1, 1), then
/// its place on the map, and a pixel's size.
fn transform(place: &[&str]) -> Option<Transform> {
    let numbers: Option<Vec<f64>> = place.get(1..7)?.iter().map(|word| word.parse().ok()).collect();
    let [column, row, east, north, width, height] = numbers?.try_into().ok()?;
    let degrees = place.iter().find_map(|word| {
        word.strip_prefix("rotation")?.trim_start_matches([' ', '=']).parse().ok()
    });
    let [x, y] = [east - (column - 1.0) * width, north + (row - 1.0) * height];
    // These are GDAL's terms. It writes a raster whose south is up as turned by 180°.
    Transform::new(match degrees.unwrap_or(0f64) {
        0.0 => [width, 0.0, x, 0.0, -height, y],
        180.0 | -180.0 => [width, 0.0, x, 0.0, height, y],
        degrees => {
            let (sine, cosine) = degrees.to_radians().sin_cos();
            [cosine * width, sine * width, x, sine * height, -cosine * height, y]
        }
    })
}

fn crs(place: &[&str]) -> Option<Crs> {
    let words = Vec::from_iter(place.iter().map(|word| word.to_lowercase()));
    let has =
        |wanted: &str| words.iter().any(|word| word.replace(' ', "") == wanted.replace(' ', ""));
    let &(_, geographic, north) = DATUMS.iter().find(|(name, ..)| has(name))?;
    let zone = || words.get(7)?.parse().ok().filter(|zone| (1..=60).contains(zone));
    let code = match words[0].as_str() {
        "geographic lat/lon" => geographic,
        "utm" if has("units=feet") => return None,
        "utm" if has("south") => {
            zone().filter(|_| geographic == 4326).map(|zone: u32| 32_700 + zone)?
        }
        "utm" => north + zone().filter(|&zone| geographic == 4326 || zone <= 22)?,
        _ => return None,
    };
    Some(Crs::from_epsg(code))
}
