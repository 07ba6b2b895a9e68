//! Rasters of floats, such as distances or heights, whose pixels make no tree.
//!
//! They are only looked at: each of these reads the file once, and holds no pixel.

use std::sync::{Mutex, PoisonError};

use quadrel::{Frame, LabelMap, Rect};

use super::RasterFile;
use crate::decode::Run;
use crate::{Colors, Georef, Raster, Reading, Result};

/// What is known of a float raster's pixels.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FloatTally {
    /// How many are present.
    pub present: u64,
    /// The least and the greatest value, unless none is present.
    pub range: Option<[f64; 2]>,
}

/// A float raster as shades of colour, no larger than a picture of it.
#[derive(Debug)]
pub(crate) struct Shades {
    /// Each pixel is an index into a palette that runs from dark to light.
    pub raster: Raster,
    /// The values of the darkest and the lightest shade, unless no pixel has a finite one.
    pub range: Option<[f64; 2]>,
}

/// Colours that grow lighter at an even pace, between which the shades are mixed.
const RAMP: [[u8; 3]; 5] =
    [[36, 22, 84], [44, 88, 146], [38, 148, 146], [122, 196, 104], [250, 236, 112]];
const SHADES: usize = 128;

impl FloatTally {
    fn add(&mut self, pixels: u64, [least, most]: [f64; 2]) {
        self.present += pixels;
        let [own_least, own_most] = self.range.unwrap_or([least, most]);
        self.range = Some([own_least.min(least), own_most.max(most)]);
    }
}

impl RasterFile<'_> {
    /// Counts the present pixels, and finds their range.
    pub(crate) fn summarize_floats(&self, reading: Reading<'_>) -> Result<FloatTally> {
        self.fold_runs(reading, FloatTally::default(), |summary, runs| {
            for run in runs {
                summary.add(run.rect.area(), [run.value; 2]);
            }
        })
    }

    /// The value at each `[x, y]` pixel, where there is one.
    pub(crate) fn sample_floats(
        &self,
        pixels: &[Option<[u32; 2]>],
        reading: Reading<'_>,
    ) -> Result<Vec<Option<f64>>> {
        // Sorted by row and then by column, the pixels of a run follow each other.
        let place = |index: usize| pixels[index].map(|[x, y]| [y, x]);
        let mut order: Vec<usize> = (0..pixels.len()).collect();
        order.sort_unstable_by_key(|&index| place(index));
        let first_from = |at: [u32; 2]| order.partition_point(|&index| place(index) < Some(at));
        self.fold_runs(reading, vec![None; pixels.len()], |values, runs| {
            let Some((top, bottom)) = runs.first().zip(runs.last()) else { return };
            let rows = first_from([top.rect.y, 0])..first_from([bottom.rect.end_y() as u32, 0]);
            for &index in &order[rows] {
                let Some([x, y]) = pixels[index] else { continue };
                // Runs come in row-major order too, so the first that does not end before the
                // pixel is the only one that can hold it.
                let is_before = |run: &Run| {
                    run.rect.end_y() <= u64::from(y)
                        || run.rect.y <= y && run.rect.end_x() <= u64::from(x)
                };
                let run = runs.get(runs.partition_point(is_before));
                if let Some(run) = run.filter(|run| run.rect.contains_rect(Rect::new(x, y, 1, 1))) {
                    values[index] = Some(run.value);
                }
            }
        })
    }

    /// The mean of the finite values in each pixel of a picture with at most this longer side.
    pub(crate) fn shade_floats(&self, longer_side: u32, reading: Reading<'_>) -> Result<Shades> {
        let frame = self.describe().labels.frame();
        let scale = f64::from(longer_side) / f64::from(frame.width().max(frame.height()));
        let reduced = |side: u32| (f64::from(side) * scale.min(1.0)).round().max(1.0) as u32;
        let cells = Frame::new(reduced(frame.width()), reduced(frame.height()))?;
        let means = self.mean_of_cells(cells, reading)?;

        let range = usual_range(&means);
        let [least, most] = range.unwrap_or_default();
        let shade = |&mean: &f64| match mean.is_nan() {
            true => u8::MAX,
            false => {
                (((mean - least) / (most - least) * SHADES as f64) as usize).min(SHADES - 1) as u8
            }
        };
        let shades: Vec<u8> = means.iter().map(shade).collect();
        let labels = LabelMap::from_samples(cells, &shades, Some(u8::MAX))?;
        let mut raster = Raster::from_labels(labels, Georef::default());
        raster.colors = Some(Colors::Palette((0..SHADES).map(color_of_shade).collect()));
        Ok(Shades { raster, range })
    }

    /// Row by row, and NaN for a cell with no finite value.
    fn mean_of_cells(&self, cells: Frame, reading: Reading<'_>) -> Result<Vec<f64>> {
        let frame = self.describe().labels.frame();
        let empty = vec![[0.0; 2]; cells.area() as usize];
        let totals = self.fold_runs(reading, empty, |totals, runs| {
            for Run { rect, value } in runs.iter().filter(|run| run.value.is_finite()) {
                for (row, height) in shares(rect.y, rect.height, frame.height(), cells.height()) {
                    for (column, width) in shares(rect.x, rect.width, frame.width(), cells.width())
                    {
                        let [sum, pixels] = &mut totals[row * cells.width() as usize + column];
                        *sum += value * width * height;
                        *pixels += width * height;
                    }
                }
            }
        })?;
        Ok(totals.into_iter().map(|[sum, pixels]| sum / pixels).collect())
    }

    fn fold_runs<T: Send>(
        &self,
        reading: Reading<'_>,
        start: T,
        add: impl Fn(&mut T, &[Run]) + Sync,
    ) -> Result<T> {
        let total = Mutex::new(start);
        self.visit_runs(reading, &|runs| {
            add(&mut total.lock().unwrap_or_else(PoisonError::into_inner), runs)
        })?;
        Ok(total.into_inner().unwrap_or_else(PoisonError::into_inner))
    }
}

