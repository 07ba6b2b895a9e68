//! Nearest queries against a linear scan.

use fastrand::Rng;
use quadrel::{Frame, Match, NearestIndex, Region};

use crate::dense::Dense;

type Found = (f64, u64, [f64; 2]);

fn check(
    index: &NearestIndex,
    targets: &[(u64, [f64; 2])],
    spacing: [f64; 2],
    query: [f64; 2],
    rng: &mut Rng,
) {
    let squared =
        |position: [f64; 2]| (0..2).map(|k| ((position[k] - query[k]) * spacing[k]).powi(2)).sum();
    let mut scan: Vec<Found> = targets.iter().map(|&(id, at)| (squared(at), id, at)).collect();
    scan.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    scan.iter_mut().for_each(|found| found.0 = found.0.sqrt());
    let plain = |found: Vec<Match>| {
        found.iter().map(|m| (m.distance, m.id, m.position)).collect::<Vec<_>>()
    };

    assert_eq!(plain(index.nearest(query).into_iter().collect()), scan[..scan.len().min(1)]);
    let k = [0, 2, 5, 70, usize::MAX][rng.usize(..5)];
    assert_eq!(plain(index.k_nearest(query, k)), scan[..scan.len().min(k)]);
    // A radius that is exactly some target's distance must include it.
    let radius = scan.get(rng.usize(..100)).map_or(3.0, |found| found.0);
    scan.retain(|found| found.0 <= radius);
    assert_eq!(plain(index.within(query, radius)), scan);
    assert_eq!(plain(index.k_nearest_within(query, k, radius)), scan[..scan.len().min(k)]);
}

#[test]
fn pixel_queries_equal_a_linear_scan() {
    for seed in 0..200 {
        let (dense, mut rng) = (Dense::random(seed), Rng::with_seed(seed));
        let black = dense.pixels().filter(|&pixel| dense.get(pixel).is_some());
        let targets: Vec<_> = black
            .map(|(x, y)| ((y * dense.width + x) as u64, [x as f64 + 0.5, y as f64 + 0.5]))
            .collect();
        let spacing = [[1.0, 1.0], [1.0, 1.0], [30.0, 0.7]][seed as usize % 3];
        let index = NearestIndex::from_region(&dense.region()).with_spacing(spacing).unwrap();
        for _ in 0..15 {
            // Halves of pixels make many ties.
            let query = [dense.width, dense.height].map(|side| match rng.u8(..8) {
                0 => rng.f64() * 2e4 - 1e4,
                1..=3 => rng.f64() * side as f64,
                _ => rng.i64(-4..2 * side + 4) as f64 / 2.0,
            });
            check(&index, &targets, spacing, query, &mut rng);
        }
    }
}

#[test]
fn point_queries_equal_a_linear_scan() {
    for seed in 0..240 {
        let mut rng = Rng::with_seed(seed);
        let point = |rng: &mut Rng| {
            [0, 1].map(|axis| match seed % 6 {
                0 => rng.f64(),
                1 => f64::from(rng.i8(-6..6)),
                2 => rng.f64().powi(20) * 1e6,
                3 if rng.u32(..300) == 0 => 1e60,
                3 => f64::from(rng.u8(..40)) * 0.1,
                4 => 5e6 + f64::from(rng.u16(..300) * axis) * 1e-9,
                _ => [0.0, -0.0, 1e-200][rng.usize(..3)],
            })
        };
        let points: Vec<[f64; 2]> = (0..rng.usize(..1500)).map(|_| point(&mut rng)).collect();
        let targets: Vec<_> = (0..).zip(points.iter().copied()).collect();
        let index = NearestIndex::from_points(&points).unwrap();
        for _ in 0..20 {
            let query = point(&mut rng).map(|at| at + [0.0, 0.0, 0.5, -40.0][rng.usize(..4)]);
            check(&index, &targets, [1.0; 2], query, &mut rng);
        }
    }
}

#[test]
fn neither_empty_space_nor_large_blocks_nor_duplicates_are_scanned() {
    let frame = Frame::new(1 << 31, 1 << 31).unwrap();
    let lone =
        NearestIndex::from_region(&Region::from_pixels(frame, [[(1 << 31) - 1, 0]]).unwrap());
    assert_eq!(lone.nearest([0.5, 0.5]).unwrap().distance, 2_147_483_647.0);

    let quarter = NearestIndex::from_region(&format!("3{}", "X".repeat(30)).parse().unwrap());
    assert_eq!(quarter.nearest([1.05e9, 2e9]).unwrap().position, [1_073_741_824.5, 2e9 - 0.5]);
    assert_eq!(quarter.nearest([7.0, 2e9]).unwrap().distance, 1_073_741_817.5);
    // From this far all 2^60 pixels round to one distance, and the first wins.
    assert_eq!(quarter.nearest([-1e40, 0.0]).unwrap().position, [1_073_741_824.5; 2]);

    let same = NearestIndex::from_points(&vec![[3.0, 4.0]; 500_000]).unwrap();
    for _ in 0..100_000 {
        assert!(
            same.k_nearest([0.0, 0.0], 2)
                .iter()
                .map(|m| (m.id, m.distance))
                .eq([(0, 5.0), (1, 5.0)])
        );
    }
}

#[test]
fn unusable_numbers_are_refused_or_find_nothing() {
    assert!(NearestIndex::from_points(&[[0.0, f64::NAN]]).is_err());
    let index = NearestIndex::from_points(&[[0.0, 0.0]]).unwrap();
    assert_eq!(index.nearest([f64::INFINITY, 0.0]), None);
    assert!(
        index.within([0.0, 0.0], -1.0).is_empty() && index.within([0.0, 0.0], f64::NAN).is_empty()
    );
    assert!(index.with_spacing([0.0, 1.0]).is_err());
}
