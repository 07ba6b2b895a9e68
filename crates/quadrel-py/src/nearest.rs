//! Nearest pixels and points, for many queries at once.

use std::sync::Arc;

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use quadrel::{Match, NearestIndex};
use quadrel_io::internal::Work;
use quadrel_io::{MemoryLimit, Transform};
use rayon::prelude::*;

use crate::arrays::items_of;
use crate::error::{Result, invalid};
use crate::table::{Table, table};
use crate::tree::Tree;
use crate::work::run;

/// About what a match takes while it is found and put in the table.
const MATCH_BYTES: u64 = 200;

#[pyclass(frozen, module = "quadrel._native")]
pub(crate) struct Index {
    index: Arc<NearestIndex>,
    transform: Transform,
    targets: u64,
    is_pixels: bool,
}

fn points(xs: &PyReadonlyArray1<'_, f64>, ys: &PyReadonlyArray1<'_, f64>) -> Result<Vec<[f64; 2]>> {
    Ok(items_of(xs)?.iter().zip(items_of(ys)?).map(|(&x, &y)| [x, y]).collect())
}

#[pymethods]
impl Index {
    #[staticmethod]
    fn of_pixels(py: Python<'_>, tree: Tree, in_pixels: bool) -> Result<Self> {
        let transform = tree.georef.transform.filter(|_| !in_pixels).unwrap_or(Transform::IDENTITY);
        let spacing = transform.spacing().ok_or_else(|| {
            invalid("its pixels are sheared, so distances can only be in pixels; give pixel=True")
        })?;
        run(py, move |_| {
            tree.afford(Work::Distances)?;
            let region = tree.region();
            let index = NearestIndex::from_region(&region).with_spacing(spacing)?.into();
            Ok(Self { index, transform, targets: region.area(), is_pixels: true })
        })
    }

    #[staticmethod]
    fn of_points(xs: PyReadonlyArray1<'_, f64>, ys: PyReadonlyArray1<'_, f64>) -> Result<Self> {
        let points = points(&xs, &ys)?;
        run(xs.py(), move |_| {
            let index = NearestIndex::from_points(&points)?.into();
            Ok(Self {
                index,
                transform: Transform::IDENTITY,
                targets: points.len() as u64,
                is_pixels: false,
            })
        })
    }

    /// A row for each match, and one of rank 0 for each query that has none.
    fn search(
        &self,
        xs: PyReadonlyArray1<'_, f64>,
        ys: PyReadonlyArray1<'_, f64>,
        k: u64,
        radius: f64,
    ) -> Result<Table> {
        let (queries, index, transform) = (points(&xs, &ys)?, self.index.clone(), self.transform);
        let (k, limit, is_pixels) = (k.min(self.targets), MemoryLimit::default(), self.is_pixels);
        run(xs.py(), move |progress| {
            let mut rows: Vec<(u64, u64, Option<Match>)> = Vec::new();
            let [width, height] = transform.spacing().unwrap_or([1.0; 2]);
            let in_reach = (2.0 * radius / width + 1.0) * (2.0 * radius / height + 1.0);
            let most = if is_pixels { k.min(in_reach as u64) } else { k };
            limit.require(
                "the matches",
                most.saturating_mul(MATCH_BYTES),
                "lower k or max_distance",
            )?;
            let search = |&query: &[f64; 2]| {
                index.k_nearest_within(transform.to_pixels(query), most as usize, radius)
            };
            let (mut query, mut step) = (0, 1);
            while query < queries.len() && progress(0, 0).is_continue() {
                let (batch, before) =
                    (&queries[query..queries.len().min(query + step)], rows.len());
                for matches in batch.par_iter().map(search).collect::<Vec<_>>() {
                    rows.extend(matches.is_empty().then_some((query as u64, 0, None)));
                    rows.extend(
                        (1..).zip(matches).map(|(rank, found)| (query as u64, rank, Some(found))),
                    );
                    query += 1;
                }
                limit.require(
                    "the matches",
                    MATCH_BYTES * rows.len() as u64,
                    "lower k or max_distance",
                )?;
                // Batches grow while they find little.
                step = if rows.len() - before < 1 << 15 { 2 * step } else { step.div_ceil(2) };
                // What the queries so far have found foretells the rest.
                let expected =
                    (rows.len() as u64).saturating_mul(queries.len() as u64) / query.max(64) as u64;
                limit.require(
                    "the matches",
                    MATCH_BYTES / 4 * expected,
                    "lower k or max_distance",
                )?;
            }
            let place =
                |found: Option<Match>| found.map_or([f64::NAN; 2], |f| transform.apply(f.position));
            Ok(table!(rows, |&(query, rank, found)| {
                query: count query,
                rank: count rank,
                index: value found.map_or(-1, |found| found.id.into()),
                nearest_x: float place(found)[0],
                nearest_y: float place(found)[1],
                distance: float found.map_or(f64::INFINITY, |found| found.distance),
            }))
        })
    }
}
