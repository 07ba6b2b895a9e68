//! The words and numbers by which Python names the libraries' choices.

use quadrel::{Block, Border, Connectivity, Content, Direction, Frame, Quadrant, Side};

use crate::error::{Result, invalid};

pub(crate) fn choose<T: Copy>(argument: &str, word: &str, choices: &[(&str, T)]) -> Result<T> {
    let found = choices.iter().find(|(name, _)| *name == word).map(|&(_, choice)| choice);
    found.ok_or_else(|| {
        let names: Vec<String> = choices.iter().map(|(name, _)| format!("'{name}'")).collect();
        invalid(format!("{argument} must be one of {}, not '{word}'", names.join(", ")))
    })
}

pub(crate) fn connectivity(number: i64) -> Result<Connectivity> {
    match number {
        4 => Ok(Connectivity::Four),
        8 => Ok(Connectivity::Eight),
        1 | 2 => Err(invalid(format!(
            "connectivity must be 4 or 8; scikit-image's {number} is {}",
            4 * number
        ))),
        _ => Err(invalid(format!("connectivity must be 4 or 8, not {number}"))),
    }
}

pub(crate) fn border(word: &str) -> Result<Border> {
    choose("border", word, &[("white", Border::White), ("black", Border::Black)])
}

pub(crate) fn direction(word: &str) -> Result<Direction> {
    Direction::from_name(word)
        .ok_or_else(|| invalid(format!("'{word}' is not one of N, NE, E, SE, S, SW, W and NW")))
}

pub(crate) fn side(word: &str) -> Result<Side> {
    direction(word)?.side().ok_or_else(|| invalid(format!("a side is N, E, S or W, not '{word}'")))
}

pub(crate) fn corner(word: &str) -> Result<Quadrant> {
    let corner = direction(word)?.corner();
    corner.ok_or_else(|| invalid(format!("a corner is NW, NE, SW or SE, not '{word}'")))
}

pub(crate) fn color(content: Content) -> &'static str {
    match content {
        Content::White => "white",
        Content::Black(_) => "black",
        Content::Gray => "gray",
    }
}

/// The frame of a NumPy shape.
pub(crate) fn frame([height, width]: [i64; 2]) -> Result<Frame> {
    let frame = u32::try_from(width).ok().zip(u32::try_from(height).ok());
    frame.and_then(|(width, height)| Frame::new(width, height).ok()).ok_or_else(|| {
        invalid(format!("a shape of ({height}, {width}) is outside the limit of 1 to 2^31 a side"))
    })
}

pub(crate) fn block([x, y, size]: [i64; 3]) -> Result<Block> {
    let block = || {
        let level = u32::try_from(size).ok().filter(|size| size.is_power_of_two())?.ilog2();
        Block::new(x.try_into().ok()?, y.try_into().ok()?, level as u8)
    };
    block().ok_or_else(|| {
        invalid(format!(
            "({x}, {y}, {size}) is not a block: its size must be a power of 2, and x and y multiples of it"
        ))
    })
}

pub(crate) fn pixel([x, y]: [i64; 2], frame: Frame) -> Result<[u32; 2]> {
    match (u32::try_from(x), u32::try_from(y)) {
        (Ok(x), Ok(y)) if frame.contains(x, y) => Ok([x, y]),
        _ => Err(invalid(format!("pixel ({x}, {y}) is outside its {frame} pixels"))),
    }
}
