//! Adds pages to a SQLite file that no connection has open.
//!
//! The layout is that of SQLite's "Database File Format". Pages are numbered from 1.

use std::io::{self, BufWriter, Seek, SeekFrom, Write};

pub(super) const PAGE_BYTES: usize = 16_384;

/// The page at 1 GiB. SQLite takes its locks there, and so it must hold nothing.
const LOCK_PAGE: u32 = (1 << 30) / PAGE_BYTES as u32 + 1;

/// Where the file's header has the number of its pages.
const PAGE_COUNT_OFFSET: u64 = 28;

/// Few calls to the system, from a buffer that still fits a core's cache.
const BUFFER_BYTES: usize = 16 * PAGE_BYTES;

pub(super) struct Pages<W: Write> {
    out: BufWriter<W>,
    /// The number of the last page so far.
    last: u32,
}

impl<W: Write + Seek> Pages<W> {
    /// Starts after the pages that the file has.
    pub(super) fn new(mut file: W) -> io::Result<Self> {
        let last = (file.seek(SeekFrom::End(0))? / PAGE_BYTES as u64) as u32;
        Ok(Self { out: BufWriter::with_capacity(BUFFER_BYTES, file), last })
    }

    /// The number that the next page will get.
    pub(super) fn next(&self) -> u32 {
        Self::after(self.last)
    }

    /// The number of the page that is added after this one.
    pub(super) fn after(page: u32) -> u32 {
        let next = page.saturating_add(1);
        if next == LOCK_PAGE { next + 1 } else { next }
    }

    /// Adds a page that has these bytes, one slice after another, and then zeros. Returns its number.
    pub(super) fn add(&mut self, slices: &[&[u8]]) -> io::Result<u32> {
        const ZEROS: &[u8] = &[0; PAGE_BYTES];
        let number = self.next();
        if number == u32::MAX {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        if number == LOCK_PAGE + 1 {
            self.out.write_all(ZEROS)?;
        }
        let mut length = 0;
        for slice in slices {
            self.out.write_all(slice)?;
            length += slice.len();
        }
        self.out.write_all(&ZEROS[length..])?;
        self.last = number;
        Ok(number)
    }

    /// Overwrites a whole page that the file had already.
    pub(super) fn replace(&mut self, number: u32, page: &[u8]) -> io::Result<()> {
        self.out.seek(SeekFrom::Start(u64::from(number - 1) * PAGE_BYTES as u64))?;
        self.out.write_all(page)?;
        self.out.seek(SeekFrom::End(0)).map(drop)
    }

    /// Tells the header how many pages there are now.
    pub(super) fn finish(mut self) -> io::Result<()> {
        self.out.seek(SeekFrom::Start(PAGE_COUNT_OFFSET))?;
        self.out.write_all(&self.last.to_be_bytes())?;
        self.out.flush()
    }
}
