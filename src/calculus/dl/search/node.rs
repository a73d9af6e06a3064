//! One element of a model under construction.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::derived::{Restriction, RoleIndex};
use super::reasons::{CERTAIN, Reason};
use crate::syntax::{ConceptId, TOP};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct NodeId(pub u32);

/// What a label says about a concept.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Has,
    /// The node has it and its parts, as `given` says in the rules.
    Given,
    /// The node must not have it.
    Banned,
    /// The node has a member of this disjoint group.
    Meets,
}

/// A concept with its mark in the two highest bits.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Entry(u32);

impl Entry {
    #[inline]
    pub fn new(mark: Mark, concept: ConceptId) -> Self {
        Self((mark as u32) << 30 | concept.0)
    }

    #[inline]
    pub fn mark(self) -> Mark {
        [Mark::Has, Mark::Given, Mark::Banned, Mark::Meets][(self.0 >> 30) as usize]
    }

    #[inline]
    pub fn concept(self) -> ConceptId {
        ConceptId(self.0 & ((1 << 30) - 1))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub role: RoleIndex,
    pub to: NodeId,
    pub reason: Reason,
}

/// Two nodes that have tags of one group with different indexes are different.
#[derive(Clone, Copy)]
pub(super) struct Tag {
    pub group: u32,
    pub index: u32,
    pub reason: Reason,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    /// It is not in the model, since it has not been visited or lies below a blocked node.
    Hidden,
    /// It is in the model, and all its concepts must hold.
    Active,
    /// In the model, a copy of another node or a context of the rules takes its place.
    Blocked,
    Merged(NodeId, Reason),
    /// It lay below a node that was merged.
    Pruned,
}

/// What can change in a node other than by growing.
#[derive(Clone, Copy)]
pub(super) struct State {
    /// A node without a parent is a *root*: an individual, a goal, or one that a root counts.
    pub parent: Option<NodeId>,
    pub status: Status,
    /// Until a node is woken, its label holds only what it was sent, and nothing follows from that.
    /// It then keeps a hash of this *core*, by which its blockers are found.
    pub core: Option<u64>,
    /// How many of its unions are known to be settled.
    pub settled: u32,
    /// Whether the nodes that rely on it have yet to hear of a change.
    pub needs_propagation: bool,
    /// Whether its bounds, its demands and its data values must be looked at again.
    pub needs_count: bool,
    pub needs_successors: bool,
    pub needs_values: bool,
}

#[derive(Clone)]
pub(super) struct Node {
    pub state: State,
    pub label: IndexMap<Entry, Reason, FxBuildHasher>,
    /// An edge is listed at both its ends. One to a node that is gone does not count.
    pub edges: Vec<Edge>,
    /// What it says of its neighbours by each role.
    pub universals: Vec<(RoleIndex, ConceptId, Reason)>,
    pub unions: Vec<(ConceptId, Reason)>,
    pub demands: Vec<(Restriction, Reason)>,
    pub bounds: Vec<(Restriction, Reason)>,
    pub tags: Vec<Tag>,
    /// Each demand for several successors, with the group of the tags of those that were made.
    pub groups: Vec<(ConceptId, u32)>,
    pub children: Vec<NodeId>,
    /// The nodes that it has blocked at some time.
    pub blocked: Vec<NodeId>,
    /// The demand that it was made for.
    pub origin: Option<Restriction>,
    pub is_data: bool,
    /// Nodes are visited by their ranks, so that one tree is finished before the next.
    pub rank: u32,
    pub is_queued: bool,
    /// The epoch in which it was last saved.
    pub saved: u64,
}

/// Enough to bring a node back to what it was.
#[derive(Clone, Copy)]
pub(super) struct Saved {
    state: State,
    lengths: [u32; 10],
}

impl Node {
    pub fn new(parent: Option<NodeId>, rank: u32, epoch: u64) -> Self {
        Self {
            state: State {
                parent,
                status: Status::Hidden,
                core: None,
                settled: 0,
                needs_propagation: false,
                needs_count: false,
                needs_successors: false,
                needs_values: false,
            },
            label: IndexMap::default(),
            edges: Vec::new(),
            universals: Vec::new(),
            unions: Vec::new(),
            demands: Vec::new(),
            bounds: Vec::new(),
            tags: Vec::new(),
            groups: Vec::new(),
            children: Vec::new(),
            blocked: Vec::new(),
            origin: None,
            is_data: false,
            rank,
            is_queued: false,
            saved: epoch,
        }
    }

    pub fn save(&self) -> Saved {
        let lengths = [
            self.label.len(),
            self.edges.len(),
            self.universals.len(),
            self.unions.len(),
            self.demands.len(),
            self.bounds.len(),
            self.tags.len(),
            self.groups.len(),
            self.children.len(),
            self.blocked.len(),
        ];
        Saved { state: self.state, lengths: lengths.map(|length| length as u32) }
    }

    pub fn restore(&mut self, saved: Saved) {
        let [label, edges, universals, unions, demands, bounds, tags, groups, children, blocked] =
            saved.lengths.map(|length| length as usize);
        self.state = saved.state;
        self.label.truncate(label);
        self.edges.truncate(edges);
        self.universals.truncate(universals);
        self.unions.truncate(unions);
        self.demands.truncate(demands);
        self.bounds.truncate(bounds);
        self.tags.truncate(tags);
        self.groups.truncate(groups);
        self.children.truncate(children);
        self.blocked.truncate(blocked);
    }

    #[inline]
    pub fn marked(&self, mark: Mark, concept: ConceptId) -> Option<Reason> {
        self.label.get(&Entry::new(mark, concept)).copied()
    }

    /// Why the node has a concept, if it does.
    #[inline]
    pub fn reason(&self, concept: ConceptId) -> Option<Reason> {
        if concept == TOP { Some(CERTAIN) } else { self.marked(Mark::Has, concept) }
    }

    #[inline]
    pub fn has(&self, concept: ConceptId) -> bool {
        self.reason(concept).is_some()
    }

    /// The concepts that have a mark, each with its reason.
    pub fn all(&self, mark: Mark) -> impl Iterator<Item = (ConceptId, Reason)> {
        let marked = self.label.iter().filter(move |(entry, _)| entry.mark() == mark);
        marked.map(|(entry, reason)| (entry.concept(), *reason))
    }

    #[inline]
    pub fn is_gone(&self) -> bool {
        matches!(self.state.status, Status::Merged(..) | Status::Pruned)
    }

    pub fn is_root(&self) -> bool {
        self.state.parent.is_none()
    }
}
