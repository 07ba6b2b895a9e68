use std::io::Write;

use quadrel::Rect;

use crate::encode::samples::Samples;
use crate::{Error, Number, Progress, Raster, Result, Transform};

pub(crate) fn write(
    raster: &Raster,
    mut out: impl Write,
    progress: Option<Progress<'_>>,
) -> Result<Vec<String>> {
    let labels = &raster.labels;
    let frame = raster.labels.frame();
    let upright = [1.0, 0.0, 0.0, 0.0, -1.0, frame.height().into()];
    let (dx, dy, west, north) = match raster.georef.transform.map_or(upright, Transform::terms) {
        [a, 0.0, c, 0.0, e, f] if a > 0.0 && e < 0.0 => (a, -e, c, f),
        _ => {
            return Err(Error::unsupported(
                "an ASCII grid must have north up and no rotation; write .tif",
            ));
        }
    };
    let south = north - f64::from(frame.height()) * dy;
    let size = if dx == dy { format!("cellsize {dx}") } else { format!("dx {dx}\ndy {dy}") };
    writeln!(
        out,
        "ncols {}\nnrows {}\nxllcorner {west}\nyllcorner {south}\n{size}",
        frame.width(),
        frame.height()
    )?;

    // Absent pixels need a number. -9999 is the usual one, and else the next below it that is free.
    let unused = || (9999..).map(|n| -n).find(|n| labels.values().binary_search(n).is_err());
    let nodata = raster.free_nodata().filter(|nodata| nodata.to_f64().is_finite());
    let nodata = nodata.or_else(|| unused().filter(|_| raster.has_absent()).map(Number::Integer));
    if let Some(nodata) = nodata {
        writeln!(out, "NODATA_value {nodata}")?;
    }

    // Each value is formatted once. A pixel is painted as the place of its word, with 0 for absent.
    let absent = nodata.filter(|_| !raster.is_region).unwrap_or(Number::Integer(0));
    let numbers = [absent].into_iter().chain(labels.values().iter().copied().map(Number::Integer));
    let words: Vec<String> = numbers.map(|number| format!("{number} ")).collect();
    let write_band = |rect: Rect| {
        let (mut places, mut text) = (vec![0u32; rect.area() as usize], String::new());
        labels.paint(rect, &mut places, |value| {
            labels.values().partition_point(|&v| v <= value) as u32
        })?;
        for row in places.chunks(rect.width as usize) {
            text.extend(row.iter().map(|&place| words[place as usize].as_str()));
            text.replace_range(text.len() - 1.., "\n");
        }
        Ok(out.write_all(text.as_bytes())?)
    };
    Samples::with_color(raster, raster.dtype, false)?.for_each_band(progress, write_band)?;
    Ok(Vec::new())
}
