use super::{HEADER_BYTES, POLYGON};
use crate::base::bytes::SharedBytes;
use crate::features::records::{Chunks, Record, Records, Ring};
use crate::geo::bounds::{Bounds, edges, enclose};
use crate::{Error, Result};

const NULL: u32 = 0;
const POINT: u32 = 1;
const LINE: u32 = 3;
const POINTS: u32 = 8;

/// The shapes of a file, one after another.
pub(crate) struct Shapes {
    input: Chunks,
    /// Editors leave gaps between shapes, or move one to the end, which only the index tells.
    index: Option<Chunks>,
    bytes: SharedBytes,
    position: u64,
    end: u64,
}

impl Shapes {
    pub(crate) fn open(
        bytes: SharedBytes,
        index: Option<SharedBytes>,
        records: &Records<'_>,
    ) -> Result<Self> {
        let header = bytes.to_vec(0, HEADER_BYTES)?;
        let end = 2 * u64::from(u32::from_be_bytes(header.as_chunks().0[6]));
        if index.as_ref().is_some_and(|index| index.length() < HEADER_BYTES) {
            return Err(Error::malformed("its .shx file is truncated"));
        }
        let from_first = |bytes| Chunks::new(bytes, HEADER_BYTES, records);
        Ok(Self {
            input: from_first(bytes.clone()),
            index: index.map(from_first),
            bytes,
            position: HEADER_BYTES,
            end,
        })
    }

    pub(crate) fn next(&mut self, records: &Records<'_>) -> Result<Option<Record>> {
        let bytes_in =
            |pair: [u8; 8], at: usize| 2 * u64::from(u32::from_be_bytes(pair.as_chunks().0[at]));
        let start = match &mut self.index {
            Some(index) if index.is_at_end() => return Ok(None),
            Some(index) => bytes_in(index.array()?, 0),
            None if self.position >= self.end => return Ok(None),
            None => self.position,
        };
        if start != self.position {
            self.input = Chunks::new(self.bytes.clone(), start, records);
        }
        let length = bytes_in(self.input.array()?, 1);
        self.position = start + 8 + length;
        let content = self.input.take(length)?;
        match number(content, 0) {
            Some(31) => Err(records
                .fault("it is a MultiPatch; make polygons of it with ogr2ogr -nlt MULTIPOLYGON")),
            _ => shape(content).map(Some).ok_or_else(|| records.fault("its shape is damaged")),
        }
    }
}

fn number(bytes: &[u8], offset: usize) -> Option<u32> {
    Some(u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?))
}

fn points(bytes: &[u8], offset: usize, count: u32) -> Option<Ring> {
    let stored = bytes.get(offset..)?.as_chunks::<16>().0.get(..count as usize)?;
    Some(
        stored
            .iter()
            .map(|&point| bytemuck::cast::<_, [[u8; 8]; 2]>(point).map(f64::from_le_bytes))
            .collect(),
    )
}

/// Heights and measures add 10 and 20 to a type, and come after all else.
fn shape(content: &[u8]) -> Option<Record> {
    const AFTER_BOX: usize = 4 + 32;
    let mut record = Record::default();
    match number(content, 0).filter(|&kind| kind < 30)? % 10 {
        NULL => {}
        POINT => record.points = points(content, 4, 1)?,
        POINTS => record.points = points(content, AFTER_BOX + 4, number(content, AFTER_BOX)?)?,
        LINE => record.has_lines = true,
        POLYGON => {
            let parts = number(content, AFTER_BOX)? as usize;
            let count = number(content, AFTER_BOX + 4)?;
            let all = points(content, AFTER_BOX + 8 + 4 * parts, count)?;
            let start = |part: usize| {
                Some(if part < parts { number(content, AFTER_BOX + 8 + 4 * part)? } else { count }
                    as usize)
            };
            let rings =
                (0..parts).map(|part| Some(all.get(start(part)?..start(part + 1)?)?.to_vec()));
            record.polygons = assemble(rings.collect::<Option<_>>()?);
        }
        _ => return None,
    }
    Some(record)
}

/// Shells run clockwise. Any other ring is a hole of the smallest shell that holds it, or if there is
/// none a shell that was drawn the wrong way round.
fn assemble(mut rings: Vec<Ring>) -> Vec<Vec<Ring>> {
    /// Past this many pairs, the rings stay one polygon, which holds the same if its shells do not overlap.
    const MOST_PAIRS: usize = 1 << 24;
    rings.retain(|ring| !ring.is_empty());
    let (mut shells, holes): (Vec<_>, Vec<_>) =
        rings.into_iter().partition(|ring| clockwise_area(ring) > 0.0);
    if shells.is_empty() || shells.len() * holes.len() > MOST_PAIRS {
        shells.extend(holes);
        return vec![shells];
    }
    let boxes = Vec::from_iter(shells.iter().map(Bounds::of));
    let areas = Vec::from_iter(shells.iter().map(clockwise_area));
    let mut polygons = Vec::from_iter(shells.into_iter().map(|shell| vec![shell]));
    for hole in holes {
        let bounds = Bounds::of(&hole);
        let round = Vec::from_iter((0..boxes.len()).filter(|&shell| boxes[shell].contains(bounds)));
        // A hole may touch its shell at a vertex, but hardly at the middle of an edge.
        let inner = [0, 1].map(|axis| (hole[0][axis] + hole[1 % hole.len()][axis]) / 2.0);
        let holding = round
            .iter()
            .filter(|&&shell| round.len() == 1 || enclose(&polygons[shell][..1], inner));
        match holding.min_by(|&&a, &&b| areas[a].total_cmp(&areas[b])) {
            Some(&shell) => polygons[shell].push(hole),
            None => polygons.push(vec![hole]),
        }
    }
    polygons
}

/// Twice the area, which is negative for a ring that runs the other way.
fn clockwise_area(ring: &Ring) -> f64 {
    let base = ring[0][1];
    edges(ring).map(|[from, to]| (to[0] - from[0]) * (to[1] + from[1] - 2.0 * base)).sum()
}
