//! What every command runs with: threads, a memory limit and a console.

use std::io;
use std::path::Path;

use quadrel::{Frame, LabelMap, Region};
use quadrel_io::{Error, Georef, PointTable, Raster, ReadOptions};
use rayon::{ThreadPool, ThreadPoolBuilder};
use sysinfo::System;

use crate::console::Console;
use crate::options::{Global, Input};

pub(crate) struct Context {
    pub console: Console,
    pub memory_limit: u64,
    pool: ThreadPool,
}

impl Context {
    pub(crate) fn new(global: &Global) -> Result<Self, Error> {
        let console = Console::new(global.quiet);
        let pool = ThreadPoolBuilder::new().num_threads(global.threads.unwrap_or(0).into()).build();
        let pool =
            pool.map_err(|error| io::Error::other(format!("cannot start threads: {error}")))?;
        Ok(Self {
            console,
            memory_limit: global.memory_limit.unwrap_or_else(default_memory_limit),
            pool,
        })
    }

    /// Runs `work` with this context's threads.
    pub(crate) fn install<R: Send>(&self, work: impl FnOnce() -> R + Send) -> R {
        self.pool.install(work)
    }

    /// Reads a raster, and passes on what the reader has to say.
    pub(crate) fn read(&self, input: &Input) -> Result<Raster, Error> {
        self.read_merged(input, input.reading.merge)
    }

    /// Reads the region of a raster: its selected pixels, or else those present and not 0. They
    /// have the value 1.
    pub(crate) fn read_region(&self, input: &Input) -> Result<(Region, Georef), Error> {
        let raster = self.read_merged(input, true)?;
        Ok((raster.labels.select(|_| true), raster.georef))
    }

    pub(crate) fn read_merged(&self, input: &Input, merge: bool) -> Result<Raster, Error> {
        let reading = &input.reading;
        let raster = self.console.stage("reading", |progress| {
            let mut options = ReadOptions::default();
            options.select = reading.select.clone();
            options.merge = merge;
            options.nodata = reading.nodata.unwrap_or_default();
            options.band = reading.band.map(usize::from);
            options.window = reading.window;
            options.crs = reading.crs.clone();
            options.memory_limit = Some(self.memory_limit);
            options.progress = Some(progress);
            options.read(&input.path)
        })?;
        self.pass_on(&input.path, &raster.notes);
        Ok(raster)
    }

    pub(crate) fn read_points(&self, path: &Path) -> Result<PointTable, Error> {
        let table = PointTable::read(path, Some(self.memory_limit))?;
        self.pass_on(path, table.notes());
        Ok(table)
    }

    fn pass_on(&self, path: &Path, notes: &[String]) {
        notes.iter().for_each(|note| self.console.warn(format_args!("{}: {note}", path.display())));
    }

    /// Reads a raster whose values will be listed.
    pub(crate) fn read_values(&self, input: &Input) -> Result<Raster, Error> {
        let raster = self.read(input)?;
        let user_chose = input.reading.nodata.is_some() || input.reading.select.is_some();
        if raster.nodata.is_none()
            && !raster.masked
            && !user_chose
            && raster.labels.values().contains(&0)
        {
            self.console
                .hint("the file declares no nodata, so 0 is a value; --nodata 0 leaves it out");
        }
        Ok(raster)
    }

    /// Reads a raster whose values will be listed and whose components will be found.
    pub(crate) fn read_for_components(&self, input: &Input) -> Result<Raster, Error> {
        let raster = self.read_values(input)?;
        self.afford(
            input,
            "finding its components",
            &raster.labels,
            raster.labels.working_bytes(),
        )?;
        Ok(raster)
    }

    /// Refuses a second raster unless it has the size and the grid of the first.
    pub(crate) fn check_grids(&self, rasters: [(&Input, Frame, &Georef); 2]) -> Result<(), Error> {
        let [(_, frame, georef), (_, other_frame, other)] = rasters;
        if frame == other_frame && georef.has_grid_of(other, frame) {
            return Ok(());
        }
        let [first, second] = rasters.map(|(input, frame, georef)| {
            let transform = georef
                .transform
                .map_or("no transform".to_owned(), |t| format!("transform {:?}", t.terms()));
            let unnamed = if georef.has_untranslated_crs() { "a CRS of its own" } else { "no CRS" };
            let crs = georef
                .crs
                .as_ref()
                .map(|crs| crs.epsg().and(Some(crs.to_string())).or(crs.name().map(str::to_owned)));
            format!(
                "{} has {frame} pixels, {transform} and {}",
                input.path.display(),
                crs.flatten().unwrap_or(unnamed.to_owned())
            )
        });
        let mend = match (georef.transform, other.transform) {
            _ if frame != other_frame => "resample one with gdalwarp",
            (Some(_), None) | (None, Some(_)) => "georeference both, or convert both to .png",
            (own, others) if own == others => "if the two CRSs are really one, name it with --crs",
            _ => "resample one with gdalwarp",
        };
        Err(Error::options(format!("the grids differ: {first}, but {second}; {mend}")))
    }

    /// Refuses work that needs more bytes than the limit leaves beside a tree.
    pub(crate) fn afford(
        &self,
        input: &Input,
        work: &str,
        labels: &LabelMap,
        bytes: u64,
    ) -> Result<(), Error> {
        let needed = bytes.saturating_add(labels.memory_bytes() as u64);
        self.require(work, needed, Error::READ_LESS).map_err(|error| error.in_file(&input.path))
    }

    /// Refuses work that needs more bytes than the limit, and says how to need less.
    pub(crate) fn require(&self, work: &str, bytes: u64, mend: &str) -> Result<(), Error> {
        if bytes > self.memory_limit {
            Err(Error::memory_limit(work, self.memory_limit, mend))
        } else {
            Ok(())
        }
    }
}

/// Four fifths of what the machine, or the container, has free.
fn default_memory_limit() -> u64 {
    let Ok(mut system) = System::new() else { return u64::MAX };
    system.refresh_memory();
    let container =
        system.cgroup_limits().map(|limits| limits.total_memory.saturating_sub(limits.rss));
    let free = [Some(system.available_memory()), container].into_iter().flatten();
    free.filter(|&bytes| bytes > 0).min().map_or(u64::MAX, |bytes| bytes / 5 * 4)
}
