//! Finds the pairs of edges that are worth multiplying, where two nodes have very many.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::graph::{Edge, ModelGraph, NodeId};
use crate::syntax::{ConceptId, RoleId};

/// Up to so many pairs are all multiplied.
const FEW_PAIRS: usize = 1 << 14;

/// An edge, and the roles for which no other edge outdoes it.
type OpenEdge = (Edge, Vec<RoleId>);

/// Something that two ends can have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Trait {
    Class(ConceptId),
    Edge,
}

impl ModelGraph<'_> {
    /// For each of `lefts`, the positions of some of `rights`, in order. `None` stands for all pairs.
    ///
    /// Two ends that share only the classes that all ends have, and of which one has no edges, have
    /// a product that any other outdoes. So of those one is enough for each two kinds of edges.
    pub(super) fn partners(
        &mut self,
        lefts: &[OpenEdge],
        rights: &[OpenEdge],
    ) -> Option<Vec<Vec<usize>>> {
        if lefts.len() * rights.len() <= FEW_PAIRS {
            return None;
        }
        let ends = lefts.iter().chain(rights).map(|it| self[it.0.1].label).collect::<Vec<_>>();
        let everywhere = ends.into_iter().reduce(|a, b| self.labels.common(a, b))?;
        let mut traits = |end: NodeId| {
            let edge = (!self.edges(end).is_empty()).then_some(Trait::Edge);
            let classes = self.labels.classes(self[end].label).iter().copied();
            classes
                .filter(|&it| !self.labels.has(everywhere, it))
                .map(Trait::Class)
                .chain(edge)
                .collect::<Vec<_>>()
        };
        let mut holders: FxHashMap<Trait, Vec<usize>> = FxHashMap::default();
        let mut kinds = IndexMap::new();
        for (position, ((role, end), roles)) in rights.iter().enumerate() {
            kinds.entry((role, roles)).or_insert(position);
            for shared in traits(*end) {
                holders.entry(shared).or_default().push(position);
            }
        }
        let mut all = Vec::new();
        let mut work = 0;
        for ((_, end), _) in lefts {
            let sharing = traits(*end).into_iter().filter_map(|it| holders.get(&it)).flatten();
            let mut positions: Vec<usize> = sharing.chain(kinds.values()).copied().collect();
            work += positions.len();
            if work > FEW_PAIRS + (all.len() + 1) * rights.len() / 4 {
                return None;
            }
            positions.sort_unstable();
            positions.dedup();
            all.push(positions);
        }
        Some(all)
    }
}
