//! Joins the components that cross cuts, and keeps those that wait within their share of memory.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use quadrel::internal::{Fragment, Frontier};
use quadrel::{Connectivity, Finished, Frame};

use super::Tiled;
use super::tiling::{Step, Tiling};
use crate::{Error, ErrorKind, Result};

/// About what tracing takes for each byte of fragments.
const GROWTH: u64 = 8;

/// The least that it takes: the fragment, a sorted copy, and the tree that is built from that.
const LEAST_GROWTH: u64 = 3;

/// A file that has no name, and is made when it is first needed.
#[derive(Default)]
struct Spill(Option<File>);

impl Spill {
    fn store(&mut self, bytes: &[u8]) -> io::Result<u64> {
        let file = match &mut self.0 {
            Some(file) => file,
            empty => empty.insert(tempfile::tempfile()?),
        };
        let start = file.seek(SeekFrom::End(0))?;
        file.write_all(bytes).map(|()| start)
    }

    fn load(&mut self, start: u64, bytes: &mut [u8]) -> io::Result<()> {
        let file = self.0.as_mut().ok_or(io::ErrorKind::NotFound)?;
        file.seek(SeekFrom::Start(start))?;
        file.read_exact(bytes)
    }
}

fn in_spill(error: io::Error) -> Error {
    let message = format!("a temporary file cannot be kept here: {error}; TMPDIR names the folder");
    Error::new(ErrorKind::Io(error.kind()), message).in_file(&std::env::temp_dir())
}

pub(super) fn for_each(
    tiled: &Tiled<'_>,
    connectivity: Connectivity,
    mut visit: impl FnMut(&Finished) -> Result<()>,
) -> Result<()> {
    let tiling = Tiling::new(tiled, vec![tiled.file]);
    let (frame, batch_bytes) = (tiling.frame(), tiling.budget / GROWTH);
    let (mut frontiers, mut spill) = (Vec::<Frontier>::new(), Spill::default());
    for step in tiling {
        match step? {
            Step::Tile(rect, maps) => {
                for map in maps {
                    let (frontier, finished) = Frontier::of_tile(map, rect, connectivity)?;
                    frontiers.push(frontier);
                    visit(&finished)?;
                }
            }
            Step::Join => {
                let (second, first) = frontiers
                    .pop()
                    .zip(frontiers.last_mut())
                    .ok_or(quadrel::Error::TileMismatch)?;
                let closed = first.join(second)?;
                check_sizes(tiled, closed.iter().chain(&*first.fragments_mut()))?;
                finish(closed, (frame, connectivity), batch_bytes, &mut spill, &mut visit)?;
            }
        }
        let held =
            frontiers.iter_mut().flat_map(Frontier::fragments_mut).map(|own| own.held_bytes());
        if held.sum::<u64>() > tiled.limit / 6 {
            let mut waiting = frontiers.iter_mut().flat_map(Frontier::fragments_mut);
            waiting
                .try_for_each(|fragment| fragment.spill(|bytes| spill.store(bytes)))
                .map_err(in_spill)?;
        }
    }
    Ok(())
}

/// A component is put together whole, however many tiles it spans.
fn check_sizes<'a>(tiled: &Tiled<'_>, fragments: impl Iterator<Item = &'a Fragment>) -> Result<()> {
    let largest = fragments.map(Fragment::total_bytes).max().unwrap_or(0);
    if LEAST_GROWTH * largest <= tiled.component_limit {
        return Ok(());
    }
    let remedy = "leave out the value of the background with `nodata` or `select`";
    Err(Error::memory_limit("the largest component", tiled.limit, remedy))
}

/// Shows `visit` closed fragments in batches of at most `batch_bytes`, or of one.
fn finish(
    closed: Vec<Fragment>,
    (frame, connectivity): (Frame, Connectivity),
    batch_bytes: u64,
    spill: &mut Spill,
    visit: &mut impl FnMut(&Finished) -> Result<()>,
) -> Result<()> {
    let (mut closed, mut batch, mut bytes) = (closed.into_iter().peekable(), Vec::new(), 0);
    while let Some(mut fragment) = closed.next() {
        fragment.restore(|start, bytes| spill.load(start, bytes)).map_err(in_spill)?;
        bytes += fragment.total_bytes();
        batch.push(fragment);
        if closed.peek().is_none_or(|next| bytes + next.total_bytes() > batch_bytes) {
            visit(&Finished::new(frame, connectivity, std::mem::take(&mut batch))?)?;
            bytes = 0;
        }
    }
    Ok(())
}
