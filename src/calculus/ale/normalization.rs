//! The normalization graph: an ε-tree in which each clash shows as a node.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::reasoner::{Ale, Member};
use super::trees::steps_of;
use crate::base::Result;
use crate::calculus::common::{Arrow, Diagram};
use crate::syntax::{BOTTOM, ConceptId};

impl Ale<'_> {
    /// The ε-tree, with a ⊥-node for each highest neighbourhood that is ⊥. Its ε-edges lead to
    /// members that are ⊥ together, and of which none can be spared.
    pub fn normalization_graph(&mut self, concept: ConceptId) -> Result<Diagram> {
        let (_, concepts) = self.tree_with_concepts(concept, "v")?;
        let mut graph = self.epsilon_tree(concept, "v")?;
        self.prepare(&concepts[..1])?;
        let steps = steps_of(&graph);
        // Each node comes after its predecessor.
        let mut leads_to_clash: Vec<bool> = graph.nodes.iter().map(|node| node.is_marked).collect();
        for &(from, _, to) in graph.edges.iter().rev().filter(|edge| edge.1 != Arrow::Epsilon) {
            leads_to_clash[from] |= leads_to_clash[to];
        }
        let mut neighbourhoods = IndexSet::from([vec![0]]);
        let mut clashes = BTreeSet::new();
        let mut next = 0;
        while let Some(members) = neighbourhoods.get_index(next).cloned() {
            next += 1;
            if let Some(clash) = self.least_clash(&members, &concepts)? {
                clashes.insert(clash);
                continue;
            }
            let edges: Vec<(Arrow, usize)> =
                members.iter().flat_map(|&it| &steps[it]).copied().collect();
            for &(arrow, end) in &edges {
                let Some(role) = arrow.role() else { continue };
                let shared =
                    edges.iter().filter(|edge| edge.0 == Arrow::Only(role)).map(|edge| edge.1);
                let child: BTreeSet<usize> = shared.chain([end]).collect();
                self.core.budget.spend(1 + edges.len() / 16)?;
                if child.iter().any(|&it| leads_to_clash[it]) {
                    neighbourhoods.insert(child.into_iter().collect());
                }
            }
        }
        for node in &mut graph.nodes {
            node.is_marked = false;
        }
        for (number, members) in clashes.into_iter().enumerate() {
            let clash = graph.add(format!("w{number}"), BOTTOM);
            graph.nodes[clash].is_marked = true;
            graph.edges.extend(members.into_iter().map(|member| (clash, Arrow::Epsilon, member)));
        }
        Ok(graph)
    }

    /// Some of the members that are ⊥ together, if they all are.
    fn least_clash(
        &mut self,
        members: &[usize],
        concepts: &[ConceptId],
    ) -> Result<Option<Vec<usize>>> {
        let mut is_bottom = |members: &[usize]| {
            self.is_bottom(
                &self.neighbourhood(members.iter().map(|&it| Member::TreeNode(concepts[it]))),
            )
        };
        if !is_bottom(members)? {
            return Ok(None);
        }
        let mut kept = members.to_vec();
        for member in members {
            let others: Vec<usize> = kept.iter().copied().filter(|it| it != member).collect();
            if is_bottom(&others)? {
                kept = others;
            }
        }
        Ok(Some(kept))
    }
}
