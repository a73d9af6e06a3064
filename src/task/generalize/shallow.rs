//! Products of role depth 1, which are most of a bounded product.
//!
//! Their edges end in nothing but classes. So no simulation is needed to pick the maximal ones, and
//! equivalent products have the same edges, which makes them one node from the start.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::graph::{Edge, Edges, ModelGraph, NodeId, Origin};
use super::labels::Label;
use super::rivals::COMPARISONS_PER_STEP;
use crate::base::{Budget, Result};
use crate::syntax::RoleId;

/// How many pairs of edges cost one step of the budget.
const PAIRS_PER_STEP: usize = 48;
/// And how many new labels or intersections.
const LABELS_PER_STEP: usize = 4;

/// A node cut off at depth 1: for each role, the labels that it leads to, each with such an end.
type Outline = Rc<[(RoleId, Vec<(Label, NodeId)>)]>;

/// Edges to labels, each with two nodes that have that label in common.
type Candidates = IndexMap<(RoleId, Label), [NodeId; 2], FxBuildHasher>;

/// The nodes of depth 0 and 1 that have been made.
#[derive(Default)]
pub(super) struct ShallowNodes {
    outlines: FxHashMap<NodeId, Outline>,
    leaves: FxHashMap<Label, NodeId>,
    nodes: FxHashMap<(Label, Edges), NodeId>,
    /// Kept so that its memory is used again.
    candidates: Candidates,
}

pub(super) struct ShallowMultiplier<'m, 'a> {
    pub graph: &'m mut ModelGraph<'a>,
    pub budget: &'m mut Budget,
    pub known: &'m mut ShallowNodes,
}

impl ShallowMultiplier<'_, '_> {
    /// The node that is nothing but the classes that two nodes have in common.
    pub(super) fn leaf(&mut self, label: Label, [a, b]: [NodeId; 2]) -> NodeId {
        if let Some(&leaf) = self.known.leaves.get(&label) {
            return leaf;
        }
        let leaf = self.graph.add(Origin::Product(a, b, Some(0)), label);
        self.known.leaves.insert(label, leaf);
        leaf
    }

    /// The product of two nodes at depth 1, with its maximal edges.
    pub(super) fn multiply(&mut self, label: Label, a: NodeId, b: NodeId) -> Result<NodeId> {
        let left = self.outline(a)?;
        let right = self.outline(b)?;
        let mut candidates = std::mem::take(&mut self.known.candidates);
        candidates.clear();
        if a == b {
            for (role, ends) in left.iter() {
                candidates.extend(ends.iter().map(|&(label, end)| ((*role, label), [end; 2])));
            }
        } else {
            self.combine(&left, &right, &mut candidates)?;
        }
        let kept = self.widest(&candidates)?;
        let leaf = |position: usize| {
            let (&(role, label), &factors) =
                candidates.get_index(position).expect("it is a position");
            (role, self.leaf(label, factors))
        };
        let edges: Vec<Edge> = kept.into_iter().map(leaf).collect();
        self.known.candidates = candidates;
        let mut sorted = edges.clone();
        sorted.sort_unstable();
        let shape = (label, sorted.into());
        if let Some(&node) = self.known.nodes.get(&shape) {
            return Ok(node);
        }
        let node = self.graph.add(Origin::Product(a, b, Some(1)), label);
        self.graph.set_edges(node, edges.into());
        self.known.nodes.insert(shape, node);
        Ok(node)
    }

    /// What each edge on the left has in common with each on the right.
    fn combine(&mut self, left: &Outline, right: &Outline, found: &mut Candidates) -> Result<()> {
        let mut work = PAIRS_PER_STEP;
        for (r, left_ends) in left.iter() {
            work += right.len() / 4;
            for (s, right_ends) in right.iter() {
                for &role in self.graph.common_roles(*r, *s).iter() {
                    for &(left_label, x) in left_ends {
                        let known = self.graph.labels.size();
                        for &(right_label, y) in right_ends {
                            let common = self.graph.labels.common(left_label, right_label);
                            found.entry((role, common)).or_insert([x, y]);
                        }
                        work += right_ends.len()
                            + (self.graph.labels.size() - known)
                                * (PAIRS_PER_STEP / LABELS_PER_STEP);
                        self.budget.spend_work(&mut work, PAIRS_PER_STEP)?;
                    }
                }
            }
        }
        self.budget.spend(work / PAIRS_PER_STEP)
    }

    fn outline(&mut self, node: NodeId) -> Result<Outline> {
        if let Some(outline) = self.known.outlines.get(&node) {
            return Ok(outline.clone());
        }
        let mut candidates = Candidates::default();
        for &(role, end) in self.graph.edges(node).iter() {
            candidates.entry((role, self.graph[end].label)).or_insert([end; 2]);
        }
        let mut by_role: IndexMap<RoleId, Vec<_>, FxBuildHasher> = IndexMap::default();
        for position in self.widest(&candidates)? {
            let (&(role, label), ends) = candidates.get_index(position).expect("it is a position");
            by_role.entry(role).or_default().push((label, ends[0]));
        }
        Ok(self.known.outlines.entry(node).or_insert(by_role.into_iter().collect()).clone())
    }

    /// The positions of the candidates that no other outdoes.
    fn widest(&mut self, candidates: &Candidates) -> Result<Vec<usize>> {
        // An edge can only be outdone by one with at least as many classes and roles above it.
        let mut positions: Vec<_> = (candidates.keys().enumerate())
            .map(|(position, &(role, label))| {
                let size =
                    self.graph.labels.classes(label).len() + self.graph.superroles(role).len();
                (std::cmp::Reverse(size as u32), position as u32)
            })
            .collect();
        positions.sort_unstable();
        let mut kept: Vec<(usize, RoleId, Label)> = Vec::new();
        for (_, position) in positions {
            let (role, label) = candidates.keys()[position as usize];
            self.budget.spend(kept.len() / COMPARISONS_PER_STEP)?;
            let own = self.graph.labels.signature(label);
            let outdoes = |&(_, other_role, other): &(usize, RoleId, Label)| {
                self.graph.labels.signature(other).may_include(&own)
                    && self.graph.is_subrole(other_role, role)
                    && self.graph.includes(other, label)
            };
            if !kept.iter().any(outdoes) {
                kept.push((position as usize, role, label));
            }
        }
        Ok(kept.into_iter().map(|(position, ..)| position).collect())
    }
}
