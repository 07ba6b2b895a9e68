//! The time and the space of the four ways to find a neighbour.

use quadrel::{Block, Content, LabelMap, Links, Node, PointerTree, Region, Side};

use crate::{Result, time};

/// Prints each method's seconds for a neighbour, taking leaves in Z order and then in random
/// order, and its bytes for a leaf.
pub(crate) fn time_methods(region: &Region) -> Result<()> {
    let labels = region.as_labels();
    let in_order: Vec<Block> = labels.all_leaves().map(|(block, _)| block).collect();
    let mut shuffled = in_order.clone();
    fastrand::Rng::with_seed(1).shuffle(&mut shuffled);
    let (orders, leaves) = ([&in_order, &shuffled], in_order.len() as f64);
    let report = |name: &str, [sorted, random]: [(f64, u64); 2], bytes: u64| {
        println!(
            "{name}\t{}\t{}\t{}",
            sorted.0 / leaves / 4.0,
            random.0 / leaves / 4.0,
            bytes as f64 / leaves
        );
    };

    let linear = orders.map(|blocks| {
        time(|| {
            digest(blocks, |block, side| {
                labels
                    .at_least_neighbor(block, side.into())
                    .map(|(other, content)| (other.level(), content))
            })
        })
    });
    report("linear", linear, labels.memory_bytes());

    let mut tree = PointerTree::from_labels(labels)?;
    for (name, links) in
        [("pointer", Links::Plain), ("roped", Links::Ropes), ("netted", Links::Net)]
    {
        tree.set_links(links);
        let runs = orders.map(|blocks| {
            let nodes: Vec<Node<'_>> =
                blocks.iter().filter_map(|&block| tree.node(block)).collect();
            time(|| {
                digest(&nodes, |node, side| {
                    node.at_least_neighbor(side).map(|other| (other.level(), other.content()))
                })
            })
        });
        if runs.map(|run| run.1) != linear.map(|run| run.1) {
            return Err(
                format!("the {name} method finds other neighbours than the linear one").into()
            );
        }
        report(name, runs, tree.memory_bytes());
    }
    Ok(())
}

/// A hash of the level and colour of each leaf's neighbour across each side.
fn digest<L: Copy>(leaves: &[L], find: impl Fn(L, Side) -> Option<(u8, Content)>) -> u64 {
    let found = leaves.iter().flat_map(|&leaf| Side::ALL.map(|side| find(leaf, side)));
    found.fold(0, |hash, neighbor| {
        let code = match neighbor {
            None => 0,
            Some((level, Content::White)) => 4 * level + 1,
            Some((level, Content::Black(_))) => 4 * level + 2,
            Some((level, Content::Gray)) => 4 * level + 3,
        };
        hash.wrapping_mul(31).wrapping_add(code.into())
    })
}

/// Prints the black leaves, all the nodes, and the bytes of the pointer and the linear form.
pub(crate) fn count_space(labels: &LabelMap) -> Result<()> {
    let tree = PointerTree::from_labels(labels)?;
    let (black, nodes) = (labels.leaf_count(), tree.nodes().count());
    println!("{black}\t{nodes}\t{}\t{}", tree.memory_bytes(), labels.memory_bytes());
    Ok(())
}
