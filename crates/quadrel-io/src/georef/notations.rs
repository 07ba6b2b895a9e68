//! A [`System`] as WKT, as a PROJ string and as PROJJSON. Each is `None` for an unknown method.

use serde_json::{Value as Json, json};

use super::methods::{Method, Role};
use super::system::{DEGREE, Projection, System};

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "'"))
}

fn list(numbers: [f64; 7]) -> String {
    numbers.map(|number| number.to_string()).join(",")
}

impl System {
    /// The outer `None` is for an unknown method, and the inner for no projection.
    fn known(&self) -> Option<Option<(&'static Method, &Projection)>> {
        self.projection.as_ref().map_or(Some(None), |own| Some(Some((own.method?, own))))
    }

    /// GDAL's dialect of the first version.
    pub(super) fn to_wkt(&self) -> Option<String> {
        let (known, datum) = (self.known()?, &self.datum);
        let shift = datum.to_wgs84.map(|shift| format!(",TOWGS84[{}]", list(shift)));
        let angle = if known.is_some() { DEGREE } else { self.unit };
        // On these datums GDAL may take any UTM zone for the one in metres, whatever its unit.
        let would_mislead = |code: &u32| {
            let is_like_utm = known.is_some_and(|(method, _)| method.proj == "tmerc");
            is_like_utm && self.unit != 1.0 && matches!(code, 4267 | 4269 | 4322 | 4326)
        };
        let code = datum
            .code
            .filter(|code| angle == DEGREE && datum.prime_meridian == 0.0 && !would_mislead(code));
        let base = format!(
            "GEOGCS[{},DATUM[{},SPHEROID[\"unknown\",{},{}]{}],PRIMEM[\"{}\",{}],UNIT[\"{}\",{angle}]{}]",
            quoted(if known.is_some() { &datum.name } else { &self.name }),
            quoted(&datum.name),
            datum.semi_major,
            datum.inverse_flattening,
            shift.unwrap_or_default(),
            if datum.prime_meridian == 0.0 { "Greenwich" } else { "unknown" },
            datum.prime_meridian,
            if angle == DEGREE { "degree" } else { "unknown" },
            code.map(|code| format!(",AUTHORITY[\"EPSG\",\"{code}\"]")).unwrap_or_default(),
        );
        let Some((method, projection)) = known else { return Some(base) };
        let parameters = method.parameters.iter().map(|&(_, _, role)| {
            let name = match role {
                Role::Latitude if method.has_center => "latitude_of_center",
                Role::Longitude if method.has_center => "longitude_of_center",
                Role::Parallel1 if method.geotiff == 15 => "latitude_of_origin",
                Role::Latitude => "latitude_of_origin",
                Role::Longitude => "central_meridian",
                Role::Parallel1 => "standard_parallel_1",
                Role::Parallel2 => "standard_parallel_2",
                Role::Azimuth => "azimuth",
                Role::Rotation => "rectified_grid_angle",
                Role::Scale => "scale_factor",
                Role::Easting => "false_easting",
                Role::Northing => "false_northing",
            };
            format!(",PARAMETER[\"{name}\",{}]", projection.get(role))
        });
        Some(format!(
            "PROJCS[{},{base},PROJECTION[\"{}\"]{},UNIT[\"{}\",{}],AXIS[\"Easting\",EAST],AXIS[\"Northing\",NORTH]]",
            quoted(&self.name),
            method.names[0],
            String::from_iter(parameters),
            if self.unit == 1.0 { "metre" } else { "unknown" },
            self.unit,
        ))
    }

