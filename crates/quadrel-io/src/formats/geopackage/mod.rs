//! GeoPackage 1.2.
//!
//! SQLite makes the `schema`. The file is then closed, and the features and their `rtree` are added
//! to it as `pages`, a `table` at a time. SQLite opens it once more, for what only the end can tell.

mod pages;
mod read;
mod record;
mod rtree;
mod schema;
mod style;
mod table;

use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind::{Other, StorageFull};
use std::ops::Range;

use quadrel::{Feature, Value};
use rusqlite::{Connection, ErrorCode, OpenFlags};

use self::pages::Pages;
pub(crate) use self::read::read;
use self::record::{Bytes, Field};
use self::rtree::{Index, Item};
use self::schema::{Contents, Schema};
use self::table::Table;
use crate::features::wkb;
use crate::features::wkb::Envelope;
use crate::features::{Layer, VectorFormat};
use crate::{Error, ErrorKind, Output, Result};

/// SQLite refuses to read a row of more than 10^9 bytes.
const MAX_BLOB_BYTES: usize = 999_999_900;

/// SQLite's way to a file that takes no locks. Nobody else knows of the unfinished file, and
/// network mounts often refuse them.
const NO_LOCKS: &str = if cfg!(windows) { "win32-none" } else { "unix-none" };

/// The rows of consecutive features.
#[derive(Default)]
struct Batch {
    bytes: Vec<u8>,
    rows: Vec<Row>,
    extent: Envelope,
}

struct Row {
    /// Its geometry and its attributes, among the batch's bytes.
    bytes: Range<usize>,
    types: Bytes,
    value: Value,
    item: Item,
}

pub(crate) fn write(layer: &Layer<'_>, output: &mut Output) -> Result<()> {
    refuse_if_in_use(output)?;
    let schema = Schema::new(layer, output.path())?;
    let roots = with_database(output, |db| schema.begin(db))?;

    let mut pages = Pages::new(&mut *output)?;
    let mut features = Table::new(roots.features);
    let mut index = Index::new(&roots.index);
    let mut extent = Envelope::EMPTY;
    let mut count = 0;
    let mut values = BTreeSet::new();
    layer.stream(
        Some(VectorFormat::GeoPackage),
        |feature, batch| encode(layer, schema.srs_id, feature, batch),
        |batch: Batch| {
            extent = extent.union(batch.extent);
            for Row { bytes, types, value, item } in &batch.rows {
                if bytes.len() > MAX_BLOB_BYTES {
                    return Err(Error::feature_too_large("SQLite's limit of 1 GB"));
                }
                if layer.has_style && values.len() < style::MAX_CLASSES {
                    values.insert(*value);
                }
                count += 1;
                features.push(
                    &mut pages,
                    count,
                    &[Field::Encoded(types, &batch.bytes[bytes.clone()])],
                )?;
                index.push(&mut pages, count, *item)?;
            }
            Ok(())
        },
    )?;
    features.finish(&mut pages)?;
    let index_root = index.finish(&mut pages)?;
    pages.finish()?;
    with_database(output, |db| {
        schema.end(db, &Contents { count, extent, index_root })?;
        if layer.has_style { style::add(db, layer, &schema.table, &values) } else { Ok(()) }
    })
}

/// Opens the unfinished file with SQLite, for one transaction.
fn with_database<R>(
    output: &Output,
    work: impl FnOnce(&Connection) -> rusqlite::Result<R>,
) -> Result<R> {
    let run = || {
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        let db = Connection::open_with_flags_and_vfs(output.temporary_path(), flags, NO_LOCKS)?;
        // A new file needs no journal and no syncing: the `Output` makes it atomic.
        db.execute_batch(&format!(
            "PRAGMA page_size = {};
            PRAGMA journal_mode = OFF;
            PRAGMA synchronous = OFF;
            PRAGMA locking_mode = EXCLUSIVE;
            PRAGMA foreign_keys = OFF;
            BEGIN",
            pages::PAGE_BYTES
        ))?;
        let outcome = work(&db)?;
        db.execute_batch("COMMIT")?;
        db.close().map_err(|(_, error)| error)?;
        Ok(outcome)
    };
    run().map_err(failure)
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

fn encode(layer: &Layer<'_>, srs_id: i32, feature: &Feature, batch: &mut Batch) {
    let Batch { bytes, rows, extent } = batch;
    let start = bytes.len();
    // The magic, version 0, and the flags for little-endian numbers and an envelope in x and y.
    bytes.extend(b"GP\x00\x03");
    bytes.extend(srs_id.to_le_bytes());
    bytes.extend([0; 32]);
    let envelope = wkb::encode(layer, feature, bytes);
    bytes[start + 8..][..32].copy_from_slice(envelope.0.map(f64::to_le_bytes).as_flattened());
    let mut types = Bytes::default();
    types.push_blob(bytes.len() - start);
    for cell in layer.cells(feature) {
        types.push_cell(&cell, bytes);
    }
    rows.push(Row {
        bytes: start..bytes.len(),
        types,
        value: feature.value(),
        item: Item::new(envelope),
    });
    *extent = extent.union(envelope);
}

fn failure(error: rusqlite::Error) -> Error {
    match error.sqlite_error_code() {
        Some(ErrorCode::DiskFull) => {
            Error::new(ErrorKind::Io(StorageFull), "cannot write it: the disk is full")
        }
        _ => Error::new(ErrorKind::Io(Other), format!("cannot write it: {error}")),
    }
}
