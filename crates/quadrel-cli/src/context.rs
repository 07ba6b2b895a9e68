//! What every command runs with: threads, a memory limit and a console.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Once, OnceLock};

use quadrel::{Frame, LabelMap, Region};
use quadrel_io::internal::{PointTable, Work};
use quadrel_io::{
    Error, ErrorKind, Georef, MemoryLimit, Progress, Raster, RasterFile, RasterFormat, ReadOptions,
};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::console::Console;
use crate::options::{Global, Input};

/// A raster in memory, or a file that is to be worked through in tiles.
#[expect(clippy::large_enum_variant, reason = "a command has one or two")]
pub(crate) enum Loaded {
    Whole(Raster),
    Tiles(RasterFile<'static>),
}

impl Loaded {
    /// All but the pixels.
    pub(crate) fn describe(&self) -> &Raster {
        match self {
            Self::Whole(raster) => raster,
            Self::Tiles(file) => file.describe(),
        }
    }
}

pub(crate) struct Context {
    pub console: Console,
    pub memory_limit: MemoryLimit,
    pool: ThreadPool,
    hinted: Once,
    /// The raster that will be written, which has the size of those that are read.
    raster_output: OnceLock<(RasterFormat, PathBuf)>,
}

impl Context {
    pub(crate) fn new(global: &Global) -> Result<Self, Error> {
        let console = Console::new(global.quiet);
        let pool = ThreadPoolBuilder::new().num_threads(global.threads.unwrap_or(0).into()).build();
        let pool =
            pool.map_err(|error| io::Error::other(format!("cannot start threads: {error}")))?;
        Ok(Self {
            console,
            memory_limit: global.memory_limit.map(MemoryLimit::new).unwrap_or_default(),
            pool,
            hinted: Once::new(),
            raster_output: OnceLock::new(),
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
        let raster =
            self.console.stage("reading", |bar| self.open(input, merge, Some(bar))?.read())?;
        self.pass_on(&input.path, &raster.notes);
        Ok(raster)
    }

    pub(crate) fn open<'a>(
        &self,
        input: &Input,
        merge: bool,
        progress: Option<Progress<'a>>,
    ) -> Result<RasterFile<'a>, Error> {
        let (reading, mut options) = (&input.reading, ReadOptions::default());
        options.select = reading.select.clone();
        options.merge = merge;
        options.nodata = reading.nodata.unwrap_or_default();
        options.band = reading.band.map(usize::from);
        options.window = reading.window;
        options.crs = reading.crs.clone();
        options.memory_limit = self.memory_limit;
        options.progress = progress;
        let file = options.open(&input.path)?;
        self.check_output_size(file.describe().labels.frame()).map(|()| file)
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

    pub(crate) fn read_points(&self, path: &Path) -> Result<PointTable, Error> {
        let table = PointTable::read(path, self.memory_limit)?;
        self.pass_on(path, table.notes());
        Ok(table)
    }

    pub(crate) fn pass_on(&self, path: &Path, notes: &[String]) {
        notes.iter().for_each(|note| self.console.warn(format_args!("{}: {note}", path.display())));
    }

    /// Reads a raster whose values will be listed.
    pub(crate) fn read_values(&self, input: &Input) -> Result<Raster, Error> {
        let raster = self.read(input)?;
        self.hint_at_zero(input, &raster, false);
        Ok(raster)
    }

    /// `may_have_zero` is true where the values are not known yet.
    fn hint_at_zero(&self, input: &Input, raster: &Raster, may_have_zero: bool) {
        let user_chose = input.reading.nodata.is_some() || input.reading.select.is_some();
        let has_zero = may_have_zero || raster.labels.values().contains(&0);
        if raster.nodata.is_none() && !raster.masked && !user_chose && has_zero {
            self.hinted.call_once(|| {
                self.console
                    .hint("the file declares no nodata, so 0 is a value; --nodata 0 leaves it out")
            });
        }
    }

    /// Reads a raster for work that can also be done in tiles, unless the user gave an option that
    /// `needs_whole` names. It is tiled only where a limit was given and the work might pass it.
    pub(crate) fn load(
        &self,
        input: &Input,
        work: Option<Work>,
        needs_whole: Option<&str>,
    ) -> Result<Loaded, Error> {
        let attempt = self
            .console
            .stage("reading", |bar| self.open(input, input.reading.merge, Some(bar))?.read());
        let attempt = attempt.and_then(|raster| {
            work.iter()
                .try_for_each(|&work| self.afford(input, work, &raster.labels))
                .map(|()| raster)
        });
        let loaded = match (attempt, needs_whole) {
            (Ok(raster), _) => Loaded::Whole(raster),
            (Err(error), _) if error.kind() != ErrorKind::Memory => return Err(error),
            (Err(error), Some(option)) => {
                return Err(Error::options(format!(
                    "{error}; {option} needs the whole tree, so it cannot be done in tiles"
                )));
            }
            (Err(error), None) if !self.memory_limit.is_given() => {
                return Err(Error::options(format!(
                    "{error}; with a --memory-limit, it works a tile at a time within that"
                )));
            }
            (Err(_), None) => Loaded::Tiles(self.open(input, input.reading.merge, None)?),
        };
        self.hint_at_zero(input, loaded.describe(), matches!(loaded, Loaded::Tiles(_)));
        self.pass_on(&input.path, &loaded.describe().notes);
        Ok(loaded)
    }

    pub(crate) fn hint_at_ids(&self) {
        self.console.warn("because of the memory limit it worked in tiles, so an id is the place of a first pixel, y × width + x + 1");
    }

    /// Reads a raster whose values will be listed and whose components will be found.
    pub(crate) fn read_for_components(&self, input: &Input) -> Result<Raster, Error> {
        let raster = self.read_values(input)?;
        self.afford(input, Work::Components, &raster.labels)?;
        Ok(raster)
    }

    /// Refuses a second raster unless it has the size and the grid of the first.
    pub(crate) fn check_grids(&self, rasters: [(&Input, Frame, &Georef); 2]) -> Result<(), Error> {
        Georef::check_grids(
            rasters.map(|(input, frame, place)| (input.path.display(), frame, place)),
        )
    }

    /// Refuses work on an input's tree that would pass the memory limit.
    pub(crate) fn afford(&self, input: &Input, work: Work, labels: &LabelMap) -> Result<(), Error> {
        self.memory_limit.check(work, labels).map_err(|error| error.in_file(&input.path))
    }
}