    pub(super) fn to_proj(&self) -> Option<String> {
        let (known, datum) = (self.known()?, &self.datum);
        let semi_minor = datum.semi_major * (1.0 - datum.eccentricity().powi(2)).sqrt();
        let mut words = vec![format!("+a={}", datum.semi_major)];
        words
            .extend((datum.prime_meridian != 0.0).then(|| format!("+pm={}", datum.prime_meridian)));
        match known {
            None => words.push("+proj=longlat".to_owned()),
            Some((method, projection)) => {
                let has = |role| method.parameters.iter().any(|parameter| parameter.2 == role);
                let name = if method.proj == "webmerc" { "merc" } else { method.proj };
                words.push(format!("+proj={name} +to_meter={}", self.unit));
                for &(_, _, role) in method.parameters {
                    let number = projection.get(role);
                    words.push(match role {
                        Role::Latitude if name == "lcc" && !has(Role::Parallel1) => {
                            format!("+lat_0={number} +lat_1={number}")
                        }
                        Role::Latitude => format!("+lat_0={number}"),
                        Role::Longitude if has(Role::Azimuth) => format!("+lonc={number}"),
                        Role::Longitude => format!("+lon_0={number}"),
                        Role::Parallel1 if has(Role::Parallel2) => format!("+lat_1={number}"),
                        Role::Parallel1 if name == "stere" => {
                            format!("+lat_ts={number} +lat_0={}", 90f64.copysign(number))
                        }
                        Role::Parallel1 => format!("+lat_ts={number}"),
                        Role::Parallel2 => format!("+lat_2={number}"),
                        Role::Azimuth => format!("+alpha={number}"),
                        Role::Rotation => format!("+gamma={number}"),
                        Role::Scale => format!("+k_0={number}"),
                        Role::Easting => format!("+x_0={}", number * self.unit),
                        Role::Northing => format!("+y_0={}", number * self.unit),
                    });
                }
            }
        }
        let is_sphere = known.is_some_and(|(method, _)| method.proj == "webmerc");
        words.push(format!("+b={}", if is_sphere { datum.semi_major } else { semi_minor }));
        words.extend(
            datum.to_wgs84.filter(|_| !is_sphere).map(|shift| format!("+towgs84={}", list(shift))),
        );
        Some(words.join(" "))
    }

    pub(super) fn to_projjson(&self) -> Option<Json> {
        let (known, datum) = (self.known()?, &self.datum);
        let id = |code: u32| json!({ "authority": "EPSG", "code": code });
        let unit = |kind: &str, size: f64| match size {
            1.0 => json!("metre"),
            DEGREE => json!("degree"),
            _ => json!({ "type": kind, "name": "unknown", "conversion_factor": size }),
        };
        let axes = |subtype: &str, axes: [[&str; 3]; 2], unit: Json| {
            let axis = |[name, letters, way]: [&str; 3]| json!({ "name": name, "abbreviation": letters, "direction": way, "unit": unit });
            json!({ "subtype": subtype, "axis": axes.map(axis) })
        };
        let ellipsoid = match datum.inverse_flattening {
            0.0 => json!({ "name": "unknown", "radius": datum.semi_major }),
            inverse => {
                json!({ "name": "unknown", "semi_major_axis": datum.semi_major, "inverse_flattening": inverse })
            }
        };
        let meridian = if datum.prime_meridian == 0.0 { "Greenwich" } else { "unknown" };
        let angle = unit("AngularUnit", if known.is_some() { DEGREE } else { self.unit });
        let mut system = json!({
            "type": "GeographicCRS",
            "name": if known.is_some() { &datum.name } else { &self.name },
            "datum": {
                "type": "GeodeticReferenceFrame",
                "name": datum.name,
                "ellipsoid": ellipsoid,
                "prime_meridian": { "name": meridian, "longitude": datum.prime_meridian },
            },
            "coordinate_system": axes("ellipsoidal", [["Longitude", "lon", "east"], ["Latitude", "lat", "north"]], angle),
        });
        let official = datum.code.filter(|_| known.is_some()).and_then(official_projjson);
        if let Some((method, projection)) = known {
            let length = unit("LinearUnit", self.unit);
            let parameters = method.parameters.iter().map(|&(code, name, role)| {
                let unit = match role {
                    Role::Scale => json!("unity"),
                    _ if role.is_angle() => json!("degree"),
                    _ => length.clone(),
                };
                json!({ "name": name, "value": projection.get(role), "unit": unit, "id": id(code.into()) })
            });
            system = json!({
                "type": "ProjectedCRS",
                "name": self.name,
                "base_crs": official.as_ref().unwrap_or(&system),
                "conversion": {
                    "name": "unknown",
                    "method": { "name": method.names[1] },
                    "parameters": Vec::from_iter(parameters),
                },
                "coordinate_system": axes("Cartesian", [["Easting", "E", "east"], ["Northing", "N", "north"]], length.clone()),
            });
        }
        let Some(shift) = datum.to_wgs84.filter(|_| official.is_none()) else {
            return Some(system);
        };
        let parameters = (0..7).map(|k| {
            let axis = ["X", "Y", "Z"][k % 3];
            let (name, unit) = match k {
                0..3 => (format!("{axis}-axis translation"), json!("metre")),
                3..6 => (format!("{axis}-axis rotation"), unit("AngularUnit", DEGREE / 3600.0)),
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
