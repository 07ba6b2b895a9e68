//! A [`System`] in GDAL's dialect of the first version of WKT.

use super::methods::{Method, Parameter, Role};
use super::system::{Axes, DEGREE, Projection, System};

/// The meridians whose longitude GDAL expects in degrees whatever the system's unit, to the digits
/// by which it knows them.
const MERIDIANS: [(&str, f64); 3] =
    [("Greenwich", 0.0), ("Paris", 2.337_229_17), ("Paris RGS", 2.337_208_333_333_33)];

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "'"))
}

fn authority(code: Option<u32>) -> String {
    code.map(|code| format!(",AUTHORITY[\"EPSG\",\"{code}\"]")).unwrap_or_default()
}

/// A plan of a site, with a unit of this many metres.
pub(super) fn local(name: &str, metres: f64) -> String {
    format!("LOCAL_CS[{},{}{}]", quoted(name), length_unit(metres), map_axes(Axes::EAST_NORTH))
}

fn length_unit(metres: f64) -> String {
    format!("UNIT[\"{}\",{metres}]", if metres == 1.0 { "metre" } else { "unknown" })
}

fn prime_meridian(degrees: f64, radians: f64) -> String {
    let known = MERIDIANS.into_iter().find(|(_, longitude)| (degrees - longitude).abs() < 1e-7);
    let (name, longitude) = known.unwrap_or(("unknown", degrees * (DEGREE / radians)));
    format!("PRIMEM[\"{name}\",{longitude}]")
}

fn map_axes(axes: Axes) -> String {
    String::from_iter([axes.x, axes.y].map(|direction| {
        format!(",AXIS[\"{}\",{}]", direction.axis_name(), direction.name().to_uppercase())
    }))
}

fn parameter_name(method: &Method, &(_, epsg_name, role): &Parameter) -> &'static str {
    match role {
        _ if method.names[0].contains(' ') => epsg_name,
        Role::Latitude if method.has_center => "latitude_of_center",
        Role::Longitude if method.has_center => "longitude_of_center",
        Role::Parallel1 if method.is_polar() => "latitude_of_origin",
        Role::Parallel1 if method.proj == "krovak" => "pseudo_standard_parallel_1",
        Role::Latitude => "latitude_of_origin",
        Role::Longitude => "central_meridian",
        Role::Parallel1 => "standard_parallel_1",
        Role::Parallel2 => "standard_parallel_2",
        Role::Azimuth => "azimuth",
        Role::Rotation => "rectified_grid_angle",
        Role::Scale => "scale_factor",
        Role::Easting => "false_easting",
        Role::Northing => "false_northing",
    }
}

impl System {
    /// `None` for an unknown method.
    pub(super) fn to_wkt(&self) -> Option<String> {
        match &self.projection {
            Some(projection) => self.projected_wkt(projection),
            None if self.axes == Axes::EAST_NORTH => {
                Some(self.geographic_wkt(&self.name, self.unit, &authority(self.code)))
            }
            None => Some(self.geographic_wkt(&self.name, self.unit, &map_axes(self.axes))),
        }
    }

    /// `end` holds any elements that follow the unit.
    fn geographic_wkt(&self, name: &str, radians: f64, end: &str) -> String {
        let datum = &self.datum;
        let shift = datum
            .to_wgs84
            .map(|shift| format!(",TOWGS84[{}]", shift.map(|term| term.to_string()).join(",")));
        format!(
            "GEOGCS[{},DATUM[{},SPHEROID[\"unknown\",{},{}]{}],{},UNIT[\"{}\",{radians}]{end}]",
            quoted(name),
            quoted(&datum.name),
            datum.semi_major,
            datum.inverse_flattening,
            shift.unwrap_or_default(),
            prime_meridian(datum.prime_meridian, radians),
            if radians == DEGREE { "degree" } else { "unknown" },
        )
    }

    fn projected_wkt(&self, projection: &Projection) -> Option<String> {
        let method = projection.method?;
        // On these datums GDAL may take any UTM zone for the one in metres, whatever its unit.
        let would_mislead = |code: &u32| {
            method.proj == "tmerc" && self.unit != 1.0 && matches!(code, 4267 | 4269 | 4322 | 4326)
        };
        // The systems with other meridians mostly count in grads, and this one is in degrees.
        let base_code =
            self.datum.code.filter(|code| self.datum.prime_meridian == 0.0 && !would_mislead(code));
        let parameters = method.parameters.iter().map(|parameter| {
            let name = parameter_name(method, parameter);
            format!(",PARAMETER[\"{name}\",{}]", projection.get(parameter.2))
        });
        Some(format!(
            "PROJCS[{},{},PROJECTION[\"{}\"]{},{}{}{}]",
            quoted(&self.name),
            self.geographic_wkt(&self.datum.name, DEGREE, &authority(base_code)),
            method.names[0],
            String::from_iter(parameters),
            length_unit(self.unit),
            map_axes(self.axes),
            authority(self.code),
        ))
    }
}
