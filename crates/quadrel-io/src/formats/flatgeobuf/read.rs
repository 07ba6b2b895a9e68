//! The features of a file, in their order. The crate's own reader trusts the sizes that it claims.

use flatgeobuf::packed_r_tree::PackedRTree;
use flatgeobuf::{self as fgb, ColumnType, GeometryType};
use serde_json::Value as Json;

use super::MAGIC;
use crate::base::bytes::SharedBytes;
use crate::features::records::{CURVES, Chunks, MAX_DEPTH, Record, Records};
use crate::{Crs, Error, Result};

pub(crate) fn read(bytes: SharedBytes, records: &mut Records<'_>) -> Result<()> {
    let length = bytes.length();
    let mut input = Chunks::new(bytes, MAGIC.len() as u64, records);
    let head = prefixed(&mut input)?;
    let header = fgb::size_prefixed_root_as_header(&head)
        .map_err(|_| Error::malformed("its header is faulty"))?;
    if let Some(crs) = header.crs() {
        let code = format!("{}:{}", crs.org().unwrap_or("EPSG"), crs.code());
        records.crs = code.parse().ok().or_else(|| crs.wkt()?.parse().ok().map(Crs::by_code));
    }
    let columns = Vec::from_iter(header.columns().into_iter().flatten());
    let types = Vec::from_iter(columns.iter().map(|column| column.type_()));
    let wanted = records.choose(columns.iter().map(|column| column.name().to_owned()).enumerate());
    let count = header.features_count();
    if count > length {
        return Err(Error::truncated());
    }
    if count > 0 && header.index_node_size() >= 2 {
        input.skip(PackedRTree::index_size(count as usize, header.index_node_size()) as u64)?;
    }
    let mut found = 0;
    // A count of 0 says that it was not known.
    while if count > 0 { found < count } else { !input.is_at_end() } {
        let stored = prefixed(&mut input)?;
        let feature = fgb::size_prefixed_root_as_feature(&stored)
            .map_err(|_| records.fault("it is damaged"))?;
        let mut record = Record::default();
        if let Some(geometry) = feature.geometry() {
            // Parts may share their points, and so be far more than the bytes.
            let mut points_left = stored.len() / 16;
            add(&mut record, geometry, header.geometry_type(), 0, &mut points_left)
                .map_err(|cause| records.fault(cause))?;
        }
        let cells = cells(feature.properties().map_or(&[], |it| it.bytes()), &types);
        let mut cells = cells.ok_or_else(|| records.fault("its attributes are damaged"))?;
        records.push(record, wanted.iter().map(|&column| cells[column].take()))?;
        found += 1;
    }
    Ok(())
}

/// The next buffer, with the four bytes of its length.
fn prefixed(input: &mut Chunks) -> Result<Vec<u8>> {
    let size = input.array()?;
    Ok([&size, input.take(u32::from_le_bytes(size).into())?].concat())
}

fn add(
    record: &mut Record,
    geometry: fgb::Geometry<'_>,
    kind: GeometryType,
    depth: usize,
    points_left: &mut usize,
) -> std::result::Result<(), &'static str> {
    const DAMAGED: &str = "its geometry is damaged";
    let kind = if kind == GeometryType::Unknown { geometry.type_() } else { kind };
    let numbers = Vec::from_iter(geometry.xy().into_iter().flatten());
    let points = numbers.as_chunks::<2>().0;
    *points_left =
        points_left.checked_sub(points.len()).filter(|_| depth <= MAX_DEPTH).ok_or(DAMAGED)?;
    match kind {
        GeometryType::Point | GeometryType::MultiPoint => record.points.extend(points),
        GeometryType::LineString | GeometryType::MultiLineString => record.has_lines = true,
        GeometryType::Polygon => {
            let ends = geometry.ends().filter(|ends| !ends.is_empty());
            let mut start = 0;
            let mut rings = Vec::new();
            for end in ends
                .map_or(vec![points.len()], |ends| ends.iter().map(|end| end as usize).collect())
            {
                rings.push(points.get(start..end).ok_or(DAMAGED)?.to_vec());
                start = end;
            }
            record.polygons.push(rings);
        }
        GeometryType::MultiPolygon | GeometryType::GeometryCollection => {
            let of_parts = if kind == GeometryType::MultiPolygon {
                GeometryType::Polygon
            } else {
                GeometryType::Unknown
            };
            for part in geometry.parts().into_iter().flatten() {
                add(record, part, of_parts, depth + 1, points_left)?;
            }
        }
        _ => return Err(CURVES),
    }
    Ok(())
}

/// The cell of each column. `None` if the bytes do not fit the types.
fn cells(mut bytes: &[u8], types: &[ColumnType]) -> Option<Vec<Json>> {
    fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
        bytes.split_off(..N)?.try_into().ok()
    }
    let mut cells = vec![Json::Null; types.len()];
    let rest = &mut bytes;
    // Some writers leave a byte after the last.
    while rest.len() > 1 {
        let column = usize::from(u16::from_le_bytes(take(rest)?));
        cells[column] = match *types.get(column)? {
            ColumnType::Bool => (take::<1>(rest)? != [0]).into(),
            ColumnType::Byte => i8::from_le_bytes(take(rest)?).into(),
            ColumnType::UByte => u8::from_le_bytes(take(rest)?).into(),
            ColumnType::Short => i16::from_le_bytes(take(rest)?).into(),
            ColumnType::UShort => u16::from_le_bytes(take(rest)?).into(),
            ColumnType::Int => i32::from_le_bytes(take(rest)?).into(),
            ColumnType::UInt => u32::from_le_bytes(take(rest)?).into(),
            ColumnType::Long => i64::from_le_bytes(take(rest)?).into(),
            ColumnType::ULong => u64::from_le_bytes(take(rest)?).into(),
            ColumnType::Float => f32::from_le_bytes(take(rest)?).into(),
            ColumnType::Double => f64::from_le_bytes(take(rest)?).into(),
            kind => {
                let length = u32::from_le_bytes(take(rest)?) as usize;
                let text = rest.split_off(..length)?;
                if kind == ColumnType::Binary {
                    Json::Null
                } else {
                    String::from_utf8_lossy(text).into()
                }
            }
        };
    }
    Some(cells)
}
