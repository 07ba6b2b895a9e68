use quadrel::Border::{Black, White};
use quadrel::{Connectivity, Frame, Grouping, Metric, Rect, Region, Shape};

use crate::dense::{Dense, region_of};

#[test]
fn buffers_equal_their_definitions() {
    for seed in 0..180 {
        let (dense, r) = (Dense::random(seed), [0, 1, 2, 3, 7][seed as usize % 5]);
        let (shape, norm): (_, fn(i64, i64) -> i64) = match seed % 3 {
            0 => (Shape::Disk(r as u32), |x, y| x * x + y * y),
            1 => (Shape::Square(r as u32), |x, y| x.abs().max(y.abs())),
            _ => (Shape::Diamond(r as u32), |x, y| x.abs() + y.abs()),
        };
        let offsets: Vec<_> = (-r..=r)
            .flat_map(|x| (-r..=r).map(move |y| (x, y)))
            .filter(|&(x, y)| norm(x, y) <= norm(r, 0))
            .collect();
        let any = |f: &dyn Fn(i64, i64) -> bool, x: i64, y: i64| {
            offsets.iter().any(|o| f(x + o.0, y + o.1))
        };
        let (region, w, h, border) =
            (dense.region(), dense.width, dense.height, [White, Black][seed as usize % 2]);
        let black = |x, y| {
            if (0..w).contains(&x) && (0..h).contains(&y) {
                dense.get((x, y)).is_some()
            } else {
                border == Black
            }
        };

        let padded = region_of(w + 2 * r, h + 2 * r, |x, y| any(&black, x - r, y - r));
        let dilated = |x, y| padded.contains((x + r) as u32, (y + r) as u32);
        let core = region_of(w + 2 * r, h + 2 * r, |x, y| !any(&|x, y| !black(x, y), x - r, y - r));
        let eroded = region_of(w, h, |x, y| !any(&|x, y| !black(x, y), x, y));
        assert_eq!(region.dilate(shape, border), Ok(region_of(w, h, dilated)));
        assert_eq!(region.erode(shape, border).as_ref(), Ok(&eroded));
        assert_eq!(
            region.open(shape, border),
            Ok(region_of(w, h, |x, y| any(
                &|x, y| core.contains((x + r) as u32, (y + r) as u32),
                x,
                y
            )))
        );
        assert_eq!(
            region.close(shape, border),
            Ok(region_of(w, h, |x, y| !any(&|x, y| !dilated(x, y), x, y)))
        );
    }
    let full = Region::full(Frame::new(20, 20).unwrap()).unwrap();
    assert_eq!(full.close(Shape::Disk(3), White).as_ref(), Ok(&full));
    assert!(
        full.close(Shape::Disk(u32::MAX), White).is_err()
            && full.erode(Shape::Square(1 << 30), White).is_err()
    );
}

#[test]
fn distances_equal_a_linear_scan_and_agree_with_wide_buffers() {
    for seed in 0..150 {
        let dense = Dense::random(seed);
        let (region, frame) = (dense.map().select(|value| value == 0), dense.frame());
        let is_black = |x: i64, y: i64| dense.get((x, y)) == Some(0);
        let edge: Vec<_> = dense
            .pixels()
            .filter(|&(x, y)| {
                is_black(x, y)
                    && ![(1, 0), (0, 1), (-1, 0), (0, -1)]
                        .iter()
                        .all(|o| is_black(x + o.0, y + o.1))
            })
            .collect();
        let (metric, shape, norm): (_, _, fn(f64, f64) -> f64) = match seed % 3 {
            0 => (Metric::Euclidean, Shape::Disk(29), |x, y| (x * x + y * y).sqrt()),
            1 => (Metric::Chessboard, Shape::Square(29), f64::max),
            _ => (Metric::Manhattan, Shape::Diamond(29), |x, y| x + y),
        };
        let limit = [f64::INFINITY, 29.0][seed as usize % 2];
        let mut found = vec![-1.0; dense.samples.len()];
        region.distances(metric, limit).unwrap().paint(frame.rect(), &mut found).unwrap();
        let dilated = region.dilate(shape, White).unwrap();
        for ((x, y), found) in dense.pixels().zip(found) {
            let distances =
                edge.iter().map(|p| norm((p.0 - x).abs() as f64, (p.1 - y).abs() as f64));
            let least = if is_black(x, y) { 0.0 } else { distances.fold(f64::INFINITY, f64::min) };
            assert_eq!(
                found,
                if least <= limit { least as f32 } else { f32::INFINITY },
                "seed {seed} at {x},{y}"
            );
            assert_eq!(dilated.contains(x as u32, y as u32), least <= 29.0);
        }
    }
}

