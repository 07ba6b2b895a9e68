//! Polygons from GeoJSON and from tables of chain codes, painted into a tree.

mod chains;
mod geojson;

use std::path::Path;

use quadrel::{Frame, Rasterizer, Value};

use crate::georef::Reprojection;
use crate::{Crs, Error, ErrorKind, Georef, MemoryLimit, Number, Raster, Result, Transform, text};

/// A shell and its holes, or any rings, with the value of what they enclose.
struct Outline {
    rings: Vec<Vec<[f64; 2]>>,
    value: Value,
}

/// What the coordinates of shapes are in.
enum Space {
    Pixels,
    /// The map, by a CRS that the file names or leaves unsaid.
    Map(Option<Crs>),
}

/// The polygons of a GeoJSON file, or the chains of a CSV file, each with a value.
///
/// ```
/// # use quadrel_io::{Georef, MemoryLimit, PolygonFile};
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("square.geojson");
/// std::fs::write(&path, r#"{"type": "Polygon", "coordinates": [[[1, 1], [4, 1], [4, 3], [1, 3]]]}"#)?;
/// let shapes = PolygonFile::read(&path, None, MemoryLimit::default())?;
/// let raster = shapes.rasterize(quadrel::Frame::new(9, 9)?, &Georef::default())?;
/// assert_eq!(raster.labels.area(), 6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct PolygonFile {
    shapes: Vec<Outline>,
    space: Space,
    memory_limit: u64,
    notes: Vec<String>,
}

/// The value in an attribute's text.
fn whole(text: &str) -> Option<Value> {
    let value = text.parse::<Number>().ok()?.whole()?;
    (i64::MIN.into()..=u64::MAX.into()).contains(&value).then_some(value)
}

impl PolygonFile {
    /// Reads a file. Values come from the attribute `field`. With `None` they come from `value`,
    /// or are 1 if no shape has that.
    pub fn read(
        path: impl AsRef<Path>,
        field: Option<&str>,
        memory_limit: MemoryLimit,
    ) -> Result<Self> {
        let path = path.as_ref();
        let read = || {
            let text = text::read(path, memory_limit, 8).map_err(|error| match error.kind() {
                ErrorKind::Malformed => {
                    Error::invalid("it is neither GeoJSON nor CSV; ogr2ogr converts it to GeoJSON")
                }
                _ => error,
            })?;
            let mut notes = Vec::new();
            let is_json = text
                .content
                .lines()
                .take(9)
                .any(|line| line.trim_start().starts_with(['{', '[', '\u{1e}']));
            let with_doubt = |error: Error| {
                text.doubt
                    .map_or(error.clone(), |doubt| Error::invalid(format!("{error}; {doubt}")))
            };
            let (shapes, space) = match is_json {
                true => geojson::parse(&text.content, field, &mut notes).map_err(with_doubt)?,
                false => (chains::read(path, field, memory_limit)?, Space::Pixels),
            };
            let memory_limit = memory_limit.for_file(text.content.len() as u64);
            Ok(Self { shapes, space, memory_limit, notes })
        };
        read().map_err(|error: Error| error.in_file(path))
    }

    /// Paints them into a grid, the later over the earlier. Shapes in another CRS are reprojected,
    /// and with no transform their coordinates are pixels. The pixels of no shape are absent.
    pub fn rasterize(mut self, frame: Frame, georef: &Georef) -> Result<Raster> {
        let transform = georef.transform.filter(|_| matches!(self.space, Space::Map(_)));
        let reprojection = transform
            .and(georef.crs.as_ref())
            .map(|crs| self.reprojection(crs))
            .transpose()?
            .flatten();
        let to_pixels = transform.map_or(Transform::IDENTITY, Transform::inverse);
        let mut rasterizer = Rasterizer::new(frame).memory_limit(self.memory_limit);
        let has_shapes = !self.shapes.is_empty();
        for Outline { mut rings, value } in self.shapes {
            for ring in &mut rings {
                for point in ring.iter_mut() {
                    let lost = || {
                        Error::invalid(format!(
                            "the point {point:?} has no place in the raster's CRS"
                        ))
                    };
                    *point = reprojection
                        .as_ref()
                        .map_or(Some(*point), |own| own.apply(*point))
                        .ok_or_else(lost)?;
                }
                // The direction decides only for centres on an edge. GDAL turns all rings clockwise.
                let turn = |edge: &[[f64; 2]]| {
                    (edge[1][0] - edge[0][0]) * (edge[1][1] + edge[0][1] - 2.0 * ring[0][1])
                };
                if ring.windows(2).map(turn).sum::<f64>() < 0.0 {
                    ring.reverse();
                }
                ring.iter_mut().for_each(|point| *point = to_pixels.apply(*point));
            }
            rasterizer.add(&rings, value)?;
        }
        let mut raster = Raster::from_labels(rasterizer.finish()?, georef.clone());
        raster.notes = self.notes;
        raster.notes.extend(reprojection.into_iter().flat_map(|own| own.notes));
        if has_shapes && raster.labels.values().is_empty() {
            raster.notes.push(
                "no polygon holds the centre of a pixel; check that both use the same coordinates"
                    .to_owned(),
            );
        }
        Ok(raster)
    }

    fn reprojection(&mut self, target: &Crs) -> Result<Option<Reprojection>> {
        let wgs84 = Crs::from_epsg(4326);
        let mut points = self.shapes.iter().flat_map(|shape| shape.rings.iter().flatten());
        let source = match &self.space {
            Space::Map(Some(crs)) => crs,
            // The standard knows only WGS 84, but many files are in their raster's CRS and silent.
            Space::Map(None)
                if !target.is_geographic()
                    && !self.shapes.is_empty()
                    && points.all(|[x, y]| x.abs() <= 360.0 && y.abs() <= 90.0) =>
            {
                self.notes.push(format!(
                    "it names no CRS, so it was reprojected from longitude and latitude to {}",
                    target.label()
                ));
                &wgs84
            }
            Space::Map(None) if target.is_geographic() && !target.is_modern() => {
                self.notes.push(format!(
                    "it names no CRS, so it was taken to be in {}; if it is in WGS 84, convert it with ogr2ogr",
                    target.label()
                ));
                target
            }
            _ => target,
        };
        (!source.is_like(target)).then(|| Reprojection::new(source, target)).transpose()
    }
}

impl std::fmt::Debug for PolygonFile {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("PolygonFile").field("notes", &self.notes).finish_non_exhaustive()
    }
}
