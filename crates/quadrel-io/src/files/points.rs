//! Tables of points, from a file or a pipe.

use std::path::Path;

use super::vectors::{self, Content};
use crate::features::records::Wanted;
use crate::formats::csv::points::PointTable;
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
    let table =
        vectors::read(path, Wanted::All, None, memory_limit).and_then(|content| match content {
            Content::Features(records) => PointTable::of_records(*records, names),
            Content::Table(stream) => {
                PointTable::parse(stream.read_all(memory_limit, GROWTH)?, names, memory_limit)
            }
        });
    table.map_err(|error| error.in_file(path))
}
