//! The projection methods that can be translated, with their names in each notation.

/// What a parameter does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Latitude,
    Longitude,
    Parallel1,
    Parallel2,
    Azimuth,
    Rotation,
    Scale,
    Easting,
    Northing,
}

/// A parameter of EPSG's: its code, its name and its role.
pub(super) type Parameter = (u16, &'static str, Role);

pub(super) struct Method {
    /// Its number in GeoTIFF, or 0.
    pub geotiff: u16,
    /// Its name in GDAL's first version of WKT, then in EPSG, and then any others. Where GDAL has
    /// no name of its own, it uses EPSG's for the method and for its parameters.
    pub names: &'static [&'static str],
    /// PROJ's name, and any flags.
    pub proj: &'static str,
    pub parameters: &'static [Parameter],
    /// Whether GDAL's WKT calls the origin a centre.
    pub has_center: bool,
}

use Role::{
    Azimuth, Easting, Latitude, Longitude, Northing, Parallel1, Parallel2, Rotation, Scale,
};

const LATITUDE: Parameter = (8801, "Latitude of natural origin", Latitude);
const LONGITUDE: Parameter = (8802, "Longitude of natural origin", Longitude);
const SCALE: Parameter = (8805, "Scale factor at natural origin", Scale);
const EASTING: Parameter = (8806, "False easting", Easting);
const NORTHING: Parameter = (8807, "False northing", Northing);
const PARALLEL: Parameter = (8823, "Latitude of 1st standard parallel", Parallel1);

const WORLD: &[Parameter] = &[LONGITUDE, EASTING, NORTHING];
const ORIGIN: &[Parameter] = &[LATITUDE, LONGITUDE, EASTING, NORTHING];
const SCALED: &[Parameter] = &[LATITUDE, LONGITUDE, SCALE, EASTING, NORTHING];
const CYLINDER: &[Parameter] = &[PARALLEL, LONGITUDE, EASTING, NORTHING];
const PLATE: &[Parameter] = &[LATITUDE, LONGITUDE, PARALLEL, EASTING, NORTHING];
const SCALED_CONE: &[Parameter] = &[
    (8821, "Latitude of false origin", Latitude),
    (8822, "Longitude of false origin", Longitude),
    PARALLEL,
    (8824, "Latitude of 2nd standard parallel", Parallel2),
    (8826, "Easting at false origin", Easting),
    (8827, "Northing at false origin", Northing),
    (1038, "Ellipsoid scaling factor", Scale),
];
const CONE: &[Parameter] = SCALED_CONE.split_at(6).0;
const KROVAK: &[Parameter] = &[
    (8811, "Latitude of projection centre", Latitude),
    (8833, "Longitude of origin", Longitude),
    (1036, "Co-latitude of cone axis", Azimuth),
    (8818, "Latitude of pseudo standard parallel", Parallel1),
    (8819, "Scale factor on pseudo standard parallel", Scale),
];
const POLAR: &[Parameter] = &[
    (8832, "Latitude of standard parallel", Parallel1),
    (8833, "Longitude of origin", Longitude),
    EASTING,
    NORTHING,
];

const fn oblique(easting: Parameter, northing: Parameter) -> [Parameter; 7] {
    [
        (8811, "Latitude of projection centre", Latitude),
        (8812, "Longitude of projection centre", Longitude),
        (8813, "Azimuth at projection centre", Azimuth),
        (8814, "Angle from Rectified to Skew Grid", Rotation),
        (8815, "Scale factor at projection centre", Scale),
        easting,
        northing,
    ]
}
const OBLIQUE_A: &[Parameter] = &oblique(EASTING, NORTHING);
const OBLIQUE_B: &[Parameter] = &oblique(
    (8816, "Easting at projection centre", Easting),
    (8817, "Northing at projection centre", Northing),
);

const fn method(
    geotiff: u16,
    proj: &'static str,
    parameters: &'static [Parameter],
    has_center: bool,
    names: &'static [&'static str],
) -> Method {
    Method { geotiff, names, proj, parameters, has_center }
}

