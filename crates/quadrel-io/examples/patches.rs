//! Lists the area and the perimeter of each patch of forest. Run it in the repository's root.
//!
//! `cargo run --example patches`

use quadrel::Connectivity;

fn main() -> Result<(), quadrel_io::Error> {
    let cover = quadrel_io::read("samples/island.tif")?;
    let forest = cover.labels.select(|value| value == 4);
    for patch in forest.components(Connectivity::Four) {
        println!("{} {}", patch.area(), patch.perimeter());
    }
    Ok(())
}
