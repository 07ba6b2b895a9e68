//! From a location to its bytes.

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::archive::{self, Archive};
use super::location::{Location, Place};
use super::spool::{GZIP_MAGIC, Spool};
use crate::base::bytes::{FileBytes, SharedBytes, Stream};
use crate::base::spill::Spill;
use crate::base::text::{Text, TextStream};
use crate::base::url::Url;
use crate::base::words::some_of;
use crate::{Error, ErrorKind, MemoryLimit, Result};

/// The most names that are searched for a sidecar in mixed case. GDAL stops at the same number.
const MAX_LISTED: usize = 1000;

/// What has been opened for some locations, and need not be again.
#[derive(Default)]
pub(super) struct Opened {
    limit: MemoryLimit,
    spill: Arc<Spill>,
    archives: Once<Arc<Archive>>,
    members: Once<SharedBytes>,
    gunzipped: Once<SharedBytes>,
    folders: Once<Arc<[OsString]>>,
    #[cfg(feature = "http")]
    resources: Once<Arc<super::http::Resource>>,
    #[cfg(feature = "http")]
    client: OnceLock<super::http::Client>,
}

/// The outcome for each location, which only one thread works out.
struct Once<T>(Mutex<HashMap<PathBuf, Arc<OnceLock<Result<T>>>>>);

impl<T> Default for Once<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T: Clone> Once<T> {
    fn get(&self, location: &Location, make: impl FnOnce() -> Result<T>) -> Result<T> {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = all.entry(location.whole_path()).or_default().clone();
        drop(all);
        slot.get_or_init(make).clone()
    }
}

impl Opened {
    pub(super) fn new(limit: MemoryLimit) -> Self {
        Self { limit, ..Self::default() }
    }
}

impl Location {
    /// The first names in its folder, or none if that cannot be listed. The files of a mosaic share
    /// one listing.
    pub(crate) fn neighbor_names(&self) -> Arc<[OsString]> {
        let names = match &self.place {
            Place::Disk => {
                let folder = self.other(&self.path.with_file_name("."));
                self.opened.folders.get(&folder, || {
                    let entries = fs::read_dir(&folder.path)?.take(MAX_LISTED);
                    Ok(entries.flatten().map(|entry| entry.file_name()).collect())
                })
            }
            Place::Member(archive, own) => archive.archive().map(|archive| {
                let folder = &own[..own.rfind('/').map_or(0, |slash| slash + 1)];
                let names = archive.names().filter_map(|name| name.strip_prefix(folder));
                names.filter(|name| !name.contains('/')).take(MAX_LISTED).map(Into::into).collect()
            }),
            Place::Url(_) | Place::StandardInput => Ok(Arc::default()),
        };
        names.unwrap_or_default()
    }

    /// Whether an ordinary file lies there.
    pub(crate) fn is_file(&self) -> bool {
        match &self.place {
            Place::Disk => self.path.is_file(),
            Place::StandardInput => true,
            Place::Url(url) => self.open_url(url).is_ok(),
            Place::Member(archive, name) => archive.archive().is_ok_and(|it| it.has(name)),
        }
    }

    /// The same, but it fails if a server does not say. One that has no such file may also refuse,
    /// so as not to tell what it has.
    pub(crate) fn exists(&self) -> Result<bool> {
        use io::ErrorKind::{NotFound, PermissionDenied};
        let Place::Url(url) = &self.place else { return Ok(self.is_file()) };
        match self.open_url(url) {
            Err(error) if matches!(error.kind(), ErrorKind::Io(NotFound | PermissionDenied)) => {
                Ok(false)
            }
            outcome => outcome.map(|_| true).map_err(|error| error.in_file(&self.path)),
        }
    }

    /// Its length, if that is known without opening it.
    pub(crate) fn length_on_disk(&self) -> Option<u64> {
        matches!(self.place, Place::Disk).then(|| Some(self.path.metadata().ok()?.len())).flatten()
    }

    /// Opens it to be read at any place, with any gzip undone. Fails for a folder or a pipe.
    pub(crate) fn open(&self) -> Result<SharedBytes> {
        let bytes = self.open_as_stored()?;
        if bytes.head(3)? != GZIP_MAGIC {
            return Ok(bytes);
        }
        let Opened { gunzipped, spill, limit, .. } = &*self.opened;
        gunzipped.get(self, || Ok(Arc::new(Spool::of_gzip(&*bytes, spill, *limit)?)))
    }

    fn open_as_stored(&self) -> Result<SharedBytes> {
        match &self.place {
            Place::Disk => open_file(&self.path),
            Place::StandardInput => standard_input(),
            Place::Url(url) => self.open_url(url),
            Place::Member(outer, name) => {
                let archive = outer.archive()?;
                if !archive.has(name) {
                    let held = some_of(archive.names());
                    let message = format!("the archive has no such member; it holds {held}");
                    return Err(Error::new(ErrorKind::Io(io::ErrorKind::NotFound), message));
                }
                let Opened { members, spill, limit, .. } = &*self.opened;
                members.get(self, || archive.unpack(name, spill, *limit))
            }
        }
    }