#[test]
fn the_medial_axis_is_the_maximal_squares_and_gives_the_region_back() {
    for seed in 0..150 {
        let (dense, border) = (Dense::random(seed), [White, Black][seed as usize % 2]);
        let region = dense.region();
        assert_eq!(
            Region::from_squares(region.frame(), &region.medial_axis(border)).as_ref(),
            Ok(&region)
        );
        let outside = (-1..=dense.width)
            .flat_map(|x| [(x, -1), (x, dense.height)])
            .chain((0..dense.height).flat_map(|y| [(-1, y), (dense.width, y)]));
        let white: Vec<_> = dense
            .pixels()
            .filter(|&p| dense.get(p).is_none())
            .chain(outside.filter(|_| border == White))
            .collect();
        if white.is_empty() {
            continue;
        }
        let squares = region.leaf_distances(border);
        let centre = |square: &quadrel::MedialSquare| {
            [square.leaf.x(), square.leaf.y()]
                .map(|at| f64::from(at) + f64::from(square.leaf.side()) / 2.0)
        };
        let apart = |a: [f64; 2], b: [f64; 2]| (a[0] - b[0]).abs().max((a[1] - b[1]).abs());
        for square in &squares {
            let distances = white
                .iter()
                .map(|&(x, y)| apart(centre(square), [x as f64 + 0.5, y as f64 + 0.5]) - 0.5);
            assert_eq!(square.radius(), distances.fold(f64::INFINITY, f64::min));
        }
        let is_maximal = |a: &quadrel::MedialSquare| {
            !squares
                .iter()
                .any(|b| a != b && apart(centre(a), centre(b)) + a.radius() <= b.radius())
        };
        assert!(
            region.medial_axis(border).into_iter().eq(squares.iter().copied().filter(is_maximal)),
            "seed {seed}"
        );
    }
}

#[test]
fn a_disk_of_radius_100_000_goes_through_everything() {
    let (frame, r) = (Frame::new(1 << 24, 1 << 24).unwrap(), 100_000i64);
    let disk = Region::from_pixels(frame, [[8_000_003, 9_000_001]])
        .unwrap()
        .dilate(Shape::Disk(r as u32), White)
        .unwrap();
    let area: u64 = (-r..=r).map(|y| 2 * (r * r - y * y).isqrt() as u64 + 1).sum();
    assert_eq!(disk.area(), area);
    let moved = disk.translate([70_001, -3]).unwrap();
    assert_eq!((&disk ^ &moved).area() + 2 * disk.intersection_area(&moved), 2 * area);
    let [outside] = (!&disk).components(Connectivity::Four)[..] else { panic!() };
    assert_eq!((outside.area(), outside.holes()), (frame.area() - area, 1));
    assert_eq!(
        disk.as_labels().measure(Connectivity::Four)[0].bounds(),
        Rect::new(7_900_003, 8_900_001, 200_001, 200_001)
    );
    let feature = disk.polygons(Grouping::Value).get(0).unwrap();
    assert_eq!((feature.area(), feature.perimeter()), (area, 4 * 200_001));
}

#[test]
fn a_greatest_distance_must_not_be_negative_or_nan() {
    let region: Region = "0X".parse().unwrap();
    for limit in [-1.0, f64::NAN] {
        assert!(region.distances(Metric::Euclidean, limit).is_err());
    }
}
