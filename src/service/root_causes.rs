//! Tells the classes that are unsatisfiable in their own right from those that depend on another.

use std::cmp::Reverse;

use petgraph::graph::{DiGraph, NodeIndex};

/// Unsatisfiable classes, by their indexes.
pub(super) struct RootCauses {
    /// The classes that depend on no other, except in a cycle. Those with more effects come first.
    pub roots: Vec<usize>,
    /// Each of the other classes, with a root that it depends on.
    pub effects: Vec<(usize, usize)>,
}

impl RootCauses {
    /// `dependencies[i]` lists the unsatisfiable classes that make class i unsatisfiable.
    pub fn new(dependencies: &[Vec<usize>]) -> Self {
        let mut roots = Vec::new();
        let mut effects = Vec::new();
        let mut counts = vec![0; dependencies.len()];
        for (class, cause) in causes(dependencies).into_iter().enumerate() {
            counts[cause] += 1;
            if class == cause {
                roots.push(class);
            } else {
                effects.push((class, cause));
            }
        }
        roots.sort_by_key(|&root| Reverse(counts[root]));
        Self { roots, effects }
    }
}

/// For each class, a root that it depends on.
fn causes(dependencies: &[Vec<usize>]) -> Vec<usize> {
    let mut graph = DiGraph::<(), (), usize>::default();
    for _ in dependencies {
        graph.add_node(());
    }
    for (class, others) in dependencies.iter().enumerate() {
        graph.extend_with_edges(others.iter().map(|&other| (class, other)));
    }
    let mut causes: Vec<Option<usize>> = vec![None; dependencies.len()];
    // A component comes after all those that it depends on.
    for component in petgraph::algo::kosaraju_scc(&graph) {
        let members: Vec<usize> = component.into_iter().map(NodeIndex::index).collect();
        let inherited =
            members.iter().flat_map(|&it| &dependencies[it]).filter_map(|&it| causes[it]).min();
        let cause = inherited.or(members.iter().copied().min());
        for member in members {
            causes[member] = cause;
        }
    }
    causes.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_has_one_root_and_the_root_with_most_effects_comes_first() {
        let causes = RootCauses::new(&[vec![], vec![2], vec![1], vec![2]]);
        assert_eq!(causes.roots, [1, 0]);
        assert_eq!(causes.effects, [(2, 1), (3, 1)]);
    }
}
