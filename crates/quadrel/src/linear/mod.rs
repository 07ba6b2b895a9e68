//! The linear quadtree of Gargantini (1982), stopped at bricks: the working form of every raster.

mod condense;
mod label_map;
mod leaves;
mod notation;
mod paint;
mod ranks;
mod region;
mod subtree;
mod tree;

pub(crate) use condense::{BlockCondenser, Condenser, cover};
pub use label_map::LabelMap;
pub(crate) use ranks::Ranks;
pub use region::Region;
pub(crate) use subtree::Subtree;
pub(crate) use tree::{Entry, Tree};
