use quadrel::{Builder, Error, Frame, LabelMap, Rect, Region, Tile, Value};

use crate::dense::{ABSENT, Dense};

#[test]
fn a_map_gives_back_its_pixels() {
    for dense in (0..300).map(Dense::random) {
        let map = dense.map();
        for (x, y) in Dense::from_fn(dense.width + 9, dense.height + 9, |_, _| 0).pixels() {
            assert_eq!(map.get(x as u32, y as u32), dense.get((x, y)));
        }
        assert_eq!(map.area(), dense.pixels().filter_map(|p| dense.get(p)).count() as u64);
        assert_eq!(map.get(u32::MAX, 0), None);
    }
}

#[test]
fn leaves_are_the_maximal_uniform_blocks_in_z_order() {
    for dense in (0..300).map(Dense::random) {
        let black = dense.leaves().into_iter().filter_map(|(block, value)| Some((block, value?)));
        let (map, expected): (_, Vec<_>) = (dense.map(), black.collect());
        assert_eq!(map.leaves().collect::<Vec<_>>(), expected);
        assert_eq!(map.leaf_count(), expected.len() as u64);
    }
}

#[test]
fn any_tiling_in_any_order_gives_the_same_tree() {
    for seed in 0..400 {
        let (dense, mut rng) = (Dense::random(seed), fastrand::Rng::with_seed(seed));
        let (frame, stride) = (dense.frame(), dense.width as usize);
        let (width, height) = (rng.u32(1..90), rng.u32(1..40));
        let mut rects = Vec::new();
        for y in (0..frame.height()).step_by(height as usize) {
            let row = (0..frame.width()).step_by(width as usize);
            rects.extend(
                row.filter_map(|x| Rect::new(x, y, width, height).intersection(frame.rect())),
            );
        }
        if rng.bool() {
            rng.shuffle(&mut rects);
        }
        // The mask alone says what is absent, with several bytes for "present".
        let samples: Vec<i64> = dense.samples.iter().map(|&sample| sample.max(0)).collect();
        let mask: Vec<u8> = (0..samples.len())
            .map(|k| if dense.samples[k] == ABSENT { 0 } else { 255 - u8::from(k % 97 == 0) })
            .collect();

        let builder = Builder::new(frame);
        for rects in rects.chunks(rng.usize(1..50)) {
            let added = builder.part(|part| {
                rects.iter().try_for_each(|&rect| {
                    let first = rect.y as usize * stride + rect.x as usize;
                    let tile =
                        Tile::new(rect, &samples[first..], stride)?.masked(&mask[first..])?;
                    part.add(tile, |sample| Some(sample.into()))
                })
            });
            added.unwrap();
        }
        assert_eq!(builder.finish().unwrap(), dense.map(), "seed {seed}");
    }
}

#[test]
fn every_sample_type_gives_the_same_tree() {
    fn convert<T: quadrel::Sample + Into<Value>>(dense: &Dense, cast: fn(i64) -> T) -> LabelMap {
        let samples: Vec<T> = dense.samples.iter().copied().map(cast).collect();
        LabelMap::from_samples(dense.frame(), &samples, Some(cast(ABSENT))).unwrap()
    }
    for dense in (0..100).map(Dense::random) {
        assert_eq!(convert(&dense, |s| s as u8), dense.map());
        assert_eq!(convert(&dense, |s| s as i16), dense.map());
        assert_eq!(convert(&dense, |s| s as u32), dense.map());
    }
}

#[test]
fn selecting_equals_building_from_the_selected_pixels() {
    for dense in (0..200).map(Dense::random) {
        let even: Vec<bool> = dense.samples.iter().map(|sample| sample % 2 == 0).collect();
        let expected = Region::from_samples(dense.frame(), &even).unwrap();
        assert_eq!(dense.map().select(|value| value % 2 == 0), expected);

        let builder = Builder::new(dense.frame());
        let tile = Tile::new(dense.frame().rect(), &dense.samples, dense.width as usize).unwrap();
        builder.part(|part| part.add(tile, |sample| (sample % 2 == 0).then_some(1))).unwrap();
        assert_eq!(&builder.finish().unwrap(), expected.as_labels());
    }
}

