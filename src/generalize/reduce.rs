//! Reduces nodes: keeps the maximal successors of each, and finds the edges that are covered by a
//! TBox node or implied by a class.

use indexmap::{IndexMap, IndexSet};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxBuildHasher;

use super::graph::{Edge, Edges, Generalizer, NodeId};
use crate::base::Result;
use crate::logic::el::Model;
use crate::syntax::TOP;

/// A comparison of two labels is far cheaper than a node or a fact, and the budget counts it so.
pub(super) const COMPARISONS_PER_STEP: usize = 256;

/// A node to reduce, and whether it lies on a cycle.
type Pending = (NodeId, bool);

impl Generalizer<'_> {
    /// Reduces `roots` and the nodes that they reach without passing a TBox node.
    ///
    /// It goes from the leaves up, so that equal subgraphs have become one node by the time that
    /// their predecessors compare them.
    pub(super) fn reduce(&mut self, roots: &[NodeId]) -> Result<()> {
        for layer in self.layers(roots) {
            let mut candidates = Vec::new();
            for &(node, _) in &layer {
                let edges: IndexSet<Edge, FxBuildHasher> =
                    self.edges(node).iter().map(|&(role, end)| (role, self[end].twin)).collect();
                let mut edges: Vec<Edge> = edges.into_iter().collect();
                // Of equivalent edges the first is kept, and one to a TBox node is the best.
                edges.sort_by_key(|&(_, end)| {
                    self[end].concept.map_or(u32::MAX, |(_, depth)| depth)
                });
                self.ask_among(&edges, &edges)?;
                candidates.push(edges);
            }
            self.derive()?;
            let mut rivals = Vec::new();
            for (&(node, _), edges) in layer.iter().zip(candidates) {
                let maximal: Edges = self.maximal(&edges).into();
                self.set_edges(node, maximal.clone());
                let (implied, anchors) = if self[node].concept.is_some() {
                    Default::default()
                } else {
                    (self.implied(node), self[node].anchors.clone())
                };
                self.ask_among(&maximal, &implied)?;
                self.ask_among(&self.uncovered(&maximal), &anchors)?;
                rivals.push((implied, anchors));
            }
            self.derive()?;
            for (&(node, is_cyclic), (implied, anchors)) in layer.iter().zip(rivals) {
                self.settle(node, &implied, &anchors);
                if !is_cyclic {
                    self.find_twin(node);
                }
            }
        }
        Ok(())
    }

    /// The nodes to reduce, in layers whose edges lead only to earlier layers or around a cycle.
    fn layers(&mut self, roots: &[NodeId]) -> Vec<Vec<Pending>> {
        let mut graph = DiGraph::<(), (), usize>::default();
        let mut found: IndexMap<NodeId, NodeIndex<usize>, FxBuildHasher> = IndexMap::default();
        roots
            .iter()
            .filter(|&&root| self[root].needed.is_none())
            .for_each(|&root| _ = found.entry(root).or_insert_with(|| graph.add_node(())));
        let mut next = 0;
        while let Some((&node, &from)) = found.get_index(next) {
            let edges = self.edges(node);
            for &(_, end) in edges
                .iter()
                .filter(|&&(_, end)| self[end].concept.is_none() && self[end].needed.is_none())
            {
                let to = *found.entry(end).or_insert_with(|| graph.add_node(()));
                graph.add_edge(from, to, ());
            }
            next += 1;
        }
        let (mut heights, mut layers) = (vec![0; found.len()], Vec::<Vec<Pending>>::new());
        for component in petgraph::algo::kosaraju_scc(&graph) {
            let below = component
                .iter()
                .flat_map(|&it| graph.neighbors(it))
                .map(|it| heights[it.index()])
                .max()
                .unwrap_or(0);
            let is_cyclic = component.len() > 1 || graph.contains_edge(component[0], component[0]);
            layers.resize(layers.len().max(below + 1), Vec::new());
            for member in component {
                heights[member.index()] = below + 1;
                layers[below].push((found.keys()[member.index()], is_cyclic));
            }
        }
        layers
    }

    /// Asks, for each of `edges`, which of `others` match it.
    pub(super) fn ask_among(&mut self, edges: &[Edge], others: &[Edge]) -> Result<()> {
        for &(role, end) in edges {
            if self.needs(end).is_empty() {
                continue;
            }
            self.budget.spend(others.len() / COMPARISONS_PER_STEP)?;
            for &(other_role, other_end) in others {
                if self.has_classes_of(other_end, end) && self.is_subrole(other_role, role) {
                    self.ask(end, other_end);
                }
            }
        }
        Ok(())
    }

    /// Whether `other` says all that `edge` does. The pair must have been asked about.
    pub(super) fn matches(&mut self, (role, end): Edge, (other_role, other_end): Edge) -> bool {
        self.labels.may_include(self[other_end].label, self[end].label)
            && self.is_subrole(other_role, role)
            && self.is_simulated(end, other_end)
    }

    fn maximal(&mut self, edges: &[Edge]) -> Vec<Edge> {
        let mut kept: Vec<Edge> = Vec::new();
        for &edge in edges {
            if !kept.iter().any(|&other| self.matches(edge, other)) {
                kept.retain(|&other| !self.matches(other, edge));
                kept.push(edge);
            }
        }
        kept
    }

    fn uncovered(&self, edges: &[Edge]) -> Vec<Edge> {
        edges.iter().copied().filter(|&(_, end)| self[end].concept.is_none()).collect()
    }

    /// The nodes of a node's most specific classes, or of ⊤.
    fn class_nodes(&mut self, node: NodeId) -> Vec<NodeId> {
        let classes = self.lowest(self[node].label);
        classes
            .iter()
            .chain(classes.is_empty().then_some(&TOP))
            .map(|&class| self.node(Model::plain(class)))
            .collect()
    }

    /// The edges that any instance of the node's classes has.
    pub(super) fn implied(&mut self, node: NodeId) -> Vec<Edge> {
        self.class_nodes(node).into_iter().flat_map(|class| self.edges(class).to_vec()).collect()
    }

    fn settle(&mut self, node: NodeId, implied: &[Edge], anchors: &[Edge]) {
        let loops: Vec<_> = self
            .class_nodes(node)
            .into_iter()
            .flat_map(|class| self[class].loops.clone())
            .collect();
        let (mut edges, mut needed) = (self.edges(node).to_vec(), Vec::new());
        for edge in &mut edges {
            let is_implied = implied.iter().any(|&other| self.matches(*edge, other))
                || (edge.1 == node && loops.iter().any(|&role| self.is_subrole(role, edge.0)));
            if self[edge.1].concept.is_none() {
                *edge = anchors
                    .iter()
                    .copied()
                    .find(|&anchor| self.matches(*edge, anchor))
                    .unwrap_or(*edge);
            }
            needed.extend((!is_implied).then_some(*edge));
        }
        self.set_edges(node, edges.into());
        self[node].needed = Some(needed.into());
    }

    /// Finds an earlier node that a node is equivalent to: its one class, or one with the same parts.
    fn find_twin(&mut self, node: NodeId) {
        if self[node].concept.is_some() || self[node].is_exotic {
            return;
        } else if let [class] = self.class_nodes(node)[..]
            && self.needs(node).is_empty()
        {
            self[node].twin = class;
            return;
        }
        let mut edges = self.edges(node).to_vec();
        edges.sort_unstable();
        let shape = (self[node].label, edges.into(), self[node].anchors.clone());
        self[node].twin = *self.shapes.entry(shape).or_insert(node);
    }
}
