//! From one block of a tree to a chunk.

use quadrel::{Block, LabelMap, Rect, Value};

use super::BRICK;
use super::decode::{AS_PIXELS, AS_TREE, BLACK, GRAY, MAX_PIXELS_SIDE, WHITE};
use super::wire::{Effort, Writer, compress};
use crate::Result;

/// The pixels of a block that have one value.
struct Pattern {
    block: Block,
    /// All are set unless the block is a brick.
    bits: u64,
    /// The place of the value in the chunk's table, from 0.
    index: usize,
}

/// The smaller of a block's two forms. Pixels win where the values are many and mixed.
pub(super) fn chunk(labels: &LabelMap, block: Block, effort: Effort) -> Result<Vec<u8>> {
    // The chunk's table has only the values that the block uses.
    let mut used: Vec<usize> = labels.patterns(block).map(|(_, _, index)| index).collect();
    used.sort_unstable();
    used.dedup();
    let values: Vec<Value> = used.iter().map(|&index| labels.values()[index]).collect();
    let renumber = |(block, bits, index)| Pattern {
        block,
        bits,
        index: used.partition_point(|&other| other < index),
    };
    let patterns: Vec<Pattern> = labels.patterns(block).map(renumber).collect();

    let tree = compress(&as_tree(block, &patterns, &values), effort)?;
    match block.rect().intersection(labels.frame().rect()) {
        Some(rect) if effort == Effort::Small && block.side() <= MAX_PIXELS_SIDE => {
            let pixels = compress(&as_pixels(labels, rect, &values)?, effort)?;
            Ok(if pixels.len() < tree.len() { pixels } else { tree })
        }
        _ => Ok(tree),
    }
}

/// The start of a chunk: its form, and its values, each less the one before.
fn table(form: u8, values: &[Value]) -> Writer {
    let mut out = Writer::default();
    out.byte(form);
    out.unsigned(values.len());
    let mut last = 0;
    for &value in values {
        out.signed(value - last);
        last = value;
    }
    out
}

fn as_pixels(labels: &LabelMap, rect: Rect, values: &[Value]) -> Result<[Writer; 3]> {
    // A label is a place in the table from 1, which leaves 0 for absent pixels.
    let label_of = |value| values.partition_point(|&other| other <= value) as u16;
    let mut samples = vec![0u16; rect.area() as usize];
    labels.paint(rect, &mut samples, label_of)?;

    let mut low_bytes = Writer::default();
    for &sample in &samples {
        low_bytes.byte(sample as u8);
    }
    let mut high_bytes = Writer::default();
    if values.len() >= 256 {
        for &sample in &samples {
            high_bytes.byte((sample >> 8) as u8);
        }
    }
    Ok([table(AS_PIXELS, values), low_bytes, high_bytes])
}

fn as_tree(block: Block, patterns: &[Pattern], values: &[Value]) -> [Writer; 5] {
    let mut streams = Streams::default();
    streams.nodes.byte(color(block, patterns));
    streams.add(block, patterns);
    let Streams { nodes, counts, labels, bits } = streams;
    let mut head = table(AS_TREE, values);
    for stream in [&nodes, &counts, &labels] {
        head.unsigned(stream.len());
    }
    [head, nodes, counts, labels, bits]
}

/// The colour of a block that has these patterns.
fn color(block: Block, patterns: &[Pattern]) -> u8 {
    match patterns {
        [] => WHITE,
        [only] if only.bits == u64::MAX && only.block.contains(block) => BLACK,
        _ => GRAY,
    }
}

/// Like things lie together, so that they compress. The decoder's `Walk` draws each stream.
#[derive(Default)]
struct Streams {
    nodes: Writer,
    counts: Writer,
    labels: Writer,
    bits: Writer,
}

impl Streams {
    /// Adds what follows a block's colour, which its father has written.
    fn add(&mut self, block: Block, patterns: &[Pattern]) {
        match color(block, patterns) {
            WHITE => {}
            BLACK => self.labels.unsigned(patterns[0].index),
            _ => match block.children() {
                Some(sons) if block.level() > BRICK => self.add_sons(sons, patterns),
                _ => self.add_brick(patterns),
            },
        }
    }

    fn add_sons(&mut self, sons: [Block; 4], mut patterns: &[Pattern]) {
        // Patterns are in Z order, so those of each son follow each other.
        let mut shares: [&[Pattern]; 4] = [&[]; 4];
        let mut colors = 0;
        for (quadrant, son) in sons.into_iter().enumerate() {
            let count = patterns.partition_point(|pattern| son.contains(pattern.block));
            (shares[quadrant], patterns) = patterns.split_at(count);
            colors |= color(son, shares[quadrant]) << (2 * quadrant);
        }
        self.nodes.byte(colors);
        for (son, share) in sons.into_iter().zip(shares) {
            self.add(son, share);
        }
    }

    fn add_brick(&mut self, patterns: &[Pattern]) {
        let is_full = patterns.iter().fold(0, |all, pattern| all | pattern.bits) == u64::MAX;
        self.counts.byte((patterns.len() as u8 - 1) << 1 | u8::from(is_full));
        let mut next_index = 0;
        for pattern in patterns {
            self.labels.unsigned(pattern.index - next_index);
            next_index = pattern.index + 1;
        }
        // A row is much like the one above it, and the last value of a full brick has what is left.
        for pattern in &patterns[..patterns.len() - usize::from(is_full)] {
            let changes = pattern.bits ^ (pattern.bits << 8);
            self.bits.raw(&changes.to_le_bytes());
        }
    }
}
