//! The polygons and the attribute of one feature or geometry.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::object::{Coordinates, Name, Object};
use crate::base::words::shortened;
use crate::features::records::{MAX_DEPTH, Record, Wanted};

/// What is wrong with a feature, in words that follow its number.
pub(super) type Cause = String;

/// The `object` is `None` for a null.
pub(super) fn record(object: Option<Object<'_>>, wanted: Wanted<'_>) -> Result<Record, Cause> {
    let mut record = Record::default();
    record.add_object(object, wanted, 0).map(|()| record)
}

impl Record {
    /// Adds a feature's or a geometry's polygons.
    fn add_object(
        &mut self,
        object: Option<Object<'_>>,
        wanted: Wanted<'_>,
        depth: usize,
    ) -> Result<(), Cause> {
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
                let parse = |raw: &RawValue| {
                    serde_json::from_str(raw.get()).map_err(|error| error.to_string())
                };
                match wanted {
                    Wanted::None => {}
                    Wanted::One(field) => {
                        self.attribute = find_attribute(&attributes(object.properties), field)
                            .map(parse)
                            .transpose()?;
                    }
                    Wanted::All => {
                        // Their texts lie in the order in which they were written.
                        let mut all = Vec::from_iter(attributes(object.properties));
                        all.sort_by_key(|(_, raw)| raw.get().as_ptr());
                        for (Name(name), raw) in all {
                            self.cells.push((name.into_owned(), parse(raw)?));
                        }
                    }
                }
                let geometry = object.geometry.ok_or_else(|| missing("geometry"))?;
                self.add_object(geometry.map(|geometry| *geometry), wanted, depth + 1)?;
            }
            "GeometryCollection" => {
                let parts = object.geometries.and_then(|list| list.items);
                for part in parts.ok_or("it has no list of \"geometries\"")? {
                    self.add_object(part, wanted, depth + 1)?;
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
            "Point" | "MultiPoint" => match coordinates() {
                Ok(Coordinates::Point(point)) => self.points.push(point),
                Ok(Coordinates::Ring(points)) => self.points.extend(points),
                _ => self.has_lines = true,
            },
            "LineString" | "MultiLineString" => self.has_lines = true,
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
