use quadrel::Border::{Black, White};
use quadrel::{Connectivity, Frame, Grouping, Metric, Rect, Region, Shape};

use crate::dense::{ABSENT, Dense, region_of};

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

/// Noise, dots and smooth shapes, which lie far apart in a frame of several parts each way.
fn busy_and_uniform(seed: u64) -> Dense {
    let mut rng = fastrand::Rng::with_seed(seed);
    let background = [ABSENT, 1][usize::from(seed % 4 == 3)];
    let mut dense = Dense::from_fn(rng.i64(500..1200), rng.i64(500..700), |_, _| background);
    for _ in 0..rng.u8(1..9) {
        let patch = Dense::random(rng.u64(..));
        let left = rng.i64(-40..dense.width);
        let top = rng.i64(-40..dense.height);
        for (x, y) in patch.pixels() {
            if (0..dense.width).contains(&(left + x)) && (0..dense.height).contains(&(top + y)) {
                let sample = if patch.get((x, y)) == Some(0) { 1 } else { ABSENT };
                dense.samples[((top + y) * dense.width + left + x) as usize] = sample;
            }
        }
    }
    // With noise in all of it, even a large radius is worked on as bits.
    if seed % 5 == 4 {
        for sample in dense.samples.iter_mut().filter(|_| rng.u8(..) < 2) {
            *sample = if *sample == ABSENT { 1 } else { ABSENT };
        }
    }
    dense
}

/// For each pixel, the least `norm` of its gaps to a set one: the nearest in each row is found
/// first, and then rows are tried outwards.
fn least_norms(width: i64, is_set: &[bool], norm: fn(i64, i64) -> i64) -> Vec<i64> {
    const FAR: i64 = 1 << 20;
    let mut in_row: Vec<i64> = is_set.iter().map(|&is_set| if is_set { 0 } else { FAR }).collect();
    for row in in_row.chunks_mut(width as usize) {
        (1..row.len()).for_each(|x| row[x] = row[x].min(row[x - 1] + 1));
        (1..row.len()).rev().for_each(|x| row[x - 1] = row[x - 1].min(row[x] + 1));
    }
    let rows =
        Vec::from_iter((0..).zip(in_row.chunks(width as usize)).filter(|(_, row)| row[0] < FAR));
    let mut least = vec![i64::MAX; is_set.len()];
    for (y, out) in (0i64..).zip(least.chunks_mut(width as usize)) {
        let mut nearest_first = rows.clone();
        nearest_first.sort_by_key(|&(other, _)| (other - y).abs());
        for (x, out) in out.iter_mut().enumerate() {
            for &(other, row) in &nearest_first {
                if norm(0, (other - y).abs()) >= *out {
                    break;
                }
                *out = norm(row[x], (other - y).abs()).min(*out);
            }
        }
    }
    least
}

/// Which pixels have a set one within a shape, whose rows have these half widths from dy = 0 on.
fn dilated(width: i64, is_set: &[bool], half_widths: &[i64]) -> Vec<bool> {
    let width = width as usize;
    // Each run of set pixels adds 1 where its reach starts in a row, and takes 1 where that ends.
    let mut changes = vec![vec![0; width + 1]; is_set.len() / width];
    for (y, row) in is_set.chunks(width).enumerate() {
        let mut start = 0;
        for run in row.chunk_by(|a, b| a == b) {
            let end = start + run.len();
            for (other, changes) in changes.iter_mut().enumerate().filter(|_| run[0]) {
                if let Some(&reach) = half_widths.get(other.abs_diff(y)) {
                    changes[start.saturating_sub(reach as usize)] += 1;
                    changes[width.min(end + reach as usize)] -= 1;
                }
            }
            start = end;
        }
    }
    let mut reached = Vec::new();
    for row in changes {
        let mut count = 0;
        for change in &row[..width] {
            count += change;
            reached.push(count > 0);
        }
    }
    reached
}

type Norm = fn(i64, i64) -> i64;
type Kind = (Metric, fn(u32) -> Shape, Norm);

