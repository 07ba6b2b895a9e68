//! Joins rows of uniform bricks into large blocks, at a cost that follows the number of runs.

use crate::linear::Entry;
use crate::{Block, brick};

/// Neighbouring full blocks of one label in one row, counted in blocks of that row's level.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub start: u32,
    pub end: u32,
    pub label: u32,
}

impl Run {
    /// Adds it at the east end of a row, as part of the last run if it continues that.
    #[inline]
    pub(super) fn append_to(self, row: &mut Vec<Run>) {
        match row.last_mut() {
            Some(last) if last.end == self.start && last.label == self.label => last.end = self.end,
            _ => row.push(self),
        }
    }
}

/// A row of blocks of one level, as runs from west to east.
#[derive(Default)]
struct Row {
    index: u32,
    runs: Vec<Run>,
}

/// Works like a binary counter: each level holds an even row until the odd one below it comes.
/// What both cover moves up a level, and the rest becomes entries.
///
/// ```text
/// column     0 1 2 3 4 5 6 7
/// even row   . a a a a a a a
/// odd row    a a a a a a a .
/// joined     . . A A A A . .     columns 1 and 2 of the next level
/// ```
///
/// Rows may come in any order. Only those that come from north to south are joined here, and
/// the rest is left to condensation.
#[derive(Default)]
pub(super) struct RunJoiner {
    waiting: Vec<Row>,
}

impl RunJoiner {
    /// Takes the runs of this row of bricks, and leaves `runs` empty.
    pub(super) fn push(&mut self, mut index: u32, runs: &mut Vec<Run>, entries: &mut Vec<Entry>) {
        let mut joined = Vec::new();
        for (depth, level) in (brick::LEVEL..).enumerate() {
            if runs.is_empty() {
                return;
            }
            if depth == self.waiting.len() {
                self.waiting.push(Row::default());
            }
            let above = &mut self.waiting[depth];
            let completes_pair = !index.is_multiple_of(2) && above.index + 1 == index;
            if !completes_pair {
                // The waiting row has missed its partner, and this one waits in its place.
                emit(level, above.index, &above.runs, &[], entries);
                above.index = index;
                std::mem::swap(&mut above.runs, runs);
                runs.clear();
                return;
            }
            join(&above.runs, runs, &mut joined);
            emit(level, above.index, &above.runs, &joined, entries);
            emit(level, index, runs, &joined, entries);
            above.runs.clear();
            runs.clear();
            runs.append(&mut joined);
            index /= 2;
        }
    }

    /// Turns the rows that still wait into entries.
    pub(super) fn finish(&mut self, entries: &mut Vec<Entry>) {
        for (row, level) in self.waiting.drain(..).zip(brick::LEVEL..) {
            emit(level, row.index, &row.runs, &[], entries);
        }
    }

    /// The most entries that the waiting rows can become.
    pub(super) fn waiting_blocks(&self) -> usize {
        self.waiting
            .iter()
            .flat_map(|row| &row.runs)
            .map(|run| (run.end - run.start) as usize)
            .sum()
    }
}

/// The blocks one level up that two rows fill with one label.
fn join(above: &[Run], below: &[Run], joined: &mut Vec<Run>) {
    let mut next_above = 0;
    let mut next_below = 0;
    while let Some(upper) = above.get(next_above)
        && let Some(lower) = below.get(next_below)
    {
        // The columns that both runs cover, rounded inwards to whole pairs.
        let start = upper.start.max(lower.start).div_ceil(2);
        let end = upper.end.min(lower.end) / 2;
        if upper.label == lower.label && start < end {
            joined.push(Run { start, end, label: upper.label });
        }
        // The run that ends first can meet no other, so it is passed, with no branch.
        next_above += usize::from(upper.end <= lower.end);
        next_below += usize::from(lower.end <= upper.end);
    }
}

/// Makes an entry of each block of a row that the `joined` runs, one level up, do not cover.
fn emit(level: u8, row: u32, runs: &[Run], joined: &[Run], entries: &mut Vec<Entry>) {
    let mut joined = joined.iter().peekable();
    for &Run { mut start, end, label } in runs {
        let entry = |column: u32| Entry {
            block: Block::at(column << level, row << level, level),
            mask: brick::FULL,
            label,
        };
        // Each joined run lies within one run of the row, and leaves a gap in it.
        while let Some(gap) = joined.next_if(|gap| 2 * gap.end <= end) {
            entries.extend((start..2 * gap.start).map(entry));
            start = 2 * gap.end;
        }
        entries.extend((start..end).map(entry));
    }
}
