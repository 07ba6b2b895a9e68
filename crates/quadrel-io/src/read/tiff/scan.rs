//! Shares a TIFF's chunks out among threads.

use std::ops::Range;

use quadrel::Rect;
use rayon::prelude::*;

use super::Tiff;
use super::codec::Compression;
use super::plane::{Plane, PlaneReader};
use crate::Result;
use crate::read::band::{Band, word_size};
use crate::read::sink::{Feeder, Sink};

/// A task is at least this many rows high, so that large blocks can form within it.
const MIN_TASK_ROWS: u32 = 64;

/// Some rows of one column of chunks.
struct Task {
    column: u32,
    rows: Range<u32>,
}

pub(super) fn scan(tiff: &Tiff, sink: &Sink<'_>) -> Result<()> {
    let planes = planes(tiff, sink);
    let tasks = tasks(tiff, sink.window(), &planes);
    let width = tiff.image.chunk_width;
    let row_bytes = planes.iter().map(|Plane { image, samples, .. }| {
        let unpacked = u64::from(width) * (word_size(image.packing.bits) * samples.len()) as u64;
        unpacked + if image.packing.is_plain() { 0 } else { image.packing.row_bytes(width) }
    });
    let capacity =
        sink.buffer_rows(row_bytes.sum(), rayon::current_num_threads().min(tasks.len()))?;
    // Tasks differ much in cost, so threads take them one at a time.
    tasks.iter().par_bridge().try_for_each_init(
        || None,
        |worker, task| {
            let worker = match worker {
                Some(worker) => worker,
                None => worker.insert(Worker::new(tiff, sink, &planes, capacity)?),
            };
            sink.feed(|feeder| worker.run(task, feeder))
        },
    )
}

/// The planes that hold the wanted bands.
fn planes<'a>(tiff: &'a Tiff, sink: &'a Sink<'a>) -> Vec<Plane<'a>> {
    let header = &tiff.header;
    // A sparse chunk is nodata if there is such a value, and else 0.
    let nodata = header.nodata.first().and_then(|&nodata| header.dtype.encode(nodata, header.bits));
    let mut planes: Vec<Plane<'a>> = Vec::new();
    for (slot, &band) in sink.bands().iter().enumerate() {
        let (image, band, sparse_word) = match &tiff.mask {
            Some(mask) if band == header.bands => (mask, 0, 0),
            _ => (&tiff.image, band, nodata.unwrap_or(0)),
        };
        let per_pixel = image.packing.samples_per_pixel;
        let (index, sample) = (band / per_pixel, (slot, band % per_pixel));
        match planes
            .iter_mut()
            .find(|plane| std::ptr::eq(plane.image, image) && plane.index == index)
        {
            Some(plane) => plane.samples.push(sample),
            None => planes.push(Plane {
                image,
                sink,
                index,
                samples: vec![sample],
                sparse_word,
                uniform: Default::default(),
            }),
        }
    }
    planes
}

fn tasks(tiff: &Tiff, window: Rect, planes: &[Plane<'_>]) -> Vec<Task> {
    let image = &tiff.image;
    let wanted =
        if image.tiled { MIN_TASK_ROWS } else { (window.height / 32).clamp(MIN_TASK_ROWS, 512) };
    let can_start_anywhere = |plane: &Plane<'_>| {
        plane.image.compression == Compression::None
            && !plane.image.chunk(plane.index, 0, 0).is_empty()
    };
    let height = if image.chunk_height == image.height && planes.iter().all(can_start_anywhere) {
        wanted.max(window.height / 1024).next_power_of_two()
    } else {
        wanted.div_ceil(image.chunk_height).next_power_of_two() * image.chunk_height
    };
    let (right, bottom) = (window.end_x() as u32, window.end_y() as u32);
    let tops = (window.y / height * height..bottom).step_by(height as usize);
    let tasks = tops.flat_map(|top| {
        let rows = top.max(window.y)..top.saturating_add(height).min(bottom);
        let columns = window.x / image.chunk_width..right.div_ceil(image.chunk_width);
        columns.map(move |column| Task { column, rows: rows.clone() })
    });
    tasks.collect()
}

/// One thread's files and buffers.
struct Worker<'a> {
    tiff: &'a Tiff,
    sink: &'a Sink<'a>,
    readers: Vec<PlaneReader<'a>>,
    bands: Vec<Band>,
    /// The rows that each band can hold.
    capacity: u32,
}

impl<'a> Worker<'a> {
    fn new(
        tiff: &'a Tiff,
        sink: &'a Sink<'a>,
        planes: &'a [Plane<'a>],
        capacity: u32,
    ) -> Result<Self> {
        let readers = planes.iter().map(|plane| PlaneReader::new(&tiff.path, plane));
        let band = |&band: &usize| {
            let image =
                tiff.mask.as_ref().filter(|_| band == tiff.header.bands).unwrap_or(&tiff.image);
            Band::new(image.packing.bits, image.chunk_width as usize, capacity as usize)
        };
        let bands = sink.bands().iter().map(band).collect();
        Ok(Self { tiff, sink, readers: readers.collect::<Result<_>>()?, bands, capacity })
    }

    fn run(&mut self, task: &Task, feeder: &mut Feeder<'_, '_>) -> Result<()> {
        let Self { tiff, sink, readers, bands, capacity } = self;
        let (width, height) = (tiff.image.chunk_width, tiff.image.chunk_height);
        let rect =
            |rows: Range<u32>| Rect::new(task.column * width, rows.start, width, rows.len() as u32);
        let mut words = vec![0; bands.len()];
        // Rows from `top` to `y` wait in the bands. Thin strips share one buffer.
        let (mut top, mut y) = (task.rows.start, task.rows.start);
        while y < task.rows.end {
            let chunk_end = (y - y % height).saturating_add(height).min(task.rows.end);
            readers.iter_mut().try_for_each(|reader| reader.open(task.column, y / height))?;
            if (y..chunk_end) == task.rows
                && readers.iter().all(|reader| reader.constant(&mut words))
            {
                return feeder.fill(rect(y..chunk_end), &words);
            }
            readers.iter_mut().try_for_each(|reader| reader.skip(y % height, bands, *capacity))?;
            while y < chunk_end {
                let buffer_end = sink.buffer_end(top, *capacity).min(task.rows.end);
                let end = buffer_end.min(chunk_end);
                let rows = (y - top) as usize..(end - top) as usize;
                readers.iter_mut().try_for_each(|reader| reader.read(bands, rows.clone()))?;
                y = end;
                if y == buffer_end {
                    feeder.add(rect(top..y), bands)?;
                    top = y;
                }
            }
        }
        readers.iter_mut().try_for_each(|reader| reader.finish(bands, *capacity))
    }
}
