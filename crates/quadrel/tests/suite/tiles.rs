//! Any tiling gives what the whole raster does. All that is left of a tile goes through bytes.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use fastrand::Rng;
use geo::{Area, Validation};
use quadrel::Connectivity::{Eight, Four};
use quadrel::internal::{
    Answer, Deferred, Fragment, Frontier, Measured, MeasuredTile, Outline, Pixels, Portable,
    Residue, Sieving, Site, Tracing,
};
use quadrel::{
    Builder, Connectivity, Error, Feature, Finished, Grouping, LabelMap, Rect, SieveRule,
};

use crate::dense::Dense;
use crate::polygons::{paint, rings, to_geo};

/// Rasters with both connectivities, each with a generator of its own. Every fifth is all noise.
fn cases(count: u64) -> impl Iterator<Item = (u64, Dense, Connectivity, Rng)> {
    (0..count).flat_map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let values = rng.i64(2..6);
        let dense = match seed % 5 {
            0 => Dense::from_fn(rng.i64(1..50), rng.i64(1..50), |_, _| rng.i64(0..values)),
            _ => Dense::random(seed),
        };
        [Four, Eight].map(|connectivity| (seed, dense.clone(), connectivity, rng.fork()))
    })
}

/// Checks each of those on a thread of the pool. Handing tiny tiles over to one would take longest.
fn check_cases(count: u64, check: impl Fn(u64, Dense, Connectivity, Rng) + Sync) {
    rayon::scope(|_| {
        for (seed, dense, connectivity, rng) in cases(count) {
            check(seed, dense, connectivity, rng);
        }
    });
}

/// Cuts a map at random, starts from each tile, and joins what is left in pairs.
fn sweep<S>(
    map: &LabelMap,
    rng: &mut Rng,
    start: &impl Fn(LabelMap, Site) -> S,
    join: &impl Fn(S, S) -> S,
) -> S {
    let mut waiting = vec![Some(map.frame().rect())];
    let mut left = Vec::new();
    let usual_area = [4, 60, 60, 2000][rng.usize(..4)];
    while let Some(step) = waiting.pop() {
        let Some(rect) = step else {
            let (second, first) = (left.pop().unwrap(), left.pop().unwrap());
            left.push(join(first, second));
            continue;
        };
        if rng.u64(..rect.area()) < usual_area {
            let tile = map.crop(rect).unwrap();
            let site = Site::new(map.frame(), tile.frame(), [rect.x, rect.y]).unwrap();
            left.push(start(tile, site));
            continue;
        }
        let mut cut = |side: u32| if side > 32 && rng.bool() { 32 } else { rng.u32(1..side) };
        let [first, second] = if rect.width > rect.height {
            let width = cut(rect.width);
            [Rect { width, ..rect }, Rect { x: rect.x + width, width: rect.width - width, ..rect }]
        } else {
            let height = cut(rect.height);
            let rest = rect.height - height;
            [Rect { height, ..rect }, Rect { y: rect.y + height, height: rest, ..rect }]
        };
        waiting.extend([None, Some(second), Some(first)]);
    }
    left.pop().unwrap()
}

fn sent<T: Portable>(left: T) -> T {
    T::from_bytes(&left.to_bytes()).unwrap()
}

type Rings = Vec<Vec<[u32; 2]>>;

fn shape(feature: &Feature) -> (i128, u64, u64, Vec<Rings>) {
    let polygons = feature.polygons().map(|polygon| polygon.rings().map(<[_]>::to_vec).collect());
    (feature.value(), feature.area(), feature.perimeter(), polygons.collect())
}

/// The ids that the components of a map have in tiles.
fn place_ids(dense: &Dense, connectivity: Connectivity) -> Vec<u64> {
    let id = |pixels: &Vec<(i64, i64)>| (pixels[0].1 * dense.width + pixels[0].0 + 1) as u64;
    dense.components(connectivity).iter().map(id).collect()
}

fn resolved(map: &LabelMap, tiles: Vec<(Site, Deferred)>, answers: &[Answer]) -> LabelMap {
    let mut by_tile = BTreeMap::<[u32; 2], Vec<Answer>>::new();
    answers.iter().for_each(|&answer| by_tile.entry(answer.token.tile).or_default().push(answer));
    let builder = Builder::new(map.frame());
    for (site, tile) in tiles {
        let origin = [site.rect().x, site.rect().y];
        let own = by_tile.remove(&origin).unwrap_or_default();
        builder.paste(&tile.resolve(own).unwrap(), origin).unwrap();
    }
    builder.finish().unwrap()
}

