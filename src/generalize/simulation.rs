//! Puts questions about the graph to `rules/simulation.dl`.

use rustc_hash::FxHashSet;

use super::graph::{Generalizer, NodeId};
use super::labels::Label;
use crate::base::Result;
use crate::datalog::Database;
use crate::logic::{Engine, Field, relations};
use crate::syntax::{Ontology, RoleId, TOP};

relations! {
    /// The relations of `simulation.dl` that Rust writes and reads.
    pub(crate) struct Relations {
        question: "nn", needs: "ns", key: "ns", edge: "nsn", labelled: "nn", has: "ns",
        successor: "nnsn", degree: "nn", subrole: "ss", fails: "nn",
    }
}

/// The facts of the rule file count against the budget at this rate.
const FACTS_PER_STEP: usize = 8;

/// The rule file's facts so far. A node is described to it once for each side of ≲.
pub(super) struct Simulation {
    pub db: Database,
    relations: Relations,
    general: FxHashSet<NodeId>,
    specific: FxHashSet<NodeId>,
    labels: FxHashSet<Label>,
    roles: FxHashSet<RoleId>,
    has_news: bool,
}

impl Simulation {
    pub fn new(engine: &Engine, ontology: &mut Ontology) -> Result<Self> {
        let db = engine.start("simulation.dl", ontology, false)?;
        let (general, specific, labels, roles) = Default::default();
        Ok(Self {
            relations: Relations::find(db.program())?,
            db,
            general,
            specific,
            labels,
            roles,
            has_news: false,
        })
    }
}

impl Generalizer<'_> {
    /// The answer if it takes no look at any edge. Most pairs end here, so they are never facts.
    #[inline]
    fn is_evident(&mut self, general: NodeId, specific: NodeId) -> Option<bool> {
        if general != specific && !self.has_classes_of(specific, general) {
            return Some(false);
        }
        (general == specific || self.needs(general).is_empty()).then_some(true)
    }

    /// Asks whether `general` ≲ `specific`. [`Self::derive`] must come before the answer is read.
    pub(super) fn ask(&mut self, general: NodeId, specific: NodeId) {
        if self.is_evident(general, specific).is_none() {
            self.describe_general(general);
            self.describe_specific(specific);
            self.simulation.db.insert(self.simulation.relations.question, &[general.0, specific.0]);
            self.simulation.has_news = true;
        }
    }

    pub(super) fn derive(&mut self) -> Result<()> {
        if !std::mem::take(&mut self.simulation.has_news) {
            return Ok(());
        }
        let before = self.simulation.db.size();
        let allowed = before.saturating_add(self.budget.remaining().saturating_mul(FACTS_PER_STEP));
        let db = &mut self.simulation.db;
        db.limits.facts = allowed.min(self.engine.limits.facts);
        match self.engine.timed("simulate", || db.run_extending()) {
            Err(error)
                if allowed < self.engine.limits.facts && error.message().contains("limit") =>
            {
                Err(self.budget.refusal())
            }
            outcome => outcome.and_then(|()| {
                self.budget.spend((self.simulation.db.size() - before) / FACTS_PER_STEP)
            }),
        }
    }

    /// Whether `general` ≲ `specific`, for a pair that has been asked about.
    pub(super) fn is_simulated(&mut self, general: NodeId, specific: NodeId) -> bool {
        let Relations { fails, .. } = self.simulation.relations;
        self.is_evident(general, specific)
            .unwrap_or_else(|| !self.simulation.db.has(fails, &[general.0, specific.0]))
    }

    /// Offers the simulation's facts for inspection.
    pub fn exhibit(&self) {
        self.engine.exhibit("simulation.dl", &self.simulation.db);
    }

    fn describe_general(&mut self, root: NodeId) {
        let (relations, mut todo) = (self.simulation.relations, vec![root]);
        while let Some(node) = todo.pop() {
            if self.simulation.general.insert(node) {
                let (classes, edges) = (self.lowest(self[node].label), self.needs(node));
                let db = &mut self.simulation.db;
                classes
                    .iter()
                    .for_each(|class| db.insert(relations.needs, &[node.0, class.value()]));
                db.insert(relations.key, &[node.0, classes.first().unwrap_or(&TOP).value()]);
                edges.iter().for_each(|(role, end)| {
                    db.insert(relations.edge, &[node.0, role.value(), end.0])
                });
                todo.extend(edges.iter().map(|&(_, end)| end));
            }
        }
    }

    fn describe_specific(&mut self, root: NodeId) {
        let (relations, mut todo) = (self.simulation.relations, vec![root]);
        while let Some(node) = todo.pop() {
            if !self.simulation.specific.insert(node) {
                continue;
            }
            let (label, edges) = (self[node].label, self.edges(node));
            self.simulation.db.insert(relations.labelled, &[node.0, label.0]);
            if self.simulation.labels.insert(label) {
                let classes = self.labels.classes(label).iter().chain([&TOP]);
                classes.for_each(|class| {
                    self.simulation.db.insert(relations.has, &[label.0, class.value()])
                });
            }
            self.simulation.db.insert(relations.degree, &[node.0, edges.len() as u32]);
            for (index, &(role, end)) in (0..).zip(edges.iter()) {
                self.simulation
                    .db
                    .insert(relations.successor, &[node.0, index, role.value(), end.0]);
                if self.simulation.roles.insert(role) {
                    let above = self.superroles(role).clone();
                    above.iter().for_each(|sup| {
                        self.simulation.db.insert(relations.subrole, &[role.value(), sup.value()])
                    });
                }
                todo.push(end);
            }
        }
    }
}