/// Where two share a name or a number, the first that the parameters fit is meant.
#[rustfmt::skip]
pub(super) const METHODS: &[Method] = &[
    method(1, "tmerc", SCALED, false, &["Transverse_Mercator", "Transverse Mercator", "Gauss_Kruger", "Transverse Mercator 3D"]),
    method(3, "omerc +no_uoff", OBLIQUE_A, true, &["Hotine_Oblique_Mercator", "Hotine Oblique Mercator (variant A)", "Rectified_Skew_Orthomorphic_Natural_Origin", "Hotine_Oblique_Mercator_Azimuth_Natural_Origin"]),
    method(9815, "omerc", OBLIQUE_B, true, &["Hotine_Oblique_Mercator_Azimuth_Center", "Hotine Oblique Mercator (variant B)", "Rectified_Skew_Orthomorphic_Center"]),
    method(7, "merc", CYLINDER, false, &["Mercator_2SP", "Mercator (variant B)", "Mercator"]),
    method(7, "merc", SCALED, false, &["Mercator_1SP", "Mercator (variant A)", "Mercator"]),
    method(8, "lcc", CONE, false, &["Lambert_Conformal_Conic_2SP", "Lambert Conic Conformal (2SP)", "Lambert_Conformal_Conic"]),
    method(9, "lcc", SCALED, false, &["Lambert_Conformal_Conic_1SP", "Lambert Conic Conformal (1SP)", "Lambert_Conformal_Conic"]),
    method(10, "laea", ORIGIN, true, &["Lambert_Azimuthal_Equal_Area", "Lambert Azimuthal Equal Area"]),
    method(11, "aea", CONE, true, &["Albers_Conic_Equal_Area", "Albers Equal Area", "Albers"]),
    method(12, "aeqd", ORIGIN, true, &["Azimuthal_Equidistant", "Azimuthal Equidistant"]),
    method(13, "eqdc", CONE, true, &["Equidistant_Conic", "Equidistant Conic"]),
    method(14, "stere", SCALED, false, &["Stereographic", "Stereographic"]),
    method(15, "stere", POLAR, false, &["Polar_Stereographic", "Polar Stereographic (variant B)", "Stereographic_North_Pole", "Stereographic_South_Pole"]),
    method(15, "stere", SCALED, false, &["Polar_Stereographic", "Polar Stereographic (variant A)"]),
    method(16, "sterea", SCALED, false, &["Oblique_Stereographic", "Oblique Stereographic", "Double_Stereographic"]),
    method(17, "eqc", PLATE, false, &["Equirectangular", "Equidistant Cylindrical", "Plate_Carree"]),
    method(18, "cass", ORIGIN, false, &["Cassini_Soldner", "Cassini-Soldner", "Cassini"]),
    method(19, "gnom", ORIGIN, false, &["Gnomonic", "Gnomonic"]),
    method(20, "mill +R_A", WORLD, true, &["Miller_Cylindrical", "Miller Cylindrical"]),
    method(21, "ortho", ORIGIN, false, &["Orthographic", "Orthographic"]),
    method(22, "poly", ORIGIN, false, &["Polyconic", "American Polyconic"]),
    method(23, "robin", WORLD, true, &["Robinson", "Robinson"]),
    method(24, "sinu", WORLD, true, &["Sinusoidal", "Sinusoidal"]),
    method(25, "vandg +R_A", WORLD, false, &["VanDerGrinten", "Van Der Grinten", "Van_der_Grinten_I"]),
    method(26, "nzmg", ORIGIN, false, &["New_Zealand_Map_Grid", "New Zealand Map Grid"]),
    method(28, "cea", CYLINDER, false, &["Cylindrical_Equal_Area", "Lambert Cylindrical Equal Area", "Behrmann"]),
    method(0, "lcc", SCALED_CONE, false, &["Lambert Conic Conformal (2SP Michigan)", "Lambert Conic Conformal (2SP Michigan)", "Lambert_Conformal_Conic"]),
    method(0, "laea +R_A", ORIGIN, false, &["Lambert Azimuthal Equal Area (Spherical)"; 2]),
    method(0, "cea +R_A", CYLINDER, false, &["Lambert Cylindrical Equal Area (Spherical)"; 2]),
    method(0, "aeqd", ORIGIN, false, &["Modified Azimuthal Equidistant"; 2]),
    method(0, "aeqd +guam", ORIGIN, false, &["Guam Projection"; 2]),
    method(0, "cass +hyperbolic", ORIGIN, false, &["Hyperbolic Cassini-Soldner"; 2]),
    method(0, "krovak", KROVAK, true, &["Krovak", "Krovak (North Orientated)"]),
    method(0, "moll", WORLD, false, &["Mollweide", "Mollweide"]),
    method(0, "eqearth", WORLD, false, &["Equal_Earth", "Equal Earth"]),
    method(0, "webmerc", WORLD, false, &["Popular_Visualisation_Pseudo_Mercator", "Popular Visualisation Pseudo Mercator", "Mercator_Auxiliary_Sphere"]),
];

impl Method {
    pub(super) fn roles(&self) -> impl Iterator<Item = Role> {
        self.parameters.iter().map(|&(_, _, role)| role)
    }

    pub(super) fn has(&self, role: Role) -> bool {
        self.roles().any(|listed| listed == role)
    }

    pub(super) fn is_polar(&self) -> bool {
        self.names[0] == "Polar_Stereographic"
    }

    /// Whether one of its names is this [`plain`] one.
    pub(super) fn is_called(&self, name: &str) -> bool {
        self.names.iter().any(|listed| plain(listed) == name)
    }
}

/// A name in lower case, with only its letters and digits.
pub(super) fn plain(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}

impl Role {
    pub(super) const ALL: [Self; 9] =
        [Latitude, Longitude, Parallel1, Parallel2, Azimuth, Rotation, Scale, Easting, Northing];

    /// The role of a parameter with this name in any notation.
    pub(super) fn of(name: &str) -> Option<Self> {
        let name = plain(name);
        let words = [
            ("scal", Scale),
            ("coneaxis", Azimuth),
            ("parallel2", Parallel2),
            ("2nd", Parallel2),
            ("parallel", Parallel1),
            ("azimuth", Azimuth),
            ("rectified", Rotation),
            ("rotation", Rotation),
            ("easting", Easting),
            ("northing", Northing),
            ("latitude", Latitude),
            ("longitude", Longitude),
            ("meridian", Longitude),
        ];
        words.into_iter().find(|(word, _)| name.contains(word)).map(|(_, role)| role)
    }

    pub(super) fn is_angle(self) -> bool {
        !matches!(self, Scale | Easting | Northing)
    }

    /// GeoTIFF's keys for it. Writers differ in which they use, and GDAL takes the first.
    pub(super) fn keys(self) -> &'static [u16] {
        match self {
            Latitude => &[3081, 3085, 3089],
            Longitude => &[3080, 3084, 3088, 3095],
            Parallel1 => &[3078],
            Parallel2 => &[3079],
            Azimuth => &[3094],
            Rotation => &[3096],
            Scale => &[3092, 3093],
            Easting => &[3082, 3090, 3086],
            Northing => &[3083, 3091, 3087],
        }
    }
}
