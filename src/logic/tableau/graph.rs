//! The nodes of a search, and the means to take a choice back.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::ops::Index;

use rustc_hash::FxHashMap;

use super::clauses::Clauses;
use super::node::{Entry, Node, NodeId, Saved, Status};
use super::reasons::{CERTAIN, Level, Reason, Reasons};
use crate::syntax::ConceptId;

/// Every choice has two sides. If the first leads to a clash, the second follows.
#[derive(Debug, Clone, Copy)]
pub(super) enum Choice {
    /// The node is given the concept, or else must not have it.
    Give(NodeId, ConceptId),
    /// The other way round.
    Ban(NodeId, ConceptId),
    /// Two nodes are one, or else different.
    Merge(NodeId, NodeId),
    /// What is being tested. It has no second side.
    Assume,
}

/// What has been added, and whose consequences have not.
#[derive(Clone, Copy)]
pub(super) enum Event {
    Entry(NodeId, Entry, Reason),
    /// The same for a concept that came with all that the rules derive from it.
    Known(NodeId, Entry, Reason),
    Merge(NodeId, NodeId, Reason),
}

/// A choice, and how long each list was before it.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    pub choice: Choice,
    pub reasons: usize,
    nodes: usize,
    trail: usize,
    woken: usize,
    doubts: usize,
    names_have_changed: bool,
}

#[derive(Clone)]
pub(super) struct Tableau<'a> {
    pub clauses: &'a Clauses<'a>,
    nodes: Vec<Node>,
    pub reasons: Reasons,
    pub checkpoints: Vec<Checkpoint>,
    /// Each node that has changed since a checkpoint, as it was before.
    trail: Vec<(NodeId, Saved)>,
    /// It counts the checkpoints made and undone, so that a node is saved once between two.
    epoch: u64,
    pub events: VecDeque<Event>,
    agenda: BinaryHeap<Reverse<(u32, NodeId)>>,
    pub clash: Option<Reason>,
    /// The woken nodes by their cores, and those cores in the order of waking.
    pub by_core: FxHashMap<u64, Vec<NodeId>>,
    pub woken: Vec<u64>,
    /// The first node of each individual.
    pub homes: FxHashMap<ConceptId, NodeId>,
    /// Whether a root has changed since the keys were checked.
    pub names_have_changed: bool,
    /// The concepts whose meaning the graph may not respect. With any, it is not known to be a model.
    pub doubts: Vec<ConceptId>,
    /// For some roots, the concepts that they should lack if they can.
    pub wishes: FxHashMap<NodeId, Vec<ConceptId>>,
    /// The subsumers that earlier searches have proved.
    pub lemmas: FxHashMap<ConceptId, Vec<ConceptId>>,
    /// How often each operand has led to a clash.
    pub failures: FxHashMap<ConceptId, u32>,
    pub next_group: u32,
    /// The work so far, in units of about one lookup, and where it must stop.
    pub work: usize,
    pub work_limit: usize,
    pub choice_count: usize,
}

impl Index<NodeId> for Tableau<'_> {
    type Output = Node;

    #[inline]
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.0 as usize]
    }
}

/// What making a node costs, in units of work.
const NODE_WORK: usize = 20;

impl<'a> Tableau<'a> {
    pub fn empty(clauses: &'a Clauses<'a>) -> Self {
        Self {
            clauses,
            nodes: Vec::new(),
            reasons: Reasons::default(),
            checkpoints: Vec::new(),
            trail: Vec::new(),
            epoch: 0,
            events: VecDeque::new(),
            agenda: BinaryHeap::new(),
            clash: None,
            by_core: FxHashMap::default(),
            woken: Vec::new(),
            homes: FxHashMap::default(),
            names_have_changed: true,
            doubts: Vec::new(),
            wishes: FxHashMap::default(),
            lemmas: FxHashMap::default(),
            failures: FxHashMap::default(),
            next_group: 0,
            work: 0,
            work_limit: 0,
            choice_count: 0,
        }
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn level(&self) -> Level {
        self.checkpoints.len() as Level
    }

    pub fn add_node(&mut self, parent: Option<NodeId>, rank: u32) -> NodeId {
        let node = NodeId(self.nodes.len() as u32);
        self.nodes.push(Node::new(parent, rank, self.epoch));
        self.work += NODE_WORK;
        self.queue(node);
        node
    }

    /// A node, for a change that can be undone.
    #[inline]
    pub fn edit(&mut self, id: NodeId) -> &mut Node {
        let node = &mut self.nodes[id.0 as usize];
        if node.saved != self.epoch {
            node.saved = self.epoch;
            self.trail.push((id, node.save()));
        }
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

    /// Notes a clash. Of two, the one that takes back more choices is kept.
    pub fn fail(&mut self, reason: Reason) {
        if self.clash.is_none_or(|known| self.reasons.latest(reason) < self.reasons.latest(known)) {
            self.clash = Some(reason);
        }
    }

    /// The node that has taken the place of a root, and why.
    pub fn resolve(&mut self, mut node: NodeId) -> (NodeId, Reason) {
        let mut reason = CERTAIN;
        while let Status::Merged(into, because) = self[node].state.status {
            node = into;
            reason = self.reasons.join(reason, because);
        }
        (node, reason)
    }

    /// Whether a root has a concept by no choice but that of `level`, itself or in a node that it has become.
    pub fn is_proved(&self, mut node: NodeId, concept: ConceptId, level: Level) -> bool {
        while !self[node].reason(concept).is_some_and(|it| self.reasons.is_only(it, level)) {
            match self[node].state.status {
                Status::Merged(into, reason) if self.reasons.is_only(reason, level) => node = into,
                _ => return false,
            }
        }
        true
    }

    /// Starts a new level, and returns the reason that stands for its choice.
    pub fn checkpoint(&mut self, choice: Choice) -> Reason {
        self.checkpoints.push(Checkpoint {
            choice,
            reasons: self.reasons.len(),
            nodes: self.nodes.len(),
            trail: self.trail.len(),
            woken: self.woken.len(),
            doubts: self.doubts.len(),
            names_have_changed: self.names_have_changed,
        });
        self.epoch += 1;
        self.reasons.choice(self.level())
    }

    /// Takes back all the choices above a level.
    pub fn undo(&mut self, level: Level) {
        let Some(&checkpoint) = self.checkpoints.get(level as usize) else { return };
        self.checkpoints.truncate(level as usize);
        self.work += self.trail.len() - checkpoint.trail;
        self.nodes.truncate(checkpoint.nodes);
        while self.trail.len() > checkpoint.trail {
            if let Some((id, saved)) = self.trail.pop()
                && let Some(node) = self.nodes.get_mut(id.0 as usize)
            {
                node.restore(saved);
                self.queue(id);
            }
        }
        for core in self.woken.drain(checkpoint.woken..) {
            self.by_core.entry(core).or_default().pop();
        }
        self.reasons.truncate(checkpoint.reasons);
        self.doubts.truncate(checkpoint.doubts);
        self.names_have_changed = checkpoint.names_have_changed;
        self.events.clear();
        self.clash = None;
        self.epoch += 1;
    }

    /// Notes that the graph may not respect the meaning of a concept.
    pub fn doubt(&mut self, concept: ConceptId) {
        if !self.doubts.contains(&concept) {
            self.doubts.push(concept);
        }
    }
}
