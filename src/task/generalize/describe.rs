//! Tells `rules/simulation.dl` as much of the graph as its questions can reach.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Edges, ModelGraph, NodeId};
use super::labels::Label;
use crate::base::grow_stack;
use crate::datalog::Database;
use crate::rulebook::{Field, SimulationRelations};
use crate::syntax::{RoleId, TOP};

/// The height of a node that leads to a cycle.
pub(super) const ENDLESS: u32 = u32::MAX;

/// What the rule file has been told, for each side of ≲.
#[derive(Default)]
pub(super) struct Told {
    /// Each with the length of its longest path.
    general: FxHashMap<NodeId, u32>,
    /// Each with how many steps from it are told, and with its edges if that is more than none.
    specific: FxHashMap<NodeId, (u32, Edges)>,
    general_labels: FxHashSet<Label>,
    specific_labels: FxHashSet<Label>,
    roles: FxHashSet<RoleId>,
}

pub(super) struct Describer<'d, 'a> {
    pub graph: &'d mut ModelGraph<'a>,
    pub db: &'d mut Database,
    pub relations: SimulationRelations,
    pub told: &'d mut Told,
}

impl Describer<'_, '_> {
    /// Returns the node's height.
    pub(super) fn describe_general(&mut self, node: NodeId) -> u32 {
        if let Some(&height) = self.told.general.get(&node) {
            return height;
        }
        let label = self.graph[node].label;
        let classes = self.graph.lowest(label);
        let edges = self.graph.needs(node);
        let Self { db, relations, told, .. } = self;
        // A node that is met again while it is open lies on a cycle.
        told.general.insert(node, ENDLESS);
        db.insert(relations.labelled, &[node.0, label.0]);
        if told.general_labels.insert(label) {
            let [first, second] = [0, 1].map(|i| classes.get(i).unwrap_or(&TOP).value());
            db.insert(relations.key, &[label.0, first, second]);
            for it in classes.iter().skip(2) {
                db.insert(relations.needs, &[label.0, it.value()]);
            }
        }
        db.insert(relations.size, &[node.0, edges.len() as u32]);
        for (index, &(role, end)) in (0..).zip(edges.iter()) {
            db.insert(relations.edge, &[node.0, index, role.value(), end.0]);
        }
        let heights = edges.iter().map(|&(_, end)| self.describe_general(end).saturating_add(1));
        let height = grow_stack(|| heights.max()).unwrap_or(0);
        if height < ENDLESS {
            self.db.insert(self.relations.finite, &[node.0]);
            self.told.general.insert(node, height);
        }
        height
    }

    /// Describes the nodes that are at most `height` steps from `root`.
    pub(super) fn describe_specific(&mut self, root: NodeId, height: u32) {
        let mut todo = std::collections::VecDeque::from([(root, height)]);
        while let Some((node, height)) = todo.pop_front() {
            let edges = match self.told.specific.get(&node) {
                Some(&(known, _)) if known >= height => continue,
                // The node may have been reduced since, but the rules have these edges.
                Some((1.., edges)) => edges.clone(),
                known => {
                    if known.is_none() {
                        self.describe_classes(node);
                    }
                    if height > 0 { self.describe_edges(node) } else { Edges::default() }
                }
            };
            let left = if height == ENDLESS { ENDLESS } else { height.saturating_sub(1) };
            todo.extend(edges.iter().map(|&(_, end)| (end, left)));
            self.told.specific.insert(node, (height, edges));
        }
    }

    fn describe_classes(&mut self, node: NodeId) {
        let Self { graph, db, relations, told } = self;
        let label = graph[node].label;
        db.insert(relations.labelled, &[node.0, label.0]);
        if told.specific_labels.insert(label) {
            let classes = graph.labels.classes(label).iter().chain([&TOP]);
            for class in classes {
                db.insert(relations.has, &[label.0, class.value()]);
            }
        }
    }

    fn describe_edges(&mut self, node: NodeId) -> Edges {
        let edges = self.graph.edges(node);
        let relations = self.relations;
        self.db.insert(relations.degree, &[node.0, edges.len() as u32]);
        for (index, &(role, end)) in (0..).zip(edges.iter()) {
            self.db.insert(relations.successor, &[node.0, index, role.value(), end.0]);
            if self.told.roles.insert(role) {
                for sup in self.graph.superroles(role).clone().iter() {
                    self.db.insert(relations.subrole, &[role.value(), sup.value()]);
                }
            }
        }
        edges
    }
}
