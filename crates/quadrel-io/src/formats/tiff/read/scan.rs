//! Shares a TIFF's chunks out among threads.

use std::ops::Range;

use quadrel::Rect;
use rayon::prelude::*;

use super::Tiff;
use super::codec::Compression;
use super::plane::{Plane, PlaneReader, Wanted};
use crate::Result;
use crate::decode::band::{Band, word_size};
use crate::decode::nodata;
use crate::decode::sink::{Feeder, Sink};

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
    tiff.bytes.expect(&mut planes.iter().flat_map(|plane| stored_bytes(plane, sink.window())));
    let width = tiff.image.chunk_width;
    let row_bytes = planes.iter().map(|Plane { image, wanted, .. }| {
        let unpacked = u64::from(width) * (word_size(image.packing.bits) * wanted.len()) as u64;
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

/// Where the chunks of a plane that reach into the window lie.
fn stored_bytes<'a>(plane: &'a Plane<'_>, window: Rect) -> impl Iterator<Item = Range<u64>> + 'a {
    let image = plane.image;
    let bottom = window.end_y() as u32;
    let columns = window.x / image.chunk_width..(window.end_x() as u32).div_ceil(image.chunk_width);
    let rows = window.y / image.chunk_height..bottom.div_ceil(image.chunk_height);
    let chunks = rows.flat_map(move |row| columns.clone().map(move |column| [column, row]));
    chunks.map(move |[column, row]| {
        let bytes = image.chunk(plane.index, column, row);
        if image.compression != Compression::None || bytes.is_empty() {
            return bytes;
        }
        // Rows that are not compressed are read only where they are wanted.
        let row_bytes = image.packing.row_bytes(image.chunk_width);
        let start_of = |y: u32| {
            let rows_before = y.saturating_sub(row * image.chunk_height);
            bytes.start.saturating_add(row_bytes.saturating_mul(rows_before.into())).min(bytes.end)
        };
        start_of(window.y)..start_of(bottom)
    })
}

/// The planes that hold the wanted bands.
fn planes<'a>(tiff: &'a Tiff, sink: &'a Sink<'a>) -> Vec<Plane<'a>> {
    let header = &tiff.header;
    // A sparse chunk holds its band's nodata if there is such a value, and else 0.
    let sparse_word = |band: usize| {
        let sample = nodata::as_sample((*header.nodata.get(band)?)?, header.dtype);
        header.dtype.encode(sample, header.bits)
    };
    let mut planes: Vec<Plane<'a>> = Vec::new();
    for (slot, &band) in sink.bands().iter().enumerate() {
        let mask = tiff.mask.as_ref().filter(|_| band == header.bands);
        let image = mask.unwrap_or(&tiff.image);
        let band_in_image = if mask.is_some() { 0 } else { band };
        let index = band_in_image / image.packing.samples_per_pixel;
        let sample = band_in_image % image.packing.samples_per_pixel;
        let known = planes
            .iter()
            .position(|plane| std::ptr::eq(plane.image, image) && plane.index == index);
        let place = known.unwrap_or(planes.len());
        if known.is_none() {
            planes.push(Plane {
                image,
                sink,
                index,
                wanted: Vec::new(),
                sparse_words: Vec::new(),
                uniform: Default::default(),
            });
        }
        planes[place].wanted.push(Wanted { slot, sample });
        planes[place].sparse_words.push(sparse_word(band).unwrap_or(0));
    }
    planes
}

/// Cuts the window into tasks that can be decoded apart from each other.
fn tasks(tiff: &Tiff, window: Rect, planes: &[Plane<'_>]) -> Vec<Task> {
    let image = &tiff.image;
    let wanted =
        if image.tiled { MIN_TASK_ROWS } else { (window.height / 32).clamp(MIN_TASK_ROWS, 512) };
    // In one uncompressed strip, the place of any row is known.
    let can_start_anywhere = |plane: &&Plane<'_>| {
        plane.image.compression == Compression::None
            && plane.image.chunk_height == plane.image.height
            && !plane.image.chunk(plane.index, 0, 0).is_empty()
    };
    // Any other chunk is decoded from its start, so tasks end where the tallest of those do.
    let in_chunks = planes.iter().filter(|plane| !can_start_anywhere(plane));
    let height = match in_chunks.map(|plane| plane.image.chunk_height).max() {
        Some(chunk_height) => wanted.div_ceil(chunk_height).next_power_of_two() * chunk_height,
        None => wanted.max(window.height / 1024).next_power_of_two(),
    };
    let right = window.end_x() as u32;
    let bottom = window.end_y() as u32;
    let tops = (window.y / height * height..bottom).step_by(height as usize);
    let tasks = tops.flat_map(|top| {
        let rows = top.max(window.y)..top.saturating_add(height).min(bottom);
        let columns = window.x / image.chunk_width..right.div_ceil(image.chunk_width);
        columns.map(move |column| Task { column, rows: rows.clone() })
    });
    tasks.collect()
}

/// One thread's readers and buffers.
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
        let readers = planes.iter().map(|plane| PlaneReader::new(&*tiff.bytes, plane));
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
        let width = tiff.image.chunk_width;
        let rect =
            |rows: Range<u32>| Rect::new(task.column * width, rows.start, width, rows.len() as u32);
        for reader in readers.iter_mut() {
            reader.open(task.column, task.rows.start)?;
        }
        let mut words = vec![0; bands.len()];
        if readers.iter().all(|reader| reader.constant(task.rows.end, &mut words)) {
            return feeder.fill(rect(task.rows.clone()), &words);
        }
        for reader in readers.iter_mut() {
            reader.skip_to(task.rows.start, bands, *capacity)?;
        }
        let mut top = task.rows.start;
        while top < task.rows.end {
            let bottom = sink.buffer_end(top, *capacity).min(task.rows.end);
            for reader in readers.iter_mut() {
                reader.read_rows(top..bottom, bands)?;
            }
            feeder.add(rect(top..bottom), bands)?;
            top = bottom;
        }
        readers.iter_mut().try_for_each(|reader| reader.finish(bands, *capacity))
    }
}