fn trace_in_tiles(map: &LabelMap, tracing: &Tracing, rng: &mut Rng) -> Vec<Feature> {
    let Grouping::Component(connectivity) = tracing.grouping else { panic!() };
    let (found, disk) = (RefCell::new(Vec::new()), RefCell::new(Vec::new()));
    let keep = |feature: &Feature| found.borrow_mut().push(feature.clone());
    let store = |bytes: &[u8]| {
        let start = disk.borrow().len() as u64;
        disk.borrow_mut().extend(bytes);
        Ok::<_, Error>(start..start + bytes.len() as u64)
    };
    let load = |place: Range<u64>| {
        Ok::<_, Error>(disk.borrow()[place.start as usize..place.end as usize].to_vec())
    };
    let start = |tile, site| {
        let mut left = sent(Frontier::<Outline>::of_tile(&tile, site, connectivity, tracing, keep));
        left.fragments_mut().iter_mut().step_by(3).for_each(|own| own.spill(store).unwrap());
        left
    };
    let join = |mut first: Frontier<Outline>, second| {
        for closed in first.join(second).unwrap().into_iter().flat_map(|own| own.close(tracing)) {
            closed.finish(tracing, load, keep).unwrap();
        }
        first
    };
    assert!(sweep(map, rng, &start, &join).fragments_mut().is_empty());
    let mut found = found.into_inner();
    found.sort_by_key(Feature::id);
    found
}

#[test]
fn outlines_are_those_of_the_whole_raster() {
    check_cases(300, |seed, dense, connectivity, mut rng| {
        let map = dense.map();
        let min_area = [0, 0, 4, 70][rng.usize(..4)];
        let tracing = Tracing { min_area, ..Tracing::exact(Grouping::Component(connectivity)) };
        let found = trace_in_tiles(&map, &tracing, &mut rng);
        let whole = Vec::from_iter(tracing.polygons(&map).iter());
        let ids = place_ids(&dense, connectivity);
        assert_eq!(found.len(), whole.len(), "seed {seed}");
        for (found, whole) in found.iter().zip(&whole) {
            assert_eq!(shape(found), shape(whole), "seed {seed}");
            assert_eq!(found.id(), ids[whole.id() as usize - 1]);
        }
    });
}

/// Valid features that fill the frame, and have each inner edge once in each direction, are a
/// valid coverage.
fn check_coverage(map: &LabelMap, features: &[Feature], seed: u64) {
    let mut edges = HashSet::new();
    let mut area = 0.0;
    for feature in features {
        assert_eq!(to_geo(feature).check_validation(), Ok(()), "seed {seed}");
        area += to_geo(feature).signed_area();
        for edge in rings(feature).into_iter().flat_map(|ring| ring.windows(2)) {
            assert!(edges.insert([edge[0], edge[1]]), "seed {seed}");
        }
    }
    assert_eq!(area, map.frame().area() as f64, "seed {seed}");
    let size = [map.frame().width(), map.frame().height()];
    for &[from, to] in &edges {
        let is_outer = (0..2).any(|k| from[k] == to[k] && [0, size[k]].contains(&from[k]));
        assert!(is_outer || edges.contains(&[to, from]), "seed {seed}");
    }
}

/// Checks that the features with each id add up to one of the exact ones, in order.
fn check_shares(map: &LabelMap, tracing: &Tracing, features: &[Feature], seed: u64) {
    let exact = map.polygons(tracing.grouping);
    let groups = Vec::from_iter(features.chunk_by(|a, b| a.id() == b.id()));
    assert_eq!(groups.len(), exact.len(), "seed {seed}");
    for (shares, whole) in groups.into_iter().zip(exact.iter()) {
        assert_eq!(shares.iter().map(Feature::area).sum::<u64>(), whole.area());
        assert_eq!(shares.iter().map(Feature::perimeter).sum::<u64>(), whole.perimeter());
        for share in shares {
            assert_eq!(share.value(), whole.value());
            assert!(share.vertex_count() as u64 <= tracing.max_vertices.unwrap_or(u64::MAX));
            assert!(tracing.grouping != Grouping::Component(Four) || share.polygons().len() == 1);
        }
        if tracing.tolerance == 0.0 {
            let mut pixels = Vec::from_iter(shares.iter().flat_map(paint));
            pixels.sort_unstable_by_key(|&(x, y)| (y, x));
            assert_eq!(pixels, paint(&whole), "seed {seed}");
        }
    }
    check_coverage(map, features, seed);
}

