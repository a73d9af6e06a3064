//! One element of a model under construction.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::claims::Identity;
use super::reasons::{CERTAIN, Reason};
use crate::calculus::dl::search::input::{Restriction, RoleIndex};
use crate::syntax::{ConceptId, TOP};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct NodeId(pub u32);

/// What a label says about a concept.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mark {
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
pub(crate) struct Entry(u32);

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
pub(crate) struct Edge {
    pub role: RoleIndex,
    pub to: NodeId,
    pub reason: Reason,
}

/// Two nodes that have tags of one group with different indexes are different.
#[derive(Clone, Copy)]
pub(crate) struct Tag {
    pub group: u32,
    pub index: u32,
    pub reason: Reason,
}

/// What is chosen about a proxy.
#[derive(Clone, PartialEq)]
pub(crate) enum Feature {
    /// It is a successor for this demand.
    Serves(Restriction),
    /// This bound does not count it.
    Avoids(Restriction),
    /// It is none of these nodes.
    IsNoneOf(Box<[NodeId]>),
}

/// That a node can have no successor with all these features.
#[derive(Clone)]
pub(crate) struct Impossible {
    pub features: Box<[Feature]>,
    pub reason: Reason,
}

/// What a node has gathered for solving its bounds as arithmetic. Few nodes have any of it.
#[derive(Clone, Default)]
pub(crate) struct Counting {
    /// Each bound that has counted too many, with the demand of a successor that it has counted.
    pub links: Vec<(Restriction, Restriction)>,
    pub impossible: Vec<Impossible>,
    /// The neighbours that are known to be no successor for a demand.
    pub unfit: Vec<(NodeId, ConceptId, Reason)>,
    /// Each demand for several scarce data values, with the group of the tags of those that were made.
    pub groups: Vec<(ConceptId, u32)>,
}

/// A successor that stands for several different elements, which are alike.
#[derive(Clone)]
pub(crate) struct Proxy {
    pub count: u32,
    /// They are listed only if they were chosen.
    pub features: Box<[(Feature, Reason)]>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Status {
    /// It is not in the model, since it has not been visited or lies below a blocked node.
    #[default]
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
#[derive(Clone, Copy, Default)]
pub(crate) struct State {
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
    /// Whether the SWRL rules must be applied to it again.
    pub needs_rules: bool,
    /// Whether it is a named individual in an ontology with such rules.
    pub is_read_by_rules: bool,
    /// Whether its data values may be too few for a proxy, so that each needs a node of its own.
    pub has_scarce_values: bool,
    /// The first named individual or literal that it has become.
    pub name: Option<(ConceptId, Reason)>,
}

#[derive(Clone, Default)]
pub(crate) struct Node {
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
    pub counting: Option<Box<Counting>>,
    pub children: Vec<NodeId>,
    /// The nodes that it has blocked at some time.
    pub blocked: Vec<NodeId>,
    /// The demand that it was made for.
    pub origin: Option<Restriction>,
    pub identity: Option<Identity>,
    pub proxy: Option<Box<Proxy>>,
    pub is_data: bool,
    /// Nodes are visited by their ranks, so that one tree is finished before the next.
    pub rank: u32,
    pub is_queued: bool,
    pub is_urgent: bool,
    /// The epoch in which it was last saved.
    pub saved: u64,
}

/// Enough to bring a node back to what it was.
#[derive(Clone, Copy)]
pub(crate) struct Saved {
    state: State,
    lengths: [u32; 9],
    counting: [u32; 4],
}

impl Node {
    pub fn new(parent: Option<NodeId>, rank: u32, epoch: u64) -> Self {
        Self { state: State { parent, ..State::default() }, rank, saved: epoch, ..Self::default() }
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
            self.children.len(),
            self.blocked.len(),
        ];
        let Counting { links, impossible, unfit, groups } = self.counting();
        let counting = [links.len(), impossible.len(), unfit.len(), groups.len()];
        Saved {
            state: self.state,
            lengths: lengths.map(|length| length as u32),
            counting: counting.map(|length| length as u32),
        }
    }

    pub fn restore(&mut self, saved: Saved) {
        let [label, edges, universals, unions, demands, bounds, tags, children, blocked] =
            saved.lengths.map(|length| length as usize);
        self.state = saved.state;
        self.label.truncate(label);
        self.edges.truncate(edges);
        self.universals.truncate(universals);
        self.unions.truncate(unions);
        self.demands.truncate(demands);
        self.bounds.truncate(bounds);
        self.tags.truncate(tags);
        self.children.truncate(children);
        self.blocked.truncate(blocked);
        if let Some(counting) = &mut self.counting {
            let [links, impossible, unfit, groups] = saved.counting.map(|length| length as usize);
            counting.links.truncate(links);
            counting.impossible.truncate(impossible);
            counting.unfit.truncate(unfit);
            counting.groups.truncate(groups);
        }
    }

    pub fn counting(&self) -> &Counting {
        static NOTHING: Counting = Counting {
            links: Vec::new(),
            impossible: Vec::new(),
            unfit: Vec::new(),
            groups: Vec::new(),
        };
        self.counting.as_deref().unwrap_or(&NOTHING)
    }

    pub fn counting_mut(&mut self) -> &mut Counting {
        self.counting.get_or_insert_default()
    }

    #[inline]
    pub fn has_open_unions(&self) -> bool {
        (self.state.settled as usize) < self.unions.len()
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
