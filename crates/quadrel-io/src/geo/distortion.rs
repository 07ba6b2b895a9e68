//! How far a raster's pixels are from squares of one size on the ground.

use quadrel::Frame;

use super::{Crs, Georef, GroundArea, Reprojection, Transform};

/// Pixels are measured at this many places along each side of the frame.
const PLACES: u32 = 9;

/// By how much areas on the map may differ from true ones with no warning.
const AREA_TOLERANCE: f64 = 0.02;

/// By how much one side of a pixel may be the longer, on the map and on the ground, with no hint.
/// The second is wider, since every equal-area projection stretches a little.
const MAP_SHAPE_TOLERANCE: f64 = 0.01;
const GROUND_SHAPE_TOLERANCE: f64 = 0.05;

/// A pixel's two sides, as vectors in space.
#[derive(Clone, Copy)]
struct Sides {
    across: [f64; 3],
    down: [f64; 3],
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

impl Sides {
    fn lengths(self) -> [f64; 2] {
        [self.across, self.down].map(|side| dot(side, side).sqrt())
    }

    fn area(self) -> f64 {
        let [width, height] = self.lengths();
        ((width * height).powi(2) - dot(self.across, self.down).powi(2)).max(0.0).sqrt()
    }

    /// A circle of pixels is an ellipse. This is its longer axis over its shorter, less 1.
    fn stretch(self) -> f64 {
        // For a ratio r, this mean of the squared sides over the area is (r + 1 / r) / 2.
        let mean = (dot(self.across, self.across) + dot(self.down, self.down)) / 2.0 / self.area();
        mean + (mean * mean - 1.0).max(0.0).sqrt() - 1.0
    }
}

impl Georef {
    /// A warning, if areas in square metres are those on the map, and are far from the true ones
    /// somewhere in the frame.
    pub fn area_warning(&self, frame: Frame) -> Option<String> {
        let on_map = GroundArea::new(self)?.per_pixel()?;
        let ratios = self.pixels_on_ground(frame).into_iter().map(|pixel| on_map / pixel.area());
        let worst = ratios.max_by(|a, b| a.ln().abs().total_cmp(&b.ln().abs()))?;
        let name = self.crs.as_ref()?.short_name();
        ((worst - 1.0).abs() > AREA_TOLERANCE).then(|| {
            format!(
                "area_m2 is the area on the map, which in {name} is as much as {worst:.2} times \
                 the true one here; gdalwarp can reproject the raster to an equal-area CRS"
            )
        })
    }

    /// A hint for work that measures in pixels, if those are not square on the ground.
    pub(crate) fn shape_hint(&self, frame: Frame) -> Option<String> {
        let [a, b, _, d, e, _] = self.transform?.terms();
        let on_map = Sides { across: [a, d, 0.0], down: [b, e, 0.0] };
        let is_in_angles = self.crs.as_ref().is_some_and(Crs::is_geographic);
        let is_oblong = !is_in_angles && on_map.stretch() > MAP_SHAPE_TOLERANCE;
        let mut pixels = self.pixels_on_ground(frame);
        pixels.sort_by(|a, b| a.stretch().total_cmp(&b.stretch()));
        let size = match pixels.last() {
            Some(worst) if is_oblong || worst.stretch() > GROUND_SHAPE_TOLERANCE => {
                let [width, height] = worst.lengths().map(three_digits);
                format!("one here is {width} m wide and {height} m high")
            }
            None if is_oblong => {
                let [width, height] = on_map.lengths().map(three_digits);
                format!("each is {width} wide and {height} high")
            }
            _ => return None,
        };
        Some(format!("lengths are in pixels, which are not square on the ground: {size}"))
    }

    /// The least and the greatest length on the ground of a step of one pixel, in any direction, and
    /// those of a pixel's area.
    pub(super) fn ranges_on_ground(&self, frame: Frame) -> Option<([f64; 2], [f64; 2])> {
        let ranges = |pixel: Sides| {
            let ratio = 1.0 + pixel.stretch();
            ([1.0 / ratio, ratio].map(|it| (pixel.area() * it).sqrt()), [pixel.area(); 2])
        };
        let widen = |a: [f64; 2], b: [f64; 2]| [a[0].min(b[0]), a[1].max(b[1])];
        let all = self.pixels_on_ground(frame).into_iter().map(ranges);
        all.reduce(|a, b| (widen(a.0, b.0), widen(a.1, b.1)))
    }