/// The range of the numbers, without those that lie far from nearly all others. A few such, as a
/// nodata value that is not declared, would flatten the rest.
fn usual_range(numbers: &[f64]) -> Option<[f64; 2]> {
    let mut sorted: Vec<f64> = numbers.iter().copied().filter(|number| !number.is_nan()).collect();
    sorted.sort_unstable_by(f64::total_cmp);
    let few = sorted.len() / 200;
    let low = *sorted.get(few)?;
    let high = sorted[sorted.len() - 1 - few];
    // If nearly all are equal, the few others are all that there is to see.
    if low < high {
        let reach = 3.0 * (high - low);
        sorted.retain(|number| (low - reach..=high + reach).contains(number));
    }
    Some([*sorted.first()?, *sorted.last()?])
}

/// A side of `pixels` is cut into `cells`. This gives each cell that a stretch of the side meets,
/// with the number of its pixels there.
fn shares(start: u32, length: u32, pixels: u32, cells: u32) -> impl Iterator<Item = (usize, f64)> {
    let [start, length, pixels, cells] = [start, length, pixels, cells].map(u64::from);
    let end = start + length;
    let first_pixel = move |cell: u64| (cell * pixels).div_ceil(cells);
    (start * cells / pixels..=(end - 1) * cells / pixels).map(move |cell| {
        let count = if length == 1 {
            1
        } else {
            end.min(first_pixel(cell + 1)) - start.max(first_pixel(cell))
        };
        (cell as usize, count as f64)
    })
}

fn color_of_shade(shade: usize) -> [u8; 4] {
    let position = shade as f64 / SHADES as f64 * (RAMP.len() - 1) as f64;
    let [from, to] = [RAMP[position as usize], RAMP[position as usize + 1]];
    let mix = |part: usize| {
        f64::from(from[part]) + (f64::from(to[part]) - f64::from(from[part])) * position.fract()
    };
    [mix(0) as u8, mix(1) as u8, mix(2) as u8, 255]
}
