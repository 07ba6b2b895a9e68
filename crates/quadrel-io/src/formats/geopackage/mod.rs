//! GeoPackage 1.2, written through SQLite.

mod insert;
mod rtree;
mod schema;

use std::fs;
use std::io::ErrorKind::{Other, StorageFull};
use std::ops::Range;

use quadrel::Feature;
use rusqlite::types::ValueRef::{Blob, Integer};
use rusqlite::{Connection, ErrorCode, OpenFlags};

use self::insert::insert_rows;
use self::schema::Schema;
use crate::features::wkb;
use crate::features::wkb::Envelope;
use crate::features::{Layer, VectorFormat};
use crate::{Error, ErrorKind, Output, Result};

/// SQLite's way to a file that takes no locks. Nobody else knows of the unfinished file, and
/// network mounts often refuse them.
const NO_LOCKS: &str = if cfg!(windows) { "win32-none" } else { "unix-none" };

/// The rows of consecutive features.
#[derive(Default)]
struct Batch {
    blobs: Vec<u8>,
    rows: Vec<Row>,
}

struct Row {
    blob: Range<usize>,
    /// `id`, `value`, `area` and `perimeter`.
    attributes: [i64; 4],
    envelope: Envelope,
}

pub(crate) fn write(layer: &Layer<'_>, output: &Output) -> Result<()> {
    refuse_if_in_use(output)?;

    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let opened = Connection::open_with_flags_and_vfs(output.temporary_path(), flags, NO_LOCKS);
    let mut db = opened.map_err(failure)?;
    let schema = Schema::new(layer, output.path())?;
    schema.begin(&db).map_err(failure)?;

    let mut boxes = layer.indexed_len().map(Vec::with_capacity);
    let mut extent = Envelope::EMPTY;
    let db_mut = &mut db;
    layer.stream(
        Some(VectorFormat::GeoPackage),
        |feature, batch| encode(layer, schema.srs_id, feature, batch),
        |Batch { blobs, rows }| {
            for row in &rows {
                if let Some(boxes) = &mut boxes {
                    boxes.push(rtree::Item::new(boxes.len() as i64 + 1, row.envelope));
                }
                extent = extent.union(row.envelope);
            }
            let db: &mut Connection = db_mut;
            insert_rows(db, &schema.feature_columns(), &rows, |row| {
                let [id, value, area, perimeter] = row.attributes.map(Integer);
                [Blob(&blobs[row.blob.clone()]), id, value, area, perimeter]
            })
            .map_err(failure)
        },
    )?;
    schema
        .index
        .iter()
        .zip(boxes)
        .try_for_each(|(name, boxes)| rtree::load(&db, name, boxes))
        .map_err(failure)?;
    schema.commit(&db, extent.0[0].is_finite().then_some(extent)).map_err(failure)?;
    db.close().map_err(|(_, error)| failure(error))
}

/// SQLite would apply a journal left beside the old file to the new one, and so damage it.
fn refuse_if_in_use(output: &Output) -> Result<()> {
    for suffix in ["-wal", "-journal"] {
        let mut journal = output.path().as_os_str().to_owned();
        journal.push(suffix);
        if fs::metadata(&journal).is_ok_and(|journal| journal.len() > 0) {
            return Err(Error::options(format!(
                "another program has unsaved changes to it; close that program, or remove {}",
                journal.display()
            )));
        }
    }
    Ok(())
}

fn encode(layer: &Layer<'_>, srs_id: i32, feature: &Feature, Batch { blobs, rows }: &mut Batch) {
    let start = blobs.len();
    // The magic, version 0, and the flags for little-endian numbers and an envelope in x and y.
    blobs.extend(b"GP\x00\x03");
    blobs.extend(srs_id.to_le_bytes());
    blobs.extend([0; 32]);
    let envelope = wkb::encode(layer, feature, blobs);
    blobs[start + 8..][..32].copy_from_slice(envelope.0.map(f64::to_le_bytes).as_flattened());
    let attributes = [
        feature.id() as i64,
        feature.value() as i64,
        feature.area() as i64,
        feature.perimeter() as i64,
    ];
    rows.push(Row { blob: start..blobs.len(), attributes, envelope });
}

fn failure(error: rusqlite::Error) -> Error {
    match error.sqlite_error_code() {
        Some(ErrorCode::TooBig) => Error::new(
            ErrorKind::Limit,
            "a feature passes SQLite's limit of 1 GB; write .geojson, or use `by=component`",
        ),
        Some(ErrorCode::DiskFull) => {
            Error::new(ErrorKind::Io(StorageFull), "cannot write it: the disk is full")
        }
        _ => Error::new(ErrorKind::Io(Other), format!("cannot write it: {error}")),
    }
}
