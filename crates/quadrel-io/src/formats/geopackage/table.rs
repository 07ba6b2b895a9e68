//! Fills an empty SQLite table by writing its B-tree from the leaves up.
//!
//! SQLite's own inserts take longer than tracing the polygons does. Rows that come in the order of
//! their keys need no search and no splitting: each page is filled, written and never seen again.
//!
//! ```text
//! page     │ header │ where each cell starts ─►      free      ◄─ cells │
//!
//! leaf cell       record's length, key, record or its start, first overflow page if any
//! interior cell   child page, greatest key in that child
//! overflow page   next overflow page or 0, more of the record
//! ```

use std::io::{self, Seek, Write};

use super::pages::{PAGE_BYTES, Pages};
use super::record::{Bytes, Field, Record};

/// The most of a record that a leaf holds, and the least if the record overflows.
const MOST_IN_LEAF: usize = PAGE_BYTES - 35;
const LEAST_IN_LEAF: usize = (PAGE_BYTES - 12) * 32 / 255 - 23;
const OVERFLOW_BYTES: usize = PAGE_BYTES - 4;

/// The children of an interior page. One more would still fit, however long their keys are.
const FAN_OUT: usize = 1000;

/// A table whose first column is its `INTEGER PRIMARY KEY`.
pub(super) struct Table {
    root: u32,
    leaf: Page,
    last_key: u64,
    /// From the leaves up, the pages that have no parent yet.
    orphans: Vec<Vec<Child>>,
}

#[derive(Clone, Copy)]
struct Child {
    page: u32,
    greatest_key: u64,
}

impl Table {
    /// For the empty table that has this root page.
    pub(super) fn new(root: u32) -> Self {
        Self { root, leaf: Page::new(Kind::Leaf), last_key: 0, orphans: Vec::new() }
    }

    /// Adds a row, whose key must be above all those before. `fields` are the columns after the key.
    #[inline]
    pub(super) fn push<W: Write + Seek>(
        &mut self,
        pages: &mut Pages<W>,
        key: u64,
        fields: &[Field<'_>],
    ) -> io::Result<()> {
        let mut record = Record::default();
        record.fill(fields);
        let slices = record.slices();
        let length: usize = slices.iter().map(|slice| slice.len()).sum();
        let mut head = Bytes::default();
        head.push_varint(length as u64);
        head.push_varint(key);

        if length <= MOST_IN_LEAF {
            let [header, before, blob, after] = slices;
            self.add_cell(pages, &[head.as_slice(), header, before, blob, after])?;
        } else {
            let mut rest = Slices(slices);
            let [header, before, blob, after] = rest.take(bytes_in_leaf(length));
            let first = overflow(pages, rest)?.to_be_bytes();
            self.add_cell(pages, &[head.as_slice(), header, before, blob, after, &first])?;
        }
        self.last_key = key;
        Ok(())
    }

    #[inline]
    fn add_cell<W: Write + Seek>(
        &mut self,
        pages: &mut Pages<W>,
        cell: &[&[u8]],
    ) -> io::Result<()> {
        if !self.leaf.add(cell) {
            self.write_leaf(pages)?;
            self.leaf.add(cell);
        }
        Ok(())
    }

    fn write_leaf<W: Write + Seek>(&mut self, pages: &mut Pages<W>) -> io::Result<()> {
        let page = pages.add(&[self.leaf.close()])?;
        self.leaf.clear();
        self.adopt(pages, 0, Child { page, greatest_key: self.last_key })
    }

    /// Adds a page to a level, and gives that level's first pages a parent once there are enough.
    fn adopt<W: Write + Seek>(
        &mut self,
        pages: &mut Pages<W>,
        level: usize,
        child: Child,
    ) -> io::Result<()> {
        if level == self.orphans.len() {
            self.orphans.push(Vec::new());
        }
        self.orphans[level].push(child);
        // Two are left over, since the last parent must have at least two children.
        if self.orphans[level].len() < FAN_OUT + 2 {
            return Ok(());
        }
        self.write_parent(pages, level, FAN_OUT)
    }

    /// Writes the parent of the first `count` orphans of a level.
    fn write_parent<W: Write + Seek>(
        &mut self,
        pages: &mut Pages<W>,
        level: usize,
        count: usize,
    ) -> io::Result<()> {
        let children = Vec::from_iter(self.orphans[level].drain(..count));
        let page = pages.add(&[Page::parent_of(&children).close()])?;
        self.adopt(pages, level + 1, Child { page, ..children[count - 1] })
    }

    /// Writes what is left. The topmost page takes the place of the empty root.
    pub(super) fn finish<W: Write + Seek>(mut self, pages: &mut Pages<W>) -> io::Result<()> {
        if self.orphans.is_empty() {
            return pages.replace(self.root, self.leaf.close());
        }
        self.write_leaf(pages)?;
        let mut level = 0;
        while level + 1 < self.orphans.len() {
            self.write_parent(pages, level, self.orphans[level].len())?;
            level += 1;
        }
        pages.replace(self.root, Page::parent_of(&self.orphans[level]).close())
    }
}

/// How much of a record that overflows stays in its leaf. Readers work this out for themselves.
fn bytes_in_leaf(length: usize) -> usize {
    let filling_pages = LEAST_IN_LEAF + (length - LEAST_IN_LEAF) % OVERFLOW_BYTES;
    if filling_pages <= MOST_IN_LEAF { filling_pages } else { LEAST_IN_LEAF }
}

/// Writes a chain of overflow pages, and returns the number of the first.
fn overflow<W: Write + Seek>(pages: &mut Pages<W>, mut rest: Slices<'_>) -> io::Result<u32> {
    let first = pages.next();
    while !rest.is_empty() {
        let [a, b, c, d] = rest.take(OVERFLOW_BYTES);
        let next = if rest.is_empty() { 0 } else { Pages::<W>::after(pages.next()) };
        pages.add(&[&next.to_be_bytes(), a, b, c, d])?;
    }
    Ok(first)
}

/// Bytes that follow each other, but lie in several places.
struct Slices<'a>([&'a [u8]; 4]);

