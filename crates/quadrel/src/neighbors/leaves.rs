//! The neighbours of one block in the linear tree: a step on its code, and then a search.
//!
//! Chang and Chen, "A Note on Neighbor Finding in Images Represented by Quadtrees", compute the
//! codes of a block's equal, larger and smaller neighbours. Here the search says which of those
//! the tree has.

use crate::{Block, Content, Direction, LabelMap, Value};

impl LabelMap {
    /// The leaf of at least a block's size that lies next to it in `direction`, or else the gray
    /// block of equal size there. `None` at the frame's edge.
    ///
    /// A larger diagonal neighbour need not end at the corner. It costs one search.
    ///
    /// ```
    /// # use quadrel::{Code, Content, Direction, Region};
    /// let region: Region = "003 021 023 03X 122 21X 3XX".parse()?;
    /// let block = "122".parse::<Code>()?.block();
    /// let south = region.as_labels().at_least_neighbor(block, Direction::South);
    /// assert_eq!(south, Some(("3XX".parse::<Code>()?.block(), Content::Black(1))));
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    #[inline]
    pub fn at_least_neighbor(
        &self,
        block: Block,
        direction: Direction,
    ) -> Option<(Block, Content)> {
        let [x, y] = block.first_pixel_beyond(direction)?;
        let (leaf, value) = self.leaf_at(x, y)?;
        let is_gray = leaf.level() < block.level();
        Some(if is_gray {
            (Block::at(x, y, block.level()), Content::Gray)
        } else {
            (leaf, value.into())
        })
    }

    /// The leaf or gray block of equal size in `direction`. `None` at the frame's edge, and where
    /// a larger leaf lies there.
    #[inline]
    pub fn equal_neighbor(&self, block: Block, direction: Direction) -> Option<(Block, Content)> {
        self.at_least_neighbor(block, direction).filter(|(other, _)| other.level() == block.level())
    }

    /// The leaves of any size and colour that touch a block in `direction`: all those along a
    /// side, in Z order, or the one at a corner. It costs one search for each.
    pub fn touching_leaves(
        &self,
        block: Block,
        direction: Direction,
    ) -> impl Iterator<Item = (Block, Option<Value>)> {
        let mut next = block.first_pixel_beyond(direction);
        let rect = block.rect();
        std::iter::from_fn(move || {
            let [x, y] = next?;
            let (leaf, value) = self.leaf_at(x, y)?;
            let end_x = leaf.rect().end_x();
            let end_y = leaf.rect().end_y();
            // The next leaf starts where this one ends, if the side goes on that far.
            next = match direction.offset() {
                [0, _] if end_x < rect.end_x() => Some([end_x as u32, y]),
                [_, 0] if end_y < rect.end_y() => Some([x, end_y as u32]),
                _ => None,
            };
            Some((leaf, value))
        })
    }
}
