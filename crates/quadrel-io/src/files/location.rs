//! Where an input lies. All reading asks the file system here, and nowhere else.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use crate::base::bytes::{FileBytes, SharedBytes};
use crate::base::text::{Text, TextStream};
use crate::{Error, ErrorKind, MemoryLimit, Result};

/// Wildcards match neither a slash nor the dot that hides a file or a folder.
const AS_A_SHELL: glob::MatchOptions = glob::MatchOptions {
    case_sensitive: true,
    require_literal_separator: true,
    require_literal_leading_dot: true,
};

/// The place of one file, which need not exist. It gives that file's bytes and its neighbours.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Location {
    path: PathBuf,
}

impl Location {
    pub(crate) fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into() }
    }

    /// Its name, as messages give it.
    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Whether an ordinary file lies there.
    pub(crate) fn is_file(&self) -> bool {
        self.path.is_file()
    }

    /// The files that it stands for, in order, if it is a folder or a glob.
    pub(crate) fn members(&self) -> Result<Option<Vec<Self>>> {
        let mut paths: Vec<PathBuf> = if self.path.is_dir() {
            let entries = fs::read_dir(&self.path)?.map(|entry| Ok(entry?.path()));
            entries.collect::<Result<_>>()?
        } else if let Some(Ok(matches)) = self.glob().map(|text| glob::glob_with(text, AS_A_SHELL))
        {
            let unreadable = |error: glob::GlobError| {
                let path = error.path().to_owned();
                Error::from(io::Error::from(error)).in_file(&path)
            };
            matches.map(|found| found.map_err(unreadable)).collect::<Result<_>>()?
        } else {
            return Ok(None);
        };
        paths.retain(|path| !path.is_dir());
        paths.sort();
        Ok(Some(paths.into_iter().map(Self::new).collect()))
    }

    /// Whether a new file would be among its [`members`](Self::members).
    pub(crate) fn would_have_member(&self, file: &Path) -> bool {
        let (Ok(file), Ok(whole)) = (std::path::absolute(file), std::path::absolute(&self.path))
        else {
            return false;
        };
        if self.glob().is_some() {
            let pattern = glob::Pattern::new(&whole.to_string_lossy());
            return pattern.is_ok_and(|pattern| pattern.matches_path_with(&file, AS_A_SHELL));
        }
        let folder = file.parent().and_then(|folder| folder.canonicalize().ok());
        folder.is_some() && folder == whole.canonicalize().ok()
    }

    /// A name with `*`, `?` or `[` is a glob unless something has just that name.
    fn glob(&self) -> Option<&str> {
        self.path.to_str().filter(|text| text.contains(['*', '?', '[']) && !self.path.exists())
    }

    /// Opens it to be read at any place, as a raster is. Fails for a folder or a pipe.
    pub(crate) fn open(&self) -> Result<SharedBytes> {
        // To open a pipe would wait for its writer, so the kind is looked at first.
        let metadata = fs::metadata(&self.path)?;
        if metadata.is_dir() {
            let kind = ErrorKind::Io(io::ErrorKind::IsADirectory);
            return Err(Error::new(kind, "it is a folder, not a raster file"));
        }
        if !metadata.is_file() {
            return Err(Error::options(
                "a pipe or a device cannot be read; save it as a file first",
            ));
        }
        Ok(Arc::new(FileBytes::open(&self.path)?))
    }

    /// Reads all of it as text, even from a pipe. `growth` is as for [`TextStream::read_all`].
    pub(crate) fn read_text(&self, memory_limit: MemoryLimit, growth: u64) -> Result<Text> {
        self.stream_text()?.read_all(memory_limit, growth)
    }

    /// Opens it to be read once from its start, even if it is a pipe.
    pub(crate) fn stream_text(&self) -> Result<TextStream> {
        TextStream::new(Box::new(fs::File::open(&self.path)?))
    }

    /// The neighbour whose name is this one's and then `suffix`.
    pub(crate) fn with_suffix(&self, suffix: &str) -> Self {
        let mut name = self.path.as_os_str().to_owned();
        name.push(suffix);
        Self::new(name)
    }

    /// The neighbour with this one's stem.
    pub(crate) fn with_extension(&self, extension: &str) -> Self {
        Self::new(self.path.with_extension(extension))
    }

    /// The neighbour with this name.
    pub(crate) fn with_name(&self, name: &OsStr) -> Self {
        Self::new(self.path.with_file_name(name))
    }

    /// At most `limit` of the names in its folder, or none if that cannot be listed.
    pub(crate) fn neighbor_names(&self, limit: usize) -> Vec<OsString> {
        let Ok(entries) = fs::read_dir(self.path.with_file_name(".")) else {
            return Vec::new();
        };
        entries.take(limit).flatten().map(|entry| entry.file_name()).collect()
    }
}
