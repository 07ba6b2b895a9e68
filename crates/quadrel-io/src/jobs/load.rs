//! How jobs get their pixels: whole or in tiles, within the limit, and with the source's notes.
//!
//! | A job that | Calls |
//! |---|---|
//! | Keeps the values, and lists none | `labels` |
//! | Lists values, so that a hint on 0 is due | `values` |
//! | Takes the region | `region` |
//! | Can work in tiles | `load` |
//! | Could, but for an option | `load_whole` |

use std::borrow::Cow;

use quadrel::{Frame, LabelMap, Region};

use super::Context;
use super::context::about;
use crate::{Error, ErrorKind, Georef, MemoryLimit, RasterSource, Result, Tiled, Work};

/// The pixels of a source, for a job that can also work in tiles.
pub(super) enum Loaded<'a> {
    Whole(Cow<'a, LabelMap>),
    Tiles(Tiled<'a>),
}

impl<'a> Context<'a> {
    /// Reads all of a source.
    pub(super) fn labels<'s>(&self, source: &'s dyn RasterSource) -> Result<Cow<'s, LabelMap>> {
        let labels = self.stage("reading", || source.labels(self.reading()))?;
        self.remark_on(source, Some(&labels));
        Ok(labels)
    }

    /// The same for a job that lists the values.
    pub(super) fn values<'s>(&self, source: &'s dyn RasterSource) -> Result<Cow<'s, LabelMap>> {
        let labels = self.labels(source)?;
        self.hint_at_zero(source, Some(&labels));
        Ok(labels)
    }

    /// Reads the region of a source.
    pub(super) fn region<'s>(&self, source: &'s dyn RasterSource) -> Result<Cow<'s, Region>> {
        let region = self.stage("reading", || source.region(self.reading()))?;
        self.remark_on(source, Some(region.as_labels()));
        Ok(region)
    }

    /// Reads a source for `work`, or turns to tiles if a limit was given and the two might pass it.
    pub(super) fn load(
        &self,
        source: &'a dyn RasterSource,
        work: Option<Work>,
    ) -> Result<Loaded<'a>> {
        match self.read_for(source, work) {
            Err(error) if could_be_tiled(&error, source) && self.memory_limit.is_given() => {
                self.hint_at_zero(source, None);
                self.remark_on(source, None);
                Ok(Loaded::Tiles(self.tiled(source)))
            }
            Err(error) if could_be_tiled(&error, source) => {
                Err(error
                    .followed_by("with a `memory_limit`, it works a tile at a time within that"))
            }
            outcome => outcome.map(Loaded::Whole),
        }
    }

    /// The same where `option` rules tiles out, which a refusal then says.
    pub(super) fn load_whole<'s>(
        &self,
        source: &'s dyn RasterSource,
        work: Option<Work>,
        option: &str,
    ) -> Result<Cow<'s, LabelMap>> {
        self.read_for(source, work).map_err(|error| {
            if !could_be_tiled(&error, source) {
                return error;
            }
            error.followed_by(&format!(
                "{option} needs the whole tree, so it cannot be done in tiles"
            ))
        })
    }

    fn read_for<'s>(
        &self,
        source: &'s dyn RasterSource,
        work: Option<Work>,
    ) -> Result<Cow<'s, LabelMap>> {
        let labels = self.stage("reading", || source.labels(self.reading()))?;
        if let Some(work) = work {
            self.afford(source, work, &labels)?;
        }
        self.hint_at_zero(source, Some(&labels));
        self.remark_on(source, Some(&labels));
        Ok(labels)
    }

    /// Work in tiles that keeps to the limit, even if one component does not fit in it.
    pub(super) fn tiled(&self, source: &'a dyn RasterSource) -> Tiled<'a> {
        let most = self.memory_limit.bytes().max(MemoryLimit::LEAST_BYTES);
        let tiled = Tiled::of(source, self.memory_limit).refusing_components_over(most);
        self.progress.map_or(tiled, |progress| tiled.progress(progress))
    }

    /// Refuses work on a source's tree that would pass the memory limit.
    pub(super) fn afford(
        &self,
        source: &dyn RasterSource,
        work: Work,
        labels: &LabelMap,
    ) -> Result<()> {
        self.memory_limit.check(work, labels).map_err(|error| in_source(error, source))
    }

    /// Passes on what a source has to say, and its hints on the `labels` that were read from it.
    pub(super) fn remark_on(&self, source: &dyn RasterSource, labels: Option<&LabelMap>) {
        self.pass_on(source.path(), &source.describe().notes);
        if let Some(labels) = labels.filter(|_| self.wants_hints) {
            for hint in self.stage("reading", || source.hints(labels)) {
                self.hint(about(source.path(), &hint));
            }
        }
    }

    /// With no `labels`, the values are not known yet, so 0 may be among them.
    fn hint_at_zero(&self, source: &dyn RasterSource, labels: Option<&LabelMap>) {
        let raster = source.describe();
        let has_absent = raster.nodata.is_some() || raster.masked || source.is_filtered();
        if !has_absent && labels.is_none_or(|labels| labels.values().contains(&0)) {
            self.hint("the file declares no nodata, so 0 is a value; `nodata=0` leaves it out");
        }
    }

    /// For a job that gives `area_m2`.
    pub(super) fn warn_of_map_areas(&self, source: &dyn RasterSource) {
        let warning = source.describe().georef.area_warning(frame_of(source));
        self.pass_on(source.path(), warning.as_slice());
    }

    /// For a job that takes or gives lengths in pixels.
    pub(super) fn hint_at_pixel_shape(&self, source: &dyn RasterSource) {
        if self.wants_hints
            && let Some(hint) = source.describe().georef.shape_hint(frame_of(source))
        {
            self.hint(hint);
        }
    }

    /// For a job that has numbered components in tiles.
    pub(super) fn warn_of_ids(&self) {
        self.warn(
            "because of the memory limit it worked in tiles, so an id is the place of a first \
             pixel, y × width + x + 1",
        );
    }
}

/// Tiles cannot help a source that is in memory already.
fn could_be_tiled(error: &Error, source: &dyn RasterSource) -> bool {
    error.kind() == ErrorKind::Memory && !source.is_in_memory()
}

pub(super) fn frame_of(source: &dyn RasterSource) -> Frame {
    source.describe().labels.frame()
}

/// Names the source's file in an error, if it has one.
pub(super) fn in_source(error: Error, source: &dyn RasterSource) -> Error {
    match source.path() {
        Some(path) => error.in_file(path),
        None => error,
    }
}

/// Refuses a second raster unless it has the size and the grid of the first.
pub(super) fn check_grids(first: &dyn RasterSource, second: &dyn RasterSource) -> Result<()> {
    Georef::check_grids([(first, "the first"), (second, "the second")].map(|(source, place)| {
        let name = source.path().map_or(place.to_owned(), |path| path.display().to_string());
        (name, frame_of(source), &source.describe().georef)
    }))
}
