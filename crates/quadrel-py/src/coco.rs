//! COCO's run lengths, and the text into which it packs them.
//!
//! In the text, each length after the third is given less the one two before it. A number takes a
//! character for each five bits, the lowest first, and the last of those bits is its sign. The
//! characters count from `0`, and have 32 added if another follows.

use pyo3::prelude::*;
use quadrel::Region;
use quadrel_io::MemoryLimit;

use crate::error::{Result, invalid};
use crate::names;
use crate::tree::Tree;
use crate::work::run;

crate::functions!(from_runs, to_runs);

#[derive(FromPyObject, IntoPyObject)]
enum Counts {
    Packed(String),
    Plain(Vec<u64>),
}

fn pack(lengths: &[u64]) -> String {
    let mut text = String::new();
    for (index, &length) in lengths.iter().enumerate() {
        let mut rest = length as i64 - if index > 2 { lengths[index - 2] as i64 } else { 0 };
        while !(-16..16).contains(&rest) {
            text.push(char::from(b'0' + 32 + (rest & 31) as u8));
            rest >>= 5;
        }
        text.push(char::from(b'0' + (rest & 31) as u8));
    }
    text
}

fn unpack(text: &str) -> Option<Vec<u64>> {
    let mut lengths: Vec<u64> = Vec::new();
    for word in text.as_bytes().split_inclusive(|&byte| byte < b'0' + 32) {
        let (&last, lower) = word.split_last()?;
        let top = (last.checked_sub(b'0').filter(|&bits| bits < 32)? << 3) as i8 >> 3;
        let number = lower.iter().try_rfold(i64::from(top), |high, &byte| {
            let bits = byte.checked_sub(b'0' + 32).filter(|&bits| bits < 32)?;
            Some(high.checked_mul(32)? + i64::from(bits))
        })?;
        let base = if lengths.len() > 2 { lengths[lengths.len() - 2] } else { 0 };
        lengths.push(base.checked_add_signed(number)?);
    }
    Some(lengths)
}

#[pyfunction]
fn from_runs(py: Python<'_>, shape: [i64; 2], counts: Counts) -> Result<Tree> {
    let frame = names::frame(shape)?;
    run(py, move |_| {
        let lengths = match counts {
            Counts::Plain(lengths) => lengths,
            Counts::Packed(text) => {
                unpack(&text).ok_or_else(|| invalid("the counts are not COCO's compressed text"))?
            }
        };
        // A run may need an entry for each 8 pixels down a column, and along the frame's foot.
        let height = u64::from(frame.height());
        let along = |length: u64| (length / height) >> height.trailing_zeros().max(3);
        let down = |length: u64| {
            if length.is_multiple_of(height << 10) { 1 } else { length.min(height) / 8 }
        };
        let most = lengths
            .iter()
            .map(|&length| 128 * (along(length).min(1 << 31) + down(length)))
            .fold(0, u64::saturating_add);
        MemoryLimit::default().require(
            "the mask",
            most.min(frame.area().saturating_mul(16)),
            "split it",
        )?;
        match Region::from_column_runs(frame, lengths) {
            Err(quadrel::Error::SampleCount { expected, found }) => Err(invalid(format!(
                "the counts add up to {found}, but the mask has {expected} pixels"
            ))),
            region => Ok(region?.into()),
        }
    })
}

#[pyfunction]
fn to_runs(py: Python<'_>, tree: Tree, packed: bool) -> Result<Counts> {
    run(py, move |_| {
        let mut lengths = Vec::new();
        for length in tree.region().column_runs() {
            lengths.push(length);
            if lengths.len().is_power_of_two() {
                MemoryLimit::default().require(
                    "the counts",
                    48 * lengths.len() as u64,
                    "write .qdr",
                )?;
            }
        }
        Ok(if packed { Counts::Packed(pack(&lengths)) } else { Counts::Plain(lengths) })
    })
}