#[test]
fn filling_a_rectangle_equals_adding_its_pixels() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..300 {
        let rect = Rect::new(rng.u32(..40), rng.u32(..40), rng.u32(..90), rng.u32(..90));
        let inside = |x, y| rect.contains_rect(Rect::new(x as u32, y as u32, 1, 1));
        let dense = Dense::from_fn(130, 129, |x, y| if inside(x, y) { 6 } else { ABSENT });
        let builder = Builder::new(dense.frame());
        builder.part(|part| part.fill(rect, 6)).unwrap();
        assert_eq!(builder.finish().unwrap(), dense.map());
    }
}

#[test]
fn extreme_values_are_exact() {
    let frame = Frame::new(2, 1).unwrap();
    let large = LabelMap::from_samples(frame, &[(1 << 63) + 6, (1u64 << 63) + 5], None).unwrap();
    assert_eq!(large.values(), [(1 << 63) + 5, (1 << 63) + 6]);
    let signed = LabelMap::from_samples(frame, &[127, i8::MIN], None).unwrap();
    assert_eq!(signed.values(), [-128, 127]);
    let lone = LabelMap::from_samples(frame, &[7_112_614_941i64, 0], Some(0)).unwrap();
    assert_eq!(lone.get(0, 0), Some(7_112_614_941));
    assert!(lone.memory_bytes() < 100);
}

#[test]
fn misuse_is_an_error() {
    let frame = Frame::new(100, 100).unwrap();
    let short = LabelMap::from_samples(frame, &[0u8; 5], None);
    assert_eq!(short, Err(Error::SampleCount { expected: 10_000, found: 5 }));
    assert!(Tile::new(Rect::new(0, 0, 3, 2), &[0u8; 6], 2).is_err());
    assert!(Tile::new(Rect::new(0, 0, 3, 2), &[0u8; 6], usize::MAX).is_err());
    assert!(Tile::new(Rect::new(0, 0, 3, 2), &[0u8; 6], 3).unwrap().masked(&[1; 5]).is_err());

    let rect = Rect::new(u32::MAX, 0, 2, 1);
    let outside = Builder::new(frame).part(|part| part.fill(rect, 1));
    assert_eq!(outside, Err(Error::OutsideFrame { rect, frame }));

    for (first, value) in [(frame.rect(), 1), (frame.rect(), 2), (Rect::new(9, 9, 5, 5), 2)] {
        let builder = Builder::new(frame);
        builder.part(|part| part.fill(first, 1)).unwrap();
        builder.part(|part| part.fill(Rect::new(10, 13, 1, 1), value)).unwrap();
        assert_eq!(builder.finish(), Err(Error::Overlap { x: 10, y: 13 }));
    }
}

#[test]
fn the_memory_limit_stops_a_build() {
    let refusal = Err(Error::MemoryLimit { limit: 10_000 });
    let huge = Frame::new((1 << 31) - 1, (1 << 31) - 1).unwrap();
    assert_eq!(Builder::new(huge).memory_limit(10_000).part(|p| p.fill(huge.rect(), 1)), refusal);

    let noise = Dense::from_fn(200, 200, |x, y| (x + y) % 3);
    let tile = Tile::new(noise.frame().rect(), &noise.samples, 200).unwrap();
    let builder = Builder::new(noise.frame()).memory_limit(10_000);
    assert_eq!(builder.part(|part| part.add(tile, |sample| Some(sample.into()))), refusal);
}

#[test]
fn a_merge_in_shares_gives_the_same_tree_and_finds_the_same_overlaps() {
    // Two values in each brick of the west half, and large blocks in the east half.
    let frame = Frame::new(2048, 1024).unwrap();
    let sample = |at: u32| if at % 2048 < 1024 { (at % 3) as u8 } else { 7 };
    let samples = Vec::from_iter((0..2048 * 1024).map(sample));
    let build = |threads: usize, extra: Option<Rect>| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let builder = Builder::new(frame);
        let tile = Tile::new(frame.rect(), &samples, 2048).unwrap();
        pool.install(|| builder.add(tile, |sample| Some(sample.into()))).unwrap();
        builder.part(|part| extra.map_or(Ok(()), |rect| part.fill(rect, 9))).unwrap();
        pool.install(|| builder.finish())
    };
    assert_eq!(build(2, None).unwrap(), build(1, None).unwrap());
    for rect in [Rect::new(0, 0, 1024, 1024), Rect::new(512, 512, 8, 8), Rect::new(2047, 9, 1, 1)] {
        let found = build(2, Some(rect));
        assert!(matches!(found, Err(Error::Overlap { .. })));
        assert_eq!(found, build(1, Some(rect)));
    }
}