const KINDS: [Kind; 3] = [
    (Metric::Euclidean, Shape::Disk, |x, y| x * x + y * y),
    (Metric::Chessboard, Shape::Square, i64::max),
    (Metric::Manhattan, Shape::Diamond, |x, y| x + y),
];

#[test]
fn buffers_of_busy_and_uniform_parts_equal_those_of_an_array() {
    const RADII: [i64; 13] = [0, 1, 2, 7, 8, 9, 16, 32, 33, 70, 128, 129, 1300];
    for seed in 0..39 {
        let dense = busy_and_uniform(seed);
        let radius = RADII[seed as usize % 13];
        let (_, shape, norm) = KINDS[seed as usize % 3];
        let border = [White, Black][seed as usize % 2];
        let half_width = |dy| (0..=radius).rfind(|&dx| norm(dx, dy) <= norm(radius, 0)).unwrap();
        let half_widths = Vec::from_iter((0..=radius).map(half_width));

        // Beyond a margin of the radius, both steps leave the border as it is.
        let margin = radius + 1;
        let width = dense.width + 2 * margin;
        let is_black = |index: i64| match (index % width - margin, index / width - margin) {
            (x, y) if (0..dense.width).contains(&x) && (0..dense.height).contains(&y) => {
                dense.get((x, y)).is_some()
            }
            _ => border == Black,
        };
        let plane = Vec::from_iter((0..width * (dense.height + 2 * margin)).map(is_black));
        let not = |pixels: &[bool]| Vec::from_iter(pixels.iter().map(|is_set| !is_set));
        let dilate = |pixels: &[bool]| dilated(width, pixels, &half_widths);
        let erode = |pixels: &[bool]| not(&dilate(&not(pixels)));
        let in_frame = |pixels: &[bool]| {
            let at = |x, y| pixels[((y + margin) * width + x + margin) as usize];
            Ok(region_of(dense.width, dense.height, at))
        };

        let region = dense.region();
        let shape = shape(radius as u32);
        let (grown, shrunk) = (dilate(&plane), erode(&plane));
        assert_eq!(region.dilate(shape, border), in_frame(&grown), "seed {seed}");
        assert_eq!(region.erode(shape, border), in_frame(&shrunk), "seed {seed}");
        assert_eq!(region.open(shape, border), in_frame(&dilate(&shrunk)), "seed {seed}");
        assert_eq!(region.close(shape, border), in_frame(&erode(&grown)), "seed {seed}");
    }
}

#[test]
fn distances_near_and_far_equal_those_of_an_array() {
    for seed in 0..15 {
        let dense = busy_and_uniform(seed);
        let (metric, _, norm) = KINDS[seed as usize % 3];
        let is_set = Vec::from_iter(dense.samples.iter().map(|&sample| sample != ABSENT));
        let norms = least_norms(dense.width, &is_set, norm);
        for limit in [f64::INFINITY, [0.0, 5f64.sqrt(), 127.9, 128.0, 300.0][seed as usize % 5]] {
            let field = dense.region().distances(metric, limit).unwrap();
            let frame = dense.frame().rect();
            for rect in [frame, Rect::new(13, 5, frame.width - 20, 333), Rect::new(401, 77, 9, 3)] {
                let mut found = vec![-1.0; rect.area() as usize];
                field.paint(rect, &mut found).unwrap();
                for (index, found) in (0..).zip(found) {
                    let [x, y] = [rect.x + index % rect.width, rect.y + index / rect.width];
                    let norm = norms[(y * frame.width + x) as usize];
                    let exact = if metric == Metric::Euclidean {
                        (norm as f64).sqrt()
                    } else {
                        norm as f64
                    };
                    let is_near = exact <= limit && norm != i64::MAX;
                    assert_eq!(
                        found,
                        if is_near { exact as f32 } else { f32::INFINITY },
                        "seed {seed} at {x},{y}"
                    );
                }
            }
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
