//! GeoJSON's polygons: a collection, a feature, a bare geometry, or a sequence or an array of
//! those.

use std::collections::HashMap;

use rayon::prelude::*;
use serde_json::Value as Json;
use serde_json::value::RawValue;

use super::non_finite;
use crate::features::outline::{Outline, Space, whole};
use crate::{Crs, Error, Result};

/// An object whose members are not parsed yet, so that a large file never becomes one tree.
type Members<'a> = HashMap<String, &'a RawValue>;

type Ring = Vec<[f64; 2]>;

/// A polygon's rings as they are written, where a point may have any number of coordinates.
type WrittenPolygon = Vec<Vec<Vec<f64>>>;

/// What is wrong with a feature, in words that follow its number.
type Cause = String;

/// The most names of attributes that a hint lists.
const MAX_NAMES: usize = 20;

/// Collections within collections are hardly ever written.
const MAX_DEPTH: usize = 8;

#[derive(Default)]
struct Feature {
    polygons: Vec<Vec<Ring>>,
    has_other_geometry: bool,
    /// `None` if it has no such attribute.
    attribute: Option<Json>,
    /// The names of its attributes, for a hint.
    names: Vec<String>,
}

fn not_geojson(error: serde_json::Error) -> Error {
    Error::invalid(format!("it is not GeoJSON: {error}"))
}

pub(crate) fn parse(
    text: &str,
    field: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<(Vec<Outline>, Space)> {
    let text = non_finite::as_null(text);
    let mut objects = Vec::new();
    let mut crs = None;
    for object in outermost_objects(&text)? {
        let members: Members<'_> = serde_json::from_str(object.get()).map_err(|_| {
            Error::invalid(
                "it is not GeoJSON: it holds something other than features or geometries",
            )
        })?;
        if let Some(member) = members.get("crs") {
            crs = parse_crs(member)?.or(crs);
        }
        match members.get("features") {
            Some(list) => objects.extend(items(list)?),
            None => objects.push(object),
        }
    }
    let name = field.unwrap_or("value");
    let features = objects.par_iter().enumerate().map(|(index, object)| {
        let mut feature = Feature::default();
        feature
            .add(object, name, 0)
            .map_err(|cause| Error::invalid(format!("feature {}: {cause}", index + 1)))?;
        // Only the first feature's names are ever shown.
        feature.names.truncate(if index == 0 { MAX_NAMES } else { 0 });
        Ok(feature)
    });
    // All are parsed before any fault is taken, so that the first is reported at any thread count.
    let outcomes: Vec<Result<Feature>> = features.collect();
    let features = outcomes.into_iter().collect::<Result<_>>()?;
    Ok((with_values(features, field, notes)?, Space::Map(crs)))
}

/// The values that follow each other in a text, with the items of an array in place of the array.
fn outermost_objects(text: &str) -> Result<Vec<&RawValue>> {
    let mut objects = Vec::new();
    for record in text.split('\u{1e}') {
        for value in serde_json::Deserializer::from_str(record).into_iter::<&RawValue>() {
            let value = value.map_err(not_geojson)?;
            if value.get().starts_with('[') {
                objects.extend(items(value)?.into_iter().filter(|item| item.get() != "null"));
            } else {
                objects.push(value);
            }
        }
    }
    Ok(objects)
}

fn items(array: &RawValue) -> Result<Vec<&RawValue>> {
    serde_json::from_str(array.get()).map_err(not_geojson)
}