    /// Some pixels from all over the frame, in metres. It is empty if they cannot be placed.
    fn pixels_on_ground(&self, frame: Frame) -> Vec<Sides> {
        let (Some(transform), Some(to_globe)) = (self.transform, self.to_globe()) else {
            return Vec::new();
        };
        // From the centre of the first pixel to that of the last.
        let place = |index: u32, side: u32| {
            0.5 + f64::from(side - 1) * f64::from(index) / f64::from(PLACES - 1)
        };
        let centres = (0..PLACES * PLACES)
            .map(|k| [place(k % PLACES, frame.width()), place(k / PLACES, frame.height())]);
        centres.filter_map(|centre| to_globe.sides(transform, centre)).collect()
    }

    fn to_globe(&self) -> Option<ToGlobe> {
        let crs = self.crs.as_ref().filter(|crs| !crs.is_local())?;
        // Some projections are known here only on a sphere, which is within 1% of the ellipsoid.
        let on_sphere = || {
            let mut system = crs.system()?;
            system.datum.inverse_flattening = 0.0;
            system.datum.code = None;
            ToGlobe::new(&system.to_wkt()?.parse().ok()?)
        };
        ToGlobe::new(crs).or_else(on_sphere)
    }
}

struct ToGlobe {
    forward: Reprojection,
    /// Only a projection needs it.
    back: Option<Reprojection>,
}

impl ToGlobe {
    fn new(crs: &Crs) -> Option<Self> {
        let wgs84 = Crs::from_epsg(4326);
        let back =
            if crs.is_geographic() { None } else { Some(Reprojection::new(&wgs84, crs).ok()?) };
        Some(Self { forward: Reprojection::new(crs, &wgs84).ok()?, back })
    }

    /// The sides of the pixel with this centre, unless it lies off the globe.
    fn sides(&self, transform: Transform, [x, y]: [f64; 2]) -> Option<Sides> {
        let in_space = |pixel: [f64; 2]| {
            let place = self.forward.apply(transform.apply(pixel))?;
            // Beyond the outline of a world map, a projection may still give some place.
            if let Some(back) = &self.back {
                let again = transform.to_pixels(back.apply(place)?);
                ((again[0] - pixel[0]).hypot(again[1] - pixel[1]) < 0.5).then_some(())?;
            }
            Some(on_ellipsoid(place))
        };
        // Half of a pixel is measured, since all of one may reach a pole.
        let side = |dx: f64, dy: f64| {
            let from = in_space([x - dx / 4.0, y - dy / 4.0])?;
            let to = in_space([x + dx / 4.0, y + dy / 4.0])?;
            Some([0, 1, 2].map(|axis| 2.0 * (to[axis] - from[axis])))
        };
        let sides = Sides { across: side(1.0, 0.0)?, down: side(0.0, 1.0)? };
        (sides.area() > 0.0).then_some(sides)
    }
}

/// A place on WGS 84, in metres from the Earth's centre.
fn on_ellipsoid([longitude, latitude]: [f64; 2]) -> [f64; 3] {
    const SEMI_MAJOR: f64 = 6_378_137.0;
    const ECCENTRICITY_SQUARED: f64 = 6.694_379_990_14e-3;
    let (sine, cosine) = latitude.to_radians().sin_cos();
    let radius = SEMI_MAJOR / (1.0 - ECCENTRICITY_SQUARED * sine * sine).sqrt();
    let (east, greenwich) = longitude.to_radians().sin_cos();
    [
        radius * cosine * greenwich,
        radius * cosine * east,
        radius * (1.0 - ECCENTRICITY_SQUARED) * sine,
    ]
}

fn three_digits(length: f64) -> String {
    let decimals = (2.0 - length.log10().floor()).clamp(0.0, 12.0) as usize;
    format!("{length:.decimals$}")
}
