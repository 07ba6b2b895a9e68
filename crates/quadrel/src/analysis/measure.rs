//! Measures each value, as the sum of its components.

use super::tally::{Tally, measurements};
use crate::{Component, Connectivity, LabelMap, Value};

/// The measurements of all the pixels with one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Class {
    value: Value,
    components: u64,
    tally: Tally,
}

measurements!(Class);

impl Class {
    /// The class that is just this component.
    #[doc(hidden)]
    pub fn of_component(component: &Component) -> Self {
        Self { value: component.value, components: 1, tally: component.tally }
    }

    /// Adds the measurements of other components of its value, as found in another tile.
    #[doc(hidden)]
    pub fn merge(&mut self, other: &Self) {
        self.components += other.components;
        self.tally.add(&other.tally);
    }

    /// The number of its connected components.
    pub fn components(&self) -> u64 {
        self.components
    }

    /// The number of its components less the number of their holes.
    pub fn euler(&self) -> i64 {
        self.tally.euler
    }
}

impl LabelMap {
    /// Measures each value, in ascending order. It costs what [`components`](Self::components)
    /// does.
    ///
    /// ```
    /// # use quadrel::{Connectivity, Frame, LabelMap};
    /// let map = LabelMap::from_samples(Frame::new(4, 1)?, &[3, 8, 3, 3], None)?;
    /// let threes = map.measure(Connectivity::Four)[0];
    /// assert_eq!((threes.area(), threes.perimeter(), threes.components()), (3, 10, 2));
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn measure(&self, connectivity: Connectivity) -> Vec<Class> {
        let empty = |&value| Class { value, components: 0, tally: Tally::EMPTY };
        let mut classes: Vec<Class> = self.values().iter().map(empty).collect();
        for component in self.components(connectivity) {
            let label = self.values().partition_point(|&value| value < component.value());
            let class = &mut classes[label];
            class.components += 1;
            class.tally.add(&component.tally);
        }
        classes
    }
}
