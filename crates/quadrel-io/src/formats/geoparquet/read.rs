//! The features of a file whose geometries are well-known binary, some rows at a time.

use std::io::BufReader;

use bytes::Bytes;
use parquet::basic::ConvertedType;
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::errors::{ParquetError, Result as Parquet};
use parquet::file::reader::{ChunkReader, FileReader, Length, SerializedFileReader};
use parquet::schema::types::ColumnDescriptor;
use serde_json::Value as Json;

use super::caught::caught;
use crate::base::bytes::{SharedBytes, Stream};
use crate::features::records::{Record, Records};
use crate::{Crs, Error, Result};

const BATCH_ROWS: usize = 1024;

struct Source(SharedBytes);

impl Length for Source {
    fn len(&self) -> u64 {
        self.0.length()
    }
}

impl ChunkReader for Source {
    type T = BufReader<Stream<SharedBytes>>;

    fn get_read(&self, start: u64) -> Parquet<Self::T> {
        Ok(BufReader::new(Stream::starting_at(self.0.clone(), start)))
    }

    fn get_bytes(&self, start: u64, length: usize) -> Parquet<Bytes> {
        Ok(self.0.to_vec(start, length as u64)?.into())
    }
}

pub(crate) fn read(bytes: SharedBytes, records: &mut Records<'_>) -> Result<()> {
    let file = caught(|| SerializedFileReader::new(Source(bytes))).map_err(failure)?;
    let about = file.metadata().file_metadata();
    let geo = about.key_value_metadata().into_iter().flatten().find(|pair| pair.key == "geo");
    let geo: Option<Json> = geo.and_then(|pair| serde_json::from_str(pair.value.as_ref()?).ok());
    let geo = geo.ok_or_else(|| {
        Error::unsupported("it is Parquet, but not GeoParquet; save it with GeoPandas")
    })?;
    let name = geo["primary_column"].as_str().unwrap_or("geometry");
    let described = &geo["columns"][name];
    if described["encoding"] != "WKB" {
        return Err(Error::unsupported(
            "its geometries are not well-known binary; save it with geometry_encoding=\"WKB\"",
        ));
    }
    records.crs = crs(described.get("crs"))?;

    // Lists and structures are no attributes.
    let columns = about.schema_descr().columns();
    let flat = (0..columns.len())
        .filter(|&at| columns[at].path().parts().len() == 1 && columns[at].max_rep_level() == 0);
    let geometry = flat.clone().find(|&at| columns[at].name() == name);
    let geometry = geometry.ok_or_else(|| Error::malformed("it lacks its column of geometries"))?;
    let is_attribute = |&at: &usize| geo["columns"].get(columns[at].name()).is_none();
    let wanted =
        records.choose(flat.filter(is_attribute).map(|at| (at, columns[at].name().to_owned())));
    for index in 0..file.num_row_groups() {
        let group = caught(|| file.get_row_group(index)).map_err(failure)?;
        let ColumnReader::ByteArrayColumnReader(mut shapes) =
            caught(|| group.get_column_reader(geometry)).map_err(failure)?
        else {
            return Err(Error::malformed("its geometries are not bytes"));
        };
        let readers = wanted.iter().map(|&column| caught(|| group.get_column_reader(column)));
        let mut readers: Vec<_> = readers.collect::<Parquet<_>>().map_err(failure)?;
        loop {
            let batch = next(&mut shapes, &columns[geometry], Some).map_err(failure)?;
            if batch.is_empty() {
                break;
            }
            let cells = readers
                .iter_mut()
                .zip(&wanted)
                .map(|(reader, &at)| Ok(next_cells(reader, &columns[at])?.into_iter()));
            let mut cells: Vec<_> = cells.collect::<Parquet<_>>().map_err(failure)?;
            for wkb in batch {
                let mut record = Record::default();
                wkb.map_or(Ok(()), |wkb| record.add_wkb(wkb.data()))
                    .map_err(|cause| records.fault(cause))?;
                records.push(
                    record,
                    cells.iter_mut().map(|column| column.next().unwrap_or_default()),
                )?;
            }
        }
    }
    Ok(())
}

/// The next rows of a column. Those that are null get the default.
fn next<T: DataType, R: Default>(
    reader: &mut ColumnReaderImpl<T>,
    column: &ColumnDescriptor,
    convert: impl Fn(T::T) -> R,
) -> Parquet<Vec<R>> {
    let mut levels = Vec::new();
    let mut values = Vec::new();
    let (rows, ..) =
        caught(|| reader.read_records(BATCH_ROWS, Some(&mut levels), None, &mut values))?;
    let mut values = values.into_iter().map(convert);
    let is_present = |row: usize| column.max_def_level() == 0 || levels.get(row) == Some(&1);
    Ok((0..rows)
        .map(|row| is_present(row).then(|| values.next()).flatten().unwrap_or_default())
        .collect())
}

/// Dates and times stay the numbers that they are stored as.
fn next_cells(reader: &mut ColumnReader, column: &ColumnDescriptor) -> Parquet<Vec<Json>> {
    let kind = column.converted_type();
    let integer = |number: i64| match kind {
        ConvertedType::UINT_32 => Json::from(number as u32),
        ConvertedType::UINT_64 => Json::from(number as u64),
        ConvertedType::DECIMAL => Json::from(number as f64 / 10f64.powi(column.type_scale())),
        _ => Json::from(number),
    };
    // A long decimal is its bytes, from the highest.
    let decimal = |bytes: &[u8]| {
        let sign = bytes.first().map_or(0, |&byte| i128::from(byte as i8) >> 8);
        let number = bytes.iter().fold(sign, |number, &byte| number << 8 | i128::from(byte));
        i64::try_from(number)
            .ok()
            .filter(|_| kind == ConvertedType::DECIMAL)
            .map_or(Json::Null, integer)
    };
    match reader {
        ColumnReader::BoolColumnReader(reader) => next(reader, column, Json::from),
        ColumnReader::Int32ColumnReader(reader) => {
            next(reader, column, |number| integer(number.into()))
        }
        ColumnReader::Int64ColumnReader(reader) => next(reader, column, integer),
        ColumnReader::FloatColumnReader(reader) => next(reader, column, Json::from),
        ColumnReader::DoubleColumnReader(reader) => next(reader, column, Json::from),
        ColumnReader::ByteArrayColumnReader(reader) => {
            next(reader, column, |text| text.as_utf8().map_or(Json::Null, Json::from))
        }
        ColumnReader::FixedLenByteArrayColumnReader(reader) => {
            next(reader, column, |bytes| decimal(bytes.data()))
        }
        ColumnReader::Int96ColumnReader(_) => Ok(Vec::new()),
    }
}

/// A missing one is longitude and latitude, and a null one is unknown.
fn crs(described: Option<&Json>) -> Result<Option<Crs>> {
    match described {
        None => Ok(Some(Crs::from_epsg(4326))),
        Some(Json::Null) => Ok(None),
        Some(json) => Crs::from_projjson(json).map(Some).ok_or_else(|| {
            Error::unsupported(
                "its CRS has no EPSG code, and cannot be translated; save it as a GeoPackage",
            )
        }),
    }
}

fn failure(error: ParquetError) -> Error {
    match error {
        ParquetError::External(ref cause) if cause.is::<std::io::Error>() => super::failure(error),
        error if error.to_string().contains("isabled feature") => {
            Error::unsupported("its compression cannot be read; save it with ZSTD, Snappy or gzip")
        }
        error => Error::malformed(error),
    }
}
