//! Looks for an uncovered cycle without building the whole product.
//!
//! That an edge is maximal and uncovered rests only on simulations that *fail*, and a failure shows
//! at a finite depth. So a walk along edges whose rivals all fail near the surface can prove that no
//! concept exists, however large the rest of the product is.

use rustc_hash::FxHashMap;

use super::graph::{Edge, NodeId, Origin};
use super::product::{Multiplier, Product};
use crate::base::Result;

/// For each walk: down to which depth it tells rivals apart, how many nodes it visits at most, and
/// whether it goes beyond the nodes that have their edges already.
const WALKS: [(u32, usize, bool); 5] =
    [(0, 400, false), (0, 200, true), (1, 400, false), (1, 400, true), (2, 800, true)];

impl Multiplier<'_> {
    /// If an uncovered cycle is found, the nodes on the way into it get its edges as their only
    /// needed ones, which is all that the answer reads.
    pub(super) fn find_cycle(&mut self, product: &mut Product, root: NodeId) -> Result<bool> {
        for (depth, visits, goes_beyond) in WALKS {
            // For each visited node, whether it is on the path.
            let mut visited = FxHashMap::from_iter([(root, true)]);
            let mut path = vec![(root, None, self.onward(product, root, &visited)?)];
            while let Some((node, taken, edges)) =
                path.last_mut().filter(|_| visited.len() < visits)
            {
                let (node, Some(edge)) = (*node, edges.pop()) else {
                    visited.insert(*node, false);
                    path.pop();
                    continue;
                };
                if visited.get(&edge.1) == Some(&false)
                    || (!goes_beyond && product.is_pending(edge.1))
                    || !self.is_surely_needed(node, edge, depth)?
                {
                    continue;
                }
                *taken = Some(edge);
                if visited.insert(edge.1, true).is_some() {
                    for (node, taken, _) in path {
                        self.comparer.graph[node].needed = Some(taken.into_iter().collect());
                    }
                    return Ok(true);
                }
                path.push((edge.1, None, self.onward(product, edge.1, &visited)?));
            }
        }
        Ok(false)
    }

    /// The edges to other pairs, the most promising last: back to the path, then to the most specific.
    fn onward(
        &mut self,
        product: &mut Product,
        node: NodeId,
        visited: &FxHashMap<NodeId, bool>,
    ) -> Result<Vec<Edge>> {
        self.expand_now(product, node)?;
        let mut edges: Vec<Edge> = self
            .comparer
            .graph
            .edges(node)
            .iter()
            .copied()
            .filter(|&(_, end)| product.has(end))
            .collect();
        edges.sort_by_key(|&(_, end)| {
            (
                visited.get(&end) == Some(&true),
                self.comparer.graph.labels.classes(self.comparer.graph[end].label).len(),
            )
        });
        Ok(edges)
    }

    /// Whether no sibling, no TBox node and no class matches an edge, as far as `depth` can show.
    fn is_surely_needed(&mut self, node: NodeId, edge: Edge, depth: u32) -> Result<bool> {
        let (role, end) = edge;
        let mut rivals: Vec<Edge> = self
            .comparer
            .graph
            .edges(node)
            .iter()
            .copied()
            .filter(|&other| other != edge)
            .collect();
        rivals.extend(
            self.comparer
                .graph
                .implied(node)
                .into_iter()
                .chain(self.comparer.graph[node].anchors.iter().copied()),
        );
        self.comparer.budget.spend(1 + rivals.len() / 16)?;
        let label = self.comparer.graph[end].label;
        rivals.retain(|&(other_role, other)| {
            self.comparer.graph.includes(self.comparer.graph[other].label, label)
                && self.comparer.graph.is_subrole(other_role, role)
        });
        let Origin::Product(a, b, _) = self.comparer.graph[end].origin else { return Ok(false) };
        if rivals.is_empty() || depth == 0 {
            return Ok(rivals.is_empty());
        }
        // The probe says less than the edge's end, so a rival that fails it fails the end.
        let probe = self.multiply(a, b, Some(depth), false)?;
        rivals.iter().try_for_each(|&(_, rival)| self.comparer.ask(probe, rival))?;
        self.comparer.derive()?;
        Ok(rivals.iter().all(|&(_, rival)| !self.comparer.is_simulated(probe, rival)))
    }
}
