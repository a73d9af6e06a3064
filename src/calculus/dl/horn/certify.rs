//! Reads off which goals are open, and gives each contingent goal a derivation of its own.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::saturation::Saturation;
use crate::base::{ErrorKind, Result};
use crate::calculus::common::Gains;
use crate::datalog::{Database, Promise, Value};
use crate::rulebook::Field;
use crate::syntax::{BOTTOM, ConceptId};

/// What is known of some goals beside the facts of the main derivation.
#[derive(Default)]
pub(super) struct Findings {
    /// The subsumers of each goal that gains by the search, or by the assumption that it has an instance.
    pub assuming: Gains,
    /// The open goals whose causes the main derivation shows.
    pub open: Vec<ConceptId>,
    /// The other open goals, with their causes. None is known if the budget ran out.
    pub open_assuming: Vec<(ConceptId, BTreeSet<ConceptId>)>,
    /// Whether the search has found that the ontology has no model.
    pub is_inconsistent: bool,
    /// Whether the search has left something open for want of steps.
    pub has_passed_budget: bool,
}

impl Findings {
    pub fn extend(&mut self, other: Self) {
        self.assuming.extend(other.assuming);
        self.open.extend(other.open);
        self.open_assuming.extend(other.open_assuming);
        self.is_inconsistent |= other.is_inconsistent;
        self.has_passed_budget |= other.has_passed_budget;
    }

    pub fn has_open(&self) -> bool {
        !self.open.is_empty() || !self.open_assuming.is_empty()
    }
}

impl Saturation {
    /// `runs` is how many more derivations the budget allows.
    pub(super) fn certify(&self, goals: &[ConceptId], runs: usize) -> Result<Findings> {
        let db = &self.db;
        let has_doubts =
            [self.relations.open, self.relations.contingent].iter().any(|&it| db.len(it) > 0);
        if !has_doubts || self.goals.is_inconsistent(db) {
            return Ok(Findings::default());
        }
        let has_contingent = db.len(self.relations.contingent) > 0;
        let (mut contingent, mut open): (Vec<_>, Vec<_>) =
            goals.iter().partition(|&&goal| has_contingent && self.is_contingent(db, goal));
        contingent.retain(|&goal| !self.is_empty(db, goal));
        open.retain(|&goal| self.is_open(db, goal) && !self.is_empty(db, goal));
        Ok(Findings { open, ..self.assume_together(&contingent, runs)? })
    }

    /// Assumes all the goals at once. That settles each one which gains nothing by it. The others
    /// may gain by each other's instances, so they are tried again in halves.
    fn assume_together(&self, goals: &[ConceptId], runs: usize) -> Result<Findings> {
        let mut findings = Findings::default();
        let mut db = self.goals.assume(&self.db, goals);
        let outcome = if goals.is_empty() || runs == 0 {
            None
        } else {
            Some(db.run_with(Promise::KeepsSets))
        };
        match outcome {
            Some(Ok(())) => {}
            Some(Err(error)) if error.kind() != ErrorKind::TooManyFacts => return Err(error),
            _ => {
                findings.open_assuming =
                    goals.iter().map(|&goal| (goal, BTreeSet::new())).collect();
                return Ok(findings);
            }
        }
        let is_inconsistent = self.goals.is_inconsistent(&db);
        // An instance that is open leaves all the others open too, though they may not depend on it.
        let is_entangled =
            db.len(self.relations.undecided) > 0 && self.db.len(self.relations.undecided) == 0;
        let causes = self.causes(&db, goals);
        let mut rest = Vec::new();
        for &goal in goals {
            let gains = is_inconsistent
                || self.goals.subsumers(&db, goal).count()
                    > self.goals.subsumers(&self.db, goal).count();
            if (gains || is_entangled) && goals.len() > 1 {
                rest.push(goal);
                continue;
            } else if gains {
                findings.assuming.insert(
                    goal,
                    self.goals
                        .subsumers(&db, goal)
                        .chain(is_inconsistent.then_some(BOTTOM))
                        .collect(),
                );
            }
            if !is_inconsistent && self.is_open(&db, goal) {
                findings.open_assuming.push((goal, causes.clone()));
            }
        }
        drop(db);
        if !rest.is_empty() {
            let (first, second) = rest.split_at(rest.len() / 2);
            let share = (runs - 1) * first.len() / rest.len();
            let (first, second) = rayon::join(
                || self.assume_together(first, share),
                || self.assume_together(second, runs - 1 - share),
            );
            findings.extend(first?);
            findings.extend(second?);
        }
        Ok(findings)
    }

    pub(super) fn is_empty(&self, db: &Database, goal: ConceptId) -> bool {
        db.has(self.relations.subsumer, &[goal.value(), BOTTOM.value()])
    }

    pub fn is_contingent(&self, db: &Database, goal: ConceptId) -> bool {
        self.context(db, goal).is_some_and(|context| db.has(self.relations.contingent, &[context]))
    }

    pub(super) fn is_open(&self, db: &Database, goal: ConceptId) -> bool {
        db.len(self.relations.undecided) > 0
            || self.context(db, goal).is_some_and(|it| db.has(self.relations.open, &[it]))
    }

    /// The open contexts that a model of the goals has.
    pub(super) fn open_contexts(&self, db: &Database, goals: &[ConceptId]) -> FxHashSet<Value> {
        let mut waiting: Vec<Value> =
            goals.iter().filter_map(|&goal| self.context(db, goal)).collect();
        waiting.extend(db.facts(self.relations.undecided).map(|fact| fact[0]));
        let mut reached = FxHashSet::default();
        while let Some(context) = waiting.pop() {
            if db.has(self.relations.open, &[context]) && reached.insert(context) {
                waiting.extend(
                    db.starting_with(self.relations.depends_on, &[context]).map(|fact| fact[1]),
                );
            }
        }
        reached
    }

    /// The concepts because of which the goals are open.
    pub(super) fn causes(&self, db: &Database, goals: &[ConceptId]) -> BTreeSet<ConceptId> {
        let contexts = self.open_contexts(db, goals).into_iter();
        contexts
            .flat_map(|it| db.starting_with(self.relations.cause, &[it]))
            .map(|it| ConceptId::from_value(it[1]))
            .collect()
    }
}
