//! What a picture shows, in the raster's pixels.

use quadrel::{Block, Builder, Direction, Frame, Grouping, LabelMap, Polygons, Rect, Tile};
use rayon::prelude::*;

use super::Picture;
use crate::raster::colors::Rgb;
use crate::{Error, Raster, Result};

const DEFAULT_SIZE: u32 = 1024;
/// Grid lines closer than this, in the picture's pixels, would hide the colours.
const LEAST_GRID_SPACING: f64 = 3.5;

/// Shapes drawn over the values in one colour.
pub(crate) struct Overlay {
    pub name: &'static str,
    pub color: Rgb,
    pub opacity: f32,
    /// The width of lines in the picture's pixels, or `None` if the shapes are filled.
    pub line_width: Option<u32>,
    /// A line is a rectangle with no width or no height.
    pub shapes: Vec<Rect>,
}

pub(crate) struct Scene<'a> {
    pub raster: &'a Raster,
    /// The picture's width and height.
    pub size: [u32; 2],
    /// The picture's pixels to one of the raster's, along each axis.
    pub scale: [f64; 2],
    pub overlays: Vec<Overlay>,
}

impl<'a> Scene<'a> {
    pub(crate) fn new(picture: &Picture, raster: &'a Raster) -> Result<Self> {
        let frame = raster.labels.frame();
        let (sides, longer) = ([frame.width(), frame.height()], frame.width().max(frame.height()));
        let fitting =
            if longer < DEFAULT_SIZE { DEFAULT_SIZE / longer * longer } else { DEFAULT_SIZE };
        let size = picture.size.unwrap_or(fitting);
        if !(1..=Picture::MAX_SIZE).contains(&size) {
            return Err(Error::options(format!(
                "a picture's size must be from 1 to {}",
                Picture::MAX_SIZE
            )));
        }
        let size = sides.map(|side| {
            (f64::from(side) * f64::from(size) / f64::from(longer)).round().max(1.0) as u32
        });
        let scale = [0, 1].map(|axis| f64::from(size[axis]) / f64::from(sides[axis]));
        let mut scene = Self { raster, size, scale, overlays: Vec::new() };

        if picture.grid {
            let mut lines = Vec::from(outline(frame.rect()));
            scene.divide(frame.root(), &mut lines);
            scene.overlay("grid", [40, 44, 52], 0.4, Some(1), lines);
        }
        if picture.boundaries {
            scene.overlay("boundaries", [24, 26, 32], 1.0, Some(1), scene.boundaries()?);
        }
        if let Some([x, y]) = picture.leaf_at {
            scene.mark_leaf(x, y)?;
        }
        Ok(scene)
    }

    fn overlay(
        &mut self,
        name: &'static str,
        color: Rgb,
        opacity: f32,
        line_width: Option<u32>,
        shapes: Vec<Rect>,
    ) {
        self.overlays.push(Overlay { name, color, opacity, line_width, shapes });
    }

    /// Adds the cross of each gray block that is large enough to see.
    fn divide(&self, block: Block, lines: &mut Vec<Rect>) {
        let (labels, half) = (&self.raster.labels, block.side() / 2);
        let is_gray = labels
            .leaf_at(block.x(), block.y())
            .is_some_and(|(leaf, _)| leaf.level() < block.level());
        let is_visible = f64::from(half) * self.scale[0].min(self.scale[1]) >= LEAST_GRID_SPACING;
        let Some(part) =
            block.rect().intersection(labels.frame().rect()).filter(|_| is_gray && is_visible)
        else {
            return;
        };
        lines.extend((half < part.width).then_some(Rect { x: part.x + half, width: 0, ..part }));
        lines.extend((half < part.height).then_some(Rect { y: part.y + half, height: 0, ..part }));
        block.children().into_iter().flatten().for_each(|child| self.divide(child, lines));
    }

    fn boundaries(&self) -> Result<Vec<Rect>> {
        let (shapes, mut lines) = (self.shapes()?, Vec::new());
        shapes.polygons.for_each_in(0..shapes.polygons.len(), |feature| {
            for edge in feature
                .polygons()
                .flat_map(|polygon| polygon.rings())
                .flat_map(|ring| ring.windows(2))
            {
                let ([x, y], [to_x, to_y]) = (shapes.in_raster(edge[0]), shapes.in_raster(edge[1]));
                lines.push(Rect::new(x.min(to_x), y.min(to_y), x.abs_diff(to_x), y.abs_diff(to_y)));
            }
        });
        Ok(lines)
    }

