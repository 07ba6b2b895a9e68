//! What is left of a tile, as bytes for a temporary file or for another process.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Error;

/// Something that the same release can read back from bytes. It is not a format for files.
pub trait Portable: Serialize + DeserializeOwned {
    /// Its bytes, and then a checksum of them.
    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = postcard::to_allocvec(self).expect("plain numbers and lists can be packed");
        bytes.extend(checksum::<Self>(&bytes));
        bytes
    }

    /// Undoes [`to_bytes`](Self::to_bytes).
    ///
    /// # Errors
    ///
    /// [`Error::TileMismatch`] if the bytes are damaged, or are of another type or release.
    fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let sound = bytes.split_last_chunk().filter(|&(own, &sum)| checksum::<Self>(own) == sum);
        sound.and_then(|(own, _)| postcard::from_bytes(own).ok()).ok_or(Error::TileMismatch)
    }
}

impl<T: Serialize + DeserializeOwned> Portable for T {}

fn checksum<T>(bytes: &[u8]) -> [u8; 8] {
    let kind = (env!("CARGO_PKG_VERSION"), std::any::type_name::<T>());
    FxBuildHasher.hash_one((kind, bytes)).to_le_bytes()
}
