//! Bulk inserts.

use rusqlite::types::ValueRef;
use rusqlite::{Connection, Result};

/// Quotes a name for SQL, so that it stays a name whatever it holds.
pub(super) fn quote(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// Appends rows to `target`, which is a quoted table name with an optional list of columns.
///
/// Starting a statement costs SQLite more than appending a row, so each inserts many.
pub(super) fn insert_rows<'a, T, const N: usize>(
    db: &Connection,
    target: &str,
    mut rows: &'a [T],
    values: impl Fn(&'a T) -> [ValueRef<'a>; N],
) -> Result<()> {
    for count in [64, 8, 1] {
        if rows.len() < count {
            continue;
        }
        let tuples = vec![format!("({})", ["?"; N].join(",")); count].join(",");
        // OR FAIL spares SQLite the journal that would let it undo half a statement.
        let mut statement =
            db.prepare_cached(&format!("INSERT OR FAIL INTO {target} VALUES {tuples}"))?;
        let groups = rows.chunks_exact(count);
        rows = groups.remainder();
        for group in groups {
            for (index, value) in (1..).zip(group.iter().flat_map(&values)) {
                statement.raw_bind_parameter(index, value)?;
            }
            statement.raw_execute()?;
        }
    }
    Ok(())
}
