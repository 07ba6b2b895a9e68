//! Features as an Arrow stream, with GeoArrow's `geoarrow.wkb` geometry.

use std::collections::HashMap;
use std::sync::Arc;

use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::{
    ArrayRef, Int64Array, LargeBinaryArray, RecordBatch, RecordBatchIterator, UInt64Array,
};
use arrow_buffer::OffsetBuffer;
use arrow_schema::{ArrowError, DataType, Field, Schema, SchemaRef};
use quadrel::Value;
use quadrel_io::{Columns, Crs};
use serde_json::json;

/// `values` are those that the features have, in ascending order.
pub(crate) fn stream(
    batches: Vec<Columns>,
    values: &[Value],
    crs: Option<&Crs>,
) -> FFI_ArrowArrayStream {
    let is_signed = values.last().is_none_or(|&last| last <= i64::MAX.into());
    let schema = schema(is_signed, crs);
    let batches =
        Vec::from_iter(batches.into_iter().map(|columns| batch(&schema, columns, is_signed)));
    FFI_ArrowArrayStream::new(Box::new(RecordBatchIterator::new(batches, schema)))
}

fn schema(is_signed: bool, crs: Option<&Crs>) -> SchemaRef {
    let about = match crs {
        Some(crs) if crs.epsg().is_some() => {
            json!({ "crs": crs.to_string(), "crs_type": "authority_code" })
        }
        Some(crs) => json!({ "crs": crs.to_string() }),
        None => json!({}),
    };
    let extension = [("name", "geoarrow.wkb".to_owned()), ("metadata", about.to_string())];
    let extension =
        HashMap::from(extension.map(|(key, text)| (format!("ARROW:extension:{key}"), text)));
    Arc::new(Schema::new(vec![
        Field::new("id", DataType::Int64, false),
        Field::new("value", if is_signed { DataType::Int64 } else { DataType::UInt64 }, false),
        Field::new("area", DataType::Int64, false),
        Field::new("perimeter", DataType::Int64, false),
        Field::new("geometry", DataType::LargeBinary, false).with_metadata(extension),
    ]))
}

fn batch(
    schema: &SchemaRef,
    columns: Columns,
    is_signed: bool,
) -> std::result::Result<RecordBatch, ArrowError> {
    let counts = |counts: Vec<u64>| -> ArrayRef {
        Arc::new(Int64Array::from(Vec::from_iter(counts.into_iter().map(|count| count as i64))))
    };
    let values = columns.values.iter();
    let values: ArrayRef = match is_signed {
        true => Arc::new(Int64Array::from_iter_values(values.map(|&value| value as i64))),
        false => Arc::new(UInt64Array::from_iter_values(values.map(|&value| value as u64))),
    };
    let offsets = [0].iter().chain(&columns.ends).map(|&end| end as i64).collect();
    let geometry = LargeBinaryArray::try_new(OffsetBuffer::new(offsets), columns.wkb.into(), None)?;
    let arrays = [
        counts(columns.ids),
        values,
        counts(columns.areas),
        counts(columns.perimeters),
        Arc::new(geometry),
    ];
    RecordBatch::try_new(schema.clone(), arrays.into())
}
