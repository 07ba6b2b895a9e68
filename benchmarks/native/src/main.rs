//! The benchmarks that call Quadrel as a library. `benchmarks/run` starts them, and each prints
//! figures for it to lay out: a line for each row, with tabs between the cells.

mod analysis;
mod nearest;
mod neighbors;

use std::error::Error;
use std::time::Instant;

use quadrel::Region;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["neighbors", raster] => neighbors::time_methods(&read_region(raster)?),
        ["space", raster] => neighbors::count_space(&quadrel_io::read(raster)?.labels),
        ["nearest-pixels", raster, queries, answers] => {
            nearest::pixels(&read_region(raster)?, queries, answers)
        }
        ["nearest-points", points, queries] => nearest::points(points, queries),
        ["algebra", raster, dx, dy] => {
            analysis::algebra(&read_region(raster)?, [dx.parse()?, dy.parse()?])
        }
        ["sieve", raster] => analysis::sieve(raster),
        ["dilate", raster] => analysis::dilate(&read_region(raster)?),
        ["crosstab", a, b] => analysis::crosstab(a, b),
        ["huge-disk"] => analysis::huge_disk(),
        _ => Err("start the benchmarks with benchmarks/run".into()),
    }
}

fn read_region(path: &str) -> Result<Region> {
    Ok(quadrel_io::read(path)?.labels.select(|value| value != 0))
}

/// The seconds and the result of the median of five runs.
fn time<R>(mut work: impl FnMut() -> R) -> (f64, R) {
    let mut runs = [(); 5].map(|()| {
        let start = Instant::now();
        let result = std::hint::black_box(work());
        (start.elapsed().as_secs_f64(), result)
    });
    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let [_, _, median, _, _] = runs;
    median
}
