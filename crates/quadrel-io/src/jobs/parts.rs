//! The steps by which many processes can share one raster.
//!
//! A job runs on each tile, and leaves a *frontier*: what it knows of the components that touch a
//! cut. Frontiers of neighbouring rectangles are joined, until one rectangle is the raster. Each
//! component is finished in one of those steps. All steps of a job need the same options and the
//! same release, and their bytes are no format to store.

use quadrel::LabelMap;
use quadrel::internal::{Answer, Frontier, Measured, Portable, Site};

use super::Context;
use super::stored::Packed;
use crate::tiled::Measuring;
use crate::{Raster, Result, Work};

/// One step of a job.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Part<'a> {
    /// A tile, and where its NW pixel lies in the raster.
    Tile(&'a LabelMap, [u32; 2]),
    /// The frontiers of a rectangle, and of the one that shares all of its east or south side.
    Join([&'a [u8]; 2]),
}

/// What a step leaves for later ones.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Remainder {
    /// For the next join.
    pub frontier: Vec<u8>,
    /// From a tile, if the job makes a raster: its pixels, for [`resolve_tile`].
    pub tile: Vec<u8>,
    /// From a join of such a job: the values that tiles were waiting for.
    pub answers: Vec<u8>,
}

/// The new pixels of the tile at `origin`, from the `answers` of all the joins that took it in.
pub fn resolve_tile(tile: &[u8], origin: [u32; 2], answers: &[&[u8]]) -> Result<LabelMap> {
    let mut own = Vec::new();
    for bytes in answers {
        let all = Vec::<Answer>::from_bytes(bytes)?;
        own.extend(all.into_iter().filter(|answer| answer.token.tile == origin));
    }
    Packed::resolve(tile, own)
}

/// Where a tile lies in the raster that `grid` describes. It fails if work on it would not fit.
pub(super) fn site_of(
    tile: &LabelMap,
    origin: [u32; 2],
    grid: &Raster,
    context: &Context<'_>,
) -> Result<Site> {
    context.memory_limit.check(Work::Polygons, tile)?;
    Ok(Site::new(grid.labels.frame(), tile.frame(), origin)?)
}

impl Part<'_> {
    /// The components that it closes, and what it leaves.
    pub(super) fn measure(
        self,
        grid: &Raster,
        measuring: &Measuring,
        context: &Context<'_>,
    ) -> Result<(Vec<Measured>, Remainder)> {
        let mut left = Remainder::default();
        let (frontier, closed) = match self {
            Self::Tile(tile, origin) => {
                let (frontier, found) = measuring.tile(tile, site_of(tile, origin, grid, context)?);
                if let Some((site, ids)) = found.ids {
                    left.tile = Packed::new(site, ids)?.bytes;
                }
                (frontier, found.closed)
            }
            Self::Join([first, second]) => {
                let mut frontier = Frontier::<Measured>::from_bytes(first)?;
                let closed = frontier.join(Frontier::from_bytes(second)?)?;
                left.answers = Vec::from_iter(closed.iter().flat_map(Measured::answers)).to_bytes();
                (frontier, closed)
            }
        };
        Ok((closed, Remainder { frontier: frontier.to_bytes(), ..left }))
    }
}