fn with_no_absent(dense: &Dense) -> LabelMap {
    LabelMap::from_samples(dense.frame(), &dense.samples, None).unwrap()
}

#[test]
fn simplified_and_subdivided_features_are_a_coverage_whole_and_in_tiles() {
    check_cases(120, |seed, dense, connectivity, mut rng| {
        let map = with_no_absent(&dense);
        let mut tracing = Tracing::exact(Grouping::Component(connectivity));
        tracing.tolerance = [0.0, 0.0, 1.0, 6.0][rng.usize(..4)];
        tracing.max_vertices = [None, Some(rng.u64(5..14)), Some(rng.u64(14..200))][rng.usize(..3)];
        check_shares(&map, &tracing, &trace_in_tiles(&map, &tracing, &mut rng), seed);
        if seed % 3 == 0 {
            tracing.grouping = Grouping::Value;
        }
        let whole = Vec::from_iter(tracing.polygons(&map).iter());
        check_shares(&map, &tracing, &whole, seed);
        assert_eq!(whole[whole.len() - 1].id(), map.polygons(tracing.grouping).len() as u64);
    });
}

#[test]
fn a_feature_with_few_enough_vertices_stays_whole() {
    check_cases(40, |seed, dense, connectivity, mut rng| {
        let map = dense.map();
        let mut tracing = Tracing::exact(Grouping::Component(connectivity));
        tracing.min_area = 3;
        let exact = Vec::from_iter(tracing.polygons(&map).iter());
        tracing.max_vertices = exact.iter().map(|own| own.vertex_count() as u64).max();
        let kept = tracing.polygons(&map);
        let is_cut = kept.len() > exact.len();
        assert!(!is_cut && kept.iter().map(|own| own.area()).eq(exact.iter().map(Feature::area)));
        // In tiles, a ring keeps a vertex wherever it meets a cut, and so at most at each step.
        tracing.max_vertices = exact.iter().map(|own| 2 * own.perimeter()).max();
        assert_eq!(trace_in_tiles(&map, &tracing, &mut rng).len(), exact.len(), "seed {seed}");
    });
}

#[test]
fn measurements_and_ids_are_those_of_the_whole_raster() {
    check_cases(300, |seed, dense, connectivity, mut rng| {
        let map = dense.map();
        let (found, tiles) = (RefCell::new(Vec::<Measured>::new()), RefCell::new(Vec::new()));
        let start = |tile, site| {
            let area = Some(|rect: Rect| rect.area() as f64);
            let measured = MeasuredTile::new(&tile, site, connectivity, area, true);
            found.borrow_mut().extend(measured.closed);
            tiles.borrow_mut().push((site, measured.ids.unwrap()));
            sent(measured.frontier)
        };
        let join = |mut first: Frontier<Measured>, second| {
            found.borrow_mut().extend(first.join(second).unwrap());
            first
        };
        sweep(&map, &mut rng, &start, &join);
        let mut found = found.into_inner();
        found.sort_by_key(Measured::id);
        let components = Vec::from_iter(found.iter().map(Measured::component));
        assert_eq!(components, map.components(connectivity), "seed {seed}");
        assert!(found.iter().all(|own| own.integral() == own.component().area() as f64));
        let ids = place_ids(&dense, connectivity);
        assert_eq!(Vec::from_iter(found.iter().map(Measured::id)), ids);

        let answers = Vec::from_iter(found.iter().flat_map(Measured::answers));
        let expected = map.component_map(connectivity).remap(|n| Some(ids[n as usize - 1].into()));
        assert_eq!(resolved(&map, tiles.into_inner(), &answers), expected);
    });
}

