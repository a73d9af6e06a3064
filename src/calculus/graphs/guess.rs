//! Guesses the images of a forest whose trees are copies of those of another.
//!
//! The candidates of all nodes can be quadratically many. A guess gives each node one, which the
//! rules then check like any other.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;

use super::forest::{Binary, Forest};
use crate::datalog::Value;

/// A graph with, for each vertex, its types.
pub(super) struct Typed<'a> {
    pub binary: &'a Binary,
    pub types: Vec<Vec<Value>>,
}

impl Typed<'_> {
    /// A hash of the edges of a bundle, as they look from one of its ends.
    fn edges(&self, bundle: usize, from: usize) -> u64 {
        let bundle = &self.binary.bundles[bundle];
        let hashes = bundle.edges.iter().map(|&(_, label, is_forward)| {
            hash_of((label, is_forward == (bundle.ends[0] == from)))
        });
        hashes.fold(0, u64::wrapping_add)
    }

    /// For each vertex, a hash of its whole tree with that vertex as the root.
    fn shapes(&self, forest: &Forest) -> Vec<u64> {
        let mut below: Vec<u64> = self
            .types
            .iter()
            .map(|all| all.iter().map(hash_of).fold(0, u64::wrapping_add))
            .collect();
        let branch = |bundle, from, shape: u64| hash_of((self.edges(bundle, from), shape));
        for &vertex in forest.order.iter().rev() {
            if let Some((parent, bundle)) = forest.parents[vertex] {
                below[parent] = below[parent].wrapping_add(branch(bundle, parent, below[vertex]));
            }
        }
        let mut whole = below.clone();
        for &vertex in &forest.order {
            if let Some((parent, bundle)) = forest.parents[vertex] {
                let above = whole[parent].wrapping_sub(branch(bundle, parent, below[vertex]));
                whole[vertex] = below[vertex].wrapping_add(branch(bundle, vertex, above));
            }
        }
        whole
    }
}

/// An image for each vertex of `general`, if each of its trees looks like a tree of `specific`.
pub(super) fn guess(
    general: &Typed<'_>,
    forest: &Forest,
    specific: &Typed<'_>,
) -> Option<Vec<usize>> {
    let other_forest = specific.binary.forest(None);
    if !forest.chords.is_empty() || !other_forest.chords.is_empty() {
        return None;
    }
    let ours = general.shapes(forest);
    let theirs = specific.shapes(&other_forest);
    let roots: FxHashMap<u64, usize> = theirs.iter().copied().zip(0..).collect();
    let mut neighbours = FxHashMap::default();
    for (index, bundle) in specific.binary.bundles.iter().enumerate() {
        let [a, b] = bundle.ends;
        neighbours.extend(
            [(a, b), (b, a)]
                .map(|(from, to)| ((from, specific.edges(index, from), theirs[to]), to)),
        );
    }
    let mut images = vec![0; ours.len()];
    for &vertex in &forest.order {
        images[vertex] = *match forest.parents[vertex] {
            None => roots.get(&ours[vertex])?,
            Some((parent, bundle)) => {
                neighbours.get(&(images[parent], general.edges(bundle, parent), ours[vertex]))?
            }
        };
    }
    Some(images)
}

/// These hashes are added up, which takes a better mix than that of the hash tables.
fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
