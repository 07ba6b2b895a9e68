use std::io::Write;
use std::ops::Range;
use std::path::Path;

use quadrel::{Connectivity, Feature, Grouping, LabelMap, Polygons};
use rayon::prelude::*;

use crate::progress::report;
use crate::{Crs, Error, Georef, MemoryLimit, Output, Progress, Result, Transform};

/// About how many vertices a thread traces and encodes at a time.
const BATCH_VERTICES: u64 = 16_384;
/// About the most that a vertex takes while it is traced, encoded and copied by the store.
const VERTEX_BYTES: u64 = 80;
/// What a feature takes in a spatial index that is being built.
const FEATURE_BYTES: u64 = 48;

/// A file format for polygons.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VectorFormat {
    /// GeoJSON, with a `crs` member for any CRS but WGS 84.
    GeoJson,
    /// GeoPackage, with a spatial index.
    #[cfg(feature = "geopackage")]
    GeoPackage,
}

impl VectorFormat {
    /// The format that a path's extension names.
    pub fn from_path(path: &Path) -> Result<Self> {
        match crate::output::extension(path).as_str() {
            "geojson" | "json" => Ok(Self::GeoJson),
            #[cfg(feature = "geopackage")]
            "gpkg" => Ok(Self::GeoPackage),
            _ => {
                Err(Error::options("a name for polygons must end in .gpkg or .geojson")
                    .in_file(path))
            }
        }
    }
}

/// Features with their place on the map, ready to write.
///
/// Each has the attributes `id`, `value`, `area` and `perimeter`. Shells wind counter-clockwise
/// in the output's coordinates. With no transform those are pixel coordinates, and no CRS is
/// written. The bytes do not depend on the number of threads.
pub struct Layer<'a> {
    pub(super) polygons: &'a Polygons,
    pub(super) transform: Transform,
    pub(super) crs: Option<&'a Crs>,
    progress: Option<Progress<'a>>,
    memory_limit: u64,
    memory_in_use: u64,
}

impl<'a> Layer<'a> {
    /// The polygons of a raster with this georeferencing.
    pub fn new(polygons: &'a Polygons, georef: &'a Georef) -> Self {
        let transform = georef.transform.unwrap_or(Transform::IDENTITY);
        Self {
            polygons,
            transform,
            crs: georef.transform.and(georef.crs.as_ref()),
            progress: None,
            memory_limit: u64::MAX,
            memory_in_use: 0,
        }
    }

    /// Tells `progress` how many features have been written.
    #[must_use]
    pub fn progress(self, progress: Progress<'a>) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Fails rather than let features pass the limit, beside `source`, the map that they are
    /// traced from. Each feature is held whole while it is written.
    #[must_use]
    pub fn memory_limit(self, limit: MemoryLimit, source: &LabelMap) -> Self {
        // The prepared boundaries are about half of the working memory; the rest is free again.
        let memory_in_use = source.memory_bytes() as u64 + source.working_bytes() / 2;
        Self { memory_limit: limit.bytes(), memory_in_use, ..self }
    }

    /// Writes and commits a file, in the format that its extension names.
    pub fn write(&self, mut output: Output) -> Result<()> {
        let written = match VectorFormat::from_path(output.path())? {
            VectorFormat::GeoJson => self.write_geojson(&mut output),
            #[cfg(feature = "geopackage")]
            VectorFormat::GeoPackage => super::gpkg::write(self, &output),
        };
        written.map_err(|error| error.in_file(output.path()))?;
        output.commit()
    }

    /// Writes GeoJSON to any stream, in large pieces.
    pub fn write_geojson(&self, out: impl Write + Send) -> Result<()> {
        super::geojson::write(self, out)
    }

    /// The system of the output's coordinates. Pixel coordinates have none.
    pub fn crs(&self) -> Option<&'a Crs> {
        self.crs
    }

    /// Whether features are MultiPolygons. A layer has one geometry type, even for a feature
    /// with a single part.
    pub fn is_multi(&self) -> bool {
        self.polygons.grouping() != Grouping::Component(Connectivity::Four)
    }

    /// Visits a ring's points in output coordinates, reversed if the transform is a reflection.
    #[inline(always)]
    pub fn for_each_point(&self, ring: &[[u32; 2]], mut visit: impl FnMut([f64; 2])) {
        let visit = |point: &[u32; 2]| visit(self.transform.apply(point.map(f64::from)));
        if self.transform.determinant() < 0.0 {
            ring.iter().rev().for_each(visit);
        } else {
            ring.iter().for_each(visit);
        }
    }

    /// Traces and encodes batches of features on all threads, and stores them in order.
    ///
    /// One wave of batches is stored while the next is encoded, so two are in memory at most.
    pub(super) fn stream<B: Default + Send>(
        &self,
        encode: impl Fn(&Feature, &mut B) + Sync,
        mut store: impl FnMut(B) -> Result<()> + Send,
    ) -> Result<()> {
        let fixed = self.memory_in_use + FEATURE_BYTES * self.polygons.len() as u64;
        let room = self.memory_limit.saturating_sub(fixed) / VERTEX_BYTES;
        let too_large =
            || Error::memory_limit("the largest polygon", self.memory_limit, Error::READ_LESS);
        let waves = self.waves(room).ok_or_else(too_large)?;
        let encode_batch = |indices: &Range<usize>| {
            let (mut batch, mut fits) = (B::default(), true);
            self.polygons.for_each_in(indices.clone(), |feature| {
                // The plan rests on estimates, and this is the exact count.
                fits &= feature.vertex_count() as u64 <= room;
                if fits {
                    encode(feature, &mut batch);
                }
            });
            if fits { Ok((indices.end, batch)) } else { Err(too_large()) }
        };

        let mut encoded: Vec<(usize, B)> = Vec::new();
        for wave in waves.iter().chain([&Vec::new()]) {
            let store_last = || {
                encoded.into_iter().try_for_each(|(done, batch)| {
                    store(batch)?;
                    report(self.progress, done as u64, self.polygons.len() as u64)
                })
            };
            let (stored, next): (Result<()>, Result<_>) =
                rayon::join(store_last, || wave.par_iter().map(encode_batch).collect());
            encoded = stored.and(next)?;
        }
        Ok(())
    }

    /// Cuts the features into batches, and those into waves of which two have `room` for their
    /// vertices. `None` if one feature alone has not.
    fn waves(&self, room: u64) -> Option<Vec<Vec<Range<usize>>>> {
        let (mut waves, mut wave) = (Vec::new(), Vec::new());
        let (mut start, mut in_batch, mut in_wave) = (0, 0, 0);
        for (end, vertices) in (1..).zip(self.polygons.vertex_estimates()) {
            in_batch += Some(vertices).filter(|&vertices| vertices <= room)?;
            if in_batch >= BATCH_VERTICES || end == self.polygons.len() {
                if wave.len() == 2 * rayon::current_num_threads() || in_wave + in_batch > room / 2 {
                    waves.push(std::mem::take(&mut wave));
                    in_wave = 0;
                }
                wave.push(start..end);
                (start, in_batch, in_wave) = (end, 0, in_wave + in_batch);
            }
        }
        waves.push(wave);
        Some(waves)
    }
}
