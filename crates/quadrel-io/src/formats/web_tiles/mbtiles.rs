//! MBTiles 1.3: the tiles as rows of an SQLite database.

use std::io;

use serde_json::json;

use super::Schema;
use crate::base::output::is_removing_unfinished;
use crate::base::sqlite::{refuse_if_in_use, with_database};
use crate::geo::web::WebTile;
use crate::{Output, Result};

const TABLES: &str = "
    PRAGMA application_id = 0x4D504258;
    CREATE TABLE metadata (name TEXT, value TEXT);
    CREATE UNIQUE INDEX name ON metadata (name);
    CREATE TABLE tiles (zoom_level INTEGER, tile_column INTEGER, tile_row INTEGER, tile_data BLOB);
    CREATE UNIQUE INDEX tile_index ON tiles (zoom_level, tile_column, tile_row);";

const PAGE_BYTES: usize = 4096;

pub(super) fn write(
    tiles: impl Iterator<Item = Result<(WebTile, Vec<u8>)>>,
    schema: &Schema<'_>,
    output: &mut Output,
) -> Result<()> {
    let [longitude, latitude] = schema.map.center();
    let metadata = [
        ("name", schema.layer.to_owned()),
        ("format", "pbf".to_owned()),
        ("bounds", schema.map.degrees().map(|side| format!("{side:.7}")).join(",")),
        ("center", format!("{longitude:.7},{latitude:.7},{}", schema.center_zoom())),
        ("minzoom", schema.zooms.start().to_string()),
        ("maxzoom", schema.zooms.end().to_string()),
        ("json", json!({ "vector_layers": schema.layers() }).to_string()),
    ];
    refuse_if_in_use(output)?;
    with_database(output, PAGE_BYTES, |db| {
        db.execute_batch(TABLES)?;
        for pair in metadata {
            db.execute("INSERT INTO metadata VALUES (?, ?)", pair)?;
        }
        let mut insert = db.prepare("INSERT INTO tiles VALUES (?, ?, ?, ?)")?;
        for tile in tiles {
            if is_removing_unfinished() {
                return Ok(Err(io::Error::from(io::ErrorKind::Interrupted).into()));
            }
            let (WebTile { zoom, x, y }, bytes) = match tile {
                Ok(tile) => tile,
                Err(error) => return Ok(Err(error)),
            };
            // Rows count from the south.
            insert.execute((zoom, x, (1u32 << zoom) - 1 - y, bytes))?;
        }
        Ok(Ok(()))
    })?
}
