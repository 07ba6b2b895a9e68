//! Lists some neighbours of a leaf in the papers' Figure 1, and the region's chain code.
//!
//! `cargo run --example neighbors`

use quadrel::{Connectivity, Direction, Region};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let region: Region =
        "0303 0310 0312 0313 032X 033X 1023 12XX 21XX 3001 3010 3011 3022".parse()?;
    let map = region.as_labels();
    let code = |block| map.frame().code(block).ok_or("the block is outside the frame");

    let (leaf, _) = map.leaf_at(6, 6).ok_or("the pixel is outside the frame")?;
    for direction in [Direction::North, Direction::East] {
        for (neighbor, value) in map.touching_leaves(leaf, direction) {
            let color = if value.is_some() { "black" } else { "white" };
            println!("{direction:?} of {}: {}, {color}", code(leaf)?, code(neighbor)?);
        }
    }
    for chain in region.chains(Connectivity::Four).flatten() {
        println!("from {:?}: {chain}", chain.start());
    }
    Ok(())
}
