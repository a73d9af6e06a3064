//! The nodes of a model under construction, and the order in which they are visited.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Index;

use super::clauses::Clauses;
use super::derived::Restriction;
use super::node::{Edge, Node, NodeId};
use super::reasons::{Level, Reason};
use super::trail::Trail;
use crate::calculus::dl::search::node::Tag;

#[derive(Clone)]
pub(super) struct Graph<'a> {
    pub clauses: &'a Clauses<'a>,
    nodes: Vec<Node>,
    pub trail: Trail,
    agenda: BinaryHeap<Reverse<(u32, NodeId)>>,
}

impl Index<NodeId> for Graph<'_> {
    type Output = Node;

    #[inline]
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.0 as usize]
    }
}

impl<'a> Graph<'a> {
    pub fn new(clauses: &'a Clauses<'a>) -> Self {
        Self { clauses, nodes: Vec::new(), trail: Trail::default(), agenda: BinaryHeap::new() }
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn push(&mut self, parent: Option<NodeId>, rank: u32) -> NodeId {
        let node = NodeId(self.nodes.len() as u32);
        self.nodes.push(Node::new(parent, rank, self.trail.epoch));
        self.queue(node);
        node
    }

    /// A node, for a change that can be undone.
    #[inline]
    pub fn edit(&mut self, id: NodeId) -> &mut Node {
        let node = &mut self.nodes[id.0 as usize];
        self.trail.save(id, node);
        node
    }

    /// Has a node visited again.
    #[inline]
    pub fn queue(&mut self, id: NodeId) {
        let node = &mut self.nodes[id.0 as usize];
        if !node.is_queued {
            node.is_queued = true;
            self.agenda.push(Reverse((node.rank, id)));
        }
    }

    pub fn next_to_visit(&mut self) -> Option<NodeId> {
        while let Some(Reverse((_, id))) = self.agenda.pop() {
            if let Some(node) = self.nodes.get_mut(id.0 as usize).filter(|node| node.is_queued) {
                node.is_queued = false;
                // Once it is saved, an undoing puts it back on the agenda.
                self.edit(id);
                return Some(id);
            }
        }
        None
    }

    /// Brings the nodes back to what they were at a level. Returns how many changes that has undone.
    pub fn restore(&mut self, level: Level) -> usize {
        self.nodes.truncate(self.trail.checkpoint(level).nodes);
        let changes = self.trail.rewind(level);
        for &(id, saved) in changes.iter().rev() {
            if let Some(node) = self.nodes.get_mut(id.0 as usize) {
                node.restore(saved);
                self.queue(id);
            }
        }
        changes.len()
    }

    pub fn make_root(&mut self, id: NodeId) {
        let state = &mut self.edit(id).state;
        state.parent = None;
        state.needs_propagation = true;
        state.needs_count = true;
        state.needs_successors = true;
        self.queue(id);
    }

    /// The children that are neither gone nor have become roots.
    pub fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self[node]
            .children
            .iter()
            .copied()
            .filter(|&child| !self[child].is_gone() && !self[child].is_root())
    }

    /// Why two nodes are different, if their tags say so.
    pub fn difference(&self, one: NodeId, other: NodeId) -> Option<[Reason; 2]> {
        self[one].tags.iter().find_map(|tag| {
            let is_opposite = |it: &&Tag| it.group == tag.group && it.index != tag.index;
            Some([tag.reason, self[other].tags.iter().find(is_opposite)?.reason])
        })
    }

    /// The edges that a restriction counts at a node. Several may lead to one neighbour.
    pub fn matching(&self, node: NodeId, restriction: Restriction) -> impl Iterator<Item = &Edge> {
        self[node].edges.iter().filter(move |edge| {
            self.clauses.role(edge.role).is_below(restriction.role)
                && !self[edge.to].is_gone()
                && self[edge.to].has(restriction.filler)
        })
    }

    /// One edge for each neighbour that a restriction counts, oldest first.
    pub fn counted(&self, node: NodeId, restriction: Restriction) -> Vec<Edge> {
        let mut edges: Vec<Edge> = self.matching(node, restriction).copied().collect();
        edges.sort_by_key(|edge| edge.to);
        edges.dedup_by_key(|edge| edge.to);
        edges
    }

    /// Whether a neighbour of a root lies in another tree, where it may stand for many elements or for none.
    pub fn is_foreign(&self, node: NodeId, neighbour: NodeId) -> bool {
        self[node].is_root() && self[neighbour].state.parent.is_some_and(|parent| parent != node)
    }
}
