//! Polygons, traced and encoded in tiles on all threads.

use quadrel::internal::{Closed, Frontier, Outline, Tracing};
use quadrel::{Connectivity, Feature};

use super::Tiled;
use super::frontiers::{Waiting, batches};
use super::tiling::{Later, Step, Tile, Tiling};
use crate::Result;
use crate::base::spill::Spill;

/// About how many points of closed components are one thread's job.
const JOB_POINTS: u64 = 1 << 16;

/// About what a point takes while its component is put together and encoded.
const POINT_BYTES: u64 = 64;

/// The least that it takes: itself, and two floats.
const LEAST_POINT_BYTES: u64 = 24;

impl Tiled<'_> {
    /// Shows each feature to `add`, with the `T` that gathers those of its tile or join. Each `T`
    /// is made into an `S` by `seal` on the same thread, and `store` gets those in order.
    pub(crate) fn trace<T: Default, S: Send>(
        &self,
        connectivity: Connectivity,
        tracing: &Tracing,
        add: impl Fn(&mut T, &Feature) + Sync,
        seal: impl Fn(T) -> Result<S> + Sync,
        mut store: impl FnMut(S) -> Result<()> + Send,
    ) -> Result<()> {
        let spill = Spill::default();
        let work = |Tile { site, maps }: Tile| {
            let mut found = T::default();
            let visit = |feature: &Feature| add(&mut found, feature);
            let frontier =
                Frontier::<Outline>::of_tile(&maps[0], site, connectivity, tracing, visit);
            Ok((Some(frontier), seal(found)?))
        };
        let finish = |batch: Vec<Closed>| {
            let mut found = T::default();
            for closed in batch {
                closed.finish(tracing, |place| spill.load(place), |own| add(&mut found, own))?;
            }
            Ok((None, seal(found)?))
        };

        let mut waiting = Waiting::new(self.limit, Outline::held_bytes);
        let put_aside = |outline: &mut Outline| outline.spill(|bytes| spill.store(bytes));
        Tiling::new(self, &[]).run(work, finish, |step| {
            if let Step::Done((frontier, sealed)) = step {
                store(sealed)?;
                frontier.map_or(Ok(()), |frontier| waiting.push(frontier, put_aside))?;
                return Ok(Vec::new());
            }
            let (mut frontier, closed) = waiting.join()?;
            if tracing.max_vertices.is_none() {
                let points =
                    closed.iter().chain(&*frontier.fragments_mut()).map(Outline::least_points);
                self.afford_component(LEAST_POINT_BYTES * points.max().unwrap_or(0))?;
            }
            waiting.push(frontier, put_aside)?;
            let closed = closed.into_iter().flat_map(|outline| outline.close(tracing)).collect();
            let later = |work: Vec<Closed>| Later {
                bytes: POINT_BYTES * work.iter().map(Closed::points).sum::<u64>(),
                work,
            };
            Ok(batches(closed, JOB_POINTS, Closed::points).into_iter().map(later).collect())
        })
    }
}
