//! Finds the pairs of edges of which the second may say all that the first does.

use rustc_hash::FxHashMap;

use super::compare::Comparer;
use super::graph::{Edge, EdgePair, ModelGraph};
use super::labels::{Label, Signature};
use crate::base::Result;
use crate::syntax::{ConceptId, RoleId};

/// A comparison of two signatures is far cheaper than a node or a fact, and the budget counts it so.
pub(super) const COMPARISONS_PER_STEP: usize = 512;
/// How many pairs that pass cost one step.
const PAIRS_PER_STEP: usize = 32;
/// Between two lists that are both longer than this, labels are looked up by class.
const SCANNED: usize = 1024;

/// Up to so many questions all go to the rules, where a user can see why they fail. Beyond that,
/// those are held back that the signatures of their edges rule out.
const FEW_QUESTIONS: usize = 1000;

impl<'a> Comparer<'a> {
    /// The pairs, in order, of one of `edges` and one of `others` that ends in all its classes and
    /// whose role `relates` to its role.
    pub(super) fn covering(
        &mut self,
        edges: &[Edge],
        others: &[Edge],
        relates: impl Fn(&mut ModelGraph<'a>, RoleId, RoleId) -> bool,
    ) -> Result<Vec<EdgePair>> {
        let labels: Vec<Label> = others.iter().map(|&(_, end)| self.graph[end].label).collect();
        let signatures: Vec<Signature> =
            labels.iter().map(|&label| self.graph.labels.signature(label)).collect();
        let everyone: Vec<u32> = (0..others.len() as u32).collect();
        let by_class = (edges.len().min(others.len()) > SCANNED).then(|| self.by_class(&labels));
        let mut pairs = Vec::new();
        let mut likely = Vec::new();
        let mut work = 0;
        for (i, &(role, end)) in (0..).zip(edges) {
            let label = self.graph[end].label;
            let own = self.graph.labels.signature(label);
            let classes = self.graph.lowest(label);
            let positions = match &by_class {
                Some(index) if !classes.is_empty() => {
                    let having = classes.iter().map(|it| index.get(it).map_or(&[][..], |it| it));
                    having.min_by_key(|it| it.len()).unwrap_or_default()
                }
                _ => &everyone,
            };
            likely.clear();
            likely.extend(positions.iter().filter(|&&j| signatures[j as usize].may_include(&own)));
            work += positions.len() + likely.len() * (COMPARISONS_PER_STEP / PAIRS_PER_STEP);
            self.budget.spend_work(&mut work, COMPARISONS_PER_STEP)?;
            for &j in &likely {
                let other = labels[j as usize];
                if relates(&mut self.graph, others[j as usize].0, role)
                    && (other == label
                        || classes.iter().all(|&it| self.graph.labels.has(other, it)))
                {
                    pairs.push((i, j));
                }
            }
        }
        Ok(pairs)
    }

    /// For each class, the positions of the labels that have it.
    fn by_class(&self, labels: &[Label]) -> FxHashMap<ConceptId, Vec<u32>> {
        let mut index: FxHashMap<_, Vec<u32>> = FxHashMap::default();
        for (position, &label) in (0..).zip(labels) {
            for &class in self.graph.labels.classes(label) {
                index.entry(class).or_default().push(position);
            }
        }
        index
    }

    /// The pairs, in order, of one of `edges` and one of `others` that may match it. The ends of
    /// `others` must have their edges.
    pub(super) fn rivals(&mut self, edges: &[Edge], others: &[Edge]) -> Result<Vec<EdgePair>> {
        let covering = self.covering(edges, others, ModelGraph::is_subrole)?;
        let mut pairs = Vec::new();
        if self.asked() + covering.len() < FEW_QUESTIONS {
            return Ok(covering);
        }
        let mut offers: Vec<Option<Vec<(Signature, RoleId)>>> = Vec::new();
        for group in covering.chunk_by(|a, b| a.0 == b.0) {
            let end = edges[group[0].0 as usize].1;
            if self.graph.is_leaf(end) {
                pairs.extend(group);
                continue;
            }
            offers.resize(others.len(), None);
            let needed = self.graph.needs(end);
            let mut work = 0;
            let mut needed = self.signatures(&needed);
            for &(i, j) in group {
                if others[j as usize].1 == end {
                    pairs.push((i, j));
                    continue;
                }
                let offered = offers[j as usize].get_or_insert_with(|| {
                    let edges = self.graph.edges(others[j as usize].1);
                    self.signatures(&edges)
                });
                // Most pairs fail on an edge that nothing on the other side even resembles.
                let lacking = needed.iter().position(|(own, role)| {
                    let fits = |it: &(Signature, RoleId)| {
                        it.0.may_include(own) && self.graph.is_subrole(it.1, *role)
                    };
                    let found = offered.iter().position(fits);
                    work += found.unwrap_or(offered.len());
                    found.is_none()
                });
                match lacking {
                    // That edge is likely to be lacking in the next one too.
                    Some(position) => needed.swap(0, position),
                    None => pairs.push((i, j)),
                }
                self.budget.spend_work(&mut work, COMPARISONS_PER_STEP)?;
            }
        }
        Ok(pairs)
    }

    fn signatures(&self, edges: &[Edge]) -> Vec<(Signature, RoleId)> {
        edges
            .iter()
            .map(|&(role, end)| (self.graph.labels.signature(self.graph[end].label), role))
            .collect()
    }
}
