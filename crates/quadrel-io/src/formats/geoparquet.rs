//! GeoParquet 1.1: well-known binary, with a column of boxes by which readers skip row groups.

use std::io::Write;
use std::sync::Arc;

use bytes::Bytes;
use parquet::basic::{Compression, Encoding, LogicalType, Repetition, Type as Physical};
use parquet::data_type::{ByteArray, ByteArrayType, DataType, DoubleType, Int64Type};
use parquet::errors::{ParquetError, Result as Parquet};
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::{SerializedFileWriter, SerializedRowGroupWriter};
use parquet::schema::types::{ColumnPath, Type};
use serde_json::{Value as Json, json};

use crate::features::wkb::Envelope;
use crate::features::{Columns, Layer};
use crate::{Error, ErrorKind, Result};

/// The least and the most geometry in a row group. It is held until it is written, so a low memory
/// limit makes it smaller.
const LEAST_GROUP_BYTES: u64 = 1 << 20;
const MOST_GROUP_BYTES: u64 = 16 << 20;

/// The fields of the box.
const SIDES: [&str; 4] = ["xmin", "ymin", "xmax", "ymax"];

/// Returns a warning if the CRS cannot be written in full.
pub(crate) fn write(layer: &Layer<'_>, out: impl Write + Send) -> Result<Option<String>> {
    let properties = WriterProperties::builder()
        .set_compression(Compression::ZSTD(Default::default()))
        .set_dictionary_enabled(false)
        .set_statistics_enabled(EnabledStatistics::Chunk)
        .set_offset_index_disabled(true)
        .set_column_statistics_enabled(ColumnPath::from("geometry"), EnabledStatistics::None)
        .set_column_encoding(ColumnPath::from("id"), Encoding::DELTA_BINARY_PACKED);
    let file = schema(layer)
        .and_then(|schema| SerializedFileWriter::new(out, schema, properties.build().into()));
    let mut file = file.map_err(failure)?;
    let mut waiting = Vec::new();
    let mut bytes = 0;
    let mut extent = Envelope::EMPTY;
    let group_bytes = (layer.room.limit / 16).clamp(LEAST_GROUP_BYTES, MOST_GROUP_BYTES) as usize;
    layer.stream(
        Some(crate::VectorFormat::GeoParquet),
        |feature, batch| Columns::push(batch, layer, feature),
        |batch| {
            if batch.wkb.len() >= 1 << 30 {
                return Err(Error::new(
                    ErrorKind::Limit,
                    "a feature passes the limit of 1 GB for Parquet; write .geojson",
                ));
            }
            extent = batch.bounds.iter().fold(extent, |extent, &[west, south, east, north]| {
                extent.union(Envelope([west, east, south, north]))
            });
            bytes += batch.wkb.len();
            waiting.push(batch);
            if bytes >= group_bytes {
                bytes = 0;
                write_group(&mut file, std::mem::take(&mut waiting)).map_err(failure)?;
            }
            Ok(())
        },
    )?;
    if !waiting.is_empty() {
        write_group(&mut file, waiting).map_err(failure)?;
    }

    // A missing `crs` would mean longitude and latitude, and null means that there is none.
    let crs: Option<Json> = layer.crs().and_then(|crs| serde_json::from_str(&crs.projjson()?).ok());
    let fault = match layer.crs() {
        Some(_) if crs.is_none() => Some("its CRS cannot be written as PROJJSON, and is left out"),
        Some(crs) if crs.has_unplaced_datum() => {
            Some("its datum has no code, so readers may misplace it by some hundred metres")
        }
        _ => None,
    };
    let note = fault.map(|fault| format!("{fault}; give an EPSG code with `crs`, or write .gpkg"));
    let mut column = json!({
        "encoding": "WKB",
        "geometry_types": [if layer.is_multi() { "MultiPolygon" } else { "Polygon" }],
        "crs": crs,
        "orientation": "counterclockwise",
        "covering": { "bbox": Json::from_iter(SIDES.map(|side| (side, json!(["bbox", side])))) },
    });
    if extent.0[0].is_finite() {
        column["bbox"] = json!(extent.corners());
    }
    let geo = json!({ "version": "1.1.0", "primary_column": "geometry", "columns": { "geometry": column } });
    file.append_key_value_metadata(KeyValue::new("geo".to_owned(), geo.to_string()));
    file.close().map_err(failure)?;
    Ok(note)
}

fn schema(layer: &Layer<'_>) -> Parquet<Arc<Type>> {
    let column = |name, physical| {
        let logical = (name == layer.field && physical == Physical::INT64 && layer.is_unsigned)
            .then(|| LogicalType::integer(64, false));
        let column = Type::primitive_type_builder(name, physical).with_logical_type(logical);
        Ok(Arc::new(column.with_repetition(Repetition::REQUIRED).build()?))
    };
    let sides =
        SIDES.into_iter().map(|side| column(side, Physical::DOUBLE)).collect::<Parquet<_>>()?;
    let bounds =
        Type::group_type_builder("bbox").with_repetition(Repetition::REQUIRED).with_fields(sides);
    let numbers =
        ["id", layer.field, "area", "perimeter"].map(|name| column(name, Physical::INT64));
    let fields = numbers
        .into_iter()
        .chain([column("geometry", Physical::BYTE_ARRAY), Ok(bounds.build()?.into())]);
    Ok(Type::group_type_builder("schema")
        .with_fields(fields.collect::<Parquet<_>>()?)
        .build()?
        .into())
}

fn write_group<W: Write + Send>(
    file: &mut SerializedFileWriter<W>,
    mut batches: Vec<Columns>,
) -> Parquet<()> {
    let mut group = file.next_row_group()?;
    let counts = |counts: &[u64]| Vec::from_iter(counts.iter().map(|&count| count as i64));
    write_column::<Int64Type, _>(&mut group, batches.iter().map(|batch| counts(&batch.ids)))?;
    let values =
        batches.iter().map(|batch| batch.values.iter().map(|&value| value as i64).collect());
    write_column::<Int64Type, _>(&mut group, values)?;
    write_column::<Int64Type, _>(&mut group, batches.iter().map(|batch| counts(&batch.areas)))?;
    write_column::<Int64Type, _>(
        &mut group,
        batches.iter().map(|batch| counts(&batch.perimeters)),
    )?;
    let geometries = batches.iter_mut().map(|batch| {
        let mut rest = Bytes::from(std::mem::take(&mut batch.wkb));
        let length = rest.len();
        batch
            .ends
            .iter()
            .map(|end| ByteArray::from(rest.split_to(end - (length - rest.len()))))
            .collect()
    });
    write_column::<ByteArrayType, _>(&mut group, geometries)?;
    for place in 0..SIDES.len() {
        let sides =
            batches.iter().map(|batch| batch.bounds.iter().map(|bounds| bounds[place]).collect());
        write_column::<DoubleType, _>(&mut group, sides)?;
    }
    group.close().map(drop)
}

fn write_column<T: DataType, W: Write + Send>(
    group: &mut SerializedRowGroupWriter<'_, W>,
    batches: impl Iterator<Item = Vec<T::T>>,
) -> Parquet<()> {
    let mut column =
        group.next_column()?.ok_or(ParquetError::General("too few columns".to_owned()))?;
    for batch in batches {
        column.typed::<T>().write_batch(&batch, None, None)?;
    }
    column.close()
}

fn failure(error: ParquetError) -> Error {
    match error {
        ParquetError::External(cause) => {
            cause.downcast().map_or_else(std::io::Error::other, |inner| *inner)
        }
        error => std::io::Error::other(error),
    }
    .into()
}
