use clap::{Args, ValueEnum};
use quadrel::{Block, Content, Direction, LabelMap, Links, Node, PointerTree};
use quadrel_io::Error;
use quadrel_io::internal::{Cell, Work};

use super::blocks::{COLUMNS, write_block};
use crate::console::count;
use crate::context::Context;
use crate::destination::TableDestination;
use crate::options::{Input, parse_pixel};

/// List the neighbours of the leaf that holds a pixel
///
/// The region is the selected pixels, or else those that are present and not 0. A neighbour's
/// value is 1 if it is black, 0 if it is white, and empty if it is gray, which means divided.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel neighbors samples/figure1.lqt --at 6,6
  quadrel neighbors samples/figure1.lqt --at 6,6 --direction N --kind equal")]
pub(crate) struct Neighbors {
    #[command(flatten)]
    table: TableDestination,
    /// The pixel's column and row
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = parse_pixel)]
    at: [u32; 2],
    /// Look only this way: N, NE, E, SE, S, SW, W or NW [default: all eight]
    #[arg(long, value_name = "D", value_parser = parse_direction)]
    direction: Option<Direction>,
    /// Which neighbours to list
    #[arg(long, value_enum, default_value_t = Kind::All)]
    kind: Kind,
    /// How to find them; the answer is the same
    #[arg(long, value_enum, default_value_t = Method::Linear)]
    method: Method,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// Every leaf that touches it
    All,
    /// The leaf of equal or larger size, or else the gray block of equal size
    AtLeast,
    /// The leaf or gray block of equal size, unless a larger leaf lies there
    Equal,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    /// By arithmetic on its code, and a search of the linear quadtree
    Linear,
    /// By father and son links in a pointer quadtree
    Pointer,
    /// By ropes between nodes of equal size
    Roped,
    /// By a net of links between all neighbours
    Netted,
}

type Found<'a> = Box<dyn Iterator<Item = (Block, Content)> + 'a>;

fn parse_direction(text: &str) -> Result<Direction, &'static str> {
    Direction::from_name(text).ok_or("expected N, NE, E, SE, S, SW, W or NW")
}

impl Neighbors {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let table = self.table.create()?;
        let labels = LabelMap::from(context.read_region(&self.input)?.0);
        let (frame, [x, y]) = (labels.frame(), self.at);
        let outside = || {
            Error::options(format!("pixel ({x}, {y}) is outside its {frame} pixels"))
                .in_file(&self.input.path)
        };
        let (leaf, value) = labels.leaf_at(x, y).ok_or_else(outside)?;
        let tree = self.pointer_tree(context, &labels)?;
        let node = tree.as_ref().and_then(|tree| tree.leaf_at(x, y));

        let mut written = 0;
        table.write(&[&["direction"], &COLUMNS[..]].concat(), |table| {
            for direction in
                Direction::ALL.into_iter().filter(|&way| self.direction.is_none_or(|d| d == way))
            {
                let found = match node {
                    Some(node) => self.by_links(node, direction),
                    None => self.by_codes(&labels, leaf, direction),
                };
                // A gray block may reach beyond the frame, where there are no pixels to name.
                for neighbor in found.filter(|(block, _)| frame.rect().contains_rect(block.rect()))
                {
                    let name = Cell::Text(direction.abbreviation().into());
                    write_block(table, Some(name), frame, neighbor, Cell::Integer(0))?;
                    written += 1;
                }
            }
            Ok(())
        })?;
        let code = frame.code(leaf).map(|code| code.to_string()).unwrap_or_default();
        let (color, place) =
            (if value.is_some() { "black" } else { "white" }, self.table.destination.phrase());
        context.console.summary(format_args!(
            "wrote {} of the {color} leaf {code} ({}){place}",
            count(written, "neighbour"),
            leaf.rect()
        ));
        Ok(())
    }

    fn pointer_tree(
        &self,
        context: &Context,
        labels: &LabelMap,
    ) -> Result<Option<PointerTree>, Error> {
        let links = match self.method {
            Method::Linear => return Ok(None),
            Method::Pointer => Links::Plain,
            Method::Roped => Links::Ropes,
            Method::Netted => Links::Net,
        };
        context.afford(&self.input, Work::PointerTree, labels)?;
        let mut tree = PointerTree::from_labels(labels)
            .map_err(|error| Error::from(error).in_file(&self.input.path))?;
        tree.set_links(links);
        Ok(Some(tree))
    }

    fn by_codes<'a>(&self, labels: &'a LabelMap, leaf: Block, direction: Direction) -> Found<'a> {
        match self.kind {
            Kind::All => Box::new(
                labels.touching_leaves(leaf, direction).map(|(block, value)| (block, value.into())),
            ),
            Kind::AtLeast => Box::new(labels.at_least_neighbor(leaf, direction).into_iter()),
            Kind::Equal => Box::new(labels.equal_neighbor(leaf, direction).into_iter()),
        }
    }

    fn by_links<'a>(&self, node: Node<'a>, direction: Direction) -> Found<'a> {
        let describe = |node: Node<'_>| Some((node.block()?, node.content()));
        match self.kind {
            Kind::All => Box::new(node.touching_leaves(direction).filter_map(describe)),
            Kind::AtLeast => {
                Box::new(node.at_least_neighbor(direction).and_then(describe).into_iter())
            }
            Kind::Equal => Box::new(node.equal_neighbor(direction).and_then(describe).into_iter()),
        }
    }
}
