//! Simple conceptual graphs.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::axiom::distinct;
use super::concept::{ConceptId, RoleId};

#[derive(Debug, Clone, Default)]
pub(crate) struct Graph {
    pub nodes: Vec<GraphNode>,
    /// Each relation with its arguments. One with a single argument is a type, and is not here.
    pub relations: Vec<(RoleId, Vec<usize>)>,
    pub root: Option<usize>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct GraphNode {
    /// Its coreference label, if it was given one.
    pub label: Option<String>,
    pub types: Vec<ConceptId>,
    /// There is no unique name assumption, so a node may have several.
    pub individuals: Vec<ConceptId>,
}

impl Graph {
    pub fn add(&mut self, node: GraphNode) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The graph with each of these pairs of nodes made one, and nothing in it twice.
    pub fn merged(&self, pairs: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let mut sets = UnionFind::<usize>::new(self.nodes.len());
        for (a, b) in pairs {
            sets.union(a, b);
        }
        let mut merged = Self::default();
        let mut positions = Vec::new();
        let mut by_set = FxHashMap::default();
        for (index, node) in self.nodes.iter().enumerate() {
            let position = *by_set
                .entry(sets.find_mut(index))
                .or_insert_with(|| merged.add(GraphNode::default()));
            let target = &mut merged.nodes[position];
            target.label = target.label.take().or_else(|| node.label.clone());
            target.types.extend(&node.types);
            target.individuals.extend(&node.individuals);
            positions.push(position);
        }
        for node in &mut merged.nodes {
            node.types = distinct(node.types.drain(..)).into();
            node.individuals = distinct(node.individuals.drain(..)).into();
        }
        merged.relations =
            distinct(self.relations.iter().map(|(role, arguments)| {
                (*role, arguments.iter().map(|&it| positions[it]).collect())
            }))
            .into();
        Self { root: self.root.map(|root| positions[root]), ..merged }
    }

    /// The graph with one node for each individual.
    pub fn normal_form(&self) -> Self {
        let mut first = FxHashMap::default();
        let marks = self
            .nodes
            .iter()
            .enumerate()
            .flat_map(|(index, node)| node.individuals.iter().map(move |&it| (it, index)));
        self.merged(
            marks.map(|(individual, index)| (*first.entry(individual).or_insert(index), index)),
        )
    }

    /// A distinct label for each node: its own, or else a new one.
    pub fn labels(&self) -> Vec<String> {
        let taken: rustc_hash::FxHashSet<&str> =
            self.nodes.iter().filter_map(|node| node.label.as_deref()).collect();
        let mut fresh =
            (1..).map(|number| format!("x{number}")).filter(|label| !taken.contains(&**label));
        self.nodes
            .iter()
            .map(|node| node.label.clone().or_else(|| fresh.next()).unwrap_or_default())
            .collect()
    }
}
