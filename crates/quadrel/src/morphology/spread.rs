//! Dilates and erodes a [`Grid`], 64 pixels to a word and several words to a vector.
//!
//! A shape is a stack of rows that grow wider towards its middle. So the grid is widened a pixel at
//! a time, and joined to the result at each dy whose row has the width that it has come to.
//!
//! ```text
//! dy ±2     . . # . .     the grid itself
//! dy ±1     . # # # .     widened once
//! dy  0     # # # # #     widened twice
//! ```

use fearless_simd::{Level, dispatch};

use super::grid::Grid;
use crate::brick::{EAST_COLUMN, WEST_COLUMN};
use crate::{Border as Color, Shape};

/// The arrays that the work needs beside the grid, kept for the next one.
#[derive(Default)]
pub(super) struct Spreader {
    widened: Vec<u64>,
    spare: Vec<u64>,
}

impl Spreader {
    /// Lets the pixels of one colour spread by a shape: black to dilate, and white to erode. What
    /// lies within the radius of the grid's edges means nothing afterwards.
    pub(super) fn spread(&mut self, grid: &mut Grid, color: Color, shape: Shape, level: Level) {
        match color {
            Color::Black => dispatch!(level, _ => self.run::<true>(grid, shape)),
            Color::White => dispatch!(level, _ => self.run::<false>(grid, shape)),
        }
    }

    #[inline(always)]
    fn run<const BLACK: bool>(&mut self, grid: &mut Grid, shape: Shape) {
        self.widened.clone_from(&grid.masks);
        self.spare.resize(grid.masks.len(), 0);
        let mut half_width = 0;
        for dy in (0..=shape.radius()).rev() {
            while half_width < shape.half_width(dy.into()) {
                widen::<BLACK>(&self.widened, grid.rows, &mut self.spare);
                std::mem::swap(&mut self.widened, &mut self.spare);
                half_width += 1;
            }
            join_rows::<BLACK>(&self.widened, dy as usize, &mut grid.masks);
        }
    }
}

/// Spreads each pixel a step east and a step west. A column of bricks has `rows` words.
#[inline(always)]
fn widen<const BLACK: bool>(from: &[u64], rows: usize, to: &mut [u64]) {
    let widened = |west: u64, middle: u64, east: u64| {
        let from_west = (middle << 1 & !WEST_COLUMN) | (west >> 7 & WEST_COLUMN);
        let from_east = (middle >> 1 & !EAST_COLUMN) | (east << 7 & EAST_COLUMN);
        if BLACK { middle | from_west | from_east } else { middle & from_west & from_east }
    };
    // The first and the last column stand in for their own missing neighbours.
    let last = from.len() - rows;
    for (start, end, west, east) in
        [(0, rows, 0, rows), (rows, last, 0, 2 * rows), (last, from.len(), last - rows, last)]
    {
        let neighbors = from[west..].iter().zip(&from[east..]);
        for ((to, &middle), (&west, &east)) in
            to[start..end].iter_mut().zip(&from[start..]).zip(neighbors)
        {
            *to = widened(west, middle, east);
        }
    }
}

/// Joins to each row of pixels those that lie `dy` to its north and to its south.
#[inline(always)]
fn join_rows<const BLACK: bool>(from: &[u64], dy: usize, to: &mut [u64]) {
    let from: &[u8] = bytemuck::cast_slice(from);
    let to: &mut [u8] = bytemuck::cast_slice_mut(to);
    for ((to, &north), &south) in to[dy..].iter_mut().zip(from).zip(&from[2 * dy..]) {
        *to = if BLACK { *to | north | south } else { *to & north & south };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd_levels;

    #[test]
    fn it_equals_its_pixel_by_pixel_twin_at_every_level() {
        const SIDE: i64 = 56;
        let is_set = |masks: &[u64], x: i64, y: i64| {
            bytemuck::cast_slice::<_, u8>(masks)[(x / 8 * SIDE + y) as usize] >> (x % 8) & 1 == 1
        };
        let mut rng = fastrand::Rng::with_seed(3);
        for radius in [1, 2, 3, 8, 9, 17] {
            for shape in [Shape::Disk(radius), Shape::Square(radius), Shape::Diamond(radius)] {
                let is_black = rng.bool();
                let color = if is_black { Color::Black } else { Color::White };
                let mut rare = || (0..radius.min(9) + 2).fold(u64::MAX, |all, _| all & rng.u64(..));
                let before =
                    Vec::from_iter((0..49).map(|_| if is_black { rare() } else { !rare() }));
                let radius = i64::from(radius);
                let square = |range: std::ops::Range<i64>| {
                    range.clone().flat_map(move |x| range.clone().map(move |y| (x, y)))
                };
                let is_reached = |(x, y): (i64, i64)| {
                    square(-radius..radius + 1).any(|(dx, dy)| {
                        shape.holds([dx.abs(), dy.abs()])
                            && is_set(&before, x + dx, y + dy) == is_black
                    })
                };
                let expected = Vec::from_iter(square(radius..SIDE - radius).map(is_reached));
                for level in simd_levels() {
                    let mut grid =
                        Grid { masks: before.clone(), columns: 7, rows: 7, origin: [0; 2] };
                    Spreader::default().spread(&mut grid, color, shape, level);
                    let found = square(radius..SIDE - radius)
                        .map(|(x, y)| is_set(&grid.masks, x, y) == is_black);
                    assert_eq!(Vec::from_iter(found), expected, "{shape:?} at {level:?}");
                }
            }
        }
    }
}
