//! The sieve by [`SieveRule::Gdal`](super::SieveRule::Gdal).

use std::hint::select_unpredictable;

use crate::neighbors::Segments;

/// Gives each component that can change the label at the end of its path of largest neighbours.
/// Returns how many of them have no neighbour at all. The slices are by component.
pub(super) fn follow_largest(
    segments: &Segments<'_>,
    areas: &[u64],
    can_change: &[bool],
    labels: &mut [u32],
) -> usize {
    let mut largest = largest_neighbors(segments, areas, can_change);
    let alone = largest
        .iter()
        .zip(can_change)
        .filter(|&(neighbor, &can_change)| can_change && neighbor.is_none())
        .count();

    // By component, the label that a path which reaches it takes, if that is known.
    let mut outcomes: Vec<Option<u32>> = labels
        .iter()
        .zip(can_change)
        .map(|(&label, &can_change)| (!can_change).then_some(label))
        .collect();
    let mut path = Vec::new();
    for start in 0..areas.len() {
        // A pointer is removed as it is followed. So a path ends at a component that cannot
        // change, or on an earlier path, whose outcome is known, or on itself, with no outcome.
        let mut end = start;
        while let Some(next) = largest[end].take() {
            path.push(end);
            end = next as usize;
        }
        for component in path.drain(..) {
            outcomes[component] = outcomes[end];
            labels[component] = outcomes[component].unwrap_or(labels[component]);
        }
    }
    alone
}

/// A neighbour that a component might point at.
#[derive(Clone, Copy)]
struct Candidate {
    /// The greatest wins: the largest area, and then the earliest contact.
    ///
    /// ```text
    ///  127          64 63            0
    /// ┌───────────────┬───────────────┐
    /// │     area      │  !scan time   │
    /// └───────────────┴───────────────┘
    /// ```
    rank: u128,
    component: u32,
}

impl Candidate {
    /// Any real one beats it, since its area is at least 1.
    const NONE: Self = Self { rank: 0, component: 0 };
}

/// By component, its largest neighbour, if it has any and can change.
fn largest_neighbors(
    segments: &Segments<'_>,
    areas: &[u64],
    can_change: &[bool],
) -> Vec<Option<u32>> {
    let mut best = vec![Candidate::NONE; areas.len()];
    let batches = segments.fold_contacts(|component| can_change[component as usize], Vec::push);
    for contact in batches.into_iter().flatten() {
        let [a, b] = contact.components;
        for (component, neighbor) in [(a, b), (b, a)] {
            let rank = u128::from(areas[neighbor as usize]) << 64 | u128::from(!contact.scan_time);
            let candidate = Candidate { rank, component: neighbor };
            let held = &mut best[component as usize];
            *held = select_unpredictable(rank > held.rank, candidate, *held);
        }
    }
    best.into_iter()
        .zip(can_change)
        .map(|(best, &can_change)| {
            (can_change && best.rank > Candidate::NONE.rank).then_some(best.component)
        })
        .collect()
}
