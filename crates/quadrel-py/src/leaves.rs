//! The leaves of a tree, as tables, and regions from such lists.

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use quadrel::{Block, Content, Direction, Frame, Region};
use quadrel_io::internal::Work;

use crate::arrays::items_of;
use crate::error::{Result, invalid};
use crate::names::{self, choose};
use crate::table::{Column, Table, table};
use crate::tree::Tree;
use crate::work::run;

crate::functions!(blocks, neighbors, squares, from_blocks, from_squares, from_codes, to_codes);

fn describe(frame: Frame, rows: &[(Block, Content)]) -> Table {
    let code = |block| frame.code(block).map(|code| code.to_string()).unwrap_or_default();
    let codes = Column::of_texts(rows.iter().map(|row| code(row.0)), code(frame.root()).len());
    let mut table = table!(rows, |&(block, content)| {
        x: count block.x(),
        y: count block.y(),
        size: count block.side(),
        value: value content.value().unwrap_or(0),
    });
    table.0.insert(0, ("code", codes));
    table.0.push(("color", Column::of_texts(rows.iter().map(|row| names::color(row.1)), 5)));
    table
}

#[pyfunction]
fn blocks(py: Python<'_>, tree: Tree, color: &str) -> Result<Table> {
    let kinds = [("black", [true, false]), ("white", [false, true]), ("all", [true, true])];
    let [black, white] = choose("color", color, &kinds)?;
    run(py, move |_| {
        let labels = tree.labels();
        let rows: Vec<_> = if white {
            tree.afford(Work::PointerTree)?;
            let leaves = labels.all_leaves().filter(|(_, value)| black || value.is_none());
            leaves.map(|(block, value)| (block, value.into())).collect()
        } else {
            labels.leaves().map(|(block, value)| (block, Content::Black(value))).collect()
        };
        Ok(describe(labels.frame(), &rows))
    })
}

#[derive(Clone, Copy)]
enum Kind {
    All,
    AtLeast,
    Equal,
}

#[pyfunction]
fn neighbors(
    py: Python<'_>,
    tree: Tree,
    at: [i64; 2],
    direction: Option<&str>,
    kind: &str,
) -> Result<Table> {
    let kind = choose(
        "kind",
        kind,
        &[("all", Kind::All), ("at-least", Kind::AtLeast), ("equal", Kind::Equal)],
    )?;
    let wanted = direction.map(names::direction).transpose()?;
    let [x, y] = names::pixel(at, tree.labels().frame())?;
    run(py, move |_| {
        let (labels, frame) = (tree.labels(), tree.labels().frame());
        let (leaf, _) = labels.leaf_at(x, y).ok_or_else(|| invalid("no leaf is there"))?;
        let (mut ways, mut rows) = (Vec::new(), Vec::new());
        for way in Direction::ALL.into_iter().filter(|&way| wanted.is_none_or(|own| own == way)) {
            match kind {
                Kind::All => {
                    rows.extend(labels.touching_leaves(leaf, way).map(|(b, v)| (b, v.into())))
                }
                Kind::AtLeast => rows.extend(labels.at_least_neighbor(leaf, way)),
                Kind::Equal => rows.extend(labels.equal_neighbor(leaf, way)),
            }
            // A gray block may reach beyond the frame, where there are no pixels to name.
            rows.pop_if(|(block, _)| !frame.rect().contains_rect(block.rect()));
            ways.resize(rows.len(), way.abbreviation());
        }
        let mut table = describe(frame, &rows);
        table.0.insert(0, ("direction", Column::of_texts(ways.into_iter(), 2)));
        Ok(table)
    })
}

#[pyfunction]
fn squares(py: Python<'_>, tree: Tree, border: &str, only_maximal: bool) -> Result<Table> {
    let border = names::border(border)?;
    run(py, move |_| {
        tree.afford(Work::Distances)?;
        let find = if only_maximal { Region::medial_axis } else { Region::leaf_distances };
        let rows = find(&tree.region(), border);
        Ok(table!(rows, |row| {
            x: count row.leaf.x(),
            y: count row.leaf.y(),
            size: count row.leaf.side(),
            margin: count row.margin,
            radius: float row.radius(),
        }))
    })
}

/// From x, y and size, over and over.
#[pyfunction]
fn from_blocks(shape: [i64; 2], rows: PyReadonlyArray1<'_, i64>) -> Result<Tree> {
    let blocks = items_of(&rows)?.as_chunks().0.iter().copied().map(names::block);
    let (frame, blocks) = (names::frame(shape)?, blocks.collect::<Result<Vec<_>>>()?);
    run(rows.py(), move |_| Ok(Region::from_blocks(frame, blocks)?.into()))
}

/// From x, y, size and margin, over and over.
#[pyfunction]
fn from_squares(shape: [i64; 2], rows: PyReadonlyArray1<'_, i64>) -> Result<Tree> {
    let squares = items_of(&rows)?.as_chunks().0.iter().map(|&[x, y, size, margin]| {
        let margin = margin.try_into().map_err(|_| invalid(format!("{margin} is not a margin")))?;
        Ok(quadrel::MedialSquare { leaf: names::block([x, y, size])?, margin })
    });
    let (frame, squares) = (names::frame(shape)?, squares.collect::<Result<Vec<_>>>()?);
    run(rows.py(), move |_| Ok(Region::from_squares(frame, &squares)?.into()))
}

#[pyfunction]
fn from_codes(py: Python<'_>, text: String) -> Result<Tree> {
    run(py, move |_| Ok(text.parse::<Region>()?.into()))
}

#[pyfunction]
fn to_codes(py: Python<'_>, tree: Tree) -> Result<String> {
    run(py, move |_| Ok(tree.region().to_string()))
}