#[test]
fn both_sieves_give_the_whole_rasters_result() {
    check_cases(500, |seed, dense, connectivity, mut rng| {
        let map = dense.map();
        let rule = [SieveRule::Thorough, SieveRule::Gdal][rng.usize(..2)];
        let min_area = [2, 3, 6, 12, 40, 500][rng.usize(..6)];
        let sieving = Sieving { min_area, connectivity, rule };
        let keep = |value| seed % 3 == 0 && value == 1;
        let (all, tiles) = (RefCell::new(Vec::new()), RefCell::new(Vec::new()));
        let start = |tile, site| {
            let (residue, deferred, decided) = Residue::of_tile(&tile, site, sieving, keep);
            tiles.borrow_mut().push((site, deferred));
            all.borrow_mut().push(decided);
            sent(residue)
        };
        let join = |first: Residue, second| {
            let (residue, decided) = first.join(second, sieving).unwrap();
            all.borrow_mut().push(decided);
            residue
        };
        sweep(&map, &mut rng, &start, &join);
        let all = all.into_inner();
        let answers = Vec::from_iter(all.iter().flat_map(|own| own.answers.clone()));
        let whole = map.sieve_counting(min_area, connectivity, rule, keep);
        let found = resolved(&map, tiles.into_inner(), &answers);
        assert_eq!(found, whole.labels, "seed {seed} {sieving:?}");
        assert_eq!(all.iter().map(|own| own.specks).sum::<usize>(), whole.specks, "seed {seed}");
        let pairs = map.crosstab(&found).unwrap();
        let changed: u64 = pairs.iter().filter(|([a, b], _)| a != b).map(|row| row.1).sum();
        assert_eq!(all.iter().map(|own| own.changed).sum::<u64>(), changed);
    });
}

#[test]
fn finished_pixels_give_the_whole_rasters_components_and_polygons() {
    check_cases(150, |seed, dense, connectivity, mut rng| {
        let (map, parts) = (dense.map(), RefCell::new(Vec::new()));
        let start = |tile, site: Site| {
            let origin = [site.rect().x, site.rect().y];
            let (frontier, finished) =
                Frontier::<Pixels>::of_tile(&tile, map.frame(), origin, connectivity).unwrap();
            parts.borrow_mut().push(finished);
            frontier
        };
        let join = |mut first: Frontier<Pixels>, second| {
            let mut closed = first.join(second).unwrap();
            let some = closed.split_off(closed.len() / 3);
            let finish = |batch| Finished::new(map.frame(), connectivity, batch).unwrap();
            parts.borrow_mut().extend([closed, some].map(finish));
            first
        };
        sweep(&map, &mut rng, &start, &join);
        let mut found = Vec::new();
        for part in parts.into_inner() {
            let polygons = part.polygons();
            assert!(polygons.iter().map(|feature| feature.id()).eq(part.ids().iter().copied()));
            assert_eq!(polygons.values(), part.labels().values());
            found.extend(polygons.iter().zip(part.labels().components(connectivity)));
        }
        found.sort_by_key(|(feature, _)| feature.id());
        let (features, components): (Vec<_>, Vec<_>) = found.into_iter().unzip();
        assert_eq!(components, map.components(connectivity), "seed {seed}");
        let whole = map.polygons(Grouping::Component(connectivity));
        assert!(features.iter().map(shape).eq(whole.iter().map(|own| shape(&own))), "seed {seed}");
    });
}

#[test]
fn frontiers_that_do_not_fit_are_refused() {
    let map = Dense::random_of_size(1, 30, 20).map();
    let start = |rect: Rect, connectivity| {
        let tile = map.crop(rect).unwrap();
        let site = Site::new(map.frame(), tile.frame(), [rect.x, rect.y]).unwrap();
        MeasuredTile::new(&tile, site, connectivity, None::<fn(Rect) -> f64>, false).frontier
    };
    let (west, east) = (Rect::new(0, 0, 9, 20), Rect::new(9, 0, 21, 20));
    assert!(start(west, Four).join(start(east, Four)).is_ok());
    assert!(start(east, Four).join(start(west, Four)).is_err());
    assert!(start(west, Four).join(start(east, Eight)).is_err());
    assert!(Site::new(map.frame(), map.frame(), [1, 0]).is_err());
    let bytes = start(west, Four).to_bytes();
    assert!(Frontier::<Outline>::from_bytes(&bytes).is_err());
    for at in 0..bytes.len() {
        let mut damaged = bytes.clone();
        damaged[at] ^= 0x41;
        assert!(Frontier::<Measured>::from_bytes(&damaged).is_err());
    }
}
