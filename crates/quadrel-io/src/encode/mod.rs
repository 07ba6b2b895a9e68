//! From a tree to the samples of a format. Writers paint a tile or a band of rows at a time.

pub(crate) mod samples;

use crate::Progress;

/// How to write a raster.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct WriteOptions<'a> {
    /// Is told how much has been written.
    pub progress: Option<Progress<'a>>,
}

impl<'a> WriteOptions<'a> {
    /// The defaults, but for `progress`.
    pub fn with_progress(progress: Progress<'a>) -> Self {
        Self { progress: Some(progress) }
    }
}

impl std::fmt::Debug for WriteOptions<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("WriteOptions").finish_non_exhaustive()
    }
}
