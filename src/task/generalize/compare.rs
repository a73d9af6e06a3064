//! Compares the nodes of a graph, by putting questions to `rules/simulation.dl`.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::describe::{Describer, ENDLESS, Told};
use super::graph::{ModelGraph, NodeId, Origin};
use crate::base::{Budget, ErrorKind, Result};
use crate::datalog::{Database, Promise};
use crate::rulebook::{RuleRunner, SimulationRelations as Relations};
use crate::syntax::Ontology;

/// The facts of the rule file count against the budget at this rate.
const FACTS_PER_STEP: usize = 8;
/// The walks around cycles take many small rounds, which makes their facts dearer.
const CYCLIC_FACTS_PER_STEP: usize = 3;

/// The rule file's facts so far.
struct Simulation {
    db: Database,
    relations: Relations,
    told: Told,
    /// Whether each question's simulation holds. It is taken to, while the question is open.
    answers: FxHashMap<(NodeId, NodeId), bool>,
    open: Vec<(NodeId, NodeId)>,
}

impl Simulation {
    fn new(runner: &RuleRunner, ontology: &mut Ontology) -> Result<Self> {
        let db = runner.start("simulation.dl", ontology)?;
        let (told, answers, open) = Default::default();
        let relations = Relations::find(db.program())?;
        Ok(Self { db, relations, told, answers, open })
    }
}

/// A graph, and what is known of which of its nodes simulate which.
pub(super) struct Comparer<'a> {
    pub graph: ModelGraph<'a>,
    pub runner: &'a RuleRunner,
    simulation: Simulation,
    /// What the current question may spend.
    pub budget: Budget,
}

impl<'a> Comparer<'a> {
    pub fn new(graph: ModelGraph<'a>, runner: &'a RuleRunner, budget: usize) -> Result<Self> {
        let simulation = Simulation::new(runner, graph.ontology)?;
        Ok(Self { graph, runner, simulation, budget: runner.budget(budget, "the product") })
    }

    /// How many questions there have been.
    pub fn asked(&self) -> usize {
        self.simulation.answers.len()
    }

    /// How many facts the rule file has.
    pub fn fact_count(&self) -> usize {
        self.simulation.db.size()
    }

    /// Drops all nodes, and all that is known of them.
    pub fn clear(&mut self) -> Result<()> {
        self.graph.clear();
        self.simulation = Simulation::new(self.runner, self.graph.ontology)?;
        Ok(())
    }

    /// Asks whether `general` ≲ `specific`. [`Self::derive`] must come before the answer is read.
    pub(super) fn ask(&mut self, general: NodeId, specific: NodeId) -> Result<()> {
        let fits = self.graph.includes(self.graph[specific].label, self.graph[general].label);
        if fits { self.pose(general, specific) } else { Ok(()) }
    }

    /// Whether `general` ≲ `specific`, for a pair that has been asked about.
    pub(super) fn is_simulated(&mut self, general: NodeId, specific: NodeId) -> bool {
        self.graph.includes(self.graph[specific].label, self.graph[general].label)
            && self.is_confirmed(general, specific)
    }

    /// [`Self::ask`], for a pair whose classes fit.
    pub(super) fn pose(&mut self, general: NodeId, specific: NodeId) -> Result<()> {
        for factor in self.undecided(general, specific).into_iter().flatten() {
            match self.simulation.answers.entry((general, factor)) {
                Entry::Occupied(known) if *known.get() => continue,
                Entry::Occupied(_) => break,
                Entry::Vacant(new) => new.insert(true),
            };
            self.simulation.open.push((general, factor));
            if self.simulation.open.len() / FACTS_PER_STEP > self.budget.remaining() {
                return Err(self.budget.refusal());
            }
        }
        Ok(())
    }

    /// [`Self::is_simulated`], for a pair whose classes fit.
    pub(super) fn is_confirmed(&mut self, general: NodeId, specific: NodeId) -> bool {
        let factors = self.undecided(general, specific);
        factors.into_iter().flatten().all(|factor| self.simulation.answers[&(general, factor)])
    }

    /// The nodes that must simulate `general` for `specific` to, unless they plainly do.
    ///
    /// A product simulates what both its factors do. Factors are far fewer than products, so
    /// questions about them are shared, and the product need not be finished.
    #[inline]
    fn undecided(&mut self, general: NodeId, specific: NodeId) -> [Option<NodeId>; 2] {
        if general == specific || self.graph.is_leaf(general) {
            return [None; 2];
        }
        let factors = |node: NodeId| match self.graph[node].origin {
            Origin::Product(a, b, _) => [a, b],
            Origin::Model(..) | Origin::Pattern => [node; 2],
        };
        let [a, b] = factors(specific);
        let own = factors(general);
        [Some(a), (a != b).then_some(b)].map(|it| it.filter(|it| !own.contains(it)))
    }

    /// Answers the open questions.
    pub(super) fn derive(&mut self) -> Result<()> {
        let mut open = std::mem::take(&mut self.simulation.open);
        let relations = self.simulation.relations;
        if open.is_empty() {
            return Ok(());
        }
        open.sort_unstable();
        let mut rate = FACTS_PER_STEP;
        let Simulation { db, told, .. } = &mut self.simulation;
        let mut describer = Describer { graph: &mut self.graph, db, relations, told };
        for questions in open.chunk_by(|a, b| a.0 == b.0) {
            let height = describer.describe_general(questions[0].0);
            rate = if height == ENDLESS { CYCLIC_FACTS_PER_STEP } else { rate };
            for &(general, specific) in questions {
                describer.describe_specific(specific, height);
                describer.db.insert(relations.question, &[general.0, specific.0]);
            }
        }
        let before = self.simulation.db.size();
        let allowed = before.saturating_add(self.budget.remaining().saturating_mul(rate));
        let Simulation { db, answers, .. } = &mut self.simulation;
        db.limits.facts = allowed.min(self.runner.limits.facts);
        match self.runner.timed("simulate", || db.run_with(Promise::Unconnected)) {
            Err(error)
                if error.kind() == ErrorKind::TooManyFacts
                    && allowed < self.runner.limits.facts =>
            {
                return Err(self.budget.refusal());
            }
            outcome => outcome?,
        }
        for (general, specific) in open {
            if db.has(relations.fails, &[general.0, specific.0]) {
                answers.insert((general, specific), false);
            }
        }
        self.budget.spend((db.size() - before) / rate)
    }

    /// Offers the simulation's facts for inspection.
    pub fn record(&self) {
        self.runner.record("simulation.dl", || self.simulation.db.clone());
    }
}
