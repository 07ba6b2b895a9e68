use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// Disjoint sets that many threads can join at once.
///
/// A parent is never above its child, so no cycle can form, any parent read late is still an
/// ancestor, and each root ends as the smallest member of its set whatever the order of joins.
pub(crate) struct UnionFind(Vec<AtomicU32>);

impl UnionFind {
    pub(crate) fn new(len: usize) -> Self {
        Self((0..len as u32).map(AtomicU32::new).collect())
    }

    /// Climbs from whichever member has the higher parent, shortening that path as it goes.
    #[inline(always)]
    pub(crate) fn join(&self, mut a: u32, mut b: u32) {
        loop {
            let (mut high, mut low) =
                (self.0[a as usize].load(Relaxed), self.0[b as usize].load(Relaxed));
            if high == low {
                return;
            }
            if high < low {
                (a, b, high, low) = (b, a, low, high);
            }
            if a != high {
                self.0[a as usize].store(self.0[high as usize].load(Relaxed), Relaxed);
                a = high;
            } else if self.0[a as usize].compare_exchange(a, low, Relaxed, Relaxed).is_ok() {
                return;
            }
        }
    }

    /// The smallest member of a member's set.
    pub(crate) fn find(&self, mut member: u32) -> u32 {
        loop {
            let parent = self.0[member as usize].load(Relaxed);
            if parent == member {
                return member;
            }
            self.0[member as usize].store(self.0[parent as usize].load(Relaxed), Relaxed);
            member = parent;
        }
    }

    /// The set of each member, and the number of sets. They are numbered by their first members.
    pub(crate) fn into_sets(self) -> (Vec<u32>, usize) {
        let mut sets: Vec<u32> = self.0.into_iter().map(AtomicU32::into_inner).collect();
        let mut count = 0;
        for member in 0..sets.len() {
            let parent = sets[member] as usize;
            sets[member] = if parent == member { count } else { sets[parent] };
            count += u32::from(parent == member);
        }
        (sets, count as usize)
    }
}
