//! Walks round the region of the papers' Figure 1, leaf pair by leaf pair.
//!
//! `cargo run --example boundary`

use quadrel::{Block, Connectivity, Error, Region};

fn main() -> Result<(), Error> {
    let region: Region =
        "0303 0310 0312 0313 032X 033X 1023 12XX 21XX 3001 3010 3011 3022".parse()?;
    let name = |leaf: Option<Block>| match leaf.and_then(|leaf| region.frame().code(leaf)) {
        Some(code) => code.to_string(),
        None => "edge".to_owned(),
    };
    let chains: Vec<_> = region.chains(Connectivity::Four).flatten().collect();
    for chain in &chains {
        println!("from {:?}: {chain}\nblack white link", chain.start());
        for step in region.steps(chain) {
            println!(
                "{}  {}  {}^{}",
                name(Some(step.black)),
                name(step.white),
                step.side.link(),
                step.length
            );
        }
    }
    assert_eq!(Region::from_chains(region.frame(), &chains)?, region);
    Ok(())
}
