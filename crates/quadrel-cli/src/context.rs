//! What every command runs with: threads, a memory limit and a console.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use indicatif::HumanCount;
use quadrel::Frame;
use quadrel_io::jobs::{self, Event};
use quadrel_io::{Error, MemoryLimit, RasterFile, RasterFormat, RasterSource, ReadOptions};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::console::Console;
use crate::options::{Global, Input};

pub(crate) struct Context {
    pub console: &'static Console,
    /// What jobs are given. They speak through the console.
    pub job: jobs::Context<'static>,
    pool: ThreadPool,
    /// The raster that will be written, which has the size of those that are read.
    raster_output: OnceLock<(RasterFormat, PathBuf)>,
}

/// A process runs one command, so what that lends to its jobs may as well last to the end.
fn lasting<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

impl Context {
    pub(crate) fn new(global: &Global) -> Result<Self, Error> {
        let console = lasting(Console::new(global.quiet));
        quadrel_process::spare_address_space();
        let pool = ThreadPoolBuilder::new().num_threads(global.threads.unwrap_or(0).into()).build();
        let pool =
            pool.map_err(|error| io::Error::other(format!("cannot start threads: {error}")))?;

        let mut job = jobs::Context::default();
        job.memory_limit = global.memory_limit.map(MemoryLimit::new).unwrap_or_default();
        job.wants_hints = !global.quiet;
        job.wants_summary = !global.quiet;
        job.listener = Some(lasting(move |event: Event<'_>| console.hear(event)));
        if console.has_bars() {
            job.progress = Some(lasting(move |done, total| console.advance(done, total)));
        }
        crate::ending::prepare(job.memory_limit, pool.current_num_threads());
        Ok(Self { console, job, pool, raster_output: OnceLock::new() })
    }

    /// Runs `work` with this context's threads.
    pub(crate) fn install<R: Send>(&self, work: impl FnOnce() -> R + Send) -> R {
        self.pool.install(work)
    }

    /// Opens a raster as the input options say.
    pub(crate) fn open(&self, input: &Input) -> Result<RasterFile<'static>, Error> {
        self.open_for(input, self.raster_output.get().map(|(_, path)| path.as_path()))
    }

    /// The same for a command that writes this raster or picture.
    pub(crate) fn open_for(
        &self,
        input: &Input,
        output: Option<&Path>,
    ) -> Result<RasterFile<'static>, Error> {
        let reading = &input.reading;
        let mut options = ReadOptions::default();
        options.select = reading.select.clone();
        options.merge = reading.merge;
        options.nodata = reading.nodata.unwrap_or_default();
        options.band = reading.band.map(usize::from);
        options.window = reading.window;
        options.crs = reading.crs.clone();
        options.memory_limit = self.job.memory_limit;
        options.progress = self.job.progress;

        // Some files must be read through to be described.
        self.console.hear(Event::Started("reading"));
        let file = options.open_mosaic(&input.paths);
        self.console.hear(Event::Ended);
        let file = file?;
        self.check_output_size(file.describe().labels.frame())?;
        if let Some(path) = output {
            file.check_output(path)?;
        }
        if let count @ 2.. = file.storage().files {
            let hint = format!("{} files are read as one raster", HumanCount(count as u64));
            self.console.hear(Event::Hint(&hint));
        }
        Ok(file)
    }

    /// From now on, an input that is too large for this output is refused before it is read.
    pub(crate) fn expect_output(&self, format: RasterFormat, path: &Path) {
        self.raster_output.get_or_init(|| (format, path.to_owned()));
    }

    pub(crate) fn check_output_size(&self, frame: Frame) -> Result<(), Error> {
        let check = |(format, path): &(RasterFormat, PathBuf)| {
            format.check_size(frame).map_err(|error| error.in_file(path))
        };
        self.raster_output.get().map_or(Ok(()), check)
    }
}
