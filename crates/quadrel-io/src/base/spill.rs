//! Bytes that are put aside on disk until they are needed.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use crate::{Error, ErrorKind, Result};

/// A temporary file that has no name, and is made when it is first needed. Threads may share it.
#[derive(Default)]
pub(crate) struct Spill(Mutex<Option<File>>);

impl Spill {
    /// Keeps some bytes, and says where.
    pub(crate) fn store(&self, bytes: &[u8]) -> Result<Range<u64>> {
        self.with_file(|file| {
            let start = file.seek(SeekFrom::End(0))?;
            file.write_all(bytes)?;
            Ok(start..start + bytes.len() as u64)
        })
    }

    /// The bytes that were kept at a place.
    pub(crate) fn load(&self, place: Range<u64>) -> Result<Vec<u8>> {
        let mut bytes = vec![0; (place.end - place.start) as usize];
        self.read_at(place.start, &mut bytes).map(|()| bytes)
    }

    pub(crate) fn read_at(&self, offset: u64, out: &mut [u8]) -> Result<()> {
        self.with_file(|file| {
            file.seek(SeekFrom::Start(offset))?;
            file.read_exact(out)
        })
    }

    fn with_file<R>(&self, work: impl FnOnce(&mut File) -> io::Result<R>) -> Result<R> {
        let outcome = match &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(file) => work(file),
            empty => tempfile::tempfile().and_then(|file| work(empty.insert(file))),
        };
        outcome.map_err(|error| {
            let variable = if cfg!(windows) { "TMP" } else { "TMPDIR" };
            let message = format!(
                "a temporary file cannot be kept here: {error}; {variable} names the folder"
            );
            Error::new(ErrorKind::Io(error.kind()), message).in_file(&std::env::temp_dir())
        })
    }
}