    fn mark_leaf(&mut self, x: u32, y: u32) -> Result<()> {
        let labels = &self.raster.labels;
        let outside = || {
            Error::options(format!(
                "pixel ({x}, {y}) is outside the {} pixels drawn",
                labels.frame()
            ))
        };
        let (leaf, _) = labels.leaf_at(x, y).ok_or_else(outside)?;
        let place = |block: &Block| {
            [f64::from(block.x()) * self.scale[0], f64::from(block.y()) * self.scale[1]]
                .map(|at| at as u32)
        };
        let mut neighbors: Vec<Block> = Vec::new();
        for (block, _) in
            Direction::ALL.into_iter().flat_map(|way| labels.touching_leaves(leaf, way))
        {
            // One stands for all those of a size in a pixel of the picture.
            if neighbors
                .last()
                .is_none_or(|last| (place(last), last.level()) != (place(&block), block.level()))
            {
                neighbors.push(block);
            }
        }
        neighbors.sort_unstable();
        neighbors.dedup();
        for (name, color, blocks) in
            [("neighbors", [245, 158, 11], neighbors), ("leaf", [220, 38, 38], vec![leaf])]
        {
            let rects: Vec<Rect> = blocks.into_iter().map(Block::rect).collect();
            let lines = rects.iter().copied().flat_map(outline).collect();
            self.overlay(name, color, 0.45, None, rects);
            self.overlay(name, color.map(|part| part / 4 * 3), 1.0, Some(2), lines);
        }
        Ok(())
    }

    /// The outline of each value, in no more detail than the picture can show.
    pub(crate) fn shapes(&self) -> Result<Shapes> {
        let labels = &self.raster.labels;
        let step = (1.0 / self.scale[0].min(self.scale[1])).round().max(1.0) as u32;
        let polygons = if step == 1 {
            labels.polygons(Grouping::Value)
        } else {
            thinned(labels, step)?.polygons(Grouping::Value)
        };
        Ok(Shapes { polygons, step, frame: labels.frame() })
    }
}

/// Polygons on a grid whose cells are `step` pixels across.
pub(crate) struct Shapes {
    pub polygons: Polygons,
    step: u32,
    frame: Frame,
}

impl Shapes {
    pub(crate) fn in_raster(&self, [x, y]: [u32; 2]) -> [u32; 2] {
        let (width, height) = (self.frame.width(), self.frame.height());
        [x.saturating_mul(self.step).min(width), y.saturating_mul(self.step).min(height)]
    }
}

/// The map of the pixels at the middle of each cell of a grid.
fn thinned(labels: &LabelMap, step: u32) -> Result<LabelMap> {
    let (width, height) = (labels.frame().width(), labels.frame().height());
    let frame = Frame::new(width.div_ceil(step), height.div_ceil(step))?;
    let middle = |cell: u32, side: u32| (cell * step + step / 2).min(side - 1);
    let builder = Builder::new(frame);
    (0..frame.height().div_ceil(8)).into_par_iter().try_for_each(|band| {
        let rect = Rect::new(0, 8 * band, frame.width(), (frame.height() - 8 * band).min(8));
        let cells =
            (rect.y..rect.y + rect.height).flat_map(|y| (0..rect.width).map(move |x| (x, y)));
        let ranks = cells.map(|(x, y)| {
            let value = labels.get(middle(x, width), middle(y, height));
            value
                .and_then(|value| labels.values().binary_search(&value).ok())
                .map_or(u32::MAX, |rank| rank as u32)
        });
        let ranks: Vec<u32> = ranks.collect();
        let tile = Tile::new(rect, &ranks, rect.width as usize)?;
        builder.part(|part| part.add(tile, |rank| labels.values().get(rank as usize).copied()))
    })?;
    Ok(builder.finish()?)
}

fn outline(rect: Rect) -> [Rect; 4] {
    [
        Rect { height: 0, ..rect },
        Rect { width: 0, ..rect },
        Rect { y: rect.y + rect.height, height: 0, ..rect },
        Rect { x: rect.x + rect.width, width: 0, ..rect },
    ]
}
