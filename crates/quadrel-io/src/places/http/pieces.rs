//! Which bytes of a file are asked for together, and when.
//!
//! The file is cut into *pieces*, each of which is one request. A reader that knows what it will
//! need has them planned beforehand. Reading from a piece starts the next few too, so that requests
//! overlap however few threads decode.

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::resource::{HEAD_BYTES, Ranged};
use crate::base::bytes::ByteSource;

const PIECE_BYTES: u64 = 1 << 20;

/// So many pieces are on their way at once for one reader.
const AT_ONCE: usize = 8;

/// Bytes that are not needed cost less than a request, up to about this many.
const BRIDGED_BYTES: u64 = 8 << 10;

pub(super) struct Pieces {
    file: Arc<Ranged>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// By their starts. They do not overlap.
    pieces: BTreeMap<u64, Arc<Piece>>,
    /// The starts of those that hold memory, with the last to be used at the back.
    started: VecDeque<u64>,
    /// What was planned for the last read that nobody had expected.
    guess: Range<u64>,
}

struct Piece {
    range: Range<u64>,
    is_started: AtomicBool,
    bytes: OnceLock<io::Result<Vec<u8>>>,
}

impl Piece {
    /// Fetches it, or waits for the thread that does.
    fn bytes(&self, file: &Ranged) -> io::Result<&[u8]> {
        let outcome = self.bytes.get_or_init(|| file.fetch(self.range.clone()));
        outcome.as_deref().map_err(|error| io::Error::new(error.kind(), error.to_string()))
    }
}

impl State {
    fn holding(&self, offset: u64) -> Option<Arc<Piece>> {
        let (_, piece) = self.pieces.range(..=offset).next_back()?;
        piece.range.contains(&offset).then(|| piece.clone())
    }

    /// Makes pieces for those bytes of a range that have none.
    fn plan(&mut self, mut range: Range<u64>) {
        while !range.is_empty() {
            if let Some(piece) = self.holding(range.start) {
                range.start = piece.range.end;
                continue;
            }
            let next = self.pieces.range(range.clone()).next().map(|(&start, _)| start);
            let end = next.unwrap_or(range.end).min(range.start + PIECE_BYTES);
            let piece =
                Piece { range: range.start..end, is_started: false.into(), bytes: OnceLock::new() };
            self.pieces.insert(range.start, piece.into());
            range.start = end;
        }
    }

    /// Plans for a read that was not expected. The guess doubles while reads follow each other.
    fn plan_guess(&mut self, wanted: Range<u64>, length: u64) {
        let before =
            if wanted.start == self.guess.end { self.guess.end - self.guess.start } else { 0 };
        let count = (2 * before).clamp(HEAD_BYTES, AT_ONCE as u64 * PIECE_BYTES);
        self.guess = wanted.start..wanted.end.max(wanted.start + count).min(length);
        self.plan(self.guess.clone());
    }

    /// Counts a piece as the last that was used, and forgets the one that was used longest ago.
    fn touch(&mut self, start: u64) {
        self.started.retain(|&other| other != start);
        self.started.push_back(start);
        if self.started.len() > 2 * AT_ONCE.max(rayon::current_num_threads())
            && let Some(oldest) = self.started.pop_front()
        {
            self.pieces.remove(&oldest);
        }
    }
}

impl Pieces {
    pub(super) fn new(file: Arc<Ranged>) -> Self {
        Self { file, state: Mutex::default() }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The piece in which a read starts. Those after it are sent for.
    fn piece_for(&self, wanted: Range<u64>) -> Arc<Piece> {
        let mut state = self.lock();
        let piece = loop {
            match state.holding(wanted.start) {
                Some(piece) => break piece,
                None => state.plan_guess(wanted.clone(), self.length()),
            }
        };
        piece.is_started.store(true, Relaxed);
        state.touch(piece.range.start);
        let following = state.pieces.range(piece.range.end..).take(AT_ONCE - 1);
        for later in Vec::from_iter(following.map(|(_, later)| later.clone())) {
            if !later.is_started.swap(true, Relaxed) {
                state.touch(later.range.start);
                let file = self.file.clone();
                // If no thread can be had, the piece is fetched when it is read.
                _ = std::thread::Builder::new().spawn(move || _ = later.bytes(&file));
            }
        }
        piece
    }
}

impl ByteSource for Pieces {
    fn length(&self) -> u64 {
        self.file.length()
    }

    fn read_at(&self, mut offset: u64, mut out: &mut [u8]) -> io::Result<()> {
        if !self.holds(offset, out.len() as u64) {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        while !out.is_empty() {
            let piece;
            let bytes = if offset < self.file.head.len() as u64 {
                &self.file.head[offset as usize..]
            } else {
                piece = self.piece_for(offset..offset + out.len() as u64);
                &piece.bytes(&self.file)?[(offset - piece.range.start) as usize..]
            };
            let (part, rest) = out.split_at_mut(out.len().min(bytes.len()));
            part.copy_from_slice(&bytes[..part.len()]);
            offset += part.len() as u64;
            out = rest;
        }
        Ok(())
    }

    fn expect(&self, ranges: &mut dyn Iterator<Item = Range<u64>>) {
        // A server can claim any length, so a plan has a bound.
        const MOST_BYTES: u64 = 64 << 30;
        let first = self.file.head.len() as u64;
        let ranges = ranges.map(|range| range.start.max(first)..range.end.min(self.length()));
        let mut ranges = Vec::from_iter(ranges.filter(|range| !range.is_empty()));
        ranges.sort_unstable_by_key(|range| range.start);
        ranges.dedup_by(|next, joined| {
            let is_near = next.start <= joined.end + BRIDGED_BYTES;
            if is_near {
                joined.end = joined.end.max(next.end);
            }
            is_near
        });
        let mut state = self.lock();
        let mut left = MOST_BYTES;
        for range in ranges {
            let count = (range.end - range.start).min(left);
            state.plan(range.start..range.start + count);
            left -= count;
        }
    }
}
