//! Adjacency, moments and clean-up, against their definitions on a dense array.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use quadrel::Connectivity::{self, Eight, Four};
use quadrel::SieveRule;

use crate::dense::{ABSENT, Dense, Pixel, around, region_of};

fn cases() -> impl Iterator<Item = (Dense, Connectivity, usize)> {
    (0..300).map(|seed| {
        (Dense::random(seed), [Four, Eight][seed as usize % 2], [2, 5, 40][seed as usize % 3])
    })
}

fn owners(components: &[Vec<Pixel>]) -> HashMap<Pixel, usize> {
    components
        .iter()
        .enumerate()
        .flat_map(|(k, pixels)| pixels.iter().map(move |&p| (p, k)))
        .collect()
}

fn paint(dense: &mut Dense, pixels: &[Pixel], value: i128) {
    pixels.iter().for_each(|&(x, y)| dense.samples[(y * dense.width + x) as usize] = value as i64);
}

#[test]
fn component_maps_adjacency_and_moments_equal_their_definitions() {
    for (dense, connectivity, _) in cases() {
        let components = dense.components(connectivity);
        let mut numbered = dense.clone();
        (1..).zip(&components).for_each(|(number, pixels)| paint(&mut numbered, pixels, number));
        assert_eq!(dense.map().component_map(connectivity), numbered.map());

        for dense in [&dense, &numbered] {
            let mut lengths = BTreeMap::new();
            for (p, q) in dense.pixels().flat_map(|p| around(p, connectivity).map(move |q| (p, q)))
            {
                if let Some((a, b)) = dense.get(p).zip(dense.get(q)).filter(|(a, b)| a < b) {
                    *lengths.entry([a, b]).or_default() += u64::from(p.0 == q.0 || p.1 == q.1);
                }
            }
            assert_eq!(dense.map().adjacency(connectivity), Vec::from_iter(lengths));
        }
        for (moments, pixels) in numbered.map().moments().into_iter().zip(&components) {
            let mean = |f: &dyn Fn(f64, f64) -> f64| {
                pixels.iter().map(|p| f(p.0 as f64, p.1 as f64)).sum::<f64>() / pixels.len() as f64
            };
            let (mx, my) = (mean(&|x, _| x), mean(&|_, y| y));
            let expected = [
                mean(&|x, _| (x - mx).powi(2)),
                mean(&|x, y| (x - mx) * (y - my)),
                mean(&|_, y| (y - my).powi(2)),
            ];
            assert!(
                [moments.xx, moments.xy, moments.yy]
                    .iter()
                    .zip(expected)
                    .all(|(a, b)| (a - b).abs() < 1e-8)
            );
        }
    }
}

#[test]
fn despeckling_and_hole_filling_equal_flood_fills() {
    for (dense, connectivity, area) in cases() {
        let mask = |black: bool| {
            Dense::from_fn(dense.width, dense.height, |x, y| {
                if dense.get((x, y)).is_some() == black { 1 } else { ABSENT }
            })
        };
        let mut large = mask(true).components(connectivity);
        large.retain(|pixels| pixels.len() >= area);
        let large = owners(&large);
        assert_eq!(
            dense.region().despeckle(area as u64, connectivity),
            region_of(dense.width, dense.height, |x, y| large.contains_key(&(x, y)))
        );

        let mut holes = mask(false).components(if connectivity == Four { Eight } else { Four });
        let is_inner =
            |&(x, y): &Pixel| x > 0 && y > 0 && x < dense.width - 1 && y < dense.height - 1;
        holes.retain(|pixels| pixels.len() <= area && pixels.iter().all(is_inner));
        let holes = owners(&holes);
        let filled = region_of(dense.width, dense.height, |x, y| {
            dense.get((x, y)).is_some() || holes.contains_key(&(x, y))
        });
        assert_eq!(dense.region().fill_holes(area as u64, connectivity), Ok(filled));
    }
}

#[test]
fn the_thorough_sieve_equals_its_rounds() {
    for (seed, (dense, connectivity, min_area)) in cases().enumerate() {
        let keep = |value| seed % 5 == 0 && value == 1;
        let mut expected = dense.clone();
        loop {
            let (before, components) = (expected.clone(), expected.components(connectivity));
            let owner = owners(&components);
            for pixels in
                components.iter().filter(|c| c.len() < min_area && !keep(before.get(c[0]).unwrap()))
            {
                let mut borders = HashMap::new();
                for (p, q) in
                    pixels.iter().flat_map(|&p| around(p, connectivity).map(move |q| (p, q)))
                {
                    if let Some(&other) =
                        owner.get(&q).filter(|&&other| components[other].len() >= min_area)
                    {
                        *borders.entry(other).or_insert(0) += u64::from(p.0 == q.0 || p.1 == q.1);
                    }
                }
                if let Some((_, Reverse(Some(value)))) = borders
                    .iter()
                    .map(|(&k, &length)| (length, Reverse(before.get(components[k][0]))))
                    .max()
                {
                    paint(&mut expected, pixels, value);
                }
            }
            if expected == before {
                break;
            }
        }
        assert_eq!(
            dense.map().sieve_keeping(min_area as u64, connectivity, SieveRule::Thorough, keep),
            expected.map(),
            "seed {seed}"
        );
    }
}

#[test]
fn gdals_sieve_equals_its_scan() {
    for (dense, connectivity, min_area) in cases() {
        let components = dense.components(connectivity);
        let (owner, mut largest) = (owners(&components), vec![None::<usize>; components.len()]);
        let looks: &[Pixel] = if connectivity == Four {
            &[(0, -1), (-1, 0)]
        } else {
            &[(0, -1), (-1, -1), (1, -1), (-1, 0)]
        };
        for ((x, y), (dx, dy)) in
            dense.pixels().flat_map(|p| looks.iter().map(move |look| (p, look)))
        {
            let Some((&a, &b)) =
                owner.get(&(x, y)).zip(owner.get(&(x + dx, y + dy))).filter(|(a, b)| a != b)
            else {
                continue;
            };
            for (own, other) in [(a, b), (b, a)] {
                if largest[own].is_none_or(|best| components[best].len() < components[other].len())
                {
                    largest[own] = Some(other);
                }
            }
        }
        let mut expected = dense.clone();
        for (k, pixels) in components.iter().enumerate() {
            let mut chain = std::iter::successors(Some(k), |&k| largest[k]).take(200);
            if let Some(large) = chain.find(|&k| components[k].len() >= min_area) {
                paint(&mut expected, pixels, dense.get(components[large][0]).unwrap());
            }
        }
        assert_eq!(
            dense.map().sieve(min_area as u64, connectivity, SieveRule::Gdal),
            expected.map()
        );
    }
}

#[test]
fn a_tie_goes_to_the_lowest_value() {
    let sieved = Dense::parse("551577").map().sieve(2, Four, SieveRule::Thorough);
    assert_eq!(sieved, Dense::parse("555777").map());
}
