//! The chain codes of a region.

use super::Chain;
use super::chain::Stretch;
use crate::{Block, Connectivity, Region, Side};

impl Region {
    /// For each component in order, its outer chain and then those of its holes.
    ///
    /// Each chain starts at the NW corner of the first pixel, in Z order, of its component or
    /// hole, and holes come in that order too. That start is the one of CHAINCODE, by Dyer,
    /// Rosenfeld and Samet (1980). Time follows the size of the tree.
    ///
    /// ```
    /// # use quadrel::{Connectivity, Frame, Region};
    /// let ring = Region::from_samples(Frame::new(3, 3)?, &[1, 1, 1, 1, 0, 1, 1, 1, 1])?;
    /// let chains = ring.chains(Connectivity::Four).next().unwrap();
    /// assert_eq!((chains[0].start(), chains[0].to_string()), ([0, 0], "000333222111".into()));
    /// assert_eq!((chains[1].start(), chains[1].to_string()), ([1, 1], "3012".into()));
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn chains(&self, connectivity: Connectivity) -> impl Iterator<Item = Vec<Chain>> + use<> {
        let contours = self.contours(connectivity);
        (0..contours.len()).filter_map(move |index| {
            let feature = contours.get(index)?;
            let mut rings = feature.polygons().next()?.rings();
            let mut chains = vec![restart(rings.next()?, Side::East)];
            chains.extend(rings.map(|ring| restart(ring, Side::South)));
            chains[1..].sort_unstable_by_key(|chain| z_order(chain.start()));
            Some(chains)
        })
    }
}

/// A key that sorts points in Z order.
fn z_order([x, y]: [u32; 2]) -> Block {
    Block::at(x, y, 0)
}

/// A ring as a chain that starts at the first corner, in Z order, that it leaves with `heading`.
/// The pixel to the SE of such a corner is inside the ring.
fn restart(ring: &[[u32; 2]], heading: Side) -> Chain {
    let last = ring.len() - 1;
    let leaves = |&index: &usize| Stretch::between(ring[index], ring[index + 1]).heading == heading;
    let first = (0..last).filter(leaves).min_by_key(|&index| z_order(ring[index])).unwrap_or(0);
    Chain { corners: [&ring[first..last], &ring[..=first]].concat() }
}
