//! From one block of a tree to a chunk.

use quadrel::{Block, LabelMap, Value};

use super::BRICK;
use super::decode::{AS_PIXELS, AS_TREE, BLACK, GRAY, MAX_PIXELS_SIDE, WHITE};
use super::wire::{Writer, compress};
use crate::Result;

/// A block, its bits, and the index of their value in the chunk's table.
type Pattern = (Block, u64, usize);

/// The smaller of a block's two forms. Pixels win where the values are many and mixed.
pub(super) fn chunk(labels: &LabelMap, block: Block) -> Result<Vec<u8>> {
    let mut used: Vec<usize> = labels.patterns(block).map(|(_, _, index)| index).collect();
    used.sort_unstable();
    used.dedup();
    let own = |(own, bits, index)| (own, bits, used.partition_point(|&other| other < index));
    let patterns: Vec<Pattern> = labels.patterns(block).map(own).collect();
    let values: Vec<Value> = used.iter().map(|&index| labels.values()[index]).collect();

    let tree = as_tree(block, &patterns, &values)?;
    let inside = block.rect().intersection(labels.frame().rect());
    let Some(rect) = inside.filter(|_| block.side() <= MAX_PIXELS_SIDE) else { return Ok(tree) };
    let mut samples = vec![0u16; rect.area() as usize];
    labels.paint(rect, &mut samples, |value| values.partition_point(|&v| v <= value) as u16)?;
    let mut sections = [table(AS_PIXELS, &values), Writer::default(), Writer::default()];
    for (section, shift) in sections[1..].iter_mut().zip([0, 8]).take(1 + values.len() / 256) {
        samples.iter().for_each(|sample| section.byte((sample >> shift) as u8));
    }
    Ok(std::cmp::min_by_key(tree, compress(&sections)?, Vec::len))
}

fn table(form: u8, values: &[Value]) -> Writer {
    let mut out = Writer::default();
    out.byte(form);
    out.unsigned(values.len());
    values.iter().fold(0, |last, &value| {
        out.signed(value - last);
        value
    });
    out
}

fn as_tree(block: Block, patterns: &[Pattern], values: &[Value]) -> Result<Vec<u8>> {
    let mut streams = Streams::default();
    streams.nodes.byte(color(block, patterns));
    streams.add(block, patterns);
    let Streams { nodes, counts, labels, bits } = streams;
    let mut head = table(AS_TREE, values);
    [&nodes, &counts, &labels].into_iter().for_each(|stream| head.unsigned(stream.len()));
    compress(&[head, nodes, counts, labels, bits])
}

fn color(block: Block, patterns: &[Pattern]) -> u8 {
    match patterns {
        [] => WHITE,
        [(own, u64::MAX, _)] if own.contains(block) => BLACK,
        _ => GRAY,
    }
}

/// Like things lie together, so that they compress.
#[derive(Default)]
struct Streams {
    nodes: Writer,
    counts: Writer,
    labels: Writer,
    bits: Writer,
}

impl Streams {
    fn add(&mut self, block: Block, mut patterns: &[Pattern]) {
        match (color(block, patterns), block.children().filter(|_| block.level() > BRICK)) {
            (WHITE, _) => {}
            (BLACK, _) => self.labels.unsigned(patterns[0].2),
            (_, None) => self.add_brick(patterns),
            (_, Some(children)) => {
                let sons = children.map(|child| {
                    let own;
                    let count = patterns.partition_point(|pattern| child.contains(pattern.0));
                    (own, patterns) = patterns.split_at(count);
                    (child, own)
                });
                let pack =
                    |byte, &(child, own): &(Block, &[Pattern])| byte << 2 | color(child, own);
                self.nodes.byte(sons.iter().rfold(0, pack));
                sons.into_iter().for_each(|(child, own)| self.add(child, own));
            }
        }
    }

    fn add_brick(&mut self, patterns: &[Pattern]) {
        let is_full = patterns.iter().fold(0, |all, pattern| all | pattern.1) == u64::MAX;
        self.counts.byte((patterns.len() as u8 - 1) << 1 | u8::from(is_full));
        patterns.iter().fold(0, |next, &(_, _, label)| {
            self.labels.unsigned(label - next);
            label + 1
        });
        // A row is much like the one above it, and the last value of a full brick has what is left.
        for &(_, bits, _) in &patterns[..patterns.len() - usize::from(is_full)] {
            self.bits.raw(&(bits ^ bits << 8).to_le_bytes());
        }
    }
}
