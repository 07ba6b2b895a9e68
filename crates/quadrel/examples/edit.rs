//! Edits a floor plan in place, and asks a leaf about its neighbours.
//!
//! `cargo run --example edit`

use quadrel::{Connectivity, Error, Frame, Links, PointerTree, Rect, Side, Value};

const FLOOR: Option<Value> = Some(1);

fn main() -> Result<(), Error> {
    // A billion cells a side cost nothing while they are uniform.
    let mut plan = PointerTree::new(Frame::new(1 << 30, 1 << 30)?)?;
    plan.set_links(Links::Ropes);
    plan.fill(Rect::new(0, 0, 64, 32), FLOOR)?;
    report("one hall", &plan)?;
    plan.fill(Rect::new(30, 0, 2, 32), None)?;
    report("with a wall", &plan)?;
    plan.fill(Rect::new(30, 12, 2, 4), FLOOR)?;
    report("with a door", &plan)?;

    if let Some(room) = plan.leaf_at(40, 10) {
        println!("along the west side of the east room:");
        for leaf in room.touching_leaves(Side::West) {
            let name = if leaf.content().value() == FLOOR { "door" } else { "wall" };
            println!("  {} cells of {name}", 1 << leaf.level());
        }
    }
    Ok(())
}

fn report(stage: &str, plan: &PointerTree) -> Result<(), Error> {
    let areas: Vec<u64> =
        plan.to_region()?.components(Connectivity::Four).iter().map(|room| room.area()).collect();
    println!("{stage}: connected floors of {areas:?} cells, in {} nodes", plan.nodes().count());
    Ok(())
}
