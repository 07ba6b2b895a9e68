//! Parquet's data pages, made on any thread.
//!
//! The `parquet` crate's column writers compress as they write, which would put most of the work
//! on one thread. So each batch of features becomes one finished page of each column, and a row
//! group is those pages one after another.

use std::cell::RefCell;
use std::io::Write;

use bytes::Bytes;
use parquet::basic::{Compression, Encoding};
use parquet::column::page::{CompressedPage, Page, PageWriter};
use parquet::column::writer::ColumnCloseResult;
use parquet::errors::Result as Parquet;
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::file::statistics::Statistics;
use parquet::file::writer::{SerializedFileWriter, SerializedPageWriter, TrackedWrite};
use quadrel::{Feature, Value};
use zstd::bulk::Compressor;

use super::failure;
use crate::features::wkb::Envelope;
use crate::features::{Layer, wkb};
use crate::{Error, Result};

/// The columns are `id`, the value, `area`, `perimeter`, the geometry, and the box's four sides.
const COLUMNS: usize = 9;
const GEOMETRY: usize = 4;

const ZSTD_LEVEL: i32 = 1;

/// The least and the greatest of some numbers.
#[derive(Clone, Copy)]
struct Span<T> {
    least: T,
    greatest: T,
}

impl<T: Copy + PartialOrd> Span<T> {
    #[inline(always)]
    fn widen(&mut self, other: Self) {
        self.least = if other.least < self.least { other.least } else { self.least };
        self.greatest = if other.greatest > self.greatest { other.greatest } else { self.greatest };
    }
}

/// The statistics by which readers skip a row group.
#[derive(Clone, Copy)]
struct Spans {
    integers: [Span<Value>; 4],
    sides: [Span<f64>; 4],
}

impl Default for Spans {
    fn default() -> Self {
        Self {
            integers: [Span { least: Value::MAX, greatest: Value::MIN }; 4],
            sides: [Span { least: f64::INFINITY, greatest: f64::NEG_INFINITY }; 4],
        }
    }
}

impl Spans {
    #[inline(always)]
    fn widen(&mut self, other: &Self) {
        for column in 0..4 {
            self.integers[column].widen(other.integers[column]);
            self.sides[column].widen(other.sides[column]);
        }
    }

    fn of_column(&self, column: usize) -> Option<Statistics> {
        if let Some(span) = self.integers.get(column) {
            // An unsigned value keeps its bits, and the column's type tells how to order them.
            let [least, greatest] = [span.least, span.greatest].map(|value| Some(value as i64));
            return Some(Statistics::int64(least, greatest, None, Some(0), false));
        }
        let span = self.sides[column.checked_sub(GEOMETRY + 1)?];
        // Parquet wants a bound of zero to take in both of its signs.
        let least = if span.least == 0.0 { -0.0 } else { span.least };
        let greatest = if span.greatest == 0.0 { 0.0 } else { span.greatest };
        Some(Statistics::double(Some(least), Some(greatest), None, Some(0), false))
    }
}

/// Some features, with each column in Parquet's plain encoding.
#[derive(Default)]
pub(super) struct Plain {
    columns: [Vec<u8>; COLUMNS],
    rows: u64,
    spans: Spans,
}

impl Plain {
    pub(super) fn push(&mut self, layer: &Layer<'_>, feature: &Feature) {
        // A geometry follows its length.
        let geometries = &mut self.columns[GEOMETRY];
        let start = geometries.len();
        geometries.extend([0; 4]);
        let sides = wkb::encode(layer, feature, geometries).corners();
        let length = (geometries.len() - start - 4) as u32;
        geometries[start..][..4].copy_from_slice(&length.to_le_bytes());

        let integers = [
            feature.id().into(),
            feature.value(),
            feature.area().into(),
            feature.perimeter().into(),
        ];
        for column in 0..4 {
            self.columns[column].extend((integers[column] as i64).to_le_bytes());
            self.columns[GEOMETRY + 1 + column].extend(sides[column].to_le_bytes());
        }
        self.spans.widen(&Spans {
            integers: integers.map(|number| Span { least: number, greatest: number }),
            sides: sides.map(|side| Span { least: side, greatest: side }),
        });
        self.rows += 1;
    }