    #[cfg(feature = "http")]
    fn open_url(&self, url: &Url) -> Result<SharedBytes> {
        use super::http::{Client, Resource};

        let Opened { resources, client, spill, .. } = &*self.opened;
        let open = || Resource::open(client.get_or_init(Client::new), url, spill).map(Arc::new);
        Ok(resources.get(self, open)?.bytes())
    }

    #[cfg(not(feature = "http"))]
    fn open_url(&self, _: &Url) -> Result<SharedBytes> {
        Err(Error::unsupported("this build cannot read a URL; turn on the Cargo feature http"))
    }

    pub(super) fn archive(&self) -> Result<Arc<Archive>> {
        let open = || Archive::open(self.open()?).map(Arc::new);
        self.opened.archives.get(self, open).map_err(|error| error.in_file(&self.path))
    }

    /// Whether it is a pipe or a device, which can be read only once, and from its start.
    pub(crate) fn is_pipe(&self) -> bool {
        let is_special = |found: fs::Metadata| !found.is_file() && !found.is_dir();
        matches!(self.place, Place::Disk) && self.path.metadata().is_ok_and(is_special)
    }

    /// Itself, or if it is a zip archive the one member that `is_wanted`, which is a `noun`.
    pub(crate) fn unzipped(self, noun: &str, is_wanted: impl Fn(&Self) -> bool) -> Result<Self> {
        if self.is_pipe() || !archive::MAGICS.contains(&&self.open()?.head(4)?[..]) {
            return Ok(self);
        }
        let archive = self.archive()?;
        let is_hidden = |name: &&str| name.rsplit('/').next().is_some_and(|it| it.starts_with('.'));
        let names = archive.names().filter(|name| !is_hidden(name));
        let wanted = Vec::from_iter(names.filter(|name| is_wanted(&self.member(name))));
        let example = |name: &str| self.member(name).path.display().to_string();
        Err(match wanted[..] {
            [only] => return Ok(self.member(only)),
            [] => Error::unsupported(format!(
                "it is a zip archive in which no member is named as a {noun}; it holds {}",
                some_of(archive.names()),
            )),
            [first, ..] => Error::options(format!(
                "it is a zip archive with more than one {noun}: {}; name one, as in {}",
                some_of(&wanted),
                example(first),
            )),
        })
    }

    /// Lets `work` have it as a file on disk, which is a temporary copy if need be.
    #[cfg(feature = "geopackage")]
    pub(crate) fn with_file<R>(&self, work: impl FnOnce(&Path) -> Result<R>) -> Result<R> {
        if matches!(self.place, Place::Disk) && self.open_as_stored()?.head(3)? != GZIP_MAGIC {
            return work(&self.path);
        }
        let bytes = self.open()?;
        bytes.expect(&mut std::iter::once(0..bytes.length()));
        let mut copy = crate::Output::temporary("copy")?;
        io::copy(
            &mut io::BufReader::with_capacity(1 << 20, Stream::starting_at(bytes, 0)),
            &mut copy,
        )?;
        work(copy.temporary_path())
    }

    /// Reads all of it as text, even from a pipe. `growth` is as for [`TextStream::read_all`].
    pub(crate) fn read_text(&self, memory_limit: MemoryLimit, growth: u64) -> Result<Text> {
        self.stream_text()?.read_all(memory_limit, growth)
    }

    /// Opens it to be read once from its start, even if it is a pipe.
    pub(crate) fn stream_text(&self) -> Result<TextStream> {
        if self.is_pipe() {
            return TextStream::new(Box::new(fs::File::open(&self.path)?));
        }
        TextStream::new(Box::new(Stream::starting_at(self.open()?, 0)))
    }
}

fn open_file(path: &Path) -> Result<SharedBytes> {
    // To open a pipe would wait for its writer, so the kind is looked at first.
    let metadata = fs::metadata(path)?;
    if metadata.is_dir() {
        return Err(Error::new(
            ErrorKind::Io(io::ErrorKind::IsADirectory),
            "it is a folder, not a file",
        ));
    }
    if !metadata.is_file() {
        return Err(Error::options(
            "a pipe or a device cannot be read by its name; give - for standard input, or save it as a file",
        ));
    }
    Ok(Arc::new(FileBytes::open(path)?))
}

/// A process has one, and may be asked for it twice.
fn standard_input() -> Result<SharedBytes> {
    static KEPT: OnceLock<Result<SharedBytes>> = OnceLock::new();
    let keep = || -> Result<SharedBytes> {
        if io::stdin().is_terminal() {
            return Err(Error::options("it is a terminal; pipe a file into it, or name one"));
        }
        Ok(Arc::new(Spool::of(io::stdin().lock(), &Arc::default(), |_| Ok(()))?))
    };
    KEPT.get_or_init(keep).clone()
}
