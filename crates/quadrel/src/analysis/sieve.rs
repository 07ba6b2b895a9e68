//! Merging small components into their neighbours.

use std::cmp::Reverse;

use crate::groups::Groups;
use crate::neighbors::{Segments, UnionFind};
use crate::{Connectivity, LabelMap, Value};

/// How a [sieve](LabelMap::sieve) chooses the value that a small component takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SieveRule {
    /// In rounds, each small component that touches a large one joins the large neighbour with
    /// which it shares the longest border, or on a tie the lowest value. All decide at once, and
    /// components are found afresh between rounds, until no small one touches a large one.
    #[default]
    Thorough,
    /// GDAL's result exactly. Each small component points at its largest neighbour, or on a tie
    /// the one that a row-major scan meets first. It takes the value of the first large component
    /// along those pointers, and stays if there is none.
    Gdal,
}

impl LabelMap {
    /// Merges the components of fewer than `min_area` pixels into their neighbours. Absent
    /// pixels are nobody's neighbour.
    ///
    /// Time follows the size of the tree, however many rounds the rule takes.
    ///
    /// ```
    /// # use quadrel::{Connectivity, Frame, LabelMap, SieveRule};
    /// let row = |values: [u8; 5]| LabelMap::from_samples(Frame::new(5, 1)?, &values, None);
    /// let sieve = |rule| row([1, 2, 3, 4, 4]).map(|map| map.sieve(2, Connectivity::Four, rule));
    /// assert_eq!(sieve(SieveRule::Thorough), row([4, 4, 4, 4, 4]));
    /// assert_eq!(sieve(SieveRule::Gdal), row([1, 2, 4, 4, 4]));
    /// ```
    pub fn sieve(&self, min_area: u64, connectivity: Connectivity, rule: SieveRule) -> Self {
        self.sieve_keeping(min_area, connectivity, rule, |_| false)
    }

    /// The [`sieve`](Self::sieve), in which the values that `keep` accepts never change.
    pub fn sieve_keeping(
        &self,
        min_area: u64,
        connectivity: Connectivity,
        rule: SieveRule,
        keep: impl FnMut(Value) -> bool,
    ) -> Self {
        let segments = Segments::new(self, connectivity);
        let (areas, mut labels) = (segments.areas(), segments.labels());
        let kept: Vec<bool> = self.values().iter().copied().map(keep).collect();
        let is_large: Vec<bool> = areas.iter().map(|&area| area >= min_area).collect();
        let can_change: Vec<bool> = labels
            .iter()
            .zip(&is_large)
            .map(|(&label, &large)| !large && !kept[label as usize])
            .collect();
        match rule {
            SieveRule::Thorough => grow_large(&segments, is_large, &can_change, &mut labels),
            SieveRule::Gdal => follow_largest(&segments, &areas, &can_change, &mut labels),
        }
        segments.relabel(&Vec::from_iter(self.values().iter().copied().map(Some)), |component| {
            labels[component]
        })
    }
}

fn follow_largest(segments: &Segments<'_>, areas: &[u64], can_change: &[bool], labels: &mut [u32]) {
    // By component, the best neighbour so far: its area, how early they touch, and its number.
    let mut best = vec![(0u128, 0u32); areas.len()];
    let batches = segments.fold_contacts(|component| can_change[component as usize], Vec::push);
    for contact in batches.into_iter().flatten() {
        let [a, b] = contact.components;
        for (own, other) in [(a, b), (b, a)] {
            let (merit, held) = (
                u128::from(areas[other as usize]) << 64 | u128::from(!contact.first),
                &mut best[own as usize],
            );
            *held = std::hint::select_unpredictable(merit > held.0, (merit, other), *held);
        }
    }
    let pointer =
        |((merit, other), &open): ((u128, u32), &bool)| (open && merit > 0).then_some(other);
    let mut largest: Vec<Option<u32>> = best.into_iter().zip(can_change).map(pointer).collect();
    // A pointer is followed once: what is found at the end of a path holds for all of it.
    let mut takes: Vec<Option<u32>> =
        labels.iter().zip(can_change).map(|(&label, &open)| (!open).then_some(label)).collect();
    let mut path = Vec::new();
    for mut component in 0..areas.len() {
        while let Some(next) = largest[component].take() {
            path.push(component);
            component = next as usize;
        }
        for step in path.drain(..) {
            takes[step] = takes[component];
            labels[step] = takes[step].unwrap_or(labels[step]);
        }
    }
}

/// Works on the graph of the original components. One that is large stays so, and so each small
/// one decides once, in the round after a neighbour first became large.
fn grow_large(
    segments: &Segments<'_>,
    mut is_large: Vec<bool>,
    can_change: &[bool],
    labels: &mut [u32],
) {
    let borders =
        segments.borders(|component| !is_large[component as usize], |component| component);
    let both_ways =
        borders.iter().flat_map(|&([a, b], length)| [(a, (b, length)), (b, (a, length))]);
    let neighbors = Groups::new(labels.len(), both_ways);
    drop(borders);
    let merged = UnionFind::new(labels.len());
    let mut newly_large: Vec<u32> =
        (0..).zip(&is_large).filter_map(|(k, &large)| large.then_some(k)).collect();
    let mut shares = Vec::new();
    while !newly_large.is_empty() {
        let mut deciding: Vec<u32> = newly_large
            .iter()
            .flat_map(|&k| neighbors.get(k as usize))
            .map(|&(other, _)| other)
            .collect();
        deciding.retain(|&k| !is_large[k as usize] && can_change[k as usize]);
        deciding.sort_unstable();
        deciding.dedup();
        for &small in &deciding {
            let large = neighbors
                .get(small as usize)
                .iter()
                .filter(|&&(other, _)| is_large[other as usize]);
            shares.clear();
            shares.extend(large.map(|&(other, length)| (merged.find(other), length)));
            shares.sort_unstable();
            let totals = shares.chunk_by(|a, b| a.0 == b.0).map(|same| {
                (same.iter().map(|share| share.1).sum::<u64>(), Reverse(labels[same[0].0 as usize]))
            });
            if let Some((_, Reverse(label))) = totals.max() {
                labels[small as usize] = label;
            }
        }
        // Each now joins all its neighbours of its new value, and small ones among them grow large.
        deciding.iter().for_each(|&small| is_large[small as usize] = true);
        newly_large.clone_from(&deciding);
        for &small in &deciding {
            for &(other, _) in neighbors.get(small as usize) {
                if labels[other as usize] == labels[small as usize] {
                    merged.join(small, other);
                    newly_large.extend(
                        (!std::mem::replace(&mut is_large[other as usize], true)).then_some(other),
                    );
                }
            }
        }
    }
}
