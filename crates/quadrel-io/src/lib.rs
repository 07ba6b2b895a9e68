//! Files for [`quadrel`]: raster readers and writers, vector writers, and georeferencing.
//!
//! Readers feed the tree a tile or a band of rows at a time, and writers stream, so no step holds
//! the dense raster or all of the polygons.
//!
//! ```
//! use quadrel::{Connectivity, Grouping};
//! use quadrel_io::{Existing, Layer, Output};
//!
//! # let folder = tempfile::tempdir()?;
//! # let source = concat!(env!("CARGO_MANIFEST_DIR"), "/../../samples/island.tif");
//! # let target = folder.path().join("island.geojson");
//! let raster = quadrel_io::read(source)?;
//! let polygons = raster.labels.polygons(Grouping::Component(Connectivity::Four));
//! Layer::new(&polygons, &raster.georef).write(Output::create(&target, Existing::Keep)?)?;
//! assert!(target.exists());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # By task
//!
//! | To | Use |
//! |---|---|
//! | Read a raster | [`read`], [`ReadOptions`], or in parts [`RasterFile`] |
//! | Write one | [`Raster::write`], [`write_distances`] |
//! | Write polygons, or get them as columns | [`Layer`] |
//! | Turn a file of polygons into pixels | [`PolygonFile`] |
//! | Work in bounded memory | [`Tiled`], [`Layer::in_tiles`], [`MemoryLimit`] |
//! | Measure in square metres | [`Measures`], [`Crosstab`], [`GroundArea`] |
//! | Draw a picture | [`Picture`] |
//! | Place pixels on the Earth | [`Georef`], [`Crs`], [`Transform`] |
//!
//! The features `flatgeobuf`, `geopackage` and `geoparquet` are on by default, and each adds a format.
//!
//! # Stability
//!
//! What these pages show keeps working in later releases. Hidden items, which Quadrel's crates
//! share among themselves, and the wording of messages may change.

mod error;
mod georef;
mod lqt;
mod memory;
mod number;
mod output;
mod picture;
mod points;
mod polygon_file;
mod progress;
mod qdr;
mod raster;
mod read;
mod selection;
mod table;
mod text;
mod tiled;
mod totals;
mod vector;
mod word;
mod write;

pub use error::{Error, ErrorKind};
pub use georef::{Crs, Georef, GroundArea, Transform};
pub use lqt::write_lqt;
pub use memory::MemoryLimit;
pub use number::Number;
pub use output::{Existing, Output, Written};
pub use picture::{Picture, PictureFormat};
pub use polygon_file::PolygonFile;
pub use progress::Progress;
pub use raster::{Colors, DataType, Raster};
pub use read::{Nodata, RasterFile, ReadOptions, is_raster, read};
pub use selection::Selection;
pub use tiled::Tiled;
pub use totals::{Crosstab, Measures};
pub use vector::{Columns, Layer, VectorFormat};
pub use write::{RasterFormat, WriteOptions, write_distances};

/// What the command and the Python package need beyond the API.
#[doc(hidden)]
pub mod internal {
    pub use crate::memory::Work;
    pub use crate::points::PointTable;
    pub use crate::table::{Cell, TableFormat, TableWriter};
}

type Result<T> = std::result::Result<T, Error>;
