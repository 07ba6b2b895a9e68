//! Operations on trees. Each prints its seconds, and then figures by which its answer is checked.

use quadrel::Connectivity::Four;
use quadrel::{Border, Frame, Grouping, Region, Shape, SieveRule};
use quadrel_io::{Nodata, ReadOptions};

use crate::{Result, time};

pub(crate) fn algebra(region: &Region, by: [i64; 2]) -> Result<()> {
    let moved = region.translate(by)?;
    for operation in [Region::union, Region::intersection] {
        let (seconds, result) = time(|| operation(region, &moved));
        println!("{seconds}\t{}", result?.area());
    }
    Ok(())
}

pub(crate) fn sieve(path: &str) -> Result<()> {
    let mut options = ReadOptions::default();
    options.nodata = Nodata::None;
    let labels = options.read(path)?.labels;
    let (seconds, sieved) = time(|| labels.sieve(20, Four, SieveRule::Gdal));
    let changes = labels.crosstab(&sieved)?.into_iter().filter(|([a, b], _)| a != b);
    let (count, sum) = changes.fold((0, 0), |(count, sum), ([_, new], area)| {
        (count + area, sum + new * i128::from(area))
    });
    println!("{seconds}\t{count}\t{sum}");
    Ok(())
}

pub(crate) fn dilate(region: &Region) -> Result<()> {
    let (seconds, result) = time(|| region.dilate(Shape::Disk(25), Border::White));
    println!("{seconds}\t{}", result?.area());
    Ok(())
}

pub(crate) fn crosstab(a: &str, b: &str) -> Result<()> {
    let (a, b) = (quadrel_io::read(a)?.labels, quadrel_io::read(b)?.labels);
    let (seconds, rows) = time(|| a.crosstab(&b));
    println!("{seconds}{}", String::from_iter(rows?.iter().map(|(_, area)| format!("\t{area}"))));
    Ok(())
}

/// A disk of radius 100,000 in a frame of 2^24 pixels a side, through each stage.
pub(crate) fn huge_disk() -> Result<()> {
    let dot = Region::from_pixels(Frame::new(1 << 24, 1 << 24)?, [[8_000_003, 9_000_001]])?;
    let (making, disk) = time(|| dot.dilate(Shape::Disk(100_000), Border::White));
    let disk = disk?;
    let moved = disk.translate([70_001, -3])?;
    let (algebra, shape) = time(|| !(&disk ^ &moved));
    let components = time(|| shape.components(Four)).0;
    let measure = time(|| shape.as_labels().measure(Four)).0;
    let (polygonize, area) = time(|| {
        shape.polygons(Grouping::Component(Four)).iter().map(|feature| feature.area()).sum::<u64>()
    });
    println!("{making}\t{algebra}\t{components}\t{measure}\t{polygonize}");
    if area == shape.area() {
        Ok(())
    } else {
        Err("the polygons have another area than the region".into())
    }
}
