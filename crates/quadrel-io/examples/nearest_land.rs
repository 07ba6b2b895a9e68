//! Finds the land nearest to a point in the Bay of Biscay, in a mask of 933 million pixels.
//!
//! `cargo run --release --example nearest_land`

use std::error::Error;

use quadrel::NearestIndex;

fn main() -> Result<(), Box<dyn Error>> {
    let world = quadrel_io::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../../samples/world.tif"))?;
    let transform = world.georef.transform.ok_or("the raster has no transform")?;
    let index = NearestIndex::from_region(&world.labels.select(|value| value == 1));
    for land in index.k_nearest(transform.to_pixels([-5.5, 45.5]), 3) {
        let [longitude, latitude] = transform.apply(land.position);
        println!("{longitude:.3}, {latitude:.3} is {:.1} pixels away", land.distance);
    }
    Ok(())
}
