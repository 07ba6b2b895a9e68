use quadrel::{Frame, LabelMap, Rect};
use quadrel_io::{Georef, Raster, ReadOptions};

/// Large patches with a band of noise, which is stored as pixels if it has many values.
fn raster(width: u32, height: u32, values: u16) -> Raster {
    let mut rng = fastrand::Rng::with_seed(values.into());
    let sample = |k: u32| match [k % width / 37, k / width / 29] {
        [x, y] if (x + y) % 3 == 0 => rng.u16(..values),
        [x, y] => (x ^ y) as u16 % values,
    };
    let samples: Vec<u16> = (0..width * height).map(sample).collect();
    let labels = LabelMap::from_samples(Frame::new(width, height).unwrap(), &samples, Some(0));
    Raster::from_labels(labels.unwrap(), Georef::default())
}

fn bytes_of(raster: &Raster) -> Vec<u8> {
    let mut bytes = Vec::new();
    raster.write_qdr(&mut bytes, &Default::default()).unwrap();
    bytes
}

#[test]
fn any_window_reads_back() {
    let mut rng = fastrand::Rng::with_seed(2);
    for (width, height, values) in
        [(1, 1, 2), (7, 9, 3), (1500, 1100, 2), (700, 333, 9), (300, 257, 999)]
    {
        let raster = raster(width, height, values);
        let (bytes, mut options) = (bytes_of(&raster), ReadOptions::default());
        assert_eq!(options.read_qdr(&bytes).unwrap().labels, raster.labels);
        for _ in 0..8 {
            let (x, y) = (rng.u32(..width), rng.u32(..height));
            let window = Rect::new(x, y, rng.u32(1..=width - x), rng.u32(1..=height - y));
            options.window = Some(window);
            assert_eq!(
                options.read_qdr(&bytes).unwrap().labels,
                raster.labels.crop(window).unwrap()
            );
        }
    }
}

#[test]
fn a_window_reads_only_its_chunks() {
    let (mut bytes, mut options) = (bytes_of(&raster(700, 700, 9)), ReadOptions::default());
    *bytes.last_mut().unwrap() ^= 1;
    assert!(options.read_qdr(&bytes).is_err());
    options.window = Some(Rect::new(0, 0, 200, 200));
    assert!(options.read_qdr(&bytes).is_ok());
}

#[test]
fn the_bytes_do_not_depend_on_threads() {
    let raster = raster(700, 700, 9);
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| bytes_of(&raster))
    };
    assert_eq!(on(1), on(5));
}

#[test]
fn each_truncation_and_each_changed_byte_is_refused() {
    let (bytes, options) = (bytes_of(&raster(50, 40, 3)), ReadOptions::default());
    assert!(options.read_qdr(&[&bytes[..], &[0]].concat()).is_err());
    for at in 0..bytes.len() {
        assert!(options.read_qdr(&bytes[..at]).is_err(), "cut at {at}");
        for flip in [1, 0x10, 0x80, 0xff] {
            let mut damaged = bytes.clone();
            damaged[at] ^= flip;
            assert!(options.read_qdr(&damaged).is_err(), "byte {at}");
        }
    }
}
