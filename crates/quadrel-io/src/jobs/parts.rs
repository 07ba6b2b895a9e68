//! The split and the join by which many processes can share one raster.
//!
//! Each tile is split into whole components and a frontier of those that touch a cut. Frontiers of
//! neighbouring rectangles are joined, until one rectangle is the raster and no frontier is left.

use quadrel::internal::Frontier;
use quadrel::{Builder, Connectivity, Finished, Frame, LabelMap, Rect};

use super::Context;
use crate::{Result, Work};

/// The components of a rectangle of a raster.
#[derive(Debug)]
#[non_exhaustive]
pub struct Cut {
    /// Those that are whole, and were not given before.
    pub finished: Finished,
    /// Those that touch a cut, for [`join_tiles`] of the same release. It is no format to store.
    pub frontier: Vec<u8>,
}

/// Splits the tile whose NW pixel lies at `origin` in the raster's `frame`.
pub fn split_tile(
    frame: Frame,
    tile: &LabelMap,
    origin: [u32; 2],
    connectivity: Connectivity,
    context: &Context<'_>,
) -> Result<Cut> {
    context.memory_limit.check(Work::Polygons, tile)?;
    let builder = Builder::new(frame).memory_limit(context.memory_limit.bytes());
    builder.paste(tile, origin)?;
    let rect = Rect { x: origin[0], y: origin[1], ..tile.frame().rect() };
    let (frontier, finished) = Frontier::of_tile(builder.finish()?, rect, connectivity)?;
    Ok(Cut { finished, frontier: frontier.to_bytes()? })
}

/// Joins the frontiers of two rectangles that share a whole side.
pub fn join_tiles(
    frame: Frame,
    [first, second]: [&[u8]; 2],
    connectivity: Connectivity,
) -> Result<Cut> {
    let mut frontier = Frontier::from_bytes(first)?;
    let fragments = frontier.join(Frontier::from_bytes(second)?)?;
    let finished = Finished::new(frame, connectivity, fragments)?;
    Ok(Cut { finished, frontier: frontier.to_bytes()? })
}
