use quadrel::{Block, Content, Direction, LabelMap, Links, Node, PointerTree};

use super::blocks::{BlockRows, tree_of};
use super::load::in_source;
use super::{Cell, Column, ColumnKind, Context, TableSink};
use crate::{Error, RasterSource, Result, Work};

/// Which of a leaf's neighbours [`Neighbors`] lists.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum NeighborKind {
    /// Every leaf that touches it.
    #[default]
    All,
    /// The leaf of equal or larger size, or else the gray block of equal size.
    AtLeast,
    /// The leaf or gray block of equal size, unless a larger leaf lies there.
    Equal,
}

/// Lists the neighbours of the leaf that holds a pixel.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Neighbors {
    /// The pixel's column and row.
    pub at: [u32; 2],
    /// Look only this way. The default is all eight.
    pub direction: Option<Direction>,
    /// Which neighbours.
    pub kind: NeighborKind,
    /// Find them in a pointer tree with these links, and not by arithmetic on codes. The answer is
    /// the same.
    pub links: Option<Links>,
    /// As for [`Blocks`](super::Blocks).
    pub values: bool,
    /// As for [`Blocks`](super::Blocks).
    pub with_color: bool,
}

/// What [`Neighbors`] has found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Neighborhood {
    /// The leaf that holds the pixel.
    pub leaf: Block,
    /// Whether that has a value.
    pub is_black: bool,
    /// How many rows were written.
    pub neighbors: usize,
}

type Found<'a> = Box<dyn Iterator<Item = (Block, Content)> + 'a>;

impl Neighbors {
    /// Writes a row for each neighbour.
    pub fn run(
        &self,
        source: &dyn RasterSource,
        table: &mut impl TableSink,
        context: &Context<'_>,
    ) -> Result<Neighborhood> {
        let labels = tree_of(source, self.values, context)?;
        let frame = labels.frame();
        let [x, y] = self.at;
        let Some((leaf, value)) = labels.leaf_at(x, y) else {
            let cause = format!("pixel ({x}, {y}) is outside its {frame} pixels");
            return Err(in_source(Error::options(cause), source));
        };
        let tree = self.pointer_tree(&labels, context).map_err(|error| in_source(error, source))?;
        let node = tree.as_ref().and_then(|tree| tree.leaf_at(x, y));

        let rows = BlockRows { frame, is_region: !self.values };
        let first = Column::new("direction", ColumnKind::Word(2));
        table.start(&rows.columns(Some(first), self.with_color))?;
        let mut neighbors = 0;
        for direction in Direction::ALL {
            let found = match node {
                _ if self.direction.is_some_and(|wanted| wanted != direction) => continue,
                Some(node) => self.by_links(node, direction),
                None => self.by_codes(&labels, leaf, direction),
            };
            // A gray block may reach beyond the frame, where there are no pixels to name.
            for (block, content) in
                found.filter(|(block, _)| frame.rect().contains_rect(block.rect()))
            {
                let name = Cell::Text(direction.abbreviation().into());
                rows.write(Some(name), block, content, table)?;
                neighbors += 1;
            }
        }
        Ok(Neighborhood { leaf, is_black: value.is_some(), neighbors })
    }

    fn pointer_tree(
        &self,
        labels: &LabelMap,
        context: &Context<'_>,
    ) -> Result<Option<PointerTree>> {
        let Some(links) = self.links else { return Ok(None) };
        context.memory_limit.check(Work::PointerTree, labels)?;
        let mut tree = PointerTree::from_labels(labels)?;
        tree.set_links(links);
        Ok(Some(tree))
    }

    fn by_codes<'a>(&self, labels: &'a LabelMap, leaf: Block, direction: Direction) -> Found<'a> {
        match self.kind {
            NeighborKind::All => Box::new(
                labels.touching_leaves(leaf, direction).map(|(block, value)| (block, value.into())),
            ),
            NeighborKind::AtLeast => {
                Box::new(labels.at_least_neighbor(leaf, direction).into_iter())
            }
            NeighborKind::Equal => Box::new(labels.equal_neighbor(leaf, direction).into_iter()),
        }
    }

    fn by_links<'a>(&self, node: Node<'a>, direction: Direction) -> Found<'a> {
        let describe = |node: Node<'_>| Some((node.block()?, node.content()));
        match self.kind {
            NeighborKind::All => Box::new(node.touching_leaves(direction).filter_map(describe)),
            NeighborKind::AtLeast => {
                Box::new(node.at_least_neighbor(direction).and_then(describe).into_iter())
            }
            NeighborKind::Equal => {
                Box::new(node.equal_neighbor(direction).and_then(describe).into_iter())
            }
        }
    }
}
