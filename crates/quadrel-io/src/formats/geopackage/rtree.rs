//! Loads SQLite's R-tree in bulk.
//!
//! Inserting through the virtual table splits nodes as it goes, and takes longer than all the
//! rest of a file. So the tree is packed here by sort-tile-recursive, and its nodes are written
//! to the three tables behind the virtual one.

use rayon::prelude::*;
use rusqlite::types::ValueRef::Integer;
use rusqlite::{Connection, Result};

use super::insert::{insert_rows, quote};
use crate::features::wkb::Envelope;

/// A node is two bytes of depth, two of count, and then its items.
const HEAD_BYTES: usize = 4;
const ITEM_BYTES: usize = 24;
const ROOT: i64 = 1;

/// A feature or a node, with a box that holds it.
#[derive(Clone, Copy)]
pub(super) struct Item {
    id: i64,
    /// The least and the greatest x, and then those of y, as SQLite stores them.
    bounds: [f32; 4],
}

impl Item {
    /// Rounds the envelope outwards.
    pub(super) fn new(id: i64, Envelope([min_x, max_x, min_y, max_y]): Envelope) -> Self {
        let down = |x: f64| if f64::from(x as f32) > x { (x as f32).next_down() } else { x as f32 };
        Self { id, bounds: [down(min_x), -down(-max_x), down(min_y), -down(-max_y)] }
    }

    /// Orders items by their centres on an axis, and then by id so that no two tie.
    fn order(&self, axis: usize) -> u64 {
        let bits = (self.bounds[2 * axis] + self.bounds[2 * axis + 1]).to_bits();
        // As integers, floats sort rightly once negative ones are inverted and others put above them.
        let ascending = if bits >> 31 == 1 { !bits } else { bits | 1 << 31 };
        u64::from(ascending) << 32 | u64::from(self.id as u32)
    }
}

/// Fills the empty index `name`. The items' ids run from 1.
pub(super) fn load(db: &Connection, name: &str, mut items: Vec<Item>) -> Result<()> {
    let [nodes, leaves, parents] =
        ["node", "rowid", "parent"].map(|t| quote(&format!("{name}_{t}")));
    let size: u32 =
        db.query_row(&format!("SELECT length(data) FROM {nodes}"), [], |row| row.get(0))?;
    let capacity = (size as usize - HEAD_BYTES) / ITEM_BYTES;
    db.execute(&format!("DELETE FROM {nodes}"), [])?;
    let mut insert_node = db.prepare(&format!("INSERT INTO {nodes} VALUES (?, ?)"))?;

    // Each round packs one level, from the leaves up, and its nodes are the next round's items. The
    // ids of a level follow each other, but the root's is fixed.
    let mut first_item = 1;
    let mut next_node = ROOT + 1;
    let mut blob = Vec::new();
    for depth in 0u16.. {
        let is_root = items.len() <= capacity;
        tile(&mut items, capacity);
        let first_node = if is_root { ROOT } else { next_node };
        // The node that holds each item, in the order of the items' ids.
        let mut owners = vec![0; items.len()];
        let mut above = Vec::new();
        for (id, start) in (first_node..).zip((0..items.len().max(1)).step_by(capacity)) {
            let group = &items[start..items.len().min(start + capacity)];
            blob.clear();
            blob.extend(if is_root { depth } else { 0 }.to_be_bytes());
            blob.extend((group.len() as u16).to_be_bytes());
            let mut envelope = Envelope::EMPTY;
            for item in group {
                blob.extend(item.id.to_be_bytes());
                blob.extend(item.bounds.map(f32::to_be_bytes).as_flattened());
                envelope = envelope.union(Envelope(item.bounds.map(f64::from)));
                owners[(item.id - first_item) as usize] = id;
            }
            blob.resize(size as usize, 0);
            insert_node.execute((id, &blob))?;
            above.push(Item::new(id, envelope));
        }
        if depth == 0 {
            // Left to number the rows itself, SQLite appends them without a search.
            insert_rows(db, &format!("{leaves} (nodeno)"), &owners, |&node| [Integer(node)])?;
        } else {
            let rows = Vec::from_iter((first_item..).zip(owners));
            insert_rows(db, &parents, &rows, |&(id, node)| [Integer(id), Integer(node)])?;
        }
        if is_root {
            break;
        }
        first_item = first_node;
        next_node = first_node + above.len() as i64;
        items = above;
    }
    Ok(())
}

/// Sorts items into columns and each column from bottom to top, so that every `capacity` items
/// in a row lie close together.
fn tile(items: &mut [Item], capacity: usize) {
    let columns = items.len().div_ceil(capacity).isqrt() + 1;
    items.par_sort_unstable_by_key(|item| item.order(0));
    items.par_chunks_mut(columns * capacity).for_each(|column| {
        column.sort_unstable_by_key(|item| item.order(1));
    });
}
