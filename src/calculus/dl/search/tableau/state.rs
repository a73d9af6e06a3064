//! A graph with the reasons for all that is in it, and with what its clashes have taught.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::calculus::dl::search::input::{Clauses, RoleIndex};
use crate::calculus::dl::search::model::{
    CERTAIN, Checkpoint, Choice, Claim, Entry, Graph, Identity, Level, NodeId, Nogoods, Reason,
    Reasons, Status,
};
use crate::calculus::dl::swrl::Evaluator;
use crate::syntax::{ConceptId, Literal, RoleId};

/// What has been added, and whose consequences have not.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    Entry(NodeId, Entry, Reason),
    /// The same for a concept that came with all that the rules derive from it.
    Known(NodeId, Entry, Reason),
    Merge(NodeId, NodeId, Reason),
    /// A claim that nogoods may watch has come to hold.
    Claim(Claim),
}

/// A literal that a SWRL rule has computed and that the facts lack, with the property that it is a
/// value of, if any.
pub(crate) type WantedLiteral = (Option<RoleId>, Literal);

/// What applying the SWRL rules leaves behind. None of it is taken back.
#[derive(Clone, Default)]
pub(crate) struct RuleMemory {
    pub evaluator: Rc<RefCell<Evaluator>>,
    /// The nodes that have had each value of a data property. `None` is for an unsettled value.
    pub holders: FxHashMap<(RoleIndex, Option<Rc<Literal>>), IndexSet<NodeId>>,
    pub wanted: IndexSet<WantedLiteral>,
}

#[derive(Clone)]
pub(crate) struct Tableau<'a> {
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
    pub candidates: IndexMap<NodeId, Vec<ConceptId>, FxBuildHasher>,
    /// The subsumers that earlier searches have proved.
    pub lemmas: FxHashMap<ConceptId, Vec<ConceptId>>,
    /// How often each operand has led to a clash.
    pub failures: FxHashMap<ConceptId, u32>,
    pub nogoods: Nogoods,
    /// The number of the last clash that each concept had a part in.
    pub concept_activity: FxHashMap<ConceptId, u32>,
    /// For an element that has had a part in a clash, the operand that it took last of a union.
    pub last_operands: FxHashMap<(Identity, ConceptId), ConceptId>,
    pub rule_memory: RuleMemory,
    /// The last group of tags. The first ones are the disjoint groups, which are concepts.
    pub next_group: u32,
    /// The work so far, in units of about one lookup, and where it must stop.
    pub work: usize,
    pub work_limit: usize,
    pub choice_count: usize,
    pub clash_count: u32,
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
            candidates: IndexMap::default(),
            lemmas: FxHashMap::default(),
            failures: FxHashMap::default(),
            nogoods: Nogoods::default(),
            concept_activity: FxHashMap::default(),
            last_operands: FxHashMap::default(),
            rule_memory: RuleMemory::default(),
            next_group: clauses.terms.concept_count() as u32,
            clash_count: 0,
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

    pub fn work_left(&self) -> usize {
        self.work_limit.saturating_sub(self.work)
    }

    /// Ends the search for this model, since a step could not be finished within the work.
    pub fn give_up(&mut self) {
        self.work = self.work.max(self.work_limit + 1);
    }

    pub fn fail_for(&mut self, reasons: impl IntoIterator<Item = Reason>) {
        let all = self.reasons.join_all(reasons);
        self.fail(all);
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

    /// The node that has taken the place of another, with the reasons added to a list.
    pub fn follow(&self, mut node: NodeId, reasons: &mut Vec<Reason>) -> NodeId {
        while let Status::Merged(into, because) = self[node].state.status {
            node = into;
            reasons.push(because);
        }
        node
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
