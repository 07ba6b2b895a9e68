//! A [`System`] as PROJJSON.

use serde_json::{Value as Json, json};

use super::methods::Role;
use super::system::{Axes, DEGREE, Datum, Direction, Projection, System};

impl System {
    /// `None` for an unknown method.
    pub(super) fn to_projjson(&self) -> Option<Json> {
        let system = match &self.projection {
            None => geographic(&self.name, &self.datum, self.unit, self.axes),
            Some(projection) => self.projected(projection)?,
        };
        match self.datum.to_wgs84 {
            None => Some(system),
            Some(shift) => bound(system, shift),
        }
    }

    fn projected(&self, projection: &Projection) -> Option<Json> {
        let method = projection.method?;
        let datum = &self.datum;
        let base = datum
            .code
            .and_then(official_projjson)
            .unwrap_or_else(|| geographic(&datum.name, datum, DEGREE, Axes::EAST_NORTH));
        let parameters = method.parameters.iter().map(|&(code, name, role)| {
            let unit = match role {
                Role::Scale => json!("unity"),
                _ if role.is_angle() => json!("degree"),
                _ => length_unit(self.unit),
            };
            json!({ "name": name, "value": projection.get(role), "unit": unit, "id": id(code.into()) })
        });
        Some(json!({
            "type": "ProjectedCRS",
            "name": self.name,
            "base_crs": base,
            "conversion": {
                "name": "unknown",
                "method": { "name": method.names[1] },
                "parameters": Vec::from_iter(parameters),
            },
            "coordinate_system": cartesian(self),
        }))
    }
}

/// A plan of a site.
pub(super) fn local_projjson(system: &System) -> Json {
    json!({
        "type": "EngineeringCRS",
        "name": system.name,
        "datum": { "name": "Unknown engineering datum" },
        "coordinate_system": cartesian(system),
    })
}

fn id(code: u32) -> Json {
    json!({ "authority": "EPSG", "code": code })
}

fn unit(kind: &str, size: f64) -> Json {
    json!({ "type": kind, "name": "unknown", "conversion_factor": size })
}

fn length_unit(metres: f64) -> Json {
    if metres == 1.0 { json!("metre") } else { unit("LinearUnit", metres) }
}

fn angle_unit(radians: f64) -> Json {
    if radians == DEGREE { json!("degree") } else { unit("AngularUnit", radians) }
}

fn axis(name: &str, abbreviation: &str, direction: Direction, unit: Json) -> Json {
    json!({ "name": name, "abbreviation": abbreviation, "direction": direction.name(), "unit": unit })
}

fn cartesian(system: &System) -> Json {
    let axes = [system.axes.x, system.axes.y].map(|direction| {
        let name = direction.axis_name();
        axis(name, &name[..1], direction, length_unit(system.unit))
    });
    json!({ "subtype": "Cartesian", "axis": axes })
}

fn geographic(name: &str, datum: &Datum, radians: f64, axes: Axes) -> Json {
    let axes = [axes.x, axes.y].map(|direction| match direction {
        Direction::East | Direction::West => {
            axis("Longitude", "lon", direction, angle_unit(radians))
        }
        Direction::North | Direction::South => {
            axis("Latitude", "lat", direction, angle_unit(radians))
        }
    });
    json!({
        "type": "GeographicCRS",
        "name": name,
        "datum": reference_frame(datum),
        "coordinate_system": { "subtype": "ellipsoidal", "axis": axes },
    })
}

fn reference_frame(datum: &Datum) -> Json {
    let official = datum.code.and_then(official_projjson);
    if let Some(frame) = official.as_ref().and_then(|system| system.get("datum")) {
        return frame.clone();
    }
    let ellipsoid = if datum.is_sphere() {
        json!({ "name": "unknown", "radius": datum.semi_major })
    } else {
        json!({
            "name": "unknown",
            "semi_major_axis": datum.semi_major,
            "inverse_flattening": datum.inverse_flattening,
        })
    };
    let meridian = if datum.prime_meridian == 0.0 { "Greenwich" } else { "unknown" };
    json!({
        "type": "GeodeticReferenceFrame",
        "name": datum.name,
        "ellipsoid": ellipsoid,
        "prime_meridian": { "name": meridian, "longitude": datum.prime_meridian },
    })
}

/// A system with its shift to WGS 84.
fn bound(system: Json, shift: [f64; 7]) -> Option<Json> {
    let parameters = (0..7).map(|k| {
        let axis = ["X", "Y", "Z"][k % 3];
        let (name, unit) = match k {
            0..3 => (format!("{axis}-axis translation"), length_unit(1.0)),
            3..6 => (format!("{axis}-axis rotation"), angle_unit(DEGREE / 3600.0)),
            _ => ("Scale difference".to_owned(), unit("ScaleUnit", 1e-6)),
        };
        json!({ "name": name, "value": shift[k], "unit": unit, "id": id(8605 + k as u32) })
    });
    Some(json!({
        "type": "BoundCRS",
        "source_crs": system,
        "target_crs": official_projjson(4326)?,
        "transformation": {
            "name": "Transformation to WGS 84",
            "method": { "name": "Position Vector transformation (geog2D domain)", "id": id(9606) },
            "parameters": Vec::from_iter(parameters),
        },
    }))
}

pub(super) fn official_projjson(code: u32) -> Option<Json> {
    serde_json::from_str(epsg_utils::epsg_to_projjson(code.try_into().ok()?).ok()?)
        .ok()
        .map(completed)
}

/// `epsg-utils` leaves the axes out of a projection's base, and PROJ will not read it without.
pub(super) fn completed(mut system: Json) -> Json {
    if let Some(base) = system.get_mut("base_crs").filter(|base| base.is_object()) {
        let code = base["id"]["code"].as_u64().and_then(|code| code.try_into().ok());
        let known = code.and_then(official_projjson).or_else(|| official_projjson(4326));
        base["coordinate_system"] = known.unwrap_or_default()["coordinate_system"].take();
    }
    for part in system.get_mut("components").and_then(Json::as_array_mut).into_iter().flatten() {
        *part = completed(part.take());
    }
    system
}
