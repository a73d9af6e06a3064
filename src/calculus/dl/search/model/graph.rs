//! The nodes of a model under construction, and the order in which they are visited.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Index;

use super::claims::{Identities, Identity};
use super::node::{Edge, Node, NodeId, Tag};
use super::reasons::{Level, Reason};
use super::trail::Trail;
use crate::calculus::dl::search::input::{Clauses, Restriction};
use crate::syntax::ConceptId;

#[derive(Clone)]
pub(crate) struct Graph<'a> {
    pub clauses: &'a Clauses<'a>,
    nodes: Vec<Node>,
    pub trail: Trail,
    pub identities: Identities,
    /// Those that had a part in the last clashes come first. The others follow by rank and age.
    agenda: BinaryHeap<(u32, Reverse<(u32, NodeId)>)>,
    /// The nodes for which more may follow without any choice.
    urgent: Vec<NodeId>,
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
        Self {
            clauses,
            nodes: Vec::new(),
            trail: Trail::default(),
            identities: Identities::default(),
            agenda: BinaryHeap::new(),
            urgent: Vec::new(),
        }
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

    /// Makes a new node the successor for a demand, or the root of a concept, unless another node is.
    pub fn identify(&mut self, node: NodeId, concept: ConceptId) {
        let parent = self[node].state.parent.map(|parent| self[parent].identity);
        if parent != Some(None)
            && let Some(identity) = self.identities.of(parent.flatten(), concept)
            && self.node_of(identity).is_none()
        {
            self.identities[identity].node = node.0;
            self.nodes[node.0 as usize].identity = Some(identity);
        }
    }

    /// The node that has an identity now.
    #[inline]
    pub fn node_of(&self, identity: Identity) -> Option<NodeId> {
        let number = self.identities[identity].node;
        (self.nodes.get(number as usize)?.identity == Some(identity)).then_some(NodeId(number))
    }

    /// The number of the last clash that a node's element had a part in, or 0.
    #[inline]
    pub fn activity(&self, node: NodeId) -> u32 {
        self[node].identity.map_or(0, |identity| self.identities[identity].activity)
    }

    /// Notes that an element had a part in the clash with this number.
    pub fn bump(&mut self, identity: Identity, clash: u32) {
        if std::mem::replace(&mut self.identities[identity].activity, clash) != clash
            && let Some(node) = self.node_of(identity).filter(|&it| self[it].is_queued)
        {
            self.agenda.push((clash, Reverse((self[node].rank, node))));
        }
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
        if !node.is_urgent && (node.has_open_unions() || node.state.needs_rules) {
            node.is_urgent = true;
            self.urgent.push(id);
        }
        if !node.is_queued {
            node.is_queued = true;
            self.agenda.push((self.activity(id), Reverse((self[id].rank, id))));
        }
    }

    pub fn next_urgent(&mut self) -> Option<NodeId> {
        while let Some(id) = self.urgent.pop() {
            if let Some(node) = self.nodes.get_mut(id.0 as usize).filter(|node| node.is_urgent) {
                node.is_urgent = false;
                return Some(id);
            }
        }
        None
    }

    pub fn next_to_visit(&mut self) -> Option<NodeId> {
        while let Some((_, Reverse((_, id)))) = self.agenda.pop() {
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
        // A proxy is one element from now on.
        if let Some(parent) = self[id].state.parent.filter(|_| self[id].proxy.is_some()) {
            self.edit(parent).state.needs_successors = true;
            self.queue(parent);
        }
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

    pub fn is_proxy_of(&self, node: NodeId, neighbour: NodeId) -> bool {
        self[neighbour].proxy.is_some() && self[neighbour].state.parent == Some(node)
    }

    /// How many of a node's neighbours in the model one of its neighbours stands for.
    pub fn multiplicity(&self, node: NodeId, neighbour: NodeId) -> u64 {
        match &self[neighbour].proxy {
            Some(proxy) if self[neighbour].state.parent == Some(node) => proxy.count.into(),
            _ => 1,
        }
    }

    /// How many neighbours in the model a restriction counts, if `ignored` is not one.
    pub fn total(&self, node: NodeId, restriction: Restriction, ignored: Option<NodeId>) -> u64 {
        let edges = self.counted(node, restriction).into_iter();
        let counted = edges.filter(|edge| Some(edge.to) != ignored);
        counted.map(|edge| self.multiplicity(node, edge.to)).sum()
    }

    /// Whether a neighbour of a root lies in another tree, where it may stand for many elements or for none.
    pub fn is_foreign(&self, node: NodeId, neighbour: NodeId) -> bool {
        self[node].is_root() && self[neighbour].state.parent.is_some_and(|parent| parent != node)
    }
}
