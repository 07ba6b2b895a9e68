//! Typed access to the tags of one directory.

use std::fs::File;
use std::io::BufReader;

use tiff::decoder::ifd::Value;
use tiff::decoder::{Decoder, IfdDecoder};
use tiff::tags::{ByteOrder, Tag};
use tiff::{Directory, TiffError};

use crate::{Error, ErrorKind, Result};

pub(super) type Container = Decoder<BufReader<File>>;

pub(super) struct Tags<'a> {
    directory: IfdDecoder<'a>,
    pub file_length: u64,
    pub big_endian: bool,
}

impl<'a> Tags<'a> {
    pub(super) fn new(container: &'a mut Container, directory: &'a Directory) -> Result<Self> {
        let file_length = container.inner().get_ref().metadata()?.len();
        let big_endian = container.byte_order() == ByteOrder::BigEndian;
        Ok(Self { directory: container.read_directory_tags(directory), file_length, big_endian })
    }

    pub(super) fn has(&self, tag: Tag) -> bool {
        self.directory.find_entry(tag).is_some()
    }

    fn value(&mut self, tag: Tag) -> Result<Option<Value>> {
        // A count that the file cannot hold must not size an allocation.
        if self.directory.find_entry(tag).is_some_and(|entry| entry.count() > self.file_length) {
            return Err(Error::truncated());
        }
        self.directory.find_tag(tag).map_err(damage)
    }

    /// Empty if the tag is missing.
    pub(super) fn integers<T: TryFrom<u64>>(&mut self, tag: Tag) -> Result<Vec<T>> {
        let integers = self
            .value(tag)?
            .map(Value::into_u64_vec)
            .transpose()
            .map_err(damage)?
            .unwrap_or_default();
        let narrow =
            |n: u64| T::try_from(n).map_err(|_| Error::malformed(format!("its {tag:?} is {n}")));
        integers.into_iter().map(narrow).collect()
    }

    /// The tag's first number, or `default` if it has none.
    pub(super) fn integer<T: TryFrom<u64>>(&mut self, tag: Tag, default: T) -> Result<T> {
        Ok(self.integers(tag)?.into_iter().next().unwrap_or(default))
    }

    /// Empty if the tag is missing.
    pub(super) fn floats(&mut self, tag: Tag) -> Result<Vec<f64>> {
        Ok(self
            .value(tag)?
            .map(Value::into_f64_vec)
            .transpose()
            .map_err(damage)?
            .unwrap_or_default())
    }

    pub(super) fn text(&mut self, tag: Tag) -> Result<Option<String>> {
        self.value(tag)?.map(Value::into_string).transpose().map_err(damage)
    }
}

pub(super) fn damage(error: TiffError) -> Error {
    match error {
        TiffError::IoError(error) => error.into(),
        TiffError::FormatError(error) => Error::malformed(error),
        TiffError::UnsupportedError(error) => {
            Error::unsupported(format!("this kind of TIFF cannot be read: {error}"))
        }
        TiffError::LimitsExceeded => Error::new(
            ErrorKind::Limit,
            "a tag claims more than the limit of 8 million values (tiles or strips)",
        ),
        error => Error::malformed(error),
    }
}
