//! Polygons from GeoJSON and from tables of chain codes, painted into a tree.

use std::path::Path;

use quadrel::internal::{Made, in_turn};
use quadrel::{Frame, Rasterizer};

use crate::features::outline::{Outline, Space};
use crate::formats::csv::chains;
use crate::formats::geojson::{self, read::Content};
use crate::geo::Overlay;
use crate::places::Location;
use crate::{Crs, Error, ErrorKind, Georef, MemoryLimit, Raster, Result, Transform};

/// About how many bytes a byte of a table takes while it is parsed.
const GROWTH: u64 = 8;

/// How many shapes one thread lays over the grid at a time.
const BATCH_SHAPES: usize = 2048;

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

impl PolygonFile {
    /// Reads a file. Values come from the attribute `field`. With `None` they come from `value`,
    /// or are 1 if no shape has that.
    pub fn read(
        path: impl AsRef<Path>,
        field: Option<&str>,
        memory_limit: MemoryLimit,
    ) -> Result<Self> {
        let path = path.as_ref();
        Self::read_from(&Location::new(path, memory_limit), field, memory_limit)
            .map_err(|error| error.in_file(path))
    }

    /// Reads a file for its shapes alone.
    pub(crate) fn read_shapes(path: &Path, memory_limit: MemoryLimit) -> Result<Self> {
        Self::read(path, None, memory_limit)
    }

    fn read_from(
        location: &Location,
        field: Option<&str>,
        memory_limit: MemoryLimit,
    ) -> Result<Self> {
        let not_text = |error: Error| match error.kind() {
            ErrorKind::Malformed => {
                Error::invalid("it is neither GeoJSON nor CSV; ogr2ogr converts it to GeoJSON")
            }
            _ => error,
        };
        let stream = location.stream_text().map_err(not_text)?;
        let mut notes = Vec::new();
        let Content { shapes, space, length } = if is_json(&stream.head) || stream.is_blank_so_far()
        {
            geojson::read::parse(stream.into_reader(), field, memory_limit, &mut notes)?
        } else {
            let text = stream.read_all(memory_limit, GROWTH).map_err(not_text)?;
            let length = text.content.len() as u64;
            Content {
                shapes: chains::parse(text, field, memory_limit)?,
                space: Space::Pixels,
                length,
            }
        };
        Ok(Self { shapes, space, memory_limit: memory_limit.for_file(length), notes })
    }

    /// Paints them into a grid, the later over the earlier. The pixels of no shape are absent.
    ///
    /// Shapes in another CRS are reprojected, with edges that are straight in their own. Longitudes
    /// may count from -180 or from 0. With no transform, coordinates are pixels.
    pub fn rasterize(mut self, frame: Frame, georef: &Georef) -> Result<Raster> {
        let overlay = self.overlay(frame, georef)?;
        let has_shapes = !self.shapes.is_empty();
        let rasterizer = draw(self.shapes, &overlay, frame, self.memory_limit)?;
        self.notes.extend_from_slice(overlay.notes());
        drop(overlay);
        let mut raster = Raster::from_labels(rasterizer.finish()?, georef.clone());
        raster.notes = self.notes;
        if has_shapes && raster.labels.values().is_empty() {
            raster.notes.push(
                "no polygon holds the centre of a pixel; check that both use the same coordinates"
                    .to_owned(),
            );
        }
        Ok(raster)
    }

    fn overlay(&mut self, frame: Frame, georef: &Georef) -> Result<Overlay> {
        let (Space::Map(named), Some(transform)) = (&self.space, georef.transform) else {
            return Ok(Overlay::direct(frame, Transform::IDENTITY, None));
        };
        let Some(target) = &georef.crs else {
            return Ok(Overlay::direct(frame, transform, named.as_ref()));
        };
        let source = named.clone().unwrap_or_else(|| self.guess_crs(target));
        if source.is_like(target) {
            return Ok(Overlay::direct(frame, transform, Some(target)));
        }
        self.check_coordinates(&source)?;
        Overlay::reprojected(frame, transform, &source, target, self.memory_limit)
    }

    fn points(&self) -> impl Iterator<Item = &[f64; 2]> {
        self.shapes.iter().flat_map(|shape| shape.rings.iter().flatten())
    }

    /// The CRS of a file that names none. The standard knows only WGS 84, but many such files are
    /// in the CRS of their raster.
    fn guess_crs(&mut self, target: &Crs) -> Crs {
        let name = target.label();
        if target.is_geographic() {
            if !target.is_modern() {
                self.notes.push(format!(
                    "it names no CRS, so it was taken to be in {name}; if it is in WGS 84, convert it with ogr2ogr"
                ));
            }
            return target.clone();
        }
        // World layers overshoot by rounding, or by the half pixel of the grid that they came from.
        let is_lon_lat = |[x, y]: &[f64; 2]| x.abs() <= 360.5 && y.abs() <= 90.5;
        if target.is_local() || self.shapes.is_empty() || !self.points().all(is_lon_lat) {
            return target.clone();
        }
        self.notes.push(format!(
            "it names no CRS, so it was reprojected from longitude and latitude to {name}"
        ));
        Crs::from_epsg(4326)
    }

    /// Refuses numbers that cannot be in their CRS, which clipping would drop without a word.
    fn check_coordinates(&self, crs: &Crs) -> Result<()> {
        let largest = if crs.is_geographic() { [720.0, 180.0] } else { [1e70; 2] };
        match self.points().find(|[x, y]| x.abs() > largest[0] || y.abs() > largest[1]) {
            Some(point) => Err(Error::invalid(format!(
                "the point {point:?} has no place in {}; correct the file's crs member",
                crs.label()
            ))),
            None => Ok(()),
        }
    }
}

/// Lays the shapes over the grid, some at a time on all threads.
fn draw(
    shapes: Vec<Outline>,
    overlay: &Overlay,
    frame: Frame,
    memory_limit: u64,
) -> Result<Rasterizer> {
    let empty = || Rasterizer::new(frame).memory_limit(memory_limit);
    let draw_batch = |batch: Vec<Outline>| {
        let mut part = empty();
        for Outline { rings, value } in batch {
            overlay.place(rings, |rings| Ok(part.add(rings, value)?))?;
        }
        Ok(part)
    };
    let mut shapes = shapes.into_iter();
    let batches = std::iter::repeat_with(|| Vec::from_iter(shapes.by_ref().take(BATCH_SHAPES)));
    let mut whole = empty();
    in_turn(
        batches.take_while(|batch| !batch.is_empty()),
        2 * rayon::current_num_threads() as u64,
        |_| 1,
        |batch| Made::Result(draw_batch(batch)),
        |part: Result<Rasterizer>| Ok::<_, Error>(whole.add_all(part?).map(|()| Vec::new())?),
    )?;
    Ok(whole)
}

/// Whether one of the first lines starts an object, an array, or a record of a JSON sequence.
fn is_json(text: &str) -> bool {
    text.lines().take(9).any(|line| line.trim_start().starts_with(['{', '[', '\u{1e}']))
}

impl std::fmt::Debug for PolygonFile {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("PolygonFile").field("notes", &self.notes).finish_non_exhaustive()
    }
}
