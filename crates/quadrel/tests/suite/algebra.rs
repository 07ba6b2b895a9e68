use std::collections::BTreeMap;

use fastrand::Rng;
use quadrel::{Frame, Orientation, Rect, Region};

use crate::dense::{ABSENT, Dense, region_of};

fn triples() -> impl Iterator<Item = [Dense; 3]> {
    (0..250).map(|seed| {
        let Dense { width, height, .. } = Dense::random(seed);
        [0, 1, 2].map(|k| Dense::random_of_size(3 * seed + k, width, height))
    })
}

fn check_operators(a: &Dense, b: &Dense) {
    let (first, second) = (a.region(), b.region());
    let (width, height) = (a.width.max(b.width), a.height.max(b.height));
    let by = |rule: fn(bool, bool) -> bool| {
        region_of(width, height, |x, y| rule(a.get((x, y)).is_some(), b.get((x, y)).is_some()))
    };
    assert_eq!(&first | &second, by(|a, b| a | b));
    assert_eq!(&first & &second, by(|a, b| a & b));
    assert_eq!(&first ^ &second, by(|a, b| a ^ b));
    assert_eq!(&first - &second, by(|a, b| a & !b));
    assert_eq!(first.intersection_area(&second), by(|a, b| a & b).area());
    assert_eq!(first.is_disjoint(&second), by(|a, b| a & b).is_empty());
    assert_eq!(first.is_subset(&second), by(|a, b| a & !b).is_empty());
    assert_eq!(first.difference(&second).is_ok(), a.frame() == b.frame());
}

#[test]
fn operators_equal_pixelwise_logic_in_any_frames() {
    triples().for_each(|[a, b, _]| check_operators(&a, &b));
    (0..100).for_each(|seed| check_operators(&Dense::random(seed), &Dense::random(seed + 1)));
}

#[test]
fn a_merge_shared_among_threads_has_no_seams() {
    let mut rng = Rng::with_seed(1);
    let noise = Dense::from_fn(1500, 1100, |_, _| rng.i64(-1..1));
    let inverse = Dense::from_fn(1500, 1100, |x, y| {
        if x < 700 && y > 300 { 0 } else { -1 - noise.samples[(y * 1500 + x) as usize] }
    });
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    pool.install(|| [(&noise, &inverse), (&inverse, &noise)].map(|(a, b)| check_operators(a, b)));
}

#[test]
fn the_laws_of_set_algebra_hold() {
    for [a, b, c] in triples().map(|dense| dense.map(|dense| dense.region())) {
        let (a, b, c) = (&a, &b, &c);
        assert_eq!(!(a | b), !a & !b);
        assert_eq!(a & (b | c), (a & b) | (a & c));
        assert_eq!((a ^ b) ^ c, a ^ (b ^ c));
        assert_eq!(a - b, a & !b);
        assert_eq!((&!!a, &(a | (a & b))), (a, a));
        assert_eq!(a | !a, Region::full(a.frame()).unwrap());
        assert_eq!(a.union_all([b, c]), Ok(a | b | c));
    }
}

#[test]
fn label_maps_combine_pixel_by_pixel() {
    for [a, b, _] in triples() {
        let by = |rule: fn(i64, i64) -> i64| {
            Dense {
                samples: a.samples.iter().zip(&b.samples).map(|(&a, &b)| rule(a, b)).collect(),
                ..a.clone()
            }
            .map()
        };
        assert_eq!(a.map().overlay(&b.map()), Ok(by(|a, b| if b == ABSENT { a } else { b })));
        assert_eq!(
            a.map().remap(|v| (v != 1).then_some(9 - v % 3)),
            by(|a, _| if a.abs() == 1 { ABSENT } else { 9 - a % 3 })
        );
        let sums = a.map().zip_with(&b.map(), |a, b| (a != b).then_some(a + b));
        assert_eq!(sums, Ok(by(|a, b| if a == b || a.min(b) == ABSENT { ABSENT } else { a + b })));

        let mut counts = BTreeMap::new();
        a.pixels()
            .filter_map(|p| Some([a.get(p)?, b.get(p)?]))
            .for_each(|pair| *counts.entry(pair).or_default() += 1);
        assert_eq!(a.map().crosstab(&b.map()), Ok(Vec::from_iter(counts)));
    }
}

#[test]
fn moving_turning_and_painting_equal_indexing() {
    for seed in 0..300 {
        let (dense, mut rng) = (Dense::random(seed), Rng::with_seed(seed));
        let (map, w, h) = (dense.map(), dense.width, dense.height);
        let from = |width, height, source: &dyn Fn(i64, i64) -> (i64, i64)| {
            Dense::from_fn(width, height, |x, y| {
                dense.get(source(x, y)).map_or(ABSENT, |value| value as i64)
            })
        };
        let [dx, dy] = [(); 2].map(|()| rng.i64(-9..9) << rng.u8(..5));
        assert_eq!(map.translate([dx, dy]), Ok(from(w, h, &|x, y| (x - dx, y - dy)).map()));
        let (left, top) = (rng.i64(0..w), rng.i64(0..h));
        let window = from(rng.i64(1..=w - left), rng.i64(1..=h - top), &|x, y| (x + left, y + top));
        let rect = Rect { x: left as u32, y: top as u32, ..window.frame().rect() };
        assert_eq!(map.crop(rect), Ok(window.map()));
        let mut painted = vec![ABSENT; window.samples.len()];
        map.paint(rect, &mut painted, |value| value as i64).unwrap();
        assert_eq!(painted, window.samples);

        for (orientation, expected) in [
            (Orientation::FlipHorizontal, from(w, h, &|x, y| (w - 1 - x, y))),
            (Orientation::FlipVertical, from(w, h, &|x, y| (x, h - 1 - y))),
            (Orientation::HalfTurn, from(w, h, &|x, y| (w - 1 - x, h - 1 - y))),
            (Orientation::Transpose, from(h, w, &|x, y| (y, x))),
            (Orientation::Clockwise, from(h, w, &|x, y| (y, h - 1 - x))),
            (Orientation::CounterClockwise, from(h, w, &|x, y| (w - 1 - y, x))),
            (Orientation::AntiTranspose, from(h, w, &|x, y| (w - 1 - y, h - 1 - x))),
        ] {
            assert_eq!(map.orient(orientation), Ok(expected.map()), "{orientation:?}");
        }
    }
    let full = Region::full(Frame::new(9, 9).unwrap()).unwrap();
    assert!(
        full.translate([i64::MIN, i64::MAX]).unwrap().is_empty()
            && full.crop(Rect::new(5, 5, 5, 1)).is_err()
    );
}
