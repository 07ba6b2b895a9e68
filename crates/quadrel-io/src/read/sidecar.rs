//! Files beside a raster that say where it lies, or what its nodata is.

use std::fs;
use std::path::{Path, PathBuf};

use super::source::{CONTROL_POINTS, Header};
use crate::georef::arcinfo;
use crate::{Crs, Number, Transform, text};

/// Far above any real one, but for an `.aux.xml` with a large attribute table.
const MAX_BYTES: u64 = 64 << 20;

fn appended(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// The file with this extension, in lower or in upper case.
fn beside(path: &Path, extension: &str) -> Option<PathBuf> {
    let cases = [extension.to_lowercase(), extension.to_uppercase()];
    cases
        .into_iter()
        .map(|own| path.with_extension(own))
        .find(|other| other != path && other.is_file())
}

fn world_file(path: &Path) -> Option<PathBuf> {
    let own = crate::output::extension(path);
    let short = String::from_iter(own.chars().take(1).chain(own.chars().last()));
    [short + "w", own + "w", "wld".to_owned()].iter().find_map(|extension| beside(path, extension))
}

fn content(path: &Path) -> Option<String> {
    fs::metadata(path).ok().filter(|file| file.is_file() && file.len() <= MAX_BYTES)?;
    Some(text::decode(&fs::read(path).ok()?).content)
}

fn name(path: &Path) -> impl std::fmt::Display {
    path.file_name().unwrap_or_default().display()
}

/// Adds what they say to a header. As in GDAL, an `.aux.xml` overrides the raster's own word, and
/// the others only fill its gaps.
pub(super) fn apply(path: &Path, header: &mut Header, needs_crs: bool) {
    let auxiliary = appended(path, ".aux.xml");
    if auxiliary.is_file()
        && content(&auxiliary).and_then(|text| apply_auxiliary(&text, header)).is_none()
    {
        let name = name(&auxiliary);
        header.notes.push(format!(
            "{name} cannot be read in full; give what it says with --crs and --nodata"
        ));
    }
    let (georef, notes) = (&mut header.georef, &mut header.notes);
    if georef.transform.is_none()
        && let Some(file) = world_file(path)
    {
        georef.transform = content(&file).and_then(|text| parse_world(&text));
        let note =
            || format!("{} does not hold a transform, so coordinates are in pixels", name(&file));
        notes.extend(georef.transform.is_none().then(note));
    }
    if needs_crs
        && georef.crs.is_none()
        && georef.transform.is_some()
        && let Some(file) = beside(path, "prj")
    {
        georef.crs = content(&file)
            .and_then(|text| text.parse().ok().map(Crs::by_code).or_else(|| arcinfo::crs(&text)));
        let note =
            || format!("the CRS in {} cannot be translated; give it with --crs", name(&file));
        notes.extend(georef.crs.is_none().then(note));
    }
    let mask = appended(path, ".msk");
    if mask.is_file() {
        notes.push(format!(
            "{} is not read; gdal_translate can copy that mask into a GeoTIFF",
            name(&mask)
        ));
    }
}

/// The warning for a new raster, if a file that is there already would change how it is read.
pub(crate) fn leftover(path: &Path, has_transform: bool, has_crs: bool) -> Option<String> {
    let says_much = |text: String| {
        ["<SRS", "<WKT", "<GeoTransform", "<NoDataValue"].iter().any(|tag| text.contains(tag))
    };
    let auxiliary =
        Some(appended(path, ".aux.xml")).filter(|file| content(file).is_some_and(says_much));
    let file = auxiliary.or_else(|| match has_transform {
        true => beside(path, "prj").filter(|_| !has_crs),
        false => world_file(path),
    })?;
    Some(format!(
        "{} lies beside it and will be read with it; remove that if it is out of date",
        name(&file)
    ))
}

fn six_numbers<'a>(words: impl Iterator<Item = &'a str>) -> Option<[f64; 6]> {
    let numbers: Option<Vec<f64>> =
        words.take(6).map(|word| word.trim().replace(',', ".").parse().ok()).collect();
    numbers?.try_into().ok()
}

/// A world file gives its terms by column, and places the centre of the first pixel.
fn parse_world(text: &str) -> Option<Transform> {
    let [a, d, b, e, c, f] =
        six_numbers(text.lines().filter_map(|line| line.split_whitespace().next()))?;
    Transform::new([a, b, c - 0.5 * a - 0.5 * b, d, e, f - 0.5 * d - 0.5 * e])
}

fn apply_auxiliary(text: &str, header: &mut Header) -> Option<()> {
    // The parser recurses, and real files nest a few deep.
    let mut depth = 0u32;
    for tag in text.split('<').skip(1).filter(|tag| !tag.starts_with(['?', '!'])) {
        depth = if tag.starts_with('/') {
            depth.saturating_sub(1)
        } else {
            depth + u32::from(!tag.trim_end().ends_with("/>"))
        };
        (depth < 64).then_some(())?;
    }
    let document = roxmltree::Document::parse(text).ok()?;
    let root = document.root_element();
    let child = |parent: roxmltree::Node<'_, '_>, tag: &str| {
        let text = parent.children().find(|node| node.has_tag_name(tag))?.text()?;
        Some(text.trim().to_owned()).filter(|text| !text.is_empty())
    };
    let bands = root.children().filter(|node| node.has_tag_name("PAMRasterBand"));
    let nodata: Result<Vec<Number>, _> =
        bands.filter_map(|band| child(band, "NoDataValue")).map(|text| text.parse()).collect();
    if let nodata @ [_, ..] = &nodata.ok()?[..] {
        header.nodata = nodata.to_vec();
    }
    if let Some(text) = child(root, "GeoTransform") {
        let [c, a, b, f, d, e] = six_numbers(text.split(','))?;
        header.georef.transform = Some(Transform::new([a, b, c, d, e, f])?);
    }
    if header.georef.transform.is_none() && root.children().any(|own| own.has_tag_name("GCPList")) {
        header.notes.push(format!("{CONTROL_POINTS}, so coordinates are in pixels"));
    }
    // ArcGIS writes its own element.
    let esri = root.descendants().find(|node| node.has_tag_name("GeodataXform"));
    let esri = esri.and_then(|own| own.children().find(|n| n.has_tag_name("SpatialReference")));
    let esri = esri.filter(|_| header.georef.crs.is_none()).and_then(|own| child(own, "WKT"));
    if let Some(text) = child(root, "SRS").or(esri) {
        header.georef.crs = Some(text.parse::<Crs>().ok()?.by_code());
    }
    Some(())
}