impl<'a> Slices<'a> {
    fn is_empty(&self) -> bool {
        self.0.iter().all(|slice| slice.is_empty())
    }

    /// Takes off the first `count` bytes, or all if there are fewer.
    fn take(&mut self, mut count: usize) -> [&'a [u8]; 4] {
        self.0.each_mut().map(|slice| {
            let (taken, left) = slice.split_at(count.min(slice.len()));
            count -= taken.len();
            *slice = left;
            taken
        })
    }
}

/// The first byte of a page.
#[derive(Clone, Copy)]
enum Kind {
    Interior = 5,
    Leaf = 13,
}

struct Page {
    bytes: Vec<u8>,
    kind: Kind,
    cells: usize,
    /// Where the last cell that was added starts.
    content: usize,
}

impl Page {
    fn new(kind: Kind) -> Self {
        Self { bytes: vec![0; PAGE_BYTES], kind, cells: 0, content: PAGE_BYTES }
    }

    /// The last child has no cell: the header names it.
    fn parent_of(children: &[Child]) -> Self {
        let mut page = Self::new(Kind::Interior);
        let last = children.len() - 1;
        for child in &children[..last] {
            let mut cell = Bytes::default();
            cell.push(child.page.into(), 4);
            cell.push_varint(child.greatest_key);
            page.add(&[cell.as_slice()]);
        }
        page.bytes[8..12].copy_from_slice(&children[last].page.to_be_bytes());
        page
    }

    fn clear(&mut self) {
        self.cells = 0;
        self.content = PAGE_BYTES;
    }

    /// Where the free space starts.
    #[inline(always)]
    fn free(&self) -> usize {
        let header = match self.kind {
            Kind::Interior => 12,
            Kind::Leaf => 8,
        };
        header + 2 * self.cells
    }

    /// Adds a cell with these bytes, and says whether it had room.
    #[inline(always)]
    fn add(&mut self, slices: &[&[u8]]) -> bool {
        let length: usize = slices.iter().map(|slice| slice.len()).sum();
        let pointer = self.free();
        if pointer + 2 + length > self.content {
            return false;
        }
        self.content -= length;
        self.bytes[pointer..][..2].copy_from_slice(&(self.content as u16).to_be_bytes());
        self.cells += 1;
        let mut at = self.content;
        for slice in slices {
            self.bytes[at..][..slice.len()].copy_from_slice(slice);
            at += slice.len();
        }
        true
    }

    /// Fills in the header, and gives all the bytes.
    fn close(&mut self) -> &[u8] {
        let free = self.free();
        self.bytes[free..self.content].fill(0);
        self.bytes[0] = self.kind as u8;
        self.bytes[3..5].copy_from_slice(&(self.cells as u16).to_be_bytes());
        self.bytes[5..7].copy_from_slice(&(self.content as u16).to_be_bytes());
        &self.bytes
    }
}
