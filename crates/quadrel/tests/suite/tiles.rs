use fastrand::Rng;
use quadrel::internal::Frontier;
use quadrel::{Builder, Connectivity, Feature, Finished, Grouping, LabelMap, Rect};

use crate::dense::Dense;

/// Cuts a rectangle at random, and passes each frontier through bytes on its way.
fn sweep(
    map: &LabelMap,
    rect: Rect,
    connectivity: Connectivity,
    rng: &mut Rng,
    out: &mut Vec<Finished>,
) -> Frontier {
    if rect.area() == 1 || rng.u64(..rect.area()) < 60 {
        let builder = Builder::new(map.frame());
        builder.paste(&map.crop(rect).unwrap(), [rect.x, rect.y]).unwrap();
        let (frontier, finished) =
            Frontier::of_tile(builder.finish().unwrap(), rect, connectivity).unwrap();
        out.push(finished);
        return Frontier::from_bytes(&frontier.to_bytes().unwrap()).unwrap();
    }
    let mut cut = |side: u32| if side > 32 && rng.bool() { 32 } else { rng.u32(1..side) };
    let halves = if rect.width > rect.height {
        let width = cut(rect.width);
        [Rect { width, ..rect }, Rect { x: rect.x + width, width: rect.width - width, ..rect }]
    } else {
        let height = cut(rect.height);
        [Rect { height, ..rect }, Rect { y: rect.y + height, height: rect.height - height, ..rect }]
    };
    let [mut first, second] = halves.map(|half| sweep(map, half, connectivity, rng, out));
    let mut closed = first.join(second).unwrap();
    let some = closed.split_off(rng.usize(..=closed.len()));
    out.extend(
        [closed, some].map(|batch| Finished::new(map.frame(), connectivity, batch).unwrap()),
    );
    first
}

type Rings = Vec<Vec<[u32; 2]>>;

fn shape(feature: Feature) -> (i128, u64, u64, Vec<Rings>) {
    let polygons = feature.polygons().map(|polygon| polygon.rings().map(<[_]>::to_vec).collect());
    (feature.value(), feature.area(), feature.perimeter(), polygons.collect())
}

#[test]
fn any_tiling_gives_the_whole_rasters_components_and_polygons() {
    for seed in 0..300 {
        let (map, mut rng) = (Dense::random(seed).map(), Rng::with_seed(seed));
        for connectivity in [Connectivity::Four, Connectivity::Eight] {
            let mut parts = Vec::new();
            let mut left = sweep(&map, map.frame().rect(), connectivity, &mut rng, &mut parts);
            assert!(left.fragments_mut().is_empty());
            let mut found = Vec::new();
            for part in parts {
                let (polygons, components) =
                    (part.polygons(), part.labels().components(connectivity));
                assert!(polygons.iter().map(|feature| feature.id()).eq(part.ids().iter().copied()));
                assert_eq!(polygons.values(), part.labels().values());
                found.extend(polygons.iter().zip(components));
            }
            found.sort_by_key(|(feature, _)| feature.id());
            let (features, components): (Vec<_>, Vec<_>) = found.into_iter().unzip();
            assert_eq!(components, map.components(connectivity), "seed {seed}");
            let whole = map.polygons(Grouping::Component(connectivity));
            assert!(features.into_iter().map(shape).eq(whole.iter().map(shape)), "seed {seed}");
        }
    }
}

#[test]
fn frontiers_that_do_not_fit_are_refused() {
    let (map, four) = (Dense::random_of_size(1, 30, 20).map(), Connectivity::Four);
    let start = |rect| sweep(&map, rect, four, &mut Rng::with_seed(0), &mut Vec::new());
    let (west, east) = (start(Rect::new(0, 0, 9, 20)), start(Rect::new(9, 0, 21, 20)));
    assert!(east.clone().join(west.clone()).is_err());
    assert!(Frontier::of_tile(Dense::parse("11").map(), Rect::new(0, 0, 1, 1), four).is_err());
    let (bytes, mut refused) = (west.to_bytes().unwrap(), 0);
    for at in 0..bytes.len() {
        let mut damaged = bytes.clone();
        damaged[at] ^= 0x41;
        let closed = Frontier::from_bytes(&damaged).and_then(|mut west| west.join(east.clone()));
        refused += usize::from(
            closed.and_then(|closed| Finished::new(map.frame(), four, closed)).is_err(),
        );
    }
    assert!(refused > bytes.len() / 4);
}
