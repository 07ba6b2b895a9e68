//! Bytes that can be read at any place. Every reader takes its input from here.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::{Deref, Range};
use std::path::Path;
use std::sync::Arc;

/// Bytes of a known length, which any number of threads may read at once.
///
/// To ask for bytes past the end gives [`io::ErrorKind::UnexpectedEof`], which the user sees as a
/// truncated file.
pub(crate) trait ByteSource: Send + Sync {
    fn length(&self) -> u64;

    /// Fills `out` with the bytes from `offset` on. Fails if there are too few.
    fn read_at(&self, offset: u64, out: &mut [u8]) -> io::Result<()>;

    /// Says which bytes will be read soon, so that a distant source can fetch them together.
    fn expect(&self, _ranges: &mut dyn Iterator<Item = Range<u64>>) {}

    /// Whether it has `count` bytes from `offset` on.
    fn holds(&self, offset: u64, count: u64) -> bool {
        offset.checked_add(count).is_some_and(|end| end <= self.length())
    }

    /// How many of the `count` bytes from `offset` on it has.
    fn available(&self, offset: u64, count: u64) -> u64 {
        count.min(self.length().saturating_sub(offset))
    }

    /// The `count` bytes from `offset` on. Nothing is allocated unless they are there.
    fn to_vec(&self, offset: u64, count: u64) -> io::Result<Vec<u8>> {
        if !self.holds(offset, count) {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let mut bytes = vec![0; count as usize];
        self.read_at(offset, &mut bytes)?;
        Ok(bytes)
    }

    /// The first `count` bytes, or all of them if there are fewer.
    fn head(&self, count: u64) -> io::Result<Vec<u8>> {
        self.to_vec(0, self.available(0, count))
    }

    /// All the bytes. The caller has checked that they fit in memory.
    fn whole(&self) -> io::Result<Cow<'_, [u8]>> {
        self.to_vec(0, self.length()).map(Cow::Owned)
    }
}

/// A source that a decoder keeps, to read pixels from later.
pub(crate) type SharedBytes = Arc<dyn ByteSource>;

/// An open file. Each read names its own position, so threads share it with no lock.
pub(crate) struct FileBytes {
    file: File,
    length: u64,
}

impl FileBytes {
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        Ok(Self { file, length })
    }
}

impl ByteSource for FileBytes {
    fn length(&self) -> u64 {
        self.length
    }

    #[cfg(unix)]
    fn read_at(&self, offset: u64, out: &mut [u8]) -> io::Result<()> {
        use std::os::unix::fs::FileExt;

        self.file.read_exact_at(out, offset)
    }

    #[cfg(windows)]
    fn read_at(&self, offset: u64, out: &mut [u8]) -> io::Result<()> {
        use std::os::windows::fs::FileExt;

        let mut filled = 0;
        while filled < out.len() {
            match self.file.seek_read(&mut out[filled..], offset + filled as u64) {
                Ok(0) => return Err(io::ErrorKind::UnexpectedEof.into()),
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}

/// Bytes that are already in memory: the caller's, or all that came through a pipe.
pub(crate) struct MemoryBytes<'a>(pub Cow<'a, [u8]>);

impl ByteSource for MemoryBytes<'_> {
    fn length(&self) -> u64 {
        self.0.len() as u64
    }

    fn read_at(&self, offset: u64, out: &mut [u8]) -> io::Result<()> {
        if !self.holds(offset, out.len() as u64) {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let start = offset as usize;
        out.copy_from_slice(&self.0[start..start + out.len()]);
        Ok(())
    }

    fn whole(&self) -> io::Result<Cow<'_, [u8]>> {
        Ok(Cow::Borrowed(&self.0))
    }
}

/// Some of the bytes of another source.
pub(crate) struct Slice {
    pub whole: SharedBytes,
    pub range: Range<u64>,
}

impl ByteSource for Slice {
    fn length(&self) -> u64 {
        self.range.end - self.range.start
    }

    fn read_at(&self, offset: u64, out: &mut [u8]) -> io::Result<()> {
        if !self.holds(offset, out.len() as u64) {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        self.whole.read_at(self.range.start + offset, out)
    }

    fn expect(&self, ranges: &mut dyn Iterator<Item = Range<u64>>) {
        let place = |offset: u64| self.range.start + offset.min(self.length());
        self.whole.expect(&mut ranges.map(|range| place(range.start)..place(range.end)));
    }
}

/// A source as a stream, for a parser that reads from start to end. It has no buffer.
pub(crate) struct Stream<B> {
    bytes: B,
    position: u64,
}

pub(crate) type ByteReader<'a> = Stream<&'a dyn ByteSource>;

impl<'a> ByteReader<'a> {
    pub(crate) fn new(bytes: &'a dyn ByteSource) -> Self {
        Self { bytes, position: 0 }
    }
}

impl Stream<SharedBytes> {
    /// A stream that keeps its source.
    pub(crate) fn starting_at(bytes: SharedBytes, position: u64) -> Self {
        Self { bytes, position }
    }
}

impl<B: Deref<Target: ByteSource>> Read for Stream<B> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.available(self.position, out.len() as u64) as usize;
        if count > 0 {
            self.bytes.read_at(self.position, &mut out[..count])?;
            self.position += count as u64;
        }
        Ok(count)
    }
}

impl<B: Deref<Target: ByteSource>> Seek for Stream<B> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        let position = match target {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
            SeekFrom::End(step) => self.bytes.length().checked_add_signed(step),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_file_and_memory_give_the_same_bytes_and_the_same_end() {
        let content = b"0123456789";
        let mut saved = tempfile::NamedTempFile::new().unwrap();
        saved.write_all(content).unwrap();
        let file = FileBytes::open(saved.path()).unwrap();
        let memory = MemoryBytes(content.into());

        for bytes in [&file as &dyn ByteSource, &memory] {
            assert_eq!(bytes.to_vec(7, 3).unwrap(), b"789");
            assert_eq!(bytes.head(99).unwrap(), content);
            assert_eq!(*bytes.whole().unwrap(), *content);
            let past_end = bytes.read_at(8, &mut [0; 3]).unwrap_err();
            assert_eq!(past_end.kind(), io::ErrorKind::UnexpectedEof);
            assert!(bytes.to_vec(1, u64::MAX).is_err());

            let mut reader = ByteReader::new(bytes);
            reader.seek(SeekFrom::End(-4)).unwrap();
            assert_eq!(io::read_to_string(&mut reader).unwrap(), "6789");
            reader.seek(SeekFrom::Current(5)).unwrap();
            assert_eq!(reader.read(&mut [0; 3]).unwrap(), 0);
            assert!(reader.seek(SeekFrom::End(-11)).is_err());
        }
    }
}
