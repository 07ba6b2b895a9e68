//! Components as trees, for a caller that stays on its own thread.
//!
//! No job uses this. It serves [`Tiled::components`], whose visitor need not be `Send` and is given
//! pixels, and so fits neither the pipeline nor the fragments that jobs have.

use quadrel::internal::{Frontier, Made, Pixels};
use quadrel::{Connectivity, Finished};

use super::Tiled;
use super::frontiers::{Waiting, batches};
use super::tiling::{Account, Plan, Step, Tiling};
use crate::Result;
use crate::base::spill::Spill;

/// About what tracing takes for each byte of fragments.
const GROWTH: u64 = 8;

pub(super) fn for_each(
    tiled: &Tiled<'_>,
    connectivity: Connectivity,
    mut visit: impl FnMut(&Finished) -> Result<()>,
) -> Result<()> {
    let tiling = Tiling::new(tiled, &[]);
    let spill = Spill::default();
    let mut waiting = Waiting::new(tiled.limit, Pixels::held_bytes);
    let mut account = Account::default();
    let mut plans = vec![Plan::Read(tiling.frame.rect())];
    while let Some(plan) = plans.pop() {
        let frontier = match tiling.follow(plan)? {
            Made::Jobs(parts) => {
                plans.extend(parts.into_iter().rev());
                continue;
            }
            Made::Result(Step::Done(tile)) => {
                tiling.count(&mut account, tile.site.rect().area(), tile.tree_bytes())?;
                let (frontier, finished) = Frontier::<Pixels>::of_tile(
                    &tile.maps[0],
                    tiling.frame,
                    tile.origin(),
                    connectivity,
                )?;
                visit(&finished)?;
                frontier
            }
            Made::Result(Step::Join) => {
                let (frontier, closed) = waiting.join()?;
                for mut batch in batches(closed, tiling.tile_bytes / GROWTH, Pixels::total_bytes) {
                    batch.iter_mut().try_for_each(|own| own.restore(|place| spill.load(place)))?;
                    visit(&Finished::new(tiling.frame, connectivity, batch)?)?;
                }
                frontier
            }
        };
        waiting.push(frontier, |fragment| fragment.spill(|bytes| spill.store(bytes)))?;
    }
    Ok(())
}
