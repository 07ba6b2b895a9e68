//! What every command runs with: threads, a memory limit and a console.

use std::io;

use quadrel_io::{Error, Raster, ReadOptions};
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
        let reading = &input.reading;
        let raster = self.console.stage("reading", |progress| {
            let mut options = ReadOptions::default();
            options.select = reading.select.clone();
            options.merge = reading.merge;
            options.nodata = reading.nodata.unwrap_or_default();
            options.band = reading.band.map(usize::from);
            options.window = reading.window;
            options.crs = reading.crs.clone();
            options.memory_limit = Some(self.memory_limit);
            options.progress = Some(progress);
            options.read(&input.path)
        })?;
        for note in &raster.notes {
            self.console.warn(format_args!("{}: {note}", input.path.display()));
        }
        Ok(raster)
    }

    /// Reads a raster whose components will be found and whose values will be listed.
    pub(crate) fn read_for_components(&self, input: &Input) -> Result<Raster, Error> {
        let raster = self.read(input)?;
        let labels = &raster.labels;
        if labels.memory_bytes() as u64 + labels.working_bytes() > self.memory_limit {
            return Err(Error::memory_limit("finding its components", self.memory_limit)
                .in_file(&input.path));
        }
        let user_chose = input.reading.nodata.is_some() || input.reading.select.is_some();
        if raster.nodata.is_none() && !raster.masked && !user_chose && labels.values().contains(&0)
        {
            self.console
                .hint("the file declares no nodata, so 0 is a value; --nodata 0 leaves it out");
        }
        Ok(raster)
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
