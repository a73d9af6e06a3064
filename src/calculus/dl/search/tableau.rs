//! A graph with the reasons for all that is in it. [`super::propagate`] applies the clauses to it.

use std::collections::VecDeque;
use std::ops::{Deref, DerefMut};

use rustc_hash::FxHashMap;

use super::clauses::Clauses;
use super::graph::Graph;
use super::node::{Entry, NodeId, Status};
use super::reasons::{CERTAIN, Level, Reason, Reasons};
use super::trail::{Checkpoint, Choice};
use crate::syntax::ConceptId;

/// What has been added, and whose consequences have not.
#[derive(Clone, Copy)]
pub(super) enum Event {
    Entry(NodeId, Entry, Reason),
    /// The same for a concept that came with all that the rules derive from it.
    Known(NodeId, Entry, Reason),
    Merge(NodeId, NodeId, Reason),
}

#[derive(Clone)]
pub(super) struct Tableau<'a> {
    graph: Graph<'a>,
    pub reasons: Reasons,
    pub events: VecDeque<Event>,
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
    pub candidates: FxHashMap<NodeId, Vec<ConceptId>>,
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

impl<'a> Deref for Tableau<'a> {
    type Target = Graph<'a>;

    #[inline]
    fn deref(&self) -> &Graph<'a> {
        &self.graph
    }
}

impl<'a> DerefMut for Tableau<'a> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Graph<'a> {
        &mut self.graph
    }
}

/// What making a node costs, in units of work.
const NODE_WORK: usize = 20;

impl<'a> Tableau<'a> {
    pub fn empty(clauses: &'a Clauses<'a>) -> Self {
        Self {
            graph: Graph::new(clauses),
            reasons: Reasons::default(),
            events: VecDeque::new(),
            clash: None,
            by_core: FxHashMap::default(),
            woken: Vec::new(),
            homes: FxHashMap::default(),
            names_have_changed: true,
            doubts: Vec::new(),
            candidates: FxHashMap::default(),
            lemmas: FxHashMap::default(),
            failures: FxHashMap::default(),
            next_group: 0,
            work: 0,
            work_limit: 0,
            choice_count: 0,
        }
    }

    pub fn level(&self) -> Level {
        self.trail.level()
    }

    pub fn add_node(&mut self, parent: Option<NodeId>, rank: u32) -> NodeId {
        self.work += NODE_WORK;
        self.graph.push(parent, rank)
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
        self.graph.trail.push(Checkpoint {
            choice,
            reasons: self.reasons.len(),
            nodes: self.graph.node_count(),
            woken: self.woken.len(),
            doubts: self.doubts.len(),
            names_have_changed: self.names_have_changed,
        });
        self.reasons.choice(self.level())
    }

    /// Takes back all the choices above a level.
    pub fn undo(&mut self, level: Level) {
        if level >= self.level() {
            return;
        }
        let checkpoint = self.trail.checkpoint(level);
        self.work += self.graph.restore(level);
        for core in self.woken.drain(checkpoint.woken..) {
            self.by_core.entry(core).or_default().pop();
        }
        self.reasons.truncate(checkpoint.reasons);
        self.doubts.truncate(checkpoint.doubts);
        self.names_have_changed = checkpoint.names_have_changed;
        self.events.clear();
        self.clash = None;
    }

    /// Notes that the graph may not respect the meaning of a concept.
    pub fn doubt(&mut self, concept: ConceptId) {
        if !self.doubts.contains(&concept) {
            self.doubts.push(concept);
        }
    }
}