    pub(super) fn compress(self) -> Result<Pages> {
        if self.columns[GEOMETRY].len() >= 1 << 30 {
            return Err(Error::feature_too_large("the limit of 1 GB for Parquet"));
        }
        let [min_x, min_y, max_x, max_y] = self.spans.sides;
        let extent = Envelope([min_x.least, max_x.greatest, min_y.least, max_y.greatest]);
        let mut pages = Pages { rows: self.rows, spans: self.spans, extent, ..Pages::default() };
        for (chunk, plain) in pages.columns.iter_mut().zip(self.columns) {
            *chunk = Chunk::of_page(&plain, self.rows).map_err(failure)?;
        }
        Ok(pages)
    }
}

/// Pages of one column, each with its header.
#[derive(Default)]
struct Chunk {
    bytes: Vec<u8>,
    /// Their length if they were not compressed.
    plain_bytes: u64,
}

impl Chunk {
    fn of_page(plain: &[u8], rows: u64) -> Parquet<Self> {
        thread_local! {
            // Setting one up takes longer than compressing a page of numbers.
            static COMPRESSOR: RefCell<Option<Compressor<'static>>> = const { RefCell::new(None) };
        }
        let compressed = COMPRESSOR.with_borrow_mut(|kept| match kept {
            Some(compressor) => compressor.compress(plain),
            None => kept.insert(Compressor::new(ZSTD_LEVEL)?).compress(plain),
        })?;
        let page = Page::DataPage {
            buf: compressed.into(),
            num_values: rows as u32,
            encoding: Encoding::PLAIN,
            def_level_encoding: Encoding::RLE,
            rep_level_encoding: Encoding::RLE,
            statistics: None,
        };
        let mut out = TrackedWrite::new(Vec::new());
        let page = CompressedPage::new(page, plain.len());
        let written = SerializedPageWriter::new(&mut out).write_page(page)?;
        Ok(Self { bytes: out.into_inner()?, plain_bytes: written.uncompressed_size as u64 })
    }
}

/// Some features, with each column in finished pages.
#[derive(Default)]
pub(super) struct Pages {
    columns: [Chunk; COLUMNS],
    rows: u64,
    spans: Spans,
    pub extent: Envelope,
}

impl Pages {
    pub(super) fn geometry_bytes(&self) -> u64 {
        self.columns[GEOMETRY].plain_bytes
    }

    pub(super) fn append(&mut self, later: Self) {
        for (chunk, more) in self.columns.iter_mut().zip(later.columns) {
            chunk.bytes.extend(more.bytes);
            chunk.plain_bytes += more.plain_bytes;
        }
        self.rows += later.rows;
        self.spans.widen(&later.spans);
        self.extent = self.extent.union(later.extent);
    }

    /// Writes them as one row group.
    pub(super) fn write<W: Write + Send>(self, file: &mut SerializedFileWriter<W>) -> Parquet<()> {
        let descriptors = file.schema_descr().columns().to_vec();
        let mut group = file.next_row_group()?;
        for (column, (chunk, descriptor)) in self.columns.into_iter().zip(descriptors).enumerate() {
            let mut metadata = ColumnChunkMetaData::builder(descriptor)
                .set_compression(Compression::ZSTD(Default::default()))
                .set_encodings(vec![Encoding::PLAIN, Encoding::RLE])
                .set_num_values(self.rows as i64)
                .set_total_compressed_size(chunk.bytes.len() as i64)
                .set_total_uncompressed_size(chunk.plain_bytes as i64)
                .set_data_page_offset(0);
            if let Some(statistics) = self.spans.of_column(column) {
                metadata = metadata.set_statistics(statistics);
            }
            let closed = ColumnCloseResult {
                bytes_written: chunk.bytes.len() as u64,
                rows_written: self.rows,
                metadata: metadata.build()?,
                bloom_filter: None,
                column_index: None,
                offset_index: None,
            };
            group.append_column(&Bytes::from(chunk.bytes), closed)?;
        }
        group.close().map(drop)
    }
}