/// Gives each polygon the value of its feature's attribute, or 1 if no feature has that.
fn with_values(
    features: Vec<Feature>,
    field: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<Vec<Outline>> {
    let name = field.unwrap_or("value");
    let has_field = features.iter().any(|feature| feature.attribute.is_some());
    if !has_field && let Some(first) = features.first() {
        match field {
            Some(_) => {
                return Err(Error::options(format!(
                    "no feature has the attribute {name:?}; the first has {:?}",
                    first.names
                )));
            }
            None if first.names.is_empty() => {}
            None => notes.push(format!(
                "each polygon has the value 1; `field` picks an attribute, such as one of {:?}",
                first.names
            )),
        }
    }
    let mut shapes = Vec::new();
    let mut without_value = 0;
    let mut without_area = 0;
    for (number, feature) in (1..).zip(features) {
        without_area += usize::from(feature.has_other_geometry);
        let value = match &feature.attribute {
            _ if !has_field => Some(1),
            None | Some(Json::Null) => {
                without_value += 1;
                continue;
            }
            Some(Json::Bool(truth)) => Some((*truth).into()),
            Some(Json::String(text)) => whole(text),
            Some(other) => whole(&other.to_string()),
        };
        let Some(value) = value else {
            let shown = shortened(&feature.attribute.unwrap_or_default().to_string());
            return Err(Error::invalid(format!(
                "feature {number}: {name} is {shown}, not a whole number of up to 64 bits; \
                 `field` picks another attribute"
            )));
        };
        shapes.extend(feature.polygons.into_iter().map(|rings| Outline { rings, value }));
    }
    if without_value > 0 {
        notes.push(format!("features with no {name} were left out: {without_value}"));
    }
    if without_area > 0 {
        notes.push(format!("features with points or lines, which were left out: {without_area}"));
    }
    Ok(shapes)
}

/// As much of a text as a message shows.
fn shortened(text: &str) -> String {
    text.chars().take(40).collect()
}

/// The `crs` member of GeoJSON before RFC 7946, which gives a name, a URN, a URL or a code.
fn parse_crs(member: &RawValue) -> Result<Option<Crs>> {
    let member: Json = serde_json::from_str(member.get()).map_err(not_geojson)?;
    let properties = &member["properties"];
    let name = match (properties["name"].as_str(), properties["code"].as_u64()) {
        _ if member.is_null() => return Ok(None),
        (Some(name), _) if name.ends_with("CRS84") => "4326".to_owned(),
        (Some(name), _) if name.contains("EPSG") && !name.contains('[') => {
            name.rsplit([':', '/']).next().unwrap_or(name).to_owned()
        }
        (name, code) => {
            name.map(str::to_owned).or(code.map(|code| code.to_string())).unwrap_or_default()
        }
    };
    name.parse()
        .map(Some)
        .map_err(|error| Error::invalid(format!("its crs member cannot be read: {error}")))
}

impl Feature {
    /// Adds a feature's or a geometry's polygons.
    fn add(
        &mut self,
        object: &RawValue,
        field: &str,
        depth: usize,
    ) -> std::result::Result<(), Cause> {
        if depth > MAX_DEPTH {
            return Err(format!("it nests deeper than the limit of {MAX_DEPTH}"));
        }
        let members: Option<Members<'_>> =
            serde_json::from_str(object.get()).map_err(|_| "it is not an object")?;
        // A feature's geometry may be null.
        let Some(members) = members else { return Ok(()) };
        let member =
            |name: &str| members.get(name).copied().ok_or_else(|| format!("it has no {name:?}"));
        let kind: String = serde_json::from_str(member("type")?.get()).unwrap_or_default();
        let bad_rings = |_| format!("the coordinates of its {kind} are not rings of numbers");
        match &*kind {
            "Feature" => {
                self.read_properties(members.get("properties").copied(), field)?;
                self.add(member("geometry")?, field, depth + 1)?;
            }
            "GeometryCollection" => {
                let parts: Vec<&RawValue> =
                    serde_json::from_str(member("geometries")?.get()).map_err(bad_rings)?;
                for part in parts {
                    self.add(part, field, depth + 1)?;
                }
            }
            "Polygon" => {
                let polygon =
                    serde_json::from_str(member("coordinates")?.get()).map_err(bad_rings)?;
                self.add_polygon(polygon)?;
            }
            "MultiPolygon" => {
                let polygons: Vec<WrittenPolygon> =
                    serde_json::from_str(member("coordinates")?.get()).map_err(bad_rings)?;
                for polygon in polygons {
                    self.add_polygon(polygon)?;
                }
            }
            "Point" | "MultiPoint" | "LineString" | "MultiLineString" => {
                self.has_other_geometry = true;
            }
            _ => return Err(format!("{:?} is not a type of GeoJSON's", shortened(&kind))),
        }
        Ok(())
    }

    /// Takes the attribute `field`, and the names of all. Properties that are not an object are
    /// taken as none.
    fn read_properties(
        &mut self,
        properties: Option<&RawValue>,
        field: &str,
    ) -> std::result::Result<(), Cause> {
        let properties: Members<'_> =
            properties.and_then(|raw| serde_json::from_str(raw.get()).ok()).unwrap_or_default();
        self.attribute = match find_attribute(&properties, field) {
            Some(raw) => Some(serde_json::from_str(raw.get()).map_err(|error| error.to_string())?),
            None => None,
        };
        self.names = properties.into_keys().collect();
        self.names.sort_unstable();
        Ok(())
    }

    /// Keeps the x and y of each point, and drops any height.
    fn add_polygon(&mut self, polygon: WrittenPolygon) -> std::result::Result<(), Cause> {
        let mut rings = Vec::with_capacity(polygon.len());
        for points in polygon {
            let ring: Option<Ring> =
                points.iter().map(|point| point.first_chunk().copied()).collect();
            rings.push(ring.ok_or("a point has fewer than 2 coordinates")?);
        }
        self.polygons.push(rings);
        Ok(())
    }
}

/// The attribute with this very name, or else with it in another letter case.
fn find_attribute<'a>(properties: &Members<'a>, field: &str) -> Option<&'a RawValue> {
    if let Some(exact) = properties.get(field) {
        return Some(exact);
    }
    // A hash map has no order, so the least name is taken to get the same one in every run.
    let alike = properties.keys().filter(|name| name.eq_ignore_ascii_case(field));
    properties.get(alike.min()?).copied()
}
