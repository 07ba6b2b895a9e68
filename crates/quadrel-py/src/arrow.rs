//! Features as an Arrow stream, with GeoArrow's `geoarrow.wkb` geometry.

use std::collections::HashMap;
use std::sync::Arc;

use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::{
    ArrayRef, Float64Array, Int64Array, LargeBinaryArray, RecordBatch, RecordBatchIterator,
    StringArray, UInt64Array,
};
use arrow_buffer::OffsetBuffer;
use arrow_schema::{ArrowError, DataType, Field, Schema, SchemaRef};
use quadrel_io::jobs::ColumnKind;
use quadrel_io::{Cells, Columns, Crs, Layer};
use serde_json::json;

/// The batches of a layer. Its values may need all 64 bits.
pub(crate) fn stream(
    batches: Vec<Columns>,
    layer: &Layer<'_>,
    is_unsigned: bool,
) -> FFI_ArrowArrayStream {
    let fields = layer.headings().iter().map(|heading| {
        let kind = match heading.kind {
            ColumnKind::Integer if is_unsigned && heading.name == "value" => DataType::UInt64,
            ColumnKind::Integer => DataType::Int64,
            ColumnKind::Float => DataType::Float64,
            _ => DataType::Utf8,
        };
        Field::new(&*heading.name, kind, false)
    });
    let mut fields = Vec::from_iter(fields);
    let place = layer.headings_before_geometry();
    fields.insert(place, geometry_field(layer.crs()));
    let schema = Arc::new(Schema::new(fields));
    let batches = Vec::from_iter(batches.into_iter().map(|columns| batch(&schema, columns, place)));
    FFI_ArrowArrayStream::new(Box::new(RecordBatchIterator::new(batches, schema)))
}

fn geometry_field(crs: Option<&Crs>) -> Field {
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
    Field::new("geometry", DataType::LargeBinary, false).with_metadata(extension)
}

/// `place` is that of the geometry among the columns.
fn batch(schema: &SchemaRef, columns: Columns, place: usize) -> Result<RecordBatch, ArrowError> {
    if columns.ends.is_empty() {
        return Ok(RecordBatch::new_empty(schema.clone()));
    }
    let fields = schema.fields().iter().filter(|field| field.data_type() != &DataType::LargeBinary);
    let arrays = columns.attributes.into_iter().zip(fields).map(|(cells, field)| -> ArrayRef {
        match cells {
            Cells::Integers(words) if field.data_type() == &DataType::UInt64 => {
                Arc::new(UInt64Array::from_iter_values(words.into_iter().map(|word| word as u64)))
            }
            Cells::Integers(words) => Arc::new(Int64Array::from(words)),
            Cells::Floats(floats) => Arc::new(Float64Array::from(floats)),
            Cells::Texts(texts) => Arc::new(StringArray::from(texts)),
        }
    });
    let mut arrays = Vec::from_iter(arrays);
    let offsets = [0].iter().chain(&columns.ends).map(|&end| end as i64).collect();
    let geometry = LargeBinaryArray::try_new(OffsetBuffer::new(offsets), columns.wkb.into(), None)?;
    arrays.insert(place, Arc::new(geometry));
    RecordBatch::try_new(schema.clone(), arrays)
}
