use std::borrow::Cow;

use quadrel::{Block, Content, Frame, LabelMap, Region};

use super::{Cell, Column, ColumnKind, Context, TableSink};
use crate::{RasterSource, Result};

/// Which leaves [`Blocks`] lists.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LeafColors {
    /// Those that have a value.
    #[default]
    Black,
    /// Those that are absent, or outside the region.
    White,
    /// Both.
    All,
}

/// Lists the leaves of the quadtree in Z order, with Gargantini's codes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Blocks {
    /// Which leaves.
    pub colors: LeafColors,
    /// List those of the label map, and not of the region. A white leaf then has no value, not 0.
    pub values: bool,
    /// End each row with the column `color`.
    pub with_color: bool,
}

impl Blocks {
    /// Writes a row for each leaf, and returns how many there are.
    pub fn run(
        &self,
        source: &dyn RasterSource,
        table: &mut impl TableSink,
        context: &Context<'_>,
    ) -> Result<usize> {
        let labels = tree_of(source, self.values, context)?;
        let rows = BlockRows { frame: labels.frame(), is_region: !self.values };
        table.start(&rows.columns(None, self.with_color))?;
        let mut written = 0;
        let mut write = |block, content| {
            written += 1;
            rows.write(None, block, content, table)
        };
        if self.colors == LeafColors::Black {
            labels.leaves().try_for_each(|(block, value)| write(block, Content::Black(value)))?;
        } else {
            labels
                .all_leaves()
                .filter(|(_, value)| self.colors == LeafColors::All || value.is_none())
                .try_for_each(|(block, value)| write(block, value.into()))?;
        }
        Ok(written)
    }
}

/// The tree of a source's values, or else of its region.
pub(super) fn tree_of<'a>(
    source: &'a dyn RasterSource,
    of_values: bool,
    context: &Context<'_>,
) -> Result<Cow<'a, LabelMap>> {
    if of_values {
        return context.values(source);
    }
    Ok(match context.region(source)? {
        Cow::Borrowed(region) => Cow::Borrowed(Region::as_labels(region)),
        Cow::Owned(region) => Cow::Owned(region.into()),
    })
}

/// The rows of a table of blocks, each of which may follow a cell of the table's own.
pub(super) struct BlockRows {
    pub frame: Frame,
    pub is_region: bool,
}

impl BlockRows {
    pub(super) fn columns(&self, first: Option<Column>, with_color: bool) -> Vec<Column> {
        let digits = self.frame.code(self.frame.root()).map_or(0, |code| code.to_string().len());
        let mut columns = Vec::from_iter(first);
        columns.push(Column::new("code", ColumnKind::Word(digits)));
        columns.extend(["x", "y", "size", "value"].map(Column::integer));
        columns.extend(with_color.then(|| Column::new("color", ColumnKind::Word(5))));
        columns
    }

    pub(super) fn write(
        &self,
        first: Option<Cell<'_>>,
        block: Block,
        content: Content,
        table: &mut impl TableSink,
    ) -> Result<()> {
        let code = self.frame.code(block);
        let (value, color) = match content {
            Content::Black(value) => (Some(value), "black"),
            Content::White => (self.is_region.then_some(0), "white"),
            Content::Gray => (None, "gray"),
        };
        table.row(first.into_iter().chain([
            code.as_ref().map_or(Cell::Empty, |code| Cell::Plain(code)),
            block.x().into(),
            block.y().into(),
            block.side().into(),
            value.into(),
            Cell::Plain(&color),
        ]))
    }
}
