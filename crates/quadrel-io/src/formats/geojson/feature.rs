//! The polygons and the attribute of one feature or geometry.

use std::collections::BTreeMap;

use serde_json::Value as Json;
use serde_json::value::RawValue;

use super::object::{Coordinates, Name, Object, Ring};

/// What is wrong with a feature, in words that follow its number.
pub(super) type Cause = String;

/// Collections within collections are hardly ever written.
pub(super) const MAX_DEPTH: usize = 8;

#[derive(Default)]
pub(super) struct Feature {
    pub polygons: Vec<Vec<Ring>>,
    pub has_other_geometry: bool,
    /// `None` if it has no such attribute.
    pub attribute: Option<Json>,
}

/// As much of a text as a message shows.
pub(super) fn shortened(text: &str) -> String {
    text.chars().take(40).collect()
}

impl Feature {
    /// The `object` is `None` for a null.
    pub(super) fn of(object: Option<Object<'_>>, field: &str) -> Result<Self, Cause> {
        let mut feature = Self::default();
        feature.add(object, field, 0).map(|()| feature)
    }

    /// About what it holds.
    pub(super) fn bytes(&self) -> usize {
        let rings = self.polygons.iter().flatten().map(|ring| 64 + 16 * ring.capacity());
        256 + rings.sum::<usize>()
    }

    /// Adds a feature's or a geometry's polygons.
    fn add(&mut self, object: Option<Object<'_>>, field: &str, depth: usize) -> Result<(), Cause> {
        if depth > MAX_DEPTH {
            return Err(format!("it nests deeper than the limit of {MAX_DEPTH}"));
        }
        // A feature's geometry may be null.
        let Some(object) = object else { return Ok(()) };
        if object.is_other {
            return Err("it is not an object".to_owned());
        }
        let missing = |name: &str| format!("it has no {name:?}");
        let kind = object.kind.ok_or_else(|| missing("type"))?;
        let kind = serde_json::from_str(kind.get()).map(|Name(name)| name).unwrap_or_default();
        let coordinates = || object.coordinates.ok_or_else(|| missing("coordinates"));
        let bad_rings = |found: Coordinates| match found {
            Coordinates::ShortPoint => "a point has fewer than 2 coordinates".to_owned(),
            _ => format!("the coordinates of its {kind} are not rings of numbers"),
        };
        match &*kind {
            "Feature" => {
                let raw = find_attribute(&attributes(object.properties), field);
                let parsed = raw.map(|raw| serde_json::from_str(raw.get())).transpose();
                self.attribute = parsed.map_err(|error| error.to_string())?;
                let geometry = object.geometry.ok_or_else(|| missing("geometry"))?;
                self.add(geometry.map(|geometry| *geometry), field, depth + 1)?;
            }
            "GeometryCollection" => {
                let parts = object.geometries.and_then(|list| list.items);
                for part in parts.ok_or("it has no list of \"geometries\"")? {
                    self.add(part, field, depth + 1)?;
                }
            }
            "Polygon" => {
                if self.polygons.is_empty() {
                    // Most features have just the one.
                    self.polygons.reserve_exact(1);
                }
                self.polygons.push(coordinates()?.into_polygon().map_err(bad_rings)?);
            }
            "MultiPolygon" => {
                self.polygons.extend(coordinates()?.into_polygons().map_err(bad_rings)?)
            }
            "Point" | "MultiPoint" | "LineString" | "MultiLineString" => {
                self.has_other_geometry = true;
            }
            _ => return Err(format!("{:?} is not a type of GeoJSON's", shortened(&kind))),
        }
        Ok(())
    }
}

type Attributes<'a> = BTreeMap<Name<'a>, &'a RawValue>;

/// Properties that are not an object are taken as none.
pub(super) fn attributes(properties: Option<&RawValue>) -> Attributes<'_> {
    properties.and_then(|raw| serde_json::from_str(raw.get()).ok()).unwrap_or_default()
}

/// The attribute with this very name, or else the first with it in another letter case.
fn find_attribute<'a>(attributes: &Attributes<'a>, field: &str) -> Option<&'a RawValue> {
    let exact = attributes.iter().find(|(name, _)| name.0 == field);
    let alike = || attributes.iter().find(|(name, _)| name.0.eq_ignore_ascii_case(field));
    exact.or_else(alike).map(|(_, &raw)| raw)
}
