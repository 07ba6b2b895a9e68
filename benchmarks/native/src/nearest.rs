//! Nearest-neighbour queries, on one thread. Positions come in files of `f64` pairs.

use std::fs;
use std::num::NonZero;

use kiddo::{ImmutableKdTree, SquaredEuclidean};
use quadrel::{NearestIndex, Region};
use rstar::{PointDistance, RTree};

use crate::{Result, time};

const K: usize = 10;

fn read_positions(path: &str) -> Result<Vec<[f64; 2]>> {
    let numbers: Vec<f64> =
        fs::read(path)?.as_chunks().0.iter().map(|&bytes| f64::from_ne_bytes(bytes)).collect();
    Ok(numbers.as_chunks().0.to_vec())
}

fn distances(index: &NearestIndex, queries: &[[f64; 2]]) -> Vec<f64> {
    queries.iter().filter_map(|&query| Some(index.nearest(query)?.distance)).collect()
}

/// Prints the seconds to build and to query, and saves the distances.
pub(crate) fn pixels(region: &Region, queries: &str, answers: &str) -> Result<()> {
    let queries = read_positions(queries)?;
    let (build, index) = time(|| NearestIndex::from_region(region));
    let (query, found) = time(|| distances(&index, &queries));
    println!("{build}\t{query}");
    Ok(fs::write(
        answers,
        found.iter().flat_map(|distance| distance.to_ne_bytes()).collect::<Vec<_>>(),
    )?)
}

/// Prints each library's seconds to build, and its seconds for a query of one and of `K` points.
pub(crate) fn points(points: &str, queries: &str) -> Result<()> {
    let (points, queries) = (read_positions(points)?, read_positions(queries)?);
    let mut expected = None;
    // Each function gives the distance of the nearest point, or of the last of the K nearest.
    let mut compare = |name: &str, build: f64, searches: [&dyn Fn([f64; 2]) -> Option<f64>; 2]| {
        let [one, many] = searches
            .map(|search| time(|| queries.iter().filter_map(|&q| search(q)).collect::<Vec<_>>()));
        let count = queries.len() as f64;
        println!("{name}\t{build}\t{}\t{}", one.0 / count, many.0 / count);
        let found = [one.1, many.1].concat();
        let expected: &Vec<f64> = expected.get_or_insert_with(|| found.clone());
        let agrees = found.len() == 2 * queries.len()
            && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1e-12 * b);
        if agrees { Ok(()) } else { Err(format!("{name} finds other distances")) }
    };

    let (build, index) = time(|| NearestIndex::from_points(&points));
    let index = index?;
    compare(
        "Quadrel",
        build,
        [&|q| Some(index.nearest(q)?.distance), &|q| Some(index.k_nearest(q, K).last()?.distance)],
    )?;

    let (build, tree) = time(|| RTree::bulk_load(points.clone()));
    let one = |q| Some(tree.nearest_neighbor(q)?.distance_2(&q).sqrt());
    compare(
        "rstar",
        build,
        [&one, &|q| Some(tree.nearest_neighbor_iter_with_distance_2(q).nth(K - 1)?.1.sqrt())],
    )?;

    let (build, tree) = time(|| ImmutableKdTree::<f64, 2>::new_from_slice(&points));
    let tree = tree?;
    let one =
        |q| Some(tree.query(&q).nearest_one::<SquaredEuclidean<f64>>().execute().distance.sqrt());
    let many = |q| {
        Some(
            tree.query(&q)
                .nearest_n::<SquaredEuclidean<f64>>(NonZero::new(K)?)
                .execute()
                .last()?
                .distance
                .sqrt(),
        )
    };
    Ok(compare("kiddo", build, [&one, &many])?)
}
