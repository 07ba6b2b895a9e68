//! Disjoint sets that need no lock.

use std::mem::swap;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// Disjoint sets that many threads can join at once.
///
/// A parent's number is never higher than its child's. So no cycle can form, any parent read late
/// is still an ancestor, and each root ends as the smallest member of its set whatever the order
/// of joins.
pub(crate) struct UnionFind {
    /// By member. A root is its own parent.
    parents: Vec<AtomicU32>,
}

impl UnionFind {
    /// The members from 0 to `len`, each in a set by itself.
    pub(crate) fn new(len: usize) -> Self {
        Self { parents: (0..len as u32).map(AtomicU32::new).collect() }
    }

    #[inline(always)]
    fn parent(&self, member: u32) -> u32 {
        self.parents[member as usize].load(Relaxed)
    }

    /// Shortens a path: points a member at its grandparent. A plain store will do, because the
    /// member is not a root, and so any other thread can only write another of its ancestors.
    #[inline(always)]
    fn skip_parent(&self, member: u32, parent: u32) {
        self.parents[member as usize].store(self.parent(parent), Relaxed);
    }

    /// Makes one set of the sets of two members.
    ///
    /// It climbs from whichever has the higher parent, until the paths meet or that one is a root.
    #[inline(always)]
    pub(crate) fn join(&self, mut a: u32, mut b: u32) {
        loop {
            let mut parent_a = self.parent(a);
            let mut parent_b = self.parent(b);
            if parent_a == parent_b {
                return;
            }
            if parent_a < parent_b {
                swap(&mut a, &mut b);
                swap(&mut parent_a, &mut parent_b);
            }
            if a != parent_a {
                self.skip_parent(a, parent_a);
                a = parent_a;
            } else if self.attach_root(a, parent_b) {
                return;
            }
        }
    }

    /// Gives a root a parent. It is false if another thread has done so first.
    #[inline(always)]
    fn attach_root(&self, root: u32, parent: u32) -> bool {
        self.parents[root as usize].compare_exchange(root, parent, Relaxed, Relaxed).is_ok()
    }

    /// The smallest member of a member's set.
    pub(crate) fn find(&self, mut member: u32) -> u32 {
        loop {
            let parent = self.parent(member);
            if parent == member {
                return member;
            }
            self.skip_parent(member, parent);
            member = parent;
        }
    }

    /// Numbers the sets from 0, in the order of their smallest members.
    pub(crate) fn into_sets(self) -> Sets {
        // Each parent is overwritten by a set's number. A parent comes before its children, so
        // its own slot holds that number by the time that they look.
        let mut set_of: Vec<u32> = self.parents.into_iter().map(AtomicU32::into_inner).collect();
        let mut count = 0;
        for member in 0..set_of.len() {
            let parent = set_of[member] as usize;
            let is_root = parent == member;
            set_of[member] = if is_root { count } else { set_of[parent] };
            count += u32::from(is_root);
        }
        Sets { set_of, count: count as usize }
    }
}

/// What a [`UnionFind`] comes to.
pub(crate) struct Sets {
    /// By member, the number of its set.
    pub set_of: Vec<u32>,
    pub count: usize,
}
