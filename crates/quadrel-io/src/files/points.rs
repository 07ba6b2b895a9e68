//! Tables of points, from a file or a pipe.

use std::path::Path;

use crate::formats::csv::points::PointTable;
use crate::places::Location;
use crate::{MemoryLimit, Result};

/// About how many bytes a byte of CSV takes while it is decoded.
const GROWTH: u64 = 3;

impl PointTable {
    /// Reads a file. It fails rather than use more memory than the limit.
    pub(crate) fn read(path: impl AsRef<Path>, memory_limit: MemoryLimit) -> Result<Self> {
        read(path.as_ref(), None, memory_limit)
    }

    /// Reads a file whose x and y are in the columns with these names.
    pub(crate) fn read_columns(
        path: &Path,
        names: &[String; 2],
        memory_limit: MemoryLimit,
    ) -> Result<Self> {
        read(path, Some(names), memory_limit)
    }
}

fn read(path: &Path, names: Option<&[String; 2]>, memory_limit: MemoryLimit) -> Result<PointTable> {
    Location::new(path, memory_limit)
        .read_text(memory_limit, GROWTH)
        .and_then(|text| PointTable::parse(text, names, memory_limit))
        .map_err(|error| error.in_file(path))
}
