//! The tests that need no outside reference. Those against GDAL are in the top `tests` folder.

mod jobs;
mod mutations;
mod qdr;
mod targets;
