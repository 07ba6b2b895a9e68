//! GeoJSON's polygons: a collection, a feature, a bare geometry, or a sequence of those.

use std::collections::HashMap;

use rayon::prelude::*;
use serde_json::Value as Json;
use serde_json::value::RawValue;

use super::{Outline, Space, whole};
use crate::{Crs, Error, Result};

/// An object whose members are not parsed yet, so that a large file never becomes one tree.
type Members<'a> = HashMap<String, &'a RawValue>;

/// Collections within collections are hardly ever written.
const MAX_DEPTH: usize = 8;

#[derive(Default)]
struct Feature {
    polygons: Vec<Vec<Vec<[f64; 2]>>>,
    has_other_geometry: bool,
    /// `None` if it has no such attribute.
    attribute: Option<Json>,
    names: Vec<String>,
}

fn not_geojson(error: serde_json::Error) -> Error {
    Error::invalid(format!("it is not GeoJSON: {error}"))
}

pub(super) fn parse(
    text: &str,
    field: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<(Vec<Outline>, Space)> {
    let (mut objects, mut crs) = (Vec::new(), None);
    for record in text.split('\u{1e}') {
        for object in serde_json::Deserializer::from_str(record).into_iter::<&RawValue>() {
            let object = object.map_err(not_geojson)?;
            let members: Members<'_> = serde_json::from_str(object.get()).map_err(not_geojson)?;
            crs = members.get("crs").map(|member| parse_crs(member)).transpose()?.flatten().or(crs);
            match members.get("features") {
                Some(list) => objects.extend(
                    serde_json::from_str::<Vec<&RawValue>>(list.get()).map_err(not_geojson)?,
                ),
                None => objects.push(object),
            }
        }
    }
    let name = field.unwrap_or("value");
    let features = objects.par_iter().enumerate().map(|(index, object)| {
        let mut feature = Feature::default();
        let added = feature
            .add(object, name, 0)
            .map_err(|cause| Error::invalid(format!("feature {}: {cause}", index + 1)));
        feature.names.truncate(if index == 0 { 20 } else { 0 });
        added.map(|()| feature)
    });
    let features = features.collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>>>()?;
    Ok((with_values(features, field, notes)?, Space::Map(crs)))
}

fn with_values(
    features: Vec<Feature>,
    field: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<Vec<Outline>> {
    let (name, has_field) =
        (field.unwrap_or("value"), features.iter().any(|own| own.attribute.is_some()));
    if let Some(first) = features.first().filter(|_| !has_field) {
        match field {
            Some(_) => {
                return Err(Error::options(format!(
                    "no feature has the attribute {name:?}; the first has {:?}",
                    first.names
                )));
            }
            None if first.names.is_empty() => {}
            None => notes.push(format!(
                "each polygon has the value 1; --field picks an attribute, such as one of {:?}",
                first.names
            )),
        }
    }
    let (mut shapes, mut without_value, mut without_area) = (Vec::new(), 0, 0);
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
        let value = value.ok_or_else(|| {
            let shown = String::from_iter(feature.attribute.unwrap_or_default().to_string().chars().take(40));
            Error::invalid(format!("feature {number}: {name} is {shown}, not a whole number of up to 64 bits; --field picks another attribute"))
        })?;
        shapes.extend(feature.polygons.into_iter().map(|rings| Outline { rings, value }));
    }
    notes.extend(
        (without_value > 0)
            .then(|| format!("features with no {name} were left out: {without_value}")),
    );
    notes
        .extend((without_area > 0).then(|| {
            format!("features with points or lines, which were left out: {without_area}")
        }));
    Ok(shapes)
}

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
    /// Adds a feature's or a geometry's polygons. The error is a cause.
    fn add(
        &mut self,
        object: &RawValue,
        field: &str,
        depth: usize,
    ) -> std::result::Result<(), String> {
        if depth > MAX_DEPTH {
            return Err(format!("it nests deeper than the limit of {MAX_DEPTH}"));
        }
        let members: Option<Members<'_>> =
            serde_json::from_str(object.get()).map_err(|_| "it is not an object")?;
        let Some(members) = members else { return Ok(()) };
        let member =
            |name: &str| members.get(name).copied().ok_or_else(|| format!("it has no {name:?}"));
        let kind: String = serde_json::from_str(member("type")?.get()).unwrap_or_default();
        let bad_rings = |_| format!("the coordinates of its {kind} are not rings of numbers");
        let polygons: Vec<Vec<Vec<Vec<f64>>>> = match &*kind {
            "Feature" => {
                let properties =
                    members.get("properties").and_then(|own| serde_json::from_str(own.get()).ok());
                let properties: Members<'_> = properties.unwrap_or_default();
                let any_case = || {
                    properties
                        .iter()
                        .filter(|(name, _)| name.eq_ignore_ascii_case(field))
                        .min_by_key(|(name, _)| *name)
                };
                let attribute = properties.get(field).or_else(|| Some(any_case()?.1));
                self.attribute = attribute
                    .map(|own| serde_json::from_str(own.get()))
                    .transpose()
                    .map_err(|e| e.to_string())?;
                self.names = properties.into_keys().collect();
                self.names.sort_unstable();
                return self.add(member("geometry")?, field, depth + 1);
            }
            "GeometryCollection" => {
                let parts: Vec<&RawValue> =
                    serde_json::from_str(member("geometries")?.get()).map_err(bad_rings)?;
                return parts.into_iter().try_for_each(|part| self.add(part, field, depth + 1));
            }
            "Polygon" => {
                vec![serde_json::from_str(member("coordinates")?.get()).map_err(bad_rings)?]
            }
            "MultiPolygon" => {
                serde_json::from_str(member("coordinates")?.get()).map_err(bad_rings)?
            }
            "Point" | "MultiPoint" | "LineString" | "MultiLineString" => {
                self.has_other_geometry = true;
                Vec::new()
            }
            _ => {
                return Err(format!(
                    "{:?} is not a type of GeoJSON's",
                    String::from_iter(kind.chars().take(40))
                ));
            }
        };
        for rings in polygons {
            let ring = |ring: Vec<Vec<f64>>| {
                ring.iter().map(|point| point.first_chunk().copied()).collect()
            };
            self.polygons.push(
                rings
                    .into_iter()
                    .map(ring)
                    .collect::<Option<_>>()
                    .ok_or("a point has fewer than 2 coordinates")?,
            );
        }
        Ok(())
    }
}
